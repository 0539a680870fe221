//! Predicates as arguments, and contracts on function values.

use super::Typer;
use super::contract::Owner;
use super::pattern::Binders;
use crate::core::*;
use crate::failure::{Fallible, forbidden};
use crate::make::{curry, let_assertion, plain, quote, quote_calls, var};
use crate::span::Span;
use crate::syntax::{ast, logic};

impl Typer {
    /// `fun x y -> A`
    pub(super) fn anonymous_predicate(
        &mut self,
        patterns: &[ast::Pattern],
        body: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let types =
            self.nested(patterns.len(), span, |typer| Ok(typer.table.several(patterns.len())))?;
        if self.table.unify(&curry(types.iter().cloned(), plain(TypeId::PROP)), ty).is_err() {
            let [expected] = self.show([ty]);
            let error = forbidden("build a closure", span)
                .labelled(format!("`{expected}` is expected"))
                .note("there, `fun x y -> A` is a predicate, with all its parameters named");
            return Err(error.into());
        }
        let (mut params, mut matched, mut binders) = (Vec::new(), Vec::new(), Binders::default());
        for (written, ty) in patterns.iter().zip(&types) {
            let pattern = self.pattern(written, ty, &mut binders)?;
            match &pattern.kind {
                PatternKind::Bind(id, inner) if matches!(inner.kind, PatternKind::Any) => {
                    params.push(*id)
                }
                PatternKind::Any => params.push(self.variable("_", ty, written.span)),
                _ => {
                    let param = self.variable("_", ty, written.span);
                    params.push(param);
                    matched.push((pattern, var(param, ty, written.span)));
                }
            }
        }
        let body = self.scoped(|typer| {
            typer.bind_all(binders);
            typer.nested(matched.len(), span, |typer| typer.closed([body], span))
        })?;
        Ok(quote(params, let_assertion(matched, body, span)))
    }

    pub(super) fn calls(&mut self, written: &logic::Calls, span: Span) -> Fallible<Expr> {
        let function = self.infer(&written.function)?;
        let args: Vec<_> = written.args.iter().collect();
        self.scoped(|typer| {
            let (precondition, (args, result)) =
                typer.precondition_after(&written.contract, span, |typer| {
                    typer.arguments(&function.ty, &args, function.span)
                })?;
            let contract = typer.contract(precondition, &result, Owner::Value)?;
            Ok(quote_calls(Calls { once: written.once, function, args, contract }, span))
        })
    }
}
