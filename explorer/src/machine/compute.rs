//! Steps that touch nothing mutable.

use super::{Break, Flow, Halt, MAX_SIZE, Machine};
use crate::code::{Arithmetic, TextOp};
use crate::state::{Shape, Value};

impl Machine<'_> {
    pub(super) fn arithmetic(&self, op: Arithmetic, a: i64, b: i64) -> Flow<Value> {
        Ok(Value::int(match op {
            Arithmetic::Add => a + b,
            Arithmetic::Sub => a - b,
            Arithmetic::Mul => a.wrapping_mul(b),
            Arithmetic::Div | Arithmetic::Mod if b == 0 => {
                return Err(Break::Raise(self.rules.code.runtime.division_by_zero));
            }
            Arithmetic::Div => a / b,
            Arithmetic::Mod => a % b,
            Arithmetic::And => a & b,
            Arithmetic::Or => a | b,
            Arithmetic::Xor => a ^ b,
            Arithmetic::ShiftLeft => a.wrapping_shl(b as u32),
            Arithmetic::ShiftRight => (a & i64::MAX).wrapping_shr(b as u32),
            Arithmetic::ShiftRightSigned => a.wrapping_shr(b as u32),
        }))
    }

    /// `a == b`
    pub(super) fn is_same(&self, a: Value, b: Value) -> bool {
        a == b || self.unwrapped(a) == self.unwrapped(b)
    }

    /// What is inside the blocks that exist here and not in OCaml.
    fn unwrapped(&self, mut value: Value) -> Value {
        let code = self.rules.code;
        while self.object(value).is_some_and(|object| match object.shape {
            Shape::Constructor(id) => code.constructors[id as usize].transparent,
            Shape::Record(id) => code.program.types[id as usize].unboxed,
            _ => false,
        }) {
            value = self.fields(value)[0];
        }
        value
    }

    pub(super) fn has_tag(&self, value: Value, tag: u32) -> bool {
        let constructor = match (value, self.object(value).map(|object| object.shape)) {
            (Value::Atom(id), _) | (_, Some(Shape::Constructor(id))) => id,
            _ => unreachable!("the program is well typed"),
        };
        self.rules.code.constructors[constructor as usize].tag == tag
    }

    /// OCaml's order: constants before blocks, then by constructor, then by length.
    pub(super) fn compare_heads(&self, a: Value, b: Value) -> Flow<Value> {
        use Shape::*;
        let order = match (a, b, self.object(a), self.object(b)) {
            (Value::Int(a), Value::Int(b), ..) => a.cmp(&b),
            (Value::Atom(a), Value::Atom(b), ..) => a.cmp(&b),
            (.., Some(x), Some(y)) => match (x.shape, y.shape) {
                (Closure(_) | Partial, _) => {
                    return Err(Break::Raise(self.rules.code.runtime.functional_value));
                }
                (Text(x), Text(y)) => self.texts.string(x).cmp(self.texts.string(y)),
                (Mutex | Condition | Domain, _) => a.as_block().cmp(&b.as_block()),
                (Constructor(x), Constructor(y)) if x != y => x.cmp(&y),
                _ if x.length == y.length => return Ok(Value::UNIT),
                _ => x.length.cmp(&y.length),
            },
            (.., x, y) => x.is_some().cmp(&y.is_some()),
        };
        Ok(Value::int(order as i64))
    }

    pub(super) fn make_array(&mut self, length: i64, value: Value) -> Flow<Value> {
        const MAX_ARRAY_LENGTH: i64 = (1 << 54) - 1;
        match length {
            0 => Ok(Value::EMPTY_ARRAY),
            _ if !(0..=MAX_ARRAY_LENGTH).contains(&length) => {
                Err(Break::Raise(self.rules.code.runtime.negative_length))
            }
            _ if length as usize > MAX_SIZE => Err(Break::Halt(Halt::TooLarge)),
            _ => Ok(self.allocate(Shape::Array, std::iter::repeat_n(value, length as usize))),
        }
    }

    pub(super) fn text_id(&self, text: Value) -> u32 {
        let Some(Shape::Text(id)) = self.object(text).map(|object| object.shape) else {
            unreachable!("the program is well typed")
        };
        id
    }

    pub(super) fn text_operation(&mut self, op: TextOp, args: &[Value]) -> Flow<Value> {
        const MAX_TEXT_BYTES: usize = 1 << 28;
        let string = |index: usize| self.texts.string(self.text_id(args[index]));
        let bytes = match op {
            TextOp::Length => return Ok(Value::int(string(0).len() as i64)),
            TextOp::Concat => [string(0), string(1)].concat(),
            TextOp::OfInt => args[0].as_int().to_string().into_bytes(),
            TextOp::OfChar => vec![args[0].as_int() as u8],
        };
        if self.texts.bytes + bytes.len() > MAX_TEXT_BYTES {
            return Err(Break::Halt(Halt::TooLarge));
        }
        let id = self.texts.intern(&bytes);
        Ok(self.allocate(Shape::Text(id), std::iter::empty()))
    }
}
