//! Contracts on function values: `(calls f x requires A ensures B)`.
//!
//! One that is held is used like the contract of a named function. One that is not is proved by
//! making the call, in any domain that has seen the view at which it is to hold.

use super::Exit;
use super::calls::Call;
use crate::assertions::{Demand, Instance};
use crate::explain::{Problem, Site};
use crate::heap::{Chunk, Holding, Need, Wanted};
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier, survivor};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::Calls;
use vantage_frontend::{diagnostic::Code, span::Span};

/// How many resources the proof of one `calls once` may take.
const MAX_LENT: usize = 32;

impl<'a> Verifier<'a> {
    /// Calls `function` by the first held contract whose precondition can be paid, if one speaks of it.
    /// The chunks `premise` may pay for that precondition, but cannot be the contract.
    pub(super) fn call_by_assertion(
        &mut self,
        function: Term,
        call: Call,
        premise: &[Chunk],
    ) -> Option<Step<Term>> {
        Some(self.pay_by_assertion(function, call, premise)?.and_then(|(env, calls)| {
            let (args, extra) = call.args.split_at(calls.args.len());
            let sort = self.sort_after(call.sort, args);
            let result = self.return_from(&calls.contract, &env, Call { sort, ..call })?;
            self.apply_rest(result, extra, sort, call.span)
        }))
    }

    pub(super) fn pay_by_assertion(
        &mut self,
        function: Term,
        call: Call,
        premise: &[Chunk],
    ) -> Option<Step<(Env<'a>, &'a Calls)>> {
        let search = |this: &mut Self| {
            let found = this.contracts_for(function, call);
            (
                if found.is_empty() { Holding::none() } else { Holding::sufficient(Vec::new()) },
                found,
            )
        };
        let mut first_failure = None;
        for (instance, calls) in self.search_unfolding(1, &search).1 {
            let call = Call { args: &call.args[..calls.args.len()], ..call };
            match self.attempt(|this| this.pay_for_call(&instance, calls, function, call, premise))
            {
                Ok(env) => return Some(Ok((env, calls))),
                Err(Stop::Ended) => return Some(Err(Stop::Ended)),
                Err(failed) => drop(first_failure.get_or_insert(failed)),
            }
        }
        first_failure.map(|failed| self.pass_on(Err(failed)))
    }

    /// Those that wait outside a loop or a proof count too, so that the failure can name them.
    fn contracts_for(&mut self, function: Term, call: Call) -> Vec<(Instance<'a>, &'a Calls)> {
        let (terms, mut found) = (self.terms, Vec::new());
        let actual = [&[function], call.args].concat();
        for chunk in [self.state.heap.clone(), self.calls.set_aside.clone()].concat() {
            let Some((instance, calls)) = self
                .instance_of(&chunk)
                .and_then(|found| Some(found.calls()?).map(|calls| (found, calls)))
            else {
                continue;
            };
            let env = self.with_unknowns(&instance.env, &calls.contract.given);
            let key =
                [vec![self.evaluate(&env, &calls.function)], self.evaluate_all(&env, &calls.args)]
                    .concat();
            let pattern = Chunk { key: key.into(), ..chunk.clone() };
            if pattern.key.len() > actual.len() || !pattern.is_like(terms, chunk.resource, &actual)
            {
                continue;
            }
            for values in self.guess_indices(&pattern, &actual) {
                let (member, known) = pattern.at(terms, &values);
                let is_it = terms
                    .implies(terms.and(known, member.guard), terms.eq(member.key[0], function));
                if self.holds(is_it) && self.may_hold(member.guard) {
                    found.extend(
                        self.instance_of(&chunk.at(terms, &values).0)
                            .map(|instance| (instance, calls)),
                    );
                }
            }
        }
        found
    }

    fn pay_for_call(
        &mut self,
        instance: &Instance<'a>,
        calls: &'a Calls,
        function: Term,
        call: Call,
        premise: &[Chunk],
    ) -> Step<Env<'a>> {
        let subject = format!("the precondition of `{}`", self.show(function));
        let demand = Demand::new(
            Site::new(Code::Precondition, call.span, &subject, "at this call"),
            self.state.view,
        );
        let (wanted, span) = (instance.wanted(), calls.contract.span);
        let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        self.hand_over(&wanted, &holding, span, &demand)?;
        premise.iter().for_each(|chunk| self.add(chunk.clone()));
        self.with_witnesses(&instance.env, &calls.contract.given, &demand, |this, env| {
            for (pattern, &actual) in [&calls.function]
                .into_iter()
                .chain(&calls.args)
                .zip([function].iter().chain(call.args))
            {
                let expected = this.evaluate(env, pattern);
                this.require_equal(
                    expected,
                    actual,
                    demand.blame(pattern.span, Problem::OtherArgument),
                )?;
            }
            this.consume(env, &calls.contract.requires, &demand)
        })
    }

    /// Proves a contract that is not held. A `calls once` takes along what the call turns out to need.
    pub fn prove_calls(
        &mut self,
        instance: &Instance<'a>,
        calls: &'a Calls,
        demand: &Demand,
    ) -> Step {
        let prop = self.fix_witnesses(instance.prop(self.terms))?;
        let (Some(instance), view) = (self.instance(prop), self.fix_witnesses(demand.view)?) else {
            return Err(self.refuse(
                Code::Internal,
                demand.site.span,
                "this names no contract",
                "",
            ));
        };
        let mut lent = Vec::new();
        loop {
            let proof = |this: &mut Self| {
                this.state.view = this.terms.join(view, this.fresh("view", Sort::VIEW));
                lent.iter().for_each(|chunk: &Chunk| this.add(chunk.clone()));
                this.make_the_call(&instance.env, calls, demand.site.span)
            };
            let outcome = self.attempt(|this| this.prove_apart(this.state.heap.clone(), proof));
            let missing = match &outcome {
                Err(Stop::Failed(failure)) if calls.once && lent.len() < MAX_LENT => {
                    failure.blame.problem.wanted()
                }
                _ => None,
            };
            match missing.map(|wanted| self.lend(wanted)).transpose()?.flatten() {
                Some(chunk) => lent.push(chunk),
                None => return self.pass_on(outcome),
            }
        }
    }

    /// The precondition holds only once the call has taken its first step, so it cannot be what allows
    /// the call. Otherwise `p = (calls f () requires p ensures false)` would prove itself.
    fn make_the_call(&mut self, env: &Env<'a>, calls: &'a Calls, span: Span) -> Step {
        let held = std::mem::take(&mut self.state.heap);
        let env = self.assume_precondition(env, &calls.contract)?;
        let premise = std::mem::replace(&mut self.state.heap, held);
        let (function, args) =
            (self.evaluate(&env, &calls.function), self.evaluate_all(&env, &calls.args));
        let call = Call { args: &args, with: &[], sort: self.terms.sort(function), span };
        let outcome = self.as_code(|this| this.apply_given(function, call, &premise));
        if let Some(value) = survivor(outcome)? {
            self.exits.returned.push(Exit { state: self.state.clone(), value, span });
        }
        self.check_exits(&env, &calls.contract, &format!("`{}`", self.show(function)))
    }

    fn lend(&mut self, wanted: &Wanted) -> Step<Option<Chunk>> {
        let need = if wanted.resource.is_cell() && wanted.need == Need::Some {
            Need::SomeFraction
        } else {
            wanted.need
        };
        let wanted = Wanted { need, ..wanted.clone() };
        let holding = self.locate_or_unfold(&wanted, 1);
        if !holding.suffices()
            || self
                .inspect(&wanted, &holding)
                .is_ok_and(|chunk| self.is_local(&chunk) || chunk.is_duplicable())
        {
            return Ok(None);
        }
        Ok(Some(match wanted.resource.is_cell() {
            true => self.take_fraction(&wanted, &holding)?,
            false => self.take_copy(&wanted, &holding, self.state.view)?,
        }))
    }
}
