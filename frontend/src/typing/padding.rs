//! `Multicore_magic.copy_as_padded x` makes a longer copy of `x`. A proof takes the copy for `x` itself
//! where nothing can tell them apart: `x` has just been made, and `=` cannot compare it.

use super::Typer;
use crate::core::*;
use crate::make::fields;
use crate::pipeline::Goal;

impl Typer {
    /// Takes the last argument out of such a call.
    pub(super) fn unpadded(&self, function: &Expr, args: &mut Vec<Expr>) -> Option<Expr> {
        let ExprKind::Var(id, _) = function.kind else { return None };
        let Variable { name, span, .. } = &self.program[id];
        let fits = match (name.strip_prefix("Multicore_magic.")?, &args[..]) {
            ("copy_as_padded", [_]) => true,
            ("copy_as", [padded, _]) => self.is_value(padded),
            _ => false,
        };
        let applies = fits && self.goal != Goal::Run && self.program.is_in_library(*span);
        args.pop_if(|block| applies && self.is_new_and_mutable(block))
    }

    fn is_new_and_mutable(&self, block: &Expr) -> bool {
        let has_cell =
            |id| fields(&self.program.types, id).iter().any(|field| field.kind.is_cell());
        let is_mutable = |id| matches!(id, TypeId::ATOMIC | TypeId::ARRAY) || has_cell(id);
        match &block.kind {
            ExprKind::Prim(Prim::AtomicMake, _) => true,
            ExprKind::Record(parts) => self.head(&block.ty).is_some_and(|id| {
                let is_cell = |part: &Expr| self.head(&part.ty).is_some_and(is_mutable);
                !self.program[id].unboxed && (has_cell(id) || parts.iter().any(is_cell))
            }),
            ExprKind::Construct(_, parts) => matches!(&parts[..], [record]
                if self.head(&record.ty).is_some_and(|id| self.inline_records.contains(&id))
                    && self.is_new_and_mutable(record)),
            _ => false,
        }
    }
}
