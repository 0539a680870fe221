//! Function values. Each is a constant that stands for its code and its scope.

use crate::heap::Chunk;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use indexmap::IndexMap;
use std::rc::Rc;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::span::Span;

#[derive(Clone)]
pub struct Closure<'a> {
    pub function: &'a Function,
    pub env: Env<'a>,
    pub name: Option<VarId>,
    /// The arguments that it has been given so far.
    pub args: Vec<Term>,
    /// Its contract was proved for callers that have seen this view.
    pub view: Term,
}

/// A call whose body is being run in place.
#[derive(Clone, Copy)]
pub(super) struct Inlined<'a> {
    pub function: &'a Function,
    /// The value of [`Calls::forks`] at the call.
    pub forks: usize,
    pub recursive: bool,
}

/// What is known of functions, and of the calls that are under way.
pub struct Calls<'a> {
    pub(super) closures: IndexMap<Term, Rc<Closure<'a>>>,
    pub(super) inlining: Vec<Inlined<'a>>,
    /// How many undecided branches enclose this point.
    pub forks: usize,
    /// How many accesses, loops and calls by contract have been met, on any path.
    pub(super) steps: usize,
    /// How many operands have been run in trying their orders.
    pub(super) reordered: usize,
    /// The latest call in the user's file.
    pub site: Span,
    /// What waits outside the innermost loop, kept to explain failures.
    pub set_aside: Vec<Chunk>,
    /// What each spawned function with no contract has taken, kept to explain failures.
    pub lent: Vec<(Term, Chunk)>,
    /// What this domain holds outside the loops and calls under way, for `without` clauses.
    pub held_outside: Vec<Chunk>,
    /// The recursive calls of the lemma being proved.
    pub recursive: Vec<crate::values::RecursiveCall>,
    pub recursion_group: Option<u32>,
    pub(super) atomic: super::atomicity::Atomicity<'a>,
    /// Whether a `calls once` has been held, kept to explain failures.
    pub had_one_shot: bool,
}

impl Calls<'_> {
    pub fn new(site: Span) -> Self {
        Calls {
            closures: IndexMap::new(),
            inlining: Vec::new(),
            forks: 0,
            steps: 0,
            reordered: 0,
            site,
            set_aside: Vec::new(),
            lent: Vec::new(),
            held_outside: Vec::new(),
            had_one_shot: false,
            recursive: Vec::new(),
            recursion_group: None,
            atomic: Default::default(),
        }
    }

    pub fn closure_count(&self) -> usize {
        self.closures.len()
    }

    /// The values that the closures from the one with this index on have in scope.
    pub fn captured_since(&self, first: usize) -> Vec<Term> {
        let closures = self.closures.values().skip(first);
        closures
            .flat_map(|closure| closure.env.values().chain(closure.args.iter().copied()))
            .collect()
    }

    /// Begins another item of the same task.
    pub fn restart(&mut self, site: Span) {
        (self.site, self.reordered) = (site, 0);
    }
}

impl<'a> Verifier<'a> {
    /// `span`, or the call that led to it if it is in the library or in another module.
    pub fn user_span(&self, span: Span) -> Span {
        if self.program.owns(span) { span } else { self.calls.site }
    }

    pub(super) fn intern(&mut self, closure: Closure<'a>, sort: Sort) -> Term {
        let name = closure.name.map_or("fun", |name| &self.program[name].name);
        let value = self.terms.fresh(name, sort);
        self.calls.closures.insert(value, closure.into());
        value
    }

    pub fn named_closure(
        &mut self,
        group: &'a Functions,
        index: usize,
        env: Env<'a>,
        sort: Sort,
    ) -> Term {
        let (name, function) = &group.members[index];
        let env = if group.recursive { env.with_functions(group) } else { env };
        let view = env.view();
        self.intern(Closure { function, env, name: Some(*name), args: Vec::new(), view }, sort)
    }

    /// A closure with a contract is proved where it is made, from what is duplicable there.
    pub(super) fn make_closure(
        &mut self,
        env: &Env<'a>,
        function: &'a Function,
        ty: &Type,
    ) -> Step<Term> {
        let env = env.at_view(self.state.view);
        self.prove_function(&env, function, ty, "this function")?;
        let (sort, view) = (self.sort(&env, ty), self.state.view);
        Ok(self.intern(Closure { function, env, name: None, args: Vec::new(), view }, sort))
    }

    pub(super) fn define_functions(
        &mut self,
        env: &Env<'a>,
        group: &'a Functions,
    ) -> Step<Env<'a>> {
        let inner = env.at_view(self.state.view).with_functions(group);
        for (name, function) in &group.members {
            self.prove_named(&inner, *name, function)?;
        }
        Ok(inner)
    }

    /// The closures that `function` may be, each with when it is that one.
    pub(super) fn possible_closures(&mut self, function: Term) -> Vec<(Term, Rc<Closure<'a>>)> {
        let terms = self.terms;
        if let Some(closure) = self.calls.closures.get(&function) {
            return vec![(Term::TRUE, closure.clone())];
        }
        let node = terms.node(function);
        if let (vantage_encoding::Op::Ite, &[condition, yes, no]) = (&node.op, &node.args[..]) {
            let sides = [(condition, yes), (terms.not(condition), no)].map(|(taken, side)| {
                let found = self.possible_closures(side).into_iter();
                found.map(move |(when, closure)| (terms.and(taken, when), closure))
            });
            return sides.into_iter().flatten().collect();
        }
        let known =
            self.calls.closures.iter().filter(|(value, _)| terms.sort(**value) == node.sort);
        let known: Vec<_> =
            known.map(|(&value, closure)| (terms.eq(value, function), closure.clone())).collect();
        match known.iter().find(|(equal, _)| self.holds(*equal)) {
            Some((_, closure)) => vec![(Term::TRUE, closure.clone())],
            None => known,
        }
    }

    /// The body of a function that a term calls, and its scope.
    pub fn body_of(&mut self, function: Term, args: &[Term]) -> Option<(Env<'a>, &'a Expr)> {
        let closure = self.calls.closures.get(&function)?.clone();
        let Function { params, body, .. } = closure.function;
        // The call may be in a case that is not taken, so types say nothing of its arguments.
        let mut env = closure.env.clone();
        for (param, &arg) in params.iter().zip(args) {
            self.bind(&mut env, param, arg);
        }
        (params.len() == args.len()).then_some((env, body))
    }

    /// The scope of a function's body, and when the arguments match the parameters.
    pub(super) fn bind_params(
        &mut self,
        env: &Env<'a>,
        params: &[Pattern],
        args: &[Term],
    ) -> (Env<'a>, Vec<Term>) {
        let mut inner = env.clone();
        let tests = params
            .iter()
            .zip(args)
            .map(|(param, &arg)| self.bind_here(&mut inner, param, arg))
            .collect();
        (inner, tests)
    }
}
