//! Plain cells (Cosmo, figure 9) and ghost cells, which are objective and take no step.

use crate::assertions::ACCESS_DEPTH;
use crate::explain::{Blame, Problem, Site};
use crate::heap::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::values::Shape;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{Cell, FieldKind};
use vantage_frontend::{diagnostic::Code, span::Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

/// What a cell is to hold, and whether that is a filler.
pub(super) type Contents = (Term, bool);

/// What allows an access.
enum Permission {
    Owned(Wanted, Holding),
    /// Only for a read.
    Borrowed(Chunk),
    /// The cell's history is owned, for this step at least.
    Racy,
}

impl Verifier<'_> {
    /// NA-ALLOC: the first write has timestamp 0, which every view includes.
    fn allocate(&mut self, cell: Cell, address: &[Term], (value, is_filler): Contents, span: Span) {
        self.add(Chunk {
            blank: self.terms.bool(is_filler),
            ..self.whole(cell, address, value, span)
        });
    }

    pub(super) fn whole(&self, cell: Cell, address: &[Term], value: Term, span: Span) -> Chunk {
        let share = Share::Fraction(self.terms.ratio(1, 1));
        Chunk { value, ..Chunk::new(Resource::Cell(cell), address, share, span) }
    }

    pub(super) fn allocate_record(&mut self, sort: Sort, values: &[Contents], span: Span) -> Term {
        let record = self.fresh("block", sort);
        let Some(Shape::Declared(id)) = self.shape(sort) else { return record };
        for (index, (field, &contents)) in self.record_fields(sort).iter().zip(values).enumerate() {
            if field.kind == FieldKind::Mutable {
                self.allocate(Cell::Field(id, index), &[record], contents, span);
            } else {
                let (selected, value) = (self.field(record, index), contents.0);
                self.assume(self.terms.eq(selected, value));
                self.sorts.fields.insert((record, index), value);
            }
        }
        record
    }

    pub(super) fn allocate_array(&mut self, sort: Sort, values: &[Contents], span: Span) -> Term {
        let (terms, array) = (self.terms, self.fresh("array", sort));
        self.assume(terms.eq(terms.size(array), terms.int(values.len() as i128)));
        for (index, &value) in (0..).zip(values) {
            self.allocate(Cell::Element, &[array, terms.int(index)], value, span);
        }
        array
    }

    pub(super) fn allocate_uniform_array(
        &mut self,
        sort: Sort,
        length: Term,
        (value, is_filler): Contents,
        span: Span,
    ) -> Step<Term> {
        let (terms, array) = (self.terms, self.fresh("array", sort));
        let site = Site::new(Code::Bounds, span, "", "allocated here");
        self.require(
            terms.le(terms.int(0), length),
            Blame::new(&site, Problem::plain("this length may be negative", "")),
        )?;
        self.assume(terms.eq(terms.size(array), length));
        self.rely_on_length(array, span);
        let index = terms.placeholder("i", Sort::INT);
        let element = Chunk {
            guard: self.in_bounds(array, index),
            blank: terms.bool(is_filler),
            ..self.whole(Cell::Element, &[array, index], value, span)
        };
        self.add(self.generalise(element, index, Term::TRUE));
        Ok(array)
    }

    pub(super) fn allocate_ghost_ref(&mut self, sort: Sort, value: Term, span: Span) -> Term {
        let cell = self.fresh("ghost", sort);
        self.allocate(Cell::GhostRef, &[cell], (value, false), span);
        cell
    }

    pub(super) fn allocate_ghost_map(&mut self, sort: Sort, value: Term, span: Span) -> Term {
        let (map, key) =
            (self.fresh("map", sort), self.terms.placeholder("key", self.sort_args(sort)[0]));
        self.add(self.generalise(
            self.whole(Cell::GhostEntry, &[map, key], value, span),
            key,
            Term::TRUE,
        ));
        map
    }

    /// NA-READ: any share of the cell will do, and the read gives its latest value.
    pub(super) fn load(&mut self, cell: Cell, address: &[Term], span: Span) -> Step<Term> {
        let chunk = match self.begin_access(cell, address, Access::Read, span)? {
            Permission::Owned(wanted, holding) => self.inspect(&wanted, &holding)?,
            Permission::Borrowed(chunk) => chunk,
            Permission::Racy => {
                self.require_no_fillers(span)?;
                return self.racy_read(cell, address, span);
            }
        };
        self.require_seen(&chunk, Access::Read, span)?;
        self.name_contents(&chunk);
        Ok(chunk.value)
    }

    /// NA-WRITE: it takes the whole cell, and its new timestamp enters the domain's view.
    pub(super) fn store(
        &mut self,
        cell: Cell,
        address: &[Term],
        (value, is_filler): Contents,
        span: Span,
    ) -> Step {
        let Permission::Owned(wanted, holding) =
            self.begin_access(cell, address, Access::Write, span)?
        else {
            return match is_filler {
                true => Err(self.refuse_filler(span)),
                false => self.racy_write(cell, address, value, span),
            };
        };
        let old = self.take_fraction(&wanted, &holding)?;
        self.require_seen(&old, Access::Write, span)?;
        self.require_ascent(&old, value, span)?;
        let write = if cell.is_ghost() { Term::BOTTOM } else { self.fresh("write", Sort::VIEW) };
        self.state.view = self.terms.join(self.state.view, write);
        let new =
            Chunk { value, blank: self.terms.bool(is_filler), view: write, origin: span, ..old };
        self.witness(&new);
        self.state.heap.push(new);
        Ok(())
    }

    fn begin_access(
        &mut self,
        cell: Cell,
        address: &[Term],
        access: Access,
        span: Span,
    ) -> Step<Permission> {
        let mut wanted = self.wanted_for(cell, address, access);
        if cell.is_plain() {
            if self.continue_racy_step(&wanted, span)? {
                return Ok(Permission::Racy);
            }
            self.close_all(span)?;
        }
        let mut holding = self.locate_or_unfold(&wanted, ACCESS_DEPTH);
        if cell.is_ghost() && !holding.suffices() {
            let mut monotone = self.monotone_at(cell, address);
            if monotone.is_none() && !self.look_for(&wanted, span)? {
                for resource in self.monotone_kinds(cell) {
                    if self.look_for(&Wanted { resource, ..wanted.clone() }, span)? {
                        monotone = Some(resource);
                        break;
                    }
                }
            }
            wanted.resource = monotone.unwrap_or(wanted.resource);
            holding = self.locate(&wanted);
        }
        if holding.suffices() {
            return Ok(Permission::Owned(wanted, holding));
        }
        if access == Access::Read
            && let Some(chunk) = self.read_borrowed(cell, address)
        {
            return Ok(Permission::Borrowed(chunk));
        }
        if cell.is_plain() && self.begin_racy_step(&wanted, span)? {
            return Ok(Permission::Racy);
        }
        let holding = self.locate(&wanted);
        // Owning an element shows that it is within bounds, so this matters only for the message.
        if let (Cell::Element, &[array, index]) = (cell, address) {
            let within = self.in_bounds(array, index);
            if !self.holds(within) {
                let site = Site::new(Code::Bounds, span, "", "accessed here");
                let shown = vec![
                    ("the index".into(), index),
                    ("the length".into(), self.terms.size(array)),
                ];
                let blame =
                    Blame::new(&site, Problem::plain("this index may be out of bounds", ""));
                return Err(self.fail(within, blame.showing(shown)));
            }
        }
        Err(self.deny(&wanted, &holding, access, span))
    }

    pub(super) fn wanted_for(&self, cell: Cell, address: &[Term], access: Access) -> Wanted {
        let need = match access {
            Access::Read => Need::Some,
            Access::Write => Need::Fraction(self.terms.ratio(1, 1)),
        };
        Wanted {
            may_be_blank: access == Access::Write,
            ..Wanted::new(Resource::Cell(cell), address, need)
        }
    }

    fn require_seen(&mut self, chunk: &Chunk, access: Access, span: Span) -> Step {
        let site = Site::new(Code::NotSeen, span, "", "");
        let blame = Blame::new(&site, Problem::StaleAccess { chunk: chunk.clone(), access });
        self.require(self.terms.included(chunk.view, self.state.view), blame)
    }
}
