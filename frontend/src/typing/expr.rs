//! Expressions and terms. Each is checked against the type that its place expects.

use super::call::Call;
use super::overload::Overload;
use super::{Mode, Typer};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, unsupported};
use crate::make::plain;
use crate::span::Span;
use crate::syntax::ast;

pub fn literal(written: &ast::Literal) -> (Literal, TypeId) {
    match written {
        ast::Literal::Int(value) => (Literal::Int(*value), TypeId::INT),
        ast::Literal::Char(code) => (Literal::Int(i64::from(*code)), TypeId::CHAR),
        ast::Literal::Bool(value) => (Literal::Bool(*value), TypeId::BOOL),
        ast::Literal::String(bytes) => (Literal::String(bytes.clone()), TypeId::STRING),
    }
}

impl Typer {
    pub(super) fn expr(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<Expr> {
        let expr = expr.ungrouped();
        let kind = self.nested(1, expr.span, |typer| typer.expr_kind(expr, ty))?;
        Ok(Expr { kind, ty: ty.clone(), span: expr.span })
    }

    pub(super) fn infer(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        let ty = self.table.fresh();
        self.expr(expr, &ty)
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        self.expr(expr, &plain(TypeId::BOOL))
    }

    pub(super) fn exprs<'e, 't>(
        &mut self,
        all: impl IntoIterator<Item = &'e ast::Expr>,
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Fallible<Vec<Expr>> {
        let mut checked = Vec::new();
        for (expr, ty) in all.into_iter().zip(types) {
            checked.push(self.expr(expr, ty)?);
        }
        Ok(checked)
    }

    fn expr_kind(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        use ast::ExprKind as E;
        let span = expr.span;
        match &expr.kind {
            _ if self.is_written_prop(expr, ty) => self.quoted(expr, ty),
            E::Name(_) | E::Apply(..) | E::Infix(..) | E::With(..) => self.call(expr, ty),
            E::Literal(written) => self.literal(written, ty, span),
            E::Group(inner) => self.expr_kind(inner.ungrouped(), ty),
            E::Typed(inner, written) => self.typed(inner, written, ty),
            E::Coerced(inner, written) => self.coerced(inner, written, ty),
            E::Labelled(..) => fail(Code::Type, span, "this argument cannot have a label"),
            E::Location(field) => self.location(field, ty),
            E::Alias(name, module, body) => self.scoped(|typer| {
                typer.scope.modules.bind(&name.text, typer.module(module)?);
                Ok(typer.expr(body, ty)?.kind)
            }),
            E::Tuple(all) => self.tuple(all, ty, span),
            E::Construct(path, arg) => self.construct(path, arg.as_deref(), ty, span),
            E::List(all) => self.list(all, ty, span),
            E::Array(all) => self.array(all, ty, span),
            E::Record(record) => self.record(record, ty, span),
            E::Index(..) if self.mode == Mode::Annotation => self.ghost_load(expr, ty, span),
            E::Assign(target, value) if self.mode == Mode::Annotation => {
                self.ghost_store(target, value, ty, span)
            }
            E::Field(..) | E::Index(..) => self.read(expr, ty),
            E::Assign(target, value) => self.assign(target, value, ty, span),
            E::Function(_) | E::Cases(_) => self.closure(expr, ty),
            E::Let(bindings, body) => self.scoped(|typer| typer.let_in(bindings, body, ty)),
            E::Open(module, body) => self.scoped(|typer| typer.opened(module, body, ty)),
            E::Sequence(first, rest) => self.sequence(first, rest, ty),
            E::If(condition, yes, no) => self.conditional(condition, yes, no.as_deref(), ty, span),
            E::Match(subject, arms) => self.matching(subject, arms, ty),
            E::Try(body, handlers) => self.handling(body, handlers, ty),
            E::While(condition, body) => self.while_loop(condition, body, ty, span),
            E::For(each) => self.for_loop(each, ty, span),
            E::Assert(condition) => self.assert(condition, ty, span),
            E::Unsupported(what) => unsupported(span, what),
            E::Before(statements, body) => self.before(statements, body, ty),
            E::After(value, statements) => self.after(value, statements, None, ty),
            E::Witness(name) => self.witness(name.as_ref(), ty, span),
            E::Quantifier(which, binders, body) => {
                self.quantified_term(*which, binders, body, ty, span)
            }
            E::Connective(which, left, right) => {
                self.connected_terms(*which, [left, right], expr, ty)
            }
            E::PointsTo(_) | E::Calls(_) => self.quoted(expr, ty),
            E::Same(left, right) => {
                self.expect_plain(TypeId::BOOL, ty, span)?;
                let left = self.infer(left)?;
                let right = self.expr(right, &left.ty)?;
                Ok(ExprKind::Prim(Prim::Same, vec![left, right]))
            }
            E::Predicate(params, body) => self.anonymous_predicate(params, body, ty, span),
        }
    }

    fn literal(&mut self, written: &ast::Literal, ty: &Type, span: Span) -> Fallible<ExprKind> {
        let (value, found) = literal(written);
        match (self.mode, found) {
            (Mode::Annotation, TypeId::INT) => self.require(Overload::Number(ty.clone()), span),
            _ => self.expect_plain(found, ty, span),
        }?;
        Ok(ExprKind::Literal(value))
    }

    fn typed(&mut self, inner: &ast::Expr, written: &ast::Type, ty: &Type) -> Fallible<ExprKind> {
        self.constrain(written, ty, inner.span)?;
        Ok(self.expr(inner, ty)?.kind)
    }

    fn tuple(&mut self, all: &[ast::Expr], ty: &Type, span: Span) -> Fallible<ExprKind> {
        let types = self.expect_tuple(all.len(), ty, span)?;
        self.exprs(all, &types).map(ExprKind::Tuple)
    }

    fn opened(&mut self, module: &ast::Path, body: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        self.open(module)?;
        Ok(self.expr(body, ty)?.kind)
    }

    fn call(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        if let Some(chain) = self.chain(expr, ty)? {
            return Ok(chain);
        }
        match Call::of(expr) {
            Some(call) => self.apply(call, ty),
            None => fail(Code::Syntax, expr.span, "`with` must stand directly before a call"),
        }
    }
}
