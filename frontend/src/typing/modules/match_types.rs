//! Matches types and exceptions.

use super::identity::Identity;
use super::matching::Matching;
use super::module_type::{Constraint, constraint_on};
use crate::core::{Type, TypeId};
use crate::diagnostic::Code;
use crate::failure::{Fallible, unsupported};
use crate::make::{mentions, substitute, type_id};
use crate::syntax::ast::{ConstructorDecl, Recursion, TypeBody, TypeDecl};
use crate::typing::lost::uses_lost;
use crate::typing::notation::LOST;
use crate::typing::scope::{Names, TypeName};
use crate::typing::types::NewVariables;
use crate::typing::{Mode, Typer};

/// What the name means at these arguments.
pub fn at(name: &TypeName, params: &TypeName) -> Type {
    let args: Vec<_> = params.params.iter().copied().map(Type::Var).collect();
    substitute(&name.meaning, &name.params, &args)
}

impl Typer {
    pub(super) fn match_real_types(
        &mut self,
        names: &Names,
        recursion: Recursion,
        all: &[TypeDecl],
        constraints: &[Constraint],
        matching: &Matching,
    ) -> Fallible<()> {
        let mut rest = Vec::new();
        for declaration in all {
            let Some(constraint) = constraint_on(constraints, declaration)? else {
                rest.push(declaration);
                continue;
            };
            if !constraint.erases {
                let actual = self.actual_type(names, declaration, matching)?;
                self.same_type(&actual, &at(&constraint.meaning, &actual), declaration, matching)?;
            }
            self.bind_constrained(constraint);
        }
        self.exporting(|typer| typer.match_types(names, recursion, &rest, matching))
    }

    /// Those that the signature defines need not be in the structure.
    pub(super) fn match_ghost_types(
        &mut self,
        names: &Names,
        all: &[TypeDecl],
        matching: &Matching,
    ) -> Fallible<()> {
        let is_left_out = |each: &TypeDecl| {
            !matches!(each.body, TypeBody::Abstract)
                && names.types.find(&each.name.text).next().is_none()
        };
        if all.iter().all(is_left_out) {
            return self.ghost_types(all);
        }
        self.in_annotation(|typer| {
            typer.match_types(names, Recursion::Recursive, &Vec::from_iter(all), matching)
        })
    }

    fn match_types(
        &mut self,
        names: &Names,
        recursion: Recursion,
        all: &[&TypeDecl],
        matching: &Matching,
    ) -> Fallible<()> {
        let actual = all.iter().map(|each| Ok((*each, self.actual_type(names, each, matching)?)));
        let actual: Vec<_> = actual.collect::<Fallible<_>>()?;
        let bind = |typer: &mut Self| {
            actual
                .iter()
                .for_each(|(each, name)| typer.scope.types.bind(&each.name.text, name.clone()))
        };
        if recursion == Recursion::Recursive {
            bind(self);
        }
        // In the order in which declaring them binds their constructors and fields.
        for (declaration, name) in actual.iter().rev() {
            self.match_type_body(name, declaration, matching)?;
        }
        if recursion == Recursion::Plain {
            bind(self);
        }
        Ok(())
    }

    fn actual_type(
        &self,
        names: &Names,
        declaration: &TypeDecl,
        matching: &Matching,
    ) -> Fallible<TypeName> {
        let (name, ghost) = (&declaration.name, self.mode == Mode::Annotation);
        let Some(actual) = names.types.find(&name.text).find(|found| ghost || !found.ghost) else {
            return self.missing("type", name, matching);
        };
        if let (Some(LOST), Some(definition)) = (type_id(&actual.meaning), actual.span) {
            return uses_lost(&name.text, name.span, definition);
        }
        let fault = if actual.params.len() != declaration.params.len() {
            "has another number of parameters than the signature says"
        } else if mentions(&actual.meaning, &|id| id == TypeId::PROP)
            && matches!(declaration.body, TypeBody::Abstract)
        {
            "cannot hide a `prop`"
        } else {
            return Ok(TypeName { ghost, ..actual.clone() });
        };
        let message = format!("the type `{}` {fault}", name.text);
        Err(self.mismatch(Code::Type, actual.span, name, message, matching).into())
    }

    fn same_type(
        &self,
        actual: &TypeName,
        wanted: &Type,
        declaration: &TypeDecl,
        matching: &Matching,
    ) -> Fallible<()> {
        if actual.meaning == *wanted {
            return Ok(());
        }
        let ([found, wanted], name) = (self.show([&actual.meaning, wanted]), &declaration.name);
        let message =
            format!("the type `{}` is `{found}`, but the signature says `{wanted}`", name.text);
        Err(self.mismatch(Code::Type, actual.span, name, message, matching).into())
    }

    fn match_type_body(
        &mut self,
        actual: &TypeName,
        declaration: &TypeDecl,
        matching: &Matching,
    ) -> Fallible<()> {
        if let Some(span) = declaration.constraint {
            return unsupported(span, "constraints on the parameters of types");
        }
        if let Some(written) = &declaration.original {
            self.bind_type_params(&declaration.params, &actual.params);
            let wanted = self.written_type(written, NewVariables::Forbidden)?;
            self.same_type(actual, &wanted, declaration, matching)?;
        }
        let rule = match &declaration.body {
            TypeBody::Abstract => return Ok(()),
            TypeBody::Alias(written) => {
                self.bind_type_params(&declaration.params, &actual.params);
                let wanted = self.written_type(written, NewVariables::Forbidden)?;
                return self.same_type(actual, &wanted, declaration, matching);
            }
            TypeBody::Variant(_) => "both must have the same constructors, in the same order",
            TypeBody::Record(_) => {
                "both must have the same fields, ghost ones too, in the same order"
            }
        };
        if self.has_definition(actual, declaration)? {
            return Ok(());
        }
        let name = &declaration.name;
        let message =
            format!("the type `{}` differs from its definition in the signature", name.text);
        Err(self.mismatch(Code::Type, actual.span, name, message, matching).note(rule).into())
    }

    pub(super) fn match_exception(
        &mut self,
        names: &Names,
        written: &ConstructorDecl,
        matching: &mut Matching,
    ) -> Fallible<()> {
        let name = &written.name;
        let Some(&actual) = names
            .constructors
            .find(&name.text)
            .find(|found| matches!(found.owner, TypeId::EXN | LOST))
        else {
            return self.missing("exception", name, matching);
        };
        if actual.owner == LOST {
            return uses_lost(&name.text, name.span, self.lost_members[actual.index]);
        }
        if !self.has_constructor(actual, written)? {
            let message = format!(
                "the exception `{}` has other arguments than the signature says",
                name.text
            );
            return Err(self.mismatch(Code::Type, None, name, message, matching).into());
        }
        self.rename(Identity::Exception(actual.index), name, matching)
    }
}
