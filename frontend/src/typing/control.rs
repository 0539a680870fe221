//! Sequences, branches, handlers and loops, and the ghost statements among them.

use super::mutable_pattern::after_reads;
use super::pattern::Matches;
use super::scope::{Role, Value};
use super::{Mode, Typer, type_error};
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{assert_false, binding, plain, unit, var, wildcard};
use crate::span::Span;
use crate::syntax::{ast, logic};

type Arms = [ast::Arm<ast::Expr>];

impl Typer {
    /// OCaml only warns when the first step is not of type `unit`.
    pub(super) fn sequence(
        &mut self,
        first: &ast::Expr,
        rest: &ast::Expr,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        if let ast::ExprKind::After(value, statements) = &first.kind {
            return self.after(value, statements, Some(rest), ty);
        }
        let first = self.infer(first)?;
        Ok(ExprKind::Let(vec![(wildcard(first.span), first)], self.expr(rest, ty)?.into()))
    }

    pub(super) fn before(
        &mut self,
        statements: &[logic::Statement],
        body: &ast::Expr,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        self.scoped(|typer| {
            Ok(ExprKind::Ghost(typer.statements(statements)?, typer.expr(body, ty)?.into()))
        })
    }

    /// `value (*@ statements *)`, perhaps with the `rest` of a sequence after it.
    pub(super) fn after(
        &mut self,
        value: &ast::Expr,
        statements: &[logic::Statement],
        rest: Option<&ast::Expr>,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let value = if rest.is_some() { self.infer(value) } else { self.expr(value, ty) }?;
        let span = value.span;
        let result = self.variable("result", &value.ty, span);
        self.scoped(|typer| {
            let from = typer.scope.values.mark();
            if typer.scope.values.find("result").next().is_none_or(Value::is_ghost) {
                typer.bind(result, Role::Ghost);
            }
            let to = typer.scope.values.mark();
            let statements = typer.statements(statements)?;
            typer.scope.values.forget(from, to);
            let rest = match rest {
                Some(rest) => typer.nested(1, span, |typer| typer.expr(rest, ty))?,
                None => var(result, ty, span),
            };
            let ghost = Expr {
                span: rest.span,
                ty: ty.clone(),
                kind: ExprKind::Ghost(statements, rest.into()),
            };
            Ok(ExprKind::Let(vec![(binding(result, span), value)], ghost.into()))
        })
    }

    pub(super) fn conditional(
        &mut self,
        condition: &ast::Expr,
        yes: &ast::Expr,
        no: Option<&ast::Expr>,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let condition = self.condition(condition)?;
        let (yes, no) = match no {
            Some(no) => (self.expr(yes, ty)?, self.expr(no, ty)?),
            // As in an assertion, a missing `else` is `true`.
            None if self.mode == Mode::Annotation && self.head(ty) == Some(TypeId::BOOL) => {
                return Ok(crate::make::implication(condition, self.expr(yes, ty)?));
            }
            None => {
                let yes = self.expr(yes, &plain(TypeId::UNIT))?;
                self.expect_plain(TypeId::UNIT, ty, span)?;
                (yes, unit(span))
            }
        };
        Ok(ExprKind::If(condition.into(), yes.into(), no.into()))
    }

    pub(super) fn cases<'a>(
        &mut self,
        arms: impl IntoIterator<Item = &'a ast::Arm<ast::Expr>>,
        subject: (&Type, Matches),
        ty: &Type,
    ) -> Fallible<Vec<Arm<Expr>>> {
        let first = self.table.unused();
        self.arms(arms, subject, |typer, body, reads| {
            let body = typer.nested(reads.len(), body.span, |typer| typer.expr(body, ty))?;
            typer.keep_hidden(ty, first, body.span)?;
            Ok(after_reads(reads, body))
        })
    }

    pub(super) fn matching(
        &mut self,
        subject: &ast::Expr,
        arms: &Arms,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let subject = if self.is_erasing() {
            let subject = self.deeper(|typer| typer.infer(subject))?;
            self.restrict(&subject).map(|()| subject)?
        } else {
            self.infer(subject)?
        };
        let (mut returns, mut handlers) = (Vec::new(), Vec::new());
        for arm in arms {
            let has = |side| super::pattern::has_side(&arm.pattern, side);
            let is_handler = self.mode == Mode::Code && has(Matches::Exception);
            handlers.extend(is_handler.then_some(arm));
            returns.extend((!is_handler || has(Matches::Return)).then_some(arm));
        }
        let side = if handlers.is_empty() { Matches::Value } else { Matches::Return };
        let returns = self.cases(returns, (&subject.ty, side), ty)?;
        if handlers.is_empty() {
            return Ok(ExprKind::Match(subject.into(), returns));
        }
        if returns.is_empty() {
            return type_error(subject.span, "this `match` has no arm for a value");
        }
        let handlers = self.cases(handlers, (&plain(TypeId::EXN), Matches::Exception), ty)?;
        Ok(ExprKind::Try { body: subject.into(), returns: Some(returns), handlers })
    }

    pub(super) fn handling(
        &mut self,
        body: &ast::Expr,
        handlers: &Arms,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let body = self.expr(body, ty)?.into();
        let handlers = self.cases(handlers, (&plain(TypeId::EXN), Matches::Value), ty)?;
        Ok(ExprKind::Try { body, returns: None, handlers })
    }

    pub(super) fn assert(
        &mut self,
        condition: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        if !is_written(condition, false) {
            self.expect_plain(TypeId::UNIT, ty, span)?;
        }
        Ok(ExprKind::Prim(Prim::Assert, vec![self.condition(condition)?]))
    }

    /// Since OCaml 5.2 `while true` has any type. It stays `unit` where that fits, as before 5.2.
    pub(super) fn while_loop(
        &mut self,
        condition: &ast::Expr,
        body: &ast::LoopBody,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let is_unit = match self.expect_plain(TypeId::UNIT, ty, span) {
            Ok(()) => true,
            Err(_) if is_written(condition, true) => false,
            Err(failure) => return Err(failure),
        };
        let condition = self.condition(condition)?;
        let (invariant, body) =
            self.scoped(|typer| typer.loop_body(body, span.to(condition.span)))?;
        let kind = ExprKind::While {
            condition: condition.into(),
            invariant: invariant.into(),
            body: body.into(),
        };
        if is_unit {
            return Ok(kind);
        }
        let endless = Expr { kind, ty: plain(TypeId::UNIT), span };
        Ok(ExprKind::Let(vec![(wildcard(span), endless)], assert_false(ty.clone(), span).into()))
    }

    pub(super) fn for_loop(
        &mut self,
        each: &ast::For,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        self.expect_plain(TypeId::UNIT, ty, span)?;
        let int = plain(TypeId::INT);
        let (first, last) = (self.expr(&each.first, &int)?, self.expr(&each.last, &int)?);
        let index = self.variable(&each.index.text, &int, each.index.span);
        let (invariant, body) = self.scoped(|typer| {
            typer.bind(index, Role::Real);
            typer.loop_body(&each.body, span.to(last.span))
        })?;
        Ok(ExprKind::For(
            For { index, first, last, direction: each.direction, invariant, body }.into(),
        ))
    }

    fn loop_body(&mut self, body: &ast::LoopBody, head: Span) -> Fallible<(LoopInvariant, Expr)> {
        let (binders, assertion) = self.in_annotation(|typer| {
            typer.with_witnesses(Vec::new(), |typer| typer.conjunction(&body.invariants, head))
        })?;
        Ok((LoopInvariant { binders, assertion }, self.infer(&body.expr)?))
    }
}

fn is_written(condition: &ast::Expr, value: bool) -> bool {
    matches!(condition.ungrouped().kind, ast::ExprKind::Literal(ast::Literal::Bool(it)) if it == value)
}
