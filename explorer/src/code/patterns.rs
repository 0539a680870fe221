//! Pattern matching, as tests that jump away when they fail.

use super::builder::Builder;
use super::expressions::Target;
use super::*;
use vantage_frontend::core::{Arm, Expr, Pattern, PatternKind, TypeId};

impl<'p> Builder<'p> {
    pub(super) fn arms(
        &mut self,
        subject: Register,
        arms: &'p [Arm<Expr>],
        target: Target,
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (end, free) = (self.label(), self.body.free);
        for arm in arms {
            let next = self.label();
            self.pattern(&arm.pattern, subject, next);
            if let Some(guard) = &arm.guard {
                let holds = self.value(guard);
                self.jump_unless(holds, next);
            }
            self.expression(&arm.body, target);
            self.jump(end);
            self.place(next);
            self.body.free = free;
        }
        otherwise(self);
        self.place(end);
    }

    pub(super) fn irrefutable(&mut self, pattern: &'p Pattern, value: Register) {
        let (failure, end) = (self.label(), self.label());
        self.pattern(pattern, value, failure);
        self.jump(end);
        self.place(failure);
        self.raise_match_failure(pattern.span);
        self.place(end);
    }

    pub(super) fn raise_match_failure(&mut self, span: Span) {
        self.move_to_span(span);
        self.emit(Op::Constant(self.code.runtime.match_failure), DISCARD, &[]);
        self.emit(Op::Raise, DISCARD, &[DISCARD]);
    }

    /// `pattern` matches exceptions.
    pub(super) fn names_assert_failure(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Construct(tag, _) => {
                let first = self.first_constructor[TypeId::EXN.0 as usize] as usize;
                self.code.constructors[first + tag].name == "Assert_failure"
            }
            PatternKind::Bind(_, inner) => self.names_assert_failure(inner),
            PatternKind::Or(left, right) => {
                self.names_assert_failure(left) || self.names_assert_failure(right)
            }
            _ => false,
        }
    }

    fn pattern(&mut self, pattern: &'p Pattern, value: Register, failure: u32) {
        let part = |this: &mut Self, index, inner: &'p Pattern| {
            if !matches!(inner.kind, PatternKind::Any) {
                let field = this.compute(Op::Field(index), &[value]);
                this.pattern(inner, field, failure);
            }
        };
        match &pattern.kind {
            PatternKind::Any => {}
            PatternKind::Cast(_, inner) | PatternKind::Among(_, inner) => {
                self.pattern(inner, value, failure)
            }
            PatternKind::Bind(variable, inner) => {
                // The sides of an or-pattern bind the same register.
                let register =
                    self.body.variables.get(variable).copied().unwrap_or_else(|| self.register());
                self.body.variables.insert(*variable, register);
                self.emit(Op::Move, register, &[value]);
                self.pattern(inner, value, failure);
            }
            PatternKind::Literal(literal) => {
                let literal = self.literal(literal);
                self.emit(Op::Constant(literal), DISCARD, &[]);
                self.emit(Op::CompareHeads, DISCARD, &[value, DISCARD]);
                self.emit(Op::HasSign([false, true, false]), DISCARD, &[DISCARD]);
                self.jump_unless(DISCARD, failure);
            }
            PatternKind::Tuple(parts) => {
                parts.iter().enumerate().for_each(|(i, inner)| part(self, i, inner))
            }
            PatternKind::Record(fields) => {
                fields.iter().for_each(|(i, inner)| part(self, *i, inner))
            }
            PatternKind::Construct(tag, parts) => {
                self.emit(Op::HasTag(*tag as u32), DISCARD, &[value]);
                self.jump_unless(DISCARD, failure);
                parts.iter().enumerate().for_each(|(i, inner)| part(self, i, inner));
            }
            PatternKind::Or(left, right) => {
                let (second, end) = (self.label(), self.label());
                self.pattern(left, value, second);
                self.jump(end);
                self.place(second);
                self.pattern(right, value, failure);
                self.place(end);
            }
        }
    }
}
