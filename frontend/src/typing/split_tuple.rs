//! For `let p, q = e, f` OCaml may build no tuple, and match `q` before it runs `e`. The core matches
//! last, so it cannot stand for such a binding if the moment matters.

use super::Typer;
use super::mutable_pattern::{Read, may_write};
use crate::checks::irrefutable;
use crate::core::*;
use crate::failure::{Fallible, not_supported};

/// The components of each tuple that is written where the expression ends.
fn written_tuples(expr: &Expr) -> Vec<&[Expr]> {
    let (mut stack, mut found) = (vec![expr], Vec::new());
    while let Some(next) = stack.pop() {
        match &next.kind {
            ExprKind::Tuple(all) => found.push(&all[..]),
            // An annotation after a value puts that in a `let` of its own.
            ExprKind::Let(all, body) if matches!(&all[..], [(name, value)] if name.span == value.span) =>
            {
                stack.extend([&all[0].1, body]);
            }
            ExprKind::Let(_, body) | ExprKind::Functions(_, body) | ExprKind::Ghost(_, body) => {
                stack.push(body)
            }
            ExprKind::Prim(Prim::Cast, all) => stack.extend(all),
            ExprKind::If(_, yes, no) => stack.extend([&**yes, no]),
            ExprKind::Match(_, arms) => stack.extend(arms.iter().map(|arm| &arm.body)),
            ExprKind::Try { body, returns, handlers } => {
                stack.extend(returns.is_none().then_some(&**body));
                stack.extend(returns.iter().flatten().chain(handlers).map(|arm| &arm.body));
            }
            _ => {}
        }
    }
    found
}

fn may_write_or_stay(expr: &Expr) -> bool {
    let mut loops = false;
    Node::Expr(expr).walk(&mut |node| {
        loops |= matches!(node, Node::Expr(Expr { kind: ExprKind::While { .. }, .. }))
    });
    loops || may_write(expr)
}

impl Typer {
    pub(super) fn forbid_early_match(
        &self,
        pattern: &Pattern,
        value: &Expr,
        reads: &[Read],
    ) -> Fallible<()> {
        let patterns = match &pattern.kind {
            PatternKind::Tuple(all) => all,
            PatternKind::Cast(_, inner) => return self.forbid_early_match(inner, value, reads),
            _ => return Ok(()),
        };
        for values in written_tuples(value) {
            let effects: Vec<_> =
                (0..values.len()).filter(|&at| may_write_or_stay(&values[at])).collect();
            for (at, (pattern, value)) in patterns.iter().zip(values).enumerate() {
                self.forbid_early_match(pattern, value, reads)?;
                let Some(&other) = effects.iter().find(|&&other| other != at) else { continue };
                if reads.iter().any(|read| read.is_within(pattern.span))
                    || irrefutable(&self.program, pattern, &self.resolve(&value.ty, value.span)?)
                        .is_err()
                {
                    let what = "parts of a tuple that may not match or read a mutable field, beside an effect,";
                    return Err(not_supported(pattern.span, what)
                        .related(values[other].span, "OCaml may match before or after this runs")
                        .note("bind the tuple to a name first")
                        .into());
                }
            }
        }
        Ok(())
    }
}
