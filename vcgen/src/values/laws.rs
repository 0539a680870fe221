//! `ensures` on a logic function: a fact that comes with each of its applications.
//!
//! It is proved by induction on the function's own recursion, from the laws of earlier groups only.

use super::Env;
use crate::explain::{Blame, Problem, Site};
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::{Facts, Sort, Symbol, Template, Term};
use vantage_frontend::core::{LogicFunctionId, Scope};
use vantage_frontend::diagnostic::Code;

impl<'a> Verifier<'a> {
    fn law_at(&mut self, id: LogicFunctionId, sorts: &[Sort], args: &[Term]) -> Term {
        let function = &self.program[id];
        let Some((result, law)) = &function.ensures else { return Term::TRUE };
        let value = self.apply_logic(id, sorts.to_vec(), args, law.span);
        self.evaluate(
            &Env::of_signature(&function.signature, sorts, args).with(&[*result], &[value]),
            law,
        )
    }

    fn parameters(&mut self, id: LogicFunctionId, sorts: &[Sort]) -> Vec<Term> {
        let signature = &self.program[id].signature;
        let env = Env::of_signature(signature, sorts, &[]);
        self.placeholders(&env, &signature.params)
    }

    /// The functions that one induction covers, in order.
    fn group_of(&self, id: LogicFunctionId) -> impl Iterator<Item = LogicFunctionId> {
        let group = |id: LogicFunctionId| {
            self.program[id].recursion.as_ref().map(|recursion| recursion.group)
        };
        let ids =
            (0..self.program.logic_functions.len()).map(|index| LogicFunctionId(index as u32));
        ids.filter(move |&other| other == id || group(id).is_some() && group(other) == group(id))
    }

    pub(super) fn adopt_law(&mut self, id: LogicFunctionId, symbol: Symbol, sorts: &[Sort]) {
        let function = &self.program[id];
        let is_earlier = |proving| self.group_of(id).last() < self.group_of(proving).next();
        let Some((_, law)) =
            function.ensures.as_ref().filter(|_| self.definitions.proving.is_none_or(is_earlier))
        else {
            return;
        };
        let message = format!("`{}` meets its `ensures`", function.signature.name);
        if function.body.is_none() && function.signature.scope == Scope::Checked {
            self.rely_on(law.span, message + ", which is an axiom");
        } else if function.proved_with.is_some() {
            self.rely_on_module(
                law.span,
                message + ", which this run does not prove",
                function.proved_with,
            );
        }
        let params = self.parameters(id, sorts);
        let body = self.law_at(id, sorts, &params);
        self.terms.give_law(symbol, Template { params: params.into(), body });
    }

    /// Proves that a logic function terminates and meets its `ensures`.
    pub fn prove_logic_function(&mut self, id: LogicFunctionId) -> Step {
        let (function, terms) = (&self.program[id], self.terms);
        let sorts = self.new_sorts(&function.signature.generics);
        self.definitions.proving = Some(id);
        self.definitions.params = self.parameters(id, &sorts);
        self.apply_logic(
            id,
            sorts.clone(),
            &self.definitions.params.clone(),
            function.signature.span,
        );
        if let Some(own) = self.definitions.failures.iter().position(|failure| failure.0 == id) {
            return Err(Stop::Failed(self.definitions.failures.swap_remove(own).1.into()));
        }
        let Some((_, law)) = &function.ensures else { return Ok(()) };
        let params = self.definitions.params.clone();
        for ((callee, sorts), call) in std::mem::take(&mut self.definitions.smaller) {
            let hypothesis = self.law_at(callee, &sorts, &call.args);
            self.assume(terms.implies(terms.all(call.facts.since(&Facts::default())), hypothesis));
        }
        let goal = self.law_at(id, &sorts, &params);
        let site = Site::new(
            Code::Postcondition,
            function.signature.span,
            &format!("the `ensures` of `{}`", function.signature.name),
            "",
        );
        let shown =
            self.variables_in(&Env::of_signature(&function.signature, &sorts, &params), law);
        self.require(
            goal,
            Blame { clause: Some(law.span), ..Blame::new(&site, Problem::False) }.showing(shown),
        )
    }
}
