//! Loops. A round starts from the invariant, what is duplicable, and its part of the frame.

use super::contracts::last_step;
use super::frames::Frame;
use crate::explain::Site;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::{Direction, Expr, For, LoopInvariant};
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    pub(super) fn run_while(
        &mut self,
        env: &Env<'a>,
        condition: &'a Expr,
        invariant: &'a LoopInvariant,
        body: &'a Expr,
    ) -> Step<Term> {
        self.enter_loop(env, invariant, condition.span)?;
        self.framed(|this, frame| {
            let inner = this.start_round(env, invariant)?;
            this.fork(&inner, condition, |this, again| {
                if !again {
                    return Ok(());
                }
                this.run(&inner, body)?;
                let committed = this.decide(this.committed_in_round());
                this.branch(committed, |this, committed| match committed {
                    true => this.leave_after_commit(&inner, condition, body),
                    false => this.end_round(body, env, invariant, frame),
                })
            })
        })?;
        Ok(self.unit())
    }

    /// A round that has committed needs no invariant: its path runs the test once more, and leaves.
    fn leave_after_commit(&mut self, env: &Env<'a>, condition: &'a Expr, body: &Expr) -> Step {
        let end = last_step(body);
        self.close_all(self.user_span(end))?;
        let again = self.run(env, condition)?;
        self.require_last_round(again, end)?;
        self.assume(self.terms.not(again));
        Ok(())
    }

    /// The invariant holds at each index, and at the one past the last. A range that is worse than
    /// empty has no such index, and its loop does nothing.
    pub(super) fn run_for(&mut self, env: &Env<'a>, each: &'a For) -> Step<Term> {
        let terms = self.terms;
        let bounds = self.run_all(env, [&each.first, &each.last])?;
        let up = each.direction == Direction::Up;
        let next = |index| terms.add(index, terms.int(if up { 1 } else { -1 }));
        let in_order = |a, b| if up { terms.le(a, b) } else { terms.le(b, a) };
        let (first, end) = (bounds[0], next(bounds[1]));
        let at = |index| env.with(&[each.index], &[index]);
        let sensible = self.decide(in_order(first, end));
        self.when(sensible, |this| {
            this.enter_loop(&at(first), &each.invariant, each.first.span.to(each.last.span))?;
            this.framed(|this, frame| {
                let index = this.unknown(env, each.index);
                this.assume(terms.and(in_order(first, index), in_order(index, end)));
                this.branch(terms.eq(index, end), |this, done| {
                    let inner =
                        this.start_round(&at(if done { end } else { index }), &each.invariant)?;
                    if done {
                        return Ok(());
                    }
                    this.run(&inner, &each.body)?;
                    this.end_round(&each.body, &at(next(index)), &each.invariant, frame)
                })
            })
        })?;
        Ok(self.unit())
    }

    fn enter_loop(&mut self, env: &Env<'a>, invariant: &'a LoopInvariant, head: Span) -> Step {
        self.restore(env, invariant, head, "it must hold when the loop starts")
    }

    fn restore(
        &mut self,
        env: &Env<'a>,
        invariant: &'a LoopInvariant,
        span: Span,
        when: &str,
    ) -> Step {
        let span = self.user_span(span);
        self.close_all(span)?;
        let site = Site::new(Code::LoopInvariant, span, "the loop invariant", when);
        self.pay(env, &invariant.binders, &invariant.assertion, site).map(drop)
    }

    fn start_round(&mut self, env: &Env<'a>, invariant: &'a LoopInvariant) -> Step<Env<'a>> {
        self.advance_view();
        let inner = self.with_unknowns(env, &invariant.binders);
        self.produce_here(&inner, &invariant.assertion)?;
        Ok(inner)
    }

    fn end_round(
        &mut self,
        body: &'a Expr,
        next: &Env<'a>,
        invariant: &'a LoopInvariant,
        frame: &mut Frame,
    ) -> Step {
        let end = last_step(body);
        self.restore(next, invariant, end, "it must hold again after this")?;
        self.return_frame(frame, end);
        self.require_last_round(Term::TRUE, end)?;
        self.require_none_held(end)?;
        Err(Stop::Ended)
    }
}
