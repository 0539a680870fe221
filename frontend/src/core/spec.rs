//! Assertions, contracts, ghost statements and the declarations of the logic.

use super::{
    Arm, Cell, Expr, LemmaId, LogicFunctionId, MachinePart, Pattern, Scope, Type, TypeVar, VarId,
};
use crate::span::{FileId, Span};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Assertion {
    pub kind: AssertionKind,
    pub span: Span,
}

/// Every expression in an assertion is a term.
///
/// `?x` and `_` are plain variables here. They are bound at the nearest scope around them: a branch,
/// a side of `\/`, the body of a `forall`, `let` or declaration, or a whole group of clauses. `**`,
/// `at` and parentheses open no scope. Connectives with no resource and no binder below them are
/// part of a `Pure` term, except for `**`.
#[derive(Debug, Serialize)]
pub enum AssertionKind {
    Pure(Expr),
    /// Empty, it is `true`.
    Star(Vec<Assertion>),
    Or(Box<Assertion>, Box<Assertion>),
    /// Also `guard -> A`. A missing `else` is an empty `Star`.
    If(Expr, Box<Assertion>, Box<Assertion>),
    /// Exhaustive. A `let` is a match with one arm.
    Match(Expr, Vec<Arm<Assertion>>),
    PointsTo(Box<PointsTo>),
    Seen(Expr),
    At(Box<Assertion>, Expr),
    Exists(Vec<VarId>, Box<Assertion>),
    /// The iterated separating conjunction over every value of the variable; its guard is an `If`
    /// in the body. Several variables nest.
    Forall(VarId, Box<Assertion>),
    /// A term of type `prop`: a variable, an [`ExprKind::Prop`](super::ExprKind::Prop), or a variable
    /// of a type such as `int -> prop` in an `Apply` with all its arguments.
    Holds(Expr),
    /// `Domain.joinable d p`: `d` does not raise, and the first join of it gives the `prop` `p`.
    Joinable {
        domain: Expr,
        gives: Expr,
    },
}

#[derive(Debug, Serialize)]
pub struct PointsTo {
    pub cell: Cell,
    pub address: Vec<Expr>,
    pub share: Share,
    pub value: Expr,
    /// Only on an atomic cell.
    pub carries: Option<Expr>,
    /// `by f`, only on a ghost cell: it only ever moves up the order `f`, of type `'a -> 'a -> bool`.
    /// With [`Share::Frozen`], the assertion says that the cell has reached at least the value.
    pub order: Option<(LogicFunctionId, Vec<Type>)>,
    /// `history h`, only on a plain cell: the value is the map of all its writes.
    pub history: bool,
}

#[derive(Debug, Serialize)]
pub enum Share {
    Whole,
    /// A term of type `frac`.
    Fraction(Expr),
    /// `{_}`: read-only for ever.
    Frozen,
}

#[derive(Debug, Serialize)]
pub struct Contract {
    /// The `given` parameters, then the outermost `?x` and `_` of `requires`.
    pub given: Vec<VarId>,
    pub requires: Assertion,
    /// `without A`, in the library only: a caller that is known to hold `A` is in error.
    pub without: Option<Assertion>,
    /// In a lemma that declares no result it has type `unit`.
    pub result: VarId,
    pub ensures: Assertion,
    /// The first that matches applies. They have no guards.
    pub raises: Vec<Arm<Assertion>>,
    pub atomic: Option<Box<Atomic>>,
    pub basis: Basis,
    pub span: Span,
}

/// `atomic requires` and `atomic ensures`. Only a function has them.
#[derive(Debug, Serialize)]
pub struct Atomic {
    /// The outermost `?x` and `_` of `requires`. They are chosen at the commit, and are in scope in
    /// both `ensures` of the contract, but not in the body. In `raises` they are those of the latest
    /// look. None is a `prop`.
    pub binders: Vec<VarId>,
    /// Objective.
    pub requires: Assertion,
    /// It may mention the contract's `result`.
    pub ensures: Assertion,
}

/// Why a contract can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Basis {
    /// It is proved of its body.
    Body,
    Trusted,
    /// It is a rule of the logic, which the library states as a lemma.
    Axiom,
    /// It is that of a `val` or a lemma in a signature, and the body is a stub.
    Signature {
        /// The other module's file whose check proves it. Absent if this module's check does, or if
        /// it is the parameter of a functor.
        proved_with: Option<FileId>,
        /// The hidden code can name no predicate of this module whose index is this or greater.
        visible_predicates: u32,
    },
}

#[derive(Debug, Serialize)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// Expressions here are ghost expressions, outside assertions and `prop`s.
#[derive(Debug, Serialize)]
pub enum StatementKind {
    /// The pattern cannot fail. `g := e` is a `let` with a wildcard.
    Let(Pattern, Expr),
    /// With its outermost `?x` and `_`; the named ones stay in scope.
    Assert(Vec<VarId>, Assertion),
    Assume(Vec<VarId>, Assertion),
    /// The expression is an [`ExprKind::Prop`](super::ExprKind::Prop): an invariant for `share`,
    /// `open` and `close`, and a defined predicate for the others. The variables are its `?x` and `_`.
    Apply(Action, Vec<VarId>, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// Exhaustive.
    Match(Expr, Vec<Arm<Vec<Statement>>>),
    /// `commit`, or `commit e` where `e` is what the function will return.
    Commit(Option<Expr>),
    /// `open atomic`: looks at the atomic precondition.
    Look,
    Lemma {
        lemma: LemmaId,
        types: Vec<Type>,
        args: Vec<Expr>,
        /// Gets the lemma's result.
        result: Option<VarId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Action {
    Share,
    Open,
    Close,
    Fold,
    Unfold,
}

/// What predicates, logic functions and lemmas have in common.
#[derive(Debug, Serialize)]
pub struct Signature {
    /// Qualified, except at the top level of the module itself.
    pub name: String,
    pub generics: Vec<TypeVar>,
    pub params: Vec<VarId>,
    pub scope: Scope,
    /// Of the name.
    pub span: Span,
}

/// A predicate or an invariant.
///
/// An assertion written where a `prop` is expected becomes a predicate too, with its largest closed
/// subterms as arguments. Two such that differ only in those and in bound names are one predicate.
#[derive(Debug, Serialize)]
pub struct Predicate {
    pub signature: Signature,
    pub kind: PredicateKind,
    /// Its truth depends on no view, whatever its arguments are. Always so for an invariant.
    pub objective: bool,
    /// It is, or may contain, something that must stay with the domain that got it, such as
    /// `Mutex.held m`. It is never under `at`, in an invariant, or an argument of type `prop`.
    pub local: bool,
    /// A functor's parameter declares it, so it may stand for one of another file.
    pub is_parameter: bool,
}

#[derive(Debug, Serialize)]
pub enum PredicateKind {
    /// It is recursive if unfolding predicates, and their `prop` arguments, can lead back to it.
    Defined {
        body: Assertion,
        recursive: bool,
    },
    /// The body is objective.
    Invariant(Assertion),
    /// `(calls f x requires A ensures B)`, lifted like any assertion that is an argument, wherever it
    /// stands. It is never objective.
    Calls(Box<Calls>),
    Abstract {
        duplicable: bool,
    },
}

/// A contract for calls of a function value.
#[derive(Debug, Serialize)]
pub struct Calls {
    /// `calls once` allows one call; otherwise the assertion is duplicable.
    pub once: bool,
    /// A parameter of the predicate.
    pub function: Expr,
    /// Terms, at least one. Their `?x` and `_` are among the contract's `given`.
    pub args: Vec<Expr>,
    /// With no `atomic` and no `without`.
    pub contract: Contract,
}

#[derive(Debug, Serialize)]
pub struct LogicFunction {
    pub signature: Signature,
    pub result: Type,
    /// A term. Without one, the function is unknown.
    pub body: Option<Expr>,
    /// `ensures e`: a variable for the result, and a term that holds of every application. With a body
    /// it is proved by induction. With none it is an axiom.
    pub ensures: Option<(VarId, Expr)>,
    /// The other module's file whose check accounts for `ensures`, as in [`Basis::Signature`].
    pub proved_with: Option<FileId>,
    pub recursion: Option<Recursion>,
}

#[derive(Debug, Serialize)]
pub struct Lemma {
    pub signature: Signature,
    pub contract: Contract,
    /// If it does not bind the contract's `result`, that is found by matching.
    pub proof: Vec<Statement>,
    pub recursion: Option<Recursion>,
    /// If it belongs to a state machine, how, and the machine's invariant: a function of the machine.
    pub machine: Option<(MachinePart, LogicFunctionId)>,
}

/// Present on a function or lemma that can call itself, directly or not.
#[derive(Debug, Serialize)]
pub struct Recursion {
    /// Equal for exactly those that can call each other.
    pub group: u32,
    /// Terms, compared lexicographically. Empty if no `decreases` is written.
    pub decreases: Vec<Expr>,
}

impl Contract {
    /// What passes between the caller and the callee, apart from the atomic clauses.
    pub fn clauses(&self) -> impl Iterator<Item = &Assertion> {
        [&self.requires, &self.ensures].into_iter().chain(self.raises.iter().map(|arm| &arm.body))
    }
}
