//! `Domain.spawn` and `Domain.join`.
//!
//! How a domain ends is a function of the domain, so every join agrees on it. What it owns at its
//! end goes to the first join only.

use super::calls::Call;
use super::closures::Closure;
use crate::assertions::{Demand, Package, Source};
use crate::explain::Problem;
use crate::heap::{Chunk, Need, Resource, Share, Wanted};
use crate::values::{Builtin, Env};
use crate::verifier::{Step, Verifier, survivor};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    pub fn domain_raises(&mut self, domain: Term) -> Term {
        self.builtin(Builtin::DomainRaises, "raises", &[domain], Sort::BOOL)
    }

    fn domain_result(&mut self, domain: Term) -> Term {
        let sort = self.sort_args(self.terms.sort(domain))[0];
        self.builtin(Builtin::DomainResult, "Domain.join", &[domain], sort)
    }

    fn domain_exception(&mut self, domain: Term) -> Term {
        let sort = self.builtin_sort(TypeId::EXN);
        self.builtin(Builtin::DomainException, "exception", &[domain], sort)
    }

    /// The child starts with the parent's view, and with its `requires`, or else with what its
    /// body uses.
    pub(super) fn spawn(&mut self, function: Term, sort: Sort, span: Span) -> Step<Term> {
        self.close_all(span)?;
        let (terms, domain, unit) = (self.terms, self.fresh("domain", sort), [self.unit()]);
        let call = Call { args: &unit, with: &[], sort: terms.sort(function), span };
        let is_known = self.calls.closures.contains_key(&function);
        let gives = match (!is_known).then(|| self.pay_by_assertion(function, call, &[])).flatten()
        {
            Some(paid) => {
                paid.and_then(|(env, calls)| self.ends_by_contract(domain, &calls.contract, &env))?
            }
            None => self.spawn_closure(domain, function, call)?,
        };
        self.add(Chunk {
            value: gives,
            ..Chunk::new(Resource::Domain, &[domain], Share::Token, span)
        });
        Ok(domain)
    }

    fn spawn_closure(&mut self, domain: Term, function: Term, call: Call) -> Step<Term> {
        self.with_closure(function, call.span, &mut |this, closure| {
            let Function { params, contract, .. } = closure.function;
            match contract.as_ref().filter(|_| params.len() == closure.args.len() + 1) {
                Some(contract) => {
                    let env = this
                        .bind_params(&closure.env, params, &[&closure.args[..], call.args].concat())
                        .0;
                    this.spawn_by_contract(domain, closure, contract, &env, call)
                }
                None => this.spawn_in_place(domain, closure, call),
            }
        })
    }

    fn spawn_by_contract(
        &mut self,
        domain: Term,
        closure: &Closure<'a>,
        contract: &'a Contract,
        env: &Env<'a>,
        call: Call,
    ) -> Step<Term> {
        if contract.atomic.is_some() {
            let message = "a spawned function cannot have an atomic contract";
            return Err(self.refuse(
                Code::Unsupported,
                call.span,
                message,
                "spawn a function that calls it",
            ));
        }
        self.keep_local(contract, call.span)?;
        self.rely_on_no_overflow(closure, contract);
        let env = self.pay_precondition(closure, contract, env, call)?;
        self.ends_by_contract(domain, contract, &env)
    }

    /// What the first join of `domain` gets.
    fn ends_by_contract(
        &mut self,
        domain: Term,
        contract: &'a Contract,
        env: &Env<'a>,
    ) -> Step<Term> {
        let (raises, exception) = (self.domain_raises(domain), self.domain_exception(domain));
        let tests: Vec<_> = contract
            .raises
            .iter()
            .map(|arm| self.bind(&mut env.clone(), &arm.pattern, exception))
            .collect();
        self.assume(self.terms.implies(raises, self.terms.any(tests)));
        let raises = if contract.raises.is_empty() { Term::FALSE } else { raises };
        let result = self.domain_result(domain);
        self.child(|this| {
            this.advance_view();
            this.branch(raises, |this, raised| match raised {
                true => this.produce_raised(env, contract, exception),
                false => {
                    this.produce_here(&env.with(&[contract.result], &[result]), &contract.ensures)
                }
            })
        })
    }

    fn spawn_in_place(&mut self, domain: Term, closure: &Closure<'a>, call: Call) -> Step<Term> {
        let raises = self.domain_raises(domain);
        self.assume(self.terms.not(raises));
        self.run_child(domain, &mut |this, lent| this.run_spawned(domain, closure, call, lent))
    }

    fn run_spawned(
        &mut self,
        domain: Term,
        closure: &Closure<'a>,
        call: Call,
        lent: &[Chunk],
    ) -> Step<(Term, Option<Vec<Chunk>>)> {
        let (result, mut last_heap) = (self.domain_result(domain), None);
        let parent = std::mem::replace(&mut self.calls.set_aside, self.state.heap.clone());
        let gives = self.child(|this| {
            this.state.heap.extend_from_slice(lent);
            let (outcome, raised) = this.catching(|this| this.apply_closure(closure, call));
            for exit in raised {
                let note =
                    "catch it, or give the spawned function a contract with a `raises` clause";
                survivor(
                    this.aside(exit.state, |this| {
                        this.forbid_exception(exit.value, exit.span, note)
                    })
                    .0,
                )?;
            }
            this.assume(this.terms.eq(result, outcome?));
            this.close_all(call.span)?;
            let heap = std::mem::take(&mut this.state.heap);
            this.state.heap = heap.into_iter().filter(|chunk| !this.is_local(chunk)).collect();
            last_heap = Some(this.state.heap.clone());
            Ok(())
        });
        self.calls.set_aside = parent;
        Ok((gives?, last_heap))
    }

    /// How `body` ends, from what is duplicable, as a `prop`.
    pub(super) fn child(&mut self, body: impl FnOnce(&mut Self) -> Step) -> Step<Term> {
        let (outcome, end) = self.on_its_own(body);
        if survivor(outcome)?.is_none() {
            return Ok(self.never_ends());
        }
        let facts = self.terms.all(end.facts.since(&self.state.facts));
        Ok(self.package(Package { facts, view: end.view, heap: end.heap }))
    }

    pub(super) fn join_domain(&mut self, domain: Term, span: Span) -> Step<Term> {
        self.close_all(span)?;
        self.advance_view();
        let wanted = Wanted::new(Resource::Domain, &[domain], Need::Some);
        let first = self.locate_or_unfold(&wanted, 1).enough;
        let first = self.decide(first);
        self.when(first, |this| {
            let holding = this.locate(&wanted);
            if !holding.suffices() {
                return Ok(());
            }
            let gives = this.take_copy(&wanted, &holding, Term::BOTTOM)?.value;
            this.produce_prop(gives, Source::at(this.state.view), span)
        })?;
        let (raises, exception) = (self.domain_raises(domain), self.domain_exception(domain));
        let raises = self.decide(raises);
        self.when(raises, |this| Err(this.raise(exception, span)))?;
        Ok(self.domain_result(domain))
    }

    /// `Domain.joinable`: the domain must not raise, and what it gives must entail `gives`.
    pub fn consume_joinable(
        &mut self,
        domain: Term,
        gives: Term,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let key = self.fixed_key(Resource::Domain, &[domain])?;
        let wanted = Wanted::new(Resource::Domain, &key, Need::Some);
        let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        let held = self.take_copy(&wanted, &holding, Term::BOTTOM)?.value;
        let raises = self.domain_raises(wanted.key[0]);
        self.require(self.terms.not(raises), demand.blame(span, Problem::MayRaise))?;
        let gives = self.resolve(gives);
        if self.is_witness(gives) || gives == held {
            return self.require_equal(gives, held, demand.blame(span, Problem::False));
        }
        let gives = self.fix_witnesses(gives)?;
        let mut ended = self.state.persistent();
        ended.view = self.fresh("view", Sort::VIEW);
        let demand = Demand { view: ended.view, ..demand.clone() };
        let entails = |this: &mut Self| {
            this.produce_prop(held, Source::at(demand.view), span)?;
            this.consume_prop(gives, span, &demand)
        };
        survivor(self.aside(ended, entails).0).map(drop)
    }
}
