//! Values from the solver's counterexample, as OCaml would print them.

use super::{Blame, Problem};
use crate::heap::Share;
use crate::values::{Env, Shape};
use crate::verifier::Verifier;
use rustc_hash::FxHashMap;
use vantage_encoding::{Model, Op, Sort, Term, Terms};
use vantage_frontend::core::*;

const MAX_VALUES: usize = 8;

/// The solver's model says nothing of the parts of a value that lie deeper.
const MAX_DEPTH: usize = 4;

/// What a message needs of a counterexample. It is empty if there is none.
#[derive(Default)]
pub struct Example {
    values: FxHashMap<Term, String>,
    listed: Vec<(String, Term)>,
    /// For a conditional view, the side that it takes.
    cases: FxHashMap<Term, Term>,
}

impl Example {
    pub fn value(&self, term: Term) -> Option<&str> {
        self.values.get(&term).map(String::as_str)
    }

    pub fn is_true(&self, formula: Term) -> bool {
        formula == Term::TRUE || self.value(formula) == Some("true")
    }

    pub fn fraction(&self, amount: Option<Term>) -> &str {
        amount.and_then(|amount| self.value(amount)).filter(|&shown| shown != "0").unwrap_or("none")
    }

    pub fn constructor_name(&self, value: Term) -> Option<&str> {
        self.value(value)?.split(' ').next()
    }

    pub fn case(&self, view: Term) -> Term {
        self.cases.get(&view).copied().unwrap_or(view)
    }

    pub fn listing(&self) -> Option<String> {
        let known = self
            .listed
            .iter()
            .filter_map(|(name, term)| Some(format!("{name} = {}", self.value(*term)?)));
        Some(known.take(MAX_VALUES).collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
    }
}

impl<'a> Verifier<'a> {
    /// The variables and the fields of variables that `expr` mentions, with their values.
    pub fn variables_in(&self, env: &Env<'a>, expr: &Expr) -> Vec<(String, Term)> {
        let mut found = Vec::new();
        Node::Expr(expr).walk(&mut |node| {
            if let Node::Expr(&Expr { kind: ExprKind::Var(id, _), .. }) = node {
                let value = env.value(id).or_else(|| self.globals.get(&id).copied());
                found.extend(value.map(|value| self.observable(id, value)));
            }
        });
        found
    }

    /// Of an array, only the length can be shown.
    fn observable(&self, variable: VarId, value: Term) -> (String, Term) {
        let name = &self.program[variable].name;
        match self.shape(self.terms.sort(value)) {
            Some(Shape::Declared(TypeId::ARRAY)) => {
                (format!("Array.length {name}"), self.terms.size(value))
            }
            _ => (name.clone(), value),
        }
    }

    /// Every later example shows these too.
    pub fn note_inputs(&mut self, env: &Env<'a>, variables: impl Iterator<Item = VarId>) {
        let inputs = variables.filter_map(|id| Some(self.observable(id, env.value(id)?)));
        self.state.inputs = inputs.collect::<Vec<_>>().into();
    }

    pub(super) fn example(&mut self, goal: Term, blame: &Blame) -> Example {
        let terms = self.terms;
        let mut example = Example::default();
        let parts = terms.parts_since(goal, Term::FALSE);
        let named = parts.iter().filter_map(|&part| Some((self.names.get(part)?.to_owned(), part)));
        for (name, term) in
            blame.values.iter().cloned().chain(self.state.inputs.iter().cloned()).chain(named)
        {
            if name != "_" && example.listed.iter().all(|earlier| earlier.0 != name) {
                example.listed.push((name, self.resolve(term)));
            }
        }
        let mut wanted: Vec<_> = example.listed.iter().map(|listed| listed.1).collect();
        wanted.extend(self.state.trace.iter().map(|turn| turn.when));
        for chunk in &self.state.heap {
            wanted.push(chunk.guard);
            if let Share::Fraction(fraction) = chunk.share {
                wanted.push(fraction);
            }
        }
        terms_of(&blame.problem, &mut wanted);
        let resolved: Vec<_> = wanted.iter().map(|&term| self.resolve(term)).collect();

        let printer = Printer { terms, program: self.program, sorts: &self.sorts };
        let Some(model) = self.prover.counterexample(&self.state.facts, goal) else {
            return example;
        };
        for (term, mut resolved) in wanted.into_iter().zip(resolved) {
            example
                .values
                .extend(printer.value(&model, resolved, MAX_DEPTH).map(|shown| (term, shown)));
            while let (Op::Ite, &[condition, yes, no]) =
                (&terms.node(resolved).op, &terms.node(resolved).args[..])
            {
                resolved = if model.truth(condition) == Some(true) { yes } else { no };
            }
            example.cases.insert(term, resolved);
        }
        example
    }
}

fn terms_of(problem: &Problem, found: &mut Vec<Term>) {
    match problem {
        Problem::Missing { owned, .. } | Problem::Denied { owned, .. } => found.extend(owned),
        Problem::Contents { chunk, expected } => found.extend([chunk.value, *expected]),
        Problem::Stale { chunk, .. } | Problem::StaleAccess { chunk, .. } => found.push(chunk.view),
        Problem::Uncaught { exception: term, .. } | Problem::Unseen { view: term } => {
            found.push(*term)
        }
        Problem::Neither(sides) => sides.iter().for_each(|side| terms_of(&side.problem, found)),
        _ => {}
    }
}

struct Printer<'p> {
    terms: &'p Terms,
    program: &'p Program,
    sorts: &'p crate::values::Sorts,
}

impl Printer<'_> {
    /// `None` for a value that has no notation, such as a cell, or that has only such parts.
    fn value(&self, model: &Model, term: Term, depth: usize) -> Option<String> {
        let (terms, sort) = (self.terms, self.terms.sort(term));
        if sort == Sort::BOOL {
            return Some(model.truth(term)?.to_string());
        }
        if sort.is_numeric() {
            return Some(model.number(term)?.to_string());
        }
        let (tag, depth) = (model.constructor(term)?, depth.checked_sub(1)?);
        let count = terms.constructors(sort)[tag].fields.len();
        let fields: Vec<_> = (0..count)
            .map(|field| self.value(model, terms.select(tag, field, term), depth))
            .collect();
        let shape = self.sorts.shape(terms, sort)?;
        let is_variant = matches!(shape, Shape::Declared(id) if matches!(self.program[id].kind, TypeKind::Variant(_)));
        let is_informative = shape != Shape::Declared(TypeId::UNIT)
            && (is_variant || fields.iter().any(Option::is_some));
        let fields = fields.into_iter().map(|field| field.unwrap_or_else(|| "_".into())).collect();
        super::show::constructed(self.program, shape, tag, fields).filter(|_| is_informative)
    }
}
