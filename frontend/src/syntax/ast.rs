//! The syntax tree of OCaml. The terms and assertions of annotations are expressions too.

use super::logic::{Binder, Calls, Clause, Connective, Declaration, Machine, PointsTo, Statement};
use super::modules::{ModuleExpr, ModuleType, Val};
use super::names::Space;
use crate::core::{Direction, FieldKind, Quantifier};
use crate::span::Span;
use std::sync::Arc;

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

impl Name {
    /// Whether it is the tag of a polymorphic variant.
    pub fn is_tag(&self) -> bool {
        self.text.starts_with('`')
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
    /// A `%name` after one of its keywords, which a preprocessor gives a meaning.
    pub extension: Option<Span>,
    /// Whether it is an annotation, or has one.
    pub annotated: bool,
}

impl Item {
    pub fn annotation(kind: ItemKind, span: Span) -> Self {
        Item { kind, span, extension: None, annotated: true }
    }
}

#[derive(Debug)]
pub enum ItemKind {
    Let(Bindings),
    Expr(Expr),
    Types(Recursion, Vec<TypeDecl>),
    Exception(ConstructorDecl),
    ExceptionAlias(Name, Path),
    External {
        name: Name,
        ty: Type,
        primitive: String,
    },
    Open(Path),
    /// `open` of anything but a name.
    OpenModule(ModuleExpr),
    Declarations(Vec<Declaration>),
    Ghost(Vec<Statement>),
    GhostTypes(Vec<TypeDecl>),
    Algebra(TypeDecl, Vec<Declaration>),
    Machine(Box<Machine>),
    Module(Name, ModuleExpr),
    ModuleType(Name, ModuleType),
    Include(ModuleExpr),
    /// `[%%name ...]`, which may define anything.
    Extension,
    /// Says what it is, in the plural, and what it defines.
    Unsupported(&'static str, Space, Vec<Name>),
    /// The same, for one that runs code when the program starts.
    UnsupportedEffect(&'static str, Space, Vec<Name>),

    // Forms that only signatures have.
    Val(Arc<Val>),
    DeclaredModule(Name, ModuleType),
    Alias(Name, Path),
    IncludeType(ModuleType),
    /// `type t := u`
    Substitutions(Vec<TypeDecl>),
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
    /// Whether a parameter is marked with `+`.
    pub covariant: bool,
    pub body: TypeBody,
    /// The `u` of `type t = u = A | B`.
    pub original: Option<Type>,
    pub unboxed: bool,
    /// Where it says `constraint`.
    pub constraint: Option<Span>,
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
    pub args: Arguments,
    /// The type after the arrow, in the form for GADTs.
    pub result: Option<Type>,
}

#[derive(Debug)]
pub enum Arguments {
    Types(Vec<Type>),
    /// An inline record.
    Record(Vec<FieldDecl>, Span),
}

impl ConstructorDecl {
    pub fn types(&self) -> Vec<&Type> {
        match &self.args {
            Arguments::Types(all) => all.iter().chain(&self.result).collect(),
            Arguments::Record(all, _) => {
                all.iter().map(|each| &each.ty).chain(&self.result).collect()
            }
        }
    }
}

#[derive(Debug)]
pub struct FieldDecl {
    pub name: Name,
    pub kind: FieldKind,
    /// `[@atomic]`
    pub atomic: bool,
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
    /// Left of an arrow, or in a tuple.
    Labelled(Label, Box<Type>),
    /// `t as 'a`
    Alias(Box<Type>, Name),
    Variant(Vec<RowField>, RowBound),
    /// `'a 'b. t`
    Polymorphic(Vec<Name>, Box<Type>),
    /// `type a b. t`
    LocallyAbstract(Vec<Name>, Box<Type>),
    /// Says what it is, in the plural.
    Unsupported(&'static str),
}

impl Type {
    /// Without a leading `'a.`, where the variables are generalised anyway.
    pub fn unquantified(&self) -> &Type {
        if let TypeKind::Polymorphic(_, inner) = &self.kind { inner } else { self }
    }

    /// The types that are written directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match &self.kind {
            TypeKind::Any | TypeKind::Var(_) | TypeKind::Unsupported(_) => Vec::new(),
            TypeKind::Named(_, all) | TypeKind::Tuple(all) => all.iter().collect(),
            TypeKind::Arrow(from, to) => vec![from, to],
            TypeKind::Labelled(_, inner)
            | TypeKind::Alias(inner, _)
            | TypeKind::Polymorphic(_, inner)
            | TypeKind::LocallyAbstract(_, inner) => vec![inner],
            TypeKind::Variant(all, _) => Vec::from_iter(all.iter().flat_map(|field| match field {
                RowField::Tag(_, types) => &types[..],
                RowField::Inherited(ty) => std::slice::from_ref(ty),
            })),
        }
    }
}

/// `~name` or `?name`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub name: String,
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub enum RowField {
    /// With each type that `&` joins.
    Tag(Name, Vec<Type>),
    Inherited(Type),
}

#[derive(Clone, Debug)]
pub enum RowBound {
    Exactly,
    AtLeast,
    /// With the tags that it has for certain.
    AtMost(Vec<Name>),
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
    /// The name of a polymorphic variant's tag starts with its backquote.
    Construct(Path, Option<Box<Pattern>>),
    /// `#t`
    Tags(Path),
    /// `'a' .. 'z'`
    Range(u8, u8),
    List(Vec<Pattern>),
    Record(Vec<(Path, Pattern)>),
    Or(Box<Pattern>, Box<Pattern>),
    Typed(Box<Pattern>, Type),
    Exception(Box<Pattern>),
    Open(Path, Box<Pattern>),
    /// A parameter, with its default.
    Labelled(Label, Box<Pattern>, Option<Box<Expr>>),
    /// `(type a b)`, among parameters.
    Types(Vec<Name>),
    /// Says what it is, in the plural, and has the patterns within it.
    Unsupported(&'static str, Vec<Pattern>),
}

impl Pattern {
    /// The patterns that are written directly inside it.
    pub fn parts(&self) -> Vec<&Pattern> {
        use PatternKind::*;
        match &self.kind {
            Any | Var(_) | Literal(_) | Tags(_) | Range(..) | Types(_) => Vec::new(),
            Alias(inner, _) | Typed(inner, _) | Exception(inner) => vec![inner],
            Open(_, inner) | Labelled(_, inner, _) => vec![inner],
            Tuple(all) | List(all) | Unsupported(_, all) => all.iter().collect(),
            Construct(_, inner) => Vec::from_iter(inner.as_deref()),
            Record(all) => all.iter().map(|(_, inner)| inner).collect(),
            Or(left, right) => vec![left, right],
        }
    }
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
    /// `(e :> t)`
    Coerced(Box<Expr>, Box<Type>),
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
    /// An argument.
    Labelled(Label, Box<Expr>),
    /// `[%atomic.loc r.f]`
    Location(Box<Expr>),
    Infix(Path, Box<Expr>, Box<Expr>),
    Function(Box<Function>),
    /// `function ...`
    Cases(Vec<Arm<Expr>>),
    Let(Bindings, Box<Expr>),
    Open(Path, Box<Expr>),
    /// `let module M = N in`
    Alias(Name, Box<Path>, Box<Expr>),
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

    /// Without the parentheses, types and annotations around it, of which OCaml compiles nothing.
    pub fn bare(&self) -> &Expr {
        use ExprKind::*;
        let mut expr = self;
        loop {
            expr = match &expr.kind {
                Group(inner) | Typed(inner, _) | Coerced(inner, _) => inner,
                Before(_, inner) | After(inner, _) | With(_, inner) => inner,
                Function(function) if function.binds_only_types() => &function.body,
                _ => return expr,
            }
        }
    }

    pub fn is_function(&self) -> bool {
        let mut expr = self.ungrouped();
        while let ExprKind::Function(function) = &expr.kind
            && function.binds_only_types()
        {
            expr = function.body.ungrouped();
        }
        matches!(expr.kind, ExprKind::Function(_) | ExprKind::Cases(_))
    }
}

impl Function {
    /// `fun (type a) -> e` is `e`.
    pub fn binds_only_types(&self) -> bool {
        self.params.iter().all(|param| matches!(param.kind, PatternKind::Types(_)))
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
