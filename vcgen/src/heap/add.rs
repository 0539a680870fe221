//! Gaining a chunk, and what follows from owning it beside the others.

use super::{Chunk, Resource, Share};
use crate::verifier::Verifier;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::Cell;

impl Verifier<'_> {
    pub fn add(&mut self, chunk: Chunk) {
        if chunk.guard == Term::FALSE || chunk.is_duplicable() && self.state.heap.contains(&chunk) {
            return;
        }
        let chunk = self.open_slot(&chunk).unwrap_or(chunk);
        let related = match chunk.resource {
            Resource::Cell(_) | Resource::History(_) if chunk.resource.is_cell() => {
                vec![chunk.resource]
            }
            Resource::Monotone(cell, order) => vec![chunk.resource, Resource::Reached(cell, order)],
            Resource::Reached(cell, order) => vec![Resource::Monotone(cell, order)],
            _ => Vec::new(),
        };
        if !related.is_empty() {
            let like = |other: &&Chunk| {
                related.iter().any(|&resource| other.is_like(self.terms, resource, &chunk.key))
            };
            let others = self.state.heap.iter().filter(like);
            let facts = self.terms.all(others.map(|other| self.agreement(&chunk, other)));
            self.assume(self.terms.and(facts, self.within_the_whole(&chunk)));
        }
        self.learn_validity(&chunk);
        self.meet_borrows(&chunk);
        let twin = self.state.heap.iter().position(|other| combines(&chunk, other));
        let chunk = match twin {
            Some(index) => {
                let other = self.state.heap.remove(index);
                self.combined(other, chunk)
            }
            None => chunk,
        };
        self.witness(&chunk);
        self.state.heap.push(chunk);
    }

    /// Two shares of one cell hold one value, and are together no more than the whole.
    pub fn agreement(&self, a: &Chunk, b: &Chunk) -> Term {
        let terms = self.terms;
        let (single, family) = match (&a.family, &b.family) {
            (None, None) if a.resource != b.resource => return self.at_least(a, b),
            (None, None) => {
                let one = terms.ratio(1, 1);
                let same_cell = terms.and(a.guard, b.matches(terms, &a.key));
                let fits = match (a.share, b.share) {
                    // The usual pair, and there are many: it is worth sparing the arithmetic.
                    (Share::Fraction(p), Share::Fraction(q)) if (p, q) == (one, one) => {
                        return terms.not(same_cell);
                    }
                    (Share::Fraction(p), Share::Fraction(q)) => terms.le(terms.add(p, q), one),
                    (Share::Fraction(q), _) | (_, Share::Fraction(q)) => terms.lt(q, one),
                    _ => Term::TRUE,
                };
                return terms.implies(same_cell, terms.and(fits, terms.eq(a.value, b.value)));
            }
            (None, _) => (a, b),
            (_, None) => (b, a),
            // Two families meet when an index of either is split off.
            _ => return Term::TRUE,
        };
        terms.all(self.guess_indices(family, &single.key).iter().map(|values| {
            let (member, known) = family.at(terms, values);
            terms.and(known, self.agreement(single, &member))
        }))
    }

    /// Three or more fractions of one cell are no more than the whole either.
    fn within_the_whole(&self, new: &Chunk) -> Term {
        let (terms, zero, one) = (self.terms, self.terms.ratio(0, 1), self.terms.ratio(1, 1));
        // A whole cell is apart from each other share already.
        let part_of = |chunk: &Chunk| match (chunk.share, &chunk.family) {
            (Share::Fraction(part), None) if part != one => {
                Some(terms.ite(chunk.matches(terms, &new.key), part, zero))
            }
            _ => None,
        };
        let like = |other: &&Chunk| other.is_like(terms, new.resource, &new.key);
        let others: Vec<_> = self.state.heap.iter().filter(like).filter_map(part_of).collect();
        match part_of(new).filter(|_| others.len() > 1) {
            Some(own) => terms.le(others.into_iter().fold(own, |a, b| terms.add(a, b)), one),
            None => Term::TRUE,
        }
    }

    fn combined(&mut self, old: Chunk, new: Chunk) -> Chunk {
        let share = match (old.share, new.share) {
            (Share::Fraction(p), Share::Fraction(q)) => Share::Fraction(self.terms.add(p, q)),
            _ => old.share,
        };
        let view =
            self.common_view(old.resource, &[(Term::TRUE, old.view), (Term::TRUE, new.view)]);
        Chunk { share, view, blank: self.terms.or(old.blank, new.blank), origin: new.origin, ..old }
    }

    /// The best view for a cell, given the views of its shares and when each is owned. All shares
    /// speak of one moment of the cell: an atomic cell holds each of the views, and the latest
    /// write of a plain cell is in each.
    pub(super) fn common_view(&mut self, resource: Resource, views: &[(Term, Term)]) -> Term {
        let terms = self.terms;
        if let [(_, only)] = views {
            return *only;
        }
        if resource == Resource::Cell(Cell::Atomic) {
            let owned = views.iter().map(|&(when, view)| terms.ite(when, view, Term::BOTTOM));
            return owned.fold(Term::BOTTOM, |all, view| terms.join(all, view));
        }
        let is_below_all =
            |view| views.iter().all(|other| terms.included(view, other.1) == Term::TRUE);
        let agreed = views.iter().all(|other| other.1 == views[0].1);
        let least = views
            .iter()
            .find(|(when, view)| (agreed || *when == Term::TRUE) && is_below_all(*view));
        least.map(|found| found.1).unwrap_or_else(|| {
            let write = self.fresh("write", Sort::VIEW);
            let within = |&(when, view)| terms.implies(when, terms.included(write, view));
            self.assume(terms.all(views.iter().map(within)));
            write
        })
    }
}

fn combines(a: &Chunk, b: &Chunk) -> bool {
    let plain = |chunk: &Chunk| chunk.guard == Term::TRUE && chunk.family.is_none();
    let same_kind = match a.resource {
        resource if resource.is_cell() => a.is_duplicable() == b.is_duplicable(),
        _ => a.is_duplicable() && (a.view, a.value) == (b.view, b.value),
    };
    a.resource == b.resource && a.key == b.key && same_kind && plain(a) && plain(b)
}
