//! A whole state in the notation of the source.

use super::formula::{ELISION, bracketed};
use crate::heap::{Chunk, Resource, Share};
use crate::rules::Opened;
use crate::values::Env;
use crate::verifier::Verifier;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use vantage_encoding::{Facts, Op, Sort, Term};
use vantage_frontend::core::{Cell, VarId};

/// With more, those about values that are neither in scope nor in the heap are left out.
const MAX_FACTS: usize = 16;

/// How many conditions the solver is asked about, to shorten the text.
const MAX_CONDITIONS: usize = 200;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Snapshot {
    /// Assertions, with the bodies of the open invariants.
    pub owned: Vec<String>,
    /// The views that the domain has seen, and those that it may not have.
    pub seen: Vec<String>,
    pub unseen: Vec<String>,
    pub open: Vec<String>,
    /// Under an atomic contract, the condition under which the commit has happened.
    pub committed: Option<String>,
    pub facts: Vec<String>,
    /// How many facts are left out, as too long or too old.
    pub omitted: usize,
}

impl<'a> Verifier<'a> {
    pub fn snapshot(&mut self, env: &Env<'a>) -> Snapshot {
        let (names, gave_up) = (self.names.clone(), self.gave_up);
        let snapshot = self.aside(self.state.clone(), |this| this.describe_state(env)).0;
        (self.names, self.gave_up) = (names, gave_up);
        snapshot
    }

    fn describe_state(&mut self, env: &Env<'a>) -> Snapshot {
        let terms = self.terms;
        let (mut variables, mut facts) = (self.variables_in_scope(env), self.conjuncts());
        self.simplify(&mut variables, &mut facts);
        let state = self.state.clone();
        let live = self.parts_in_state(&variables, []);
        let is_live = |part: &Term| !self.is_constant(*part) || live.binary_search(part).is_ok();
        let is_current = |fact: &Term| terms.parts_since(*fact, Term::FALSE).iter().all(is_live);
        let count = facts.len();
        if count > MAX_FACTS {
            facts.retain(is_current);
        }
        let indices = Vec::from_iter(state.heap.iter().flat_map(Chunk::indices).copied());
        let mut views = live.clone();
        views.retain(|&part| {
            let is_variable = variables.iter().any(|variable| variable.1 == part);
            terms.sort(part) == Sort::VIEW
                && (is_variable || self.names.get(part).is_some())
                && !terms.mentions(part, &indices)
        });
        let parts = self.parts_in_state(&variables, facts.iter().copied());
        let mut snapshot =
            Snapshot { facts: self.rename(&variables, &parts), ..Snapshot::default() };

        for view in views {
            let is_seen = self.holds(terms.included(view, state.view));
            let list = if is_seen { &mut snapshot.seen } else { &mut snapshot.unseen };
            list.push(self.formula(view));
        }
        let mut owned = IndexSet::new();
        for chunk in &state.heap {
            owned.extend(self.describe_chunk(chunk));
        }
        snapshot.owned = Vec::from_iter(owned);
        for open in &state.open {
            let what = match open.what {
                Opened::Invariant(prop) => self.formula(prop),
                Opened::Precondition => "the atomic precondition".into(),
                Opened::Callee { .. } => "the commit of the last call".into(),
            };
            let guard = self.decide(open.guard);
            snapshot.open.extend(self.guarded(guard, what));
        }
        if let Some(commit) = &state.commit {
            let done = self.decide(commit.done);
            snapshot.committed = Some(self.formula(done));
        }
        snapshot.omitted = count - facts.len();
        facts.retain(|&fact| self.has_notation(fact));
        for text in Vec::from_iter(facts.into_iter().map(|fact| self.formula(fact))) {
            if text.contains(ELISION) {
                snapshot.omitted += 1;
            } else if !snapshot.facts.contains(&text) {
                snapshot.facts.push(text);
            }
        }
        snapshot
    }

    fn is_constant(&self, term: Term) -> bool {
        let node = self.terms.node(term);
        matches!(node.op, Op::Apply(_)) && node.args.is_empty()
    }

    /// Whether it is a plain name, and not that of a function or a predicate.
    fn is_undeclared(&self, name: &str) -> bool {
        let functions = self.program.logic_functions.iter().map(|each| &each.signature);
        let mut declared = functions.chain(self.program.predicates.iter().map(|it| &it.signature));
        name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
            && !name.contains(' ')
            && declared.all(|signature| signature.name != name)
    }

    fn conjuncts(&self) -> IndexSet<Term> {
        let mut facts = IndexSet::new();
        for fact in self.state.facts.since(&Facts::default()) {
            self.split_conjunction(self.resolve(fact), &mut facts);
        }
        facts
    }

    /// Of the variables, the heap and `more`, oldest first.
    fn parts_in_state(
        &self,
        variables: &[(&str, Term)],
        more: impl IntoIterator<Item = Term>,
    ) -> Vec<Term> {
        let mut roots = Vec::from_iter(variables.iter().map(|variable| variable.1).chain(more));
        for chunk in &self.state.heap {
            roots.extend(chunk.key.iter().chain([&chunk.guard, &chunk.value, &chunk.view]));
            roots.extend(if let Share::Fraction(part) = chunk.share { Some(part) } else { None });
        }
        let parts = roots.iter().flat_map(|&root| self.terms.parts_since(root, Term::FALSE));
        let mut parts = Vec::from_iter(parts.collect::<IndexSet<_>>());
        parts.sort();
        parts
    }

    /// Takes out the cases of earlier branches that this path has ruled out.
    fn simplify(&mut self, variables: &mut [(&str, Term)], facts: &mut IndexSet<Term>) {
        let terms = self.terms;
        let mut conditions = IndexSet::new();
        for part in self.parts_in_state(variables, facts.iter().copied()).into_iter().rev() {
            let node = terms.node(part);
            match node.op {
                Op::Ite => conditions.extend(&node.args[..1]),
                Op::Or if facts.contains(&part) => conditions.extend(&node.args),
                _ => {}
            }
        }
        let mut settled = Vec::new();
        for condition in conditions.into_iter().take(MAX_CONDITIONS) {
            let node = terms.node(condition);
            let condition = if node.op == Op::Not { node.args[0] } else { condition };
            settled.push((condition, self.decide(condition)));
        }
        settled.retain(|(condition, truth)| condition != truth);
        for variable in variables {
            variable.1 = terms.substitute(variable.1, &settled);
        }
        for chunk in &mut self.state.heap {
            *chunk = chunk.at(terms, &settled).0;
        }
        let mut simple = IndexSet::new();
        for &fact in &*facts {
            self.split_conjunction(terms.substitute(fact, &settled), &mut simple);
        }
        settled.sort();
        for (index, &(condition, truth)) in settled.iter().enumerate() {
            let condition = terms.substitute(condition, &settled[..index]);
            let fact = if truth == Term::TRUE { condition } else { terms.not(condition) };
            self.split_conjunction(fact, &mut simple);
        }
        simple.shift_remove(&Term::TRUE);
        *facts = simple;
    }

    /// The user's, oldest first, without those that are shadowed.
    fn variables_in_scope(&self, env: &Env<'a>) -> Vec<(&'a str, Term)> {
        let mut found = Vec::new();
        for (variable, id) in self.program.variables.iter().zip(0..) {
            let value = env.value(VarId(id)).or_else(|| self.globals.get(&VarId(id)).copied());
            let is_written = variable.name != "_" && !self.program.is_in_library(variable.span);
            if let Some(value) = value.filter(|_| is_written) {
                found.retain(|&(name, _)| name != variable.name);
                found.push((variable.name.as_str(), self.resolve(value)));
            }
        }
        found
    }

    /// Gives each value a name that no other has: that of a variable in scope if it can, and else one
    /// with primes. Answers with the equations that define variables.
    fn rename(&mut self, variables: &[(&str, Term)], parts: &[Term]) -> Vec<String> {
        let terms = self.terms;
        let earlier = std::mem::take(&mut self.names.variables);
        let mut taken = IndexSet::<String>::from_iter(variables.iter().map(|it| it.0.to_owned()));
        let mut defined = Vec::new();
        for &(name, value) in variables {
            let is_literal = terms.node(value).args.is_empty() && !self.is_constant(value);
            let is_first = !is_literal && self.names.get(value).is_none();
            if is_first {
                self.names.variables.insert(value, name.to_owned());
            }
            if !(is_first && self.is_constant(value)) {
                defined.push((name, value, is_first));
            }
        }
        // Under `forall`, a binder such as `?v` is a function of the indices.
        let binder = |&term: &Term| match terms.node(term).op {
            Op::Apply(symbol) if self.is_undeclared(&terms.name(symbol)) => Some(symbol),
            _ => None,
        };
        let binders = FxHashSet::from_iter(parts.iter().filter_map(binder));
        let mut indices = FxHashMap::default();
        for chunk in &self.state.heap {
            for (depth, &index) in chunk.indices().iter().enumerate() {
                let stem = earlier.get(&index).cloned().unwrap_or_else(|| self.show(index));
                let name = indices.entry(depth).or_insert_with(|| unique(&stem, &mut taken));
                self.names.variables.insert(index, name.clone());
            }
        }
        let mut functions = FxHashMap::default();
        for &part in parts.iter().rev() {
            let node = terms.node(part);
            let is_view = node.sort == Sort::VIEW;
            let stem = match (earlier.get(&part), &node.op) {
                _ if self.names.get(part).is_some() => continue,
                (_, Op::Apply(symbol)) if !node.args.is_empty() && binders.contains(symbol) => {
                    let name = || unique(&terms.name(*symbol), &mut taken);
                    functions.entry(*symbol).or_insert_with(name);
                    continue;
                }
                (Some(name), _) if is_view || self.is_constant(part) => name.clone(),
                (None, Op::Apply(symbol)) if node.args.is_empty() && !is_view => {
                    terms.name(*symbol).to_string()
                }
                _ => continue,
            };
            self.names.variables.insert(part, unique(&stem, &mut taken));
        }
        for &part in parts {
            let node = terms.node(part);
            if let (Op::Apply(symbol), None) = (&node.op, self.names.get(part))
                && let Some(name) = functions.get(symbol)
            {
                let args =
                    Vec::from_iter(node.args.iter().map(|&arg| bracketed(self.operand(arg))));
                self.names.variables.insert(part, format!("{name} {}", args.join(" ")));
            }
        }
        let mut equations = Vec::new();
        for (name, value, is_first) in defined {
            if !is_first {
                equations.push(format!("{name} = {}", self.operand(value)));
            } else if !matches!(terms.node(value).op, Op::Apply(it) if binders.contains(&it))
                && terms.node(value).args.iter().all(|&arg| self.has_notation(arg))
            {
                self.names.variables.remove(&value);
                equations.push(format!("{name} = {}", self.operand(value)));
                self.names.variables.insert(value, name.to_owned());
            }
        }
        equations
    }

    fn split_conjunction(&self, fact: Term, conjuncts: &mut IndexSet<Term>) {
        let node = self.terms.node(fact);
        match node.op {
            Op::And => node.args.iter().for_each(|&arg| self.split_conjunction(arg, conjuncts)),
            _ => drop(conjuncts.insert(fact)),
        }
    }

    fn guarded(&mut self, guard: Term, what: String) -> Option<String> {
        match guard {
            Term::FALSE => None,
            Term::TRUE => Some(what),
            _ => Some(format!("if {} then {what}", self.formula(guard))),
        }
    }

    fn describe_chunk(&mut self, chunk: &Chunk) -> Option<String> {
        let terms = self.terms;
        let guard = if chunk.family.is_some() { chunk.guard } else { self.decide(chunk.guard) };
        let key = self.with_notation(&chunk.key, |this| this.show_key(chunk.resource, &chunk.key));
        let share = match chunk.share {
            Share::Fraction(fraction) => match self.formula(fraction) {
                whole if whole == "1" => String::new(),
                part => format!("{{{part}}}"),
            },
            Share::Duplicable => "{_}".into(),
            Share::Token => String::new(),
        };
        let value = self.operand(chunk.value);
        let mut text = match chunk.resource {
            Resource::Cell(Cell::Atomic) => format!("{key} |=>{share} {value}"),
            Resource::Cell(Cell::Member(..)) => {
                format!("{key} |-> {}", self.operand(*chunk.key.last()?))
            }
            Resource::Cell(_) if chunk.blank != Term::FALSE => format!("Obj.slot ({key} |-> _)"),
            Resource::Cell(_) => format!("{key} |->{share} {value}"),
            Resource::Monotone(_, order) => {
                format!("{key} |->{share} {value} by {}", self.program[order].signature.name)
            }
            Resource::Reached(_, order) => {
                format!("{key} has reached {value} by {}", self.program[order].signature.name)
            }
            Resource::History(_) => format!("{key} |->{share} history {value}"),
            Resource::Change(_) => return None,
            _ => key,
        };
        if chunk.resource == Resource::Cell(Cell::Atomic) {
            if chunk.view != Term::BOTTOM && self.has_notation(chunk.view) {
                text += &format!(" carries {}", self.operand(chunk.view));
            }
        } else if !self.holds(terms.implies(guard, terms.included(chunk.view, self.state.view))) {
            text += &format!(" at {}", self.operand(chunk.view));
        }
        let text = self.guarded(guard, text)?;
        let indices = Vec::from_iter(chunk.indices().iter().map(|&index| self.formula(index)));
        Some(if indices.is_empty() {
            text
        } else {
            format!("forall {}. {text}", indices.join(" "))
        })
    }
}

fn unique(stem: &str, taken: &mut IndexSet<String>) -> String {
    let stem = if stem == "_" { "any" } else { stem };
    let numbered = (2..).map(|count| format!("{stem}'{count}"));
    let mut names = [stem.to_owned(), format!("{stem}'")].into_iter().chain(numbered);
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}
