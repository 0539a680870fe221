//! Named types that stand for what the core has no form for. None is left after inference.
//!
//! - A labelled parameter is its type inside one that is named after the label.
//! - A polymorphic variant is [`TypeId::TAGS`] of a row. A row is [`CLOSED`], a variable, or a
//!   type named after a tag, of the tag's presence, its argument and the rest of the row. A
//!   presence is [`PRESENT`], [`ABSENT`] or a variable.

use super::Typer;
use crate::core::{Type, TypeId};
use crate::syntax::ast::Label;

pub const CLOSED: TypeId = TypeId(16);
pub const PRESENT: TypeId = TypeId(17);
pub const ABSENT: TypeId = TypeId(18);
pub const NO_ARGUMENT: TypeId = TypeId(19);
/// What the names of an unsupported type mean.
pub const LOST: TypeId = TypeId(20);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Notation {
    /// The type inside an optional label is an `option`.
    Label(Label),
    Tag(String),
}

impl Typer {
    pub(super) fn notation(&mut self, notation: Notation) -> TypeId {
        if let Some(id) = self.notations.get(&notation) {
            return *id;
        }
        let id = self.add_type("_".to_owned(), Vec::new());
        self.program.types[id.0 as usize].ghost = false;
        self.notations.insert(notation.clone(), id);
        self.table.notations.insert(id, notation);
        id
    }

    pub(super) fn labelled(&mut self, label: Option<&Label>, ty: Type) -> Type {
        match label {
            Some(label) => Type::Named(self.notation(Notation::Label(label.clone())), [ty].into()),
            None => ty,
        }
    }
}
