//! Dropping the writes that can no longer matter, so that an endless loop has finitely many states.

use super::{State, Value, Write};
use crate::code::Code;

/// How deep two immutable values are compared.
const MAX_DEPTH: usize = 4;

impl State {
    /// A write goes if it is below the view of every domain. It also goes if it is nobody's view and
    /// a later write has the same value: views are only ever joined, so it will never be one, and
    /// whoever can read it can read the later one.
    pub fn forget_writes(&mut self, code: &Code) {
        let notes = &self.heap.notes;
        let histories: Vec<_> =
            (0..notes.len()).filter(|&index| notes[index].history.len() > 1).collect();
        if histories.is_empty() {
            return;
        }
        let carried =
            notes.iter().map(|note| &note.known).filter(|known| known.iter().next().is_some());
        let carried: Vec<_> = carried.cloned().collect();
        for index in histories {
            let note = &self.heap.notes[index];
            let views = || self.live().map(|domain| note.view(&domain.known));
            let oldest = views().min().unwrap_or(note.history.len() - 1);
            let mut is_view = vec![false; note.history.len()];
            let carried = carried.iter().map(|known| note.view(known));
            views().chain(carried).chain([oldest]).for_each(|view| is_view[view] = true);

            let mut kept = Vec::new();
            for (position, write) in note.history.iter().enumerate().skip(oldest) {
                let repeats =
                    |later: &Write| self.look_alike(code, later.value, write.value, MAX_DEPTH);
                if is_view[position] || !note.history[position + 1..].iter().any(repeats) {
                    let segment = write.segment.filter(|_| is_view[position] && position > oldest);
                    kept.push(Write { segment, ..*write });
                }
            }
            self.heap.notes[index].history = kept;
        }
    }

    /// Whether the program surely cannot tell the two apart.
    fn look_alike(&self, code: &Code, a: Value, b: Value, depth: usize) -> bool {
        let (Value::Block(x), Value::Block(y), false) = (a, b, a == b) else { return a == b };
        let [shape, other] = [x, y].map(|block| self.heap.objects[block as usize].shape);
        let [left, right] = [x, y].map(|block| self.heap.fields(block));
        let is_data = depth > 0 && !shape.is_mutable() && !code.runtime.compares_addresses;
        is_data
            && (shape, left.len()) == (other, right.len())
            && left.iter().zip(right).all(|(&a, &b)| self.look_alike(code, a, b, depth - 1))
    }
}
