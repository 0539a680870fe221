//! What stands after `|->`: a value, `history h`, or `always p`.

use super::algebra::in_library;
use super::call::Call;
use super::scope::Value;
use super::{Typer, arity_error};
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{plain, var};
use crate::syntax::ast;
use std::slice::from_ref;

pub struct Contents {
    pub value: Expr,
    pub history: bool,
    pub always: Option<Always>,
}

/// `c |-> always p` is `exists h. c |-> history h ** History.all h p at bottom`.
pub struct Always {
    history: VarId,
    all: Expr,
}

impl Always {
    pub fn beside(self, cell: Assertion) -> AssertionKind {
        let span = self.all.span;
        let kind = ExprKind::Prim(Prim::ViewBottom, Vec::new());
        let bottom = Expr { kind, ty: plain(TypeId::VIEW), span };
        let all = Assertion { kind: AssertionKind::Holds(self.all), span };
        let all = Assertion { kind: AssertionKind::At(all.into(), bottom), span };
        let both = Assertion { span: cell.span, kind: AssertionKind::Star(vec![cell, all]) };
        AssertionKind::Exists(vec![self.history], both.into())
    }
}

impl Typer {
    /// The cell holds values of the type `content`.
    pub(super) fn contents(&mut self, written: &ast::Expr, content: &Type) -> Fallible<Contents> {
        let call = Call::of(written);
        let (Some(form @ (Value::History | Value::Always)), Some(call)) =
            (call.as_ref().and_then(|call| self.callee(call)), call)
        else {
            return Ok(Contents {
                value: self.expr(written, content)?,
                history: false,
                always: None,
            });
        };
        let (span, is_short) = (call.span, matches!(form, Value::Always));
        let [argument] = call.args[..] else {
            return arity_error(
                span,
                if is_short { "always" } else { "history" },
                1,
                call.args.len(),
            );
        };
        let all = in_library(self.program.library_predicate("History.all"), span)?;
        let Signature { params, generics, .. } = &self.program[all].signature;
        let param = |index: usize| self.instance(params[index], generics, from_ref(content));
        let (ty, predicate) = (param(0)?, param(1)?);
        if !is_short {
            return Ok(Contents { value: self.expr(argument, &ty)?, history: true, always: None });
        }
        let history = self.variable("history", &ty, span);
        let predicate = self.nested(4, span, |typer| typer.expr(argument, &predicate))?;
        let kind =
            ExprKind::Prop(all, vec![content.clone()], vec![var(history, &ty, span), predicate]);
        let always = Always { history, all: Expr { kind, ty: plain(TypeId::PROP), span } };
        Ok(Contents { value: var(history, &ty, span), history: true, always: Some(always) })
    }
}
