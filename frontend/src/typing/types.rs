//! Written types, and the steps of inference that can fail.

use super::scope::TypeName;
use super::table::Clash;
use super::{Typer, arity_error, type_error};
use crate::core::{Type, TypeId, TypeVar, VarId};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, unsupported};
use crate::limits;
use crate::make::{arrow, mentions, plain, substitute, type_id, variables};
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
                ast::TypeKind::Any => typer.unnamed_variable(new, ty.span),
                ast::TypeKind::Var(name) => typer.type_variable(name, new, ty.span),
                ast::TypeKind::Tuple(parts) => Ok(Type::Tuple(all(parts)?.into())),
                ast::TypeKind::Arrow(from, to) => {
                    let (label, from) = match &from.kind {
                        ast::TypeKind::Labelled(label, inner) => (Some(label), inner),
                        _ => (None, from),
                    };
                    let from = typer.written_type(from, new)?;
                    Ok(arrow(
                        typer.parameter_type_for(label, from, ty.span)?,
                        typer.written_type(to, new)?,
                    ))
                }
                ast::TypeKind::Variant(fields, bound) => {
                    typer.written_variant((fields, bound), new, ty.span)
                }
                ast::TypeKind::Alias(..) if matches!(new, NewVariables::Forbidden) => {
                    unsupported(ty.span, "names given with `as` in the definitions of types")
                }
                ast::TypeKind::Alias(inner, name) => {
                    let named =
                        typer.type_variable(&name.text, NewVariables::Inferred, name.span)?;
                    let inner = typer.written_type(inner, new)?;
                    typer.expect(&inner, &named, ty.span)?;
                    typer.resolve(&inner, ty.span)
                }
                ast::TypeKind::Labelled(..) => unsupported(ty.span, "labelled tuples"),
                ast::TypeKind::Polymorphic(..) | ast::TypeKind::LocallyAbstract(..) => unsupported(
                    ty.span,
                    "polymorphic types other than those of functions and `val`s",
                ),
                ast::TypeKind::Unsupported(what) => unsupported(ty.span, what),
                ast::TypeKind::Named(path, args) => {
                    let mut args = all(args)?;
                    let name = typer.type_name(path)?;
                    // `_ t` stands for `(_, _) t`.
                    if let [ast::Type { kind: ast::TypeKind::Any, .. }] = ty.parts()[..] {
                        args.extend(typer.table.several(name.params.len().saturating_sub(1)));
                    }
                    if name.params.len() != args.len() {
                        return arity_error(ty.span, path, name.params.len(), args.len());
                    }
                    typer.resolve(&substitute(&name.meaning, &name.params, &args), ty.span)
                }
            }
        })
    }

    pub(super) fn unnamed_variable(&mut self, new: NewVariables, span: Span) -> Fallible<Type> {
        match new {
            NewVariables::Inferred => Ok(self.table.fresh()),
            NewVariables::Forbidden => {
                type_error(span, "a type variable with no name cannot stand in this type")
            }
        }
    }

    /// Brings the names into scope, as types that are equal to no other.
    pub(super) fn locally_abstract(&mut self, names: &[ast::Name]) -> Vec<TypeVar> {
        let each = |name: &ast::Name| {
            let var = self.table.rigid(Some(&name.text));
            let (params, meaning) = (Vec::new(), Type::Var(var));
            self.scope.types.bind(
                &name.text,
                TypeName { params, meaning, ghost: false, span: Some(name.span) },
            );
            var
        };
        names.iter().map(each).collect()
    }

    /// A type that may start with `'a.` or `type a.`, and the rigid variables for those.
    pub(super) fn written_scheme(
        &mut self,
        written: Option<&ast::Type>,
    ) -> Fallible<(Vec<TypeVar>, Type)> {
        match written.map(|ty| &ty.kind) {
            Some(ast::TypeKind::LocallyAbstract(names, ty)) => {
                Ok((self.locally_abstract(names), self.optional_type(Some(ty))?))
            }
            Some(ast::TypeKind::Polymorphic(names, ty)) => {
                let shown = names.iter().map(|name| format!("'{}", name.text));
                let vars: Vec<_> = shown.map(|name| self.table.rigid(Some(&name))).collect();
                let bound =
                    names.iter().zip(&vars).map(|(name, var)| (name.text.clone(), Type::Var(*var)));
                let outer: Vec<_> = bound
                    .map(|(name, ty)| (name.clone(), self.type_names.insert(name, ty)))
                    .collect();
                let ty = self.optional_type(Some(ty))?;
                for (name, meaning) in outer {
                    self.type_names.remove(&name);
                    self.type_names.extend(meaning.map(|meaning| (name, meaning)));
                }
                Ok((vars, ty))
            }
            _ => Ok((Vec::new(), self.optional_type(written)?)),
        }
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
        type_id(self.table.known(ty))
    }

    pub(super) fn expect(&mut self, found: &Type, expected: &Type, span: Span) -> Fallible<()> {
        let Err(clash) = self.table.unify(found, expected) else { return Ok(()) };
        let has_tags =
            |ty| self.table.resolve(ty).is_ok_and(|ty| mentions(&ty, &|id| id == TypeId::TAGS));
        if clash == Clash::Cyclic && (has_tags(found) || has_tags(expected)) {
            return unsupported(span, "polymorphic variants that contain themselves");
        }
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

    /// A value of the declared type `id` stands where `expected` is. Returns its type.
    pub(super) fn expect_declared(
        &mut self,
        id: TypeId,
        expected: &Type,
        span: Span,
    ) -> Fallible<Type> {
        if self.head(expected) == Some(id) {
            return Ok(self.table.known(expected).clone());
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

    /// Lets each use of the variable choose these anew, where they stand only for tags that its value
    /// does not have. The core has no trace of them, so any variable can be polymorphic in them.
    pub(super) fn generalise_rows(
        &mut self,
        id: VarId,
        candidates: impl Fn(TypeVar) -> bool,
    ) -> Fallible<()> {
        let ty = self.resolve(&self.program[id].ty, self.program[id].span)?;
        let kept = variables([&self.erasure.erase(&self.table, &ty)]);
        let mut rows = variables([&ty]);
        rows.retain(|var| candidates(*var) && !kept.contains(var));
        if !rows.is_empty() {
            self.table.generalise(&rows);
            self.row_generics.entry(id).or_default().extend(rows);
        }
        Ok(())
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
        let mut seen = rustc_hash::FxHashSet::default();
        found.retain(|var| seen.insert(*var));
        Ok(found)
    }
}
