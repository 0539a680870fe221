//! Monotone ghost cells: `g |-> x by later`.
//!
//! Such a cell only moves up the preorder `later`. So whoever has owned it may remember for ever
//! that it has reached that value, which is written `g |->{_} x by later`.

use super::Demand;
use crate::explain::{Blame, Problem, Site};
use crate::heap::{Chunk, Need, Resource, Share, Wanted};
use crate::state::State;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use vantage_encoding::{Sort, Template, Term};
use vantage_frontend::core::{self, LogicFunctionId, PointsTo};
use vantage_frontend::{diagnostic::Code, span::Span};

/// Each order that has been used, at the sort of the values.
#[derive(Default)]
pub struct Orders(FxHashMap<(LogicFunctionId, Sort), Template>);

impl<'a> Verifier<'a> {
    /// The resource that `cell` speaks of.
    pub(super) fn resource_of(
        &mut self,
        env: &Env<'a>,
        cell: &'a PointsTo,
        span: Span,
    ) -> Resource {
        let Some((order, types)) = &cell.order else {
            return if cell.history {
                Resource::History(cell.cell)
            } else {
                Resource::Cell(cell.cell)
            };
        };
        let sort = self.sort(env, &cell.value.ty);
        if !self.orders.0.contains_key(&(*order, sort)) {
            let (params, sorts) = (
                ["a", "b"].map(|name| self.terms.placeholder(name, sort)),
                self.sorts_of(env, types),
            );
            let template = Template {
                params: params.into(),
                body: self.apply_logic(*order, sorts, &params, span),
            };
            self.check_preorder(&template, *order, span);
            self.orders.0.insert((*order, sort), template);
        }
        match cell.share {
            core::Share::Frozen => Resource::Reached(cell.cell, *order),
            _ => Resource::Monotone(cell.cell, *order),
        }
    }

    /// Reported even inside an attempt, since it is checked only once.
    fn check_preorder(&mut self, later: &Template, order: LogicFunctionId, span: Span) {
        let (terms, name) = (self.terms, &self.program[order].signature.name);
        let [a, b, c] = ["a", "b", "c"].map(|name| terms.fresh(name, terms.sort(later.params[0])));
        let [ab, bc, ac, aa] = [[a, b], [b, c], [a, c], [a, a]].map(|pair| later.at(terms, &pair));
        let site = Site::new(Code::Law, self.user_span(span), "", "it is used as an order here");
        for (law, goal, values) in [
            ("reflexive", aa, &[a][..]),
            ("transitive", terms.implies(terms.and(ab, bc), ac), &[a, b, c]),
        ] {
            let values = ["a", "b", "c"]
                .map(str::to_owned)
                .into_iter()
                .zip(values.iter().copied())
                .collect();
            let blame =
                Blame::new(&site, Problem::plain(&format!("`{name}` may not be {law}"), ""))
                    .showing(values);
            let check = |this: &mut Self| (!this.holds(goal)).then(|| this.failure(goal, blame));
            if let Some(failure) = self.aside(State::new(Term::BOTTOM), check).0 {
                let diagnostic = self.describe(failure);
                self.report(diagnostic);
            }
        }
    }

    fn is_below(&self, order: LogicFunctionId, earlier: Term, later: Term) -> Term {
        self.orders.0[&(order, self.terms.sort(earlier))].at(self.terms, &[earlier, later])
    }

    /// A cell is at least what it is known to have reached. One chunk is of each kind.
    pub fn at_least(&self, a: &Chunk, b: &Chunk) -> Term {
        let (reached, cell) = if a.is_duplicable() { (a, b) } else { (b, a) };
        let Resource::Reached(_, order) = reached.resource else { return Term::TRUE };
        let same_cell = self.terms.and(a.guard, b.matches(self.terms, &a.key));
        self.terms.implies(same_cell, self.is_below(order, reached.value, cell.value))
    }

    /// Remembers the value of a single monotone cell that is about to be put in the heap.
    pub fn witness(&mut self, chunk: &Chunk) {
        if let (Resource::Monotone(cell, order), None, []) =
            (chunk.resource, &chunk.family, &self.indices[..])
        {
            let reached = Chunk {
                resource: Resource::Reached(cell, order),
                share: Share::Duplicable,
                ..chunk.clone()
            };
            if !self.state.heap.contains(&reached) {
                self.state.heap.push(reached);
            }
        }
    }

    /// A plain ghost cell that is wholly owned becomes monotone for good, and may start at any value.
    pub(super) fn make_monotone(&mut self, resource: Resource, key: &[Term], value: Term) -> Step {
        let Resource::Monotone(cell, _) = resource else { return Ok(()) };
        let plain = Wanted::new(Resource::Cell(cell), key, Need::Fraction(self.terms.ratio(1, 1)));
        if self.locate(&Wanted::new(resource, key, Need::Some)).suffices() {
            return Ok(());
        }
        let holding = self.locate(&plain);
        if holding.suffices() {
            let (chunk, value) = (self.take_fraction(&plain, &holding)?, self.resolve(value));
            let value =
                if self.is_witness(value) { chunk.value } else { self.fix_witnesses(value)? };
            self.add(Chunk { resource, value, ..chunk });
        }
        Ok(())
    }

    /// Pays for `g |->{_} value by order`.
    pub(super) fn consume_reached(
        &mut self,
        resource: Resource,
        key: &[Term],
        value: Term,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let Resource::Reached(cell, order) = resource else { return Ok(()) };
        self.make_monotone(Resource::Monotone(cell, order), key, value)?;
        let owned = Wanted::new(Resource::Monotone(cell, order), key, Need::Some);
        let holding = self.locate(&owned);
        if holding.suffices() {
            let chunk = self.inspect(&owned, &holding)?;
            self.state.heap.push(Chunk { resource, share: Share::Duplicable, ..chunk });
        }
        let wanted = Wanted::new(resource, key, Need::Some);
        self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        let known = self
            .state
            .heap
            .iter()
            .filter(|chunk| chunk.family.is_none() && chunk.is_like(self.terms, resource, key));
        let known: Vec<_> =
            known.map(|chunk| (chunk.matches(self.terms, key), chunk.value)).collect();
        if let Some(&(_, latest)) = known
            .iter()
            .rfind(|entry| self.has_witnesses(self.resolve(value)) && self.holds(entry.0))
        {
            self.match_against(self.resolve(value), latest);
        }
        let reached = known
            .iter()
            .map(|&(when, latest)| self.terms.and(when, self.is_below(order, value, latest)));
        self.require(self.terms.any(reached), demand.blame(span, Problem::False))
    }

    /// The cell under each order that has been used.
    pub fn monotone_kinds(&self, cell: core::Cell) -> Vec<Resource> {
        let orders: BTreeSet<_> = self.orders.0.keys().map(|entry| entry.0).collect();
        orders.into_iter().map(|order| Resource::Monotone(cell, order)).collect()
    }

    /// The resource that a ghost cell at `key` is owned as, if it is monotone.
    pub fn monotone_at(&mut self, cell: core::Cell, key: &[Term]) -> Option<Resource> {
        self.monotone_kinds(cell).into_iter().find(|&resource| {
            self.locate_or_unfold(&Wanted::new(resource, key, Need::Some), 1).suffices()
        })
    }

    /// A write of `new` over `old` must go up the order.
    pub fn require_ascent(&mut self, old: &Chunk, new: Term, span: Span) -> Step {
        let Resource::Monotone(_, order) = old.resource else { return Ok(()) };
        let site = Site::new(Code::Law, span, "", "written here");
        let problem = Problem::plain(
            &format!("this write may not go up the order `{}`", self.program[order].signature.name),
            "",
        );
        let values = vec![("the old value".into(), old.value), ("the new one".into(), new)];
        self.require(
            self.is_below(order, old.value, new),
            Blame::new(&site, problem).showing(values),
        )
    }
}
