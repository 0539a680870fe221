//! Bit operations, in linear arithmetic. With a constant operand most are defined exactly. Otherwise
//! they have their ranges, and `x land (n - 1)` is a remainder if `n` is a power of two.

use super::Instantiator;
use crate::terms::WIDTH;
use crate::{Bitwise, Op, Sort, Term};

/// The widths, in bits, that `lor` and `lxor` are known to keep.
const WIDTHS: [u32; 5] = [1, 8, 16, 32, WIDTH - 1];

/// The greatest `k` for which `1 lsl k` is positive.
const TOP_BIT: u32 = WIDTH - 2;

impl Instantiator<'_> {
    pub(super) fn bit_axioms(&mut self, term: Term) {
        let node = self.terms.node(term);
        let Op::Bitwise(op) = node.op else { return };
        if !self.bits.insert(term) {
            return;
        }
        let (a, b) = (node.args[0], node.args[1]);
        match op {
            Bitwise::And => self.land_axioms(term, a, b),
            Bitwise::Or => self.sum_axioms(term, a, b, 1),
            Bitwise::Xor => self.sum_axioms(term, a, b, 2),
            _ => self.shift_axioms(term, op, a, b),
        }
    }

    /// `a + b` counts the bits that both have twice, `lor` once, and `lxor` not at all.
    fn sum_axioms(&mut self, term: Term, a: Term, b: Term, excess: i128) {
        let terms = self.terms;
        let both = terms.bitwise(Bitwise::And, a, b);
        self.bit_axioms(both);
        let sum = terms.sub(terms.add(a, b), terms.mul(terms.int(excess), both));
        self.emit_final(terms.eq(term, sum));
        for top in WIDTHS.map(|width| (1 << width) - 1) {
            let within = |value| terms.between(!top, value, top);
            self.emit_final(terms.implies(terms.and(within(a), within(b)), within(term)));
        }
    }

    fn land_axioms(&mut self, term: Term, a: Term, b: Term) {
        let (terms, zero, ones) = (self.terms, self.terms.int(0), self.terms.int(-1));
        let negative = |value| terms.lt(value, zero);
        self.emit_final(terms.all([
            terms.eq(term, terms.bitwise(Bitwise::And, b, a)),
            terms.eq(negative(term), terms.and(negative(a), negative(b))),
            terms.implies(terms.or(negative(a), negative(b)), terms.lt(terms.add(a, b), term)),
            terms.implies(terms.eq(a, b), terms.eq(term, a)),
            terms.implies(terms.eq(terms.add(a, b), ones), terms.eq(term, zero)),
        ]));
        for (value, mask) in [(a, b), (b, a)] {
            let keeps_sign = terms.or(terms.le(zero, mask), negative(value));
            self.emit_final(terms.implies(keeps_sign, terms.le(term, mask)));
            self.emit_final(terms.implies(terms.eq(mask, ones), terms.eq(term, value)));
            if let Some(exact) = terms.as_integer(mask).and_then(|mask| terms.masked(value, mask)) {
                self.emit_final(terms.eq(term, exact));
            }
            self.mask_axioms(term, value, mask);
        }
        for index in 0..self.remainders.len() {
            self.relate_to_remainder(term, self.remainders[index]);
        }
        for other in self.earlier(term) {
            self.relate_masks(term, other);
        }
    }

    /// `term` is `value land mask`.
    fn mask_axioms(&mut self, term: Term, value: Term, mask: Term) {
        let (terms, zero) = (self.terms, self.terms.int(0));
        let size = terms.add(mask, terms.int(1));
        let is_power = self.power_of_two(size);
        let laps = [-1, 0, 1].map(|lap| {
            let rest = terms.sub(value, terms.mul(terms.int(lap), size));
            let is_within = terms.and(terms.le(zero, rest), terms.le(rest, mask));
            terms.implies(is_within, terms.eq(term, rest))
        });
        self.emit_final(terms.implies(is_power, terms.all(laps)));
        let passes = terms.all([terms.eq(value, size), terms.le(zero, mask), terms.eq(term, zero)]);
        self.emit_final(terms.implies(passes, is_power));
        if value == size {
            self.power_axioms(size);
        }
    }

    /// Two values under one mask. Operands that the terms share are taken for the mask.
    fn relate_masks(&mut self, term: Term, other: Term) {
        let terms = self.terms;
        let ([a, b], [c, d]) = (self.operands(term), self.operands(other));
        let is_test = |x, y| [1, -1].map(|gap| terms.int(gap)).contains(&terms.sub(x, y));
        if is_test(a, b) || is_test(c, d) {
            return;
        }
        let mut readings = vec![(a, b, c, d), (b, a, d, c), (a, b, d, c), (b, a, c, d)];
        match readings.iter().any(|reading| reading.1 == reading.3) {
            true => readings.retain(|reading| reading.1 == reading.3),
            false => readings.truncate(2),
        }
        for (x, mask, y, same) in readings {
            let size = terms.add(mask, terms.int(1));
            let applies = terms.and(terms.is_power_of_two(size), terms.eq(mask, same));
            self.emit_final(terms.implies(applies, self.period((x, term), (y, other), size)));
        }
    }

    /// `x land (n - 1)` is `x mod n`, brought up into `0..n` if it is negative.
    pub(super) fn relate_to_remainder(&mut self, term: Term, remainder: Term) {
        let terms = self.terms;
        if terms.node(term).op != Op::Bitwise(Bitwise::And) {
            return;
        }
        let ([a, b], [dividend, size]) = (self.operands(term), self.operands(remainder));
        let raised =
            terms.ite(terms.lt(remainder, terms.int(0)), terms.add(remainder, size), remainder);
        for (value, mask) in [(a, b), (b, a)] {
            let same = terms.all_equal(&[value, terms.add(mask, terms.int(1))], &[dividend, size]);
            let applies = terms.and(same, terms.is_power_of_two(size));
            self.emit_final(terms.implies(applies, terms.eq(term, raised)));
        }
    }

    /// The constants are listed once, and congruence finds the one that `value` equals.
    fn power_of_two(&mut self, value: Term) -> Term {
        let terms = self.terms;
        let listed = |bit: u32| terms.raw(Op::PowerOfTwo, &[terms.int(1 << bit)], Sort::BOOL);
        if !self.formulas.contains(&listed(0)) {
            (0..WIDTH).for_each(|bit| self.emit_final(listed(bit)));
        }
        let is_power = terms.is_power_of_two(value);
        self.emit_final(terms.implies(is_power, terms.lt(terms.int(0), value)));
        is_power
    }

    /// For a number that the query tests for a power of two, or makes as one.
    fn power_axioms(&mut self, value: Term) {
        let terms = self.terms;
        let is_power = self.power_of_two(value);
        if terms.node(is_power).op != Op::PowerOfTwo || !self.bits.insert(is_power) {
            return;
        }
        let twice = |value| terms.add(value, value);
        let is_even = terms.eq(terms.low_bits(value, 1), terms.int(0));
        self.emit_final(terms.all([
            terms.eq(is_power, terms.is_power_of_two(twice(value))),
            terms.implies(is_power, terms.or(terms.eq(value, terms.int(1)), is_even)),
        ]));
        for other in self.earlier(is_power) {
            let next = terms.node(other).args[0];
            let apart = terms.or(terms.le(twice(value), next), terms.le(twice(next), value));
            let both = terms.and(is_power, other);
            self.emit_final(terms.implies(both, terms.or(terms.eq(value, next), apart)));
        }
    }

    fn shift_axioms(&mut self, term: Term, op: Bitwise, value: Term, count: Term) {
        let (terms, zero, one) = (self.terms, self.terms.int(0), self.terms.int(1));
        if let Some(count) = terms.as_count(count) {
            return self.emit_final(terms.eq(term, terms.shifted(op, value, count)));
        }
        self.emit_final(terms.implies(terms.eq(count, zero), terms.eq(term, value)));
        let within = |low, high| terms.and(terms.le(low, term), terms.le(term, high));
        let moves = terms.between(1, count, WIDTH.into());
        match op {
            Bitwise::ShiftLeft if value == one => self.single_bit_axioms(term, count),
            Bitwise::ShiftLeft if terms.as_integer(value).is_some() => {
                let bit = terms.bitwise(op, one, count);
                self.bit_axioms(bit);
                let product = terms.eq(term, terms.wrapped(terms.mul(value, bit)));
                self.emit_final(terms.implies(moves, product));
            }
            Bitwise::ShiftLeft => self.emit_final(terms.implies(moves, terms.fits(term))),
            _ => {
                let of_negative = match op {
                    Bitwise::ShiftRight => terms.and(terms.le(zero, term), terms.fits(term)),
                    _ => within(value, terms.int(-1)),
                };
                let halved =
                    terms.and(terms.le(zero, term), terms.le(terms.add(term, term), value));
                let range = terms.ite(terms.le(zero, value), halved, of_negative);
                self.emit_final(terms.implies(moves, range));
            }
        }
    }

    /// `term` is `1 lsl count`.
    fn single_bit_axioms(&mut self, term: Term, count: Term) {
        let terms = self.terms;
        let is_positive = |count| terms.between(0, count, TOP_BIT.into());
        self.power_axioms(term);
        let bounds = (0..=TOP_BIT).flat_map(|bit| {
            let (bit, power) = (terms.int(bit.into()), terms.int(1 << bit));
            [
                terms.implies(terms.le(count, bit), terms.le(term, power)),
                terms.implies(terms.le(bit, count), terms.le(power, term)),
            ]
        });
        let laws = terms.all(bounds.chain([terms.is_power_of_two(term)]));
        self.emit_final(terms.implies(is_positive(count), laws));
        for bit in [WIDTH - 1, WIDTH] {
            let wrapped = terms.eq(term, terms.shifted(Bitwise::ShiftLeft, terms.int(1), bit));
            self.emit_final(terms.implies(terms.eq(count, terms.int(bit.into())), wrapped));
        }
    }

    /// What the laws leave out: each shift at each count, and which numbers are powers of two.
    pub(super) fn exact_bits(&self) -> Term {
        let terms = self.terms;
        let exact = |&term: &Term| match (&terms.node(term).op, &terms.node(term).args[..]) {
            (Op::PowerOfTwo, &[value]) => {
                let cases = (0..WIDTH).map(|bit| terms.eq(value, terms.int(1 << bit)));
                terms.implies(terms.and(term, terms.fits(value)), terms.any(cases))
            }
            (Op::Bitwise(Bitwise::And), &[a, b]) => terms.all([(a, b), (b, a)].map(|(x, mask)| {
                let size = terms.add(mask, terms.int(1));
                let remainder = terms.eq(term, terms.euclidean(Op::Mod, x, size));
                terms.implies(terms.is_power_of_two(size), remainder)
            })),
            (&Op::Bitwise(op), &[value, count]) if op.is_shift() => {
                terms.all((0..=WIDTH).map(|by| {
                    let shifted = terms.eq(term, terms.shifted(op, value, by));
                    terms.implies(terms.eq(count, terms.int(by.into())), shifted)
                }))
            }
            _ => Term::TRUE,
        };
        terms.all(self.bits.iter().map(exact))
    }

    /// The other terms so far that have the operation of `term`.
    fn earlier(&self, term: Term) -> Vec<Term> {
        let node = self.terms.node(term);
        let is_like = |&other: &Term| other != term && self.terms.node(other).op == node.op;
        self.bits.iter().copied().filter(is_like).collect()
    }

    fn operands(&self, term: Term) -> [Term; 2] {
        let node = self.terms.node(term);
        [node.args[0], node.args[1]]
    }
}
