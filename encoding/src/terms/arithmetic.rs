//! Integers and reals. Sums are kept in a normal form, so `n + 1 - 1` is `n`.

use super::{Number, Op, Term, Terms};
use crate::Sort;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, One, Zero};
use std::collections::BTreeMap;

/// How many cases a comparison of fractions may be split into.
const MAX_CHOICES: u32 = 64;

/// A constant plus multiples of terms that are not sums. Operations answer `None` on overflow.
#[derive(Default)]
pub(super) struct Linear {
    pub constant: Number,
    pub multiples: BTreeMap<Term, Number>,
}

impl Linear {
    fn add(&mut self, terms: &Terms, factor: Number, term: Term) -> Option<()> {
        let node = terms.node(term);
        match &node.op {
            Op::Number(value) => {
                self.constant = self.constant.checked_add(&factor.checked_mul(value)?)?;
            }
            Op::Add => node.args.iter().try_for_each(|&part| self.add(terms, factor, part))?,
            Op::Mul if let Some(inner) = terms.as_number(node.args[0]) => {
                self.add(terms, factor.checked_mul(&inner)?, node.args[1])?;
            }
            _ => {
                let total =
                    self.multiples.remove(&term).unwrap_or_default().checked_add(&factor)?;
                if !total.is_zero() {
                    self.multiples.insert(term, total);
                }
            }
        }
        Some(())
    }
}

impl Terms {
    pub fn int(&self, value: i128) -> Term {
        self.number(value.into(), Sort::INT)
    }

    pub fn ratio(&self, numerator: i128, denominator: i128) -> Term {
        self.number(Number::new(numerator, denominator), Sort::REAL)
    }

    pub fn number(&self, value: Number, sort: Sort) -> Term {
        self.raw(Op::Number(value), &[], sort)
    }

    pub fn as_number(&self, term: Term) -> Option<Number> {
        match self.node(term).op {
            Op::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn linear(&self, parts: &[(Number, Term)]) -> Option<Linear> {
        let mut sum = Linear::default();
        parts.iter().try_for_each(|&(factor, term)| sum.add(self, factor, term))?;
        Some(sum)
    }

    /// The sum of these multiples, of which there is at least one.
    pub(super) fn combination(&self, parts: &[(Number, Term)]) -> Term {
        let sort = self.sort(parts[0].1);
        let multiple = |factor: Number, term| match factor.is_one() {
            true => term,
            false => self.raw(Op::Mul, &[self.number(factor, sort), term], sort),
        };
        let summands: Vec<_> = match self.linear(parts) {
            Some(Linear { constant, multiples }) => {
                let needed = multiples.is_empty() || !constant.is_zero();
                let multiples = multiples.into_iter().map(|(term, factor)| multiple(factor, term));
                multiples.chain(needed.then(|| self.number(constant, sort))).collect()
            }
            None => parts.iter().map(|&(factor, term)| multiple(factor, term)).collect(),
        };
        match summands[..] {
            [only] => only,
            _ => self.raw(Op::Add, &summands, sort),
        }
    }

    /// `left - right`, if it is a constant.
    pub(super) fn difference(&self, left: Term, right: Term) -> Option<Number> {
        let sum = self.linear(&[(1.into(), left), ((-1).into(), right)])?;
        sum.multiples.is_empty().then_some(sum.constant)
    }

    pub fn add(&self, left: Term, right: Term) -> Term {
        self.combination(&[(1.into(), left), (1.into(), right)])
    }

    pub fn sub(&self, left: Term, right: Term) -> Term {
        self.combination(&[(1.into(), left), ((-1).into(), right)])
    }

    pub fn neg(&self, term: Term) -> Term {
        self.combination(&[((-1).into(), term)])
    }

    pub fn mul(&self, left: Term, right: Term) -> Term {
        match (self.as_number(left), self.as_number(right)) {
            (Some(factor), _) => self.combination(&[(factor, right)]),
            (_, Some(factor)) => self.combination(&[(factor, left)]),
            _ => self.raw(Op::Mul, &[left.min(right), left.max(right)], self.sort(left)),
        }
    }

    pub fn le(&self, left: Term, right: Term) -> Term {
        let known = match self.sort(left) {
            Sort::REAL => self.at_most_zero(self.sub(left, right), &mut { MAX_CHOICES }),
            _ => self.difference(left, right).map(|difference| self.bool(difference <= 0.into())),
        };
        known.unwrap_or_else(|| self.raw(Op::Le, &[left, right], Sort::BOOL))
    }

    /// `sum <= 0` with no arithmetic, if the sum is of choices among constants, as most fractions are.
    fn at_most_zero(&self, sum: Term, choices: &mut u32) -> Option<Term> {
        let Linear { constant, multiples } = self.linear(&[(1.into(), sum)])?;
        let Some((&choice, &factor)) = multiples.first_key_value() else {
            return Some(self.bool(constant <= 0.into()));
        };
        let node = Some(self.node(choice)).filter(|node| node.op == Op::Ite)?;
        *choices = choices.checked_sub(1)?;
        let rest = self.sub(sum, self.combination(&[(factor, choice)]));
        let mut with = |side| {
            self.at_most_zero(self.combination(&[(1.into(), rest), (factor, side)]), choices)
        };
        Some(self.ite(node.args[0], with(node.args[1])?, with(node.args[2])?))
    }

    pub fn lt(&self, left: Term, right: Term) -> Term {
        self.not(self.le(right, left))
    }

    /// OCaml's `/`, which rounds toward zero; exact on reals. By zero it is some unknown number.
    pub fn quotient(&self, dividend: Term, divisor: Term) -> Term {
        match self.sort(dividend) {
            Sort::INT => self.toward_zero(Op::Div, dividend, divisor),
            _ => self.euclidean(Op::Div, dividend, divisor),
        }
    }

    /// OCaml's `mod`, which has the sign of the dividend.
    pub fn remainder(&self, dividend: Term, divisor: Term) -> Term {
        match self.as_number(divisor) {
            Some(_) => self.exact_remainder(dividend, divisor),
            None => self.raw(Op::Rem, &[dividend, divisor], Sort::INT),
        }
    }

    pub(crate) fn exact_remainder(&self, dividend: Term, divisor: Term) -> Term {
        self.toward_zero(Op::Mod, dividend, divisor)
    }

    fn toward_zero(&self, op: Op, dividend: Term, divisor: Term) -> Term {
        let mirrored = self.neg(self.euclidean(op.clone(), self.neg(dividend), divisor));
        self.ite(self.le(self.int(0), dividend), self.euclidean(op, dividend, divisor), mirrored)
    }

    pub(crate) fn euclidean(&self, op: Op, dividend: Term, divisor: Term) -> Term {
        let sort = self.sort(dividend);
        let folded = || {
            let by = self.as_number(divisor)?;
            if sort == Sort::REAL {
                return Some(self.combination(&[(Number::one().checked_div(&by)?, dividend)]));
            }
            let fold =
                if op == Op::Div { i128::checked_div_euclid } else { i128::checked_rem_euclid };
            Some(self.int(fold(self.as_number(dividend)?.to_integer(), by.to_integer())?))
        };
        folded().unwrap_or_else(|| self.raw(op, &[dividend, divisor], sort))
    }
}
