//! Plain cells by their histories (BaseCosmo, figure 6), for code that races.
//!
//! A write is named by the least view that has seen it, so a history is a map from views to values.

use super::Access;
use crate::heap::{Chunk, Holding, Need, Resource, Wanted};
use crate::report::Race;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::{core::Cell, diagnostic::Code, span::Span};

fn history_of(wanted: &Wanted) -> Wanted {
    let Resource::Cell(cell) = wanted.resource else { return wanted.clone() };
    Wanted { resource: Resource::History(cell), ..wanted.clone() }
}

impl Verifier<'_> {
    fn has_history(&self) -> bool {
        self.state.heap.iter().any(|chunk| matches!(chunk.resource, Resource::History(_)))
    }

    /// Whether the history is in what `open` has opened, or owned beside that.
    pub(super) fn continue_racy_step(&mut self, wanted: &Wanted, span: Span) -> Step<bool> {
        if self.state.open.is_empty() || !self.has_history() {
            return Ok(false);
        }
        self.end_spent_step(span)?;
        let found = self.locate(&history_of(wanted)).suffices();
        if found {
            self.spend_step();
        }
        Ok(found)
    }

    /// Opens what holds the cell's history, as an atomic access would, and says if enough is there.
    pub(super) fn begin_racy_step(&mut self, wanted: &Wanted, span: Span) -> Step<bool> {
        let before = self.state.clone();
        let found = self.open_for(&history_of(wanted), span)?;
        if found {
            self.spend_step()
        } else {
            self.state = before
        }
        Ok(found)
    }

    fn permit(
        &mut self,
        cell: Cell,
        address: &[Term],
        access: Access,
        span: Span,
    ) -> Step<(Wanted, Holding)> {
        let wanted = history_of(&self.wanted_for(cell, address, access));
        let holding = self.locate(&wanted);
        if !holding.suffices() {
            return Err(self.deny(&wanted, &holding, access, span));
        }
        if matches!(cell, Cell::Field(owner, _) if self.program[owner].in_library && self.program[owner].name != "ref")
        {
            let message = "the library's model of this type is right only without races";
            return Err(self.refuse(Code::Unsupported, span, message, ""));
        }
        let verb = if access == Access::Read { "read" } else { "write" };
        let message = format!("a {verb} of `{}`", self.show_key(wanted.resource, address));
        self.races.push(Race { span, message });
        Ok((wanted, holding))
    }

    fn value_sort(&self, history: Term) -> Sort {
        self.sort_args(self.sort_args(self.terms.sort(history))[1])[0]
    }

    /// BASE-NA-READ: any write that is no older than those which the domain has seen.
    pub(super) fn racy_read(&mut self, cell: Cell, address: &[Term], span: Span) -> Step<Term> {
        let (wanted, holding) = self.permit(cell, address, Access::Read, span)?;
        let history = self.inspect(&wanted, &holding)?.value;
        let write = self.fresh("write", Sort::VIEW);
        let allowed =
            self.apply_named("History._may_read", &[history, self.state.view, write], Sort::BOOL);
        self.assume(allowed);
        Ok(self.apply_named("History._value", &[history, write], self.value_sort(history)))
    }

    /// BASE-NA-WRITE: a new write, later than those which the domain has seen, but not always the last.
    pub(super) fn racy_write(
        &mut self,
        cell: Cell,
        address: &[Term],
        value: Term,
        span: Span,
    ) -> Step {
        let (wanted, holding) = self.permit(cell, address, Access::Write, span)?;
        let old = self.take_fraction(&wanted, &holding)?;
        let (write, sort) = (self.fresh("write", Sort::VIEW), self.terms.sort(old.value));
        let allowed = self.apply_named(
            "History._may_write",
            &[old.value, self.state.view, write],
            Sort::BOOL,
        );
        self.assume(allowed);
        self.state.view = self.terms.join(self.state.view, write);
        let value = self.apply_named("History.add", &[old.value, write, value], sort);
        self.state.heap.push(Chunk { value, origin: span, ..old });
        Ok(())
    }

    /// Cosmo's `c |-> x` is a history whose latest write is of `x`, and has been seen. So a share that
    /// is owned in one form is put in the other, if that is the one asked for. `value` is of its sort.
    pub fn convert_to(&mut self, resource: Resource, key: &[Term], value: Term) -> Step {
        let other = match resource {
            Resource::History(cell) => Resource::Cell(cell),
            Resource::Cell(cell) if self.has_history() => Resource::History(cell),
            _ => return Ok(()),
        };
        let wanted = Wanted::new(other, key, Need::SomeFraction);
        let holding = self.locate(&wanted);
        if !holding.suffices() {
            return Ok(());
        }
        let (old, sort) = (self.take_fraction(&wanted, &holding)?, self.terms.sort(value));
        let write = self.fresh("write", Sort::VIEW);
        let ends_with = |this: &mut Self, history, value| {
            let fact = this.apply_named("History._ends_with", &[history, write, value], Sort::BOOL);
            this.assume(fact);
        };
        let (value, view) = match resource {
            // The first write is the latest only if it is the only one.
            Resource::History(_) if old.view == Term::BOTTOM => {
                (self.apply_named("History.start", &[old.value], sort), Term::BOTTOM)
            }
            Resource::History(_) => {
                let history = self.fresh("history", sort);
                ends_with(self, history, old.value);
                self.assume(self.terms.included(write, old.view));
                (history, Term::BOTTOM)
            }
            _ => {
                let latest = self.fresh("latest", sort);
                ends_with(self, old.value, latest);
                (latest, write)
            }
        };
        self.add(Chunk { resource, value, view, ..old });
        Ok(())
    }
}
