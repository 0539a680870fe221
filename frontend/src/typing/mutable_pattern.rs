//! Record patterns that name a mutable field. The pattern binds the record, and a load follows it.
//!
//! OCaml does not say when a match reads a field, or how often, so this is allowed only where nothing
//! can write between the match and the load. An arm that tests the field loads it in its guard too.

use super::Typer;
use super::pattern::Binders;
use crate::checks::irrefutable;
use crate::core::*;
use crate::diagnostic::Diagnostic;
use crate::failure::{Fallible, not_supported};
use crate::make::{binding, boolean, unit, var, wildcard};
use crate::span::Span;
use crate::syntax::ast;

/// A load, and the pattern for its value.
pub struct Read {
    pattern: Pattern,
    load: Expr,
    /// The variables of `pattern`, and of the reads within it.
    pub binds: Vec<VarId>,
    pub can_fail: bool,
}

impl Read {
    /// The default of an optional parameter is computed where the loads are.
    pub fn new(pattern: Pattern, load: Expr, binds: Vec<VarId>) -> Self {
        Read { pattern, load, binds, can_fail: false }
    }

    pub fn is_within(&self, span: Span) -> bool {
        span.contains(self.pattern.span)
    }
}

/// Fails if there is a read. `place` says where the first one stands.
pub fn forbid(reads: &[Read], place: &str) -> Fallible<()> {
    reads.first().map_or(Ok(()), |read| Err(refusal(read.load.span, place).into()))
}

pub fn refusal(span: Span, place: &str) -> Diagnostic {
    not_supported(span, &format!("patterns that read a mutable field {place}"))
        .note("bind the record, and read the field with `.`")
}

pub fn after_reads(reads: Vec<Read>, body: Expr) -> Expr {
    reads.into_iter().rev().fold(body, |body, Read { pattern, load, .. }| Expr {
        ty: body.ty.clone(),
        span: body.span,
        kind: ExprKind::Let(vec![(pattern, load)], body.into()),
    })
}

/// Whether the loaded values match their patterns, and then `guard` holds.
pub fn test_reads(reads: Vec<Read>, guard: Expr) -> Expr {
    reads.into_iter().rev().fold(guard, |guard, read| only_if(read.load, read.pattern, guard))
}

/// `match value with pattern -> guard | _ -> false`
pub fn only_if(value: Expr, pattern: Pattern, guard: Expr) -> Expr {
    let span = pattern.span;
    let never = boolean(ExprKind::Literal(Literal::Bool(false)), span);
    let arms = [(pattern, guard), (wildcard(span), never)];
    let arms = arms.map(|(pattern, body)| Arm { pattern, guard: None, body });
    boolean(ExprKind::Match(value.into(), arms.into()), span)
}

/// Whether evaluating the guard might write a field, or let another domain do so.
pub fn may_write(guard: &Expr) -> bool {
    let mut found = false;
    Node::Expr(guard).walk(&mut |node| {
        found |= match node {
            Node::Expr(Expr { kind: ExprKind::Prim(prim, _), .. }) => {
                !prim.is_pure() && !matches!(prim, Prim::Load(Cell::Field(..) | Cell::Element))
            }
            Node::Expr(expr) => matches!(expr.kind, ExprKind::Apply(_)),
            _ => false,
        }
    });
    found
}

impl Typer {
    /// Matches `written` against the contents of a cell of `record`, which have type `ty`.
    pub(super) fn match_field(
        &mut self,
        (cell, record): (Cell, Expr),
        written: &ast::Pattern,
        ty: &Type,
        binders: &mut Binders,
    ) -> Fallible<()> {
        let (span, reads, found) = (record.span, binders.reads.len(), binders.found.len());
        let known = self.table.equations.len();
        let pattern = self.pattern(written, ty, binders)?;
        // The rest of the pattern would rely on the equation before the field is tested.
        if self.table.equations.len() > known {
            return Err(refusal(span, "and learn a type from it").into());
        }
        let can_fail = irrefutable(&self.program, &pattern, &self.resolve(ty, span)?).is_err();
        let load =
            Expr { kind: ExprKind::Prim(Prim::Load(cell), vec![record]), ty: ty.clone(), span };
        // Before the reads within it, which need its value.
        binders.reads.insert(
            reads,
            Read { pattern, load, binds: binders.found[found..].to_vec(), can_fail },
        );
        Ok(())
    }

    /// Turns `p = e` into `(x, y) = let p = e in <reads> (x, y)`, and `names` into the outer
    /// variables. So the reads precede any later binding of a `let ... and`, and need no body.
    pub(super) fn binding_with_reads(
        &mut self,
        (pattern, value): (Pattern, Expr),
        reads: Vec<Read>,
        names: &mut [VarId],
    ) -> (Pattern, Expr) {
        let span = pattern.span;
        let (mut patterns, mut values) = (Vec::new(), Vec::new());
        for id in names {
            let Variable { name, ty, span, .. } = &self.program[*id];
            let (name, ty, span) = (name.clone(), ty.clone(), *span);
            values.push(var(*id, &ty, span));
            *id = self.variable(&name, &ty, span);
            patterns.push(binding(*id, span));
        }
        let (outer, all) = match values.len() {
            0 => (wildcard(span), unit(span)),
            1 => (patterns.remove(0), values.remove(0)),
            _ => {
                let ty = Type::Tuple(values.iter().map(|value| value.ty.clone()).collect());
                let outer = Pattern { kind: PatternKind::Tuple(patterns), span };
                (outer, Expr { kind: ExprKind::Tuple(values), ty, span })
            }
        };
        let (ty, span) = (all.ty.clone(), span.to(value.span));
        let kind = ExprKind::Let(vec![(pattern, value)], after_reads(reads, all).into());
        (outer, Expr { kind, ty, span })
    }
}
