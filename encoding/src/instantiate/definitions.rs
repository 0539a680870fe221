//! Unfolding recursive functions, and stating their laws.
//!
//! A function with a law is mostly known through it. So it is unfolded at a value only once the query
//! itself looks inside that value: a queue's proof has many lists, and takes few of them apart.

use super::{GENERATIONS, Generation, Instantiator, MAX_FORMULAS};
use crate::{Node, Number, Op, Term};

impl Instantiator<'_> {
    pub(super) fn unfold(&mut self, term: Term, generation: Generation) {
        let (terms, node) = (self.terms, self.terms.node(term));
        let (&Op::Apply(symbol), true) = (&node.op, generation < GENERATIONS) else { return };
        let law = terms.law(symbol, &node.args);
        if let Some(law) = law {
            let parts = terms.parts_since(law, Term::FALSE).into_iter();
            self.subjects.extend(
                parts.filter(|&part| terms.node(part).op == Op::Forall).map(|part| (part, term)),
            );
            self.emit(law, generation + 1);
        }
        let Some(body) = terms.unfold(symbol, &node.args) else { return };
        match law.and_then(|_| self.scrutinee(body)) {
            Some(value) => drop(self.waiting.insert((value, term, body, generation))),
            None => self.define(term, body, generation),
        }
    }

    fn define(&mut self, term: Term, body: Term, generation: Generation) {
        let (terms, node) = (self.terms, self.terms.node(term));
        let parts = terms.parts_since(body, Term::FALSE).into_iter().map(|part| terms.node(part));
        let mut calls = parts.filter(|part| part.op == node.op);
        let free = self.formulas.len() < MAX_FORMULAS
            && calls.all(|call| self.shrinks(&node.args, &call.args))
            && node.args.iter().any(|&arg| terms.is_constructed(arg));
        self.inspected.insert(term);
        self.emit(terms.eq(term, body), generation + Generation::from(!free));
    }

    /// Whether a call computes: some argument is a smaller numeral, or a field of a constructed one.
    fn shrinks(&self, before: &[Term], after: &[Term]) -> bool {
        before.iter().zip(after).any(|(&old, new)| match &*self.terms.node(old) {
            Node { op: Op::Construct(_), args, .. } => args.contains(new),
            Node { op: Op::Number(from), .. } => {
                self.terms.as_number(*new).is_some_and(|to| Number::from(0) <= to && to < *from)
            }
            _ => false,
        })
    }

    /// The value on whose constructor `body` branches first.
    fn scrutinee(&self, body: Term) -> Option<Term> {
        let (terms, node) = (self.terms, self.terms.node(body));
        let test = (node.op == Op::Ite).then(|| node.args[0])?;
        let test = terms.node(test);
        let test = if test.op == Op::Not { terms.node(test.args[0]) } else { test };
        test.args
            .iter()
            .map(|&side| terms.node(side))
            .find(|side| side.op == Op::Tag)
            .map(|tag| tag.args[0])
    }

    /// Notes what a term of the query itself looks inside, or equates.
    pub(super) fn note_inspection(&mut self, term: Term) {
        let node = self.terms.node(term);
        match node.op {
            Op::Tag | Op::Select(..) => drop(self.inspected.insert(node.args[0])),
            Op::Eq => self.note_alias(node.args[0], node.args[1]),
            _ => {}
        }
    }

    fn note_alias(&mut self, a: Term, b: Term) {
        let terms = self.terms;
        if terms.constructor_count(terms.sort(a)) == 0 || !self.aliases.insert((a, b)) {
            return;
        }
        for (one, other) in [(a, b), (b, a)] {
            for case in terms.cases(one).into_iter().map(|case| terms.node(case)) {
                let Op::Construct(tag) = case.op else { continue };
                for (field, &part) in case.args.iter().enumerate() {
                    self.note_alias(part, terms.select(tag, field, other));
                }
            }
        }
    }

    pub(super) fn is_inspected(&self, value: Term) -> bool {
        let is_open =
            |case: &Term| self.terms.is_constructed(*case) || self.inspected.contains(case);
        self.inspected.contains(&value) || self.terms.cases(value).iter().any(is_open)
    }

    pub(super) fn unfold_inspected(&mut self) {
        if self.waiting.is_empty() {
            return;
        }
        let mut known = usize::MAX;
        while std::mem::replace(&mut known, self.inspected.len()) != self.inspected.len() {
            for index in 0..self.aliases.len() {
                let (a, b) = self.aliases[index];
                if self.is_inspected(a) || self.is_inspected(b) {
                    self.inspected
                        .extend([a, b].into_iter().flat_map(|side| self.terms.cases(side)));
                    self.inspected.extend([a, b]);
                }
            }
        }
        for index in 0..self.waiting.len() {
            let (value, term, body, generation) = self.waiting[index];
            if self.is_inspected(value) && self.matched.insert((term, body, generation)) {
                self.define(term, body, generation);
            }
        }
    }
}
