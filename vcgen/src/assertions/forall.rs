//! The iterated separating conjunction, `forall i. guard -> A`.
//!
//! To pay for one, the indices that single chunks may belong to are paid one by one. Every other
//! index is paid by one generic proof, in which each family lends exactly one member. So no chunk
//! pays for two indices.

use super::{Demand, Source};
use crate::heap::{Chunk, Resource};
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Bitwise, Op, Sort, Term, Terms};
use vantage_frontend::core::{Assertion, Cell, VarId};

/// A family of the heap, and the member that it lends to the generic index.
struct Lender {
    family: Chunk,
    member: Chunk,
    known: Term,
}

impl<'a> Verifier<'a> {
    pub(super) fn produce_forall(
        &mut self,
        env: &Env<'a>,
        variable: VarId,
        body: &'a Assertion,
        source: Source,
    ) -> Step {
        let index = self.placeholder(env, variable);
        let env = env.with(&[variable], &[index]);
        let (members, facts) =
            self.for_every(index, Vec::new(), |this| this.produce(&env, body, source))?;
        let bounds: Vec<_> =
            members.iter().flat_map(|member| self.ring_bounds(member, index)).collect();
        self.assume(self.terms.forall(index, without(self.terms, facts, &bounds)));
        for member in members {
            self.add(self.generalise(member, index, facts));
        }
        Ok(())
    }

    /// The bounds of an element of a ring. They come with each member that is split off. As a
    /// quantified fact they would make a remainder of every number in the proof.
    fn ring_bounds(&self, member: &Chunk, index: Term) -> Vec<Term> {
        let terms = self.terms;
        match (self.period(member, index), &member.key[..]) {
            (Some(_), &[array, at]) => {
                vec![terms.le(terms.int(0), at), terms.lt(at, terms.size(array))]
            }
            _ => Vec::new(),
        }
    }

    /// The `n` of an element at `k mod n` or `k land (n - 1)`, where `k` varies with `index`.
    fn period(&self, chunk: &Chunk, index: Term) -> Option<Term> {
        let terms = self.terms;
        let (Resource::Cell(Cell::Element), &[_, at]) = (chunk.resource, &chunk.key[..]) else {
            return None;
        };
        let (at, is_fixed) = (terms.node(at), |part| !terms.mentions(part, &[index]));
        match (&at.op, &at.args[..]) {
            (Op::Rem, &[k, n]) if !is_fixed(k) && is_fixed(n) => Some(n),
            (Op::Bitwise(Bitwise::And), &[a, b]) if is_fixed(a) != is_fixed(b) => {
                Some(terms.add(if is_fixed(a) { a } else { b }, terms.int(1)))
            }
            _ => None,
        }
    }

    /// Values of `index` at which `pattern` may have `key`. In a ring, the turns beside a guess do too.
    fn guess_with_turns(&self, index: Term, pattern: &Chunk, key: &[Term]) -> Vec<Term> {
        let (terms, guesses) = (self.terms, self.guess_index(index, pattern, key));
        match self.period(pattern, index).filter(|_| terms.sort(index) == Sort::INT) {
            Some(n) => {
                guesses.iter().flat_map(|&k| [k, terms.add(k, n), terms.sub(k, n)]).collect()
            }
            None => guesses,
        }
    }

    pub(super) fn consume_forall(
        &mut self,
        env: &Env<'a>,
        variable: VarId,
        body: &'a Assertion,
        demand: &Demand,
    ) -> Step {
        let terms = self.terms;
        self.settle_bounded_views()?;
        let pay_at =
            |this: &mut Self, value| this.consume(&env.with(&[variable], &[value]), body, demand);
        let probe = self.placeholder(env, variable);
        let wanted =
            self.generic_footprint(&self.resolved(env).with(&[variable], &[probe]), body, probe);
        let singled_out = self.singled_out(probe, &wanted);
        let is_new = |value, earlier: &[Term]| {
            terms.not(terms.any(earlier.iter().map(|&e| terms.eq(value, e))))
        };
        for (position, &value) in singled_out.iter().enumerate() {
            let new = self.decide(is_new(value, &singled_out[..position]));
            self.when(new, |this| pay_at(this, value))?;
        }
        self.split_off_rows(probe, &wanted);

        // It is made only now, so that nothing in the state can mention it.
        let index = self.placeholder(env, variable);
        self.name(index, variable);
        let wanted: Vec<_> =
            wanted.iter().map(|chunk| chunk.at(terms, &[(probe, index)]).0).collect();
        let shared = self.state.persistent().heap;
        let mut lenders = self.lenders(index, &wanted);
        let (left, facts) = self.for_every(index, shared.clone(), |this| {
            for lender in &lenders {
                this.assume(lender.known);
                this.add(lender.member.clone());
            }
            this.when(is_new(index, &singled_out), |this| pay_at(this, index))?;
            this.drop_empty_chunks();
            Ok(())
        })?;
        let mut changed = Vec::new();
        for member in left.into_iter().filter(|chunk| !shared.contains(chunk)) {
            match lenders.iter().position(|lender| lender.member == member) {
                Some(untouched) => drop(lenders.remove(untouched)),
                None => changed.push(self.generalise(member, index, facts)),
            }
        }
        for lender in lenders {
            let position = self.state.heap.iter().position(|chunk| *chunk == lender.family);
            self.state.heap.remove(position.expect("the heap has not changed since it lent"));
        }
        self.state.heap.extend(changed);
        Ok(())
    }

    fn generic_footprint(&mut self, env: &Env<'a>, body: &'a Assertion, index: Term) -> Vec<Chunk> {
        self.indices.push(index);
        let wanted = self.footprint(|this| this.produce_here(env, body));
        self.indices.pop();
        wanted
    }

    /// The indices that single chunks may have to pay for, and those missing from the families.
    fn singled_out(&mut self, index: Term, wanted: &[Chunk]) -> Vec<Term> {
        let terms = self.terms;
        let mut found = Vec::new();
        for held in self.state.heap.clone() {
            for pattern in
                wanted.iter().filter(|pattern| pattern.is_like(terms, held.resource, &held.key))
            {
                let keys = match &held.family {
                    None => vec![held.clone()],
                    Some(family) => {
                        let at = |&value| held.at(terms, &[(family.indices[0], value)]).0;
                        family
                            .split
                            .iter()
                            .map(|value| Chunk { guard: Term::TRUE, ..at(value) })
                            .collect()
                    }
                };
                for single in keys {
                    for value in self.guess_with_turns(index, pattern, &single.key) {
                        if found.contains(&value) || !terms.is_closed(value, &self.indices) {
                            continue;
                        }
                        let pays = terms
                            .substitute(pattern.matches(terms, &single.key), &[(index, value)]);
                        if self.may_hold(terms.and(single.guard, pays)) {
                            found.push(value);
                        }
                    }
                }
            }
        }
        found
    }

    /// Of a family with several indices, the generic proof may need only the part at one value of
    /// the first. That part becomes a family of its own.
    fn split_off_rows(&mut self, index: Term, wanted: &[Chunk]) {
        let terms = self.terms;
        for family in self.state.heap.clone() {
            let ([first, _, ..], false) = (family.indices(), family.is_duplicable()) else {
                continue;
            };
            let mut like = wanted
                .iter()
                .filter(|pattern| pattern.is_like(terms, family.resource, &family.key));
            let row = like.find_map(|pattern| {
                let varying = [&[index], family.indices(), pattern.indices()].concat();
                let mut guesses = self.guess_index(*first, &family, &pattern.key).into_iter();
                guesses
                    .find(|&value| !terms.mentions(value, &varying) && !self.has_witnesses(value))
            });
            if let Some(value) = row {
                let values = [(*first, value)];
                self.state.heap.push(family.at(terms, &values).0);
                self.exclude(family, &values, Term::TRUE);
            }
        }
    }

    /// Each family lends its member at a value that is in bijection with the generic index.
    fn lenders(&self, index: Term, wanted: &[Chunk]) -> Vec<Lender> {
        let terms = self.terms;
        let lend = |family: &Chunk| {
            let own = *family.indices().first().filter(|_| !family.is_duplicable())?;
            let like = wanted
                .iter()
                .filter(|pattern| pattern.is_like(terms, family.resource, &family.key));
            let mut guesses = like.flat_map(|pattern| {
                let inner = [family.indices(), pattern.indices()].concat();
                let guesses = self.guess_index(own, family, &pattern.key).into_iter();
                guesses.filter(move |&value| !terms.mentions(value, &inner))
            });
            let is_bijective = |&value: &Term| {
                let inverse = terms.invert(index, value, own);
                terms.sort(index) == terms.sort(own)
                    && inverse.is_some()
                    && !self.has_witnesses(value)
            };
            let identity = (terms.sort(own) == terms.sort(index)).then_some(index);
            let value = guesses.find(is_bijective).or(identity)?;
            let (member, known) = family.at(terms, &[(own, value)]);
            Some(Lender { family: family.clone(), member, known })
        };
        self.state.heap.iter().filter_map(lend).collect()
    }

    fn drop_empty_chunks(&mut self) {
        let mut heap = std::mem::take(&mut self.state.heap);
        heap.retain(|chunk| chunk.is_duplicable() || self.may_hold(chunk.guard));
        self.state.heap = heap;
    }
}

/// What `fact` says, less `parts`.
fn without(terms: &Terms, fact: Term, parts: &[Term]) -> Term {
    let node = terms.node(fact);
    let rest = || node.args.iter().map(|&part| without(terms, part, parts));
    match node.op {
        _ if parts.is_empty() => fact,
        _ if parts.contains(&fact) => Term::TRUE,
        Op::And => terms.all(rest()),
        Op::Or => terms.any(rest()),
        _ => fact,
    }
}
