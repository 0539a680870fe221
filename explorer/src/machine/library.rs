//! Primitives that only the library uses: padding, random choice and hashing.

use super::{Break, Flow, Machine, Refusal};
use crate::state::{Shape, Value};
use crate::trace::Action;

impl Machine<'_> {
    /// The real one also lengthens an array, and copies a shared block with no regard for races.
    pub(super) fn copy_as_padded(&mut self, value: Value) -> Flow<Value> {
        use Shape::*;
        let Some((heap, block)) = self.state.resolve(self.rules.code, value) else {
            return Ok(value);
        };
        let object = heap.objects[block as usize];
        let is_contested = object.shape.is_mutable() && object.shared && !self.is_alone();
        if is_contested
            || !matches!(
                object.shape,
                Tuple | Constructor(_) | Record(_) | MutableRecord(_) | Atomic
            )
        {
            return self.refuse(Refusal::Padding);
        }
        if heap.fields(block).last() == Some(&Value::PADDING) {
            return Ok(value);
        }
        let fields = (0..object.length as usize).map(|field| heap.latest(heap.cell(block, field)));
        let fields: Vec<_> = fields.chain([Value::PADDING]).collect();
        Ok(self.allocate(object.shape, fields.into_iter()))
    }

    /// Only the first step of a move has choices, even in a domain that is alone.
    pub(super) fn any_below(&mut self, bound: i64) -> Flow<Value> {
        if !self.has_turn {
            return Err(Break::Yield);
        }
        let chosen = self.choose(bound as usize);
        self.record(Action::Choose, None, |_, _| format!("choose {chosen} of 0..{}", bound - 1));
        Ok(Value::int(chosen as i64))
    }

    /// OCaml's variant of MurmurHash3, on integers and strings.
    pub(super) fn hash(&self, seed: i64, value: Value) -> Flow<Value> {
        let mut hash = match (value, self.object(value).map(|object| object.shape)) {
            (Value::Int(int), _) => {
                let tagged = int << 1 | 1;
                mix(seed as u32, (tagged >> 32 ^ tagged >> 63 ^ tagged) as u32)
            }
            (_, Some(Shape::Text(id))) => {
                let text = self.texts.string(id);
                let word =
                    |bytes: &[u8]| bytes.iter().rfold(0, |word, &b| word << 8 | u32::from(b));
                text.chunks(4).map(word).fold(seed as u32, mix) ^ text.len() as u32
            }
            _ => return self.refuse(Refusal::Hash),
        };
        hash = (hash ^ hash >> 16).wrapping_mul(0x85eb_ca6b);
        hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
        Ok(Value::int(((hash ^ hash >> 16) & 0x3fff_ffff).into()))
    }
}

fn mix(hash: u32, word: u32) -> u32 {
    let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
    (hash ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
}
