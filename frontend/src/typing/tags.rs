//! Polymorphic variants. In the core all are one type, whose constructors box their arguments.

use super::constructor::{Argument, Constructed};
use super::notation::{ABSENT, CLOSED, NO_ARGUMENT, Notation, PRESENT};
use super::rows::{Entry, Row};
use super::types::NewVariables;
use super::{Typer, type_error};
use crate::core::*;
use crate::failure::{Fallible, unsupported};
use crate::make::{named, parts, plain, type_id, wildcard};
use crate::span::Span;
use crate::syntax::ast::{self, Name, RowBound, RowField};

impl Typer {
    fn tag(&mut self, name: &str) -> TypeId {
        self.notation(Notation::Tag(name.to_owned()))
    }

    /// The index of the tag among the constructors of the core's type.
    fn tag_constructor(&mut self, name: &str, has_argument: bool) -> usize {
        let args = Vec::from_iter(has_argument.then(|| plain(TypeId::BOXED)));
        let wanted = Constructor { name: name.to_owned(), args, transparent: false };
        let TypeKind::Variant(all) = &mut self.program.types[TypeId::TAGS.0 as usize].kind else {
            return 0;
        };
        all.iter().position(|known| *known == wanted).unwrap_or_else(|| {
            all.push(wanted);
            all.len() - 1
        })
    }

    /// A pattern allows the tag, with `presence` unknown, and an expression has it.
    pub(super) fn expect_tag(
        &mut self,
        (name, has_argument): (&Name, bool),
        presence: Type,
        ty: &Type,
        span: Span,
    ) -> Fallible<Constructed> {
        let argument = if has_argument { self.table.fresh() } else { plain(NO_ARGUMENT) };
        let entry = Entry { tag: self.tag(&name.text), presence, argument: argument.clone() };
        let row = Row { entries: vec![entry], rest: self.table.fresh() };
        self.expect(&named(TypeId::TAGS, [row.into_type()]), ty, span)?;
        let args = Vec::from_iter(has_argument.then_some(Argument { ty: argument, boxed: true }));
        Ok(Constructed {
            index: self.tag_constructor(&name.text, has_argument),
            args,
            narrows: true,
        })
    }

    /// `#t` matches each tag of `t`.
    pub(super) fn tags_pattern(
        &mut self,
        path: &ast::Path,
        ty: &Type,
        span: Span,
    ) -> Fallible<PatternKind> {
        let name = self.type_name(path)?;
        let meaning = crate::make::substitute(
            &name.meaning,
            &name.params,
            &self.table.several(name.params.len()),
        );
        let mut entries = self.exact_row(&meaning, span)?;
        let mut all = Vec::new();
        for entry in &mut entries {
            entry.presence = self.table.fresh();
            let has_argument = type_id(&entry.argument) != Some(NO_ARGUMENT);
            let name = self.table.tag_name(entry.tag).to_owned();
            let args = Vec::from_iter(has_argument.then(|| wildcard(span)));
            let kind = PatternKind::Construct(self.tag_constructor(&name, has_argument), args);
            all.push(Pattern {
                kind: PatternKind::Cast(ty.clone(), Pattern { kind, span }.into()),
                span,
            });
        }
        let row = Row { entries, rest: self.table.fresh() };
        self.expect(&named(TypeId::TAGS, [row.into_type()]), ty, span)?;
        crate::make::any_of(all)
            .map_or_else(|| type_error(span, "this type has no tags"), |it| Ok(it.kind))
    }

    /// The variable at the end of the row, if `ty` is a polymorphic variant and has it nowhere else.
    /// A value of such a type has every type with more tags, whatever computed it.
    pub(super) fn open_row(&self, ty: &Type) -> Option<TypeVar> {
        let Row { entries, rest: Type::Var(var) } = self.row_of(ty)? else { return None };
        let arguments = entries.iter().map(|entry| self.table.resolve(&entry.argument).ok());
        let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
        (!crate::make::variables(&arguments).contains(&var)).then_some(var)
    }

    /// A type that has the named tags of the row, and may have any others.
    pub(super) fn only_tags(&mut self, row: Row, all: &[&ast::Path], span: Span) -> Fallible<Type> {
        let mut tags = Vec::new();
        for path in all {
            if path.name.is_tag() {
                tags.push(self.tag(&path.name.text));
            } else {
                let listed = self.exact_row(&self.type_name(path)?.meaning, span)?;
                tags.extend(listed.iter().map(|entry| entry.tag));
            }
        }
        let kept = row.entries.into_iter().filter(|entry| tags.contains(&entry.tag));
        let entries = kept.map(|entry| Entry { presence: plain(PRESENT), ..entry }).collect();
        Ok(named(TypeId::TAGS, [Row { entries, rest: self.table.fresh() }.into_type()]))
    }

    fn exact_row(&self, ty: &Type, span: Span) -> Fallible<Vec<Entry>> {
        match self.row_of(ty).filter(Row::is_closed) {
            Some(row) => Ok(row.entries),
            None => type_error(span, "this is not a polymorphic variant with all its tags listed"),
        }
    }

    pub(super) fn row_of(&self, ty: &Type) -> Option<Row> {
        let ty = self.table.known(ty);
        (type_id(ty) == Some(TypeId::TAGS)).then(|| self.table.row(&parts(ty)[0]))
    }

    pub(super) fn written_variant(
        &mut self,
        (fields, bound): (&[RowField], &RowBound),
        new: NewVariables,
        span: Span,
    ) -> Fallible<Type> {
        let mut entries = Vec::new();
        for field in fields {
            match field {
                RowField::Inherited(written) => {
                    let ty = self.written_type(written, new)?;
                    entries.extend(self.exact_row(&ty, written.span)?);
                }
                RowField::Tag(name, types) => {
                    let argument = match &types[..] {
                        [] => plain(NO_ARGUMENT),
                        [written] => self.written_type(written, new)?,
                        _ => return unsupported(span, "types joined by `&`"),
                    };
                    self.tag_constructor(&name.text, !types.is_empty());
                    entries.push(Entry {
                        tag: self.tag(&name.text),
                        presence: plain(PRESENT),
                        argument,
                    });
                }
            }
        }
        entries.sort_by_key(|entry| entry.tag);
        for pair in entries.windows(2).filter(|pair| pair[0].tag == pair[1].tag) {
            self.expect(&pair[1].argument, &pair[0].argument, span)?;
        }
        entries.dedup_by_key(|entry| entry.tag);
        let mut rest = plain(CLOSED);
        match bound {
            RowBound::Exactly => {}
            RowBound::AtLeast => rest = self.unnamed_variable(new, span)?,
            RowBound::AtMost(certain) => {
                for entry in &mut entries {
                    if !certain.iter().any(|name| name.text == self.table.tag_name(entry.tag)) {
                        entry.presence = self.unnamed_variable(new, span)?;
                    }
                }
            }
        }
        Ok(named(TypeId::TAGS, [Row { entries, rest }.into_type()]))
    }

    /// `(e :> t)`, where the two types differ at most in the tags that they have.
    pub(super) fn coerced(
        &mut self,
        inner: &ast::Expr,
        written: &ast::Type,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        self.constrain(written, ty, inner.span)?;
        let value = self.infer(inner)?;
        let smaller = self.with_fewer_tags(&self.resolve(ty, inner.span)?, &value.ty);
        match self.table.unify(&value.ty, &smaller) {
            Ok(()) => Ok(value.kind),
            Err(_) => unsupported(inner.span, "coercions that do more than add tags"),
        }
    }

    /// A subtype of `ty` that `source` may be.
    fn with_fewer_tags(&mut self, ty: &Type, source: &Type) -> Type {
        let source = self.table.known(source).clone();
        let is_covariant = match ty {
            Type::Named(id, _) => {
                self.program[*id].in_library
                    && matches!(&*self.program[*id].name, "list" | "option" | "result")
            }
            other => matches!(other, Type::Tuple(_)),
        };
        match self.row_of(ty) {
            Some(mut row) => {
                row.entries.retain(|entry| self.head(&entry.presence) != Some(ABSENT));
                let is_closed = self.row_of(&source).is_some_and(|found| found.is_closed());
                for entry in &mut row.entries {
                    if self.head(&entry.presence) == Some(PRESENT) {
                        entry.presence = self.table.fresh();
                    }
                }
                if is_closed && !row.is_closed() {
                    // The target gains the tags of the source.
                    let mut found = self.table.row(&parts(&source)[0]);
                    found.rest = self.table.fresh();
                    found.entries.retain(|entry| self.head(&entry.presence) != Some(ABSENT));
                    found.entries.iter_mut().for_each(|entry| entry.presence = plain(PRESENT));
                    if self.table.unify(&found.into_type(), &parts(ty)[0]).is_ok() {
                        return source;
                    }
                }
                named(TypeId::TAGS, [row.into_type()])
            }
            None if is_covariant && crate::make::same_head(ty, &source) => {
                let mut sources = parts(&source).iter();
                crate::make::map_parts(ty, |part| {
                    self.with_fewer_tags(part, sources.next().unwrap_or(part))
                })
            }
            None => ty.clone(),
        }
    }
}

/// The number that stands for a tag at run time, by which `compare` orders tags.
pub fn hash(tag: &str) -> i32 {
    let name = tag.trim_start_matches('`').bytes();
    let sum = name.fold(0_i32, |sum, byte| sum.wrapping_mul(223).wrapping_add(byte.into()));
    sum << 1 >> 1
}
