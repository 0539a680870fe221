//! `a mod n` for a variable `n`. The solver's own is not linear, and takes seconds on a ring buffer.
//! Its range and its period, on the terms that are present, are linear and mostly enough.

use super::Instantiator;
use crate::{Op, Term};

impl Instantiator<'_> {
    pub(super) fn remainder_axioms(&mut self, term: Term) {
        let (terms, node) = (self.terms, self.terms.node(term));
        if node.op != Op::Rem || !self.remainders.insert(term) {
            return;
        }
        let (a, n, zero) = (node.args[0], node.args[1], terms.int(0));
        let within = |low, x, high| terms.and(terms.le(low, x), terms.lt(x, high));
        let (twice, usual) = (terms.add(n, n), |a| terms.and(terms.lt(zero, n), terms.le(zero, a)));
        self.emit_final(terms.all([
            terms.implies(usual(a), within(zero, term, n)),
            terms.implies(usual(terms.neg(a)), within(zero, terms.neg(term), n)),
            terms.implies(within(zero, a, n), terms.eq(term, a)),
            terms.implies(within(n, a, twice), terms.eq(term, terms.sub(a, n))),
        ]));
        for index in 0..self.remainders.len() - 1 {
            let (other, operands) = (self.remainders[index], terms.node(self.remainders[index]));
            let b = operands.args[0];
            let laws = self.period((a, term), (b, other), n);
            self.emit_final(
                terms.implies(terms.all([usual(a), usual(b), terms.eq(n, operands.args[1])]), laws),
            );
        }
        for index in 0..self.bits.len() {
            self.relate_to_remainder(self.bits[index], term);
        }
    }

    /// What holds of two numbers, each with its remainder in `0..n`.
    pub(super) fn period(&self, (a, of_a): (Term, Term), (b, of_b): (Term, Term), n: Term) -> Term {
        let terms = self.terms;
        let (gap, twice) = (terms.sub(a, b), terms.add(n, n));
        let apart = terms.or(terms.eq(gap, n), terms.eq(gap, terms.neg(n)));
        let far = terms.or(terms.le(twice, gap), terms.le(gap, terms.neg(twice)));
        let follows = |before, after| {
            let next = terms.add(before, terms.int(1));
            terms.eq(after, terms.ite(terms.eq(next, n), terms.int(0), next))
        };
        terms.all([
            terms.implies(apart, terms.eq(of_a, of_b)),
            terms.implies(terms.eq(of_a, of_b), terms.any([terms.eq(a, b), apart, far])),
            terms.implies(terms.bool(gap == terms.int(1)), follows(of_b, of_a)),
            terms.implies(terms.bool(gap == terms.int(-1)), follows(of_a, of_b)),
        ])
    }

    pub(super) fn exact_remainders(&self) -> Term {
        let terms = self.terms;
        let exact = |&term: &Term| {
            let node = terms.node(term);
            terms.eq(term, terms.exact_remainder(node.args[0], node.args[1]))
        };
        terms.all(self.remainders.iter().map(exact))
    }
}
