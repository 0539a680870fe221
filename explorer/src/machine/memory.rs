//! The memory subsystem: Cosmo's figures 2 and 4.

use super::{Break, Fault, Flow, Halt, Machine};
use crate::Model;
use crate::code::{Access, Index};
use crate::contention::{Cells, Class};
use crate::state::{Mark, Shape, Value, Write};
use crate::trace::{Action, Log};

/// What an access did.
#[derive(Clone, Copy)]
struct Effect {
    access: Access,
    block: u32,
    field: usize,
    old: Value,
    new: Option<Value>,
}

impl Machine<'_> {
    pub(super) fn access(&mut self, access: Access, index: Index, args: &[Value]) -> Flow<Value> {
        let (field, values) = match index {
            Index::Field(field) => (field, &args[1..]),
            Index::Operand => (usize::try_from(args[1].as_int()).unwrap_or(usize::MAX), &args[2..]),
        };
        let Some(&old) = self.fields(args[0]).get(field) else {
            return Err(Break::Raise(self.rules.code.runtime.out_of_bounds));
        };
        let Some(&object) = self
            .object(args[0])
            .filter(|object| object.shape.is_mutable() && args[0] != Value::EMPTY_ARRAY)
        else {
            return Ok(old);
        };
        let atomic = object.shape == Shape::Atomic;
        let cells = Cells {
            site: object.site,
            field: if object.shape == Shape::Array { 0 } else { field },
            atomic,
        };
        let (block, class) = (args[0].as_block(), self.rules.contention.class(cells));
        let is_private = self.is_private(block);
        if class == Class::Contended && !is_private {
            self.take_turn()?;
        }
        if access.inspects_value() {
            self.inspect(old)?;
        }
        let (result, new) = match access {
            Access::Load => (old, None),
            Access::Store => (Value::UNIT, Some(values[0])),
            Access::Exchange => (old, Some(values[0])),
            Access::FetchAndAdd => (old, Some(Value::int(old.as_int() + values[0].as_int()))),
            // A CAS that fails is a read.
            Access::CompareAndSet => {
                let is_same = self.is_same(old, values[0]);
                (Value::bool(is_same), is_same.then_some(values[1]))
            }
        };
        if let Some(new) = new.filter(|_| object.shared) {
            self.state.heap.share(new);
        }
        let effect = Effect { access, block, field, old, new };
        if class == Class::Contended && !atomic && self.rules.model == Model::Ocaml {
            return Ok(self.access_history(effect));
        }
        let event = self.record_access(effect, None);
        match class {
            _ if is_private => {}
            Class::ReadOnly if new.is_some() => return Err(Break::Halt(Halt::Misjudged(cells))),
            Class::Ordered => self.check_order(effect, cells, event)?,
            _ => {}
        }
        // MEM-AT-READ, MEM-AT-WRITE and MEM-AT-READ-WRITE. Accesses that are ordered anyway gain nothing.
        if atomic {
            self.acquire(block);
            if new.is_some() && class == Class::Contended {
                self.release(block);
            }
        }
        let cell = self.state.heap.cell(block, field);
        self.state.heap.values[cell] = new.unwrap_or(old);
        Ok(result)
    }

    /// Whether this access happens before every access of another domain, and after all of theirs.
    pub(super) fn is_private(&self, block: u32) -> bool {
        self.is_alone()
            || !self.state.heap.objects[block as usize].shared && !self.rules.contention.has_races
    }

    /// MEM-NA-READ: any write from the domain's view on. MEM-NA-WRITE: anywhere above that view, and
    /// it becomes the view. The latest is choice 0, so a schedule is stale only where it must be.
    fn access_history(&mut self, effect: Effect) -> Value {
        let Effect { block, field, old, new, .. } = effect;
        let (cell, tag) =
            (self.state.heap.cell(block, field), self.state.heap.objects[block as usize].tag);
        let note = self.state.heap.note_mut(cell);
        if note.history.is_empty() {
            let event = self.log.as_ref().map_or(0, |log| log.latest_write((tag, field)));
            note.history.push(Write { value: old, segment: None, event });
        }
        let (view, length) = (note.view(&self.state.domains[self.me].known), note.history.len());
        let position = length - 1 - self.choose(length - view);
        let Some(value) = new else {
            let write = self.state.heap.note_mut(cell).history[position];
            self.record_access(Effect { old: write.value, ..effect }, Some(write.event));
            return write.value;
        };
        let (event, segment) = (self.record_access(effect, None), Some(self.current_segment()));
        let is_alone = self.is_alone();
        let history = &mut self.state.heap.note_mut(cell).history;
        history.insert(position + 1, Write { value, segment, event });
        let overtaken_by = history.get(position + 2).map(|later| later.event);
        history.drain(..if is_alone { position + 1 } else { 0 });
        if let (Some(log), Some(later)) = (&mut self.log, overtaken_by) {
            log.overtake(event, later);
        }
        Value::UNIT
    }

    /// Every earlier access that conflicts with this one must happen before it.
    fn check_order(&mut self, effect: Effect, cells: Cells, event: u32) -> Flow {
        let (mark, site) = (Mark { segment: self.current_segment(), event }, self.site());
        let known = &self.state.domains[self.me].known;
        let note = self.state.heap.note_mut(self.state.heap.cell(effect.block, effect.field));
        note.reads.retain(|read| !known.contains(read.segment));
        let unordered_write = note.write.filter(|write| !known.contains(write.segment));
        match unordered_write.or(effect.new.and(note.reads.first().copied())) {
            Some(_) if cells.atomic => return Err(Break::Halt(Halt::Misjudged(cells))),
            Some(earlier) => {
                return Err(Break::Halt(Halt::Fault(Fault::Race {
                    cells,
                    site,
                    earlier: earlier.event,
                })));
            }
            None if effect.new.is_some() => note.write = Some(mark),
            None => note.reads.push(mark),
        }
        Ok(())
    }

    fn current_segment(&mut self) -> u32 {
        *self.segment.get_or_insert_with(|| {
            self.state.domains[self.me].known.insert(self.state.segments);
            self.state.segments += 1;
            self.state.segments - 1
        })
    }

    /// The domain learns what the block knows.
    pub(super) fn acquire(&mut self, block: u32) {
        if let Some(note) = self.state.heap.note(self.state.heap.cell(block, 0)) {
            self.state.domains[self.me].known.extend(&note.known);
        }
    }

    /// The block knows what the domain knows, but not of the domain's later accesses.
    pub(super) fn release(&mut self, block: u32) {
        let cell = self.state.heap.cell(block, 0);
        self.state.heap.note_mut(cell).known = self.state.domains[self.me].known.clone();
        self.segment = None;
    }

    /// `source` is the write that a read saw, if that may not be the latest.
    fn record_access(&mut self, effect: Effect, source: Option<u32>) -> u32 {
        let Effect { access, block, field, old, new } = effect;
        let (object, is_private) =
            (self.state.heap.objects[block as usize], self.is_private(block));
        let Some(log) = &mut self.log else { return 0 };
        if let (Shape::Array, Value::Block(element)) = (object.shape, old) {
            log.name_element(
                self.rules.code,
                &object,
                field,
                &self.state.heap.objects[element as usize],
            );
        }
        if is_private && new.is_none() && !log.has_seen((object.tag, field)) {
            return 0;
        }
        let action = match (object.shape == Shape::Atomic, access, new) {
            (false, _, None) => Action::Read,
            (false, ..) => Action::Write,
            (true, _, None) => Action::AtomicRead,
            (true, Access::Store, _) => Action::AtomicWrite,
            (true, ..) => Action::AtomicUpdate,
        };
        let text = |this: &Self, log: &mut Log| {
            let cell = log.cell_name(this.rules.code, &object, field);
            match (access, new) {
                (Access::CompareAndSet, None) => {
                    format!("CAS fails: {cell} = {}", this.show(log, old))
                }
                (_, None) if action == Action::Read => {
                    format!("read {cell} = {}", this.show(log, old))
                }
                (_, None) => format!("get {cell} = {}", this.show(log, old)),
                (Access::Store, Some(new)) if action == Action::Write => {
                    format!("write {cell} := {}", this.show(log, new))
                }
                (Access::Store, Some(new)) => format!("set {cell} := {}", this.show(log, new)),
                (_, Some(new)) => {
                    format!("update {cell}: {} -> {}", this.show(log, old), this.show(log, new))
                }
            }
        };
        let event = self.record(action, Some((block, field)), text);
        self.log.iter_mut().for_each(|log| log.finish_access(source, is_private));
        event
    }
}
