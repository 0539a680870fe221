//! Consuming an assertion: the state pays with its resources and proves its facts, conjunct by
//! conjunct.

use crate::explain::{Blame, Problem, Site};
use crate::ghost::can_be_lent;
use crate::heap::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::values::{Env, Matching};
use crate::verifier::{Step, Verifier};
use std::rc::Rc;
use vantage_encoding::Term;
use vantage_frontend::core::{self, *};
use vantage_frontend::span::Span;

/// Who asks for an assertion, and at which view.
#[derive(Clone)]
pub struct Demand {
    pub site: Rc<Site>,
    pub view: Term,
    /// The clauses that led into the definition being paid for, and why.
    pub via: Vec<(Span, Rc<str>)>,
    /// The lifetime for which it is only to be borrowed, if it is.
    pub borrow: Option<Term>,
    /// In the postcondition of a transition, the machine whose tokens it may change.
    pub machine: Option<Term>,
}

impl Demand {
    pub fn new(site: Rc<Site>, view: Term) -> Self {
        Demand { site, view, via: Vec::new(), borrow: None, machine: None }
    }

    /// For what is paid as it stands: a transition changes only the tokens that it writes out.
    fn unchanging(&self) -> Demand {
        Demand { machine: None, ..self.clone() }
    }

    /// Recursion may come to one clause many times, and it is shown once.
    pub(super) fn pass_through(&mut self, clause: Span, why: String) {
        if self.via.iter().all(|earlier| earlier.0 != clause) {
            self.via.push((clause, why.into()));
        }
    }

    pub fn blame(&self, clause: Span, problem: Problem) -> Blame {
        Blame { clause: Some(clause), via: self.via.clone(), ..Blame::new(&self.site, problem) }
    }
}

impl<'a> Verifier<'a> {
    /// Consumes `assertion` at the domain's view, and answers with `env` and the values found for
    /// `binders`.
    pub fn pay(
        &mut self,
        env: &Env<'a>,
        binders: &[VarId],
        assertion: &'a Assertion,
        site: Rc<Site>,
    ) -> Step<Env<'a>> {
        let demand = Demand::new(site, self.state.view);
        self.with_witnesses(env, binders, &demand, |this, env| {
            this.consume(env, assertion, &demand)
        })
    }

    pub fn consume(&mut self, env: &Env<'a>, assertion: &'a Assertion, demand: &Demand) -> Step {
        let span = assertion.span;
        self.check_clock(span)?;
        match &assertion.kind {
            _ if demand.borrow.is_some() && !can_be_lent(assertion) => Ok(()),
            AssertionKind::Pure(fact) => self.consume_pure(env, fact, demand),
            AssertionKind::Star(parts) => {
                let mut postponed = Vec::new();
                for part in parts {
                    if self.waits_for_witness(env, part) {
                        postponed.push(part);
                    } else {
                        self.consume(env, part, demand)?;
                    }
                }
                postponed.into_iter().try_for_each(|part| self.consume(env, part, demand))
            }
            AssertionKind::Or(..) => self.consume_either(env, assertion, demand),
            AssertionKind::If(condition, yes, no) => {
                let condition = self.evaluate(env, condition);
                let condition = self.fix_witnesses(condition)?;
                let condition = self.decide(condition);
                self.branch(condition, |this, holds| {
                    this.consume(env, if holds { yes } else { no }, demand)
                })
            }
            AssertionKind::Match(subject, arms) => {
                let subject = self.evaluate(env, subject);
                let arm =
                    &mut |this: &mut Self, env: &Env<'a>, body| this.consume(env, body, demand);
                let none = &mut |this: &mut Self| {
                    this.require(Term::FALSE, demand.blame(span, Problem::False))
                };
                self.first_match(env, (subject, arms), Matching::Consume, arm, none)
            }
            AssertionKind::PointsTo(cell) => self.consume_cell(env, cell, span, demand),
            AssertionKind::Seen(view) => {
                let view = self.evaluate(env, view);
                self.require_view(view, demand.view, demand.blame(span, Problem::Unseen { view }))
            }
            // SPLIT-SUBJECTIVE-OBJECTIVE, both ways: each chunk keeps the view at which it holds,
            // and pays at any view that includes it.
            AssertionKind::At(inner, view) => {
                let view = self.evaluate(env, view);
                self.consume(env, inner, &Demand { view, ..demand.clone() })
            }
            AssertionKind::Exists(variables, inner) => {
                let body = |this: &mut Self, env: &Env<'a>| this.consume(env, inner, demand);
                self.with_witnesses(env, variables, demand, body).map(drop)
            }
            AssertionKind::Forall(variable, body) => {
                self.consume_forall(env, *variable, body, &demand.unchanging())
            }
            AssertionKind::Holds(prop) => {
                let prop = self.evaluate(env, prop);
                self.consume_prop(prop, span, &demand.unchanging())
            }
            AssertionKind::Joinable { domain, gives } => {
                let [domain, gives] = [domain, gives].map(|term| self.evaluate(env, term));
                self.consume_joinable(domain, gives, span, &demand.unchanging())
            }
        }
    }

    /// Whether the shape of `assertion` depends on a value that a later conjunct may find.
    fn waits_for_witness(&mut self, env: &Env<'a>, assertion: &'a Assertion) -> bool {
        let decisive = match &assertion.kind {
            _ if !self.state.witnesses.any_open() => return false,
            AssertionKind::At(inner, _) => return self.waits_for_witness(env, inner),
            AssertionKind::If(term, ..) | AssertionKind::Match(term, _) => term,
            AssertionKind::Holds(term @ Expr { kind: ExprKind::Var(..), .. }) => term,
            AssertionKind::Holds(Expr { kind: ExprKind::Apply(call), .. }) => &call.function,
            _ => return false,
        };
        let term = self.evaluate(env, decisive);
        self.has_witnesses(self.resolve(term))
    }

    pub fn consume_pure(&mut self, env: &Env<'a>, fact: &'a Expr, demand: &Demand) -> Step {
        if let ExprKind::And(left, right) = &fact.kind {
            self.consume_pure(env, left, demand)?;
            return self.consume_pure(env, right, demand);
        }
        let blame = demand.blame(fact.span, Problem::False).showing(self.variables_in(env, fact));
        if let ExprKind::Prim(Prim::Same, sides) = &fact.kind {
            let sides = self.evaluate_all(env, sides);
            return self.require_equal(sides[0], sides[1], blame);
        }
        let goal = self.evaluate(env, fact);
        self.require(goal, blame)
    }

    fn consume_cell(
        &mut self,
        env: &Env<'a>,
        cell: &'a PointsTo,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let resource = self.resource_of(env, cell, span);
        let address = self.evaluate_all(env, &cell.address);
        let expected = self.evaluate(env, &cell.value);
        if let Cell::Member(..) = cell.cell {
            return self.consume_member(cell.cell, [address[0], expected], span, demand);
        }
        let amount = self.amount_asked(env, cell, demand)?;
        let (resource, lifetime) = match (resource, demand.borrow.filter(|_| amount.is_some())) {
            (Resource::Monotone(cell, order), Some(_)) => (Resource::Reached(cell, order), None),
            (_, Some(lifetime)) => (Resource::BorrowedCell(cell.cell), Some(lifetime)),
            (_, None) => (resource, None),
        };
        let key = self.fixed_key(resource, &address)?;
        if let Resource::Reached(..) = resource {
            return self.consume_reached(resource, &key, expected, span, demand);
        }
        self.make_monotone(resource, &key, expected)?;
        self.convert_to(resource, &key, expected)?;
        let chunk = match (amount, lifetime) {
            (Some(amount), Some(lifetime)) => {
                self.find_borrowed(resource, &key, [lifetime, amount], span, demand)?
            }
            (Some(amount), None) => {
                let old = self.give_up(resource, &key, amount, span, demand)?;
                self.change_if_allowed(old, expected, demand)?
            }
            (None, _) => {
                let wanted = Wanted::new(resource, &key, Need::Some);
                let holding =
                    self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
                self.freeze(&wanted, &holding)?
            }
        };
        let problem = Problem::Contents { chunk: chunk.clone(), expected };
        self.require_equal(expected, chunk.value, demand.blame(span, problem))?;
        match (cell.cell, &cell.carries) {
            (kind, _) if kind.is_plain() => self.require_known(&chunk, span, demand),
            (_, None) => Ok(()),
            (_, Some(carried)) => {
                let view = self.evaluate(env, carried);
                let problem = Problem::NotCarried { cell: key[0], view };
                self.require_view(view, chunk.view, demand.blame(span, problem))
            }
        }
    }

    /// The fraction of the cell, unless it is frozen.
    fn amount_asked(
        &mut self,
        env: &Env<'a>,
        cell: &'a PointsTo,
        demand: &Demand,
    ) -> Step<Option<Term>> {
        let fraction = match &cell.share {
            core::Share::Whole => return Ok(Some(self.terms.ratio(1, 1))),
            core::Share::Frozen => return Ok(None),
            core::Share::Fraction(fraction) => fraction,
        };
        let amount = self.evaluate(env, fraction);
        let blame = demand.blame(fraction.span, Problem::NotAFraction);
        self.require(self.is_fraction(amount), blame.showing(self.variables_in(env, fraction)))?;
        Ok(Some(amount))
    }

    /// Gives up `amount` of a cell. An amount that is still to be found is all that is owned.
    fn give_up(
        &mut self,
        resource: Resource,
        key: &[Term],
        amount: Term,
        span: Span,
        demand: &Demand,
    ) -> Step<Chunk> {
        let amount = self.resolve(amount);
        let need = match self.is_witness(amount) {
            true => Need::SomeFraction,
            false => Need::Fraction(self.fix_witnesses(amount)?),
        };
        // That the amount is a fraction may have waited for a witness in the address.
        self.prove_ready_goals()?;
        let wanted = Wanted::new(resource, key, need);
        let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        let chunk = self.take_fraction(&wanted, &holding)?;
        if let Share::Fraction(taken) = chunk.share {
            self.require_equal(amount, taken, demand.blame(span, Problem::False))?;
        }
        Ok(chunk)
    }

    /// Finds what is wanted, unfolding a predicate if it must, or fails.
    pub fn require_holding(
        &mut self,
        wanted: &Wanted,
        blame: impl FnOnce(Problem) -> Blame,
    ) -> Step<Holding> {
        let holding = self.locate_or_unfold(wanted, 1);
        if holding.suffices() { Ok(holding) } else { Err(self.lack(wanted, &holding, blame)) }
    }

    /// The chunk, which has been paid with, must hold at the view that is asked for.
    pub fn require_known(&mut self, chunk: &Chunk, span: Span, demand: &Demand) -> Step {
        let at = (demand.view != self.state.view).then_some(demand.view);
        self.require_view(
            chunk.view,
            demand.view,
            demand.blame(span, Problem::Stale { chunk: chunk.clone(), at }),
        )
    }

    fn require_view(&mut self, small: Term, large: Term, blame: Blame) -> Step {
        self.require(self.terms.included(small, large), blame)
    }
}
