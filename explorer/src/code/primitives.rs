//! Primitives of the core, and the library's `external`s.

use super::builder::Builder;
use super::expressions::Target;
use super::*;
use crate::state::Ending;
use vantage_frontend::core::{Bits, Cell, Prim, REFUSED};

impl<'p> Builder<'p> {
    pub(super) fn primitive(
        &mut self,
        prim: &'p Prim,
        args: &[Register],
        target: Target,
        span: Span,
    ) {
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
            Prim::External(name) if let Some(what) = name.strip_prefix(REFUSED) => {
                self.code.refusals.push(what);
                (Op::Refuse(self.code.refusals.len() - 1), Vec::new())
            }
            Prim::External(name) if name.starts_with("domain_get_") => match instruction(prim) {
                Some(op) => (op, Vec::new()),
                None => return self.refuse(span),
            },
            Prim::Spawn if !self.code.program.is_in_library(span) => {
                match self.spawn_with_keys.and_then(|id| self.constants.get(&id).copied()) {
                    Some(spawn) => (Op::Call, vec![self.constant(spawn), args[0]]),
                    None => (Op::Spawn, args.to_vec()),
                }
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
        Prim::Cast => Op::Move,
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
            "copy_as_padded" => Op::Pad,
            "choose" => Op::Choose,
            "hash" => Op::Hash,
            "out_of_bounds" => Op::OutOfBounds,
            "domain_get_id" => Op::Own(Ending::ID),
            "domain_id" => Op::Field(Ending::ID),
            "domain_get_locals" | "domain_set_locals" => Op::Own(Ending::LOCALS),
            "domain_is_alone" => Op::IsAlone,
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
