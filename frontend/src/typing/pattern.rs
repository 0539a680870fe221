//! Patterns, and the arms that they head.

use super::mutable_pattern::{Read, forbid, may_write};
use super::{Mode, Typer, arity_error, type_error};
use crate::core::*;
use crate::failure::{Fallible, forbidden, unsupported};
use crate::make::{components, plain, var, wildcard};
use crate::span::Span;
use crate::syntax::ast::{self, Name, Path};

/// The variables of one pattern, or of all those of a `let ... and`.
#[derive(Default)]
pub struct Binders {
    pub found: Vec<VarId>,
    /// The loads that must follow the match, in order. An annotation has none.
    pub reads: Vec<Read>,
    /// Those of the left sides of the or-patterns around this point.
    shared: Vec<VarId>,
}

/// Whether `exception p` may stand at the top of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matches {
    Value,
    Exception,
}

impl Typer {
    /// Brings the pattern's variables into scope.
    pub(super) fn bind_pattern(
        &mut self,
        pattern: &ast::Pattern,
        ty: &Type,
        matches: Matches,
    ) -> Fallible<(Pattern, Vec<Read>)> {
        let mut binders = Binders::default();
        let pattern = self.pattern_of(pattern, ty, matches, &mut binders)?;
        let reads = std::mem::take(&mut binders.reads);
        self.bind_all(binders);
        Ok((pattern, reads))
    }

    pub(super) fn bind_all(&mut self, binders: Binders) {
        binders.found.into_iter().for_each(|id| self.bind(id, self.role()));
    }

    pub(super) fn arms<'a, Written: 'a, Body>(
        &mut self,
        arms: impl IntoIterator<Item = &'a ast::Arm<Written>>,
        (subject, matches): (&Type, Matches),
        mut body: impl FnMut(&mut Self, &Written, Vec<Read>) -> Fallible<Body>,
    ) -> Fallible<Vec<Arm<Body>>> {
        let mut after_effect = false;
        let mut arm = |typer: &mut Self, arm: &ast::Arm<Written>| {
            let (pattern, reads) = typer.bind_pattern(&arm.pattern, subject, matches)?;
            if arm.guard.is_some() {
                forbid(&reads, "in an arm with `when`")?;
            } else if after_effect {
                forbid(&reads, "after a `when` that may have an effect")?;
            }
            let guard = arm.guard.as_ref().map(|guard| typer.condition(guard)).transpose()?;
            after_effect |= guard.as_ref().is_some_and(may_write);
            Ok(Arm { pattern, guard, body: body(typer, &arm.body, reads)? })
        };
        arms.into_iter().map(|written| self.scoped(|typer| arm(typer, written))).collect()
    }

    pub(super) fn pattern(
        &mut self,
        pattern: &ast::Pattern,
        ty: &Type,
        binders: &mut Binders,
    ) -> Fallible<Pattern> {
        self.pattern_of(pattern, ty, Matches::Value, binders)
    }

    fn pattern_of(
        &mut self,
        pattern: &ast::Pattern,
        ty: &Type,
        matches: Matches,
        binders: &mut Binders,
    ) -> Fallible<Pattern> {
        use ast::PatternKind as P;
        let span = pattern.span;
        let kind = self.nested(1, span, |typer| match &pattern.kind {
            P::Any => Ok(PatternKind::Any),
            P::Var(name) => {
                Ok(PatternKind::Bind(typer.binder(name, ty, binders)?, wildcard(span).into()))
            }
            P::Alias(inner, name) => {
                let inner = typer.pattern(inner, ty, binders)?;
                Ok(PatternKind::Bind(typer.binder(name, ty, binders)?, inner.into()))
            }
            P::Literal(literal) => {
                let (literal, found) = super::expr::literal(literal);
                typer.expect(&plain(found), ty, span).map(|()| PatternKind::Literal(literal))
            }
            P::Tuple(all) => {
                let types = typer.expect_tuple(all.len(), ty, span)?;
                typer.patterns(all, &types, binders).map(PatternKind::Tuple)
            }
            P::Construct(path, arg) => {
                typer.constructor_pattern(path, arg.as_deref(), ty, span, binders)
            }
            P::List(all) => {
                typer.nested(all.len(), span, |typer| typer.list_pattern(all, ty, span, binders))
            }
            P::Record(all) => typer.record_pattern(all, ty, span, binders),
            P::Or(left, right) => typer.or_pattern([left, right], ty, matches, binders),
            P::Typed(inner, written) => {
                typer.constrain(written, ty, span)?;
                Ok(typer.pattern(inner, ty, binders)?.kind)
            }
            P::Exception(inner) if matches == Matches::Exception => {
                Ok(typer.pattern(inner, ty, binders)?.kind)
            }
            P::Exception(_) if typer.mode == Mode::Annotation => {
                Err(forbidden("handle an exception", span).into())
            }
            P::Exception(_) => type_error(span, "`exception` can only start an arm of `match`"),
            P::Unsupported(what) => unsupported(span, what),
        })?;
        Ok(Pattern { kind, span })
    }

    fn patterns(
        &mut self,
        all: &[ast::Pattern],
        types: &[Type],
        binders: &mut Binders,
    ) -> Fallible<Vec<Pattern>> {
        all.iter().zip(types).map(|(pattern, ty)| self.pattern(pattern, ty, binders)).collect()
    }

    fn binder(&mut self, name: &Name, ty: &Type, binders: &mut Binders) -> Fallible<VarId> {
        let same = |id: &&VarId| self.program[**id].name == name.text;
        if binders.found.iter().any(|id| same(&id)) {
            return type_error(name.span, format!("`{}` is bound twice here", name.text));
        }
        let id = match binders.shared.iter().rfind(same) {
            Some(&id) => self.expect(ty, &self.program[id].ty.clone(), name.span).map(|()| id)?,
            None => self.variable(&name.text, ty, name.span),
        };
        binders.found.push(id);
        Ok(id)
    }

    fn or_pattern(
        &mut self,
        [left, right]: [&ast::Pattern; 2],
        ty: &Type,
        matches: Matches,
        binders: &mut Binders,
    ) -> Fallible<PatternKind> {
        let (found, shared) = (binders.found.len(), binders.shared.len());
        let reads = binders.reads.len();
        let left = self.pattern_of(left, ty, matches, binders)?;
        binders.shared.extend(binders.found.drain(found..));
        let right = self.pattern_of(right, ty, matches, binders)?;
        forbid(&binders.reads[reads..], "under `|`")?;
        let (of_left, of_right) = (binders.shared.split_off(shared), &binders.found[found..]);
        let in_both = |id: &&VarId| of_left.contains(id) && of_right.contains(id);
        if let Some(&id) = of_left.iter().chain(of_right).find(|id| !in_both(id)) {
            let Variable { name, span, .. } = &self.program[id];
            return type_error(*span, format!("`{name}` must be bound on both sides of `|`"));
        }
        Ok(PatternKind::Or(left.into(), right.into()))
    }

    fn constructor_pattern(
        &mut self,
        path: &Path,
        arg: Option<&ast::Pattern>,
        ty: &Type,
        span: Span,
        binders: &mut Binders,
    ) -> Fallible<PatternKind> {
        let (index, types) = self.expect_constructor(path, ty, span)?;
        let args = match arg {
            Some(ast::Pattern { kind: ast::PatternKind::Any, span }) => {
                return Ok(PatternKind::Construct(
                    index,
                    types.iter().map(|_| wildcard(*span)).collect(),
                ));
            }
            Some(ast::Pattern { kind: ast::PatternKind::Tuple(all), .. }) if types.len() > 1 => all,
            Some(alone) => std::slice::from_ref(alone),
            None => &[],
        };
        if args.len() != types.len() {
            return arity_error(span, path, types.len(), args.len());
        }
        Ok(PatternKind::Construct(index, self.patterns(args, &types, binders)?))
    }

    fn list_pattern(
        &mut self,
        all: &[ast::Pattern],
        ty: &Type,
        span: Span,
        binders: &mut Binders,
    ) -> Fallible<PatternKind> {
        let list = self.expect_list(ty, span)?;
        let items = self.patterns(all, &vec![list.element; all.len()], binders)?;
        Ok(items
            .into_iter()
            .rev()
            .fold(PatternKind::Construct(list.nil, Vec::new()), |kind, item| {
                PatternKind::Construct(list.cons, vec![item, Pattern { kind, span }])
            }))
    }

    fn record_pattern(
        &mut self,
        all: &[(Path, ast::Pattern)],
        ty: &Type,
        span: Span,
        binders: &mut Binders,
    ) -> Fallible<PatternKind> {
        let labels: Vec<_> = all.iter().map(|(label, _)| label).collect();
        let owner = self.record_of(&labels, super::data::Labels::Some, ty)?;
        let record = self.expect_declared(owner, ty, span)?;
        let types = components(&self.program.types, &record, 0);
        let (mut kept, mut whole) = (Vec::new(), None);
        for (label, pattern) in all {
            let field = self.field_of(owner, label)?;
            match (self.field_kind(field), self.mode) {
                _ if matches!(pattern.kind, ast::PatternKind::Any) => {}
                (FieldKind::Mutable, Mode::Code) => {
                    let id = *whole.get_or_insert_with(|| self.variable("_", &record, span));
                    let place = (Cell::Field(owner, field.index), var(id, &record, label.span()));
                    self.read_field(place, pattern, &types[field.index], binders)?;
                }
                (FieldKind::Mutable, Mode::Annotation) => {
                    return Err(forbidden("read real memory", label.span()).into());
                }
                (FieldKind::Shard(_), _) => {
                    return Err(forbidden("match on a token of a machine", label.span()).into());
                }
                _ => kept.push((field.index, self.pattern(pattern, &types[field.index], binders)?)),
            }
        }
        let kind = PatternKind::Record(kept);
        Ok(match whole {
            Some(id) => PatternKind::Bind(id, Pattern { kind, span }.into()),
            None => kind,
        })
    }
}
