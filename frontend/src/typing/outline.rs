//! What `check` lists of a module.

use super::Typer;
use crate::core::{Outlined, Program, Scope, VarId};
use crate::pipeline::Goal;
use crate::span::Span;
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::names::item_names;
use crate::typing::scope::Value;

/// The type of a value is known only at the end of the file.
pub struct Listed {
    name: Option<String>,
    span: Span,
    value: Option<VarId>,
}

impl Typer {
    /// For an item of a structure, which has just been read.
    pub(super) fn list_item(&mut self, item: &Item) {
        if self.goal != Goal::Check
            || self.context.declarations != Scope::Checked
            || !self.program.owns(item.span)
            || matches!(
                item.kind,
                ItemKind::Open(_) | ItemKind::OpenModule(_) | ItemKind::Include(_)
            )
        {
            return;
        }
        for (name, span) in item_names(item) {
            let value = name.and_then(|name| match self.scope.real_value(name) {
                Some(Value::Variable(id, _)) if self.program[*id].span == span => Some(*id),
                _ => None,
            });
            self.outline.push(Listed { name: name.map(|name| self.qualified(name)), span, value });
        }
    }

    /// A program that has only its `outline` and `unsupported`.
    pub fn outline_only(mut self) -> Program {
        let outline = self.shown_outline();
        let Program { file, interface, unsupported, .. } = self.program;
        Program { outline, unsupported, ..Program::new(file, interface) }
    }

    pub(super) fn shown_outline(&mut self) -> Vec<Outlined> {
        let all = std::mem::take(&mut self.outline).into_iter();
        let shown = |Listed { name, span, value }| Outlined {
            name,
            span,
            ty: value.map(|id| self.show_scheme(id)),
        };
        all.map(shown).collect()
    }
}
