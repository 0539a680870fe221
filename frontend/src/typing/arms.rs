//! The arms of a match, and what each learns of types from the constructors of GADTs.

use super::mutable_pattern::{Read, forbid, may_write, only_if, test_reads};
use super::pattern::Matches;
use super::{Typer, type_error};
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{boolean, var, variables};
use crate::syntax::ast;

/// What an arm has learnt. It is found by a variable that is bound around the arm's pattern.
pub struct Refinement {
    pub equations: Vec<(TypeVar, Type)>,
    /// The variables from that one up to this are those of the guard and the body.
    pub end: VarId,
}

impl Typer {
    pub(super) fn arms<'a, Written: 'a, Body>(
        &mut self,
        arms: impl IntoIterator<Item = &'a ast::Arm<Written>>,
        (subject, matches): (&Type, Matches),
        mut body: impl FnMut(&mut Self, &Written, Vec<Read>) -> Fallible<Body>,
    ) -> Fallible<Vec<Arm<Body>>> {
        let mut after_effect = false;
        let loose = self.is_erasing().then(|| self.table.generalisable(subject).ok()).flatten();
        let mut arm = |typer: &mut Self, arm: &ast::Arm<Written>| {
            let (known, overloads) = (typer.table.equations.len(), typer.overloads.len());
            let first = typer.program.variables.len() as u32;
            let (mut pattern, reads) = typer.refining_pattern(&arm.pattern, subject, matches)?;
            let span = pattern.span;
            if let Some(loose) = &loose {
                typer.loosen(
                    (first..typer.program.variables.len() as u32).map(VarId),
                    loose,
                    span,
                )?;
            }
            let tests_reads = reads.iter().any(|read| read.can_fail || arm.guard.is_some());
            let whole = tests_reads.then(|| typer.variable("_", subject, span));
            let learns = typer.table.equations.len() > known;
            let marker = learns.then(|| typer.variable("_", subject, span));
            let guard = match whole {
                Some(whole) => {
                    pattern = Pattern { kind: PatternKind::Bind(whole, pattern.into()), span };
                    Some(typer.reading_guard(arm, var(whole, subject, span), matches)?)
                }
                None => arm.guard.as_ref().map(|guard| typer.condition(guard)).transpose()?,
            };
            after_effect |= guard.as_ref().is_some_and(may_write);
            if after_effect {
                forbid(&reads, "at or after a `when` that may have an effect")?;
            }
            let body = body(typer, &arm.body, reads)?;
            if let Some(marker) = marker {
                typer.decide_since(overloads)?;
                let equations = typer.table.equations.split_off(known);
                let end = VarId(typer.program.variables.len() as u32);
                typer.refinements.insert(marker, Refinement { equations, end });
                pattern = Pattern { kind: PatternKind::Bind(marker, pattern.into()), span };
            }
            Ok(Arm { pattern, guard, body })
        };
        let (arms, tags): (Vec<_>, _) = (arms.into_iter().collect(), self.matched_tags.len());
        let all = arms.iter().map(|written| self.scoped(|typer| arm(typer, written)));
        let all = all.collect::<Fallible<_>>()?;
        self.settle_tags(&Vec::from_iter(arms.iter().map(|arm| &arm.pattern)), tags);
        Ok(all)
    }

    /// Matches the subject again, with the mutable fields of the pattern, and then the arm's guard.
    fn reading_guard<Written>(
        &mut self,
        arm: &ast::Arm<Written>,
        subject: Expr,
        matches: Matches,
    ) -> Fallible<Expr> {
        self.scoped(|typer| {
            let known = typer.table.equations.len();
            let (pattern, reads) = typer.refining_pattern(&arm.pattern, &subject.ty, matches)?;
            typer.table.equations.truncate(known);
            let always = boolean(ExprKind::Literal(Literal::Bool(true)), pattern.span);
            let guard = arm
                .guard
                .as_ref()
                .map(|guard| typer.nested(reads.len(), guard.span, |typer| typer.condition(guard)));
            Ok(only_if(subject, pattern, test_reads(reads, guard.transpose()?.unwrap_or(always))))
        })
    }

    /// Fails if `ty` has a type that a constructor hides, and that a pattern since `first` named.
    pub(super) fn keep_hidden(
        &self,
        ty: &Type,
        first: TypeVar,
        span: crate::span::Span,
    ) -> Fallible<()> {
        if !self.table.has_hidden_since(first) {
            return Ok(());
        }
        let all = variables([&self.resolve(ty, span)?]);
        if all.into_iter().any(|var| var >= first && self.table.is_hidden(var)) {
            return type_error(span, "a type that a constructor hides would leave its arm");
        }
        Ok(())
    }
}
