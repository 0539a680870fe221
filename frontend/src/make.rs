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

/// Whether it is `prop` or `t1 -> ... -> prop`.
pub fn is_predicate(ty: &Type) -> bool {
    is_prop(uncurry(ty).1)
}

/// The types left of the arrows, and the one after the last.
pub fn uncurry(mut ty: &Type) -> (Vec<&Type>, &Type) {
    let mut params = Vec::new();
    while let Type::Arrow(both) = ty {
        params.push(&both[0]);
        ty = &both[1];
    }
    (params, ty)
}

pub fn curry(params: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
    params.rev().fold(result, |rest, param| arrow(param, rest))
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

/// Each variable of the types once, from the left.
pub fn variables<'t>(types: impl IntoIterator<Item = &'t Type>) -> Vec<TypeVar> {
    let (mut stack, mut found): (Vec<_>, _) = (types.into_iter().collect(), Vec::new());
    stack.reverse();
    while let Some(ty) = stack.pop() {
        match ty {
            Type::Var(var) if !found.contains(var) => found.push(*var),
            _ => stack.extend(parts(ty).iter().rev()),
        }
    }
    found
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

pub fn cast(value: Expr, ty: Type) -> Expr {
    Expr { span: value.span, kind: ExprKind::Prim(Prim::Cast, vec![value]), ty }
}

/// A balanced or-pattern.
pub fn any_of(mut all: Vec<Pattern>) -> Option<Pattern> {
    if all.len() <= 1 {
        return all.pop();
    }
    let right = any_of(all.split_off(all.len() / 2))?;
    let left = any_of(all)?;
    Some(Pattern {
        span: left.span.to(right.span),
        kind: PatternKind::Or(left.into(), right.into()),
    })
}

pub fn unit(span: Span) -> Expr {
    Expr { kind: ExprKind::Construct(0, Vec::new()), ty: plain(TypeId::UNIT), span }
}

pub fn boolean(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, ty: plain(TypeId::BOOL), span }
}

/// `assert false`, which has any type.
pub fn assert_false(ty: Type, span: Span) -> Expr {
    let never = boolean(ExprKind::Literal(Literal::Bool(false)), span);
    Expr { kind: ExprKind::Prim(Prim::Assert, vec![never]), ty, span }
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

/// An assertion as a term of type `prop`, or with parameters of a type such as `int -> prop`.
/// Lifting later makes it a predicate; until then it is written `assert A` before `()`, which no
/// other expression of such a type can be.
pub fn quote(params: Vec<VarId>, assertion: Assertion) -> ExprKind {
    let span = assertion.span;
    let statement = Statement { kind: StatementKind::Assert(params, assertion), span };
    ExprKind::Ghost(vec![statement], unit(span).into())
}

/// Moves the parameters and the assertion out of a [`quote`].
pub fn unquote(expr: &mut Expr) -> Option<(Vec<VarId>, Assertion)> {
    if let ExprKind::Ghost(statements, _) = &mut expr.kind
        && is_predicate(&expr.ty)
        && let [Statement { kind: StatementKind::Assert(params, body), .. }] = &mut statements[..]
    {
        return Some((std::mem::take(params), std::mem::replace(body, truth(expr.span))));
    }
    None
}

/// `(calls ...)` as a term. Until it is lifted it is a function of type `prop` that has the
/// contract, and whose body is the tuple of `once`, the function and the arguments.
pub fn quote_calls(Calls { once, function, args, contract }: Calls, span: Span) -> Expr {
    let once = boolean(ExprKind::Literal(Literal::Bool(once)), span);
    let all: Vec<_> = [once, function].into_iter().chain(args).collect();
    let ty = Type::Tuple(all.iter().map(|each| each.ty.clone()).collect());
    let body = Expr { kind: ExprKind::Tuple(all), ty, span };
    let holder = Function { params: Vec::new(), contract: Some(contract), body, span };
    Expr { kind: ExprKind::Function(holder.into()), ty: plain(TypeId::PROP), span }
}

/// Moves the contents out of a [`quote_calls`].
pub fn unquote_calls(expr: &mut Expr) -> Option<Calls> {
    if let ExprKind::Function(holder) = &mut expr.kind
        && is_prop(&expr.ty)
        && let ExprKind::Tuple(all) = &mut holder.body.kind
    {
        let mut all = std::mem::take(all).into_iter();
        let once = matches!(all.next()?.kind, ExprKind::Literal(Literal::Bool(true)));
        let (function, contract) = (all.next()?, holder.contract.take()?);
        return Some(Calls { once, function, args: all.collect(), contract });
    }
    None
}
