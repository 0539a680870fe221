//! The body of a function with a logically atomic contract.
//!
//! Its atomic precondition is like an invariant of the caller's. The body may open it for one step, as
//! often as it likes, and must then give it back unchanged. Exactly once, it gives back the atomic
//! postcondition instead: that is the commit.

use super::Opened;
use crate::branch::Outcome;
use crate::explain::{Blame, Problem, Site};
use crate::heap::Wanted;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use std::rc::Rc;
use vantage_encoding::{Sort, Term, Terms};
use vantage_frontend::core::{Atomic, Contract, Function, VarId};
use vantage_frontend::{diagnostic::Code, span::Span};

#[derive(Default)]
pub struct Atomicity<'a> {
    pub duty: Option<Rc<Duty<'a>>>,
    /// Whether the commit had happened when the innermost loop was entered.
    pub done_before_loop: Option<Term>,
    /// The atomic functions that have been called. One is absent if it may open any invariant.
    pub callees: Vec<Option<&'a Function>>,
}

/// The atomic contract being proved.
pub struct Duty<'a> {
    atomic: &'a Atomic,
    result: VarId,
    env: Env<'a>,
    name: String,
}

#[derive(Clone)]
pub struct Commit {
    pub done: Term,
    /// What the function has promised to return.
    result: Term,
    /// The binders of the atomic precondition, as they were at the latest look.
    binders: Vec<Term>,
}

impl Outcome for Commit {
    fn choose(terms: &Terms, condition: Term, yes: Commit, no: Commit) -> Commit {
        Commit {
            done: terms.ite(condition, yes.done, no.done),
            result: terms.ite(condition, yes.result, no.result),
            binders: Outcome::choose(terms, condition, yes.binders, no.binders),
        }
    }
}

impl<'a> Verifier<'a> {
    pub(super) fn begin_atomic_proof(
        &mut self,
        env: &Env<'a>,
        contract: &'a Contract,
        result: Sort,
        name: &str,
    ) {
        let Some(atomic) = contract.atomic.as_deref() else { return };
        let binders = atomic.binders.iter().map(|&binder| self.unknown(env, binder)).collect();
        self.state.commit =
            Some(Commit { done: Term::FALSE, result: self.fresh("result", result), binders });
        self.calls.atomic.duty = Some(
            Duty { atomic, result: contract.result, env: env.clone(), name: name.into() }.into(),
        );
    }

    fn duty(&self) -> Option<(Rc<Duty<'a>>, Commit)> {
        self.calls.atomic.duty.clone().zip(self.state.commit.clone())
    }

    /// Whether there is an atomic precondition that may still be opened.
    pub(super) fn may_look(&mut self) -> bool {
        self.duty().is_some_and(|(_, commit)| !self.holds(commit.done))
    }

    /// `open atomic`.
    pub(super) fn look(&mut self, span: Span) -> Step {
        let Some((duty, commit)) = self.duty() else {
            return Err(self.refuse(Code::Atomicity, span, "there is no atomic contract here", ""));
        };
        self.require_may_look(commit.done, span)?;
        let open = self.state.open.iter().filter(|open| open.what == Opened::Precondition);
        let is_open = self.decide(self.terms.any(open.map(|open| open.guard)));
        self.when(self.terms.not(is_open), |this| {
            let binders: Vec<_> =
                duty.atomic.binders.iter().map(|&binder| this.unknown(&duty.env, binder)).collect();
            this.produce_here(
                &duty.env.with(&duty.atomic.binders, &binders),
                &duty.atomic.requires,
            )?;
            this.state.commit = Some(Commit { binders, ..commit.clone() });
            this.push_open(Opened::Precondition, Term::TRUE, span);
            Ok(())
        })
    }

    /// Looks, if that supplies what is wanted, and says whether it did.
    pub(super) fn look_for(&mut self, wanted: &Wanted, span: Span) -> Step<bool> {
        let Some((_, commit)) = self.duty() else { return Ok(false) };
        let look = |this: &mut Self| {
            this.state.commit = Some(Commit { done: Term::FALSE, ..commit.clone() });
            Ok(this.look(span).is_ok() && this.locate_or_unfold(wanted, 1).suffices())
        };
        let (found, state) = self.aside(self.state.clone(), |this| this.attempt(look));
        if !found? {
            return Ok(false);
        }
        self.require_may_look(commit.done, span)?;
        self.state = state;
        Ok(true)
    }

    /// Ends a look that has not committed.
    pub(super) fn give_back(&mut self, opened: Span, next: Span) -> Step {
        let Some((duty, commit)) = self.duty() else { return Ok(()) };
        let subject = format!(
            "that this step, which does not commit, leaves the atomic precondition of {} as it was",
            duty.name
        );
        let site = self.end_of_step(Code::Atomicity, &subject, opened, next);
        self.pay(
            &duty.env.with(&duty.atomic.binders, &commit.binders),
            &[],
            &duty.atomic.requires,
            site,
        )
        .map(drop)
    }

    /// `commit`, or `commit result`.
    pub(super) fn commit_here(&mut self, result: Option<Term>, span: Span) -> Step {
        self.commit(result, span, Code::Postcondition, "at this commit")
    }

    fn commit(&mut self, result: Option<Term>, span: Span, code: Code, label: &str) -> Step {
        self.look(span)?;
        let Some((duty, commit)) = self.duty() else { return Ok(()) };
        self.state.open.retain(|open| open.what != Opened::Precondition);
        let env = duty.env.with(&duty.atomic.binders, &commit.binders);
        let (env, free) = match result {
            Some(result) => (env.with(&[duty.result], &[result]), None),
            None => (env, Some(duty.result)),
        };
        let site =
            Site::new(code, span, &format!("the atomic postcondition of {}", duty.name), label);
        let result =
            self.pay(&env, free.as_slice(), &duty.atomic.ensures, site)?.value(duty.result);
        self.state.commit =
            Some(Commit { done: Term::TRUE, result: result.unwrap_or(commit.result), ..commit });
        Ok(())
    }

    /// A path that returns with no commit so far commits now. Answers with the scope of `ensures`.
    pub(super) fn commit_by_now(
        &mut self,
        env: &Env<'a>,
        result: Term,
        span: Span,
    ) -> Step<Env<'a>> {
        let Some((_, commit)) = self.duty() else { return Ok(env.clone()) };
        let done = self.decide(commit.done);
        self.branch(done, |this, done| {
            if !done {
                return this.commit(
                    Some(result),
                    span,
                    Code::Atomicity,
                    "there has been no commit, so it is here",
                );
            }
            let site = Site::new(Code::Atomicity, span, "", "returned here");
            let problem = Problem::plain(
                "this may not be the result that was committed to",
                "`commit e` says what it will be",
            );
            let values = vec![("the result".into(), result), ("the commit".into(), commit.result)];
            this.require(
                this.terms.eq(result, commit.result),
                Blame::new(&site, problem).showing(values),
            )
        })?;
        Ok(self.at_latest_look(env))
    }

    /// A call that raises has had no effect on the atomic precondition. Answers with the scope of
    /// `raises`.
    pub(super) fn require_no_commit(&mut self, env: &Env<'a>, span: Span) -> Step<Env<'a>> {
        let done = self.state.commit.as_ref().map_or(Term::FALSE, |commit| commit.done);
        self.require_uncommitted(done, span, "this may raise after the commit", "")?;
        Ok(self.at_latest_look(env))
    }

    /// Before the first look the binders are unknown, so what is proved of them holds at any instant.
    fn at_latest_look(&self, env: &Env<'a>) -> Env<'a> {
        match self.duty() {
            Some((duty, commit)) => env.with(&duty.atomic.binders, &commit.binders),
            None => env.clone(),
        }
    }

    /// When the commit has happened since the innermost loop was entered.
    pub(super) fn committed_in_round(&self) -> Term {
        match (self.calls.atomic.done_before_loop, &self.state.commit) {
            (Some(before), Some(commit)) => self.terms.and(commit.done, self.terms.not(before)),
            _ => Term::FALSE,
        }
    }

    /// Each round starts from before the commit, so none may follow the one that commits.
    pub(super) fn require_last_round(&mut self, goes_on: Term, span: Span) -> Step {
        let again = self.terms.and(self.committed_in_round(), goes_on);
        self.require_uncommitted(again, span, "the loop may go round again after the commit", "")
    }

    fn require_may_look(&mut self, done: Term, span: Span) -> Step {
        let note = "it commits once, and cannot use its atomic precondition after that";
        self.require_uncommitted(done, span, "the function may have committed already", note)
    }

    fn require_uncommitted(&mut self, done: Term, span: Span, message: &str, note: &str) -> Step {
        let site = Site::new(Code::Atomicity, self.user_span(span), "", "");
        self.require(self.terms.not(done), Blame::new(&site, Problem::plain(message, note)))
    }
}
