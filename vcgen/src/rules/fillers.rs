//! `Obj.magic ()`. It may only be written straight into a plain cell, which is then blank.

use super::order::{Operand, Role};
use crate::values::{Env, operands};
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

pub(super) fn is_filler(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Prim(Prim::Filler, _))
}

impl<'a> Verifier<'a> {
    /// The operands of a node, each with what it is for.
    pub(super) fn operands_of(&mut self, env: &Env<'a>, expr: &'a Expr) -> Vec<Operand<'a>> {
        let (all, sort) = (operands(expr), self.sort(env, &expr.ty));
        let role = |index: usize| match &expr.kind {
            ExprKind::Record(_) => match self.record_fields(sort)[index].kind {
                FieldKind::Ghost => Role::Ghost,
                FieldKind::Mutable => Role::Contents,
                _ => Role::Value,
            },
            ExprKind::Array(_) => Role::Contents,
            ExprKind::Prim(Prim::Store(cell), _) if cell.is_plain() && index + 1 == all.len() => {
                Role::Contents
            }
            _ => Role::Value,
        };
        (0..all.len()).map(|i| Operand { role: role(i), ..Operand::new(&all[i]) }).collect()
    }

    /// `Array.make n (Obj.magic ())`, if that is the call. Its contract speaks only of values.
    pub(super) fn make_blank_array(
        &mut self,
        env: &Env<'a>,
        call: &'a Apply,
        expr: &'a Expr,
    ) -> Option<Step<Term>> {
        let (ExprKind::Var(id, _), [length, contents]) = (&call.function.kind, &call.args[..])
        else {
            return None;
        };
        let Variable { name, span, .. } = &self.program[*id];
        (is_filler(contents) && name == "Array.make" && self.program.is_in_library(*span)).then(
            || {
                let (length, filler) = (self.run(env, length)?, self.filler(env, contents));
                let (sort, span) = (self.sort(env, &expr.ty), self.user_span(expr.span));
                self.allocate_uniform_array(sort, length, (filler, true), span)
            },
        )
    }

    /// [`Self::require_no_fillers`] cannot see through a signature, from either side, so that part is
    /// an assumption.
    pub(super) fn filler(&mut self, env: &Env<'a>, expr: &Expr) -> Term {
        let message = "no racy read across a signature sees a cell that has held this filler";
        self.rely_on(self.user_span(expr.span), message.into());
        let sort = self.sort(env, &expr.ty);
        self.fresh("filler", sort)
    }

    /// A racy read may see any earlier write, and a history does not say which of those were fillers.
    pub(super) fn require_no_fillers(&mut self, span: Span) -> Step {
        if !self.catalogue.has_fillers() {
            return Ok(());
        }
        let note = "it could see a filler that has since been overwritten";
        Err(self.refuse(
            Code::Unsupported,
            span,
            "this read may race, in a program that uses `Obj.magic ()`",
            note,
        ))
    }

    pub(super) fn refuse_filler(&mut self, span: Span) -> Stop {
        let note = "it may only be written straight into a mutable field or an element that no other \
                    domain can read, or be given to `ref` or `Array.make`";
        self.refuse(Code::Unsupported, span, "this `Obj.magic ()` could be used as a value", note)
    }
}
