//! The events of an execution that is being replayed.

use super::Action;
use super::names::Names;
use crate::state::Shape;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use vantage_frontend::span::Span;

/// The tag of a block, and a field of it.
pub type CellId = (u32, usize);

/// An execution with more events loses its oldest.
const MAX_EVENTS: usize = 200_000;

pub struct Event {
    pub domain: usize,
    pub span: Span,
    pub action: Action,
    pub cell: Option<CellId>,
    pub text: String,
    /// For a read, the write that it saw; 0 is the initial value.
    pub source: u32,
    pub stale: bool,
    pub ordered_before: Option<u32>,
}

#[derive(Default)]
pub struct Log {
    /// Numbered from 1.
    pub(super) events: BTreeMap<u32, Event>,
    count: u32,
    pub(super) dropped: usize,
    latest_writes: FxHashMap<CellId, u32>,
    /// The cells that have been accessed while another domain could reach them.
    seen: FxHashSet<CellId>,
    tags: u32,
    pub(super) domains: FxHashMap<u32, usize>,
    pub(super) names: Names,
}

impl Log {
    pub fn new_tag(&mut self, shape: Shape) -> u32 {
        self.tags = self.tags.wrapping_add(u32::from(shape.is_mutable()));
        if shape == Shape::Domain {
            self.domains.insert(self.tags, self.domains.len());
        }
        self.tags
    }

    /// `handle` is the tag of the domain's handle.
    pub fn add(
        &mut self,
        handle: u32,
        span: Span,
        action: Action,
        cell: Option<CellId>,
        text: String,
    ) -> u32 {
        if self.events.len() == MAX_EVENTS {
            self.events.pop_first();
            self.dropped += 1;
        }
        self.count += 1;
        let domain = self.domains[&handle];
        self.events.insert(
            self.count,
            Event {
                domain,
                span,
                action,
                cell,
                text,
                source: 0,
                stale: false,
                ordered_before: None,
            },
        );
        self.count
    }

    /// Completes the event just added. Of the private writes to a cell, only the last is kept.
    pub fn finish_access(&mut self, source: Option<u32>, is_private: bool) {
        let Some(cell) = self.events.get(&self.count).and_then(|event| event.cell) else { return };
        let latest = self.latest_write(cell);
        let Some(event) = self.events.get_mut(&self.count) else { return };
        event.source = source.unwrap_or(latest);
        event.stale = event.source != latest;
        if event.action.writes() {
            self.latest_writes.insert(cell, self.count);
        }
        if !is_private {
            self.seen.insert(cell);
        } else if !self.seen.contains(&cell) {
            self.events.remove(&latest);
        }
    }

    /// The write `event` took a timestamp below that of the write `later`.
    pub fn overtake(&mut self, event: u32, later: u32) {
        self.events.entry(event).and_modify(|event| event.ordered_before = Some(later));
    }

    pub fn latest_write(&self, cell: CellId) -> u32 {
        self.latest_writes.get(&cell).copied().unwrap_or(0)
    }

    pub fn has_seen(&self, cell: CellId) -> bool {
        self.seen.contains(&cell)
    }
}
