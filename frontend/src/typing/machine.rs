//! State machines.

use super::scope::Value;
use super::{Typer, distinct, type_error};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::lowering::rewrite::{self, Rewrite};
use crate::syntax::logic::{Declaration, Machine};
use std::slice::from_ref;

impl Typer {
    pub(super) fn machine(&mut self, machine: &Machine) -> Fallible<()> {
        let Machine { state, invariant, parts } = machine;
        distinct(parts.iter().map(|(_, part)| &part.name))?;
        let ty = self.fresh_ghost_type(state)?;
        let Value::Logic(invariant) = self.scoped(|typer| typer.declaration(invariant))? else {
            return fail(Code::Internal, state.span, "the invariant is not a function");
        };
        // A transition is proved at every type that it is called at.
        if !self.is_as_general(Value::Logic(invariant), from_ref(&ty), None)? {
            let message = "the invariant must hold whatever the parameters of this type are";
            return type_error(state.name.span, message);
        }
        let function = &mut self.program.logic_functions[invariant.0 as usize];
        rewrite::exprs(&mut WholeState(function.signature.params[0]), &mut function.body);
        for (part, written) in parts {
            let Value::Lemma(id) = self.declaration(written)? else { continue };
            let lemma = &mut self.program.lemmas[id.0 as usize];
            lemma.machine = Some((*part, invariant));
            if *part != MachinePart::Init {
                let mut pass = WholeState(lemma.signature.params[0]);
                lemma.proof.iter_mut().for_each(|statement| pass.statement(statement));
            }
        }
        Ok(())
    }

    fn declaration(&mut self, written: &Declaration) -> Fallible<Value> {
        Ok(self.declarations(from_ref(written), &[0])?.remove(0))
    }
}

/// Makes each read of a field of this machine one of its whole state, which needs no token.
struct WholeState(VarId);

impl Rewrite for WholeState {
    fn expr(&mut self, expr: &mut Expr) {
        rewrite::expr(self, expr);
        if let ExprKind::Prim(prim, address) = &mut expr.kind
            && let Prim::Load(cell @ (Cell::Shard(..) | Cell::Member(..))) = *prim
            && matches!(address[0].kind, ExprKind::Var(id, _) if id == self.0)
        {
            *prim = Prim::State(cell);
        }
    }
}
