//! Forking a path and joining paths again. A join loses nothing: what only one side has is kept
//! under that side's condition.

use crate::state::{State, Turn};
use crate::verifier::{Step, Stop, Verifier, survivor};
use vantage_encoding::{Sort, Term, Terms};

/// What two paths can both yield.
pub trait Outcome: Sized {
    fn choose(terms: &Terms, condition: Term, yes: Self, no: Self) -> Self;
}

impl Outcome for () {
    fn choose(_: &Terms, _: Term, (): (), (): ()) {}
}

impl Outcome for Term {
    fn choose(terms: &Terms, condition: Term, yes: Term, no: Term) -> Term {
        terms.ite(condition, yes, no)
    }
}

impl Outcome for Vec<Term> {
    fn choose(terms: &Terms, condition: Term, yes: Self, no: Self) -> Self {
        yes.into_iter().zip(no).map(|(yes, no)| terms.ite(condition, yes, no)).collect()
    }
}

/// A part of the state that may be there on some paths only.
pub trait Guarded: Sized {
    /// Whether the two stand for the same thing on their paths.
    fn pairs_with(&self, other: &Self) -> bool;
    fn choose(terms: &Terms, condition: Term, yes: Self, no: Self) -> Self;
    fn only_if(self, terms: &Terms, condition: Term) -> Self;
}

pub fn join_guarded<T: Guarded>(terms: &Terms, condition: Term, yes: Vec<T>, no: Vec<T>) -> Vec<T> {
    let mut unpaired = std::collections::VecDeque::from(no);
    let mut joined = Vec::with_capacity(yes.len());
    for entry in yes {
        let twin = unpaired.iter().position(|other| entry.pairs_with(other));
        joined.push(match twin.and_then(|index| unpaired.remove(index)) {
            Some(twin) => T::choose(terms, condition, entry, twin),
            None => entry.only_if(terms, condition),
        });
    }
    joined.extend(unpaired.into_iter().map(|entry| entry.only_if(terms, terms.not(condition))));
    joined
}

impl Guarded for Turn {
    fn pairs_with(&self, other: &Turn) -> bool {
        (self.span, self.what) == (other.span, other.what)
    }

    fn choose(terms: &Terms, condition: Term, yes: Turn, no: Turn) -> Turn {
        Turn { when: terms.ite(condition, yes.when, no.when), ..yes }
    }

    fn only_if(self, terms: &Terms, condition: Term) -> Turn {
        Turn { when: terms.and(condition, self.when), ..self }
    }
}

impl Verifier<'_> {
    /// Runs `side(true)` where `condition` holds and `side(false)` where it does not, and joins.
    pub fn branch<T: Outcome>(
        &mut self,
        condition: Term,
        mut side: impl FnMut(&mut Self, bool) -> Step<T>,
    ) -> Step<T> {
        if condition == Term::TRUE || condition == Term::FALSE {
            return side(self, condition == Term::TRUE);
        }
        let mut run = |this: &mut Self, taken: bool| {
            let (outcome, state) = this.aside(this.state.clone(), |this| {
                this.assume(if taken { condition } else { this.terms.not(condition) });
                this.calls.forks += 1;
                let outcome = side(this, taken);
                this.calls.forks -= 1;
                outcome
            });
            match outcome {
                Err(Stop::Failed(mut failure)) => {
                    failure.cases.push(condition);
                    Err(Stop::Failed(failure))
                }
                outcome => Ok(survivor(outcome)?.map(|value| (state, value))),
            }
        };
        let (state, value) = match (run(self, true)?, run(self, false)?) {
            (Some(yes), Some(no)) => self.join(condition, yes, no),
            (yes, no) => yes.or(no).ok_or(Stop::Ended)?,
        };
        self.state = state;
        Ok(value)
    }

    /// Runs `body` where `condition` holds.
    pub fn when(&mut self, condition: Term, mut body: impl FnMut(&mut Self) -> Step) -> Step {
        self.branch(condition, |this, taken| if taken { body(this) } else { Ok(()) })
    }

    /// Goes on from any one of `paths`.
    pub fn join_all<T: Outcome>(&mut self, paths: Vec<(State, T)>) -> Step<T> {
        let join = |yes, no| self.join(self.fresh("path", Sort::BOOL), yes, no);
        let (state, value) = paths.into_iter().reduce(join).ok_or(Stop::Ended)?;
        self.state = state;
        Ok(value)
    }

    fn join<T: Outcome>(&self, condition: Term, yes: (State, T), no: (State, T)) -> (State, T) {
        let (terms, (yes, yes_value), (no, no_value)) = (self.terms, yes, no);
        let shared = yes.facts.common_prefix(&no.facts);
        let mut facts = shared.clone();
        for (side, taken) in [(&yes, condition), (&no, terms.not(condition))] {
            let learnt = side.facts.since(&shared).into_iter().filter(|&fact| fact != taken);
            facts.push(terms.implies(taken, terms.all(learnt)));
        }
        let state = State {
            facts,
            view: terms.ite(condition, yes.view, no.view),
            heap: join_guarded(terms, condition, yes.heap, no.heap),
            open: join_guarded(terms, condition, yes.open, no.open),
            commit: yes
                .commit
                .zip(no.commit)
                .map(|(yes, no)| Outcome::choose(terms, condition, yes, no)),
            witnesses: yes.witnesses.join(terms, condition, no.witnesses),
            trace: join_guarded(terms, condition, yes.trace, no.trace),
            inputs: yes.inputs,
        };
        (state, T::choose(terms, condition, yes_value, no_value))
    }
}
