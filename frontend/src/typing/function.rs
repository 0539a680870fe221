//! Functions: first the parameters and the precondition, then the body and the rest.

use super::contract::{Owner, Precondition};
use super::pattern::Matches;
use super::scope::{Bindings, Value};
use super::{Typer, type_error};
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{binding, var};
use crate::span::Span;
use crate::syntax::ast;

/// What a call with `with` must know of a named function.
pub struct Callee {
    pub arity: usize,
    pub given: Vec<VarId>,
}

pub struct Header<'e> {
    params: Vec<Pattern>,
    precondition: Option<Precondition<'e>>,
    /// What the parameters and the precondition bind.
    names: Bindings<Value>,
    body: Body<'e>,
    result: Type,
    span: Span,
}

enum Body<'e> {
    Expr(&'e ast::Expr),
    /// The arms of a `function`, with the parameter that they match.
    Cases(Expr, &'e [ast::Arm<ast::Expr>]),
}

impl Header<'_> {
    pub fn callee(&self) -> Callee {
        let given = self.precondition.as_ref().map(|found| found.given.clone());
        Callee { arity: self.params.len(), given: given.unwrap_or_default() }
    }
}

impl Typer {
    pub(super) fn closure(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        let header = self.header(expr, ty)?;
        Ok(ExprKind::Function(self.function_body(header)?.into()))
    }

    /// Reads through directly nested functions, as far as the first that has a contract.
    pub(super) fn header<'e>(&mut self, expr: &'e ast::Expr, ty: &Type) -> Fallible<Header<'e>> {
        let mark = self.scope.values.mark();
        let (mut params, mut result, mut precondition) = (Vec::new(), ty.clone(), None);
        let mut next = expr;
        let body = loop {
            let span = next.span;
            match &next.ungrouped().kind {
                ast::ExprKind::Function(function) if precondition.is_none() => {
                    for param in &function.params {
                        let param_type = self.parameter(&mut result, span)?;
                        params.push(self.bind_pattern(param, &param_type, Matches::Value)?);
                    }
                    if let Some(written) = &function.result {
                        self.constrain(written, &result, written.span)?;
                    }
                    if let Some(first) = function.contract.first() {
                        precondition = Some(self.precondition(&function.contract, first.span)?);
                    }
                    next = &function.body;
                }
                ast::ExprKind::Cases(arms) if precondition.is_none() => {
                    let param_type = self.parameter(&mut result, span)?;
                    let param = self.variable("_", &param_type, span);
                    params.push(binding(param, span));
                    break Body::Cases(var(param, &param_type, span), arms);
                }
                _ => break Body::Expr(next),
            }
        };
        let names = self.scope.values.take_since(mark);
        Ok(Header { params, precondition, names, body, result, span: expr.span })
    }

    /// Takes the first parameter off a function's type.
    fn parameter(&mut self, ty: &mut Type, span: Span) -> Fallible<Type> {
        let Some((param, rest)) = self.as_arrow(ty) else {
            let [expected] = self.show([ty]);
            return type_error(span, format!("this is a function, but `{expected}` is expected"));
        };
        *ty = rest;
        Ok(param)
    }

    pub(super) fn function_body(&mut self, header: Header) -> Fallible<Function> {
        let Header { params, precondition, names, body, result, span } = header;
        self.scoped(|typer| {
            typer.scope.values.extend(names);
            let body = typer.nested(1, span, |typer| match body {
                Body::Expr(body) => typer.expr(body, &result),
                Body::Cases(subject, arms) => {
                    let arms = typer.cases(arms, (&subject.ty, Matches::Value), &result)?;
                    let span = subject.span;
                    Ok(Expr {
                        kind: ExprKind::Match(subject.into(), arms),
                        ty: result.clone(),
                        span,
                    })
                }
            })?;
            let contract =
                precondition.map(|found| typer.contract(found, &result, Owner::Function));
            Ok(Function { params, contract: contract.transpose()?, body, span })
        })
    }
}
