//! Labelled and optional arguments. In the core, arguments stand in the order of the parameters,
//! and an optional one is an `option`.

use super::agreement::Choice;
use super::call::{Call, Head};
use super::scope::Value;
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
    Given(Expr, Need),
    /// It stays a parameter of the result, with this label and type.
    Omitted(Type),
}

#[derive(Clone, Copy)]
pub enum Need {
    Mandatory,
    Optional,
}

impl Need {
    fn of(label: Option<&Label>) -> Self {
        if label.is_some_and(|label| label.optional) { Need::Optional } else { Need::Mandatory }
    }
}

impl Slot {
    fn ty(&self) -> &Type {
        let (Slot::Given(Expr { ty, .. }, _) | Slot::Omitted(ty)) = self;
        ty
    }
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
        let call = all.first().map(|first| [span, first.span]);
        let positional = self.omits_labels(function, &pending)
            || call.is_some_and(|call| self.unlabelled_calls.contains(&call));
        let (mut places, mut taken): (Vec<_>, _) = ((0..all.len()).collect(), Vec::new());
        let mut drops_label = false;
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
            drops_label |= label.is_some() && name.is_none();
            taken.push(position.map(|position| places.remove(position)));
            slots.push(match position.map(|position| pending.remove(position)) {
                Some((Some(Label { optional: false, .. }), arg)) if is_optional => {
                    let inner = self.table.fresh();
                    self.expect(&self.option_of(inner.clone(), span)?, &ty, arg.span)?;
                    let kind = ExprKind::Construct(SOME, vec![self.expr(arg, &inner)?]);
                    Slot::Given(Expr { kind, ty, span: arg.span }, Need::Optional)
                }
                Some((_, arg)) => Slot::Given(self.expr(arg, &ty)?, Need::of(label.as_ref())),
                None if is_optional && pending.iter().any(|arg| arg.0.is_none()) => {
                    Slot::Given(absent(ty, span), Need::Optional)
                }
                None => Slot::Omitted(param),
            });
            rest = result;
        }
        self.unlabelled_calls.extend(call.filter(|_| drops_label));
        if drops_label || taken.iter().enumerate().any(|(at, place)| *place != Some(at)) {
            self.chose(span, Choice::Arguments(taken));
        }
        Ok((slots, rest))
    }

    /// Where a plain function is expected, one that starts with optional parameters is made to wait
    /// for its first other argument, and then gets none of those.
    pub(super) fn drop_optional(
        &mut self,
        result: &mut Type,
        expected: &Type,
        span: Span,
    ) -> Vec<Slot> {
        let is_plain = matches!(self.table.known(expected), Type::Arrow(both) if self.table.label(&both[0]).0.is_none());
        let (mut slots, mut rest) = (Vec::new(), result.clone());
        while is_plain && let Type::Arrow(both) = self.table.known(&rest).clone() {
            rest = both[1].clone();
            match self.table.label(&both[0]) {
                (Some(Label { optional: true, .. }), ty) => {
                    slots.push(Slot::Given(absent(ty.clone(), span), Need::Optional))
                }
                (None, _) if !slots.is_empty() => {
                    *result = rest;
                    self.chose(span, Choice::Defaults(slots.len()));
                    slots.push(Slot::Omitted(both[0].clone()));
                    return slots;
                }
                _ => break,
            }
        }
        Vec::new()
    }

    /// As in OCaml, the arguments are evaluated now. The function gets them up to the next that is
    /// omitted as soon as it can, unless all of those are optional.
    pub(super) fn call_later(
        &mut self,
        mut function: Expr,
        mut slots: Vec<Slot>,
        result: &Type,
        span: Span,
    ) -> Expr {
        let type_after =
            |slots: &[Slot]| curry(slots.iter().map(|slot| slot.ty().clone()), result.clone());
        let Some(gap) = slots.iter().position(|slot| matches!(slot, Slot::Omitted(_))) else {
            return Expr {
                kind: apply(function, given(slots).unwrap_or_default()),
                ty: result.clone(),
                span,
            };
        };
        let omitted = slots.iter().filter(|slot| matches!(slot, Slot::Omitted(_)));
        let ty = curry(omitted.map(|slot| slot.ty().clone()), result.clone());
        let is_needed =
            slots[..gap].iter().any(|slot| matches!(slot, Slot::Given(_, Need::Mandatory)));
        if is_needed {
            let args = given(slots.drain(..gap)).unwrap_or_default();
            function = Expr { kind: apply(function, args), ty: type_after(&slots), span };
        }
        let mut bindings = Vec::new();
        let values = slots
            .iter_mut()
            .filter_map(|slot| if let Slot::Given(value, _) = slot { Some(value) } else { None });
        for value in [&mut function].into_iter().chain(values) {
            if !matches!(value.kind, ExprKind::Var(..)) {
                let id = self.variable("_", &value.ty, value.span);
                let named = var(id, &value.ty, value.span);
                bindings.push((binding(id, value.span), std::mem::replace(value, named)));
            }
        }
        let slot = &mut slots[if is_needed { 0 } else { gap }];
        let (label, param) = self.table.label(slot.ty());
        let (need, param) = (Need::of(label), param.clone());
        let id = self.variable("_", &param, span);
        *slot = Slot::Given(var(id, &param, span), need);
        let body = self.call_later(function, slots, result, span);
        let closure = Function { params: vec![binding(id, span)], contract: None, body, span };
        let closure = Expr { kind: ExprKind::Function(closure.into()), ty: ty.clone(), span };
        if bindings.is_empty() {
            closure
        } else {
            Expr { kind: ExprKind::Let(bindings, closure.into()), ty, span }
        }
    }

    /// Whether `x |> f args` gives each parameter what `f args x` would.
    pub(super) fn may_join(&self, call: &Call, count: usize) -> bool {
        let Some(Value::Variable(id, _)) = self.callee(call) else {
            return count == 0 || matches!(call.head, Head::Name(_));
        };
        let mut rest = self.table.known(&self.program[id].ty);
        while let Type::Arrow(both) = rest
            && count > 0
        {
            let is_given = |label: &Label| {
                call.args[..count]
                    .iter()
                    .any(|arg| split(arg).0.is_some_and(|it| it.name == label.name))
            };
            if self.table.label(&both[0]).0.is_some_and(|label| !label.optional && !is_given(label))
            {
                return false;
            }
            rest = self.table.known(&both[1]);
        }
        true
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
    let each = |slot| if let Slot::Given(arg, _) = slot { Some(arg) } else { None };
    slots.into_iter().map(each).collect()
}
