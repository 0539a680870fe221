//! Calling a function that has a logically atomic contract.
//!
//! If the caller owns the atomic precondition, the call is an ordinary one (the paper's LAHoare).
//! Otherwise the caller opens something around the commit (LAInv): an invariant, or its own atomic
//! precondition. The ghost code after the call then runs at the commit, and the callee's ordinary
//! postcondition comes only when that step has ended, since the callee might never return.

use super::calls::Call;
use super::closures::Closure;
use super::{Open, Opened};
use crate::catalogue::Global;
use crate::explain::{Blame, Problem, Site};
use crate::heap::Chunk;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier, survivor};
use std::rc::Rc;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{Atomic, Contract, Node, PredicateId};
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    /// The ordinary precondition is paid. `asked` is what was open just before the call.
    pub(super) fn call_atomically(
        &mut self,
        closure: &Closure<'a>,
        (contract, atomic): (&'a Contract, &'a Atomic),
        env: &Env<'a>,
        call: Call,
        asked: &[Open],
    ) -> Step<Term> {
        // A local function may open whatever was held where it was made.
        let is_top_level = closure
            .name
            .is_some_and(|name| matches!(self.catalogue.global(name), Some(Global::Function(..))));
        let callee = self.calls.atomic.callees.len();
        self.calls.atomic.callees.push(is_top_level.then_some(closure.function));
        let subject = format!("the atomic precondition of {}", self.callee_name(closure));
        let site = Site::new(Code::Precondition, call.span, &subject, "at this call");
        let asked = self.opened_for_call(asked, callee, call.span)?;

        let result = self.fresh("result", call.sort);
        let pay = |this: &mut Self| this.pay(env, &atomic.binders, &atomic.requires, site.clone());
        let failure = match asked.is_empty().then(|| self.attempt(pay)) {
            Some(Err(Stop::Failed(failure))) => Some(failure),
            Some(paid) => return self.call_with_owned(contract, atomic, &paid?, result, call.span),
            None => None,
        };

        let private: Vec<_> =
            self.state.heap.extract_if(.., |chunk| !chunk.is_duplicable()).collect();
        let choices = if asked.is_empty() { self.openable(callee) } else { vec![asked] };
        let paid = self.pay_by_opening(&choices, atomic, env, &site);
        let env = match (paid, failure) {
            (Err(Stop::Failed(last)), Some(first))
                if matches!(last.blame.problem, Problem::Missing { .. }) =>
            {
                self.explain_closed(callee, atomic, env, &site)?;
                Err(Stop::Failed(first))
            }
            (paid, _) => paid,
        };
        let env = self.pass_on(env)?.with(&[contract.result], &[result]);
        // The callee may look and give the precondition back, with no ghost code of the caller's.
        // It may then raise, and say what it saw.
        let look = |this: &mut Self| {
            this.produce_here(&env, &atomic.requires)?;
            this.close_all(call.span)
        };
        let raise = |this: &mut Self| {
            this.produce_here(&env, &atomic.requires)?;
            this.learn_beside(&private);
            this.close_all(call.span)?;
            private.iter().for_each(|chunk| this.add(chunk.clone()));
            this.may_raise(contract, &env, call.span)
        };
        let looked = survivor(self.aside(self.state.clone(), look).0)?;
        if looked.is_some() && !contract.raises.is_empty() {
            survivor(self.aside(self.state.clone(), raise).0)?;
        }

        private.into_iter().for_each(|chunk| self.add(chunk));
        self.advance_view();
        self.produce_here(&env, &atomic.ensures)?;
        let gives = self.child(|this| {
            this.advance_view();
            this.produce_here(&env, &contract.ensures)
        })?;
        let returns = self.fresh("returns", Sort::BOOL);
        self.push_open(Opened::Callee { callee, gives, returns }, Term::TRUE, call.span);
        self.spend_step();
        Ok(result)
    }

    /// `formula`, if the real code at this point ever runs. Within a callee's commit, the callee's result
    /// is only a promise, and has its OCaml type only if the callee returns.
    pub fn if_reached(&self, formula: Term) -> Term {
        let terms = self.terms;
        let returned = self.state.open.iter().filter_map(|open| match open.what {
            Opened::Callee { returns, .. } => Some(terms.implies(open.guard, returns)),
            _ => None,
        });
        terms.implies(terms.all(returned), formula)
    }

    /// For what OCaml's types say of the values of real code.
    pub fn assume_of_real_values(&mut self, fact: Term) {
        self.assume(self.if_reached(fact));
    }

    /// Learns what follows from owning `chunks` too, but leaves them out of the heap.
    fn learn_beside(&mut self, chunks: &[Chunk]) {
        let heap = self.state.heap.clone();
        chunks.iter().for_each(|chunk| self.add(chunk.clone()));
        self.state.heap = heap;
    }

    fn call_with_owned(
        &mut self,
        contract: &'a Contract,
        atomic: &'a Atomic,
        env: &Env<'a>,
        result: Term,
        span: Span,
    ) -> Step<Term> {
        let raise = |this: &mut Self| {
            this.produce_here(env, &atomic.requires)
                .and_then(|()| this.may_raise(contract, env, span))
        };
        survivor(self.aside(self.state.clone(), raise).0)?;
        self.advance_view();
        let env = env.with(&[contract.result], &[result]);
        self.produce_here(&env, &atomic.ensures)?;
        self.advance_view();
        self.produce_here(&env, &contract.ensures)?;
        Ok(result)
    }

    pub(super) fn callee_may_open(&self, callee: usize, invariant: PredicateId) -> bool {
        self.calls.atomic.callees[callee]
            .is_none_or(|function| self.catalogue.may_open(&[Node::Function(function)], invariant))
    }

    /// What `open` statements have asked to have open around the call.
    fn opened_for_call(&mut self, open: &[Open], callee: usize, span: Span) -> Step<Vec<Opened>> {
        let asked: Vec<_> =
            open.iter().filter(|open| !open.spent && open.guard == Term::TRUE).collect();
        for open in &asked {
            if let Opened::Invariant(prop) = open.what
                && self.instance(prop).is_some_and(|found| self.callee_may_open(callee, found.id))
            {
                self.require(
                    Term::FALSE,
                    self.cannot_stay_open(prop, span).beside(open.span, "opened here"),
                )?;
            }
        }
        Ok(asked.into_iter().map(|open| open.what).collect())
    }

    fn cannot_stay_open(&self, invariant: Term, call: Span) -> Blame {
        let site = Site::new(Code::Reentrancy, call, "", "it may be opened again in this call");
        let message = format!("`{}` cannot stay open around this call", self.show(invariant));
        Blame::new(
            &site,
            Problem::plain(&message, "invariants are told apart by name, not by their arguments"),
        )
    }

    /// Fails if what is missing lies in an invariant that must stay closed.
    fn explain_closed(
        &mut self,
        callee: usize,
        atomic: &'a Atomic,
        env: &Env<'a>,
        site: &Rc<Site>,
    ) -> Step {
        for (prop, id) in self.single_invariants() {
            if !self.callee_may_open(callee, id) {
                continue;
            }
            let pay = |this: &mut Self| {
                this.pay_by_opening(&[vec![Opened::Invariant(prop)]], atomic, env, site)
            };
            if self.aside(self.state.clone(), pay).0.is_ok() {
                return self.require(Term::FALSE, self.cannot_stay_open(prop, site.span));
            }
        }
        Ok(())
    }

    fn single_invariants(&mut self) -> Vec<(Term, PredicateId)> {
        let mut held = Vec::new();
        for chunk in self.state.heap.clone().iter().filter(|chunk| chunk.family.is_none()) {
            let instance = self
                .instance_of(chunk)
                .filter(|found| found.is_invariant() && self.holds(chunk.guard));
            held.extend(instance.map(|instance| (instance.prop(self.terms), instance.id)));
        }
        held
    }

    /// Each single thing that the caller could open. Opening nothing comes first, to fail with.
    fn openable(&mut self, callee: usize) -> Vec<Vec<Opened>> {
        let mut choices = vec![Vec::new()];
        choices.extend(self.may_look().then(|| vec![Opened::Precondition]));
        let free = self
            .single_invariants()
            .into_iter()
            .filter(|held| !self.callee_may_open(callee, held.1));
        choices.extend(free.map(|held| vec![Opened::Invariant(held.0)]));
        choices
    }

    /// The failure that is kept is the first that found what it needed and could not prove a fact.
    fn pay_by_opening(
        &mut self,
        choices: &[Vec<Opened>],
        atomic: &'a Atomic,
        env: &Env<'a>,
        site: &Rc<Site>,
    ) -> Step<Env<'a>> {
        let mut outcome = Err(Stop::Ended);
        for choice in choices {
            let paid = self.attempt(|this| {
                for &what in choice {
                    match this.opened_instance(what) {
                        Some(instance) => this.open_instance(&instance, Term::TRUE, site.span)?,
                        None => this.look(site.span)?,
                    }
                }
                this.pay(env, &atomic.binders, &atomic.requires, site.clone())
            });
            match (&paid, &outcome) {
                (Err(Stop::Failed(_)), Err(Stop::Failed(kept)))
                    if !matches!(kept.blame.problem, Problem::Missing { .. }) => {}
                (Err(Stop::Failed(_)), _) => outcome = paid,
                _ => return paid,
            }
        }
        outcome
    }
}
