//! Finding the chunks that pay for something. Nothing is given up here.

use super::{Chunk, Resource, Share};
use crate::verifier::Verifier;
use std::rc::Rc;
use vantage_encoding::Term;

#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// Any share at all, or one copy.
    Some,
    /// Some fraction of a cell.
    SomeFraction,
    Fraction(Term),
}

#[derive(Clone)]
pub struct Wanted {
    pub resource: Resource,
    pub key: Rc<[Term]>,
    pub need: Need,
    /// Whether a cell that holds a filler will do.
    pub may_be_blank: bool,
}

impl Wanted {
    pub fn new(resource: Resource, key: &[Term], need: Need) -> Self {
        Wanted { resource, key: key.into(), need, may_be_blank: false }
    }
}

/// Chunks that may be the wanted one. It is good until the heap changes.
pub struct Holding {
    pub parts: Vec<Part>,
    /// When they suffice; `true` once that is proved.
    pub enough: Term,
    /// If they do not, the guard and the `when` of each that is not a member of a family.
    guards: Vec<(Term, Term)>,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub index: usize,
    /// When that chunk is owned, and is the wanted one.
    pub when: Term,
}

impl Holding {
    pub fn sufficient(parts: Vec<Part>) -> Self {
        Holding { parts, enough: Term::TRUE, guards: Vec::new() }
    }

    pub fn none() -> Self {
        Holding { parts: Vec::new(), enough: Term::FALSE, guards: Vec::new() }
    }

    pub fn suffices(&self) -> bool {
        self.enough == Term::TRUE
    }
}

impl Verifier<'_> {
    /// Looks among the chunks as they stand, then in iterated conjunctions.
    pub fn locate(&mut self, wanted: &Wanted) -> Holding {
        // To take an amount that is not positive would leave more than was owned.
        if let Need::Fraction(amount) = wanted.need
            && !self.holds(self.terms.lt(self.terms.ratio(0, 1), amount))
        {
            return Holding::none();
        }
        if let Some(holding) = self.locate_slot(wanted) {
            return holding;
        }
        let same_key = self.parts(wanted, |chunk| chunk.key == wanted.key);
        // A copy in a family may be known at a better view, or tie the value to other members.
        let has_copies = |chunk: &Chunk| {
            chunk.family.is_some()
                && chunk.is_duplicable()
                && self.could_pay(chunk, wanted)
                && chunk.key.first() == wanted.key.first()
        };
        let is_only_source = !same_key.is_empty() && !self.state.heap.iter().any(has_copies);
        if is_only_source && self.holds(self.enough(&same_key, wanted.need)) {
            return Holding::sufficient(same_key);
        }
        let before = self.parts(wanted, |_| true);
        let guards =
            before.iter().map(|part| (self.state.heap[part.index].guard, part.when)).collect();
        self.split_off(wanted);
        let parts = self.parts(wanted, |_| true);
        let enough = self.enough(&parts, wanted.need);
        if parts.is_empty() || !self.holds(enough) {
            return Holding { parts, enough, guards };
        }
        Holding::sufficient(self.narrow(parts, wanted.need))
    }

    fn parts(&self, wanted: &Wanted, select: impl Fn(&Chunk) -> bool) -> Vec<Part> {
        let usable = |(_, chunk): &(usize, &Chunk)| {
            chunk.family.is_none() && select(chunk) && self.could_pay(chunk, wanted)
        };
        let chunks = self.state.heap.iter().enumerate().filter(usable);
        let terms = self.terms;
        let parts = chunks.map(|(index, chunk)| {
            let is_usable = terms.implies(chunk.blank, terms.bool(wanted.may_be_blank));
            Part { index, when: terms.and(chunk.matches(terms, &wanted.key), is_usable) }
        });
        parts.filter(|part| part.when != Term::FALSE).collect()
    }

    pub(super) fn could_pay(&self, chunk: &Chunk, wanted: &Wanted) -> bool {
        (wanted.need == Need::Some || !chunk.is_duplicable())
            && chunk.is_like(self.terms, wanted.resource, &wanted.key)
    }

    fn enough(&self, parts: &[Part], need: Need) -> Term {
        let terms = self.terms;
        let pays_alone = |part: &Part| match (need, self.state.heap[part.index].share) {
            (Need::Fraction(needed), Share::Fraction(held)) => terms.le(needed, held) == Term::TRUE,
            _ => true,
        };
        match need {
            Need::Fraction(needed) if !parts.iter().all(pays_alone) => {
                terms.le(needed, self.amount(parts))
            }
            _ => terms.any(parts.iter().map(|part| part.when)),
        }
    }

    /// The fraction of the cell that these parts make up.
    pub fn amount(&self, parts: &[Part]) -> Term {
        let (terms, zero) = (self.terms, self.terms.ratio(0, 1));
        parts.iter().fold(zero, |sum, part| match self.state.heap[part.index].share {
            Share::Fraction(fraction) => terms.add(sum, terms.ite(part.when, fraction, zero)),
            _ => sum,
        })
    }

    /// Fewer parts that still suffice, so that the chunks left behind stay simple.
    fn narrow(&mut self, parts: Vec<Part>, need: Need) -> Vec<Part> {
        if parts.len() == 1 {
            return parts;
        }
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for part in parts {
            match self.decide(part.when) {
                Term::FALSE => {}
                Term::TRUE => certain.push(Part { when: Term::TRUE, ..part }),
                _ => possible.push(part),
            }
        }
        if certain.is_empty() || self.enough(&certain, need) != Term::TRUE {
            certain.extend(possible);
        }
        certain
    }

    /// When the domain owns a chunk that is surely the wanted one, if that depends on the path.
    pub fn sometimes_owned(&mut self, holding: &Holding) -> Option<Term> {
        let terms = self.terms;
        for &(guard, when) in &holding.guards {
            if guard != Term::TRUE
                && self.holds(terms.implies(guard, when))
                && self.decide(guard) == guard
            {
                return Some(guard);
            }
        }
        None
    }
}
