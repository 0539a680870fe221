//! What a match says of the tags that its subject can have. Where all its patterns name a tag, the
//! value has no other. Where one takes anything, the value's type has the tags that are named.

use super::Typer;
use super::notation::{CLOSED, PRESENT};
use crate::make::plain;
use crate::span::Span;
use crate::syntax::ast::{Pattern, PatternKind};

/// A tag that is deeper in a pattern leaves its type open.
const DEPTH: usize = 64;

/// The steps down to a part of a value: each a constructor, a field or neither, and a position.
type Place<'p> = Vec<(&'p str, usize)>;

#[derive(Default)]
struct Places<'p> {
    tags: Vec<(Span, Place<'p>)>,
    /// Where a pattern takes anything, except in the fields that it names.
    wildcards: Vec<(Place<'p>, Vec<&'p str>)>,
}

impl<'p> Places<'p> {
    fn walk(&mut self, pattern: &'p Pattern, place: Place<'p>) {
        let (mut stack, below) =
            (vec![(pattern, place)], |at: &Place<'p>, more: &[_]| [at, more].concat());
        while let Some((pattern, mut place)) = stack.pop() {
            match &pattern.kind {
                _ if place.len() > DEPTH => {}
                PatternKind::Any | PatternKind::Var(_) => self.wildcards.push((place, Vec::new())),
                PatternKind::Tags(_) => self.tags.push((pattern.span, place)),
                PatternKind::Construct(path, arg) => {
                    stack.extend(
                        arg.iter().map(|arg| (&**arg, below(&place, &[(&path.name.text, 0)]))),
                    );
                    self.tags.push((pattern.span, place));
                }
                PatternKind::Record(all) => {
                    stack.extend(
                        all.iter().map(|(it, part)| (part, below(&place, &[(&it.name.text, 0)]))),
                    );
                    self.wildcards
                        .push((place, all.iter().map(|(it, _)| &*it.name.text).collect()));
                }
                PatternKind::Tuple(all) => stack.extend(
                    all.iter().zip(0..).map(|(part, at)| (part, below(&place, &[("", at)]))),
                ),
                PatternKind::List(all) => {
                    for element in all.iter().take(DEPTH) {
                        stack.push((element, below(&place, &[("::", 0), ("", 0)])));
                        place.extend([("::", 0), ("", 1)]);
                    }
                }
                _ => stack.extend(pattern.parts().into_iter().map(|part| (part, place.clone()))),
            }
        }
    }

    fn is_closed(&self, tag: Span) -> bool {
        let covers = |place: &Place, (around, named): &(Place, Vec<&str>)| {
            let rest = place.strip_prefix(&around[..]);
            rest.is_some_and(|rest| rest.first().is_none_or(|(field, _)| !named.contains(field)))
        };
        let found = self.tags.iter().find(|(span, _)| *span == tag);
        found.is_some_and(|(_, place)| !self.wildcards.iter().any(|any| covers(place, any)))
    }
}

impl Typer {
    /// For the tags that `all` have had, from index `first` of `matched_tags` on.
    pub(super) fn settle_tags(&mut self, all: &[&Pattern], first: usize) {
        let seen = self.matched_tags.split_off(first);
        if seen.is_empty() {
            return;
        }
        let mut places = Places::default();
        all.iter().for_each(|pattern| places.walk(pattern, Vec::new()));
        for (span, ty) in seen {
            let Some(row) = self.row_of(&ty).filter(|row| !row.is_closed()) else { continue };
            // Either fails only where an annotation has fixed the row.
            if places.is_closed(span) {
                let _ = self.table.unify(&row.rest, &plain(CLOSED));
            } else {
                for entry in &row.entries {
                    let _ = self.table.unify(&entry.presence, &plain(PRESENT));
                }
            }
        }
    }
}
