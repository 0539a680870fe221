//! `Ghost.own g x`. Each piece is a chunk of its own. Pieces are joined and split again when an
//! assertion asks for one that is not there.

use crate::assertions::Instance;
use crate::heap::Chunk;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};

impl<'a> Verifier<'a> {
    pub(super) fn is_piece(&self, chunk: &Chunk) -> bool {
        chunk.family.is_none() && self.is_instance_of(chunk, self.library.own)
    }

    fn fits(&mut self, a: Term, b: Term) -> Term {
        self.apply_named("Ghost.fits", &[a, b], Sort::BOOL)
    }

    /// Two pieces at one name have a sum.
    pub(super) fn compatibility(&mut self, a: &Chunk, b: &Chunk) -> Term {
        if !self.is_piece(a) || !self.is_piece(b) || !a.is_like(self.terms, b.resource, &b.key) {
            return Term::TRUE;
        }
        let together = self.terms.and(a.guard, b.matches(self.terms, &a.key[..1]));
        let fits = self.fits(a.key[1], b.key[1]);
        self.terms.implies(together, fits)
    }

    pub(super) fn validity(&mut self, piece: &Chunk) -> Term {
        let valid = if self.is_piece(piece) { self.is_valid(piece.key[1]) } else { Term::TRUE };
        self.terms.implies(piece.guard, valid)
    }

    /// What follows from owning `new` beside the heap, if it is a piece.
    pub fn learn_validity(&mut self, new: &Chunk) {
        if self.is_piece(new) {
            let mut facts = vec![self.validity(new)];
            facts
                .extend(self.state.heap.clone().iter().map(|other| self.compatibility(new, other)));
            self.assume(self.terms.all(facts));
        }
    }

    /// Pays for a piece out of the sum of those that are owned at its name, and says if it could.
    pub fn split_or_join(&mut self, instance: &Instance<'a>) -> Step<bool> {
        let (terms, resource) = (self.terms, instance.wanted().resource);
        let name = self.find_key(resource, &instance.args[..1])[0];
        if self.has_witnesses(name) {
            return Ok(false);
        }
        let (before, sort) = (self.state.clone(), terms.sort(instance.args[1]));
        let unit = self.apply_named("Ghost.unit", &[], sort);
        if self.is_surely(instance.args[1], unit) {
            return Ok(true);
        }
        let (mut sum, mut origin) = (None, None);
        for (index, chunk) in before.heap.iter().enumerate() {
            let is_like = self.is_piece(chunk) && chunk.is_like(terms, resource, &instance.args);
            let when =
                self.decide(if is_like { chunk.matches(terms, &[name]) } else { Term::FALSE });
            if when == Term::FALSE {
                continue;
            }
            self.state.heap[index].guard = terms.and(chunk.guard, terms.not(when));
            let piece = terms.ite(when, chunk.key[1], unit);
            sum = Some(sum.map_or(piece, |sum| self.join_pieces(sum, piece)));
            origin = Some(chunk.origin);
        }
        self.state.heap.retain(|chunk| chunk.guard != Term::FALSE);
        let (Some(sum), Some(origin)) = (sum, origin) else { return Ok(false) };
        self.match_against(self.resolve(instance.args[1]), sum);
        let part = self.resolve(instance.args[1]);
        if self.is_surely(part, sum) {
            return Ok(true);
        }
        let included = self.apply_named("Ghost.included", &[part, sum], Sort::BOOL);
        if self.has_witnesses(part) || !self.holds(included) {
            self.state = before;
            return Ok(false);
        }
        let rest = self.apply_named("Ghost.minus", &[sum, part], sort);
        self.assume(included);
        self.add(Chunk { key: [name, rest].into(), ..instance.chunk(Term::BOTTOM, origin) });
        Ok(true)
    }

    fn is_surely(&mut self, element: Term, other: Term) -> bool {
        let equal = self.terms.eq(self.resolve(element), other);
        !self.has_witnesses(equal) && self.holds(equal)
    }

    /// The sum of two pieces that are owned together.
    fn join_pieces(&mut self, a: Term, b: Term) -> Term {
        let fits = self.fits(a, b);
        self.assume(fits);
        self.apply_named("Ghost.plus", &[a, b], self.terms.sort(a))
    }
}
