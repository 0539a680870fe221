//! Running an expression: sequencing, branches and exceptions.

use super::order::Operand;
use crate::explain::{Blame, Problem, Site};
use crate::probe::Moment;
use crate::state::State;
use crate::values::{Env, Matching};
use crate::verifier::{Step, Stop, Verifier, survivor};
use vantage_encoding::Term;
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

/// Whether an expression's value is that of the function being proved. Such paths are not joined,
/// so that each is held to the postcondition at its own place in the code.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Inner,
    Tail,
}

/// A path that has left its expression with a result or an exception.
pub struct Exit {
    pub state: State,
    pub value: Term,
    pub span: Span,
}

#[derive(Default)]
pub struct Exits {
    pub returned: Vec<Exit>,
    /// Those that the innermost handler has yet to see.
    pub raised: Vec<Exit>,
}

impl<'a> Verifier<'a> {
    pub fn run(&mut self, env: &Env<'a>, expr: &'a Expr) -> Step<Term> {
        self.run_in(env, expr, Position::Inner)
    }

    pub fn run_in(&mut self, env: &Env<'a>, expr: &'a Expr, position: Position) -> Step<Term> {
        self.check_clock(expr.span)?;
        self.cover_step(expr);
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                let inner = self.run_bindings(env, bindings)?;
                self.run_in(&inner, body, position)
            }
            ExprKind::Functions(group, body) => {
                let inner = self.define_functions(env, group)?;
                self.run_in(&inner, body, position)
            }
            ExprKind::Ghost(statements, body) => {
                let inner = self.as_ghost(|this| this.run_ghost(env, statements))?;
                self.run_in(&inner, body, position)
            }
            ExprKind::If(condition, yes, no) => self.fork(env, condition, |this, holds| {
                this.run_in(env, if holds { yes } else { no }, position)
            }),
            ExprKind::Match(subject, arms) => {
                let value = self.run(env, subject)?;
                self.run_arms(env, value, arms, expr.span, position)
            }
            ExprKind::Try { body, returns, handlers } => {
                self.run_try(env, body, returns.as_deref(), handlers, position)
            }
            _ => {
                self.observe(Moment::Before, Node::Expr(expr), env);
                let value = self.run_step(env, expr)?;
                self.observe(Moment::After, Node::Expr(expr), env);
                self.note_held(value);
                self.yield_value(value, expr.span, position)
            }
        }
    }

    pub fn yield_value(&mut self, value: Term, span: Span, position: Position) -> Step<Term> {
        if position == Position::Inner {
            return Ok(value);
        }
        let span = self.user_span(span);
        self.exits.returned.push(Exit { state: self.state.clone(), value, span });
        Err(Stop::Ended)
    }

    fn run_step(&mut self, env: &Env<'a>, expr: &'a Expr) -> Step<Term> {
        match &expr.kind {
            ExprKind::Var(..) | ExprKind::Quantifier(..) | ExprKind::Prop(..) => {
                Ok(self.evaluate(env, expr))
            }
            ExprKind::And(left, right) => self.fork(env, left, |this, holds| match holds {
                true => this.run(env, right),
                false => Ok(Term::FALSE),
            }),
            ExprKind::Or(left, right) => self.fork(env, left, |this, holds| match holds {
                true => Ok(Term::TRUE),
                false => this.run(env, right),
            }),
            ExprKind::Function(function) => self.make_closure(env, function, &expr.ty),
            ExprKind::Apply(_) if matches!(expr.ty, Type::Named(TypeId::PROP, _)) => {
                Ok(self.evaluate(env, expr))
            }
            ExprKind::Apply(call) => self
                .make_blank_array(env, call, expr)
                .unwrap_or_else(|| self.run_call(env, call, expr.span)),
            ExprKind::While { condition, invariant, body } => {
                self.run_while(env, condition, invariant, body)
            }
            ExprKind::For(each) => self.run_for(env, each),
            _ => {
                let operands = self.operands_of(env, expr);
                let args = self.run_operands(env, &operands)?;
                self.run_primitive(env, expr, &args)
            }
        }
    }

    /// Runs `condition`, then `side` with each value that it may have.
    pub fn fork<T: crate::branch::Outcome>(
        &mut self,
        env: &Env<'a>,
        condition: &'a Expr,
        mut side: impl FnMut(&mut Self, bool) -> Step<T>,
    ) -> Step<T> {
        let mut value = self.run(env, condition)?;
        if self.is_unrolling() {
            value = self.decide(value);
        }
        self.branch(value, |this, holds| {
            this.state.turn(condition.span, if holds { "this is true" } else { "this is false" });
            side(this, holds)
        })
    }

    pub fn run_bindings(
        &mut self,
        env: &Env<'a>,
        bindings: &'a [(Pattern, Expr)],
    ) -> Step<Env<'a>> {
        let mut inner = env.clone();
        let mut plain = Vec::new();
        for (pattern, value) in bindings {
            if self.bind_if_polymorphic(&mut inner, pattern, value) {
                // For the contracts of its closures, which hold at every type if they hold here.
                let env = self.with_new_types(env, &bound_by(pattern));
                self.run(&env, value)?;
            } else {
                plain.push(Operand { pattern: Some(pattern), ..Operand::new(value) });
            }
        }
        let values = self.run_operands(env, &plain)?;
        for (pattern, value) in plain.iter().filter_map(|operand| operand.pattern).zip(values) {
            self.bind_named(&mut inner, pattern, value);
        }
        Ok(inner)
    }

    pub fn require_match(&mut self, matches: Term, value: Term, span: Span) -> Step {
        if matches == Term::TRUE {
            return Ok(());
        }
        let site =
            Site::new(Code::Exception, self.user_span(span), "", "a value may match no case");
        let problem = Problem::plain("this may raise `Match_failure`", "");
        let blame = Blame::new(&site, problem).showing(vec![("the value".into(), value)]);
        self.require(self.if_reached(matches), blame)
    }

    fn run_arms(
        &mut self,
        env: &Env<'a>,
        value: Term,
        arms: &'a [Arm<Expr>],
        span: Span,
        position: Position,
    ) -> Step<Term> {
        let arm = &mut |this: &mut Self, env: &Env<'a>, body| this.run_in(env, body, position);
        let none = &mut |this: &mut Self| {
            // If only types rule out this case, a callee may have committed to it.
            if this.if_reached(Term::FALSE) != Term::FALSE && !this.holds(Term::FALSE) {
                this.close_all(span)?;
            }
            this.require_match(Term::FALSE, value, span).and(Err(Stop::Ended))
        };
        self.first_match(env, (value, arms), Matching::Code, arm, none)
    }

    /// Leaves this path for the innermost handler.
    pub fn raise(&mut self, exception: Term, span: Span) -> Stop {
        let span = self.user_span(span);
        if let Err(stop) = self.close_all(span) {
            return stop;
        }
        self.exits.raised.push(Exit { state: self.state.clone(), value: exception, span });
        Stop::Ended
    }

    /// Runs `body`, and answers also with the paths on which it raised.
    pub fn catching<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, Vec<Exit>) {
        let outer = std::mem::take(&mut self.exits.raised);
        let outcome = body(self);
        (outcome, std::mem::replace(&mut self.exits.raised, outer))
    }

    fn run_try(
        &mut self,
        env: &Env<'a>,
        body: &'a Expr,
        returns: Option<&'a [Arm<Expr>]>,
        handlers: &'a [Arm<Expr>],
        position: Position,
    ) -> Step<Term> {
        let inside = if returns.is_some() { Position::Inner } else { position };
        let (mut outcome, raised) = self.catching(|this| this.run_in(env, body, inside));
        if let (&Ok(value), Some(arms)) = (&outcome, returns) {
            outcome = self.run_arms(env, value, arms, body.span, position);
        }
        let mut paths: Vec<_> =
            survivor(outcome)?.map(|value| (self.state.clone(), value)).into_iter().collect();
        for Exit { state, value, span } in raised {
            self.state = state;
            self.state.turn(span, "this raises");
            let arm = &mut |this: &mut Self, env: &Env<'a>, body| this.run_in(env, body, position);
            let none = &mut |this: &mut Self| Err(this.raise(value, span));
            let handled = self.first_match(env, (value, handlers), Matching::Code, arm, none);
            paths.extend(survivor(handled)?.map(|value| (self.state.clone(), value)));
        }
        self.join_all(paths)
    }

    /// Fails, unless this path, on which `exception` escapes, cannot happen.
    pub fn forbid_exception(&mut self, exception: Term, span: Span, note: &str) -> Step {
        let site = Site::new(Code::Exception, span, "", "raised here");
        let problem = Problem::Uncaught { exception, note: note.to_owned() };
        self.require(Term::FALSE, Blame::new(&site, problem)).and(Err(Stop::Ended))
    }
}
