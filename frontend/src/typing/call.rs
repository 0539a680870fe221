//! Names and their applications.

use super::labels::{Slot, given};
use super::scope::Value;
use super::{Mode, Typer, arity_error, distinct, type_error};
use crate::core::*;
use crate::failure::{Fallible, unsupported};
use crate::make::{apply, boolean, curry, plain, substitute};
use crate::span::Span;
use crate::syntax::ast::{self, Name, Path};

#[derive(Clone, Copy)]
pub enum Head<'e> {
    Name(&'e Path),
    Other(&'e ast::Expr),
}

/// A name alone is a call with no arguments.
pub struct Call<'e> {
    pub head: Head<'e>,
    pub args: Vec<&'e ast::Expr>,
    pub with: &'e [(Name, ast::Expr)],
    pub span: Span,
}

impl<'e> Call<'e> {
    pub fn of(expr: &'e ast::Expr) -> Option<Self> {
        let expr = expr.ungrouped();
        let (head, args) = match &expr.kind {
            ast::ExprKind::Name(path) => (Head::Name(path), Vec::new()),
            ast::ExprKind::Infix(path, left, right) => (Head::Name(path), vec![&**left, right]),
            ast::ExprKind::Apply(head, args) => match &head.ungrouped().kind {
                ast::ExprKind::Name(path) => (Head::Name(path), args.iter().collect()),
                _ => (Head::Other(head), args.iter().collect()),
            },
            ast::ExprKind::With(with, call) => return Some(Call { with, ..Call::of(call)? }),
            _ => return None,
        };
        Some(Call { head, args, with: &[], span: expr.span })
    }

    /// `function`, which may be a call itself, applied to further arguments.
    pub fn extending(function: &'e ast::Expr, more: &[&'e ast::Expr], span: Span) -> Self {
        let infix = matches!(function.ungrouped().kind, ast::ExprKind::Infix(..));
        let alone = Call { head: Head::Other(function), args: Vec::new(), with: &[], span };
        let mut call = Call::of(function).filter(|_| !infix).unwrap_or(alone);
        call.args.extend(more);
        Call { span, ..call }
    }
}

impl Typer {
    /// What the head of the call names, if it is a name in scope.
    pub(super) fn callee(&self, call: &Call) -> Option<Value> {
        match call.head {
            Head::Name(path) => self.value(path).ok(),
            Head::Other(_) => None,
        }
    }

    pub(super) fn apply(&mut self, call: Call, ty: &Type) -> Fallible<ExprKind> {
        let path = match call.head {
            Head::Name(path) => path,
            Head::Other(function) => {
                if let (ast::ExprKind::Name(path), [_, _]) = (&function.bare().kind, &call.args[..])
                    && self.is_lazy(self.value(path).ok())
                {
                    return unsupported(
                        function.span,
                        "types and annotations around `&&` and `||`",
                    );
                }
                let function = self.infer(function)?;
                return self.apply_value(function, &call, ty);
            }
        };
        let (kind, found) = match self.value(path)? {
            Value::Lacking | Value::Lost(_) => return super::lookup::lacking(path, "value"),
            Value::Variable(id, _) => return self.apply_variable(id, path, &call, ty),
            Value::External(external) => return self.apply_external(&external, path, call, ty),
            Value::Predicate(id) => {
                let signature = &self.program[id].signature;
                let is_partial = matches!(self.table.head(ty), Type::Arrow(_));
                if !is_partial || call.args.len() > signature.params.len() {
                    all_arguments(signature, &call)?;
                }
                let (types, args, missing) =
                    self.partial_call(|program| &program[id].signature, &call)?;
                (ExprKind::Prop(id, types, args), curry(missing.into_iter(), plain(TypeId::PROP)))
            }
            Value::Logic(id) => {
                let (types, args) = self.declared_call(|program| &program[id].signature, &call)?;
                let LogicFunction { signature, result, .. } = &self.program[id];
                let result =
                    substitute(&self.resolve(result, call.span)?, &signature.generics, &types);
                (ExprKind::Logic(id, types, args), result)
            }
            Value::Lemma(_) => {
                return type_error(
                    call.span,
                    format!(
                        "the lemma `{path}` can only be called as a statement, or by a ghost `let`"
                    ),
                );
            }
            Value::History | Value::Always => {
                return type_error(call.span, format!("`{path}` stands only directly after `|->`"));
            }
            Value::Seen | Value::Joinable => {
                return type_error(call.span, format!("`{path}` makes an assertion, not a term"));
            }
        };
        self.expect(&found, ty, call.span)?;
        Ok(kind)
    }

    /// The type arguments and the arguments of a predicate, a logic function or a lemma.
    pub(super) fn declared_call(
        &mut self,
        signature: impl Fn(&Program) -> &Signature,
        call: &Call,
    ) -> Fallible<(Vec<Type>, Vec<Expr>)> {
        all_arguments(signature(&self.program), call)?;
        self.partial_call(signature, call).map(|(types, args, _)| (types, args))
    }

    /// Also returns the types of the parameters that get no argument.
    fn partial_call(
        &mut self,
        signature: impl Fn(&Program) -> &Signature,
        call: &Call,
    ) -> Fallible<(Vec<Type>, Vec<Expr>, Vec<Type>)> {
        let Signature { generics, params, .. } = signature(&self.program);
        let types = self.table.several(generics.len());
        let expected = params.iter().map(|param| self.instance(*param, generics, &types));
        let mut expected = expected.collect::<Fallible<Vec<_>>>()?;
        let args = self.exprs(call.args.iter().copied(), &expected)?;
        let missing = expected.split_off(args.len());
        Ok((types, args, missing))
    }

    fn apply_variable(
        &mut self,
        id: VarId,
        path: &Path,
        call: &Call,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        if let (Mode::Annotation, Some(step), [cell]) =
            (self.mode, self.counter_step(id), &call.args[..])
        {
            return self.ghost_step(step, cell, ty, call.span);
        }
        if let (Mode::Code, Some(callee)) = (self.mode, self.callees.get(&id))
            && call.args.len() < callee.arity
        {
            callee.allow_partial_application().map_err(|error| {
                error.related(call.span, "the function does not get all its arguments here")
            })?;
        }
        let function = self.occurrence(id, path.span())?;
        self.apply_value(function, call, ty)
    }

    pub(super) fn occurrence(&mut self, id: VarId, span: Span) -> Fallible<Expr> {
        let generics = &self.program[id].generics;
        let types = self.table.several(generics.len());
        let mut ty = self.instance(id, generics, &types)?;
        if let Some(rows) = self.row_generics.get(&id) {
            ty = substitute(&self.resolve(&ty, span)?, rows, &self.table.several(rows.len()));
        }
        Ok(Expr { kind: ExprKind::Var(id, types), ty, span })
    }

    pub(super) fn apply_value(
        &mut self,
        function: Expr,
        call: &Call,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let (mut slots, mut result) = self.slots(&function.ty, &call.args, function.span)?;
        if slots.iter().all(|slot| matches!(slot, Slot::Given(..))) {
            slots.extend(self.drop_optional(&mut result, ty, call.span));
        }
        if slots.iter().any(|slot| matches!(slot, Slot::Omitted(_))) {
            if !call.with.is_empty() {
                return lacks_arguments(call);
            }
            let later = self.nested(2 * slots.len(), call.span, |typer| {
                Ok(typer.call_later(function, slots, &result, call.span))
            })?;
            return self.expect(&later.ty, ty, call.span).map(|()| later.kind);
        }
        self.expect(&result, ty, call.span)?;
        let mut args = given(slots).unwrap_or_default();
        if let Some(block) = self.unpadded(&function, &mut args) {
            return Ok(block.kind);
        }
        if args.is_empty() {
            return Ok(function.kind);
        }
        if call.with.is_empty() {
            return Ok(apply(function, args));
        }
        let with =
            self.in_annotation(|typer| typer.ghost_arguments(&function, args.len(), call))?;
        Ok(ExprKind::Apply(Apply { function, args, with }.into()))
    }

    /// Returns the arguments, and the type of the function applied to them.
    pub(super) fn arguments(
        &mut self,
        function: &Type,
        all: &[&ast::Expr],
        span: Span,
    ) -> Fallible<(Vec<Expr>, Type)> {
        let (slots, result) = self.slots(function, all, span)?;
        let skipped = || type_error(span, "this call skips a parameter, which it cannot do here");
        given(slots).map_or_else(skipped, |args| Ok((args, result)))
    }

    fn ghost_arguments(
        &mut self,
        function: &Expr,
        count: usize,
        call: &Call,
    ) -> Fallible<Vec<(VarId, Expr)>> {
        distinct(call.with.iter().map(|(name, _)| name))?;
        let (id, types) = match &function.kind {
            ExprKind::Var(id, types) if self.callees.contains_key(id) => (*id, types),
            _ => return no_contract(call),
        };
        if count < self.callees[&id].arity {
            return lacks_arguments(call);
        }
        let each = |(name, value): &(Name, ast::Expr)| {
            let mut given = self.callees[&id].given.iter();
            let Some(&param) = given.find(|param| self.program[**param].name == name.text) else {
                let function = &self.program[id].name;
                return type_error(
                    name.span,
                    format!("`{function}` has no ghost parameter `{}`", name.text),
                );
            };
            self.used(name, || Some(self.program[param].span));
            let ty = self.instance(param, &self.program[id].generics, types)?;
            Ok((param, self.expr(value, &ty)?))
        };
        call.with.iter().map(each).collect()
    }

    /// In an annotation, `a <= b < c` means `a <= b && b < c`.
    pub(super) fn chain(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<Option<ExprKind>> {
        let Some((operator, left, right)) =
            comparison(expr).filter(|_| self.mode == Mode::Annotation)
        else {
            return Ok(None);
        };
        let Some((_, _, middle)) = comparison(left) else { return Ok(None) };
        self.expect_plain(TypeId::BOOL, ty, expr.span)?;
        let first = self.condition(left)?;
        let span = middle.span.to(right.span);
        let last = Call { head: Head::Name(operator), args: vec![middle, right], with: &[], span };
        Ok(Some(ExprKind::And(first.into(), boolean(self.apply(last, ty)?, span).into())))
    }
}

fn all_arguments(signature: &Signature, call: &Call) -> Fallible<()> {
    if signature.params.len() == call.args.len() {
        return Ok(());
    }
    arity_error(call.span, &signature.name, signature.params.len(), call.args.len())
}

fn lacks_arguments<T>(call: &Call) -> Fallible<T> {
    type_error(call.span, "a call with `with` must have all its arguments")
}

pub fn no_contract<T>(call: &Call) -> Fallible<T> {
    type_error(call.span, "`with` needs a call that names a function with a contract")
}

fn comparison(expr: &ast::Expr) -> Option<(&Path, &ast::Expr, &ast::Expr)> {
    let ast::ExprKind::Infix(operator, left, right) = &expr.kind else { return None };
    matches!(operator.name.text.as_str(), "<" | "<=" | "=" | ">=" | ">")
        .then_some((operator, left, right))
}
