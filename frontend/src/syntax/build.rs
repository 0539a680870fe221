//! The longer actions of the grammar.

use super::ast::*;
use super::attributes::Marks;
use super::logic::{Annotation, Binder, Declaration, DeclarationKind};
use super::modules::{ModuleExpr, ModuleExprKind, Val};
use super::names::Space;
use crate::core::Direction;
use crate::span::{FileId, Span};
use std::sync::Arc;

pub const OBJECTS: &str = "objects and classes";
pub const PACKAGES: &str = "first-class modules";
pub const COMPUTED_PACKAGES: &str = "first-class modules that code computes";
pub const EXTENSIONS: &str = "extension nodes";
pub const NUMBERS: &str = "numbers of other types than `int`";
pub const APPLIED: &str = "applications of functors in paths";
pub const LABELLED_TUPLES: &str = "labelled tuples";

/// The grammar has one entry, so that code and annotations share one table.
pub enum Parsed {
    Code(Vec<Item>),
    Annotation(Annotation),
}

pub fn span(file: FileId, start: u32, end: u32) -> Span {
    Span { file, start, end }
}

pub fn name(text: &str, span: Span) -> Name {
    Name { text: text.to_owned(), span }
}

pub fn pushed<T>(mut all: Vec<T>, last: T) -> Vec<T> {
    all.push(last);
    all
}

pub fn variable(path: Path) -> Expr {
    Expr { span: path.span(), kind: ExprKind::Name(path) }
}

pub fn variable_pattern(name: Name) -> Pattern {
    Pattern { span: name.span, kind: PatternKind::Var(name) }
}

pub fn typed(expr: Expr, ty: Option<Type>) -> Expr {
    let Some(ty) = ty else { return expr };
    Expr { span: expr.span, kind: ExprKind::Typed(expr.into(), ty.into()) }
}

/// `: t`, `:> u` or `: t :> u`
pub type Constraint = (Option<Type>, Option<Type>);

pub fn constrained_expr(expr: Expr, constraint: Option<Constraint>) -> Expr {
    let (from, to) = constraint.unwrap_or_default();
    let expr = typed(expr, from);
    let Some(to) = to else { return expr };
    Expr { span: expr.span, kind: ExprKind::Coerced(expr.into(), to.into()) }
}

pub fn label(name: &str, optional: bool) -> Label {
    Label { name: name.to_owned(), optional }
}

pub fn tag(text: &str, span: Span) -> Name {
    Name { text: format!("`{text}"), span }
}

/// `~x` stands for `~x:x`.
pub fn punned(name: Name, optional: bool, constraint: Option<Constraint>) -> ExprKind {
    let label = label(&name.text, optional);
    ExprKind::Labelled(label, constrained_expr(variable(name.into()), constraint).into())
}

pub fn punned_parameter(
    name: Name,
    optional: bool,
    ty: Option<Type>,
    default: Option<Expr>,
) -> PatternKind {
    let (label, pattern) = (label(&name.text, optional), typed_pattern(variable_pattern(name), ty));
    PatternKind::Labelled(label, pattern.into(), default.map(Box::new))
}

/// The first label of `x:a * b -> c` is that of the parameter.
pub fn arrow(mut from: Type, to: Type) -> TypeKind {
    if let TypeKind::Tuple(all) = &mut from.kind
        && from.span.start == all[0].span.start
        && let TypeKind::Labelled(label, first) = all[0].kind.clone()
    {
        all[0] = *first;
        from = Type { span: from.span, kind: TypeKind::Labelled(label, from.into()) };
    }
    TypeKind::Arrow(from.into(), to.into())
}

/// Each name comes with whether its definition runs code.
pub fn unsupported_items(what: &'static str, space: Space, all: Vec<(Name, bool)>) -> ItemKind {
    let (names, runs): (_, Vec<_>) = all.into_iter().unzip();
    match runs.contains(&true) {
        true => ItemKind::UnsupportedEffect(what, space, names),
        false => ItemKind::Unsupported(what, space, names),
    }
}

pub fn type_declaration(
    (params, name): (Option<Vec<(Name, bool)>>, Name),
    (original, body): (Option<Type>, TypeBody),
    constraints: &[Span],
    span: Span,
    marks: &Marks,
) -> TypeDecl {
    let (original, body) = match (original, body) {
        (Some(original), TypeBody::Abstract) => (None, TypeBody::Alias(original)),
        other => other,
    };
    let covariant = params.iter().flatten().any(|(_, covariant)| *covariant);
    let (params, constraint) = (parameter_names(params), constraints.first().copied());
    let unboxed = marks.is_unboxed(span);
    TypeDecl { name, params, covariant, body, original, unboxed, constraint, span }
}

pub fn parameter_names(params: Option<Vec<(Name, bool)>>) -> Vec<Name> {
    params.into_iter().flatten().map(|(name, _)| name).collect()
}

/// A `val`, or an `external` of a signature with its primitive.
pub fn declared_value(name: Name, mut ty: Type, primitive: &[u8]) -> ItemKind {
    if matches!(primitive, b"%sequand" | b"%sequor") {
        ty.kind = TypeKind::Unsupported("externals that may skip an argument");
    }
    ItemKind::Val(Arc::new(Val { name, ty, contract: None }))
}

/// `let* p = a and* q = b in body` is `( let* ) (( and* ) a b) (fun (p, q) -> body)`.
pub fn bind_with(
    (operator, first): (Name, (Pattern, Expr)),
    others: Vec<(Name, (Pattern, Expr))>,
    body: Expr,
) -> ExprKind {
    let (pattern, value) = others.into_iter().fold(first, |left, (operator, right)| {
        let span = left.0.span.to(right.0.span);
        let mut both = apply(variable(operator.into()), vec![left.1, right.1]);
        both.span = span.to(both.span);
        (Pattern { kind: PatternKind::Tuple(vec![left.0, right.0]), span }, both)
    });
    let span = operator.span.to(body.span);
    let rest = Expr { kind: function(vec![pattern], None, body), span };
    ExprKind::Apply(variable(operator.into()).into(), vec![value, rest])
}

/// The body of `p -> .`, which says that no value matches.
pub fn unreachable(span: Span) -> Expr {
    let never = Expr { kind: ExprKind::Literal(Literal::Bool(false)), span };
    Expr { kind: ExprKind::Assert(never.into()), span }
}

pub fn for_loop(index: Pattern, range: (Expr, Direction, Expr), body: Expr) -> ExprKind {
    let index = match index.kind {
        PatternKind::Var(name) => name,
        PatternKind::Any => name("_", index.span),
        _ => return ExprKind::Unsupported("patterns as the index of a loop"),
    };
    let (first, direction, last) = range;
    ExprKind::For(For { index, first, direction, last, body: loop_body(body) }.into())
}

pub fn local_module(name: Name, module: ModuleExpr, body: Expr) -> ExprKind {
    match module.kind {
        ModuleExprKind::Path(path) => ExprKind::Alias(name, path.into(), body.into()),
        _ => ExprKind::Unsupported("local modules"),
    }
}

pub fn let_open(module: ModuleExpr, body: Expr) -> ExprKind {
    match module.kind {
        ModuleExprKind::Path(path) => ExprKind::Open(path, body.into()),
        _ => ExprKind::Unsupported("local modules"),
    }
}

/// `M.N.( inner )`
pub fn open_pattern(mut modules: Vec<Name>, inner: Pattern) -> PatternKind {
    match modules.pop() {
        Some(name) => PatternKind::Open(Path { modules, name }, inner.into()),
        None => inner.kind,
    }
}

pub fn typed_pattern(pattern: Pattern, ty: Option<Type>) -> Pattern {
    let Some(ty) = ty else { return pattern };
    Pattern { span: pattern.span, kind: PatternKind::Typed(pattern.into(), ty) }
}

pub fn apply(head: Expr, mut args: Vec<Expr>) -> Expr {
    let Some(last) = args.last() else { return head };
    let span = head.span.to(last.span);
    let kind = match head.kind {
        ExprKind::Construct(path, None) if args.len() == 1 => {
            ExprKind::Construct(path, args.pop().map(Box::new))
        }
        _ => ExprKind::Apply(head.into(), args),
    };
    Expr { kind, span }
}

pub fn apply_operator(operator: Name, operand: Expr) -> Expr {
    apply(variable(operator.into()), vec![operand])
}

pub fn cons(operator: Name, head: Expr, tail: Expr) -> ExprKind {
    let pair = Expr { span: head.span.to(tail.span), kind: ExprKind::Tuple(vec![head, tail]) };
    ExprKind::Construct(operator.into(), Some(pair.into()))
}

pub fn cons_pattern(head: Pattern, tail: Pattern) -> Pattern {
    let span = head.span.to(tail.span);
    let pair = Pattern { kind: PatternKind::Tuple(vec![head, tail]), span };
    Pattern { kind: PatternKind::Construct(name("::", span).into(), Some(pair.into())), span }
}

pub fn sequence(first: Vec<Expr>, last: Expr) -> Expr {
    first.into_iter().rev().fold(last, |rest, step| Expr {
        span: step.span.to(rest.span),
        kind: ExprKind::Sequence(step.into(), rest.into()),
    })
}

pub fn function(params: Vec<Pattern>, result: Option<Type>, body: Expr) -> ExprKind {
    ExprKind::Function(Function { params, result, contract: Vec::new(), body }.into())
}

pub fn loop_body(expr: Expr) -> LoopBody {
    LoopBody { invariants: Vec::new(), expr }
}

/// `M.N.( inner )`
pub fn local_open(mut modules: Vec<Name>, inner: Expr) -> ExprKind {
    match modules.pop() {
        Some(name) => ExprKind::Open(Path { modules, name }, inner.into()),
        None => inner.kind,
    }
}

/// In `x y : t`, the type is that of every name with none of its own.
pub fn typed_binders(mut binders: Vec<Binder>, ty: Option<Type>) -> Vec<Binder> {
    for binder in binders.iter_mut().filter(|binder| binder.ty.is_none()) {
        binder.ty = ty.clone();
    }
    binders
}

pub fn declaration(
    (name, params): (Name, Vec<Binder>),
    kind: DeclarationKind,
    span: Span,
) -> Declaration {
    Declaration { name, params, kind, mentions: Vec::new(), uses: Vec::new(), span }
}
