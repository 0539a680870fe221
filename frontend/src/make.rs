//! Builds and takes apart small pieces of the core.

use crate::core::*;
use crate::span::Span;

pub fn named<const N: usize>(id: TypeId, args: [Type; N]) -> Type {
    Type::Named(id, args.into())
}

pub fn plain(id: TypeId) -> Type {
    named(id, [])
}

pub fn arrow(from: Type, to: Type) -> Type {
    Type::Arrow([from, to].into())
}

pub fn type_id(ty: &Type) -> Option<TypeId> {
    if let Type::Named(id, _) = ty { Some(*id) } else { None }
}

pub fn is_prop(ty: &Type) -> bool {
    type_id(ty) == Some(TypeId::PROP)
}

/// The types directly inside this one.
pub fn parts(ty: &Type) -> &[Type] {
    match ty {
        Type::Var(_) => &[],
        Type::Named(_, parts) | Type::Tuple(parts) => parts,
        Type::Arrow(parts) => &parts[..],
    }
}

pub fn same_head(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Named(left, _), Type::Named(right, _)) => left == right,
        (Type::Tuple(left), Type::Tuple(right)) => left.len() == right.len(),
        (Type::Arrow(_), Type::Arrow(_)) => true,
        _ => false,
    }
}

/// The same head over other parts.
pub fn map_parts(ty: &Type, mut change: impl FnMut(&Type) -> Type) -> Type {
    match ty {
        Type::Named(id, parts) if !parts.is_empty() => {
            Type::Named(*id, parts.iter().map(change).collect())
        }
        Type::Tuple(parts) => Type::Tuple(parts.iter().map(change).collect()),
        Type::Arrow(parts) => arrow(change(&parts[0]), change(&parts[1])),
        _ => ty.clone(),
    }
}

pub fn substitute(ty: &Type, params: &[TypeVar], args: &[Type]) -> Type {
    match ty {
        Type::Var(var) => params
            .iter()
            .zip(args)
            .find(|(param, _)| *param == var)
            .map_or(ty, |found| found.1)
            .clone(),
        _ => map_parts(ty, |part| substitute(part, params, args)),
    }
}

/// Whether a named type that passes `test` occurs in `ty`.
pub fn mentions(ty: &Type, test: &impl Fn(TypeId) -> bool) -> bool {
    type_id(ty).is_some_and(test) || parts(ty).iter().any(|part| mentions(part, test))
}

/// The types of the components of a tuple, the fields of a record, or the arguments of the
/// constructor with this index.
pub fn components(types: &[TypeDecl], ty: &Type, constructor: usize) -> Vec<Type> {
    let Type::Named(id, args) = ty else { return parts(ty).to_vec() };
    let declaration = &types[id.0 as usize];
    let instance = |ty| substitute(ty, &declaration.params, args);
    match &declaration.kind {
        TypeKind::Abstract => Vec::new(),
        TypeKind::Variant(all) => all[constructor].args.iter().map(instance).collect(),
        TypeKind::Record(all) => all.iter().map(|field| instance(&field.ty)).collect(),
    }
}

/// None, unless the type is a record.
pub fn fields(types: &[TypeDecl], id: TypeId) -> &[Field] {
    if let TypeKind::Record(fields) = &types[id.0 as usize].kind { fields } else { &[] }
}

pub fn var(id: VarId, ty: &Type, span: Span) -> Expr {
    Expr { kind: ExprKind::Var(id, Vec::new()), ty: ty.clone(), span }
}

pub fn unit(span: Span) -> Expr {
    Expr { kind: ExprKind::Construct(0, Vec::new()), ty: plain(TypeId::UNIT), span }
}

pub fn boolean(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, ty: plain(TypeId::BOOL), span }
}

pub fn implication(premise: Expr, conclusion: Expr) -> ExprKind {
    let span = premise.span;
    ExprKind::Or(boolean(ExprKind::Prim(Prim::Not, vec![premise]), span).into(), conclusion.into())
}

pub fn apply(function: Expr, args: Vec<Expr>) -> ExprKind {
    ExprKind::Apply(Apply { function, args, with: Vec::new() }.into())
}

pub fn wildcard(span: Span) -> Pattern {
    Pattern { kind: PatternKind::Any, span }
}

pub fn binding(id: VarId, span: Span) -> Pattern {
    Pattern { kind: PatternKind::Bind(id, wildcard(span).into()), span }
}

pub fn truth(span: Span) -> Assertion {
    Assertion { kind: AssertionKind::Star(Vec::new()), span }
}

/// `let ... and ... in body`, as an assertion.
pub fn let_assertion(bindings: Vec<(Pattern, Expr)>, body: Assertion, span: Span) -> Assertion {
    bindings.into_iter().rev().fold(body, |body, (pattern, value)| Assertion {
        kind: AssertionKind::Match(value, vec![Arm { pattern, guard: None, body }]),
        span,
    })
}

/// An assertion as a term of type `prop`. Lifting later makes it a predicate; until then it is
/// written `assert A` before `()`, which no other expression of this type can be.
pub fn quote(assertion: Assertion) -> ExprKind {
    let span = assertion.span;
    let statement = Statement { kind: StatementKind::Assert(Vec::new(), assertion), span };
    ExprKind::Ghost(vec![statement], unit(span).into())
}

/// Moves the assertion out of a [`quote`].
pub fn unquote(expr: &mut Expr) -> Option<Assertion> {
    if let ExprKind::Ghost(statements, _) = &mut expr.kind
        && is_prop(&expr.ty)
        && let [Statement { kind: StatementKind::Assert(_, assertion), .. }] = &mut statements[..]
    {
        return Some(std::mem::replace(assertion, truth(expr.span)));
    }
    None
}

pub fn is_ghost_type(id: TypeId) -> bool {
    [TypeId::VIEW, TypeId::PROP, TypeId::FRAC, TypeId::GHOST_REF, TypeId::GHOST_MAP].contains(&id)
}
