//! The syntax tree of annotations, apart from their terms.

use super::ast::{Arm, Expr, FieldDecl, Name, Path, Pattern, Type, TypeDecl};
use crate::core::MachinePart;
use crate::span::Span;

/// The contents of one `(*@ ... *)`.
#[derive(Debug)]
pub enum Annotation {
    Contract(Vec<Clause>),
    /// A contract after a `val`.
    Header(Header, Vec<Clause>),
    LoopInvariant(Vec<Expr>),
    Statements(Vec<Statement>),
    With(Vec<(Name, Expr)>),
    FieldTypes(Vec<FieldDecl>),
    FieldValues(Vec<(Path, Expr)>),
    TopLevel(Vec<TopLevel>),
}

/// `r = f x y`
#[derive(Debug)]
pub struct Header {
    pub result: Option<Name>,
    pub name: Name,
    pub params: Vec<Binder>,
}

#[derive(Debug)]
pub enum TopLevel {
    Declaration(Box<Declaration>),
    Ghost(Vec<Statement>, Span),
    Types(Vec<TypeDecl>, Span),
    Algebra(Box<TypeDecl>, Vec<Declaration>, Span),
    Machine(Box<Machine>, Span),
}

/// A state machine, as a record type and declarations over it.
#[derive(Debug)]
pub struct Machine {
    pub state: TypeDecl,
    /// A logic function of the machine.
    pub invariant: Declaration,
    pub parts: Vec<(MachinePart, Declaration)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    Star,
    Or,
    Implies,
    Equivalent,
    At,
}

#[derive(Debug)]
pub struct PointsTo {
    pub place: Expr,
    pub arrow: Arrow,
    pub share: Option<Expr>,
    pub value: Expr,
    pub carries: Option<Expr>,
    pub order: Option<Path>,
}

#[derive(Debug)]
pub struct Calls {
    pub once: bool,
    pub function: Expr,
    pub args: Vec<Expr>,
    pub contract: Vec<Clause>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Plain,
    Atomic,
}

#[derive(Debug)]
pub struct Binder {
    pub name: Name,
    pub ty: Option<Type>,
}

#[derive(Debug)]
pub struct Clause {
    pub kind: ClauseKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ClauseKind {
    Given(Vec<Binder>),
    Requires(Expr),
    Without(Expr),
    Ensures(Expr),
    AtomicRequires(Expr),
    AtomicEnsures(Expr),
    Raises(Pattern, Option<Expr>),
    Decreases(Expr),
    Trusted,
    Axiom,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Let(Pattern, Expr),
    Assert(Expr),
    Assume(Expr),
    /// An assignment, a lemma call, or an action such as `share i x`.
    Do(Expr),
    /// Its binders end with it.
    Block(Vec<Statement>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    Match(Expr, Vec<Arm<Vec<Statement>>>),
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Name,
    pub params: Vec<Binder>,
    pub kind: DeclarationKind,
    /// Every lowercase name and operator written after its own name, whatever each means.
    pub mentions: Vec<String>,
    /// The words after its name that may be names from around it: constructors and modules too, but
    /// no qualified name, parameter or `?x`.
    pub uses: Vec<String>,
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclarationKind {
    Predicate(Expr),
    Abstract(Vec<Modifier>),
    Invariant(Expr),
    Function {
        result: Option<Type>,
        body: Option<Expr>,
        decreases: Option<Box<Expr>>,
        ensures: Vec<Expr>,
    },
    Lemma {
        result: Option<Binder>,
        contract: Vec<Clause>,
        proof: Vec<Statement>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Duplicable,
    Objective,
    Local,
}
