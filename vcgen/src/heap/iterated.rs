//! Families of chunks: the iterated separating conjunction in the heap.
//!
//! All rests on one law: a family is its member at any index `k`, and the family without `k`.
//! Nothing assumes that different indices give different cells.

use super::{Chunk, Family, Wanted};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Op, Term};

/// How many earlier uses of a family are tried as the index of a key that does not show one.
const MAX_GUESSES: usize = 8;

impl Verifier<'_> {
    /// Values for all the indices of `family` at which its key may be `key`.
    pub fn guess_indices(&self, family: &Chunk, key: &[Term]) -> Vec<Vec<(Term, Term)>> {
        let mut guesses = vec![Vec::new()];
        for &index in family.indices() {
            let extend = |known: Vec<(Term, Term)>| {
                let member = family.at(self.terms, &known).0;
                let mut values = self.guess_index(index, &member, key);
                values.retain(|&value| !self.terms.mentions(value, family.indices()));
                values.into_iter().map(move |value| [&known[..], &[(index, value)]].concat())
            };
            guesses = guesses.into_iter().flat_map(extend).take(2 * MAX_GUESSES).collect();
        }
        guesses
    }

    /// Values of `index` at which the key of `pattern` may be `key`.
    pub fn guess_index(&self, index: Term, pattern: &Chunk, key: &[Term]) -> Vec<Term> {
        let terms = self.terms;
        let mut values = Vec::new();
        // A part of the key that is the index itself leaves nothing to guess.
        if let Some(place) = pattern.key.iter().position(|&part| part == index)
            && let Some(&value) = key.get(place)
        {
            return vec![value];
        }
        for value in pattern.key.iter().zip(key).flat_map(|(&a, &b)| terms.solve(index, a, b)) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        if !values.is_empty() {
            return values;
        }
        let parts = pattern.key.iter().flat_map(|&part| terms.parts_since(part, index));
        let is_function_of_index = |&part: &Term| {
            let node = terms.node(part);
            matches!(node.op, Op::Apply(_)) && node.args.contains(&index)
        };
        // A key that is an unknown function of the index may equal `key` where it has been used.
        let Some(function) = parts.into_iter().find(is_function_of_index) else {
            return terms.test_points(index, pattern.matches(terms, key));
        };
        let is_in_scope =
            |&other: &Term| other != function && terms.is_closed(other, &self.indices);
        let uses = terms.applications_like(function).into_iter().filter(is_in_scope);
        uses.take(MAX_GUESSES).flat_map(|other| terms.solve(index, function, other)).collect()
    }

    /// Splits off each member of a family that may be the wanted chunk.
    pub(super) fn split_off(&mut self, wanted: &Wanted) {
        let terms = self.terms;
        let is_source = |chunk: &&Chunk| chunk.family.is_some() && self.could_pay(chunk, wanted);
        let mut sources: Vec<_> = self.state.heap.iter().filter(is_source).cloned().collect();
        // The likeliest go first, since what they yield often rules out the others.
        sources.sort_by_key(|chunk| chunk.key.first() != wanted.key.first());
        for mut source in sources {
            for values in self.guess_indices(&source, &wanted.key) {
                let (member, known) = source.at(terms, &values);
                self.assume(known);
                let same_key = terms.all_equal(&member.key, &wanted.key);
                let guard = self.decide(terms.and(member.guard, same_key));
                if guard != Term::FALSE {
                    let condition = if guard == Term::TRUE { guard } else { same_key };
                    source = self.exclude(source, &values, condition);
                    self.add(Chunk { key: wanted.key.clone(), guard, ..member });
                }
            }
        }
    }

    /// Takes the member at `values` out of a family of the heap, where `condition` holds.
    pub fn exclude(&mut self, source: Chunk, values: &[(Term, Term)], condition: Term) -> Chunk {
        let terms = self.terms;
        let position = self.state.heap.iter().position(|chunk| *chunk == source);
        let (Some(position), Some(family), false) =
            (position, &source.family, source.is_duplicable())
        else {
            return source;
        };
        let is_member = terms.all(values.iter().map(|&(index, value)| terms.eq(index, value)));
        let mut family = Family::clone(family);
        family.split.push(values[0].1);
        let guard = terms.and(source.guard, terms.not(terms.and(is_member, condition)));
        let mut rest = Chunk { guard, family: Some(family.into()), ..source };
        if self.may_hold(guard) {
            self.state.heap[position] = rest.clone();
        } else {
            self.state.heap.remove(position);
            rest.guard = Term::FALSE;
        }
        rest
    }

    /// Runs `body` once, for a generic value of `index`, from the chunks `heap`. Answers with the
    /// chunks that it leaves and the facts that it learns, which hold for every value of `index`.
    pub fn for_every(
        &mut self,
        index: Term,
        heap: Vec<Chunk>,
        body: impl FnOnce(&mut Self) -> Step,
    ) -> Step<(Vec<Chunk>, Term)> {
        let mut state = self.state.clone();
        state.heap = heap;
        state.witnesses.forget_goals();
        self.indices.push(index);
        let (outcome, state) = self.aside(state, body);
        self.indices.pop();
        outcome?;
        let facts = self.terms.all(state.facts.since(&self.state.facts));
        self.adopt_witnesses(state.witnesses, index, facts)?;
        Ok((state.heap, facts))
    }

    /// The family of `member` over every value of `index`.
    pub fn generalise(&self, member: Chunk, index: Term, facts: Term) -> Chunk {
        let inner = member.family.as_ref().map_or(Term::TRUE, |family| family.facts);
        let indices = [&[index], member.indices()].concat();
        let family = Family { indices, facts: self.terms.and(facts, inner), split: Vec::new() };
        Chunk { family: Some(family.into()), ..member }
    }
}
