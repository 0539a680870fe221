//! The syntax tree of OCaml. The terms and assertions of annotations are expressions too.

use super::logic::{Binder, Calls, Clause, Connective, Declaration, Machine, PointsTo, Statement};
use super::modules::{ModuleExpr, ModuleType, Val};
use crate::core::{Direction, FieldKind, Quantifier};
use crate::span::Span;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `M.N.x`
#[derive(Clone, Debug)]
pub struct Path {
    pub modules: Vec<Name>,
    pub name: Name,
}

impl Path {
    pub fn span(&self) -> Span {
        self.modules.first().unwrap_or(&self.name).span.to(self.name.span)
    }
}

impl From<Name> for Path {
    fn from(name: Name) -> Path {
        Path { modules: Vec::new(), name }
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.modules.iter().try_for_each(|module| write!(out, "{}.", module.text))?;
        out.write_str(&self.name.text)
    }
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Let(Bindings),
    Expr(Expr),
    Types(Recursion, Vec<TypeDecl>),
    Exception(ConstructorDecl),
    External { name: Name, ty: Type, primitive: String },
    Open(Path),
    Declarations(Vec<Declaration>),
    Ghost(Vec<Statement>),
    GhostTypes(Vec<TypeDecl>),
    Algebra(TypeDecl, Vec<Declaration>),
    Machine(Box<Machine>),
    Module(Name, ModuleExpr),
    ModuleType(Name, ModuleType),
    Include(ModuleExpr),

    // Forms that only signatures have.
    Val(Rc<Val>),
    DeclaredModule(Name, ModuleType),
    Alias(Name, Path),
    IncludeType(ModuleType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    Recursive,
    Plain,
}

/// `let f x = e` binds `f` to `fun x -> e`.
#[derive(Debug)]
pub struct Bindings {
    pub recursion: Recursion,
    pub all: Vec<(Pattern, Expr)>,
}

#[derive(Debug)]
pub struct TypeDecl {
    pub name: Name,
    pub params: Vec<Name>,
    pub body: TypeBody,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeBody {
    Abstract,
    Alias(Type),
    Variant(Vec<ConstructorDecl>),
    Record(Vec<FieldDecl>),
}

#[derive(Debug)]
pub struct ConstructorDecl {
    pub name: Name,
    pub args: Vec<Type>,
}

#[derive(Debug)]
pub struct FieldDecl {
    pub name: Name,
    pub kind: FieldKind,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Any,
    Var(String),
    Named(Path, Vec<Type>),
    Tuple(Vec<Type>),
    Arrow(Box<Type>, Box<Type>),
}

#[derive(Debug)]
pub enum Literal {
    Int(i64),
    Char(u8),
    Bool(bool),
    String(Vec<u8>),
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Any,
    Var(Name),
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    Construct(Path, Option<Box<Pattern>>),
    List(Vec<Pattern>),
    Record(Vec<(Path, Pattern)>),
    Or(Box<Pattern>, Box<Pattern>),
    Typed(Box<Pattern>, Type),
    Exception(Box<Pattern>),
    /// Says what it is, in the plural.
    Unsupported(&'static str),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(Path),
    Literal(Literal),
    /// In parentheses, in `begin ... end`, or with a final `;`.
    Group(Box<Expr>),
    Typed(Box<Expr>, Box<Type>),
    Tuple(Vec<Expr>),
    Construct(Path, Option<Box<Expr>>),
    List(Vec<Expr>),
    Array(Vec<Expr>),
    Record(Box<Record>),
    Field(Box<Expr>, Path),
    /// `a.(i)`
    Index(Box<Expr>, Box<Expr>),
    /// `place <- value`
    Assign(Box<Expr>, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Infix(Path, Box<Expr>, Box<Expr>),
    Function(Box<Function>),
    /// `function ...`
    Cases(Vec<Arm<Expr>>),
    Let(Bindings, Box<Expr>),
    Open(Path, Box<Expr>),
    Sequence(Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Match(Box<Expr>, Vec<Arm<Expr>>),
    Try(Box<Expr>, Vec<Arm<Expr>>),
    While(Box<Expr>, Box<LoopBody>),
    For(Box<For>),
    Assert(Box<Expr>),
    /// Says what it is, in the plural.
    Unsupported(&'static str),

    // Annotations attached to code.
    Before(Vec<Statement>, Box<Expr>),
    After(Box<Expr>, Vec<Statement>),
    With(Vec<(Name, Expr)>, Box<Expr>),

    // Forms that only annotations have.
    /// `?x`, or `_`.
    Witness(Option<Name>),
    Quantifier(Quantifier, Vec<Binder>, Box<Expr>),
    Connective(Connective, Box<Expr>, Box<Expr>),
    PointsTo(Box<PointsTo>),
    /// `fun x y -> A`
    Predicate(Vec<Pattern>, Box<Expr>),
    Calls(Box<Calls>),
    /// Equality, whatever `=` means in the scope. It is never written.
    Same(Box<Expr>, Box<Expr>),
}

impl Expr {
    pub fn ungrouped(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}

#[derive(Debug)]
pub struct Record {
    /// The `r` of `{ r with ... }`.
    pub base: Option<Expr>,
    pub fields: Vec<(Path, Expr)>,
    pub ghost_fields: Vec<(Path, Expr)>,
}

#[derive(Debug)]
pub struct Function {
    pub params: Vec<Pattern>,
    pub result: Option<Type>,
    pub contract: Vec<Clause>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Arm<Body> {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Body,
}

#[derive(Debug)]
pub struct For {
    pub index: Name,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: LoopBody,
}

#[derive(Debug)]
pub struct LoopBody {
    pub invariants: Vec<Expr>,
    pub expr: Expr,
}
