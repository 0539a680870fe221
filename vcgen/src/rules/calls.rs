//! Calls. A function with a contract is known by it alone; any other is run in place.

use super::closures::{Closure, Inlined};
use crate::heap::Chunk;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier, survivor};
use std::rc::Rc;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

/// How deep calls of functions with no contract may nest.
const MAX_INLINING: usize = 256;

/// A call whose operands have been run.
#[derive(Clone, Copy)]
pub(super) struct Call<'c> {
    pub args: &'c [Term],
    pub with: &'c [(VarId, Term)],
    /// The sort of the function that is called.
    pub sort: Sort,
    pub span: Span,
}

impl Call<'_> {
    pub fn supplies(&self, parameter: VarId) -> bool {
        self.with.iter().any(|given| given.0 == parameter)
    }
}

impl<'a> Verifier<'a> {
    pub(super) fn run_call(&mut self, env: &Env<'a>, call: &'a Apply, span: Span) -> Step<Term> {
        // A library function that is run in place has no ghost parameters to pass on.
        let is_absent = |value: &Expr| {
            self.program.is_in_library(value.span)
                && matches!(value.kind, ExprKind::Var(id, ..) if !env.binds(id))
        };
        let with: Vec<_> = call.with.iter().filter(|given| !is_absent(&given.1)).collect();
        let with = with
            .into_iter()
            .map(|(name, value)| Ok((*name, self.as_ghost(|this| this.run(env, value))?)));
        let with = with.collect::<Step<Vec<_>>>()?;
        let values = self.run_all(env, std::iter::once(&call.function).chain(&call.args))?;
        let (sort, span) = (self.terms.sort(values[0]), self.user_span(span));
        let outer = std::mem::replace(&mut self.calls.site, span);
        let outcome = self.apply(values[0], Call { args: &values[1..], with: &with, sort, span });
        self.calls.site = outer;
        outcome
    }

    pub(super) fn apply(&mut self, function: Term, call: Call) -> Step<Term> {
        self.apply_given(function, call, &[])
    }

    /// The chunks `premise` are gained as the call begins.
    pub(super) fn apply_given(
        &mut self,
        function: Term,
        call: Call,
        premise: &[Chunk],
    ) -> Step<Term> {
        if !self.calls.closures.contains_key(&function) {
            self.close_all(call.span)?;
            if let Some(outcome) = self.call_by_assertion(function, call, premise) {
                return outcome;
            }
        }
        premise.iter().for_each(|chunk| self.add(chunk.clone()));
        self.with_closure(function, call.span, &mut |this, closure| {
            this.apply_closure(closure, call)
        })
    }

    /// Runs `body` on each closure that `function` may be.
    pub(super) fn with_closure(
        &mut self,
        function: Term,
        span: Span,
        body: &mut dyn FnMut(&mut Self, &Closure<'a>) -> Step<Term>,
    ) -> Step<Term> {
        let cases = self.possible_closures(function);
        if !self.holds(self.terms.any(cases.iter().map(|case| case.0))) {
            if self.calls.had_one_shot {
                let message = format!("no permission to call `{}`", self.show(function));
                let note = "it needs a `calls` contract, and a `calls once` is gone once it is used or given away";
                return Err(self.refuse(Code::NoPermission, span, &message, note));
            }
            return Err(self.refuse(
                Code::Unsupported,
                span,
                &format!("nothing is known of the function `{}`", self.show(function)),
                "say what it does with `(calls f x requires ... ensures ...)`, or leave this function \
                 with no contract, so that it is run at each call; a `val` needs a contract in its signature",
            ));
        }
        self.each_closure(&cases, body)
    }

    fn each_closure(
        &mut self,
        cases: &[(Term, Rc<Closure<'a>>)],
        body: &mut dyn FnMut(&mut Self, &Closure<'a>) -> Step<Term>,
    ) -> Step<Term> {
        let ((when, closure), others) = cases.split_first().ok_or(Stop::Ended)?;
        let when = self.decide(*when);
        self.branch(
            when,
            |this, is_it| if is_it { body(this, closure) } else { this.each_closure(others, body) },
        )
    }

    pub(super) fn apply_closure(&mut self, closure: &Closure<'a>, call: Call) -> Step<Term> {
        let params = &closure.function.params;
        let (given, extra) =
            call.args.split_at(call.args.len().min(params.len() - closure.args.len()));
        let args = [&closure.args, given].concat();
        let result = self.sort_after(call.sort, given);
        let (env, tests) = self.bind_params(&closure.env, params, &args);
        let value = match &closure.function.contract {
            Some(contract) if args.len() == params.len() && !self.is_better_run(contract, call) => {
                self.rely_on_no_overflow(closure, contract);
                let call = Call { sort: result, ..call };
                let value = self.call_by_contract(closure, contract, &env, call)?;
                if self.program.is_in_library(contract.span) {
                    self.rely_on_length(value, call.span);
                }
                value
            }
            _ => {
                for ((&matches, &arg), param) in tests.iter().zip(&args).zip(params) {
                    self.require_match(matches, arg, param.span)?;
                }
                if args.len() < params.len() {
                    return Ok(self.intern(Closure { args, ..closure.clone() }, result));
                }
                match self.is_trial(closure) {
                    true => self.run_trial(closure, &env, result, call.span)?,
                    false => self.inline(closure, &env, call.span)?,
                }
            }
        };
        self.apply_rest(value, extra, result, call.span)
    }

    /// The sort of a function once it has had `args`.
    pub(super) fn sort_after(&self, function: Sort, args: &[Term]) -> Sort {
        args.iter().fold(function, |sort, _| self.sort_args(sort)[1])
    }

    /// Gives the result of a call the arguments that were left over, if any.
    pub(super) fn apply_rest(
        &mut self,
        result: Term,
        args: &[Term],
        sort: Sort,
        span: Span,
    ) -> Step<Term> {
        if args.is_empty() {
            Ok(result)
        } else {
            self.apply(result, Call { args, with: &[], sort, span })
        }
    }

    /// Recursion is followed only while no branch is undecided, as over a list that is written out.
    fn inline(&mut self, closure: &Closure<'a>, env: &Env<'a>, span: Span) -> Step<Term> {
        let recursive = closure.name.is_some_and(|name| closure.env.binds(name));
        let call = Inlined { function: closure.function, forks: self.calls.forks, recursive };
        let is_undecided = |outer: &&Inlined| {
            std::ptr::eq(outer.function, call.function) && outer.forks != call.forks
        };
        // A function may meet itself without being recursive, as in `twice (fun () -> twice f)`.
        let allowed = if recursive { 0 } else { 4 };
        if self.calls.inlining.iter().filter(is_undecided).count() > allowed
            || self.calls.inlining.len() == MAX_INLINING
        {
            let endless =
                self.calls.inlining.iter().rfind(|outer| outer.recursive).unwrap_or(&call).function;
            let (message, note) = match !self.program.is_in_library(endless.span) {
                true => (
                    format!("{} is recursive and has no contract", self.callee_name(closure)),
                    "give it `requires` and `ensures`",
                ),
                false => (
                    "this library function is followed only for a small known size".into(),
                    "use a loop or a recursive function with a contract, or give `Array.init` its `(*@ with r = ... *)`",
                ),
            };
            return Err(self.refuse(Code::Unsupported, span, &message, note));
        }
        self.calls.inlining.push(call);
        let outcome = self.run(env, &call.function.body);
        self.calls.inlining.pop();
        outcome
    }

    fn is_trial(&self, closure: &Closure) -> bool {
        let variable = closure.name.map(|name| &self.program[name]);
        variable
            .is_some_and(|it| it.name.ends_with("._trial") && self.program.is_in_library(it.span))
    }

    /// A call that a model of the library makes and OCaml may not. Unless it only computes, the proof
    /// keeps its value and nothing else, not even that it returns.
    fn run_trial(
        &mut self,
        closure: &Closure<'a>,
        env: &Env<'a>,
        result: Sort,
        span: Span,
    ) -> Step<Term> {
        let (before, steps) = (self.state.clone(), self.calls.steps);
        let outcome = self.inline(closure, env, span);
        if self.calls.steps == steps {
            return outcome;
        }
        self.state = before;
        Ok(survivor(outcome)?.unwrap_or_else(|| self.fresh("result", result)))
    }

    /// Whether a recursive function is being run in place, which needs its branches decided.
    pub fn is_unrolling(&self) -> bool {
        self.calls.inlining.last().is_some_and(|call| call.recursive)
    }

    pub(super) fn callee_name(&self, closure: &Closure) -> String {
        closure.name.map_or("this function".into(), |name| format!("`{}`", self.program[name].name))
    }

    /// A library function whose contract needs a predicate that the call does not supply.
    fn is_better_run(&self, contract: &Contract, call: Call) -> bool {
        let is_missing =
            |id: &VarId| matches!(self.program[*id].ty, Type::Arrow(_)) && !call.supplies(*id);
        self.program.is_in_library(contract.span) && contract.given.iter().any(is_missing)
    }
}
