//! What some code may do, through all that it names. It is all that a caller learns of the body of a
//! function with a contract, and the cache relies on that.

use super::{Catalogue, Global};
use crate::rules::may_overflow;
use rustc_hash::FxHashSet;
use serde::Serialize;
use std::collections::BTreeSet;
use vantage_frontend::core::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Trait {
    Names(PredicateId),
    /// With an `open` statement.
    Opens(PredicateId),
    /// It calls through a signature.
    HiddenCode {
        visible_predicates: u32,
    },
    MayNotReturn,
    /// It calls a function that has a `without` clause.
    Forbids,
    /// With `==` or `compare_and_set`, at a type variable.
    ComparesAnyType,
    LibraryArithmetic,
}

impl<'a> Catalogue<'a> {
    /// Whether the code in `start` can name the invariant, and so may open it.
    pub fn may_open(&self, start: &[Node<'a>], invariant: PredicateId) -> bool {
        let traits = self.traits(start);
        traits.contains(&Trait::Names(invariant)) || self.may_open_unseen(&traits, invariant)
    }

    /// Whether code behind a signature may.
    pub fn may_open_unseen(&self, traits: &BTreeSet<Trait>, invariant: PredicateId) -> bool {
        let Predicate { signature, is_parameter, .. } = &self.program[invariant];
        let is_own = self.program.owns(signature.span) && !is_parameter;
        traits.iter().any(|found| {
            matches!(*found, Trait::HiddenCode { visible_predicates } if !is_own || invariant.0 < visible_predicates)
        })
    }

    pub fn has_trait(&self, start: Node<'a>, wanted: Trait) -> bool {
        self.traits(&[start]).contains(&wanted)
    }

    /// Of the nodes in `start`, and of each function, lemma and predicate that they lead to.
    pub fn traits(&self, start: &[Node<'a>]) -> BTreeSet<Trait> {
        let (mut variables, mut lemmas) = (FxHashSet::default(), FxHashSet::default());
        let (mut pending, mut traits) = (start.to_vec(), BTreeSet::new());
        while let Some(next) = pending.pop() {
            next.walk(&mut |node| match node {
                Node::Expr(&Expr { kind: ExprKind::Var(id, _), .. }) if variables.insert(id) => {
                    pending.extend(match self.global(id) {
                        Some(Global::Function(group, i)) => {
                            Some(Node::Function(&group.members[i].1))
                        }
                        Some(Global::Value(_, value)) => Some(Node::Expr(value)),
                        None => self.tables.locals.get(&id).copied(),
                    });
                }
                Node::Statement(&Statement {
                    kind: StatementKind::Lemma { lemma, .. }, ..
                }) if lemmas.insert(lemma) => {
                    pending.push(Node::Contract(&self.program[lemma].contract));
                    pending.extend(self.program[lemma].proof.iter().map(Node::Statement));
                }
                Node::Expr(&Expr { kind: ExprKind::Prop(id, ..), .. })
                    if traits.insert(Trait::Names(id)) =>
                {
                    pending.extend(self.program[id].kind.nodes());
                }
                Node::Contract(contract) => traits.extend(self.traits_of_contract(contract)),
                _ => traits.extend(self.trait_of_step(node)),
            });
        }
        traits
    }

    fn traits_of_contract(&self, contract: &Contract) -> Vec<Trait> {
        let mut traits = Vec::from_iter(contract.without.as_ref().map(|_| Trait::Forbids));
        if contract.basis == Basis::Trusted || !self.program.is_in_library(contract.span) {
            traits.push(Trait::MayNotReturn);
        }
        if let Basis::Signature { visible_predicates, .. } = contract.basis {
            traits.extend([Trait::HiddenCode { visible_predicates }, Trait::ComparesAnyType]);
        }
        traits
    }

    fn trait_of_step(&self, node: Node) -> Option<Trait> {
        match node {
            Node::Statement(Statement {
                kind:
                    StatementKind::Apply(Action::Open, _, Expr { kind: ExprKind::Prop(id, ..), .. }),
                ..
            }) => Some(Trait::Opens(*id)),
            Node::Expr(expr) => match &expr.kind {
                ExprKind::While { .. } | ExprKind::Prim(Prim::Raise | Prim::Join, _) => {
                    Some(Trait::MayNotReturn)
                }
                ExprKind::Prim(Prim::PhysicalEqual | Prim::AtomicCompareAndSet, args) => {
                    is_polymorphic(&args[1].ty).then_some(Trait::ComparesAnyType)
                }
                _ => (may_overflow(node) && self.program.is_in_library(expr.span))
                    .then_some(Trait::LibraryArithmetic),
            },
            _ => None,
        }
    }
}

fn is_polymorphic(ty: &Type) -> bool {
    match ty {
        Type::Var(_) => true,
        Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().any(is_polymorphic),
        Type::Arrow(_) => false,
    }
}
