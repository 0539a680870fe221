//! Reading and giving up what [`Verifier::locate`] has found.

use super::locate::Part;
use super::{Chunk, Holding, Need, Share, Wanted};
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::Term;

impl Verifier<'_> {
    /// The parts of a holding that suffices, seen as one chunk.
    pub fn inspect(&mut self, wanted: &Wanted, holding: &Holding) -> Step<Chunk> {
        let (terms, heap) = (self.terms, &self.state.heap);
        // No part at all suffices only on a path that cannot happen.
        let (last, earlier) = holding.parts.split_last().ok_or(Stop::Ended)?;
        let first_of = |field: fn(&Chunk) -> Term| {
            let choose = |later, part: &Part| terms.ite(part.when, field(&heap[part.index]), later);
            earlier.iter().rfold(field(&heap[last.index]), choose)
        };
        let mut chunk = Chunk {
            key: wanted.key.clone(),
            guard: Term::TRUE,
            value: first_of(|chunk| chunk.value),
            blank: if wanted.may_be_blank { first_of(|chunk| chunk.blank) } else { Term::FALSE },
            view: first_of(|chunk| chunk.view),
            ..heap[last.index].clone()
        };
        self.uses.extend(holding.parts.iter().map(|part| (heap[part.index].clone(), wanted.need)));
        if chunk.resource.is_cell() {
            let views: Vec<_> =
                holding.parts.iter().map(|part| (part.when, heap[part.index].view)).collect();
            chunk.view = self.common_view(chunk.resource, &views);
        }
        Ok(chunk)
    }

    /// Gives up the fraction of a cell that is wanted, or all that is owned if any will do.
    pub fn take_fraction(&mut self, wanted: &Wanted, holding: &Holding) -> Step<Chunk> {
        let terms = self.terms;
        let chunk = self.inspect(wanted, holding)?;
        let held = match holding.parts[..] {
            [only] => self.amount(&[Part { when: Term::TRUE, ..only }]),
            _ => self.amount(&holding.parts),
        };
        self.remove(holding);
        let Need::Fraction(taken) = wanted.need else {
            return Ok(Chunk { share: Share::Fraction(held), ..chunk });
        };
        if taken != terms.ratio(1, 1) {
            let left = terms.sub(held, taken);
            let guard = self.decide(terms.lt(terms.ratio(0, 1), left));
            if guard != Term::FALSE {
                self.state.heap.push(Chunk {
                    share: Share::Fraction(left),
                    guard,
                    ..chunk.clone()
                });
            }
        }
        Ok(Chunk { share: Share::Fraction(taken), ..chunk })
    }

    /// Makes a cell read-only for ever. That costs any fraction, so half of what is owned stays.
    pub fn freeze(&mut self, wanted: &Wanted, holding: &Holding) -> Step<Chunk> {
        let terms = self.terms;
        let chunk = Chunk { share: Share::Duplicable, ..self.inspect(wanted, holding)? };
        let frozen =
            holding.parts.iter().filter(|part| self.state.heap[part.index].is_duplicable());
        let frozen = terms.any(frozen.map(|part| part.when));
        if frozen == Term::FALSE || !self.holds(frozen) {
            for part in &holding.parts {
                let when = if holding.parts.len() == 1 { Term::TRUE } else { part.when };
                if let Share::Fraction(fraction) = &mut self.state.heap[part.index].share {
                    *fraction = terms.ite(when, terms.mul(terms.ratio(1, 2), *fraction), *fraction);
                }
            }
            self.state.heap.push(chunk.clone());
        }
        Ok(chunk)
    }

    /// Gives up one copy of something that is not a cell, unless it is duplicable. Among several,
    /// one that holds at `view` is preferred.
    pub fn take_copy(&mut self, wanted: &Wanted, holding: &Holding, view: Term) -> Step<Chunk> {
        let terms = self.terms;
        let mut parts = holding.parts.clone();
        if parts.len() > 1 {
            let holds_there = |part: &Part| {
                let seen = terms.included(self.state.heap[part.index].view, view);
                Part { when: terms.and(part.when, seen), ..*part }
            };
            let preferred: Vec<_> = parts.iter().map(holds_there).collect();
            if let Some(&sure) = preferred.iter().rfind(|part| self.holds(part.when)) {
                parts = vec![sure];
            } else if self.holds(terms.any(preferred.iter().map(|part| part.when))) {
                parts = preferred;
            }
        }
        let mut earlier = Term::FALSE;
        for part in &mut parts {
            (part.when, earlier) =
                (terms.and(part.when, terms.not(earlier)), terms.or(earlier, part.when));
        }
        parts.retain(|part| part.when != Term::FALSE);
        let chosen = Holding::sufficient(parts);
        let chunk = self.inspect(wanted, &chosen)?;
        if !chunk.is_duplicable() {
            self.remove(&chosen);
        }
        Ok(chunk)
    }

    /// Each part stays only where it is not the wanted chunk.
    fn remove(&mut self, holding: &Holding) {
        let terms = self.terms;
        for part in &holding.parts {
            let guard = &mut self.state.heap[part.index].guard;
            let surely = holding.parts.len() == 1 || part.when == *guard;
            *guard = if surely { Term::FALSE } else { terms.and(*guard, terms.not(part.when)) };
        }
        self.state.heap.retain(|chunk| chunk.guard != Term::FALSE);
    }
}
