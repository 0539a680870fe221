//! OCaml's bit operations. Each is a function on all integers that is the machine's on 63 bits.
//!
//! `land`, `lor` and `lxor` act on two's complement with no limit of width, and `lsl` wraps. A shift
//! by a count outside 0..=63 is some unknown number.

use super::{Op, Term, Terms};
use crate::Sort;

/// The number of bits in an `int`.
pub(crate) const WIDTH: u32 = 63;

/// `max_int + 1`.
const LIMIT: i128 = 1 << (WIDTH - 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bitwise {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

impl Bitwise {
    pub fn is_shift(self) -> bool {
        !matches!(self, Bitwise::And | Bitwise::Or | Bitwise::Xor)
    }

    pub fn name(self) -> &'static str {
        match self {
            Bitwise::And => "land",
            Bitwise::Or => "lor",
            Bitwise::Xor => "lxor",
            Bitwise::ShiftLeft => "lsl",
            Bitwise::ShiftRight => "lsr",
            Bitwise::ShiftRightSigned => "asr",
        }
    }
}

impl Terms {
    /// The operands stay in their order, so that a pattern matches its instances.
    pub fn bitwise(&self, op: Bitwise, left: Term, right: Term) -> Term {
        let folded = match (op, self.as_integer(left), self.as_integer(right)) {
            (Bitwise::And, Some(a), Some(b)) => Some(self.int(a & b)),
            (Bitwise::Or, Some(a), Some(b)) => Some(self.int(a | b)),
            (Bitwise::Xor, Some(a), Some(b)) => Some(self.int(a ^ b)),
            (_, Some(_), Some(_)) => {
                self.as_count(right).map(|count| self.shifted(op, left, count))
            }
            _ => None,
        };
        folded.unwrap_or_else(|| self.raw(Op::Bitwise(op), &[left, right], Sort::INT))
    }

    /// Whether `value` is within `min_int..=max_int`.
    pub fn fits(&self, value: Term) -> Term {
        self.between(-LIMIT, value, LIMIT - 1)
    }

    /// Whether OCaml says what a shift by `count` gives.
    pub fn is_shift_count(&self, count: Term) -> Term {
        self.between(0, count, WIDTH.into())
    }

    /// Whether `value lsl count` is `value` times a power of two, with nothing lost.
    pub fn shift_fits(&self, value: Term, count: Term) -> Term {
        let at = |by: u32| {
            let fits = self.fits(self.mul(self.int(1 << by), value));
            self.implies(self.le(self.int(by.into()), count), fits)
        };
        let from = self.as_count(count).unwrap_or(0);
        self.all((from..=WIDTH).map(at).chain([self.is_shift_count(count)]))
    }

    pub fn between(&self, low: i128, value: Term, high: i128) -> Term {
        self.and(self.le(self.int(low), value), self.le(value, self.int(high)))
    }

    pub(crate) fn as_integer(&self, term: Term) -> Option<i128> {
        self.as_number(term).map(|number| number.to_integer())
    }

    pub(crate) fn as_count(&self, term: Term) -> Option<u32> {
        u32::try_from(self.as_integer(term)?).ok().filter(|&count| count <= WIDTH)
    }

    pub(crate) fn is_power_of_two(&self, value: Term) -> Term {
        match self.as_integer(value) {
            Some(known) => self.bool(known > 0 && known.count_ones() == 1),
            None => self.raw(Op::PowerOfTwo, &[value], Sort::BOOL),
        }
    }

    /// The `count` lowest bits of `value`.
    pub(crate) fn low_bits(&self, value: Term, count: u32) -> Term {
        match count {
            0 => self.int(0),
            _ => self.euclidean(Op::Mod, value, self.int(1 << count)),
        }
    }

    /// The `int` that has the same 63 lowest bits.
    pub(crate) fn wrapped(&self, value: Term) -> Term {
        let limit = self.int(LIMIT);
        let wrapped = self.sub(self.low_bits(self.add(value, limit), WIDTH), limit);
        self.ite(self.fits(value), value, wrapped)
    }

    /// A shift by a constant, in linear arithmetic.
    pub(crate) fn shifted(&self, op: Bitwise, value: Term, count: u32) -> Term {
        let power = self.int(1 << count);
        match op {
            _ if count == 0 => value,
            Bitwise::ShiftLeft => self.wrapped(self.mul(power, value)),
            Bitwise::ShiftRight => {
                let unsigned =
                    self.ite(self.le(self.int(0), value), value, self.low_bits(value, WIDTH));
                self.euclidean(Op::Div, unsigned, power)
            }
            _ => self.euclidean(Op::Div, value, power),
        }
    }

    /// `value land mask` in linear arithmetic, if `mask` has few runs of ones.
    pub(crate) fn masked(&self, value: Term, mask: i128) -> Option<Term> {
        const MAX_EDGES: u32 = 8;
        if mask < 0 {
            return Some(self.sub(value, self.masked(value, !mask)?));
        }
        // A run from bit `i` up to bit `j` is the `j` lowest bits less the `i` lowest.
        let edges = i128::from(u64::try_from(mask).ok()?) << 1 ^ mask;
        let step = |sum, bit: u32| match mask >> bit & 1 {
            0 => self.add(sum, self.low_bits(value, bit)),
            _ => self.sub(sum, self.low_bits(value, bit)),
        };
        (edges.count_ones() <= MAX_EDGES)
            .then(|| (0..=64).filter(|bit| edges >> bit & 1 == 1).fold(self.int(0), step))
    }
}
