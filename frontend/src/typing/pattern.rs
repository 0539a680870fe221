//! Patterns.

use super::constructor::{Argument, Constructed, Usage};
use super::mutable_pattern::{Read, forbid};
use super::{Mode, Typer, arity_error, type_error};
use crate::core::*;
use crate::failure::{Fallible, forbidden, unsupported};
use crate::make::{any_of, components, plain, var, wildcard};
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
    /// Whether this point is within an or-pattern.
    is_alternative: bool,
}

/// Whether `exception p` may stand at the top of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matches {
    Value,
    /// In a `match` that has handlers: only the alternatives of the pattern that are not such.
    Return,
    /// Only those that are.
    Exception,
}

pub fn has_side(pattern: &ast::Pattern, side: Matches) -> bool {
    let mut stack = vec![pattern];
    std::iter::from_fn(|| {
        let next = stack.pop()?;
        Some(match &next.kind {
            ast::PatternKind::Or(left, right) => {
                stack.extend([&**left, right]);
                false
            }
            ast::PatternKind::Exception(_) => side != Matches::Return,
            _ => side != Matches::Exception,
        })
    })
    .any(|found| found)
}

/// The constructors, tags and `#t` that the alternatives of a pattern start with, if all do.
fn heads(pattern: &ast::Pattern) -> Option<Vec<&Path>> {
    let (mut stack, mut found) = (vec![pattern], Vec::new());
    while let Some(next) = stack.pop() {
        match &next.kind {
            ast::PatternKind::Or(..) | ast::PatternKind::Alias(..) => stack.extend(next.parts()),
            ast::PatternKind::Construct(path, _) | ast::PatternKind::Tags(path) => found.push(path),
            _ => return None,
        }
    }
    Some(found)
}

/// Whether no constructor stands inside the first of an alternative.
fn is_flat(pattern: &ast::Pattern) -> bool {
    use ast::PatternKind::*;
    let mut stack = vec![(pattern, false)];
    while let Some((next, is_inside)) = stack.pop() {
        let builds = matches!(next.kind, Construct(..) | Tags(_) | List(_));
        if builds && is_inside {
            return false;
        }
        stack.extend(next.parts().into_iter().map(|part| (part, is_inside || builds)));
    }
    true
}

fn cast(ty: Type, pattern: Pattern) -> Pattern {
    Pattern { span: pattern.span, kind: PatternKind::Cast(ty, pattern.into()) }
}

impl Typer {
    /// Brings the pattern's variables into scope. It stands alone, outside an arm.
    pub(super) fn bind_pattern(
        &mut self,
        pattern: &ast::Pattern,
        ty: &Type,
        matches: Matches,
    ) -> Fallible<(Pattern, Vec<Read>)> {
        self.alone(pattern, |typer| typer.refining_pattern(pattern, ty, matches))
    }

    /// As [`Self::bind_pattern`], and leaves in scope the equations of types that it shows.
    pub(super) fn refining_pattern(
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

    pub(super) fn whole_pattern(
        &mut self,
        pattern: &ast::Pattern,
        ty: &Type,
        binders: &mut Binders,
    ) -> Fallible<Pattern> {
        self.alone(pattern, |typer| typer.pattern(pattern, ty, binders))
    }

    fn alone<T>(
        &mut self,
        pattern: &ast::Pattern,
        read: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        let (known, tags) = (self.table.equations.len(), self.matched_tags.len());
        let found = read(self)?;
        if self.table.equations.len() > known {
            self.doubt =
                Some((pattern.span, "equations of types from a pattern outside a `match`"));
            self.table.equations.truncate(known);
        }
        self.settle_tags(&[pattern], tags);
        Ok(found)
    }

    pub(super) fn bind_all(&mut self, binders: Binders) {
        binders.found.into_iter().for_each(|id| self.bind(id, self.role()));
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
        let known = self.table.known(ty).clone();
        if known != *self.table.head(ty) && !matches!(pattern.kind, P::Any | P::Var(_)) {
            return Ok(cast(known.clone(), self.pattern_of(pattern, &known, matches, binders)?));
        }
        let kind = self.nested(1, span, |typer| match &pattern.kind {
            P::Any => Ok(PatternKind::Any),
            P::Var(name) => {
                let id = typer.binder(name, ty, binders)?;
                let kind = PatternKind::Bind(id, wildcard(span).into());
                // The sides of an or-pattern may know its type under different names.
                let is_shared = binders.shared.contains(&id) && !typer.table.equations.is_empty();
                Ok(if is_shared {
                    cast(typer.program[id].ty.clone(), Pattern { kind, span }).kind
                } else {
                    kind
                })
            }
            P::Alias(inner, name) => typer.alias(inner, name, ty, binders),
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
            P::Tags(path) => {
                typer.matched_tags.push((span, ty.clone()));
                typer.tags_pattern(path, ty, span)
            }
            P::Range(first, last) => {
                typer.expect(&plain(TypeId::CHAR), ty, span)?;
                let each = |code: u8| Pattern {
                    kind: PatternKind::Literal(Literal::Int(code.into())),
                    span,
                };
                let all = (*first.min(last)..=*first.max(last)).map(each).collect();
                Ok(any_of(all).map_or(PatternKind::Any, |found| found.kind))
            }
            P::Open(module, inner) => typer.scoped(|typer| {
                typer.open(module)?;
                Ok(typer.pattern(inner, ty, binders)?.kind)
            }),
            P::Labelled(..) | P::Types(_) => {
                type_error(span, "only a parameter can have this form")
            }
            P::Record(all) => typer.record_pattern(all, ty, span, binders),
            P::Or(left, right) if !has_side(left, matches) => {
                Ok(typer.pattern_of(right, ty, matches, binders)?.kind)
            }
            P::Or(left, right) if !has_side(right, matches) => {
                Ok(typer.pattern_of(left, ty, matches, binders)?.kind)
            }
            P::Or(left, right) => typer.or_pattern([left, right], ty, matches, binders),
            P::Typed(inner, written) => {
                let written = written.unquantified();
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
            P::Unsupported(what, _) => unsupported(span, what),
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

    /// As in OCaml, the name gets its type from the constructors of the pattern alone.
    fn alias(
        &mut self,
        inner: &ast::Pattern,
        name: &Name,
        ty: &Type,
        binders: &mut Binders,
    ) -> Fallible<PatternKind> {
        let (pattern, span) = (self.pattern(inner, ty, binders)?, inner.span);
        let first = self.table.unused();
        let loose = match (heads(inner), self.row_of(ty)) {
            (all, _)
                if self.is_erasing()
                    && !(all.is_some() && self.is_refined(ty) && is_flat(inner)) =>
            {
                self.alias_type(&pattern, ty)?
            }
            (None, _) => {
                return Ok(PatternKind::Bind(self.binder(name, ty, binders)?, pattern.into()));
            }
            (Some(all), Some(row)) => self.only_tags(row, &all, span)?,
            (Some(all), None) => self.loosened(&all, ty, span)?,
        };
        let id = self.binder(name, &loose, binders)?;
        let old = crate::make::variables([&self.resolve(ty, span)?]);
        let is_new = |var| var >= first && !old.contains(&var);
        if self.is_erasing() {
            let mut new = crate::make::variables([&self.resolve(&loose, span)?]);
            new.retain(|var| is_new(*var));
            self.loosen([id], &new, span)?;
        } else if !binders.is_alternative {
            self.generalise_rows(id, is_new)?;
        }
        if self.resolve(&loose, span)? == self.resolve(ty, span)? {
            return Ok(PatternKind::Bind(id, pattern.into()));
        }
        let kind = PatternKind::Bind(id, cast(ty.clone(), pattern).into());
        Ok(cast(loose, Pattern { kind, span }).kind)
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
        // What only one side shows of types does not hold in the arm.
        let known = self.table.equations.len();
        let outer = std::mem::replace(&mut binders.is_alternative, true);
        let left = self.pattern_of(left, ty, matches, binders)?;
        self.table.equations.truncate(known);
        binders.shared.extend(binders.found.drain(found..));
        let right = self.pattern_of(right, ty, matches, binders)?;
        self.table.equations.truncate(known);
        binders.is_alternative = outer;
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
        let Constructed { index, args: types, narrows } =
            self.expect_constructor((path, arg.is_some()), Usage::Match, ty, span)?;
        self.matched_tags.extend(path.name.is_tag().then(|| (span, ty.clone())));
        // The type is kept so that, once it is known, it can rule other constructors out.
        let whole = |args| match PatternKind::Construct(index, args) {
            kind if narrows => cast(ty.clone(), Pattern { kind, span }).kind,
            kind => kind,
        };
        let args = match arg {
            Some(ast::Pattern { kind: ast::PatternKind::Any, span }) => {
                return Ok(whole(types.iter().map(|_| wildcard(*span)).collect()));
            }
            Some(ast::Pattern { kind: ast::PatternKind::Tuple(all), .. }) if types.len() > 1 => all,
            Some(alone) => std::slice::from_ref(alone),
            None => &[],
        };
        if args.len() != types.len() {
            return arity_error(span, path, types.len(), args.len());
        }
        let each = |(arg, Argument { ty, boxed }): (_, Argument)| {
            let pattern = self.pattern(arg, &ty, binders)?;
            Ok(if boxed { cast(ty, pattern) } else { pattern })
        };
        args.iter().zip(types).map(each).collect::<Fallible<_>>().map(whole)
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
        for (field, label, pattern) in self.in_declared_order(owner, all)? {
            match (self.field_kind(field), self.mode) {
                _ if matches!(pattern.kind, ast::PatternKind::Any) => {}
                (FieldKind::Mutable, Mode::Code) => {
                    let id = *whole.get_or_insert_with(|| self.variable("_", &record, span));
                    let place = (Cell::Field(owner, field.index), var(id, &record, label.span()));
                    self.match_field(place, pattern, &types[field.index], binders)?;
                }
                (FieldKind::Atomic, Mode::Code) => {
                    return type_error(label.span(), "a pattern cannot read an atomic field");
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
