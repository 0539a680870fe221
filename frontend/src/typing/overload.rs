//! The notations that annotations use at several types. Each waits until its type is known, and
//! takes a default at the end of the item.

use super::types::too_large;
use super::{Typer, type_error};
use crate::core::{Type, TypeId};
use crate::failure::Fallible;
use crate::make::{named, plain};
use crate::span::Span;

pub enum Overload {
    /// `int` or `frac`.
    Number(Type),
    /// A number, a `char`, or in a reflexive order a `view`.
    Ordered(Type, Order),
    /// `bool` or `prop`, with the default.
    Assertion(Type, TypeId),
    /// A `ref` or a `ghost_ref`, and its contents.
    Reference([Type; 2]),
    /// An `array` or a `ghost_map`, its key and its contents.
    Indexed([Type; 3]),
    /// Ghost code uses a cell of it, so this ghost type is the default that can be right.
    Accessed(Type, TypeId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Strict,
    Reflexive,
}

impl Overload {
    fn is_cell(&self) -> bool {
        matches!(self, Overload::Reference(_) | Overload::Indexed(_) | Overload::Accessed(..))
    }

    /// The first decides the meaning.
    fn types(&self) -> &[Type] {
        match self {
            Overload::Number(ty) | Overload::Ordered(ty, _) | Overload::Assertion(ty, _) => {
                std::slice::from_ref(ty)
            }
            Overload::Accessed(ty, _) => std::slice::from_ref(ty),
            Overload::Reference(types) => types,
            Overload::Indexed(types) => types,
        }
    }
}

impl Typer {
    pub(super) fn require(&mut self, overload: Overload, span: Span) -> Fallible<()> {
        if self.is_decided(&overload) {
            return self.decide(&overload, span);
        }
        self.overloads.push((overload, span));
        Ok(())
    }

    fn is_decided(&self, overload: &Overload) -> bool {
        !matches!(self.table.known(&overload.types()[0]), Type::Var(_))
    }

    /// Before a `let` generalises, deals with the overloads from index `first` on.
    pub(super) fn settle_overloads(&mut self, first: usize) -> Fallible<()> {
        let mut waiting = self.overloads.split_off(first);
        self.decide_known(&mut waiting)?;
        if self.table.level > 0 {
            for (overload, span) in &waiting {
                let mut types = overload.types().iter();
                types
                    .try_for_each(|ty| self.table.keep_monomorphic(ty))
                    .map_err(|_| too_large(*span))?;
            }
            self.overloads.extend(waiting);
            return Ok(());
        }
        // Cells first, since their defaults may decide other types.
        waiting.sort_by_key(|(overload, _)| !matches!(overload, Overload::Accessed(..)));
        while let Some(index) = waiting.iter().position(|(overload, _)| overload.is_cell()) {
            let (overload, span) = waiting.remove(index);
            self.decide(&overload, span)?;
            self.decide_known(&mut waiting)?;
        }
        waiting.iter().try_for_each(|(overload, span)| self.decide(overload, *span))
    }

    /// Decides those from index `first` on whose types are known, before an equation goes out of scope.
    pub(super) fn decide_since(&mut self, first: usize) -> Fallible<()> {
        let mut waiting = self.overloads.split_off(first);
        self.decide_known(&mut waiting)?;
        self.overloads.extend(waiting);
        Ok(())
    }

    fn decide_known(&mut self, waiting: &mut Vec<(Overload, Span)>) -> Fallible<()> {
        loop {
            let known: Vec<_> =
                waiting.extract_if(.., |(overload, _)| self.is_decided(overload)).collect();
            if known.is_empty() {
                return Ok(());
            }
            known.iter().try_for_each(|(overload, span)| self.decide(overload, *span))?;
        }
    }

    fn decide(&mut self, overload: &Overload, span: Span) -> Fallible<()> {
        use TypeId as T;
        let subject = &overload.types()[0];
        let head = self.head(subject);
        let (allowed, rule): (&[TypeId], _) = match overload {
            Overload::Reference([_, content]) => {
                let id = if head == Some(T::GHOST_REF) {
                    T::GHOST_REF
                } else {
                    self.reference_type(span)?
                };
                if head == Some(T::ATOMIC) {
                    return type_error(
                        span,
                        "this is an atomic cell: assertions describe it with `|=>`",
                    );
                }
                return self.expect(subject, &named(id, [content.clone()]), span);
            }
            Overload::Indexed([_, key, content]) if head == Some(T::GHOST_MAP) => {
                return self.expect(
                    subject,
                    &named(T::GHOST_MAP, [key.clone(), content.clone()]),
                    span,
                );
            }
            Overload::Indexed([_, key, content]) => {
                self.expect(subject, &named(T::ARRAY, [content.clone()]), span)?;
                return self.expect(key, &plain(T::INT), span);
            }
            Overload::Accessed(..) if self.is_decided(overload) => return Ok(()),
            // The access is then the error to report, and not the type.
            Overload::Accessed(..) if self.table.must_be_real(subject) => return Ok(()),
            Overload::Accessed(_, default) => {
                return self.expect_declared(*default, subject, span).map(drop);
            }
            Overload::Number(_) => (&[T::INT, T::FRAC], "a number has type `int` or `frac`"),
            Overload::Ordered(_, Order::Strict) => (
                &[T::INT, T::FRAC, T::CHAR],
                "in an annotation, `<` and `>` take `int`, `frac` or `char`",
            ),
            Overload::Ordered(_, Order::Reflexive) => (
                &[T::INT, T::FRAC, T::CHAR, T::VIEW],
                "in an annotation, `<=` and `>=` take `int`, `frac`, `char` or `view`",
            ),
            Overload::Assertion(_, default) => {
                (&[*default, T::BOOL, T::PROP], "an assertion has type `bool` or `prop`")
            }
        };
        if !self.is_decided(overload) {
            return self.expect_plain(allowed[0], subject, span);
        }
        if head.is_some_and(|head| allowed.contains(&head)) {
            return Ok(());
        }
        let [found] = self.show([subject]);
        type_error(span, format!("{rule}, not `{found}`"))
    }
}
