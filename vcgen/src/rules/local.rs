//! Resources that are tied to a domain, such as `Mutex.held m`, and the `without` clause.
//!
//! Separation logic cannot say that something is *not* owned, since it may be in a frame. So
//! `without A` is an assumption of the proof, and the checks here only look for its violations.

use super::closures::{Closure, Inlined};
use crate::catalogue::Trait;
use crate::explain::{Blame, Problem, Site};
use crate::heap::Chunk;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier};
use std::rc::Rc;
use vantage_encoding::Term;
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::{Code, Diagnostic};
use vantage_frontend::span::Span;

impl<'a> Verifier<'a> {
    pub fn is_local(&self, chunk: &Chunk) -> bool {
        self.instance_of(chunk).is_some_and(|found| found.predicate.local)
    }

    /// What is tied to a domain goes neither to a child nor back from it.
    pub(super) fn keep_local(&mut self, contract: &'a Contract, span: Span) -> Step {
        let mut local = None;
        for clause in contract.clauses() {
            Node::Assertion(clause).walk(&mut |node| match node {
                Node::Expr(&Expr { kind: ExprKind::Prop(id, ..), .. })
                    if self.program[id].local =>
                {
                    local = Some(id)
                }
                _ => {}
            });
        }
        let Some(id) = local else { return Ok(()) };
        let message =
            format!("`{}` cannot pass from one domain to another", self.program[id].signature.name);
        Err(self.refuse(
            Code::Precondition,
            span,
            &message,
            "it must be given up by the domain that got it",
        ))
    }

    /// Something local that is still held on some path, and when.
    fn still_held(&mut self) -> Option<(String, Term)> {
        let local: Vec<_> =
            self.state.heap.iter().filter(|chunk| self.is_local(chunk)).cloned().collect();
        let chunk = local.into_iter().find(|chunk| self.may_hold(chunk.guard))?;
        Some((self.show_key(chunk.resource, &chunk.key), chunk.guard))
    }

    /// At the end of a round, what the loop invariant leaves out would be held unseen in the next.
    pub(super) fn require_none_held(&mut self, span: Span) -> Step {
        let Some((held, when)) = self.still_held() else { return Ok(()) };
        let site = Site::new(Code::LoopInvariant, self.user_span(span), "", "the round ends here");
        let problem = Problem::plain(
            &format!("`{held}` is still held, and is not in the loop invariant"),
            "",
        );
        self.require(self.terms.not(when), Blame::new(&site, problem))
    }

    /// At the end of a function, what its contract leaves out stays held, unknown to its callers.
    pub(super) fn warn_if_still_held(&mut self, span: Span) {
        if let Some((held, _)) = self.still_held().filter(|_| self.attempts == 0) {
            let message = format!("`{held}` is still held, and the contract does not say so");
            let warning = Diagnostic::error(Code::Postcondition, span, message)
                .labelled("when it ends here")
                .note("no caller can give it up, and none is stopped from taking it again");
            self.warn(warning);
        }
    }

    /// Fails if this call, whose precondition is paid, is known to violate a `without` clause.
    pub(super) fn check_without(
        &mut self,
        closure: &Closure<'a>,
        contract: &'a Contract,
        env: &Env<'a>,
        site: Rc<Site>,
    ) -> Step {
        let held = self
            .state
            .heap
            .iter()
            .chain(&self.calls.held_outside)
            .filter(|chunk| self.is_local(chunk));
        let held: Vec<_> = held.cloned().collect();
        let Some(forbidden) = &contract.without else {
            return if held.is_empty() {
                Ok(())
            } else {
                self.look_inside(closure.function, contract, env, held, site)
            };
        };
        let name = self.callee_name(closure);
        self.rely_on(
            forbidden.span,
            format!("{name} is never called by a domain that already holds its argument"),
        );
        let state = crate::state::State { heap: held, ..self.state.clone() };
        let pay =
            |this: &mut Self| this.attempt(|this| this.pay(env, &[], forbidden, site.clone()));
        let violated = match self.aside(state, pay).0 {
            Err(Stop::Failed(failure)) => failure.owned_when.unwrap_or(Term::FALSE),
            _ => Term::TRUE,
        };
        let blame =
            Blame { clause: Some(forbidden.span), ..Blame::new(&site, Problem::AlreadyHeld) };
        self.require(self.terms.not(violated), blame)
    }

    /// The callee was proved with no knowledge of `held`, so its body is run again beside it.
    fn look_inside(
        &mut self,
        function: &'a Function,
        contract: &'a Contract,
        env: &Env<'a>,
        held: Vec<Chunk>,
        site: Rc<Site>,
    ) -> Step {
        let under_way =
            self.calls.inlining.iter().filter(|outer| std::ptr::eq(outer.function, function));
        if contract.basis != Basis::Body
            || under_way.count() > 1
            || !self.catalogue.has_trait(Node::Function(function), Trait::Forbids)
        {
            return Ok(());
        }
        let outer = std::mem::replace(&mut self.calls.held_outside, held);
        self.calls.inlining.push(Inlined { function, forks: self.calls.forks, recursive: false });
        let run = |this: &mut Self| {
            this.produce_here(env, &contract.requires)?;
            this.catching(|this| this.run(env, &function.body)).0
        };
        let (outcome, _) = self.aside(self.state.persistent(), |this| this.attempt(run));
        self.calls.inlining.pop();
        self.calls.held_outside = outer;
        match outcome {
            Err(Stop::Failed(mut failure))
                if matches!(failure.blame.problem, Problem::AlreadyHeld) =>
            {
                failure.blame.site = site.beside(failure.blame.site.span, "it leads to this call");
                self.pass_on(Err(Stop::Failed(failure)))
            }
            _ => Ok(()),
        }
    }
}
