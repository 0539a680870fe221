//! From the types of inference to those of the core, which have no labels, rows or indices. A type
//! that a constructor hides is that of boxes.

use super::notation::{ABSENT, CLOSED, NO_ARGUMENT, Notation, PRESENT};
use super::table::Table;
use crate::core::{Type, TypeDecl, TypeId, TypeKind};
use crate::make::{map_parts, plain};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Erasure {
    /// For each parameter of these types, whether the core leaves it out.
    pub indices: FxHashMap<TypeId, Vec<bool>>,
}

impl Erasure {
    pub fn is_index(&self, id: TypeId, position: usize) -> bool {
        self.indices.get(&id).is_some_and(|all| all.get(position) == Some(&true))
    }

    /// The type has no solved variable. A row or a presence is left only as a type argument.
    pub fn erase(&self, table: &Table, ty: &Type) -> Type {
        if matches!(ty, Type::Var(var) if table.is_hidden(*var)) {
            return plain(TypeId::BOXED);
        }
        let Type::Named(id, args) = ty else {
            return map_parts(ty, |part| self.erase(table, part));
        };
        match (*id, table.notations.get(id)) {
            (_, Some(Notation::Label(_))) => self.erase(table, &args[0]),
            (CLOSED | PRESENT | ABSENT | NO_ARGUMENT, _) | (_, Some(_)) => plain(TypeId::UNIT),
            _ if args.is_empty() => ty.clone(),
            _ => {
                let kept = args.iter().enumerate().filter(|(at, _)| !self.is_index(*id, *at));
                Type::Named(*id, kept.map(|(_, arg)| self.erase(table, arg)).collect())
            }
        }
    }

    pub fn erase_declarations(&self, table: &Table, all: &mut [TypeDecl]) {
        for (declaration, id) in all.iter_mut().zip((0..).map(TypeId)) {
            let mut positions = 0..;
            declaration
                .params
                .retain(|_| positions.next().is_some_and(|at| !self.is_index(id, at)));
            let types: Vec<&mut Type> = match &mut declaration.kind {
                TypeKind::Abstract => Vec::new(),
                TypeKind::Variant(all) => all.iter_mut().flat_map(|each| &mut each.args).collect(),
                TypeKind::Record(all) => all.iter_mut().map(|each| &mut each.ty).collect(),
            };
            types.into_iter().for_each(|ty| *ty = self.erase(table, ty));
        }
    }
}
