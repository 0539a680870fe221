//! `Borrow.shared k A`: while the lifetime `k` lasts, `A` is set aside where nobody can change it.
//!
//! Like `at`, it goes down to the leaves of `A`, so two borrowed leaves may overlap. A leaf that is
//! duplicable is simply had. Any other becomes a duplicable chunk of a resource of its own, which pays
//! for nothing but a borrow. While its lifetime is active it lies apart from all that is owned.

use crate::assertions::{ACCESS_DEPTH, Demand, Instance, Source};
use crate::explain::Problem;
use crate::heap::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{Assertion, AssertionKind, Cell, PredicateId, PredicateKind};
use vantage_frontend::span::Span;

/// A borrow of any other leaf says nothing at all, and costs nothing.
pub fn can_be_lent(leaf: &Assertion) -> bool {
    match &leaf.kind {
        AssertionKind::PointsTo(cell) => !cell.history,
        kind => !matches!(kind, AssertionKind::Joinable { .. }),
    }
}

impl Chunk {
    /// Of a borrowed chunk: its key without the lifetime, the lifetime, and the fraction of a cell.
    fn loan(&self) -> (&[Term], Term, Option<Term>) {
        match (self.resource, &self.key[..]) {
            (Resource::BorrowedCell(_), [address @ .., lifetime, amount]) => {
                (address, *lifetime, Some(*amount))
            }
            _ => (&self.key[..1], self.key[1], None),
        }
    }
}

impl Verifier<'_> {
    pub(super) fn is_instance_of(&self, chunk: &Chunk, id: Option<PredicateId>) -> bool {
        matches!(chunk.resource, Resource::Predicate(symbol) if self.props.predicate_of(symbol) == id && id.is_some())
    }

    /// A signature's `duplicable` is not enough. It may hide a fraction that is copied by halving it,
    /// and to the module itself a borrow of that is no more than a borrow.
    pub fn is_its_own_borrow(&self, instance: &Instance) -> bool {
        let is_hidden = matches!(instance.predicate.kind, PredicateKind::Abstract { .. })
            && !self.program.is_in_library(instance.predicate.signature.span);
        instance.is_duplicable() && !is_hidden
    }

    /// Adds a leaf of an assertion, or the borrow of it.
    pub fn add_from(&mut self, source: Source, chunk: Chunk) {
        let is_had = |this: &Self| {
            this.instance_of(&chunk)
                .map_or(chunk.is_duplicable(), |found| this.is_its_own_borrow(&found))
        };
        let Some(lifetime) = source.borrow.filter(|_| !is_had(self)) else {
            return self.add(chunk);
        };
        // A cell that may hold a filler lends nothing.
        let guard = self.terms.and(chunk.guard, self.terms.not(chunk.blank));
        let chunk = Chunk { guard, blank: Term::FALSE, ..chunk };
        let (resource, key) = match (chunk.resource, chunk.share) {
            (Resource::Cell(cell), share) => {
                let amount =
                    if let Share::Fraction(q) = share { q } else { self.terms.ratio(1, 1) };
                (Resource::BorrowedCell(cell), [&chunk.key[..], &[lifetime, amount]].concat())
            }
            (Resource::Monotone(cell, order), _) => {
                (Resource::Reached(cell, order), chunk.key.to_vec())
            }
            (Resource::Predicate(symbol), _) => {
                (Resource::BorrowedProp, vec![self.terms.apply(symbol, &chunk.key), lifetime])
            }
            (Resource::Prop, _) => (Resource::BorrowedProp, vec![chunk.key[0], lifetime]),
            _ => return,
        };
        self.add(Chunk { resource, key: key.into(), share: Share::Duplicable, ..chunk });
    }

    /// Whether `short` ends no later than `long`.
    fn lies_within(&mut self, short: Term, long: Term) -> Term {
        if short == long {
            Term::TRUE
        } else {
            self.apply_named("Borrow.within", &[short, long], Sort::BOOL)
        }
    }

    /// When the domain, with `new`, owns the proof that `lifetime` has not ended.
    fn is_active(&mut self, lifetime: Term, new: Option<&Chunk>) -> Term {
        let is_token = |chunk: &&Chunk| {
            chunk.family.is_none() && self.is_instance_of(chunk, self.library.active)
        };
        let tokens = self.state.heap.iter().chain(new).filter(is_token);
        let tokens: Vec<_> = tokens.map(|token| (token.guard, token.key[0])).collect();
        let terms = self.terms;
        terms.any(
            tokens
                .into_iter()
                .map(|(owned, short)| terms.and(owned, self.lies_within(short, lifetime))),
        )
    }

    /// What a borrow stands for, where its lifetime is active.
    pub(super) fn lent(&mut self, borrow: &Chunk, new: Option<&Chunk>) -> Option<Chunk> {
        let (key, lifetime, amount) = borrow.resource.is_borrowed().then(|| borrow.loan())?;
        let (resource, key) = match borrow.resource {
            Resource::BorrowedCell(cell) => (Resource::Cell(cell), key.into()),
            _ => self
                .instance(key[0])
                .map(|found| found.wanted())
                .map(|found| (found.resource, found.key))?,
        };
        let guard = self.terms.and(borrow.guard, self.is_active(lifetime, new));
        let share = amount.map_or(Share::Token, Share::Fraction);
        Some(Chunk { resource, key, guard, share, ..borrow.clone() })
            .filter(|_| guard != Term::FALSE)
    }

    /// What follows from having `new` beside the borrows, or beside the rest if it is one.
    pub fn meet_borrows(&mut self, new: &Chunk) {
        if !self.state.heap.iter().chain([new]).any(|chunk| chunk.resource.is_borrowed()) {
            return;
        }
        let activates = self.is_instance_of(new, self.library.active);
        let all = [&self.state.heap[..], std::slice::from_ref(new)].concat();
        let lent: Vec<_> = all.iter().map(|chunk| self.lent(chunk, Some(new))).collect();
        let is_new = |index: usize| activates || index == all.len() - 1;
        let mut facts = Vec::new();
        for (index, borrowed) in lent.iter().enumerate() {
            let Some(borrowed) = borrowed else { continue };
            facts.extend(is_new(index).then(|| self.validity(borrowed)));
            for other in
                (0..all.len()).filter(|&other| other != index && (is_new(index) || is_new(other)))
            {
                facts.push(match &lent[other] {
                    None => self.coexistence(borrowed, &all[other]),
                    Some(overlapping) if borrowed.resource.is_cell() => {
                        let [a, b] = [borrowed, overlapping]
                            .map(|chunk| Chunk { share: Share::Duplicable, ..chunk.clone() });
                        self.coexistence(&a, &b)
                    }
                    Some(_) => Term::TRUE,
                });
            }
        }
        self.assume(self.terms.all(facts));
    }

    fn coexistence(&mut self, a: &Chunk, b: &Chunk) -> Term {
        match a.resource.is_cell() && a.is_like(self.terms, b.resource, &b.key) {
            true => self.agreement(a, b),
            false => self.compatibility(a, b),
        }
    }

    /// The borrows of `key` as one chunk, whose guard says when one of them `serves`.
    fn borrowed(
        &mut self,
        resource: Resource,
        key: &[Term],
        serves: &dyn Fn(&mut Self, &Chunk) -> Term,
    ) -> Option<Chunk> {
        let (terms, mut found) = (self.terms, None::<Chunk>);
        for chunk in
            self.state.heap.clone().iter().filter(|chunk| chunk.is_like(terms, resource, key))
        {
            for values in self.guess_indices(chunk, key) {
                let (member, known) = chunk.at(terms, &values);
                self.assume(known);
                let when = terms.and(member.matches(terms, key), serves(self, &member));
                let other = found.take().unwrap_or(Chunk { guard: Term::FALSE, ..member.clone() });
                found = Some(Chunk {
                    guard: terms.or(when, other.guard),
                    value: terms.ite(when, member.value, other.value),
                    view: terms.ite(when, member.view, other.view),
                    ..member
                });
            }
        }
        found
    }

    /// As [`Self::borrowed`], if that surely serves. Borrowed predicates are unfolded to find it.
    fn search_borrows(
        &mut self,
        (resource, key): (Resource, &[Term]),
        depth: usize,
        serves: &dyn Fn(&mut Self, &Chunk) -> Term,
    ) -> Option<Chunk> {
        let (before, mut unfolded) = (self.state.clone(), 0);
        for left in (0..=depth).rev() {
            if let Some(found) =
                self.borrowed(resource, key, serves).filter(|found| self.holds(found.guard))
            {
                return Some(found);
            }
            let fresh = self.state.heap[unfolded.min(self.state.heap.len())..].to_vec();
            unfolded = self.state.heap.len();
            if left == 0 || fresh.iter().filter(|chunk| self.unfold_borrow(chunk)).count() == 0 {
                break;
            }
        }
        self.state = before;
        None
    }

    fn unfold_borrow(&mut self, chunk: &Chunk) -> bool {
        let is_single = chunk.resource == Resource::BorrowedProp && chunk.family.is_none();
        let Some(instance) = is_single.then(|| self.instance(chunk.key[0])).flatten() else {
            return false;
        };
        let source = Source { borrow: Some(chunk.key[1]), ..Source::at(chunk.view) };
        instance.body().is_some_and(|body| {
            self.when(chunk.guard, |this| this.produce(&instance.env, body, source)).is_ok()
        })
    }

    /// A cell that may be read, since it is borrowed for a lifetime that is active.
    pub fn read_borrowed(&mut self, cell: Cell, address: &[Term]) -> Option<Chunk> {
        self.state.heap.iter().find(|chunk| chunk.resource.is_borrowed())?;
        let serves = |this: &mut Self, chunk: &Chunk| this.is_active(chunk.loan().1, None);
        let found =
            self.search_borrows((Resource::BorrowedCell(cell), address), ACCESS_DEPTH, &serves)?;
        Some(Chunk { resource: Resource::Cell(cell), key: address.into(), ..found })
    }

    /// REBORROW: a borrow serves for any shorter lifetime, and any smaller fraction.
    fn try_borrowed(
        &mut self,
        resource: Resource,
        key: &[Term],
        terms: &[Term],
    ) -> Step<Option<Chunk>> {
        let whole = self.find_key(resource, &[key, terms].concat());
        if whole[key.len()..].iter().any(|&part| self.has_witnesses(part)) {
            let latest = self.borrowed(resource, key, &|_, _| Term::TRUE);
            for (&pattern, &actual) in
                whole.iter().zip(latest.iter().flat_map(|found| found.key.iter()))
            {
                self.match_against(pattern, actual);
            }
        }
        let wanted = whole[key.len()..].iter().map(|&part| self.fix_witnesses(part));
        let wanted = wanted.collect::<Step<Vec<_>>>()?;
        let serves = |this: &mut Self, chunk: &Chunk| {
            let (_, lifetime, amount) = chunk.loan();
            let enough = amount.map_or(Term::TRUE, |amount| this.terms.le(wanted[1], amount));
            this.terms.and(enough, this.lies_within(wanted[0], lifetime))
        };
        Ok(self.search_borrows((resource, key), 1, &serves))
    }

    fn lack_borrow(
        &mut self,
        resource: Resource,
        key: &[Term],
        span: Span,
        demand: &Demand,
    ) -> crate::verifier::Stop {
        let wanted = Wanted::new(resource, key, Need::Some);
        self.lack(&wanted, &Holding::none(), |problem: Problem| demand.blame(span, problem))
    }

    /// The borrow of a cell, for a lifetime and a fraction.
    pub fn find_borrowed(
        &mut self,
        resource: Resource,
        key: &[Term],
        terms: [Term; 2],
        span: Span,
        demand: &Demand,
    ) -> Step<Chunk> {
        let found = self.try_borrowed(resource, key, &terms)?;
        found.ok_or_else(|| self.lack_borrow(resource, &[key, &terms].concat(), span, demand))
    }

    pub fn consume_borrowed(
        &mut self,
        prop: Term,
        lifetime: Term,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let resource = Resource::BorrowedProp;
        let prop = self.find_key(resource, &[prop, lifetime])[0];
        let prop = self.find_key(resource, &[prop])[0];
        if let Some(outcome) =
            self.has_witnesses(prop).then(|| self.fold_borrowed(prop, span, demand)).flatten()
        {
            return outcome;
        }
        let prop = self.fix_witnesses(prop)?;
        match self.try_borrowed(resource, &[prop], &[lifetime])? {
            Some(chunk) => self.require_known(&chunk, span, demand),
            None => self.fold_borrowed(prop, span, demand).unwrap_or_else(|| {
                Err(self.lack_borrow(resource, &[prop, lifetime], span, demand))
            }),
        }
    }

    /// A note on a cell that cannot be accessed, though it is borrowed.
    pub fn only_borrowed(&mut self, wanted: &Wanted) -> Option<String> {
        let Resource::Cell(cell) = wanted.resource else { return None };
        let found = self.borrowed(Resource::BorrowedCell(cell), &wanted.key, &|_, _| Term::TRUE);
        let lifetime = found.filter(|found| self.holds(found.guard))?.loan().1;
        Some(match wanted.need {
            Need::Some => {
                format!("it is borrowed for `{}`, which is not active here", self.show(lifetime))
            }
            _ => "it is borrowed, which allows only reads".to_owned(),
        })
    }
}
