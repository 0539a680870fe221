//! Calling a function by its contract: what the caller pays, gets back, and takes on trust.

use super::calls::Call;
use super::closures::Closure;
use crate::catalogue::Trait;
use crate::explain::{Blame, Problem, Site};
use crate::values::{Env, Matching};
use crate::verifier::{Step, Stop, Verifier, survivor};
use std::rc::Rc;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    /// `call.sort` is that of the result.
    pub(super) fn call_by_contract(
        &mut self,
        closure: &Closure<'a>,
        contract: &'a Contract,
        env: &Env<'a>,
        call: Call,
    ) -> Step<Term> {
        let asked = self.state.open.clone();
        let env = self.pay_precondition(closure, contract, env, call)?;
        self.check_without(closure, contract, &env, self.call_site(closure, call.span))?;
        match &contract.atomic {
            Some(atomic) => self.call_atomically(closure, (contract, atomic), &env, call, &asked),
            None => self.return_from(contract, &env, call),
        }
    }

    /// What follows a call whose precondition is paid. `call.sort` is that of the result.
    pub(super) fn return_from(
        &mut self,
        contract: &'a Contract,
        env: &Env<'a>,
        call: Call,
    ) -> Step<Term> {
        self.may_raise(contract, env, call.span)?;
        self.advance_view();
        let result = match model_of(contract) {
            Some(model) => self.evaluate(env, model),
            None => self.fresh("result", call.sort),
        };
        self.produce_here(&env.with(&[contract.result], &[result]), &contract.ensures)?;
        Ok(result)
    }

    /// Follows the paths on which the callee raises. The state stays as it is.
    pub(super) fn may_raise(&mut self, contract: &'a Contract, env: &Env<'a>, span: Span) -> Step {
        if contract.raises.is_empty() {
            return Ok(());
        }
        let sort = self.builtin_sort(TypeId::EXN);
        let exception = self.fresh("exception", sort);
        let raise = |this: &mut Self| -> Step {
            this.advance_view();
            this.produce_raised(env, contract, exception)?;
            Err(this.raise(exception, span))
        };
        survivor(self.aside(self.state.clone(), raise).0).map(drop)
    }

    /// Produces the `raises` clause for `exception`, which some clause allows.
    pub(super) fn produce_raised(
        &mut self,
        env: &Env<'a>,
        contract: &'a Contract,
        exception: Term,
    ) -> Step {
        let arm = &mut |this: &mut Self, env: &Env<'a>, body| this.produce_here(env, body);
        self.first_match(env, (exception, &contract.raises), Matching::Produce, arm, &mut |_| {
            Err(Stop::Ended)
        })
    }

    /// Answers with the scope of the postcondition.
    pub(super) fn pay_precondition(
        &mut self,
        closure: &Closure<'a>,
        contract: &'a Contract,
        env: &Env<'a>,
        call: Call,
    ) -> Step<Env<'a>> {
        let name = self.callee_name(closure);
        self.close_all(call.span)?;
        self.check_ghost_fields_stay_hidden(closure, call.span)?;
        self.trust(&name, contract, closure.function.span);
        let site = self.call_site(closure, call.span);
        let unseen = Blame::new(&site, Problem::Unseen { view: closure.view });
        self.require(self.terms.included(closure.view, self.state.view), unseen)?;
        let mut env = env.clone();
        call.with.iter().for_each(|&(name, value)| env.bind(name, value));
        let free: Vec<_> =
            contract.given.iter().copied().filter(|&name| !call.supplies(name)).collect();
        self.pay(&env, &free, &contract.requires, site)
    }

    pub(super) fn call_site(&self, closure: &Closure, span: Span) -> Rc<Site> {
        let subject = format!("the precondition of {}", self.callee_name(closure));
        Site::new(Code::Precondition, span, &subject, "at this call")
    }

    /// Lists the contract as an assumption, unless this module's check or the library's proves it.
    /// `code` is where its function or lemma is: the contract itself may come from any signature.
    pub fn trust(&mut self, name: &str, contract: &Contract, code: Span) {
        let is_foreign = !self.program.owns(code) && !self.program.is_in_library(code);
        let module = match contract.basis {
            Basis::Trusted => {
                return self.rely_on(
                    contract.span,
                    format!("{name} meets its contract, which is trusted"),
                );
            }
            Basis::Axiom => None,
            Basis::Signature { proved_with, .. } => proved_with,
            Basis::Body => is_foreign.then_some(code.file),
        };
        if module.is_some() {
            self.rely_on_module(
                contract.span,
                format!("{name} meets its contract, which this run does not prove"),
                module,
            );
        }
    }

    /// A proof at a type variable takes `==` to imply equality. Records that differ only in ghost
    /// fields break that, so such a proof does not cover them.
    fn check_ghost_fields_stay_hidden(&mut self, closure: &Closure<'a>, span: Span) -> Step {
        let Some(sort) = closure.env.sorts().find(|&sort| self.has_ghost_fields(sort)) else {
            return Ok(());
        };
        if !self.catalogue.has_trait(Node::Function(closure.function), Trait::ComparesAnyType) {
            return Ok(());
        }
        let message = format!(
            "{} cannot be used at the type `{}`",
            self.callee_name(closure),
            self.show_sort(sort)
        );
        let note = "it may compare with `==` or `compare_and_set`, which cannot tell ghost fields apart, \
                    and an abstract type may have some; a `ref` or a record with a mutable field can wrap the value";
        Err(self.refuse(Code::Unsupported, span, &message, note))
    }

    /// The domain may have seen anything more by now.
    pub fn advance_view(&mut self) {
        self.state.view = self.terms.join(self.state.view, self.fresh("view", Sort::VIEW));
    }
}

/// The `f x` of a postcondition that is only `result = f x`. With that as the result, a logic function
/// computes on lists that are written out.
fn model_of(contract: &Contract) -> Option<&Expr> {
    let is_result =
        |expr: &Expr| matches!(expr.kind, ExprKind::Var(id, _) if id == contract.result);
    let AssertionKind::Pure(Expr { kind: ExprKind::Prim(Prim::Same, sides), .. }) =
        &contract.ensures.kind
    else {
        return None;
    };
    let ExprKind::Logic(_, _, args) = &sides[1].kind else { return None };
    let is_other_variable = |arg: &Expr| matches!(arg.kind, ExprKind::Var(..)) && !is_result(arg);
    (is_result(&sides[0]) && args.iter().all(is_other_variable)).then(|| &sides[1])
}
