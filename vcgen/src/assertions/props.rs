//! Values of type `prop`: predicates and invariants at their arguments, and how a domain ends.

use crate::heap::{Chunk, Need, Resource, Share, Wanted};
use crate::values::{Env, Shape};
use crate::verifier::Verifier;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use vantage_encoding::{Op, Sort, Symbol, Term, Terms};
use vantage_frontend::core::{Assertion, Predicate, PredicateId, PredicateKind, TypeId};
use vantage_frontend::span::Span;

#[derive(Default)]
pub struct Props {
    symbols: FxHashMap<(PredicateId, Vec<Sort>), Symbol>,
    predicates: FxHashMap<Symbol, (PredicateId, Vec<Sort>)>,
    pub(super) packages: FxHashMap<Term, Rc<Package>>,
    pub(super) folds: super::predicates::Folds,
    /// Whether the body of a recursive predicate is being produced for its facts.
    pub(super) peeking: bool,
}

/// What another domain ends with, as a `prop` that is produced at most once.
pub struct Package {
    pub facts: Term,
    pub view: Term,
    pub heap: Vec<Chunk>,
}

/// A predicate or an invariant at some arguments.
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
            PredicateKind::Abstract { .. } => None,
        }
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

    pub fn chunk(&self, view: Term, origin: Span) -> Chunk {
        let duplicable =
            matches!(self.predicate.kind, PredicateKind::Abstract { duplicable: true });
        let share =
            if duplicable || self.is_invariant() { Share::Duplicable } else { Share::Token };
        let view = if self.predicate.objective { Term::BOTTOM } else { view };
        Chunk { view, ..Chunk::new(Resource::Predicate(self.symbol), &self.args, share, origin) }
    }
}

impl<'a> Verifier<'a> {
    pub fn prop(&mut self, predicate: PredicateId, sorts: Vec<Sort>, args: &[Term]) -> Term {
        let (sort, key) = (self.builtin_sort(TypeId::PROP), (predicate, sorts));
        let symbol = *self.props.symbols.entry(key.clone()).or_insert_with(|| {
            let symbol = self.terms.symbol(&self.program[predicate].signature.name, sort);
            self.props.predicates.insert(symbol, key);
            symbol
        });
        self.terms.apply(symbol, args)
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

    pub fn is_prop(&self, term: Term) -> bool {
        self.shape(self.terms.sort(term)) == Some(Shape::Declared(TypeId::PROP))
    }
}
