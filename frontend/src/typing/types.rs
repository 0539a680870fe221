//! Written types, and the steps of inference that can fail.

use super::table::Clash;
use super::{Typer, arity_error, type_error};
use crate::core::{Type, TypeId, TypeVar, VarId};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::limits;
use crate::make::{arrow, plain, substitute, type_id};
use crate::span::Span;
use crate::syntax::ast;

/// What a type variable that has not been written yet means.
#[derive(Clone, Copy)]
pub enum NewVariables {
    /// As in OCaml, it is an unknown type, the same throughout the item.
    Inferred,
    Forbidden,
}

pub fn too_large(span: Span) -> Box<Diagnostic> {
    let message = format!("a type here has more than {} parts", limits::TYPE_SIZE);
    Diagnostic::error(Code::Limit, span, message).into()
}

impl Typer {
    pub(super) fn written_type(&mut self, ty: &ast::Type, new: NewVariables) -> Fallible<Type> {
        self.nested(1, ty.span, |typer| {
            let mut all = |all: &[ast::Type]| -> Fallible<Vec<Type>> {
                all.iter().map(|ty| typer.written_type(ty, new)).collect()
            };
            match &ty.kind {
                ast::TypeKind::Any => match new {
                    NewVariables::Inferred => Ok(typer.table.fresh()),
                    NewVariables::Forbidden => type_error(ty.span, "`_` cannot stand in this type"),
                },
                ast::TypeKind::Var(name) => typer.type_variable(name, new, ty.span),
                ast::TypeKind::Tuple(parts) => Ok(Type::Tuple(all(parts)?.into())),
                ast::TypeKind::Arrow(from, to) => {
                    Ok(arrow(typer.written_type(from, new)?, typer.written_type(to, new)?))
                }
                ast::TypeKind::Named(path, args) => {
                    let args = all(args)?;
                    let name = typer.type_name(path)?;
                    if name.params.len() != args.len() {
                        return arity_error(ty.span, path, name.params.len(), args.len());
                    }
                    typer.resolve(&substitute(&name.meaning, &name.params, &args), ty.span)
                }
            }
        })
    }

    fn type_variable(&mut self, name: &str, new: NewVariables, span: Span) -> Fallible<Type> {
        match (self.type_names.get(name), new) {
            (Some(known), _) => Ok(known.clone()),
            (None, NewVariables::Forbidden) => {
                type_error(span, format!("the type variable `'{name}` is not a parameter here"))
            }
            (None, NewVariables::Inferred) => {
                let ty = self.table.fresh_at(self.table.level.min(1));
                self.type_names.insert(name.to_owned(), ty.clone());
                Ok(ty)
            }
        }
    }

    /// The type written for something, or else an unknown one.
    pub(super) fn optional_type(&mut self, written: Option<&ast::Type>) -> Fallible<Type> {
        match written {
            Some(ty) => self.written_type(ty, NewVariables::Inferred),
            None => Ok(self.table.fresh()),
        }
    }

    /// Something that is written to have a type stands where `expected` is.
    pub(super) fn constrain(
        &mut self,
        written: &ast::Type,
        expected: &Type,
        span: Span,
    ) -> Fallible<()> {
        let found = self.written_type(written, NewVariables::Inferred)?;
        self.expect(&found, expected, span)
    }

    pub(super) fn resolve(&self, ty: &Type, span: Span) -> Fallible<Type> {
        self.table.resolve(ty).map_err(|_| too_large(span))
    }

    /// The name of the type, as far as it is known yet.
    pub(super) fn head(&self, ty: &Type) -> Option<TypeId> {
        type_id(self.table.head(ty))
    }

    pub(super) fn expect(&mut self, found: &Type, expected: &Type, span: Span) -> Fallible<()> {
        let Err(clash) = self.table.unify(found, expected) else { return Ok(()) };
        let [found, expected] = self.show([found, expected]);
        let message = format!("this has type `{found}`, but `{expected}` is expected");
        let error = Diagnostic::error(Code::Type, span, message);
        Err(match clash {
            Clash::Different => error.into(),
            Clash::Cyclic => error.note("a type cannot contain itself").into(),
            Clash::TooLarge => too_large(span),
        })
    }

    pub(super) fn expect_plain(
        &mut self,
        found: TypeId,
        expected: &Type,
        span: Span,
    ) -> Fallible<()> {
        self.expect(&plain(found), expected, span)
    }

    /// The argument and the result of `ty`, unless it cannot be a function's.
    pub(super) fn as_arrow(&mut self, ty: &Type) -> Option<(Type, Type)> {
        if let Type::Arrow(both) = self.table.head(ty) {
            return Some((both[0].clone(), both[1].clone()));
        }
        let (from, to) = (self.table.fresh(), self.table.fresh());
        self.table.unify(&arrow(from.clone(), to.clone()), ty).ok()?;
        Some((from, to))
    }

    /// A value of the declared type `id` stands where `expected` is. Returns its type.
    pub(super) fn expect_declared(
        &mut self,
        id: TypeId,
        expected: &Type,
        span: Span,
    ) -> Fallible<Type> {
        if self.head(expected) == Some(id) {
            return Ok(self.table.head(expected).clone());
        }
        let found = Type::Named(id, self.table.several(self.program[id].params.len()).into());
        self.expect(&found, expected, span)?;
        Ok(found)
    }

    /// The type of a variable, with `args` for the `generics` of the definition that it is in.
    pub(super) fn instance(
        &self,
        of: VarId,
        generics: &[TypeVar],
        args: &[Type],
    ) -> Fallible<Type> {
        let variable = &self.program[of];
        if generics.is_empty() {
            return Ok(variable.ty.clone());
        }
        Ok(substitute(&self.resolve(&variable.ty, variable.span)?, generics, args))
    }

    /// The variables that a `let` at this level may generalise in any of the types, in order.
    pub(super) fn generics<'t>(
        &self,
        types: impl IntoIterator<Item = &'t Type>,
        span: Span,
    ) -> Fallible<Vec<TypeVar>> {
        let mut found = Vec::new();
        for ty in types {
            found.extend(self.table.generalisable(ty).map_err(|_| too_large(span))?);
        }
        let mut seen = std::collections::HashSet::new();
        found.retain(|var| seen.insert(*var));
        Ok(found)
    }
}
