//! Primitives of the core, and the library's `external`s.

use super::builder::Builder;
use super::expressions::Target;
use super::*;
use vantage_frontend::core::{Bits, Cell, Prim};

impl Builder<'_> {
    pub(super) fn primitive(&mut self, prim: &Prim, args: &[Register], target: Target, span: Span) {
        let ordered =
            |this: &mut Self, signs| (Op::HasSign(signs), vec![this.compute(Op::Compare, args)]);
        let (op, args) = match prim {
            Prim::Neg => {
                (Op::Arithmetic(Arithmetic::Sub), vec![self.constant(Value::int(0)), args[0]])
            }
            Prim::Equal => ordered(self, [false, true, false]),
            Prim::Less => ordered(self, [true, false, false]),
            Prim::LessEqual => ordered(self, [true, true, false]),
            Prim::Greater => ordered(self, [false, false, true]),
            Prim::GreaterEqual => ordered(self, [false, true, true]),
            Prim::External(name) if name == "mutex_create" => {
                (Op::Make(Shape::Mutex), vec![self.constant(Value::UNIT)])
            }
            Prim::External(name) if name == "condition_wait" => {
                self.emit(Op::Wait, DISCARD, args);
                self.emit(Op::Asleep, DISCARD, args);
                (Op::Lock, vec![args[1]])
            }
            _ => match instruction(prim) {
                Some(op) => (op, args.to_vec()),
                None => return self.refuse(span),
            },
        };
        self.deliver(op, &args, target);
    }
}

fn instruction(prim: &Prim) -> Option<Op> {
    let index = |cell: &Cell| match cell {
        Cell::Field(_, index) => Some(Index::Field(*index)),
        Cell::Atomic => Some(Index::Field(0)),
        Cell::Element => Some(Index::Operand),
        Cell::GhostRef | Cell::GhostEntry | Cell::Shard(..) | Cell::Member(..) => None,
    };
    Some(match prim {
        Prim::Add => Op::Arithmetic(Arithmetic::Add),
        Prim::Sub => Op::Arithmetic(Arithmetic::Sub),
        Prim::Mul => Op::Arithmetic(Arithmetic::Mul),
        Prim::Div => Op::Arithmetic(Arithmetic::Div),
        Prim::Mod => Op::Arithmetic(Arithmetic::Mod),
        Prim::Bits(bits) => Op::Arithmetic(match bits {
            Bits::And => Arithmetic::And,
            Bits::Or => Arithmetic::Or,
            Bits::Xor => Arithmetic::Xor,
            Bits::ShiftLeft => Arithmetic::ShiftLeft,
            Bits::ShiftRight => Arithmetic::ShiftRight,
            Bits::ShiftRightSigned => Arithmetic::ShiftRightSigned,
        }),
        Prim::Not => Op::Not,
        Prim::PhysicalEqual => Op::Identical,
        Prim::Concat => Op::Text(TextOp::Concat),
        Prim::StringLength => Op::Text(TextOp::Length),
        Prim::ArrayLength => Op::Length,
        Prim::Raise => Op::Raise,
        Prim::Assert => Op::Assert,
        Prim::Load(cell) => Op::Access(Access::Load, index(cell)?),
        Prim::Store(cell) => Op::Access(Access::Store, index(cell)?),
        Prim::ArrayMake => Op::MakeArray,
        Prim::AtomicMake => Op::Make(Shape::Atomic),
        Prim::AtomicExchange => Op::Access(Access::Exchange, Index::Field(0)),
        Prim::AtomicCompareAndSet => Op::Access(Access::CompareAndSet, Index::Field(0)),
        Prim::AtomicFetchAndAdd => Op::Access(Access::FetchAndAdd, Index::Field(0)),
        Prim::Spawn => Op::Spawn,
        Prim::Join => Op::Join,
        Prim::External(name) => match name.as_str() {
            "string_of_int" => Op::Text(TextOp::OfInt),
            "string_of_char" => Op::Text(TextOp::OfChar),
            "print_string" => Op::Print,

            "mutex_lock" => Op::Lock,
            "mutex_try_lock" => Op::TryLock,
            "mutex_unlock" => Op::Unlock,
            "condition_create" => Op::Make(Shape::Condition),
            "condition_signal" => Op::Signal,
            "condition_broadcast" => Op::Broadcast,
            _ => return None,
        },
        _ => return None,
    })
}
