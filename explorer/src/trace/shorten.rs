//! From all the events of an execution to the steps that a reader needs, and their edges.

use super::log::{CellId, Event, Log};
use super::{Action, Step, Trace};
use rustc_hash::FxHashMap;

/// How many of the latest steps are kept, besides those that they read from or race with.
const MAX_STEPS: usize = 60;

impl Log {
    /// `race` is the earlier of two accesses that race. The later is the last event.
    pub(super) fn shorten(&self, race: Option<u32>) -> Trace {
        let relevant = self.relevant();
        let mut kept = relevant[relevant.len().saturating_sub(MAX_STEPS)..].to_vec();
        let reads = kept.iter().map(|id| &self.events[id]).filter(|event| event.action.reads());
        let sources: Vec<_> = reads
            .map(|event| event.source)
            .chain(race)
            .filter(|id| self.events.contains_key(id))
            .collect();
        kept.extend(sources);
        kept.sort_unstable();
        kept.dedup();

        let position = |id: u32| kept.binary_search(&id).ok();
        let synchronised = self.synchronisations(&relevant);
        let step = |id: &u32| {
            let Event { domain, span, action, source, stale, .. } = self.events[id];
            Step {
                domain,
                span,
                action,
                text: self.events[id].text.clone(),
                reads_from: position(source).filter(|_| action.reads()),
                stale,
                after: synchronised
                    .get(id)
                    .into_iter()
                    .flatten()
                    .filter_map(|&from| position(from))
                    .collect(),
                ordered_before: self.events[id].ordered_before.and_then(position),
            }
        };
        let steps: Vec<_> = kept.iter().map(step).collect();
        let race = race.and_then(position).map(|earlier| (earlier, steps.len() - 1));
        Trace { omitted: self.dropped + relevant.len().saturating_sub(steps.len()), steps, race }
    }

    /// Leaves out the cells that only one domain touches, or that nobody writes.
    fn relevant(&self) -> Vec<u32> {
        #[derive(Default)]
        struct Uses {
            first_domain: Option<usize>,
            shared: bool,
            written: bool,
        }
        let mut cells: FxHashMap<CellId, Uses> = FxHashMap::default();
        for event in self.events.values() {
            let Some(cell) = event.cell else { continue };
            let uses = cells.entry(cell).or_default();
            uses.shared |= *uses.first_domain.get_or_insert(event.domain) != event.domain;
            uses.written |= event.action != Action::Read;
        }
        let is_relevant = |event: &Event| match event.cell {
            Some(cell) if event.action.reads() || event.action.writes() => {
                cells[&cell].shared && cells[&cell].written
            }
            _ => true,
        };
        self.events.iter().filter(|(_, event)| is_relevant(event)).map(|(&id, _)| id).collect()
    }

    /// For each event, those of other domains that it synchronises with.
    fn synchronisations(&self, events: &[u32]) -> FxHashMap<u32, Vec<u32>> {
        let (mut released, mut latest) = (FxHashMap::default(), FxHashMap::default());
        let mut edges = FxHashMap::default();
        for &id in events {
            let event = &self.events[&id];
            let other_domain = event.cell.and_then(|cell| self.domains.get(&cell.0));
            let from = match event.action {
                Action::Join => other_domain.and_then(|child| latest.get(child)),
                action if action.acquires() => event.cell.and_then(|cell| released.get(&cell)),
                _ => None,
            };
            // The latest event of a domain that has had none yet is its spawning.
            let sources = from.into_iter().chain(latest.get(&event.domain));
            edges.insert(
                id,
                sources.filter(|from| self.events[from].domain != event.domain).copied().collect(),
            );
            latest.insert(event.domain, id);
            match (event.action, event.cell, other_domain) {
                (Action::Spawn, _, Some(&child)) => drop(latest.insert(child, id)),
                (action, Some(cell), _) if action.releases() => drop(released.insert(cell, id)),
                _ => {}
            }
        }
        edges
    }
}
