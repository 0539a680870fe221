//! Atomic cells (Cosmo, figure 9). Figure 10 is the same rules with `carries` left out.

use super::Access;
use crate::assertions::ACCESS_DEPTH;
use crate::heap::{Chunk, Holding, Wanted};
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::{core::Cell, span::Span};

impl<'a> Verifier<'a> {
    /// AT-ALLOC: the cell starts with the domain's view.
    pub(super) fn atomic_allocate(&mut self, sort: Sort, value: Term, span: Span) -> Term {
        let cell = self.fresh("atomic", sort);
        self.add(Chunk { view: self.state.view, ..self.whole(Cell::Atomic, &[cell], value, span) });
        cell
    }

    pub(super) fn atomic_read(&mut self, cell: Term, span: Span) -> Step<Term> {
        self.begin_atomic_step(&self.wanted_for(Cell::Atomic, &[cell], Access::Read), span)?;
        self.acquire(cell, span)
    }

    /// Writes `new(old)`, and answers with `old`.
    pub(super) fn atomic_update(
        &mut self,
        cell: Term,
        span: Span,
        new: impl FnOnce(Term) -> Term,
    ) -> Step<Term> {
        self.begin_atomic_step(&self.wanted_for(Cell::Atomic, &[cell], Access::Write), span)?;
        self.release(cell, span, new)
    }

    pub(super) fn fetch_and_add(
        &mut self,
        env: &Env<'a>,
        cell: Term,
        amount: Term,
        span: Span,
    ) -> Step<Term> {
        let terms = self.terms;
        self.begin_atomic_step(&self.wanted_for(Cell::Atomic, &[cell], Access::Write), span)?;
        if self.checks_overflow {
            let old = self.acquire(cell, span)?;
            self.note_held(old);
            self.require_fit(env, terms.fits(terms.add(old, amount)), &[old, amount], span)?;
        }
        self.release(cell, span, |old| terms.add(old, amount))
    }

    /// CAS-FAILURE is a read, and CAS-SUCCESS a write. The comparison is physical.
    pub(super) fn compare_and_set(
        &mut self,
        cell: Term,
        expected: Term,
        new: Term,
        span: Span,
    ) -> Step<Term> {
        self.begin_atomic_step(&self.wanted_for(Cell::Atomic, &[cell], Access::Write), span)?;
        let old = self.acquire(cell, span)?;
        let succeeds = self.physically_equal(old, expected);
        self.when(succeeds, |this| this.release(cell, span, |_| new).map(drop))?;
        Ok(succeeds)
    }

    /// AT-READ: any share will do. The domain gains the cell's view, and the cell gains nothing.
    fn acquire(&mut self, cell: Term, span: Span) -> Step<Term> {
        let chunk = match self.read_borrowed(Cell::Atomic, &[cell]) {
            Some(chunk) => chunk,
            None => {
                let (wanted, holding) = self.find_atomic(cell, Access::Read, span)?;
                self.inspect(&wanted, &holding)?
            }
        };
        self.state.view = self.terms.join(self.state.view, chunk.view);
        Ok(chunk.value)
    }

    /// AT-WRITE: the cell and the domain both end with the join of their views.
    fn release(&mut self, cell: Term, span: Span, new: impl FnOnce(Term) -> Term) -> Step<Term> {
        let (wanted, holding) = self.find_atomic(cell, Access::Write, span)?;
        let old = self.take_fraction(&wanted, &holding)?;
        self.state.view = self.terms.join(self.state.view, old.view);
        self.state.heap.push(Chunk { value: new(old.value), view: self.state.view, ..old.clone() });
        Ok(old.value)
    }

    fn find_atomic(&mut self, cell: Term, access: Access, span: Span) -> Step<(Wanted, Holding)> {
        let wanted = self.wanted_for(Cell::Atomic, &[cell], access);
        let holding = self.locate_or_unfold(&wanted, ACCESS_DEPTH);
        if holding.suffices() {
            Ok((wanted, holding))
        } else {
            Err(self.deny(&wanted, &holding, access, span))
        }
    }
}
