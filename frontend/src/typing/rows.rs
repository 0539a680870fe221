//! Unifies the rows of polymorphic variants, in which the order of tags means nothing.

use super::notation::{ABSENT, CLOSED, Notation};
use super::table::{Budget, Clash, Table};
use crate::core::{Type, TypeId};
use crate::make::{named, plain, type_id};

#[derive(Clone)]
pub struct Entry {
    pub tag: TypeId,
    pub presence: Type,
    pub argument: Type,
}

pub struct Row {
    pub entries: Vec<Entry>,
    /// [`CLOSED`] or a variable.
    pub rest: Type,
}

impl Row {
    pub fn is_closed(&self) -> bool {
        type_id(&self.rest) == Some(CLOSED)
    }

    pub fn find(&self, tag: TypeId) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    pub fn into_type(self) -> Type {
        let entries = self.entries.into_iter().rev();
        entries.fold(self.rest, |rest, each| named(each.tag, [each.presence, each.argument, rest]))
    }
}

impl Table {
    pub fn is_row(&self, ty: &Type) -> bool {
        type_id(ty).is_some_and(|id| {
            id == CLOSED || matches!(self.notations.get(&id), Some(Notation::Tag(_)))
        })
    }

    pub fn row(&self, ty: &Type) -> Row {
        let (mut entries, mut rest) = (Vec::new(), self.known(ty));
        while let Type::Named(tag, parts) = rest
            && let [presence, argument, more] = &parts[..]
        {
            entries.push(Entry {
                tag: *tag,
                presence: presence.clone(),
                argument: argument.clone(),
            });
            rest = self.known(more);
        }
        Row { entries, rest: rest.clone() }
    }

    pub(super) fn unify_rows(
        &mut self,
        left: &Type,
        right: &Type,
        budget: &mut Budget,
    ) -> Result<(), Clash> {
        let (left, right) = (self.row(left), self.row(right));
        let only = |one: &Row, other: &Row| -> Vec<Entry> {
            one.entries.iter().filter(|entry| other.find(entry.tag).is_none()).cloned().collect()
        };
        let (only_left, only_right) = (only(&left, &right), only(&right, &left));
        let rest = match (&only_left[..], &only_right[..]) {
            _ if left.is_closed() || right.is_closed() => plain(CLOSED),
            ([], _) => right.rest.clone(),
            (_, []) => left.rest.clone(),
            _ if left.rest == right.rest => return Err(Clash::Cyclic),
            _ => self.fresh(),
        };
        for (row, entries) in [(&left, only_right), (&right, only_left)] {
            if row.is_closed() {
                for entry in &entries {
                    self.unify_within(&entry.presence, &plain(ABSENT), budget)?;
                }
            } else {
                let more = Row { entries, rest: rest.clone() }.into_type();
                self.unify_within(&row.rest, &more, budget)?;
            }
        }
        for one in &left.entries {
            if let Some(other) = right.find(one.tag) {
                self.unify_within(&one.presence, &other.presence, budget)?;
                self.unify_within(&one.argument, &other.argument, budget)?;
            }
        }
        Ok(())
    }
}
