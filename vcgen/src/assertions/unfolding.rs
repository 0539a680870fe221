//! Unfolding recursive predicates unasked, when that supplies something that is missing.

use crate::heap::{Chunk, Holding, Wanted};
use crate::verifier::Verifier;

/// How many levels an access may unfold. A failed access ends its path, so the search runs once.
pub const ACCESS_DEPTH: usize = 3;

impl Verifier<'_> {
    /// As [`Self::locate`], and then in the bodies of folded predicates, `depth` levels down.
    pub fn locate_or_unfold(&mut self, wanted: &Wanted, depth: usize) -> Holding {
        self.search_unfolding(depth, &|this| (this.locate(wanted), ())).0
    }

    /// Runs `search`, and then again after each unfolding until it finds enough. Only unfoldings
    /// that lead there are kept.
    pub fn search_unfolding<T>(
        &mut self,
        depth: usize,
        search: &dyn Fn(&mut Self) -> (Holding, T),
    ) -> (Holding, T) {
        let found = search(self);
        if found.0.suffices() {
            return found;
        }
        (1..=depth).find_map(|depth| self.unfold_for(&[], depth, search)).unwrap_or(found)
    }

    fn unfold_for<T>(
        &mut self,
        tried: &[Chunk],
        depth: usize,
        search: &dyn Fn(&mut Self) -> (Holding, T),
    ) -> Option<(Holding, T)> {
        let heap = self.state.heap.clone();
        for (position, chunk) in heap.iter().enumerate().rev() {
            let is_folded = self.instance_of(chunk).is_some_and(|found| found.is_recursive());
            if !is_folded || chunk.family.is_some() || tried.contains(chunk) {
                continue;
            }
            let (found, state) = self.aside(self.state.clone(), |this| {
                this.state.heap.remove(position);
                this.produce_body(chunk).ok()?;
                match depth {
                    1 => Some(search(this)).filter(|found| found.0.suffices()),
                    _ => this.unfold_for(&heap, depth - 1, search),
                }
            });
            if found.is_some() {
                self.state = state;
                return found;
            }
        }
        None
    }
}
