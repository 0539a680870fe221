//! The ghost state that users define: algebras and state machines.

use super::{LemmaId, LogicFunctionId, Scope, Type, TypeId};
use crate::span::Span;
use serde::Serialize;

/// What a lemma of a state machine does. The machine is its result, or else its first parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum MachinePart {
    /// Its postcondition gives each field of a new machine one value, which does not depend on it.
    Init,
    Transition,
    /// It draws on the invariant, and changes nothing.
    Property,
}

/// A partial commutative monoid with transitions, on a ghost type of its own. The generic functions of
/// the library's `Ghost` mean these at that type.
#[derive(Debug, Serialize)]
pub struct Algebra {
    pub carrier: TypeId,
    /// Each has a body, and is as general as the carrier. `Unit` and `Compose` are there.
    pub operations: Vec<(Operation, LogicFunctionId)>,
    /// What it refines, over the parameters of the carrier. It has one exactly if it has `Stores`.
    pub base: Option<Type>,
    /// Lemmas with no contract, whose proofs are steps towards a law, over its parameters.
    pub hints: Vec<(Law, LemmaId)>,
    /// Everything that is declared with it.
    pub functions: Vec<LogicFunctionId>,
    pub lemmas: Vec<LemmaId>,
    /// How many variables the program has before it.
    #[serde(skip)]
    pub earlier_variables: usize,
    pub scope: Scope,
    /// Of the carrier's name.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Operation {
    Unit,
    Compose,
    Valid,
    Step,
    Minus,
    Stores,
}

impl Operation {
    /// With the name of each, in an algebra and in `Ghost`.
    pub const ALL: [(Operation, &str); 6] = [
        (Operation::Unit, "unit"),
        (Operation::Compose, "compose"),
        (Operation::Valid, "valid"),
        (Operation::Step, "step"),
        (Operation::Minus, "minus"),
        (Operation::Stores, "stores"),
    ];
}

/// A law, which the lemma of this name in `Ghost` states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Law {
    pub name: &'static str,
    /// An algebra must prove it if it defines all of these. It is mostly about the first.
    pub operations: &'static [Operation],
}

impl Law {
    pub const ALL: [Law; 9] = {
        use Operation::*;
        [
            Law { name: "unital", operations: &[Unit] },
            Law { name: "commutative", operations: &[Compose] },
            Law { name: "associative", operations: &[Compose] },
            Law { name: "reflexive", operations: &[Step] },
            Law { name: "transitive", operations: &[Step] },
            Law { name: "monotone", operations: &[Step] },
            Law { name: "remainder", operations: &[Minus] },
            Law { name: "stores_unit", operations: &[Stores] },
            Law { name: "simulation", operations: &[Stores, Step] },
        ]
    };
}

impl Algebra {
    pub fn operation(&self, which: Operation) -> Option<LogicFunctionId> {
        self.operations.iter().find(|found| found.0 == which).map(|found| found.1)
    }

    /// The others hold of the operations that it gets by default.
    pub fn must_prove(&self, law: Law) -> bool {
        law.operations.iter().all(|&needed| self.operation(needed).is_some())
    }
}
