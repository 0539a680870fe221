//! Which constructors a value of a GADT or of a polymorphic variant can have. A proof may rely on
//! this, so a constructor is ruled out only where two types differ whatever signatures hide.

use super::Typer;
use super::notation::{ABSENT, NO_ARGUMENT, Notation, PRESENT};
use super::rows::Row;
use super::scope::Member;
use crate::core::{Constructor, Type, TypeId, TypeKind};
use crate::make::{parts, same_head, type_id};

impl Typer {
    /// The type has no solved variable. Gives nothing unless it rules a constructor out.
    pub(super) fn possible_constructors(&self, ty: &Type) -> Option<Vec<usize>> {
        let owner = type_id(ty).filter(|id| *id != TypeId::EXN)?;
        let TypeKind::Variant(all) = &self.program[owner].kind else { return None };
        let row = self.row_of(ty);
        let is_possible = |index: &usize| match &row {
            Some(row) => self.may_have(row, &all[*index]),
            None => {
                let scheme = self.schemes.get(&Member { owner, index: *index });
                scheme.is_none_or(|scheme| !self.differ(&scheme.result, ty))
            }
        };
        let possible: Vec<_> = (0..all.len()).filter(is_possible).collect();
        row.map_or(possible.len() < all.len(), |row| row.is_closed()).then_some(possible)
    }

    fn may_have(&self, row: &Row, constructor: &Constructor) -> bool {
        let tag = self.notations.get(&Notation::Tag(constructor.name.clone()));
        tag.and_then(|tag| row.find(*tag)).is_some_and(|entry| {
            type_id(&entry.presence) != Some(ABSENT)
                && (type_id(&entry.argument) == Some(NO_ARGUMENT)) == constructor.args.is_empty()
        })
    }

    fn differ(&self, left: &Type, right: &Type) -> bool {
        if let (Some(left), Some(right)) = (self.row_of(left), self.row_of(right)) {
            return lacks_a_tag(&left, &right) || lacks_a_tag(&right, &left);
        }
        match (self.members(left), self.members(right)) {
            (Some(_), Some(_)) if same_head(left, right) => {
                parts(left).iter().zip(parts(right)).any(|(left, right)| self.differ(left, right))
            }
            // A signature may repeat the definition of a type, and not say that it is the same.
            (Some(left), Some(right)) => left.is_empty() || left != right,
            _ => false,
        }
    }

    /// The names of the type's constructors or fields, unless it might be any type.
    fn members(&self, ty: &Type) -> Option<Vec<&str>> {
        let Type::Named(id, _) = ty else { return (!matches!(ty, Type::Var(_))).then(Vec::new) };
        match (*id, &self.program[*id].kind) {
            (TypeId::INT | TypeId::CHAR | TypeId::STRING | TypeId::ARRAY | TypeId::TAGS, _) => {
                Some(Vec::new())
            }
            (TypeId::BOOL, _) => Some(vec!["false", "true"]),
            (TypeId::EXN, _) | (_, TypeKind::Abstract) => None,
            (_, TypeKind::Variant(all)) => Some(all.iter().map(|each| &*each.name).collect()),
            (_, TypeKind::Record(all)) => {
                let real = all.iter().filter(|each| each.kind != crate::core::FieldKind::Ghost);
                Some(real.map(|each| &*each.name).collect())
            }
        }
    }
}

/// Whether `row` cannot have some tag that `other` has for certain.
fn lacks_a_tag(row: &Row, other: &Row) -> bool {
    let certain = other.entries.iter().filter(|entry| type_id(&entry.presence) == Some(PRESENT));
    certain.into_iter().any(|entry| match row.find(entry.tag) {
        Some(found) => type_id(&found.presence) == Some(ABSENT),
        None => row.is_closed(),
    })
}
