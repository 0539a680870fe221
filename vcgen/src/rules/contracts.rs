//! Proving that a function or a lemma meets its contract.

use super::{Exit, Position};
use crate::explain::Site;
use crate::heap::Chunk;
use crate::state::State;
use crate::values::{Env, Matching};
use crate::verifier::{Step, Verifier, survivor};
use std::rc::Rc;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    /// Proves `function` against its contract, if it has one, for any arguments and any caller that
    /// has seen the current view.
    pub fn prove_function(
        &mut self,
        env: &Env<'a>,
        function: &'a Function,
        ty: &Type,
        name: &str,
    ) -> Step {
        let Some(contract) = &function.contract else { return Ok(()) };
        if contract.basis == Basis::Trusted {
            self.trust(name, contract, function.span);
            return Ok(());
        }
        self.prove_apart(Vec::new(), |this| this.prove_body(env, function, ty, contract, name))
    }

    /// A proof of its own, with its own exits. `outside` is what it could have asked for.
    pub(super) fn prove_apart(
        &mut self,
        outside: Vec<Chunk>,
        proof: impl FnOnce(&mut Self) -> Step,
    ) -> Step {
        let outer = (
            std::mem::take(&mut self.exits),
            std::mem::replace(&mut self.calls.set_aside, outside),
        );
        let duty = self.calls.atomic.duty.take();
        let (outcome, _) = self.on_its_own(proof);
        ((self.exits, self.calls.set_aside), self.calls.atomic.duty) = (outer, duty);
        survivor(outcome).map(drop)
    }

    /// Runs `body` as another domain or a later caller might: with only what is duplicable.
    pub(super) fn on_its_own(&mut self, body: impl FnOnce(&mut Self) -> Step) -> (Step, State) {
        let held = std::mem::take(&mut self.calls.held_outside);
        let ended = self.aside(self.state.persistent(), body);
        self.calls.held_outside = held;
        ended
    }

    pub fn prove_named(&mut self, env: &Env<'a>, name: VarId, function: &'a Function) -> Step {
        let env = self.with_new_types(env, &[name]);
        let Variable { name, ty, .. } = &self.program[name];
        self.prove_function(&env, function, ty, &format!("`{name}`"))
    }

    fn prove_body(
        &mut self,
        env: &Env<'a>,
        function: &'a Function,
        ty: &Type,
        contract: &'a Contract,
        name: &str,
    ) -> Step {
        self.advance_view();
        let mut env = env.clone();
        let (mut tests, mut rest) = (Vec::new(), self.sort(&env, ty));
        for param in &function.params {
            let sides = self.sort_args(rest);
            let sort;
            (sort, rest) = (sides[0], sides[1]);
            let arg = self.fresh("argument", sort);
            tests.push((self.bind_named(&mut env, param, arg), arg, param.span));
        }
        self.cover_contract(&env, contract, false);
        let env = self.assume_precondition(&env, contract)?;
        self.note_inputs(
            &env,
            function.params.iter().flat_map(bound_by).chain(contract.given.clone()),
        );
        tests
            .into_iter()
            .try_for_each(|(matches, arg, span)| self.require_match(matches, arg, span))?;
        self.begin_atomic_proof(&env, contract, rest, name);
        survivor(self.run_in(&env, &function.body, Position::Tail))?;
        self.check_exits(&env, contract, name)
    }

    /// Holds each path that has returned or raised to the contract.
    pub(super) fn check_exits(
        &mut self,
        env: &Env<'a>,
        contract: &'a Contract,
        name: &str,
    ) -> Step {
        let exits = std::mem::take(&mut self.exits);
        for Exit { state, value, span } in exits.returned {
            self.state = state;
            survivor(self.pay_postcondition(env, contract, value, name, span))?;
        }
        for Exit { state, value, span } in exits.raised {
            self.state = state;
            let Some(env) = survivor(self.require_no_commit(env, span))? else { continue };
            let site = Site::new(
                Code::Exception,
                span,
                &format!("the `raises` clause of {name}"),
                "raised here",
            );
            let arm =
                &mut |this: &mut Self, env: &Env<'a>, body| this.pay_on_leaving(env, body, &site);
            let note = format!("catch it, or give {name} a `raises` clause for it");
            let none = &mut |this: &mut Self| this.forbid_exception(value, span, &note);
            survivor(self.first_match(
                &env,
                (value, &contract.raises),
                Matching::Consume,
                arm,
                none,
            ))?;
        }
        Ok(())
    }

    pub fn assume_precondition(&mut self, env: &Env<'a>, contract: &'a Contract) -> Step<Env<'a>> {
        let env = self.with_unknowns(env, &contract.given);
        self.produce_here(&env, &contract.requires)?;
        Ok(env)
    }

    fn pay_postcondition(
        &mut self,
        env: &Env<'a>,
        contract: &'a Contract,
        result: Term,
        name: &str,
        span: Span,
    ) -> Step {
        let site = Site::new(
            Code::Postcondition,
            span,
            &format!("the postcondition of {name}"),
            "when it ends here",
        );
        // Returning a test is a branch like any other, and closing knows which way it went.
        let is_test = self.terms.sort(result) == Sort::BOOL
            && (!self.state.open.is_empty() || contract.atomic.is_some());
        self.branch(if is_test { result } else { Term::TRUE }, |this, _| {
            let env = this.commit_by_now(env, result, span)?;
            this.close_all(span)?;
            this.pay_on_leaving(&env.with(&[contract.result], &[result]), &contract.ensures, &site)
        })
    }

    fn pay_on_leaving(&mut self, env: &Env<'a>, clause: &'a Assertion, site: &Rc<Site>) -> Step {
        self.pay(env, &[], clause, site.clone())?;
        self.warn_if_still_held(site.span);
        Ok(())
    }

    fn run_proof(&mut self, env: &Env<'a>, lemma: &'a Lemma) -> Step {
        let Lemma { signature, contract, proof, .. } = lemma;
        let chosen = self.run_ghost(env, proof)?.value(contract.result);
        let end = proof.last().map_or(signature.span, |last| last.span);
        self.close_all(end)?;
        let env = env.with(&[contract.result], chosen.as_slice());
        let is_unit = matches!(self.program[contract.result].ty, Type::Named(TypeId::UNIT, _));
        let (env, free) = match (chosen, is_unit) {
            (None, true) => (env.with(&[contract.result], &[self.unit()]), None),
            (None, false) => (env, Some(contract.result)),
            _ => (env, None),
        };
        let subject = format!("the postcondition of `{}`", signature.name);
        let site = Site::new(Code::Postcondition, end, &subject, "when it ends here");
        self.pay(&env, free.as_slice(), &contract.ensures, site)?;
        self.warn_if_still_held(end);
        Ok(())
    }

    /// A lemma is a ghost function: it must also terminate.
    pub fn prove_lemma(&mut self, lemma: &'a Lemma) -> Step {
        let Lemma { signature, contract, recursion, machine, .. } = lemma;
        self.advance_view();
        self.calls.recursion_group = recursion.as_ref().map(|recursion| recursion.group);
        let env = Env::of_signature(signature, &self.new_sorts(&signature.generics), &[]);
        let env = self.with_unknowns(&env, &signature.params);
        let measured =
            recursion.as_ref().map(|recursion| self.measured(&env, signature, recursion));
        self.cover_contract(&env, contract, true);
        let mut prove = || {
            let env = self.assume_precondition(&env, contract)?;
            self.note_inputs(&env, signature.params.iter().chain(&contract.given).copied());
            match *machine {
                Some((part, invariant)) => self.prove_machine_part(&env, lemma, part, invariant),
                None => self.run_proof(&env, lemma),
            }
        };
        survivor(prove())?;
        let calls = std::mem::take(&mut self.calls.recursive);
        let in_group = |other: &&Lemma| {
            other.recursion.as_ref().map(|r| r.group) == self.calls.recursion_group
        };
        let group_size = self.program.lemmas.iter().filter(in_group).count();
        match measured.and_then(|measured| self.find_endless_call(&measured, &calls, group_size)) {
            Some(failure) => self.pass_on(Err(crate::verifier::Stop::Failed(failure.into()))),
            None => Ok(()),
        }
    }
}

/// The last expression of a sequence.
pub(super) fn last_step(expr: &Expr) -> Span {
    match &expr.kind {
        ExprKind::Let(_, body) | ExprKind::Functions(_, body) | ExprKind::Ghost(_, body) => {
            last_step(body)
        }
        _ => expr.span,
    }
}
