//! Types that annotations declare.

use super::{Typer, type_error};
use crate::core::{FieldKind, Type, TypeId, TypeKind};
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::make::parts;
use crate::syntax::ast::{Arguments, Recursion, TypeBody, TypeDecl};
use rustc_hash::FxHashSet;

impl Typer {
    pub(super) fn ghost_types(&mut self, all: &[TypeDecl]) -> Fallible<()> {
        for declaration in all {
            let fields: Vec<_> = match &declaration.body {
                TypeBody::Record(fields) => fields.iter().collect(),
                TypeBody::Variant(all) => all
                    .iter()
                    .flat_map(|each| match &each.args {
                        Arguments::Record(fields, _) => &fields[..],
                        Arguments::Types(_) => &[],
                    })
                    .collect(),
                _ => Vec::new(),
            };
            if let Some(field) = fields.iter().find(|field| field.kind == FieldKind::Mutable) {
                return fail(Code::Ghost, field.name.span, "a ghost record cannot be mutable");
            }
        }
        let first = self.program.types.len() as u32;
        self.in_annotation(|typer| {
            typer.type_declarations(Recursion::Recursive, &Vec::from_iter(all))
        })?;
        self.require_base_cases((first..self.program.types.len() as u32).map(TypeId).collect())
    }

    /// The logic takes every type to have a value, and every value to be finite.
    fn require_base_cases(&self, mut empty: FxHashSet<TypeId>) -> Fallible<()> {
        while let Some(&id) = empty.iter().find(|id| self.can_build(**id, &empty)) {
            empty.remove(&id);
        }
        match empty.iter().min() {
            Some(id) => type_error(self.type_spans[id], "this type has no finite value"),
            None => Ok(()),
        }
    }

    fn can_build(&self, id: TypeId, empty: &FxHashSet<TypeId>) -> bool {
        let has_value = |ty| self.has_value(ty, empty);
        match &self.program[id].kind {
            TypeKind::Abstract => true,
            TypeKind::Variant(all) => all.iter().any(|each| each.args.iter().all(has_value)),
            TypeKind::Record(all) => all.iter().map(|field| &field.ty).all(has_value),
        }
    }

    fn has_value(&self, ty: &Type, empty: &FxHashSet<TypeId>) -> bool {
        let needs_no_argument = |id: TypeId| match &self.program[id].kind {
            TypeKind::Abstract => true,
            TypeKind::Variant(all) => all.iter().any(|each| each.args.is_empty()),
            TypeKind::Record(_) => false,
        };
        match ty {
            Type::Named(id, _) if empty.contains(id) => false,
            Type::Named(id, _) if needs_no_argument(*id) => true,
            _ => parts(ty).iter().all(|part| self.has_value(part, empty)),
        }
    }
}
