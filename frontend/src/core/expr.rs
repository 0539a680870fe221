//! Expressions. Code, ghost code and the terms of assertions share them.
//!
//! A *term* is an expression with no effect: it has no `Function`, `Functions`, `Try`, loop or
//! `Ghost` node, only primitives that are [`Prim::is_pure`], and only exhaustive matches. It calls
//! only top-level functions that are not recursive, have no contract, and whose bodies are terms,
//! and gives them all their arguments. A *ghost expression* may also use the primitives of ghost
//! state.

use super::{Assertion, Contract, LogicFunctionId, PredicateId, Statement, Type, TypeId, VarId};
use crate::span::Span;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

/// Where a node has several operands, OCaml leaves their order of evaluation open.
#[derive(Debug, Serialize)]
pub enum ExprKind {
    /// With one type for each of the variable's `generics`, also at a recursive occurrence.
    Var(VarId, Vec<Type>),
    Literal(Literal),
    Tuple(Vec<Expr>),
    /// The constructor with this index in the node's type, with one operand for each argument.
    Construct(usize, Vec<Expr>),
    /// Every field, ghost ones too, in the order of the declaration.
    Record(Vec<Expr>),
    Array(Vec<Expr>),
    /// An immutable or ghost field of a record.
    Field(Box<Expr>, usize),
    /// Always has all its operands.
    Prim(Prim, Vec<Expr>),
    Apply(Box<Apply>),
    Function(Box<Function>),
    /// `let ... and ... in`. `a; b` is a `let` with a wildcard. Only a binding of a lone variable
    /// to a syntactic value has `generics`.
    Let(Vec<(Pattern, Expr)>, Box<Expr>),
    /// `let f x = ... in` and `let rec`.
    Functions(Functions, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Left to right, and lazy. A chain such as `0 <= i < n` becomes one.
    And(Box<Expr>, Box<Expr>),
    /// Left to right, and lazy. `a -> b` becomes `not a || b`.
    Or(Box<Expr>, Box<Expr>),
    Match(Box<Expr>, Vec<Arm<Expr>>),
    /// `try body with handlers`, or `match body with returns | exception handlers`.
    Try {
        body: Box<Expr>,
        returns: Option<Vec<Arm<Expr>>>,
        handlers: Vec<Arm<Expr>>,
    },
    While {
        condition: Box<Expr>,
        invariant: Box<LoopInvariant>,
        body: Box<Expr>,
    },
    For(Box<For>),
    /// Ghost statements, whose binders are in scope in the annotations of the expression.
    /// Statements after `e` become `let result = e in <statements> result`.
    Ghost(Vec<Statement>, Box<Expr>),
    /// A logic function, with its type arguments and all its arguments.
    Logic(LogicFunctionId, Vec<Type>, Vec<Expr>),
    /// A predicate or invariant with its type arguments. With all its arguments it is a `prop`, and
    /// with fewer it is an argument of a type such as `int -> prop`, as a lifted `fun x -> A` is.
    Prop(PredicateId, Vec<Type>, Vec<Expr>),
    /// The body is a term.
    Quantifier(Quantifier, Vec<VarId>, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Literal {
    /// Of type `int`, `char` or `frac`.
    Int(i64),
    Bool(bool),
    String(Vec<u8>),
}

/// An OCaml string for a reader: UTF-8 if it is that, and else Latin-1.
pub fn readable(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Debug, Serialize)]
pub struct Apply {
    pub function: Expr,
    /// There may be fewer or more than the function has parameters.
    pub args: Vec<Expr>,
    /// `with x = e`: ghost expressions for some of the `given` of the function's contract. There
    /// are some only if `function` names that function and `args` has all its arguments.
    pub with: Vec<(VarId, Expr)>,
}

/// Directly nested `fun`s are one function, unless the outer one has a contract.
#[derive(Debug, Serialize)]
pub struct Function {
    /// At least one.
    pub params: Vec<Pattern>,
    pub contract: Option<Contract>,
    pub body: Expr,
    pub span: Span,
}

#[derive(Debug, Serialize)]
pub struct Functions {
    /// Whether it was written with `rec`.
    pub recursive: bool,
    pub members: Vec<(VarId, Function)>,
}

#[derive(Debug, Serialize)]
pub struct Arm<Body> {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Body,
}

#[derive(Debug, Serialize)]
pub struct For {
    pub index: VarId,
    pub first: Expr,
    pub last: Expr,
    pub direction: Direction,
    pub invariant: LoopInvariant,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Direction {
    Up,
    Down,
}

#[derive(Debug, Serialize)]
pub struct LoopInvariant {
    /// Its outermost `?x` and `_`. The named ones are in scope in the annotations of the body.
    pub binders: Vec<VarId>,
    /// An empty `Star` at the loop's head if none is written.
    pub assertion: Assertion,
}

#[derive(Debug, Serialize)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug, Serialize)]
pub enum PatternKind {
    Any,
    /// `p as x`; a lone variable is `_ as x`.
    Bind(VarId, Box<Pattern>),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    Construct(usize, Vec<Pattern>),
    /// Some of the immutable and ghost fields, by index.
    Record(Vec<(usize, Pattern)>),
    /// Both sides bind the same variables.
    Or(Box<Pattern>, Box<Pattern>),
    /// Matches the value at this type, as [`Prim::Cast`] gives it. The type may also be that of the
    /// value with other arguments, where the constructor that is matched does not mention them.
    Cast(Type, Box<Pattern>),
    /// The type of the value allows only the constructors with these indices.
    Among(Vec<usize>, Box<Pattern>),
}

/// A kind of cell. Its address is one operand, or two for the kinds with an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Cell {
    /// A mutable field, such as the `contents` of a `ref`.
    Field(TypeId, usize),
    /// Array and index.
    Element,
    Atomic,
    GhostRef,
    /// Ghost map and key.
    GhostEntry,
    /// A field of a state machine. The address is the machine, and the key if the field is keyed.
    Shard(TypeId, usize),
    /// A token of a machine's bag. Many may be owned at one address, and none has fractions.
    Member(TypeId, usize),
}

impl Cell {
    /// Whether it is real and not atomic, so that what is known of it depends on the view.
    pub fn is_plain(self) -> bool {
        matches!(self, Cell::Field(..) | Cell::Element)
    }

    pub fn is_ghost(self) -> bool {
        !self.is_plain() && self != Cell::Atomic
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Prim {
    /// These five take `int`s, or in annotations `frac`s.
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Mod,
    Bits(Bits),
    Not,
    /// OCaml's `=` and its orders, at any type. `<>` is the negation of `Equal`. In annotations
    /// the orders take `int`s, `char`s or `frac`s only.
    Equal,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// OCaml's `==`. `!=` is its negation.
    PhysicalEqual,
    /// Equality in the logic, which annotations write `=` or `==`. Never of `prop`s.
    Same,
    Concat,
    StringLength,
    ArrayLength,
    /// The operand at the type of the node. Either one of the two types is [`TypeId::BOXED`], or a
    /// constructor of a GADT has shown that they are equal wherever this is evaluated.
    Cast,
    Raise,
    /// `assert e`. With the operand `false` it has any type.
    Assert,
    /// Takes the address.
    Load(Cell),
    /// Takes the address, then the value.
    Store(Cell),
    /// Takes the length, then the value of each element.
    ArrayMake,
    AtomicMake,
    AtomicExchange,
    AtomicCompareAndSet,
    AtomicFetchAndAdd,
    /// `Obj.magic ()`, of any type: it fills a cell, and must never be used. Takes nothing.
    Filler,
    Spawn,
    Join,
    /// Takes nothing.
    ViewBottom,
    ViewJoin,
    /// `v <= w` on views.
    ViewIncluded,
    /// Takes `()`.
    CurrentView,
    GhostRefMake,
    GhostMapMake,
    /// A field in the whole state of a machine, which only its invariant and its proofs can read. Of a
    /// bag it is the number of tokens, or of those that have the value which follows the address.
    State(Cell),
    /// Any other `external`, by its name. Only a contract around it says what it does.
    External(String),
}

/// `land`, `lor`, `lxor`, `lsl`, `lsr` and `asr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Bits {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

/// An `external` whose name starts so can be neither run nor proved. The rest says what it is.
pub const REFUSED: &str = "unsupported: ";

impl Prim {
    /// Whether it may stand in a term.
    pub fn is_pure(&self) -> bool {
        use Prim::*;
        matches!(
            self,
            Add | Sub
                | Mul
                | Div
                | Neg
                | Mod
                | Bits(_)
                | Not
                | Equal
                | Less
                | LessEqual
                | Greater
                | GreaterEqual
                | PhysicalEqual
                | Same
                | Concat
                | StringLength
                | ArrayLength
                | Cast
                | ViewBottom
                | ViewJoin
                | ViewIncluded
                | State(_)
        )
    }
}
