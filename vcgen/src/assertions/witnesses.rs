//! Finding the values of `?x`, `exists x` and `given x` while an assertion is consumed.
//!
//! A witness is a constant that is *open* until a conjunct gives it a value. A goal that mentions
//! an open witness waits. Any value is a sound choice, since every goal is proved in the end with
//! the values put in; nothing is ever assumed of an open witness.

use super::Demand;
use crate::branch::{Guarded, join_guarded};
use crate::explain::{Blame, Problem};
use crate::heap::Resource;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier};
use std::rc::Rc;
use vantage_encoding::{Op, Term, Terms};
use vantage_frontend::core::VarId;

#[derive(Clone, Default)]
pub struct Witnesses {
    pub(super) all: Vec<Witness>,
    pub(super) waiting: Vec<Goal>,
    scopes: usize,
}

#[derive(Clone)]
pub(super) struct Witness {
    pub(super) constant: Term,
    pub(super) value: Option<Term>,
    scope: usize,
    /// What to say if it cannot be found.
    pub(super) blame: Rc<Blame>,
}

#[derive(Clone)]
pub(super) struct Goal {
    pub(super) formula: Term,
    pub(super) blame: Rc<Blame>,
}

impl Guarded for Goal {
    fn pairs_with(&self, other: &Goal) -> bool {
        Rc::ptr_eq(&self.blame, &other.blame)
    }

    fn choose(terms: &Terms, condition: Term, yes: Goal, no: Goal) -> Goal {
        Goal { formula: terms.ite(condition, yes.formula, no.formula), ..yes }
    }

    fn only_if(self, terms: &Terms, condition: Term) -> Goal {
        Goal { formula: terms.implies(condition, self.formula), ..self }
    }
}

impl Witnesses {
    pub fn any_open(&self) -> bool {
        self.open().next().is_some()
    }

    pub(super) fn open(&self) -> impl Iterator<Item = Term> {
        self.all.iter().filter(|witness| witness.value.is_none()).map(|witness| witness.constant)
    }

    pub fn forget_goals(&mut self) {
        self.waiting.clear();
    }

    /// A witness that only one path has found stays open on the other, under a new name.
    pub fn join(self, terms: &Terms, condition: Term, no: Witnesses) -> Witnesses {
        let mut all = Vec::new();
        for mut witness in self.all {
            let other = no.all.iter().find(|other| other.constant == witness.constant);
            if let Some(other) = other.filter(|other| other.value.or(witness.value).is_some()) {
                let [yes, no] = [witness.value, other.value].map(|value| {
                    value.unwrap_or_else(|| {
                        let constant = terms.placeholder("witness", terms.sort(witness.constant));
                        all.push(Witness { constant, value: None, ..witness.clone() });
                        constant
                    })
                });
                witness.value = Some(terms.ite(condition, yes, no));
            }
            all.push(witness);
        }
        let is_new = |other: &Witness| all.iter().all(|known| known.constant != other.constant);
        let added: Vec<_> = no.all.into_iter().filter(is_new).collect();
        all.extend(added);
        Witnesses { all, waiting: join_guarded(terms, condition, self.waiting, no.waiting), ..self }
    }
}

impl<'a> Verifier<'a> {
    /// Runs `body` with a witness for each variable, and answers with `env` and the values found.
    pub fn with_witnesses(
        &mut self,
        env: &Env<'a>,
        variables: &[VarId],
        demand: &Demand,
        body: impl FnOnce(&mut Self, &Env<'a>) -> Step,
    ) -> Step<Env<'a>> {
        self.state.witnesses.scopes += 1;
        let scope = self.state.witnesses.scopes;
        let constants = self.placeholders(env, variables);
        for (&constant, &variable) in constants.iter().zip(variables) {
            let problem = Problem::NotFound(self.program[variable].name.clone());
            let blame = demand.blame(self.program[variable].span, problem).into();
            self.state.witnesses.all.push(Witness { constant, value: None, scope, blame });
        }
        body(self, &env.with(variables, &constants))?;
        self.settle(|witness| witness.scope == scope)?;
        self.prove_ready_goals()?;
        let values: Vec<_> = constants.iter().map(|&constant| self.resolve(constant)).collect();
        self.state.witnesses.all.retain(|witness| witness.scope < scope);
        self.state.witnesses.scopes -= 1;
        Ok(env.with(variables, &values))
    }

    /// `term` with the values found so far.
    pub fn resolve(&self, mut term: Term) -> Term {
        let all = self.state.witnesses.all.iter();
        let found: Vec<_> =
            all.filter_map(|witness| Some((witness.constant, witness.value?))).collect();
        // A value mentions only witnesses that were made after its own.
        loop {
            match self.terms.substitute(term, &found) {
                resolved if resolved == term => return term,
                resolved => term = resolved,
            }
        }
    }

    pub fn resolved(&self, env: &Env<'a>) -> Env<'a> {
        env.map_values(|value| self.resolve(value))
    }

    pub fn is_witness(&self, term: Term) -> bool {
        self.state.witnesses.open().any(|open| open == term)
    }

    pub fn has_witnesses(&self, term: Term) -> bool {
        self.terms.mentions(term, &self.state.witnesses.open().collect::<Vec<_>>())
    }

    pub(super) fn choose(&mut self, constant: Term, value: Term) {
        let witness =
            self.state.witnesses.all.iter_mut().find(|witness| witness.constant == constant);
        witness.into_iter().for_each(|witness| witness.value = Some(value));
    }

    /// Proves `goal` on this path, now or once its witnesses are found. Outside an attempt, a
    /// failure is reported and the path goes on as if the goal held.
    pub fn require(&mut self, goal: Term, blame: Blame) -> Step {
        let formula = self.resolve(goal);
        if self.has_witnesses(formula) {
            self.state.witnesses.waiting.push(Goal { formula, blame: blame.into() });
        } else if !self.holds(formula) && !self.holds_after_all(formula) {
            match self.fail(formula, blame) {
                Stop::Ended if self.may_hold(formula) => self.assume(formula),
                // Assuming what is surely false would hide every later failure.
                Stop::Ended if formula != Term::FALSE => {}
                stop => return Err(stop),
            }
        }
        Ok(())
    }

    /// Requires `left = right`, which may find witnesses in either.
    pub fn require_equal(&mut self, left: Term, right: Term, blame: Blame) -> Step {
        let [left, right] = [left, right].map(|side| self.resolve(side));
        match [left, right].map(|side| self.has_witnesses(side)) {
            [true, false] => self.match_against(left, right),
            [false, true] => self.match_against(right, left),
            _ => {}
        }
        self.require(self.terms.eq(left, right), blame)
    }

    /// Gives the witnesses in `pattern` values that make it look like `actual`.
    pub fn match_against(&mut self, pattern: Term, actual: Term) {
        let open: Vec<_> = self.state.witnesses.open().collect();
        for constant in open {
            let guesses = self.terms.solve(constant, pattern, actual);
            if let Some(value) = guesses.into_iter().find(|&value| !self.has_witnesses(value)) {
                self.choose(constant, value);
            }
        }
    }

    /// As [`Self::find_key`], and any witness that is left must get its value now.
    pub fn fixed_key(&mut self, resource: Resource, key: &[Term]) -> Step<Vec<Term>> {
        self.find_key(resource, key).into_iter().map(|part| self.fix_witnesses(part)).collect()
    }

    /// `key`, with its witnesses taken from a chunk that agrees with the rest of it.
    pub fn find_key(&mut self, resource: Resource, key: &[Term]) -> Vec<Term> {
        let terms = self.terms;
        let key: Vec<_> = key.iter().map(|&part| self.resolve(part)).collect();
        if key.iter().any(|&part| self.has_witnesses(part)) {
            let mut candidates = self.candidate_keys(resource, &key);
            let plain = candidates.iter().position(|candidate| candidate.0 == Term::TRUE);
            if let Some(sure) = plain.or_else(|| candidates.iter().position(|c| self.holds(c.0))) {
                candidates = vec![candidates.swap_remove(sure)];
            } else if !self.holds(terms.any(candidates.iter().map(|candidate| candidate.0))) {
                return key;
            }
            for (position, &pattern) in key.iter().enumerate() {
                let parts = candidates.iter().rev().map(|(when, key)| (*when, key[position]));
                let first =
                    parts.reduce(|(_, later), (when, part)| (when, terms.ite(when, part, later)));
                first.into_iter().for_each(|(_, actual)| self.match_against(pattern, actual));
            }
        }
        key.into_iter().map(|part| self.resolve(part)).collect()
    }

    /// The keys in the heap, each with when it is owned and agrees with `key` as far as that is known.
    fn candidate_keys(&self, resource: Resource, key: &[Term]) -> Vec<(Term, Rc<[Term]>)> {
        let terms = self.terms;
        let mut found = Vec::new();
        for chunk in self.state.heap.iter().filter(|chunk| chunk.is_like(terms, resource, key)) {
            for values in self.guess_indices(chunk, key) {
                if values.iter().any(|pair| self.has_witnesses(pair.1)) {
                    continue;
                }
                let (member, known) = chunk.at(terms, &values);
                let agree =
                    key.iter().zip(&*member.key).map(|(&part, &held)| self.agrees(part, held));
                found.push((
                    terms.implies(known, terms.all(agree.chain([member.guard]))),
                    member.key,
                ));
            }
        }
        found.retain(|candidate| candidate.0 != Term::FALSE);
        found
    }

    fn agrees(&self, pattern: Term, actual: Term) -> Term {
        let (terms, [wanted, held]) =
            (self.terms, [pattern, actual].map(|term| self.terms.node(term)));
        match wanted.op {
            _ if !self.has_witnesses(pattern) => terms.eq(pattern, actual),
            Op::Apply(_) | Op::Construct(_) if wanted.op == held.op => {
                terms.all(wanted.args.iter().zip(&held.args).map(|(&a, &b)| self.agrees(a, b)))
            }
            _ => terms.bool(self.instance(pattern).is_none() || self.instance(actual).is_none()),
        }
    }

    /// Takes over what a proof for a generic `index` has found. It may not depend on that index.
    pub fn adopt_witnesses(&mut self, inner: Witnesses, index: Term, facts: Term) -> Step {
        let terms = self.terms;
        let depends =
            |witness: &&Witness| witness.value.is_some_and(|value| terms.mentions(value, &[index]));
        if let Some(witness) = inner.all.iter().find(depends) {
            return Err(self.fail(Term::FALSE, Blame::clone(&witness.blame)));
        }
        self.state.witnesses.all = inner.all;
        for Goal { formula, blame } in inner.waiting {
            let formula = terms.forall(index, terms.implies(facts, formula));
            self.state.witnesses.waiting.push(Goal { formula, blame });
        }
        Ok(())
    }
}
