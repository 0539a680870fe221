//! What variables stand for.

use super::{Shape, sorts::reaches};
use crate::catalogue::{Effect, Global, Trait};
use crate::state::State;
use crate::verifier::{Step, Verifier};
use imbl::OrdMap;
use std::{ops::ControlFlow, rc::Rc};
use vantage_encoding::{Facts, Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::span::Span;

#[derive(Clone, Default)]
pub struct Env<'a> {
    values: OrdMap<VarId, Binding<'a>>,
    pub(super) types: OrdMap<TypeVar, Sort>,
    /// The view at which the latest local function was defined.
    view: Option<Term>,
}

#[derive(Clone)]
pub enum Binding<'a> {
    Value(Term),
    /// A polymorphic value is a different term at each type, so it is evaluated at each use.
    Scheme(&'a Expr, Rc<Env<'a>>),
    Function(&'a Functions, usize, Rc<Env<'a>>),
}

impl<'a> Env<'a> {
    pub fn bind(&mut self, variable: VarId, value: Term) {
        self.values.insert(variable, Binding::Value(value));
    }

    pub fn bind_scheme(&mut self, variable: VarId, value: &'a Expr) {
        self.values.insert(variable, Binding::Scheme(value, Rc::new(self.clone())));
    }

    pub fn with(&self, variables: &[VarId], values: &[Term]) -> Self {
        let mut env = self.clone();
        variables.iter().zip(values).for_each(|(&variable, &value)| env.bind(variable, value));
        env
    }

    pub fn with_types(&self, generics: &[TypeVar], sorts: &[Sort]) -> Self {
        let mut env = self.clone();
        env.types.extend(generics.iter().copied().zip(sorts.iter().copied()));
        env
    }

    pub fn with_functions(&self, group: &'a Functions) -> Self {
        let (mut env, around) = (self.clone(), Rc::new(self.clone()));
        for (index, member) in group.members.iter().enumerate() {
            env.values.insert(member.0, Binding::Function(group, index, around.clone()));
        }
        env
    }

    /// The scope of the body of a predicate, logic function or lemma.
    pub fn of_signature(signature: &Signature, sorts: &[Sort], args: &[Term]) -> Self {
        Env::default().with_types(&signature.generics, sorts).with(&signature.params, args)
    }

    pub fn at_view(&self, view: Term) -> Self {
        Env { view: Some(view), ..self.clone() }
    }

    pub fn view(&self) -> Term {
        self.view.unwrap_or(Term::BOTTOM)
    }

    pub fn binds(&self, variable: VarId) -> bool {
        self.values.contains_key(&variable)
    }

    /// What its type variables stand for.
    pub fn sorts(&self) -> impl Iterator<Item = Sort> {
        self.types.values().copied()
    }

    pub fn values(&self) -> impl Iterator<Item = Term> {
        self.values.keys().filter_map(|&variable| self.value(variable))
    }

    pub fn map_values(&self, change: impl Fn(Term) -> Term) -> Self {
        let mut env = self.clone();
        for (&variable, binding) in &self.values {
            if let Binding::Value(value) = *binding {
                env.bind(variable, change(value));
            }
        }
        env
    }

    pub fn value(&self, variable: VarId) -> Option<Term> {
        match self.values.get(&variable)? {
            Binding::Value(value) => Some(*value),
            _ => None,
        }
    }
}

impl<'a> Verifier<'a> {
    /// `env` with an unknown value for each of the variables.
    pub fn with_unknowns(&mut self, env: &Env<'a>, variables: &[VarId]) -> Env<'a> {
        let values: Vec<_> =
            variables.iter().map(|&variable| self.unknown(env, variable)).collect();
        env.with(variables, &values)
    }

    pub fn unknown(&mut self, env: &Env<'a>, variable: VarId) -> Term {
        let Variable { name, ty, .. } = &self.program[variable];
        let sort = self.sort(env, ty);
        let value = self.fresh(name, sort);
        self.name(value, variable);
        value
    }

    /// A constant to stand for `variable` under a binder.
    pub fn placeholder(&mut self, env: &Env<'a>, variable: VarId) -> Term {
        let Variable { name, ty, .. } = &self.program[variable];
        let sort = self.sort(env, ty);
        self.terms.placeholder(name, sort)
    }

    pub fn placeholders(&mut self, env: &Env<'a>, variables: &[VarId]) -> Vec<Term> {
        variables.iter().map(|&variable| self.placeholder(env, variable)).collect()
    }

    pub fn lookup(&mut self, env: &Env<'a>, variable: VarId, types: &[Type], at: &Expr) -> Term {
        let generics = &self.program[variable].generics;
        let binding = match (env.values.get(&variable), self.catalogue.global(variable)) {
            (Some(local), _) => local.clone(),
            (_, Some(Global::Function(group, index))) => {
                Binding::Function(group, index, Rc::default())
            }
            (_, Some(Global::Value(_, value))) if !generics.is_empty() => {
                Binding::Scheme(value, Rc::default())
            }
            (_, None) if !generics.is_empty() => Binding::Value(self.any_value(env, at)),
            (_, global) => Binding::Value(self.global_value(variable, global)),
        };
        let sorts = self.sorts_of(env, types);
        match binding {
            Binding::Value(value) => value,
            Binding::Scheme(value, around) => {
                let around = around.with_types(generics, &sorts);
                let state = State { view: around.view(), ..self.state.persistent() };
                let evaluated = self.evaluate_apart(state, |this| this.run(&around, value));
                evaluated.map_or_else(|| self.any_value(env, at), |(value, _)| value)
            }
            Binding::Function(group, index, around) => {
                let sort = self.sort(env, &at.ty);
                self.named_closure(group, index, around.with_types(generics, &sorts), sort)
            }
        }
    }

    /// What running its definition from nothing tells of a top-level value. That run owns nothing,
    /// so what it finds out of real values holds whatever came before, and for ever. But it may make
    /// other ghost choices than the real run, so a value that could show them stays unknown.
    fn global_value(&mut self, variable: VarId, global: Option<Global<'a>>) -> Term {
        if let Some(&known) = self.globals.get(&variable) {
            return known;
        }
        let indices = std::mem::take(&mut self.indices);
        let (top, first) = (Env::default(), self.calls.closure_count());
        if let Some(Global::Value(pattern, expr)) = global
            && self.has_returned(expr)
            && let Some((value, state)) =
                self.evaluate_apart(State::new(Term::BOTTOM), |this| this.run(&top, expr))
            && (self.catalogue.effect(expr) == Effect::None || {
                // A closure may hand out what it has captured, through a cell or an exception.
                let mut held = self.calls.captured_since(first).into_iter().chain([value]);
                !held.any(|value| self.may_show_ghosts(value, !state.heap.is_empty()))
            })
        {
            self.prover.add_axiom(self.terms.all(state.facts.since(&Facts::default())));
            self.bind_globals(pattern, value);
        } else {
            let value = self.unknown(&top, variable);
            self.globals.insert(variable, value);
        }
        self.indices = indices;
        self.globals[&variable]
    }

    /// A module that only annotations name need not have run. So what follows from a definition that
    /// may never return, `false` included, is known only to the code of its own file.
    fn has_returned(&self, definition: &'a Expr) -> bool {
        self.is_code && self.program.owns(definition.span)
            || !self.catalogue.has_trait(Node::Expr(definition), Trait::MayNotReturn)
    }

    /// A file that does not see an exception's declaration takes it to have no ghost field.
    pub(super) fn note_exception(&mut self, index: usize, args: &[Term], span: Span) {
        if let TypeKind::Variant(all) = &self.program[TypeId::EXN].kind
            && args.iter().any(|&arg| self.may_show_ghosts(arg, false))
        {
            let name = &all[index].name;
            let message = format!("`{name}` takes no ghost field to a file that cannot see it");
            self.rely_on(self.user_span(span), message);
        }
    }

    /// Through a ghost field, a domain's exception, or a closure if that may rely on what is owned.
    fn may_show_ghosts(&mut self, value: Term, is_owned: bool) -> bool {
        reaches(self.terms.sort(value), |sort| {
            let fields = self.record_fields(sort);
            if fields.iter().any(|field| field.kind == FieldKind::Ghost)
                || self.shape(sort) == Some(Shape::Arrow) && is_owned
                || self.is_sealed(sort)
            {
                return ControlFlow::Break(());
            }
            let record = self.terms.fresh("record", sort);
            let mut parts: Vec<_> =
                (0..fields.len()).map(|i| self.terms.sort(self.field(record, i))).collect();
            parts.extend(self.terms.constructors(sort).into_iter().flat_map(|c| c.fields));
            parts.extend(self.sort_args(sort));
            if self.shape(sort) == Some(Shape::Declared(TypeId::DOMAIN)) {
                parts.push(self.builtin_sort(TypeId::EXN));
            }
            ControlFlow::Continue(parts)
        })
    }

    fn bind_globals(&mut self, pattern: &Pattern, value: Term) {
        let mut env = Env::default();
        self.bind_named(&mut env, pattern, value);
        self.publish(&env, &bound_by(pattern));
    }

    /// Makes these variables of `env` top-level ones.
    pub fn publish(&mut self, env: &Env<'a>, variables: &[VarId]) {
        self.globals.extend(variables.iter().filter_map(|&id| Some((id, env.value(id)?))));
    }

    /// Runs a real definition, whoever has named it.
    fn evaluate_apart(
        &mut self,
        state: State,
        body: impl FnOnce(&mut Self) -> Step<Term>,
    ) -> Option<(Term, State)> {
        let exits = std::mem::take(&mut self.exits);
        let (outcome, state) = self.aside(state, |this| this.as_code(|this| this.attempt(body)));
        self.exits = exits;
        Some((outcome.ok()?, state))
    }
}
