//! Seeded property tests: the laws of bit operations against arithmetic on 63 bits.

use fastrand::Rng;
use std::time::Duration;
use vantage_encoding::Bitwise::{self, *};
use vantage_encoding::{Answer, Facts, Limits, Prover, Sort, Term, Terms};

const ALL: [Bitwise; 6] = [And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightSigned];

fn prover(terms: &Terms) -> Prover<'_> {
    Prover::new(terms, Limits { rlimit: 10_000_000, timeout: Duration::from_secs(600) })
}

fn wrap(value: i64) -> i64 {
    value << 1 >> 1
}

fn machine(op: Bitwise, a: i64, b: i64) -> i64 {
    match op {
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        ShiftLeft => wrap(a << b),
        ShiftRight => wrap(((a & i64::MAX) as u64 >> b) as i64),
        ShiftRightSigned => a >> b,
    }
}

/// Mostly small, or near a power of two.
fn number(rng: &mut Rng) -> i64 {
    let power = 1i64 << [rng.u32(..4), rng.u32(..63), rng.u32(60..63)][rng.usize(..3)];
    let near = power + rng.i64(-1..=1);
    wrap([rng.i64(-9..=17), near, power - 1, -near, rng.i64(..)][rng.usize(..5)])
}

fn count(rng: &mut Rng) -> i64 {
    [rng.i64(0..3), rng.i64(0..=63), rng.i64(60..=63)][rng.usize(..3)]
}

fn equations(terms: &Terms, values: &[(Term, i64)]) -> Facts {
    let mut facts = Facts::default();
    values.iter().for_each(|&(term, value)| facts.push(terms.eq(term, terms.int(value.into()))));
    facts
}

#[test]
fn constants_fold_as_on_the_machine() {
    let (terms, mut rng) = (Terms::default(), Rng::with_seed(1));
    for op in ALL.into_iter().cycle().take(6_000) {
        let a = number(&mut rng);
        let b = if op.is_shift() { count(&mut rng) } else { number(&mut rng) };
        let [left, right, result] = [a, b, machine(op, a, b)].map(|n| terms.int(n.into()));
        assert_eq!(terms.bitwise(op, left, right), result, "{a} {op:?} {b}");
        if op == ShiftLeft {
            let is_exact = i128::from(a) << b == machine(op, a, b).into();
            assert_eq!(terms.shift_fits(left, right), terms.bool(is_exact), "{a} lsl {b}");
        }
    }
}

#[test]
fn the_laws_exclude_no_real_case() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let [x, y, m, k] = ["x", "y", "m", "k"].map(|name| terms.fresh(name, Sort::INT));
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (a, mask, by) = (number(&mut rng), number(&mut rng), count(&mut rng));
        let laps = (mask + 1).wrapping_mul(rng.i64(-2..=2));
        let b = wrap([number(&mut rng), a.wrapping_add(laps), mask + 1][rng.usize(..3)]);
        let mut values = vec![(x, a), (y, b), (m, mask), (k, by)];
        let constant = |value: i64| (terms.int(value.into()), value);
        let next = |(term, value): (Term, i64)| (terms.add(term, terms.int(1)), value + 1);
        let size = next((m, mask));
        let mut pool = vec![(x, a), (y, b), (m, mask), constant(number(&mut rng)), constant(1)];
        pool.extend([next((x, a)), size].into_iter().filter(|pair| pair.1 == wrap(pair.1)));
        for _ in 0..4 {
            let op = if rng.bool() { And } else { ALL[rng.usize(..6)] };
            let left = pool[rng.usize(..pool.len())];
            let right = match op.is_shift() {
                true => [(k, by), (k, by), constant(count(&mut rng))][rng.usize(..3)],
                false => [(m, mask), pool[rng.usize(..pool.len())]][rng.usize(..2)],
            };
            let (left, right) =
                if !op.is_shift() && rng.bool() { (right, left) } else { (left, right) };
            values.push((terms.bitwise(op, left.0, right.0), machine(op, left.1, right.1)));
        }
        values.push((terms.bitwise(And, size.0, m), size.1 & mask));
        if size.1 != 0 {
            values.push((terms.remainder(x, size.0), a % size.1));
        }
        let facts = equations(&terms, &values);
        assert_eq!(prover.prove(&facts, Term::FALSE), Answer::Refuted, "seed {seed}");
        assert!(seed % 8 != 0 || !prover.prove_exactly(&facts, Term::FALSE), "seed {seed}");
    }
}

#[test]
fn a_constant_count_or_a_low_mask_decides_the_result() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let (x, mut rng) = (terms.fresh("x", Sort::INT), Rng::with_seed(2));
    for op in ALL.into_iter().cycle().take(120) {
        let (a, by) = (number(&mut rng), count(&mut rng));
        let b = if op.is_shift() { by } else { wrap((1i64 << by).wrapping_sub(1)) };
        let result = terms.bitwise(op, x, terms.int(b.into()));
        let goal = terms.eq(result, terms.int(machine(op, a, b).into()));
        let answer = prover.prove(&equations(&terms, &[(x, a)]), goal);
        assert_eq!(answer, Answer::Proved, "{a} {op:?} {b}");
    }
}
