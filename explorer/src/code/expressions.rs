//! Expressions. Operands run in the order that OCaml's compilers choose.

use super::builder::Builder;
use super::*;
use vantage_frontend::core::{self, Arm, Direction, Expr, ExprKind, For, Pattern, PatternKind};
use vantage_frontend::diagnostic::Code as ErrorCode;

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Register(Register),
    Return,
}

impl<'p> Builder<'p> {
    /// A register that has the value of `expr`, which the source calls `name`.
    pub(super) fn named_value(&mut self, expr: &'p Expr, name: Option<&'p str>) -> Register {
        if let ExprKind::Var(variable, _) = &expr.kind
            && let Some(&register) = self.body.variables.get(variable)
        {
            return register;
        }
        let to = self.register();
        self.named_expression(expr, Target::Register(to), name);
        to
    }

    pub(super) fn value(&mut self, expr: &'p Expr) -> Register {
        self.named_value(expr, None)
    }

    /// Right to left.
    pub(super) fn values(&mut self, exprs: &'p [Expr], fields: &'p [core::Field]) -> Vec<Register> {
        let name = |index: usize| {
            fields.get(index).map(|field| field.name.as_str()).filter(|name| *name != "contents")
        };
        let mut all: Vec<_> = exprs
            .iter()
            .enumerate()
            .rev()
            .map(|(i, expr)| self.named_value(expr, name(i)))
            .collect();
        all.reverse();
        all
    }

    pub(super) fn expression(&mut self, expr: &'p Expr, target: Target) {
        self.named_expression(expr, target, None);
    }

    fn named_expression(&mut self, expr: &'p Expr, target: Target, name: Option<&'p str>) {
        let (free, site) = (self.body.free, self.site);
        // These look at a value with no step of their own, and it may be a filler.
        match &expr.kind {
            ExprKind::If(tested, ..)
            | ExprKind::And(tested, _)
            | ExprKind::Or(tested, _)
            | ExprKind::Match(tested, _)
            | ExprKind::Field(tested, _) => self.move_to_span(tested.span),
            ExprKind::While { condition, .. } => self.move_to_span(condition.span),
            ExprKind::Try { .. } | ExprKind::For(_) => self.move_to_span(expr.span),
            _ => {}
        }
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                self.bindings(bindings);
                self.named_expression(body, target, name);
            }
            ExprKind::Functions(group, body) => {
                self.function_group(group);
                self.named_expression(body, target, name);
            }
            ExprKind::If(condition, yes, no) => {
                self.conditional(condition, |this, holds| {
                    this.expression(if holds { yes } else { no }, target)
                });
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let decisive = matches!(expr.kind, ExprKind::Or(..));
                self.conditional(left, |this, holds| match holds == decisive {
                    true => this.deliver(Op::Constant(Value::bool(decisive)), &[], target),
                    false => this.expression(right, target),
                });
            }
            ExprKind::Match(subject, arms) => {
                let subject = self.subject(subject);
                self.arms(subject, arms, target, |this| this.raise_match_failure(expr.span));
            }
            ExprKind::Try { body, returns, handlers } => {
                self.guarded(body, returns.as_deref(), handlers, target)
            }
            ExprKind::While { condition, body, .. } => {
                let (head, end) = (self.label(), self.label());
                self.place(head);
                let again = self.value(condition);
                self.jump_unless(again, end);
                self.expression(body, Target::Register(DISCARD));
                self.jump(head);
                self.place(end);
                self.deliver(Op::Constant(Value::UNIT), &[], target);
            }
            ExprKind::For(each) => {
                self.for_loop(each);
                self.deliver(Op::Constant(Value::UNIT), &[], target);
            }
            _ => self.operation(expr, target, name),
        }
        (self.body.free, self.site) = (free, site);
    }

    /// A node that runs its operands and then one step.
    fn operation(&mut self, expr: &'p Expr, target: Target, name: Option<&'p str>) {
        if let Some(value) = self.as_constant(expr) {
            return self.deliver(Op::Constant(value), &[], target);
        }
        let operand = match &expr.kind {
            ExprKind::Apply(call) => call.args.first(),
            ExprKind::Prim(_, args) => args.first(),
            _ => None,
        };
        let site = Site {
            span: expr.span,
            result: name,
            operand: operand.and_then(|first| self.name_of(first)),
        };
        match (&expr.kind, self.block(expr)) {
            (_, Some((shape, parts))) => {
                let fields = self.values(parts, self.fields_of(expr));
                self.move_to(site);
                self.deliver(Op::Make(shape), &fields, target);
            }
            (ExprKind::Var(variable, _), _) => {
                self.deliver(Op::Move, &[self.body.variables[variable]], target)
            }
            (ExprKind::Field(record, index), _) => {
                let record = self.value(record);
                self.deliver(Op::Field(*index), &[record], target);
            }
            (ExprKind::Function(function), _) => self.anonymous_function(function, target),
            (ExprKind::Prim(prim, args), _) => {
                let args = self.values(args, &[]);
                self.move_to(site);
                self.primitive(prim, &args, target, expr.span);
            }
            (ExprKind::Apply(call), _) => {
                let mut args = self.values(&call.args, &[]);
                args.insert(0, self.value(&call.function));
                self.widest_call = self.widest_call.max(call.args.len());
                self.move_to(site);
                match target {
                    Target::Return => self.emit(Op::TailCall, DISCARD, &args),
                    Target::Register(to) => self.emit(Op::Call, to, &args),
                }
            }
            _ => self.refuse(expr.span),
        }
    }

    pub(super) fn refuse(&mut self, span: Span) {
        self.error.get_or_insert(Diagnostic::error(
            ErrorCode::Unsupported,
            span,
            "this cannot be run",
        ));
    }

    fn fields_of(&self, expr: &Expr) -> &'p [core::Field] {
        let core::Type::Named(id, _) = expr.ty else { return &[] };
        match &self.code.program[id].kind {
            core::TypeKind::Record(fields) => fields,
            _ => &[],
        }
    }

    fn name_of(&self, expr: &Expr) -> Option<&'p str> {
        match &expr.kind {
            ExprKind::Var(variable, _) => {
                Some(self.code.program[*variable].name.as_str()).filter(|name| *name != "_")
            }
            ExprKind::Field(record, index) => Some(&self.fields_of(record).get(*index)?.name),
            _ => None,
        }
    }

    pub(super) fn deliver(&mut self, op: Op, args: &[Register], target: Target) {
        match target {
            Target::Register(to) => self.emit(op, to, args),
            Target::Return => {
                let result = self.compute(op, args);
                self.emit(Op::Return, DISCARD, &[result]);
            }
        }
    }

    /// `let ... and ...` runs from left to right.
    pub(super) fn bindings(&mut self, bindings: &'p [(Pattern, Expr)]) {
        for (pattern, expr) in bindings {
            match &pattern.kind {
                PatternKind::Any => self.expression(expr, Target::Register(DISCARD)),
                PatternKind::Bind(variable, inner) if matches!(inner.kind, PatternKind::Any) => {
                    if let Some(value) = self.as_constant(expr) {
                        self.constants.insert(*variable, value);
                    } else {
                        let name = Some(self.code.program[*variable].name.as_str())
                            .filter(|name| *name != "_");
                        let register = self.named_value(expr, name);
                        self.body.variables.insert(*variable, register);
                    }
                }
                _ => {
                    let value = self.value(expr);
                    self.move_to_span(pattern.span);
                    self.irrefutable(pattern, value);
                }
            }
        }
    }

    fn conditional(&mut self, condition: &'p Expr, mut side: impl FnMut(&mut Self, bool)) {
        let (otherwise, end) = (self.label(), self.label());
        let holds = self.value(condition);
        self.jump_unless(holds, otherwise);
        side(self, true);
        self.jump(end);
        self.place(otherwise);
        side(self, false);
        self.place(end);
    }

    /// The parts of a tuple that is only matched run from left to right.
    fn subject(&mut self, subject: &'p Expr) -> Register {
        let ExprKind::Tuple(parts) = &subject.kind else { return self.value(subject) };
        let parts: Vec<_> = parts.iter().map(|part| self.value(part)).collect();
        self.compute(Op::Make(Shape::Tuple), &parts)
    }

    fn guarded(
        &mut self,
        body: &'p Expr,
        returns: Option<&'p [Arm<Expr>]>,
        handlers: &'p [Arm<Expr>],
        target: Target,
    ) {
        let (result, end) = (self.register(), self.label());
        let expected = handlers.iter().any(|arm| self.names_assert_failure(&arm.pattern));
        let handler =
            self.handling(expected, |this| this.expression(body, Target::Register(result)));
        match returns {
            Some(arms) => {
                self.arms(result, arms, target, |this| this.raise_match_failure(body.span))
            }
            None => self.deliver(Op::Move, &[result], target),
        }
        self.jump(end);
        self.place(handler.target);
        let raised = [handler.register, handler.register + 1];
        self.arms(handler.register, handlers, target, |this| {
            this.emit(Op::Raise, DISCARD, &raised)
        });
        self.place(end);
    }

    /// It tests for the last index before it steps, so that `max_int` is a sound bound.
    fn for_loop(&mut self, each: &'p For) {
        let first = self.value(&each.first);
        let (index, last) = (self.compute(Op::Move, &[first]), self.value(&each.last));
        self.body.variables.insert(each.index, index);
        let (up, head, end) = (each.direction == Direction::Up, self.label(), self.label());
        let leave_unless = |this: &mut Self, at_last| {
            let order = this.compute(Op::Compare, &[index, last]);
            let goes_on = this.compute(Op::HasSign([up, at_last, !up]), &[order]);
            this.jump_unless(goes_on, end);
        };
        leave_unless(self, true);
        self.place(head);
        self.expression(&each.body, Target::Register(DISCARD));
        leave_unless(self, false);
        let step = self.constant(Value::int(if up { 1 } else { -1 }));
        self.emit(Op::Arithmetic(Arithmetic::Add), index, &[index, step]);
        self.jump(head);
        self.place(end);
    }
}
