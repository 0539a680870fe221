//! Assertions, and the terms that only annotations have.
//!
//! Whether a term is a fact or a `prop` may be known only at the end of the item. So here every
//! term becomes `Pure` and every connective stays one, and `lowering` sorts them out.

use super::call::Call;
use super::cell::Located;
use super::history::Contents;
use super::overload::Overload;
use super::pattern::Matches;
use super::scope::{Role, Value};
use super::{Mode, Typer, arity_error, type_error};
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::{curry, implication, let_assertion, named, plain, quote, substitute, truth};
use crate::span::Span;
use crate::syntax::ast::{self, Name};
use crate::syntax::logic::{self, Binder, Connective};

impl Typer {
    /// Opens a scope for `?x` and `_`, and returns its variables after those of `first`.
    pub(super) fn with_witnesses<T>(
        &mut self,
        first: Vec<VarId>,
        inner: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<(Vec<VarId>, T)> {
        let outer = self.open_witnesses.replace(first);
        let result = inner(self);
        let found = std::mem::replace(&mut self.open_witnesses, outer);
        Ok((found.unwrap_or_default(), result?))
    }

    pub(super) fn witness(
        &mut self,
        name: Option<&Name>,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let Some(open) = &self.open_witnesses else {
            return fail(Code::Syntax, span, "`?x` and `_` can only stand in an assertion");
        };
        let text = name.map_or("_", |name| &name.text);
        // The middle of a chain is read twice.
        if let Some(&id) = open.iter().find(|id| self.program[**id].span == span) {
            self.expect(&self.program[id].ty.clone(), ty, span)?;
            return Ok(ExprKind::Var(id, Vec::new()));
        }
        if let Some(&id) = open.iter().find(|id| name.is_some() && self.program[**id].name == text)
        {
            let error = Diagnostic::error(Code::Type, span, format!("`{text}` is already bound"))
                .related(self.program[id].span, "it is bound here")
                .note(format!("write `{text}` for the same value, or choose another name"));
            return Err(error.into());
        }
        let id = self.variable(text, ty, span);
        self.open_witnesses.get_or_insert_default().push(id);
        self.witnesses.insert(id);
        if name.is_some() {
            self.bind(id, Role::Ghost);
        }
        Ok(ExprKind::Var(id, Vec::new()))
    }

    /// Joins the assertions with `**`. The span is for when there are none.
    pub(super) fn conjunction<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e ast::Expr>,
        span: Span,
    ) -> Fallible<Assertion> {
        let mut stack: Vec<_> = all.into_iter().collect();
        let span =
            stack.first().zip(stack.last()).map_or(span, |(first, last)| first.span.to(last.span));
        stack.reverse();
        let mut conjuncts = Vec::new();
        while let Some(next) = stack.pop() {
            match &next.ungrouped().kind {
                ast::ExprKind::Connective(Connective::Star, left, right) => {
                    stack.extend([&**right, left])
                }
                _ => conjuncts.push(self.assertion(next)?),
            }
        }
        Ok(match <[_; 1]>::try_from(conjuncts) {
            Ok([alone]) => alone,
            Err(conjuncts) => Assertion { kind: AssertionKind::Star(conjuncts), span },
        })
    }

    /// A conjunction that is the scope of its own `?x` and `_`.
    pub(super) fn closed<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e ast::Expr>,
        span: Span,
    ) -> Fallible<Assertion> {
        let (witnesses, body) = self.scoped(|typer| {
            typer.with_witnesses(Vec::new(), |typer| typer.conjunction(all, span))
        })?;
        if witnesses.is_empty() {
            return Ok(body);
        }
        Ok(Assertion { span: body.span, kind: AssertionKind::Exists(witnesses, body.into()) })
    }

    fn branch(&mut self, expr: &ast::Expr) -> Fallible<Box<Assertion>> {
        self.closed([expr], expr.span).map(Box::new)
    }

    pub(super) fn assertion(&mut self, expr: &ast::Expr) -> Fallible<Assertion> {
        let expr = expr.ungrouped();
        let kind = self.nested(2, expr.span, |typer| typer.assertion_kind(expr))?;
        Ok(Assertion { kind, span: expr.span })
    }

    fn assertion_kind(&mut self, expr: &ast::Expr) -> Fallible<AssertionKind> {
        use {AssertionKind as A, ast::ExprKind as E};
        let span = expr.span;
        Ok(match &expr.kind {
            E::Connective(Connective::Star, ..) => self.conjunction([expr], span)?.kind,
            E::Connective(Connective::Or, left, right) => {
                A::Or(self.branch(left)?, self.branch(right)?)
            }
            E::Connective(Connective::At, inner, view) => {
                A::At(self.assertion(inner)?.into(), self.expr(view, &plain(TypeId::VIEW))?)
            }
            E::Connective(Connective::Implies, guard, yes) | E::If(guard, yes, None) => {
                A::If(self.condition(guard)?, self.branch(yes)?, truth(span).into())
            }
            E::If(guard, yes, Some(no)) => {
                A::If(self.condition(guard)?, self.branch(yes)?, self.branch(no)?)
            }
            E::Match(subject, arms) => {
                let subject = self.infer(subject)?;
                let body = |typer: &mut Self, body: &ast::Expr, _| typer.closed([body], span);
                let arms = self.arms(arms, (&subject.ty, Matches::Value), body)?;
                A::Match(subject, arms)
            }
            E::Let(bindings, body) => self.scoped(|typer| {
                let values = typer.ghost_bindings(&bindings.all)?;
                let body =
                    typer.nested(values.len(), span, |typer| typer.closed([&**body], span))?;
                Ok(let_assertion(values, body, span).kind)
            })?,
            E::Open(module, body) => self.scoped(|typer| {
                typer.open(module)?;
                Ok(typer.assertion(body)?.kind)
            })?,
            E::Quantifier(Quantifier::Exists, binders, body) => {
                let (bound, body) = self.quantified(binders, |typer| typer.assertion(body))?;
                A::Exists(bound, body.into())
            }
            E::Quantifier(Quantifier::Forall, binders, body) => {
                let inner = |typer: &mut Self| {
                    typer.nested(binders.len(), span, |typer| typer.branch(body))
                };
                let (bound, body) = self.quantified(binders, inner)?;
                let forall = |body, id| Box::new(Assertion { kind: A::Forall(id, body), span });
                bound.into_iter().rev().fold(body, forall).kind
            }
            E::PointsTo(cell) => self.points_to(cell, span)?,
            E::Calls(calls) => A::Holds(self.calls(calls, span)?),
            _ => self.simple_assertion(expr)?,
        })
    }

    /// Any `?x` of the body outlives the quantifier's own variables.
    fn quantified<T>(
        &mut self,
        binders: &[Binder],
        body: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<(Vec<VarId>, T)> {
        let from = self.scope.values.mark();
        let bound = self.binders(binders, Role::Ghost)?;
        let to = self.scope.values.mark();
        let body = body(self)?;
        self.scope.values.forget(from, to);
        Ok((bound, body))
    }

    fn simple_assertion(&mut self, expr: &ast::Expr) -> Fallible<AssertionKind> {
        let call = Call::of(expr);
        let callee = call.as_ref().and_then(|call| self.callee(call));
        let args = call.map(|call| call.args).unwrap_or_default();
        let default = match (callee, args.as_slice()) {
            (Some(Value::Seen), [view]) => {
                return Ok(AssertionKind::Seen(self.expr(view, &plain(TypeId::VIEW))?));
            }
            (Some(Value::Joinable), [domain, gives]) => {
                let ty = named(TypeId::DOMAIN, [self.table.fresh()]);
                let (domain, gives) =
                    (self.expr(domain, &ty)?, self.expr(gives, &plain(TypeId::PROP))?);
                return Ok(AssertionKind::Joinable { domain, gives });
            }
            // Like `at`, a borrow is no scope for `?x`.
            (Some(Value::Predicate(id)), [lifetime, lent])
                if self.program.library_predicate("Borrow.shared") == Some(id) =>
            {
                let params = &self.program[id].signature.params;
                let [first, prop] = [0, 1].map(|index| self.program[params[index]].ty.clone());
                let lifetime = self.expr(lifetime, &first)?;
                let kind = quote(Vec::new(), self.assertion(lent)?);
                let lent = Expr { kind, ty: prop.clone(), span: lent.span };
                let kind = ExprKind::Prop(id, Vec::new(), vec![lifetime, lent]);
                return Ok(AssertionKind::Holds(Expr { kind, ty: prop, span: expr.span }));
            }
            (Some(Value::Seen), _) => return arity_error(expr.span, "seen", 1, args.len()),
            (Some(Value::Joinable), _) => return arity_error(expr.span, "joinable", 2, args.len()),
            (Some(Value::Variable(_, Role::GhostParameter)), _) => TypeId::PROP,
            _ => TypeId::BOOL,
        };
        let term = self.infer(expr)?;
        self.require(Overload::Assertion(term.ty.clone(), default), term.span)?;
        Ok(AssertionKind::Pure(term))
    }

    fn points_to(&mut self, written: &logic::PointsTo, span: Span) -> Fallible<AssertionKind> {
        let Located { cell, address, content } = match written.order {
            Some(_) => self.accessed(&written.place),
            None => self.cell(&written.place, written.arrow),
        }?;
        let share = match &written.share {
            None => Share::Whole,
            Some(ast::Expr { kind: ast::ExprKind::Witness(None), .. }) => Share::Frozen,
            Some(fraction) => Share::Fraction(self.expr(fraction, &plain(TypeId::FRAC))?),
        };
        let contents = self.contents(&written.value, &content)?;
        let carries = written.carries.as_ref().map(|view| self.expr(view, &plain(TypeId::VIEW)));
        let order = written.order.as_ref().map(|name| self.order(name, &content)).transpose()?;
        let (Contents { value, history, always }, carries) = (contents, carries.transpose()?);
        let kind = AssertionKind::PointsTo(
            PointsTo { cell, address, share, value, carries, order, history }.into(),
        );
        Ok(match always {
            Some(always) => always.beside(Assertion { kind, span }),
            None => kind,
        })
    }

    fn order(
        &mut self,
        name: &ast::Path,
        content: &Type,
    ) -> Fallible<(LogicFunctionId, Vec<Type>)> {
        let id = match self.value(name)? {
            Value::Logic(id) if self.program[id].signature.params.len() == 2 => id,
            _ => return type_error(name.span(), "an order is a logic function of two parameters"),
        };
        let LogicFunction { signature, result, .. } = &self.program[id];
        let params = signature.params.iter().map(|param| self.program[*param].ty.clone());
        let found = self.resolve(&curry(params, result.clone()), name.span())?;
        let types = self.table.several(signature.generics.len());
        let found = substitute(&found, &signature.generics, &types);
        let expected = curry([content, content].into_iter().cloned(), plain(TypeId::BOOL));
        self.expect(&found, &expected, name.span())?;
        Ok((id, types))
    }

    /// Whether this is an assertion written out in the place of a term, rather than the name of one.
    pub(super) fn is_written_prop(&self, expr: &ast::Expr, ty: &Type) -> bool {
        if self.mode == Mode::Code || matches!(expr.kind, ast::ExprKind::Witness(_)) {
            return false;
        }
        match Call::of(expr).and_then(|call| Some((self.callee(&call)?, call.args.len()))) {
            Some((Value::Seen | Value::Joinable, _)) => true,
            Some((Value::Predicate(_), _) | (Value::Variable(..), 0)) => false,
            _ => self.head(ty) == Some(TypeId::PROP),
        }
    }

    pub(super) fn quoted(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        if self.head(ty) == Some(TypeId::BOOL) {
            let error = Diagnostic::error(
                Code::Type,
                expr.span,
                "a boolean is expected here, not a resource",
            );
            return Err(error
                .note("resources are joined by `**` and `\\/`, and guarded by `if`")
                .into());
        }
        if self.table.unify(&plain(TypeId::PROP), ty).is_err() {
            let [expected] = self.show([ty]);
            return type_error(
                expr.span,
                format!("this is an assertion, but `{expected}` is expected"),
            );
        }
        Ok(quote(Vec::new(), self.closed([expr], expr.span)?))
    }

    pub(super) fn quantified_term(
        &mut self,
        which: Quantifier,
        binders: &[Binder],
        body: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        self.expect_plain(TypeId::BOOL, ty, span)?;
        let (bound, body) = self.quantified(binders, |typer| typer.condition(body))?;
        Ok(ExprKind::Quantifier(which, bound, body.into()))
    }

    /// Where a boolean is expected, `**` and `\/` are the connectives of booleans.
    pub(super) fn connected_terms(
        &mut self,
        which: Connective,
        [left, right]: [&ast::Expr; 2],
        whole: &ast::Expr,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let boolean = self.head(ty) == Some(TypeId::BOOL);
        let join: fn(Expr, Expr) -> ExprKind = match which {
            Connective::Implies => implication,
            Connective::Equivalent => |left, right| ExprKind::Prim(Prim::Same, vec![left, right]),
            Connective::Star if boolean => |left, right| ExprKind::And(left.into(), right.into()),
            Connective::Or if boolean => |left, right| ExprKind::Or(left.into(), right.into()),
            _ => return self.quoted(whole, ty),
        };
        self.expect_plain(TypeId::BOOL, ty, whole.span)?;
        Ok(join(self.condition(left)?, self.condition(right)?))
    }
}
