//! Consuming `A \/ B`: pay for the first side that is provably payable on this path.
//!
//! Paths join, so one state may stand for paths that need different sides. It is split again, on a
//! condition that a failed attempt turned on.

use super::Demand;
use crate::explain::{Failure, Problem};
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::{Assertion, AssertionKind};

/// How many times in a row a state may be split for one disjunction.
const MAX_SPLITS: usize = 24;

impl<'a> Verifier<'a> {
    pub(super) fn consume_either(
        &mut self,
        env: &Env<'a>,
        either: &'a Assertion,
        demand: &Demand,
    ) -> Step {
        self.settle_bounded_views()?;
        let outcome = self.attempt(|this| this.pay_a_side(env, either, demand, MAX_SPLITS));
        self.pass_on(outcome)
    }

    fn pay_a_side(
        &mut self,
        env: &Env<'a>,
        either: &'a Assertion,
        demand: &Demand,
        splits: usize,
    ) -> Step {
        let split = |this: &mut Self, condition| {
            this.branch(condition, |this, _| this.pay_a_side(env, either, demand, splits - 1))
        };
        let mut failures: Vec<Failure> = Vec::new();
        for side in sides(either) {
            let outcome = self.attempt(|this| {
                this.consume(env, side, demand)?;
                this.prove_ready_goals()
            });
            let Err(Stop::Failed(failure)) = outcome else { return outcome };
            // What is owned on some paths pays on those, before a later side is tried.
            if let Some(condition) = self.first_open(failure.owned_when, splits) {
                return split(self, condition);
            }
            failures.push(*failure);
        }
        let cases =
            failures.iter().flat_map(|failure| failure.cases.iter().rev().chain([&failure.goal]));
        if let Some(condition) = self.first_open(cases.copied(), splits) {
            return split(self, condition);
        }
        let problem = Problem::Neither(failures.into_iter().map(|failure| failure.blame).collect());
        Err(self.fail(Term::FALSE, demand.blame(either.span, problem)))
    }

    /// The first of the conditions that this path does not settle.
    fn first_open(
        &mut self,
        conditions: impl IntoIterator<Item = Term>,
        splits: usize,
    ) -> Option<Term> {
        let mut conditions = conditions.into_iter().filter(|_| splits > 0);
        conditions.find(|&condition| ![Term::TRUE, Term::FALSE].contains(&self.decide(condition)))
    }
}

fn sides(assertion: &Assertion) -> Vec<&Assertion> {
    match &assertion.kind {
        AssertionKind::Or(left, right) => [sides(left), sides(right)].concat(),
        _ => vec![assertion],
    }
}
