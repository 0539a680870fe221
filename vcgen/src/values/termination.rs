//! Termination of logic functions and lemmas: a measure falls at every recursive call.

use super::Env;
use crate::explain::{Blame, Failure, Problem, Site};
use crate::state::State;
use crate::verifier::Verifier;
use vantage_encoding::{Facts, Op, Sort, Term};
use vantage_frontend::core::{Recursion, Signature, VarId};
use vantage_frontend::{diagnostic::Code, span::Span};

/// A recursive function or lemma, at its own parameters.
#[derive(Clone)]
pub struct Measured {
    pub name: String,
    pub span: Span,
    pub params: Vec<Term>,
    /// The measures to try: the one written, or else each parameter that can be one.
    measures: Vec<Vec<Term>>,
    inputs: Vec<(String, Term)>,
}

pub struct RecursiveCall {
    pub callee: Measured,
    pub args: Vec<Term>,
    pub facts: Facts,
    pub span: Span,
}

impl<'a> Verifier<'a> {
    /// `env` binds each parameter to a constant.
    pub fn measured(
        &mut self,
        env: &Env<'a>,
        signature: &Signature,
        recursion: &'a Recursion,
    ) -> Measured {
        let named = |&param: &VarId| Some((self.program[param].name.clone(), env.value(param)?));
        let inputs: Vec<_> = signature.params.iter().filter_map(named).collect();
        let params: Vec<_> = inputs.iter().map(|input| input.1).collect();
        let measures = if recursion.decreases.is_empty() {
            params.iter().filter_map(|&param| Some(vec![self.rank(param)?])).collect()
        } else {
            let written = self.evaluate_all(env, &recursion.decreases);
            let ranks = written.into_iter().flat_map(|term| self.components(term));
            ranks.map(|term| self.rank(term)).collect::<Option<_>>().into_iter().collect()
        };
        Measured { name: signature.name.clone(), span: signature.span, params, measures, inputs }
    }

    /// A tuple written as a measure is compared part by part.
    fn components(&self, measure: Term) -> Vec<Term> {
        let node = self.terms.node(measure);
        let is_tuple = matches!(self.shape(node.sort), Some(super::Shape::Tuple(_)));
        if is_tuple && node.op == Op::Construct(0) { node.args.to_vec() } else { vec![measure] }
    }

    fn rank(&self, value: Term) -> Option<Term> {
        match self.terms.sort(value) {
            Sort::INT => Some(value),
            sort => self.terms.is_inductive(sort).then(|| self.terms.size(value)),
        }
    }

    /// A call at which no measure is shown to fall. Functions that call each other must agree on
    /// their measures, so in a group of several each keeps to its first.
    pub fn find_endless_call(
        &mut self,
        caller: &Measured,
        calls: &[RecursiveCall],
        group_size: usize,
    ) -> Option<Failure> {
        let choices = if group_size == 1 { caller.measures.len().max(1) } else { 1 };
        let mut first = None;
        for choice in 0..choices {
            let failure = calls.iter().find_map(|call| self.check_call(caller, call, choice))?;
            first.get_or_insert(failure);
        }
        first
    }

    fn check_call(
        &mut self,
        caller: &Measured,
        call: &RecursiveCall,
        choice: usize,
    ) -> Option<Failure> {
        let terms = self.terms;
        let pairs: Vec<_> =
            call.callee.params.iter().copied().zip(call.args.iter().copied()).collect();
        let [before, after] = [caller, &call.callee].map(|side| side.measures.get(choice));
        let parts = before.into_iter().flatten().zip(after.into_iter().flatten());
        let falls =
            parts.collect::<Vec<_>>().into_iter().rfold(Term::FALSE, |later, (&old, &new)| {
                let new = terms.substitute(new, &pairs);
                let smaller = terms.and(terms.le(terms.int(0), old), terms.lt(new, old));
                terms.or(smaller, terms.and(terms.eq(new, old), later))
            });
        let state = State { facts: call.facts.clone(), ..State::new(Term::BOTTOM) };
        let check = |this: &mut Self| {
            let site =
                Site::new(Code::Termination, call.span, "", "no measure is shown to fall here");
            let problem = Problem::Plain {
                message: format!("`{}` may not terminate", caller.name),
                note: "give `decreases e`: an integer that stays at least 0, or a value whose part is \
                       passed on"
                    .to_owned(),
            };
            let blame = Blame::new(&site, problem).showing(caller.inputs.clone());
            (!this.holds(falls)).then(|| this.failure(falls, blame))
        };
        self.aside(state, check).0
    }
}
