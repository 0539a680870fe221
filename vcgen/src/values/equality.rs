//! OCaml's comparisons, which are not the logic's.

use super::sorts::reaches;
use super::{Builtin, Shape};
use crate::catalogue::is_mutable;
use crate::verifier::Verifier;
use std::{cell::Cell, ops::ControlFlow};
use vantage_encoding::{Op, Sort, Term};
use vantage_frontend::core::{FieldKind, TypeId, TypeKind};

/// How many values with unknown constructors a comparison may look into.
const BUDGET: usize = 64;

/// How many unboxed types around a value `==` looks through.
const WRAPPERS: usize = 4;

impl Verifier<'_> {
    /// `a = b`. It is `None` if it might read mutable memory or meet a function.
    pub fn structurally_equal(&self, a: Term, b: Term) -> Option<Term> {
        self.equal_within(a, b, &Cell::new(BUDGET))
    }

    fn equal_within(&self, a: Term, b: Term, budget: &Cell<usize>) -> Option<Term> {
        let (terms, sort) = (self.terms, self.terms.sort(a));
        if self.is_plain_data(sort) {
            return Some(terms.eq(a, b));
        }
        let tags = match (&terms.node(a).op, &terms.node(b).op) {
            (&Op::Construct(tag), _) | (_, &Op::Construct(tag)) => tag..tag + 1,
            _ if self.shape(sort) == Some(Shape::Declared(TypeId::EXN)) => return None,
            _ => spend(budget).then(|| 0..terms.constructor_count(sort))?,
        };
        let related = |a, b| {
            let is_tag = self.shape(sort) == Some(Shape::Declared(TypeId::TAGS));
            let [a, b] = if is_tag { self.contents_of_boxes(a, b)? } else { [a, b] };
            self.equal_within(a, b, budget)
        };
        let cases = tags.map(|tag| self.both_built_by(tag, a, b, related));
        cases.collect::<Option<Vec<_>>>().filter(|cases| !cases.is_empty()).map(|c| terms.any(c))
    }

    /// Both have the constructor `tag`, and the fields that exist at run time are related.
    fn both_built_by(
        &self,
        tag: usize,
        a: Term,
        b: Term,
        related: impl Fn(Term, Term) -> Option<Term>,
    ) -> Option<Term> {
        let (terms, sort) = (self.terms, self.terms.sort(a));
        let declared = self.record_fields(sort);
        let mut parts = vec![terms.is(tag, a), terms.is(tag, b)];
        for field in 0..terms.constructors(sort)[tag].fields.len() {
            if declared.get(field).is_none_or(|field| field.kind != FieldKind::Ghost) {
                parts.push(related(terms.select(tag, field, a), terms.select(tag, field, b))?);
            }
        }
        Some(terms.all(parts))
    }

    /// `a == b`. It is exact on immediates and on mutable blocks. Other blocks may be copied or
    /// shared by the compiler: success shows that they look alike, and failure shows nothing.
    pub fn physically_equal(&mut self, a: Term, b: Term) -> Term {
        self.same_within(a, b, WRAPPERS)
    }

    fn same_within(&mut self, a: Term, b: Term, depth: usize) -> Term {
        let (terms, sort) = (self.terms, self.terms.sort(a));
        let constructors = terms.constructors(sort);
        let constants = (0..constructors.len()).filter(|&tag| constructors[tag].fields.is_empty());
        let same_constant =
            terms.any(constants.map(|tag| terms.and(terms.is(tag, a), terms.is(tag, b))));
        let is_constant = |value| {
            let node = terms.node(value);
            matches!(node.op, Op::Construct(_)) && node.args.is_empty()
        };
        let exact = match self.shape(sort) {
            None => sort != Sort::TEXT,
            Some(Shape::Declared(TypeId::ATOMIC)) => !self.program.has_locations,
            Some(Shape::Declared(TypeId::ARRAY | TypeId::DOMAIN)) => true,
            Some(Shape::Declared(id)) if is_mutable(&self.program[id]) => true,
            _ => !constructors.is_empty() && constructors.iter().all(|c| c.fields.is_empty()),
        };
        if exact || is_constant(a) || is_constant(b) {
            return terms.eq(a, b);
        }
        let same = self.fresh("same", Sort::BOOL);
        self.assume(terms.implies(same, self.alike(a, b, &Cell::new(BUDGET))));
        self.assume(terms.implies(same_constant, same));
        for (tag, field) in self.transparent_parts(sort).into_iter().filter(|_| depth > 0) {
            let [x, y] = [a, b].map(|value| terms.select(tag, field, value));
            let inside = [terms.is(tag, a), terms.is(tag, b), self.same_within(x, y, depth - 1)];
            self.assume(terms.implies(terms.all(inside), same));
        }
        same
    }

    /// The constructors that add no block, each with the field that is the value at run time.
    fn transparent_parts(&self, sort: Sort) -> Vec<(usize, usize)> {
        match self.declaration(sort).map(|found| (&found.kind, found.unboxed)) {
            Some((TypeKind::Variant(all), _)) => {
                (0..all.len()).filter(|tag| all[*tag].transparent).map(|tag| (tag, 0)).collect()
            }
            Some((TypeKind::Record(all), true)) => {
                let real = all.iter().position(|field| field.kind != FieldKind::Ghost);
                Vec::from_iter(real.map(|field| (0, field)))
            }
            _ => Vec::new(),
        }
    }

    /// Equality but for ghost fields, or something weaker.
    fn alike(&self, a: Term, b: Term, budget: &Cell<usize>) -> Term {
        let (terms, sort) = (self.terms, self.terms.sort(a));
        if !self.has_ghost_fields(sort) {
            return terms.eq(a, b);
        }
        if self.is_sealed(sort) || !spend(budget) {
            return Term::TRUE;
        }
        let case = |tag| self.both_built_by(tag, a, b, |a, b| Some(self.alike(a, b, budget)));
        terms.any((0..terms.constructor_count(sort)).filter_map(case))
    }

    /// `a < b`. On data it is some function of the two.
    pub fn less(&mut self, a: Term, b: Term) -> Term {
        match self.terms.sort(a) {
            Sort::INT | Sort::REAL => self.terms.lt(a, b),
            Sort::BOOL => self.terms.and(self.terms.not(a), b),
            _ => self.builtin(Builtin::Less, "less", &[a, b], Sort::BOOL),
        }
    }

    /// Whether `=` and `<` look at all of a value of this sort, and at nothing that can change.
    pub fn is_plain_data(&self, sort: Sort) -> bool {
        !self.contains(sort, |sort| match self.shape(sort) {
            None => false,
            Some(Shape::Declared(TypeId::EXN)) => true,
            Some(_) => self.terms.constructor_count(sort) == 0 || self.declares_ghost_field(sort),
        })
    }

    /// Whether two values of this sort can differ in the logic and be one at run time.
    pub fn has_ghost_fields(&self, sort: Sort) -> bool {
        self.contains(sort, |sort| {
            self.terms.constructor_count(sort) > 0 && self.declares_ghost_field(sort)
                || self.is_sealed(sort)
        })
    }

    /// Whether a signature hides what it is.
    pub(super) fn is_sealed(&self, sort: Sort) -> bool {
        self.declaration(sort).is_some_and(|found| {
            matches!(found.kind, TypeKind::Abstract) && !found.ghost && !found.in_library
        })
    }

    fn declares_ghost_field(&self, sort: Sort) -> bool {
        self.record_fields(sort).iter().any(|field| field.kind == FieldKind::Ghost)
    }

    /// Whether a value of this sort may have a part, or be one, whose sort is `wanted`.
    fn contains(&self, sort: Sort, wanted: impl Fn(Sort) -> bool) -> bool {
        reaches(sort, |sort| match wanted(sort) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(
                self.terms.constructors(sort).into_iter().flat_map(|c| c.fields).collect(),
            ),
        })
    }
}

fn spend(budget: &Cell<usize>) -> bool {
    budget.replace(budget.get().saturating_sub(1)) > 0
}
