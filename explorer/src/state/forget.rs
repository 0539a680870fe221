//! Dropping the writes that can no longer matter, so that an endless loop has finitely many states.

use super::State;

impl State {
    /// A write goes if it is below the view of every domain. It also goes if it is nobody's view and
    /// a later write has the same value: views are only ever joined, so it will never be one, and
    /// whoever can read it can read the later one.
    pub fn forget_writes(&mut self) {
        for index in 0..self.heap.notes.len() {
            let note = &self.heap.notes[index];
            if note.history.is_empty() {
                continue;
            }
            let views = || self.live().map(|domain| note.view(&domain.known));
            let oldest = views().min().unwrap_or(note.history.len() - 1);
            let mut is_view = vec![false; note.history.len()];
            let carried = self.heap.notes.iter().map(|holder| note.view(&holder.known));
            views().chain(carried).chain([oldest]).for_each(|view| is_view[view] = true);

            let mut kept = Vec::new();
            for (position, write) in note.history.iter().enumerate().skip(oldest) {
                if is_view[position]
                    || note.history[position + 1..].iter().all(|later| later.value != write.value)
                {
                    let segment = write.segment.filter(|_| is_view[position] && position > oldest);
                    kept.push(super::Write { segment, ..*write });
                }
            }
            self.heap.notes[index].history = kept;
        }
    }
}
