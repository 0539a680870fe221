//! Labelled and optional arguments. In the core, arguments stand in the order of the parameters,
//! and an optional one is an `option`.

use super::call::Call;
use super::{Typer, type_error};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::make::{apply, arrow, binding, curry, named, var, wildcard};
use crate::span::Span;
use crate::syntax::ast::{self, Label};

const NONE: usize = 0;
const SOME: usize = 1;

/// What a call has for one parameter.
pub enum Slot {
    Given(Expr),
    /// It stays a parameter of the result, with this label and type.
    Omitted(Type),
}

fn split(arg: &ast::Expr) -> (Option<&Label>, &ast::Expr) {
    match &arg.kind {
        ast::ExprKind::Labelled(label, inner) => (Some(label), inner),
        _ => (None, arg),
    }
}

impl Typer {
    pub(super) fn option_of(&self, ty: Type, span: Span) -> Fallible<Type> {
        let missing = || fail(Code::Internal, span, "the library has no type `option`");
        self.option.map_or_else(missing, |id| Ok(named(id, [ty])))
    }

    /// The type of a parameter that is written with this label and has the type `ty` inside.
    pub(super) fn parameter_type_for(
        &mut self,
        label: Option<&Label>,
        ty: Type,
        span: Span,
    ) -> Fallible<Type> {
        let is_optional = label.is_some_and(|label| label.optional);
        let ty = if is_optional { self.option_of(ty, span)? } else { ty };
        Ok(self.labelled(label, ty))
    }

    /// A call that gives all the arguments of a function may leave out their labels.
    fn omits_labels(&self, function: &Type, all: &[(Option<&Label>, &ast::Expr)]) -> bool {
        let (mut count, mut rest) = (0, self.table.known(function));
        while let Type::Arrow(both) = rest {
            count += usize::from(self.table.label(&both[0]).0.is_none_or(|label| !label.optional));
            rest = self.table.known(&both[1]);
        }
        count == all.len() && all.iter().all(|arg| arg.0.is_none()) && !matches!(rest, Type::Var(_))
    }

    /// Returns a slot for each parameter up to the last that gets an argument, and the type after.
    pub(super) fn slots(
        &mut self,
        function: &Type,
        all: &[&ast::Expr],
        span: Span,
    ) -> Fallible<(Vec<Slot>, Type)> {
        let mut pending: Vec<_> = all.iter().map(|arg| split(arg)).collect();
        let positional = self.omits_labels(function, &pending);
        let (mut slots, mut rest) = (Vec::new(), function.clone());
        while let Some(&(first, arg)) = pending.first() {
            let Some((param, result)) = self.as_arrow(&rest, first, span) else {
                let [found] = self.show([function]);
                return match first {
                    Some(label) => type_error(
                        arg.span,
                        format!("a function of type `{found}` has no place for `{}`", label.name),
                    ),
                    None if slots.is_empty() => type_error(
                        span,
                        format!("this has type `{found}`, so it is not a function"),
                    ),
                    None => type_error(
                        span,
                        format!("this has type `{found}`, so it is given too many arguments"),
                    ),
                };
            };
            let (label, ty) = self.table.label(&param);
            let (label, ty) = (label.cloned(), ty.clone());
            let is_optional = label.as_ref().is_some_and(|label| label.optional);
            let name = label.as_ref().filter(|_| is_optional || !positional).map(|it| &it.name);
            let position = pending.iter().position(|arg| arg.0.map(|it| &it.name) == name);
            slots.push(match position.map(|position| pending.remove(position)) {
                Some((Some(Label { optional: false, .. }), arg)) if is_optional => {
                    let inner = self.table.fresh();
                    self.expect(&self.option_of(inner.clone(), span)?, &ty, arg.span)?;
                    let kind = ExprKind::Construct(SOME, vec![self.expr(arg, &inner)?]);
                    Slot::Given(Expr { kind, ty, span: arg.span })
                }
                Some((_, arg)) => Slot::Given(self.expr(arg, &ty)?),
                None if is_optional && pending.iter().any(|arg| arg.0.is_none()) => {
                    Slot::Given(absent(ty, span))
                }
                None => Slot::Omitted(param),
            });
            rest = result;
        }
        Ok((slots, rest))
    }

    /// Where a plain function is expected, one with optional parameters first gets none of those.
    pub(super) fn drop_optional(
        &self,
        result: &mut Type,
        expected: &Type,
        span: Span,
    ) -> Vec<Slot> {
        let mut slots = Vec::new();
        if matches!(self.table.known(expected), Type::Arrow(both) if self.table.label(&both[0]).0.is_none())
        {
            while let Type::Arrow(both) = self.table.known(result).clone()
                && let (Some(Label { optional: true, .. }), ty) = self.table.label(&both[0])
            {
                slots.push(Slot::Given(absent(ty.clone(), span)));
                *result = both[1].clone();
            }
        }
        slots
    }

    /// The arguments are evaluated now, and the function gets them once it has the omitted ones.
    /// As in OCaml, it gets at once those before the first that is omitted.
    pub(super) fn call_later(
        &mut self,
        mut function: Expr,
        mut slots: Vec<Slot>,
        result: Type,
        call: &Call,
    ) -> ExprKind {
        let span = call.span;
        let type_of = |slot: &Slot| match slot {
            Slot::Given(Expr { ty, .. }) | Slot::Omitted(ty) => ty.clone(),
        };
        let leading = slots.iter().take_while(|slot| matches!(slot, Slot::Given(_))).count();
        let waits = matches!(&function.kind, ExprKind::Var(id, _)
            if self.callees.get(id).is_some_and(|callee| callee.arity > leading));
        if leading > 0 && !waits {
            let args = given(slots.drain(..leading)).unwrap_or_default();
            let ty = curry(slots.iter().map(type_of), result.clone());
            function = Expr { kind: apply(function, args), ty, span };
        }
        let (mut bindings, mut params) = (Vec::new(), Vec::new());
        let mut name = |typer: &mut Self, slot| match slot {
            Slot::Given(value @ Expr { kind: ExprKind::Var(..), .. }) => value,
            Slot::Given(value) => {
                let id = typer.variable("_", &value.ty, value.span);
                let named = var(id, &value.ty, value.span);
                bindings.push((binding(id, value.span), value));
                named
            }
            Slot::Omitted(param) => {
                let ty = typer.table.label(&param).1.clone();
                let id = typer.variable("_", &ty, span);
                params.push((binding(id, span), param));
                var(id, &ty, span)
            }
        };
        let function = name(self, Slot::Given(function));
        let args = slots.into_iter().map(|slot| name(self, slot)).collect();
        let (params, types): (Vec<_>, Vec<_>) = params.into_iter().unzip();
        let ty = curry(types.into_iter(), result.clone());
        let body = Expr { kind: apply(function, args), ty: result, span };
        let kind = ExprKind::Function(Function { params, contract: None, body, span }.into());
        // Arguments run from right to left, and the bindings of a `let` from left to right.
        bindings.reverse();
        if bindings.is_empty() {
            kind
        } else {
            ExprKind::Let(bindings, Expr { kind, ty, span }.into())
        }
    }

    /// `match option with Some x -> x | None -> default`
    pub(super) fn or_default(&mut self, option: Expr, default: Expr) -> Expr {
        let (ty, span) = (default.ty.clone(), default.span);
        let id = self.variable("_", &ty, option.span);
        let some = PatternKind::Construct(SOME, vec![binding(id, option.span)]);
        let arms = vec![
            Arm {
                pattern: Pattern { kind: some, span: option.span },
                guard: None,
                body: var(id, &ty, span),
            },
            Arm { pattern: wildcard(span), guard: None, body: default },
        ];
        Expr { kind: ExprKind::Match(option.into(), arms), ty, span }
    }

    /// The parameter, with its label, and the result of `ty`, unless it cannot be a function's.
    /// An unknown type gets `label`.
    pub(super) fn as_arrow(
        &mut self,
        ty: &Type,
        label: Option<&Label>,
        span: Span,
    ) -> Option<(Type, Type)> {
        if let Type::Arrow(both) = self.table.known(ty) {
            return Some((both[0].clone(), both[1].clone()));
        }
        let (from, to) = (self.table.fresh(), self.table.fresh());
        let from = self.parameter_type_for(label, from, span).ok()?;
        self.table.unify(&arrow(from.clone(), to.clone()), ty).ok()?;
        Some((from, to))
    }
}

fn absent(ty: Type, span: Span) -> Expr {
    Expr { kind: ExprKind::Construct(NONE, Vec::new()), ty, span }
}

/// The arguments, unless one is omitted.
pub fn given(slots: impl IntoIterator<Item = Slot>) -> Option<Vec<Expr>> {
    let each = |slot| if let Slot::Given(arg) = slot { Some(arg) } else { None };
    slots.into_iter().map(each).collect()
}
