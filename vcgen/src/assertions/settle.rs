//! Choosing the witnesses that no conjunct has given a value, from the goals that wait for them.

use super::witnesses::{Goal, Witness};
use crate::explain::Blame;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Op, Sort, Term};

impl Verifier<'_> {
    /// `term`, with values chosen now for the witnesses that are still open in it.
    pub fn fix_witnesses(&mut self, term: Term) -> Step<Term> {
        let (terms, term) = (self.terms, self.resolve(term));
        self.settle(|witness| terms.mentions(term, &[witness.constant]))?;
        Ok(self.resolve(term))
    }

    /// Chooses each view that is known to lie within another, such as the `?v` of `carries ?v`.
    pub(super) fn settle_bounded_views(&mut self) -> Step {
        let open: Vec<_> = self.state.witnesses.open().collect();
        let bounded: Vec<_> =
            open.into_iter().filter(|&view| !self.bounds(view).0.is_empty()).collect();
        self.settle(|witness| bounded.contains(&witness.constant))?;
        self.prove_ready_goals()
    }

    pub(super) fn settle(&mut self, select: impl Fn(&Witness) -> bool) -> Step {
        let open = self.state.witnesses.all.iter().filter(|witness| witness.value.is_none());
        let (mut rest, chosen) = (Vec::new(), open.filter(|witness| select(witness)).cloned());
        for Witness { constant, blame, .. } in chosen.collect::<Vec<_>>() {
            if self.terms.sort(constant) == Sort::VIEW {
                let view = self.best_view(constant);
                self.choose(constant, view);
            } else if self.is_prop(constant) && !self.holds(Term::FALSE) {
                return Err(self.fail(Term::FALSE, Blame::clone(&blame)));
            } else {
                rest.push(constant);
            }
        }
        self.settle_by_solver(rest)
    }

    /// Proves that the goals on these witnesses have a solution, and names one.
    fn settle_by_solver(&mut self, mut constants: Vec<Term>) -> Step {
        let terms = self.terms;
        let mut goals = self.take_goals(|formula| terms.mentions(formula, &constants));
        // Goals that share a witness are solved together.
        loop {
            let is_linked =
                |open: &Term| goals.iter().any(|goal| terms.mentions(goal.formula, &[*open]));
            let linked = self.state.witnesses.open().filter(is_linked);
            let more: Vec<_> = linked.filter(|open| !constants.contains(open)).collect();
            if more.is_empty() {
                break;
            }
            goals.extend(self.take_goals(|formula| terms.mentions(formula, &more)));
            constants.extend(more);
        }
        let all = terms.all(goals.iter().map(|goal| goal.formula));
        let solvable = constants.iter().fold(all, |body, &constant| terms.exists(constant, body));
        if let Some(last) = goals.last()
            && !self.holds(solvable)
        {
            return Err(self.fail(solvable, Blame::clone(&last.blame)));
        }
        for constant in constants {
            self.choose(constant, self.fresh("witness", terms.sort(constant)));
        }
        self.assume(self.resolve(all));
        Ok(())
    }

    /// Resolves the waiting goals, and removes those that `select` picks.
    fn take_goals(&mut self, select: impl Fn(Term) -> bool) -> Vec<Goal> {
        let mut goals = std::mem::take(&mut self.state.witnesses.waiting);
        goals.iter_mut().for_each(|goal| goal.formula = self.resolve(goal.formula));
        let taken;
        (taken, self.state.witnesses.waiting) =
            goals.into_iter().partition(|goal| select(goal.formula));
        taken
    }

    pub(super) fn prove_ready_goals(&mut self) -> Step {
        let (terms, open) = (self.terms, self.state.witnesses.open().collect::<Vec<_>>());
        let ready = self.take_goals(|formula| !terms.mentions(formula, &open));
        ready.into_iter().try_for_each(|goal| self.require(goal.formula, Blame::clone(&goal.blame)))
    }

    /// The views that the waiting goals put above `view`, and those that they put below it.
    fn bounds(&self, view: Term) -> (Vec<Term>, Vec<Term>) {
        let terms = self.terms;
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for goal in &self.state.witnesses.waiting {
            let parts = terms.parts_since(self.resolve(goal.formula), view);
            let is_bound = |&part: &Term| terms.node(part).op == Op::Forall;
            let bound: Vec<_> =
                parts.iter().copied().filter(is_bound).map(|q| terms.node(q).args[0]).collect();
            let is_closed =
                |&term: &Term| !self.has_witnesses(term) && !terms.mentions(term, &bound);
            for node in parts.iter().map(|&part| terms.node(part)) {
                match (&node.op, &node.args[..]) {
                    (Op::Included, &[small, large]) if small == view => {
                        above.extend(Some(large).filter(is_closed));
                    }
                    (Op::Included, &[small, large]) if terms.mentions(large, &[view]) => {
                        below.extend(terms.cases(small).into_iter().filter(is_closed));
                    }
                    (Op::Eq, &[a, b]) if a == view || b == view => {
                        below.extend([a, b].into_iter().filter(is_closed))
                    }
                    _ => {}
                }
            }
        }
        (above, below)
    }

    /// The greatest view that fits, since it tells a caller most; or else the least.
    fn best_view(&mut self, view: Term) -> Term {
        let terms = self.terms;
        let (mut candidates, below) = self.bounds(view);
        candidates.push(below.into_iter().fold(Term::BOTTOM, |all, part| terms.join(all, part)));
        let goals: Vec<_> =
            self.state.witnesses.waiting.iter().map(|goal| self.resolve(goal.formula)).collect();
        let goals: Vec<_> =
            goals.into_iter().filter(|&goal| terms.mentions(goal, &[view])).collect();
        let fits = |&candidate: &Term| {
            let goals = goals.iter().map(|&goal| terms.substitute(goal, &[(view, candidate)]));
            let ready = terms.all(goals.filter(|&goal| !self.has_witnesses(goal)));
            self.holds(ready)
        };
        candidates.iter().copied().find(fits).unwrap_or(candidates[0])
    }
}
