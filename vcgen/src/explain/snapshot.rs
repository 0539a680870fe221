//! A whole state in the notation of the source.

use crate::heap::{Chunk, Resource, Share};
use crate::rules::Opened;
use crate::values::Env;
use crate::verifier::Verifier;
use indexmap::IndexSet;
use vantage_encoding::{Facts, Op, Sort, Term};
use vantage_frontend::core::{Cell, VarId};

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
}

impl<'a> Verifier<'a> {
    pub fn snapshot(&mut self, env: &Env<'a>) -> Snapshot {
        let (names, gave_up) = (self.names.clone(), self.gave_up);
        let snapshot = self.aside(self.state.clone(), |this| this.describe_state(env)).0;
        (self.names, self.gave_up) = (names, gave_up);
        snapshot
    }

    fn describe_state(&mut self, env: &Env<'a>) -> Snapshot {
        let (terms, state) = (self.terms, self.state.clone());
        let variables = self.variables_in_scope(env);
        let mut facts = IndexSet::new();
        for fact in state.facts.since(&Facts::default()) {
            self.split_conjunction(self.resolve(fact), &mut facts);
        }
        let mut roots = Vec::from_iter(variables.iter().map(|variable| variable.1));
        for chunk in &state.heap {
            roots.extend(chunk.key.iter().chain([&chunk.guard, &chunk.value, &chunk.view]));
        }
        roots.extend(&facts);
        let parts = roots.iter().flat_map(|&root| terms.parts_since(root, Term::FALSE));
        let mut parts = Vec::from_iter(parts.collect::<IndexSet<_>>());
        parts.sort();
        let mut views = parts.clone();
        views.retain(|&part| terms.sort(part) == Sort::VIEW && self.names.get(part).is_some());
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
        facts.retain(|&fact| self.has_notation(fact));
        snapshot.facts.extend(facts.into_iter().map(|fact| self.formula(fact)));
        snapshot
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
        let is_constant = |term| {
            let node = terms.node(term);
            matches!(node.op, Op::Apply(_)) && node.args.is_empty()
        };
        let earlier = std::mem::take(&mut self.names.variables);
        let mut taken = IndexSet::<String>::from_iter(variables.iter().map(|it| it.0.to_owned()));
        let mut defined = Vec::new();
        for &(name, value) in variables {
            let is_literal = terms.node(value).args.is_empty() && !is_constant(value);
            let is_first = !is_literal && self.names.get(value).is_none();
            if is_first {
                self.names.variables.insert(value, name.to_owned());
            }
            if !(is_first && is_constant(value)) {
                defined.push((name, value, is_first));
            }
        }
        for &part in parts.iter().rev() {
            let name = match (earlier.get(&part), &terms.node(part).op) {
                _ if self.names.get(part).is_some() => continue,
                (Some(name), _) if terms.sort(part) == Sort::VIEW || is_constant(part) => {
                    name.clone()
                }
                (None, Op::Apply(symbol))
                    if is_constant(part) && terms.sort(part) != Sort::VIEW =>
                {
                    terms.name(*symbol).to_string()
                }
                _ => continue,
            };
            let stem = if name == "_" { "any".to_owned() } else { name };
            let mut name = stem.clone();
            for count in 1.. {
                if taken.insert(name.clone()) {
                    break;
                }
                name = if count == 1 { format!("{stem}'") } else { format!("{stem}'{count}") };
            }
            self.names.variables.insert(part, name);
        }
        let mut equations = Vec::new();
        for (name, value, is_first) in defined {
            if !is_first {
                equations.push(format!("{name} = {}", self.operand(value)));
            } else if terms.node(value).args.iter().all(|&arg| self.has_notation(arg)) {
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
