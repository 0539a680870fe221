//! Seeded property tests: the simplifier and the instantiated axioms against direct evaluation.

use fastrand::Rng;
use std::time::Duration;
use vantage_encoding::{Answer, Constructor, Facts, Limits, Prover, Sort, SortKind, Term, Terms};

fn prover(terms: &Terms) -> Prover<'_> {
    Prover::new(terms, Limits { rlimit: 10_000_000, timeout: Duration::from_secs(600) })
}

fn facts(all: impl IntoIterator<Item = Term>) -> Facts {
    let mut facts = Facts::default();
    all.into_iter().for_each(|fact| facts.push(fact));
    facts
}

/// Builds random terms together with their values.
struct Arithmetic<'t> {
    terms: &'t Terms,
    rng: Rng,
    variables: Vec<(Term, i128)>,
}

impl Arithmetic<'_> {
    fn int(&mut self, depth: u32) -> (Term, i128) {
        let terms = self.terms;
        if depth == 0 {
            let constant = self.rng.i128(-4..=4);
            return [(terms.int(constant), constant), self.variables[self.rng.usize(..3)]]
                [self.rng.usize(..2)];
        }
        let ((a, x), (b, y)) = (self.int(depth - 1), self.int(depth - 1));
        match self.rng.u32(..7) {
            0 => (terms.add(a, b), x + y),
            1 => (terms.sub(a, b), x - y),
            2 => (terms.mul(a, b), x * y),
            3 if y != 0 => (terms.quotient(a, b), x / y),
            4 if y != 0 => (terms.remainder(a, b), x % y),
            5 => {
                let (condition, holds) = self.bool(depth - 1);
                (terms.ite(condition, a, b), if holds { x } else { y })
            }
            _ => (terms.neg(a), -x),
        }
    }

    fn bool(&mut self, depth: u32) -> (Term, bool) {
        let terms = self.terms;
        if depth == 0 || self.rng.u32(..4) == 0 {
            let ((a, x), (b, y)) = (self.int(depth), self.int(depth));
            return [(terms.le(a, b), x <= y), (terms.lt(a, b), x < y), (terms.eq(a, b), x == y)]
                [self.rng.usize(..3)];
        }
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| self.bool(depth - 1));
        match self.rng.u32(..5) {
            0 => (terms.and(a, terms.not(b)), x && !y),
            1 => (terms.any([a, b, c]), x || y || z),
            2 => (terms.eq(a, b), x == y),
            3 => (terms.ite(a, terms.ite(a, b, c), a), x && y),
            _ => (terms.ite(a, b, c), if x { y } else { z }),
        }
    }
}

#[test]
fn arithmetic_is_ocamls_in_the_simplifier_and_in_the_solver() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let variables: Vec<_> =
            (0..3).map(|_| (terms.fresh("x", Sort::INT), rng.i128(-9..=9))).collect();
        let values: Vec<_> = variables.iter().map(|&(x, value)| (x, terms.int(value))).collect();
        let (formula, truth) = Arithmetic { terms: &terms, rng, variables }.bool(3);
        assert_eq!(terms.substitute(formula, &values), terms.bool(truth), "seed {seed}");
        let facts = facts(values.iter().map(|&(x, value)| terms.eq(x, value)));
        let proved = prover.prove(&facts, formula) == Answer::Proved
            || prover.prove_exactly(&facts, formula);
        assert_eq!(proved, truth, "seed {seed}");
    }
}

/// A fraction, and its value in quarters when the conditions are true as the bits of `case` say.
fn random_fraction(
    terms: &Terms,
    rng: &mut Rng,
    tests: &[Term],
    case: u32,
    depth: u32,
) -> (Term, i128) {
    let quarters = rng.i128(-4..=4);
    if depth == 0 {
        return (terms.ratio(quarters, 4), quarters);
    }
    let [(a, x), (b, y)] = [(); 2].map(|()| random_fraction(terms, rng, tests, case, depth - 1));
    match rng.usize(..tests.len() + 2) {
        test if test < tests.len() => {
            (terms.ite(tests[test], a, b), [y, x][case as usize >> test & 1])
        }
        test if test == tests.len() => (terms.add(a, b), x + y),
        _ => (terms.mul(terms.ratio(quarters, 1), a), quarters * x),
    }
}

#[test]
fn choices_between_fractions_compare_as_those_chosen() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let tests = [(); 3].map(|()| terms.fresh("c", Sort::BOOL));
    for seed in 0..500 {
        let (mut rng, case) = (Rng::with_seed(seed), seed as u32 % 8);
        let [(a, x), (b, y)] =
            [1, 2 + case % 4].map(|depth| random_fraction(&terms, &mut rng, &tests, case, depth));
        let known = facts((0..3).map(|bit| terms.eq(tests[bit], terms.bool(case >> bit & 1 == 1))));
        let answer = prover.prove(&known, terms.le(a, b));
        assert_eq!(answer, if x <= y { Answer::Proved } else { Answer::Refuted }, "seed {seed}");
    }
}

/// There are facts enough for models to be kept, and each goal is an order of two of the unknowns.
#[test]
fn a_kept_model_refutes_only_what_does_not_follow() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let unknowns = [(); 80].map(|()| terms.fresh("x", Sort::INT));
    let (mut known, mut rng) = (Facts::default(), Rng::with_seed(1));
    for last in 1..unknowns.len() {
        known.push(terms.le(unknowns[last - 1], unknowns[last]));
        for _ in 0..5 {
            let [a, b] = [(); 2].map(|()| rng.usize(..unknowns.len()));
            let answer = prover.prove(&known, terms.le(unknowns[a], unknowns[b]));
            assert_eq!(answer == Answer::Proved, a == b || a < b && b <= last, "{a} {b} {last}");
        }
    }
}

/// A view, and for each value of two conditions the set of the three unknown views that it joins.
type View = (Term, [u32; 4]);

fn random_view(terms: &Terms, rng: &mut Rng, views: &[Term], tests: &[Term], depth: u32) -> View {
    if depth == 0 || rng.u32(..5) == 0 {
        let index = rng.usize(..=views.len());
        return views.get(index).map_or((Term::BOTTOM, [0; 4]), |&view| (view, [1 << index; 4]));
    }
    let [(a, x), (b, y)] = [(); 2].map(|()| random_view(terms, rng, views, tests, depth - 1));
    let (index, cases) = (rng.usize(..=tests.len()), [0, 1, 2, 3]);
    match tests.get(index) {
        None => (terms.join(a, b), cases.map(|case| x[case] | y[case])),
        Some(&test) => (terms.ite(test, a, b), cases.map(|case| [y, x][case >> index & 1][case])),
    }
}

/// Inclusions of joins hold of all maps just if they hold of all maps from one location to {0, 1}.
#[test]
fn inclusions_of_views_are_decided_exactly() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let views = [(); 3].map(|()| terms.fresh("v", Sort::VIEW));
    let tests = [(); 2].map(|()| terms.fresh("c", Sort::BOOL));
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let inclusions =
            [(); 4].map(|()| [(); 2].map(|()| random_view(&terms, &mut rng, &views, &tests, 3)));
        let (goal, known) = inclusions[..=rng.usize(..4)].split_first().unwrap();
        let valid =
            (0..4).flat_map(|case| (0..8).map(move |ahead| (case, ahead))).all(|(case, ahead)| {
                let holds = |[small, large]: &[View; 2]| {
                    small.1[case] & ahead == 0 || large.1[case] & ahead != 0
                };
                holds(goal) || !known.iter().all(holds)
            });
        let formula = |[small, large]: &[View; 2]| terms.included(small.0, large.0);
        let answer = prover.prove(&facts(known.iter().map(formula)), formula(goal));
        assert_eq!(answer, if valid { Answer::Proved } else { Answer::Refuted }, "seed {seed}");
    }
}

#[test]
fn facts_of_one_path_do_not_reach_another() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let bounds: Vec<_> =
        (0..8).map(|_| terms.le(terms.fresh("x", Sort::INT), terms.int(0))).collect();
    let (mut rng, mut paths) = (Rng::with_seed(1), vec![(Facts::default(), 0u32)]);
    for _ in 0..400 {
        let (mut facts, known) = paths[rng.usize(..paths.len())].clone();
        let (added, asked) = (rng.usize(..8), rng.usize(..8));
        facts.push(terms.and(bounds[added], terms.fresh("other", Sort::BOOL)));
        let known = known | 1 << added;
        let goal = terms.or(bounds[asked], terms.fresh("unknown", Sort::BOOL));
        assert_eq!(prover.prove(&facts, goal) == Answer::Proved, known & 1 << asked != 0);
        paths.push((facts, known));
    }
}

#[test]
fn no_name_makes_a_constant_a_quantifier() {
    let terms = Terms::default();
    let x = terms.placeholder("x", Sort::INT);
    let quantified = terms.forall(x, terms.le(x, terms.mul(x, x)));
    let named = terms.any((0..100).map(|_| terms.fresh("forall", Sort::BOOL)));
    assert_ne!(prover(&terms).prove(&facts([quantified]), named), Answer::Proved);
}

#[test]
fn substitution_does_not_capture() {
    let terms = Terms::default();
    let [x, y] = ["x", "y"].map(|name| terms.fresh(name, Sort::INT));
    let has_greater = terms.substitute(terms.exists(y, terms.lt(x, y)), &[(x, y)]);
    assert_eq!(prover(&terms).prove(&Facts::default(), has_greater), Answer::Proved);
}

#[test]
fn only_a_datatype_with_a_base_case_is_inductive() {
    let terms = Terms::default();
    let [list, stream] = [true, false].map(|has_base| {
        let head = terms.head();
        let sort = terms.sort_from(SortKind::Named(head, [].into()));
        let base = has_base.then(|| Constructor { fields: Vec::new() });
        terms.define_head(
            head,
            base.into_iter().chain([Constructor { fields: vec![Sort::INT, sort] }]).collect(),
        );
        sort
    });
    assert!(terms.is_inductive(list) && !terms.is_inductive(stream));
}

#[test]
fn the_laws_of_remainders_exclude_no_real_case() {
    let terms = Terms::default();
    let mut prover = prover(&terms);
    let [a, b, n] = ["a", "b", "n"].map(|name| terms.fresh(name, Sort::INT));
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (x, y, by) = (rng.i128(-4..14), rng.i128(-4..14), [-2, 1, 2, 3, 5][rng.usize(..5)]);
        let rems = [(a, x), (b, y), (terms.add(a, terms.int(1)), x + 1)]
            .map(|(t, v)| (terms.remainder(t, n), v % by));
        let values = [(a, x), (b, y), (n, by)].into_iter().chain(rems);
        let facts = facts(values.map(|(term, value)| terms.eq(term, terms.int(value))));
        assert_eq!(prover.prove(&facts, Term::FALSE), Answer::Refuted, "{x} {y} {by}");
    }
}
