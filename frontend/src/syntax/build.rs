//! The longer actions of the grammar.

use super::ast::*;
use super::logic::{Annotation, Binder, Declaration, DeclarationKind};
use crate::span::{FileId, Span};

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
