//! Producing an assertion: the state gains its resources and its facts.

use crate::ghost::can_be_lent;
use crate::heap::{Chunk, Resource, Share};
use crate::values::{Env, Matching};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{self, Assertion, AssertionKind, Cell, PointsTo};
use vantage_frontend::span::Span;

/// Where an assertion is produced.
#[derive(Clone, Copy)]
pub struct Source {
    /// The view at which it holds.
    pub view: Term,
    /// The `at` that names that view, if one does.
    pub at: Option<Span>,
    /// The lifetime for which it is only borrowed, if it is.
    pub borrow: Option<Term>,
}

impl Source {
    pub fn at(view: Term) -> Self {
        Source { view, at: None, borrow: None }
    }
}

impl<'a> Verifier<'a> {
    pub fn produce_here(&mut self, env: &Env<'a>, assertion: &'a Assertion) -> Step {
        self.produce(env, assertion, Source::at(self.state.view))
    }

    pub fn produce(&mut self, env: &Env<'a>, assertion: &'a Assertion, source: Source) -> Step {
        let (terms, origin) = (self.terms, source.at.unwrap_or(assertion.span));
        self.check_clock(assertion.span)?;
        match &assertion.kind {
            _ if source.borrow.is_some() && !can_be_lent(assertion) => {}
            AssertionKind::Pure(fact) => {
                let fact = self.evaluate(env, fact);
                self.assume(fact);
            }
            AssertionKind::Star(parts) => {
                parts.iter().try_for_each(|part| self.produce(env, part, source))?;
            }
            AssertionKind::Or(left, right) => {
                let side = self.fresh("side", Sort::BOOL);
                self.branch(side, |this, first| {
                    this.produce(env, if first { left } else { right }, source)
                })?;
            }
            AssertionKind::If(condition, yes, no) => {
                let condition = self.evaluate(env, condition);
                self.branch(condition, |this, holds| {
                    this.produce(env, if holds { yes } else { no }, source)
                })?;
            }
            AssertionKind::Match(subject, arms) => {
                let subject = self.evaluate(env, subject);
                let arm =
                    &mut |this: &mut Self, env: &Env<'a>, body| this.produce(env, body, source);
                self.first_match(env, (subject, arms), Matching::Produce, arm, &mut |_| Ok(()))?;
            }
            AssertionKind::PointsTo(cell) => self.produce_cell(env, cell, source, origin),
            // SEEN-ZERO and SEEN-TWO are laws of the order on views.
            AssertionKind::Seen(view) => {
                let view = self.evaluate(env, view);
                self.assume(terms.included(view, source.view));
            }
            AssertionKind::At(inner, view) => {
                let view = self.evaluate(env, view);
                self.produce(env, inner, Source { view, at: Some(assertion.span), ..source })?;
            }
            AssertionKind::Exists(variables, inner) => {
                let env = self.with_unknowns(env, variables);
                self.produce(&env, inner, source)?;
            }
            AssertionKind::Forall(variable, body) => {
                self.produce_forall(env, *variable, body, source)?
            }
            AssertionKind::Holds(prop) => {
                let prop = self.evaluate(env, prop);
                self.produce_prop(prop, source, assertion.span)?;
            }
            AssertionKind::Joinable { domain, gives } => {
                let [domain, gives] = [domain, gives].map(|term| self.evaluate(env, term));
                let raises = self.domain_raises(domain);
                self.assume(terms.not(raises));
                let chunk = Chunk::new(Resource::Domain, &[domain], Share::Token, origin);
                self.add(Chunk { value: gives, ..chunk });
            }
        }
        Ok(())
    }

    fn produce_cell(&mut self, env: &Env<'a>, cell: &'a PointsTo, source: Source, origin: Span) {
        let terms = self.terms;
        let key = self.evaluate_all(env, &cell.address);
        if let Cell::Member(..) = cell.cell {
            let key = [key[0], self.evaluate(env, &cell.value)];
            return self.add_from(
                source,
                Chunk::new(Resource::Cell(cell.cell), &key, Share::Token, origin),
            );
        }
        let share = match &cell.share {
            core::Share::Whole => Share::Fraction(terms.ratio(1, 1)),
            core::Share::Frozen => Share::Duplicable,
            core::Share::Fraction(fraction) => {
                let fraction = self.evaluate(env, fraction);
                self.assume(self.is_fraction(fraction));
                Share::Fraction(fraction)
            }
        };
        let view = match (cell.cell, &cell.carries) {
            (kind, _) if kind.is_plain() && !cell.history => source.view,
            (_, None) => Term::BOTTOM,
            (_, Some(carried)) => {
                let carried = self.evaluate(env, carried);
                self.names.carriers.insert(carried, key[0]);
                carried
            }
        };
        if cell.cell == Cell::Element {
            self.assume(self.in_bounds(key[0], key[1]));
        }
        let value = self.evaluate(env, &cell.value);
        let resource = self.resource_of(env, cell, origin);
        self.add_from(source, Chunk { value, view, ..Chunk::new(resource, &key, share, origin) });
    }

    pub fn is_fraction(&self, fraction: Term) -> Term {
        let terms = self.terms;
        terms.and(terms.lt(terms.ratio(0, 1), fraction), terms.le(fraction, terms.ratio(1, 1)))
    }

    pub fn in_bounds(&self, array: Term, index: Term) -> Term {
        let terms = self.terms;
        terms.and(terms.le(terms.int(0), index), terms.lt(index, terms.size(array)))
    }

    /// The chunks that `produce` would add. The state does not change.
    pub fn footprint(&mut self, produce: impl FnOnce(&mut Self) -> Step) -> Vec<Chunk> {
        let mut empty = self.state.clone();
        empty.heap.clear();
        self.aside(empty, produce).1.heap
    }

    /// Learns the facts of `produce`, whose resources the domain has in some other form.
    pub fn learn(&mut self, produce: impl FnOnce(&mut Self) -> Step) -> Step {
        let heap = self.state.heap.clone();
        produce(self)?;
        self.state.heap = heap;
        Ok(())
    }
}
