//! `Obj.slot (c |-> _)`: the whole of a plain cell, whose contents may be a filler.
//!
//! In the heap it is the cell, marked as blank. Only a write or another slot can use a blank cell.

use super::locate::Part;
use super::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::assertions::Source;
use crate::verifier::Verifier;
use vantage_encoding::Term;
use vantage_frontend::{core::Cell, span::Span};

impl Verifier<'_> {
    /// The cell of a slot. Of any other assertion, `Obj.slot` is a predicate that nothing gives.
    fn cell_of_slot(&mut self, resource: Resource, key: &[Term], span: Span) -> Option<Chunk> {
        let Resource::Predicate(symbol) = resource else { return None };
        self.slot.filter(|&slot| self.props.predicate_of(symbol) == Some(slot))?;
        let produce = |this: &mut Self| this.produce_prop(key[0], Source::at(Term::BOTTOM), span);
        let [cell] = <[Chunk; 1]>::try_from(self.footprint(produce)).ok()?;
        let is_whole = cell.share == Share::Fraction(self.terms.ratio(1, 1))
            && cell.guard == Term::TRUE
            && cell.family.is_none();
        matches!(cell.resource, Resource::Cell(kind) if kind.is_plain() && is_whole).then_some(cell)
    }

    /// The blank cell that `chunk` stands for, if it is a slot.
    pub(super) fn open_slot(&mut self, chunk: &Chunk) -> Option<Chunk> {
        if chunk.family.is_some() {
            return None;
        }
        let Chunk { resource, key, share, value, .. } =
            self.cell_of_slot(chunk.resource, &chunk.key, chunk.origin)?;
        if resource == Resource::Cell(Cell::Element) {
            self.assume(self.terms.implies(chunk.guard, self.in_bounds(key[0], key[1])));
        }
        let value = self.fresh("filler", self.terms.sort(value));
        Some(Chunk { resource, key, share, value, blank: Term::TRUE, ..chunk.clone() })
    }

    /// If a slot is wanted, makes it of its cell, whatever that holds.
    pub(super) fn locate_slot(&mut self, wanted: &Wanted) -> Option<Holding> {
        let span = self.calls.site;
        let cell = self.cell_of_slot(wanted.resource, &wanted.key, span)?;
        let whole = Need::Fraction(self.terms.ratio(1, 1));
        let any = Wanted { may_be_blank: true, ..Wanted::new(cell.resource, &cell.key, whole) };
        let holding = self.locate(&any);
        let Some(Ok(taken)) = holding.suffices().then(|| self.take_fraction(&any, &holding)) else {
            return Some(Holding::none());
        };
        let slot = Chunk::new(wanted.resource, &wanted.key, Share::Token, taken.origin);
        self.state.heap.push(Chunk { view: taken.view, ..slot });
        Some(Holding::sufficient(vec![Part { index: self.state.heap.len() - 1, when: Term::TRUE }]))
    }
}
