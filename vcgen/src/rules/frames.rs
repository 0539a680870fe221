//! What a loop's invariant leaves out.
//!
//! It waits outside, if the loop can do without it. Otherwise it joins the invariant as it stands, and
//! each chunk that some round does not give back is put outside again, until all that are left come back.

use super::retry::Verdict;
use crate::heap::{Chunk, Resource};
use crate::state::State;
use crate::verifier::{Step, Verifier};
use vantage_encoding::Term;
use vantage_frontend::{core::Cell, span::Span};

/// Where a chunk is during a loop, from the strongest invariant to the weakest.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Inside,
    /// A round may move its view, as a call that gives it back does.
    InsideAtAnyView,
    Outside,
}

/// The chunks that the domain owns beside the invariant when a loop starts.
pub(super) struct Frame {
    chunks: Vec<(Chunk, Place)>,
    /// Whether some chunk has been moved since the loop was last begun.
    has_moved: bool,
}

impl Frame {
    fn at(&self, wanted: Place) -> impl Iterator<Item = &Chunk> {
        self.chunks.iter().filter(move |entry| entry.1 == wanted).map(|entry| &entry.0)
    }
}

impl Verifier<'_> {
    /// Runs a loop, each round of which must end with [`Self::return_frame`].
    pub(super) fn framed(&mut self, mut body: impl FnMut(&mut Self, &mut Frame) -> Step) -> Step {
        let owned = self.state.heap.extract_if(.., |chunk| !chunk.is_duplicable());
        let chunks = owned.map(|chunk| (chunk, Place::Outside)).collect();
        let (mut frame, start) = (Frame { chunks, has_moved: false }, self.checkpoint());
        let outcome = self.run_beside(&mut frame, &mut body);
        if frame.chunks.is_empty() || self.verdict_since(&start, &outcome) != Verdict::Failed {
            return outcome;
        }
        frame.chunks.iter_mut().for_each(|entry| entry.1 = Place::Inside);
        loop {
            self.go_back(&start);
            let outcome = self.run_beside(&mut frame, &mut body);
            if !std::mem::take(&mut frame.has_moved)
                || self.verdict_since(&start, &outcome) == Verdict::Stuck
            {
                return outcome;
            }
        }
    }

    /// FRAME: what `body` does not get is there again however it ends.
    fn run_beside(
        &mut self,
        frame: &mut Frame,
        body: &mut impl FnMut(&mut Self, &mut Frame) -> Step,
    ) -> Step {
        self.state.heap.extend(frame.at(Place::Inside).cloned());
        self.loosen_views(frame);
        let outside: Vec<_> = frame.at(Place::Outside).cloned().collect();
        let outer = std::mem::replace(&mut self.calls.set_aside, outside.clone());
        let held = self.calls.held_outside.len();
        self.calls.held_outside.extend(outside.iter().cloned());
        let committed = self.state.commit.as_ref().map(|commit| commit.done);
        let before = std::mem::replace(&mut self.calls.atomic.done_before_loop, committed);
        let (outcome, raised) = self.catching(|this| body(this, frame));
        self.calls.atomic.done_before_loop = before;
        self.calls.held_outside.truncate(held);
        self.calls.set_aside = outer;
        for mut exit in raised {
            exit.state = self.with_frame(exit.state, &outside);
            self.exits.raised.push(exit);
        }
        outcome?;
        self.state = self.with_frame(self.state.clone(), &outside);
        Ok(())
    }

    /// Only what holds at the domain's view when the loop starts can follow that view.
    fn loosen_views(&mut self, frame: &mut Frame) {
        let mut loose = Vec::new();
        for (chunk, place) in &mut frame.chunks {
            if *place != Place::InsideAtAnyView {
                continue;
            }
            let known = chunk.family.as_ref().map_or(Term::TRUE, |family| family.facts);
            let is_seen = self.is_as_good(chunk, self.at_any_view(chunk).view);
            match self.holds(self.terms.implies(self.terms.and(known, chunk.guard), is_seen)) {
                true => loose.push(&*chunk),
                false => *place = Place::Outside,
            }
        }
        if !loose.is_empty() {
            self.advance_view();
        }
        for chunk in loose {
            self.state.heap.push(self.at_any_view(chunk));
        }
    }

    fn with_frame(&mut self, mut state: State, frame: &[Chunk]) -> State {
        let inside = std::mem::replace(&mut state.heap, frame.to_vec());
        self.aside(state, |this| inside.into_iter().for_each(|chunk| this.add(chunk))).1
    }

    /// The chunk as an assertion that names no view would give it now.
    fn at_any_view(&self, chunk: &Chunk) -> Chunk {
        let is_atomic = chunk.resource == Resource::Cell(Cell::Atomic);
        Chunk { view: if is_atomic { Term::BOTTOM } else { self.state.view }, ..chunk.clone() }
    }

    /// Pays for what the round got of the frame. What cannot be paid is moved, for the next run.
    pub(super) fn return_frame(&mut self, frame: &mut Frame, span: Span) {
        let mut touched = Vec::new();
        for entry in frame.chunks.iter_mut().filter(|entry| entry.1 != Place::Outside) {
            match self.state.heap.iter().position(|chunk| *chunk == entry.0) {
                Some(position) if entry.1 == Place::Inside => {
                    drop(self.state.heap.remove(position))
                }
                _ => touched.push(entry),
            }
        }
        for (chunk, place) in touched {
            if *place == Place::Inside && self.repay(chunk, span) {
                continue;
            }
            let is_back = self.repay(&self.at_any_view(chunk), span);
            let next = if is_back { Place::InsideAtAnyView } else { Place::Outside };
            frame.has_moved |= std::mem::replace(place, next) != next;
        }
    }
}
