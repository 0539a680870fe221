//! Values of type `prop`: predicates and invariants at their arguments, and how a domain ends.

use crate::heap::{Chunk, Need, Resource, Share, Wanted};
use crate::values::{Env, Shape};
use crate::verifier::Verifier;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use vantage_encoding::{Op, Sort, Symbol, Term, Terms};
use vantage_frontend::core::{Assertion, Calls, Predicate, PredicateId, PredicateKind, TypeId};
use vantage_frontend::span::Span;

#[derive(Default)]
pub struct Props {
    /// A predicate has one for each sort that it has, with all its arguments or fewer.
    symbols: FxHashMap<(PredicateId, Vec<Sort>, Sort), Symbol>,
    predicates: FxHashMap<Symbol, (PredicateId, Vec<Sort>)>,
    /// For each sort of predicate, the symbol that applies one to its remaining arguments.
    applications: FxHashMap<Sort, Symbol>,
    pub(super) packages: FxHashMap<Term, Rc<Package>>,
    pub(super) folds: super::predicates::Folds,
    /// Whether the body of a recursive predicate is being produced for its facts.
    pub(super) peeking: bool,
}

impl Props {
    pub fn predicate_of(&self, symbol: Symbol) -> Option<PredicateId> {
        self.predicates.get(&symbol).map(|found| found.0)
    }
}

/// What another domain ends with, as a `prop` that is produced at most once.
pub struct Package {
    pub facts: Term,
    pub view: Term,
    pub heap: Vec<Chunk>,
}

/// A predicate or an invariant at some arguments.
#[derive(Clone)]
pub struct Instance<'a> {
    pub id: PredicateId,
    pub predicate: &'a Predicate,
    pub symbol: Symbol,
    pub args: Vec<Term>,
    /// The scope of its body.
    pub env: Env<'a>,
}

impl<'a> Instance<'a> {
    pub fn prop(&self, terms: &Terms) -> Term {
        terms.apply(self.symbol, &self.args)
    }

    pub fn wanted(&self) -> Wanted {
        Wanted::new(Resource::Predicate(self.symbol), &self.args, Need::Some)
    }

    pub fn body(&self) -> Option<&'a Assertion> {
        match &self.predicate.kind {
            PredicateKind::Defined { body, .. } | PredicateKind::Invariant(body) => Some(body),
            PredicateKind::Abstract { .. } | PredicateKind::Calls(_) => None,
        }
    }

    pub fn calls(&self) -> Option<&'a Calls> {
        if let PredicateKind::Calls(calls) = &self.predicate.kind { Some(calls) } else { None }
    }

    pub fn is_invariant(&self) -> bool {
        matches!(self.predicate.kind, PredicateKind::Invariant(_))
    }

    pub fn is_recursive(&self) -> bool {
        matches!(self.predicate.kind, PredicateKind::Defined { recursive: true, .. })
    }

    /// Its body, if it is nothing more.
    pub(super) fn expansion(&self) -> Option<&'a Assertion> {
        self.body().filter(|_| !self.is_invariant() && !self.is_recursive())
    }

    pub fn is_duplicable(&self) -> bool {
        matches!(self.predicate.kind, PredicateKind::Abstract { duplicable: true })
            || self.calls().is_some_and(|calls| !calls.once)
            || self.is_invariant()
    }

    pub fn chunk(&self, view: Term, origin: Span) -> Chunk {
        let share = if self.is_duplicable() { Share::Duplicable } else { Share::Token };
        let view = if self.predicate.objective { Term::BOTTOM } else { view };
        Chunk { view, ..Chunk::new(Resource::Predicate(self.symbol), &self.args, share, origin) }
    }
}

impl<'a> Verifier<'a> {
    /// `sort` is `prop`, or an arrow to it if some arguments are still to come.
    pub fn prop(
        &mut self,
        predicate: PredicateId,
        sorts: Vec<Sort>,
        args: &[Term],
        sort: Sort,
    ) -> Term {
        let symbol =
            *self.props.symbols.entry((predicate, sorts.clone(), sort)).or_insert_with(|| {
                let symbol = self.terms.symbol(&self.program[predicate].signature.name, sort);
                self.props.predicates.insert(symbol, (predicate, sorts));
                symbol
            });
        self.terms.apply(symbol, args)
    }

    /// A parameter of a type such as `int -> prop`, at its arguments.
    pub fn apply_predicate(&mut self, predicate: Term, args: &[Term]) -> Term {
        let (terms, prop) = (self.terms, self.builtin_sort(TypeId::PROP));
        let symbol = *self
            .props
            .applications
            .entry(terms.sort(predicate))
            .or_insert_with(|| terms.symbol("", prop));
        self.complete_prop(terms.apply(symbol, &[&[predicate], args].concat()))
    }

    /// If `prop` applies a parameter that has turned out to be a known predicate, that predicate.
    pub fn complete_prop(&mut self, prop: Term) -> Term {
        let node = self.terms.node(prop);
        let Some((&head, rest)) = node.args.split_first() else { return prop };
        let is_application = self
            .props
            .applications
            .get(&self.terms.sort(head))
            .is_some_and(|&s| node.op == Op::Apply(s));
        let head = self.terms.node(head);
        let (true, Op::Apply(symbol)) = (is_application, &head.op) else { return prop };
        let Some((id, sorts)) = self.props.predicates.get(symbol).cloned() else { return prop };
        self.prop(id, sorts, &[&head.args, rest].concat(), node.sort)
    }

    pub fn package(&mut self, package: Package) -> Term {
        let sort = self.builtin_sort(TypeId::PROP);
        let prop = self.terms.fresh("outcome", sort);
        self.props.packages.insert(prop, package.into());
        prop
    }

    pub fn instance(&self, prop: Term) -> Option<Instance<'a>> {
        let node = self.terms.node(prop);
        let Op::Apply(symbol) = node.op else { return None };
        let (id, sorts) = self.props.predicates.get(&symbol)?;
        let predicate = &self.program[*id];
        let env = Env::of_signature(&predicate.signature, sorts, &node.args);
        Some(Instance { id: *id, predicate, symbol, args: node.args.to_vec(), env })
    }

    pub fn instance_of(&self, chunk: &Chunk) -> Option<Instance<'a>> {
        let Resource::Predicate(symbol) = chunk.resource else { return None };
        self.instance(self.terms.apply(symbol, &chunk.key))
    }

    /// Whether it is a `prop`, or a predicate that still takes arguments.
    pub fn is_prop(&self, term: Term) -> bool {
        let mut sort = self.terms.sort(term);
        while self.shape(sort) == Some(Shape::Arrow) {
            sort = self.sort_args(sort)[1];
        }
        self.shape(sort) == Some(Shape::Declared(TypeId::PROP))
    }
}
