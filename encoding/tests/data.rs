//! Seeded property tests: datatypes, strings and quantifiers against direct evaluation.

use fastrand::Rng;
use std::time::Duration;
use vantage_encoding::{Answer, Constructor, Facts, Limits, Prover, Sort, SortKind, Term, Terms};

/// Builds random terms together with their values.
struct Builder<'t> {
    terms: &'t Terms,
    rng: Rng,
    list_sort: Sort,
    lists: Vec<(Term, Vec<i128>)>,
    texts: Vec<(Term, Vec<u8>)>,
}

impl Builder<'_> {
    fn list_of(&self, items: &[i128]) -> Term {
        let cons =
            |rest, &item| self.terms.construct(self.list_sort, 1, &[self.terms.int(item), rest]);
        items.iter().rev().fold(self.terms.construct(self.list_sort, 0, &[]), cons)
    }

    fn list(&mut self, depth: u32) -> (Term, Vec<i128>) {
        let terms = self.terms;
        if depth == 0 {
            let empty = (self.list_of(&[]), Vec::new());
            return self.lists.get(self.rng.usize(..3)).cloned().unwrap_or(empty);
        }
        let (list, items) = self.list(depth - 1);
        match self.rng.u32(..3) {
            0 if !items.is_empty() => (terms.select(1, 1, list), items[1..].to_vec()),
            1 => {
                let ((test, holds), (other, others)) = (self.bool(depth - 1), self.list(depth - 1));
                (terms.ite(test, list, other), if holds { items } else { others })
            }
            _ => {
                let (head, value) = self.int(depth - 1);
                (terms.construct(self.list_sort, 1, &[head, list]), [vec![value], items].concat())
            }
        }
    }

    fn text(&mut self, depth: u32) -> (Term, Vec<u8>) {
        if depth == 0 {
            let literal = vec![b'a'; self.rng.usize(..2)];
            let literal = (self.terms.text(&literal), literal);
            return self.texts.get(self.rng.usize(..4)).cloned().unwrap_or(literal);
        }
        let ((left, x), (right, y)) = (self.text(depth - 1), self.text(0));
        (self.terms.concat(left, right), [x, y].concat())
    }

    fn int(&mut self, depth: u32) -> (Term, i128) {
        match self.list(depth) {
            (list, items) if !items.is_empty() && self.rng.bool() => {
                (self.terms.select(1, 0, list), items[0])
            }
            _ => {
                let (text, bytes) = self.text(depth);
                (self.terms.text_length(text), bytes.len() as i128)
            }
        }
    }

    fn bool(&mut self, depth: u32) -> (Term, bool) {
        let terms = self.terms;
        match self.rng.u32(..4) {
            0 => {
                let ((list, items), tag) = (self.list(depth), self.rng.usize(..2));
                (terms.is(tag, list), items.is_empty() == (tag == 0))
            }
            1 => {
                let ((a, x), (b, y)) = (self.list(depth), self.list(depth));
                (terms.eq(a, b), x == y)
            }
            2 => {
                let ((a, x), (b, y)) = (self.text(depth), self.text(depth));
                (terms.eq(a, b), x == y)
            }
            _ => {
                let [(low, x), (high, y), (bound, z)] = [(); 3].map(|()| self.int(depth));
                let index = terms.placeholder("i", Sort::INT);
                let within = terms.and(terms.le(low, index), terms.le(index, high));
                let body = terms.implies(within, terms.le(index, bound));
                (terms.forall(index, body), (x..=y).all(|i| i <= z))
            }
        }
    }
}

/// Instances may be missing, so only most true formulas need be proved. No false one may be.
#[test]
fn only_true_formulas_are_proved() {
    let terms = Terms::default();
    let mut prover =
        Prover::new(&terms, Limits { rlimit: 10_000_000, timeout: Duration::from_secs(600) });
    let head = terms.head();
    let list_sort = terms.sort_from(SortKind::Named(head, [].into()));
    let shapes = [vec![], vec![Sort::INT, list_sort]];
    terms.define_head(head, shapes.map(|fields| Constructor { fields }).into());
    let mut proved = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let lists = [(); 2].map(|()| {
            (terms.fresh("l", list_sort), Vec::from_iter((0..rng.u32(..3)).map(|_| rng.i128(0..3))))
        });
        let text_sort = terms.sort(terms.text(b""));
        let texts = [(); 2]
            .map(|()| (terms.fresh("s", text_sort), vec![rng.u8(b'a'..=b'b'); rng.usize(..3)]));
        let mut builder =
            Builder { terms: &terms, rng, list_sort, lists: lists.to_vec(), texts: texts.to_vec() };
        let lists = lists.iter().map(|(name, items)| (*name, builder.list_of(items)));
        let values = Vec::from_iter(
            lists.chain(texts.iter().map(|(name, bytes)| (*name, terms.text(bytes)))),
        );
        let (formula, holds) = builder.bool(2);
        let truth = if holds { formula } else { terms.not(formula) };

        let closed = terms.substitute(truth, &values);
        assert_eq!(
            prover.prove(&Facts::default(), terms.not(closed)),
            Answer::Refuted,
            "seed {seed}"
        );
        let mut facts = Facts::default();
        values.iter().for_each(|&(name, value)| facts.push(terms.eq(name, value)));
        assert_eq!(prover.prove(&facts, terms.not(truth)), Answer::Refuted, "seed {seed}");
        proved += usize::from(prover.prove(&facts, truth) == Answer::Proved);
    }
    assert!(proved > 200, "only {proved} of 400 are proved");
}
