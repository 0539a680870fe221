//! Turns a state machine, as it is written, into a record type, a function and lemmas.

use super::ast::*;
use super::build::{declaration, name, variable};
use super::logic::*;
use crate::core::{FieldKind, MachinePart, Quantifier, Sharding};
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::span::Span;

/// Names that nobody can write, so that nothing is defined by itself.
const NEW_MACHINE: &str = "the machine";
const INVARIANT: &str = "the invariant";
const KEY: &str = "the key";

/// An `init`, a `transition` or a `lemma`.
pub struct Member {
    pub part: MachinePart,
    pub head: (Name, Vec<Binder>),
    /// The record of an `init`.
    pub state: Option<Expr>,
    pub contract: Vec<Clause>,
    pub proof: Vec<Statement>,
    pub span: Span,
}

pub fn build(
    subject: Name,
    mut state: TypeDecl,
    invariant: Vec<Expr>,
    members: Vec<Member>,
) -> Fallible<Machine> {
    let span = state.name.span;
    let params = state.params.iter().map(|param| Type {
        kind: if param.text == "_" { TypeKind::Any } else { TypeKind::Var(param.text.clone()) },
        span,
    });
    let ty = Type { kind: TypeKind::Named(state.name.clone().into(), params.collect()), span };
    let binder = |name: Name| Binder { name, ty: Some(ty.clone()) };
    let fields = match &mut state.body {
        TypeBody::Record(all) if all.iter().any(|field| field.kind == FieldKind::Mutable) => all,
        _ => return fail(Code::Syntax, span, "a machine is a record with a `mutable` field"),
    };
    fields.iter_mut().filter(|field| field.kind == FieldKind::Mutable).for_each(shard);

    let truth = Expr { kind: ExprKind::Literal(Literal::Bool(true)), span };
    let body = Some(conjunction(invariant).unwrap_or(truth));
    let result = Some(Type { kind: TypeKind::Named(name("bool", span).into(), Vec::new()), span });
    let kind = DeclarationKind::Function { result, body, decreases: None, ensures: Vec::new() };
    let invariant = declaration((name(INVARIANT, span), vec![binder(subject.clone())]), kind, span);

    let mut parts = Vec::new();
    for Member { part, mut head, state, mut contract, proof, span } in members {
        let is_allowed = |clause: &&Clause| match clause.kind {
            ClauseKind::Given(_) | ClauseKind::Requires(_) | ClauseKind::Decreases(_) => true,
            ClauseKind::Ensures(_) => state.is_none(),
            _ => false,
        };
        if let Some(clause) = contract.iter().find(|clause| !is_allowed(clause)) {
            return fail(Code::Syntax, clause.span, "this clause cannot stand here in a machine");
        }
        let result = state.is_some().then(|| binder(name(NEW_MACHINE, head.0.span)));
        match state {
            Some(state) => contract.extend(initial_tokens(fields, state)?),
            None => head.1.insert(0, binder(subject.clone())),
        }
        let kind = DeclarationKind::Lemma { result, contract, proof };
        parts.push((part, declaration(head, kind, span)));
    }
    Ok(Machine { state, invariant, parts })
}

fn shard(field: &mut FieldDecl) {
    field.kind = FieldKind::Shard(match &field.ty.kind {
        TypeKind::Arrow(..) => Sharding::Keyed,
        TypeKind::Named(path, args) if path.to_string() == "bag" && args.len() == 1 => {
            field.ty = args[0].clone();
            Sharding::Bag
        }
        _ => Sharding::Whole,
    });
}

/// A balanced tree, since there may be many clauses.
fn conjunction(mut all: Vec<Expr>) -> Option<Expr> {
    if all.len() <= 1 {
        return all.pop();
    }
    let right = conjunction(all.split_off(all.len() / 2))?;
    let left = conjunction(all)?;
    let span = left.span.to(right.span);
    Some(Expr { kind: ExprKind::Connective(Connective::Star, left.into(), right.into()), span })
}

/// One `ensures` for each field but the bags, which start empty.
fn initial_tokens(fields: &[FieldDecl], state: Expr) -> Fallible<Vec<Clause>> {
    let mut values = match state.kind {
        ExprKind::Record(record) if record.base.is_none() => record.fields,
        _ => return fail(Code::Syntax, state.span, "an `init` gives the fields, as a record"),
    };
    let mut clauses = Vec::new();
    for field in fields.iter().filter(|field| field.kind != FieldKind::Shard(Sharding::Bag)) {
        let Some(index) = values.iter().position(|(label, _)| label.name.text == field.name.text)
        else {
            let message = format!("this record lacks the field `{}`", field.name.text);
            return fail(Code::Type, state.span, message);
        };
        let (label, value) = values.remove(index);
        let span = label.span().to(value.span);
        let kind = ClauseKind::Ensures(initial_token(field.kind, label, value, span)?);
        clauses.push(Clause { kind, span });
    }
    match values.first() {
        Some((label, _)) => {
            let message =
                format!("`{label}` is given twice, is a bag, or is no field of the machine");
            fail(Code::Type, label.span(), message)
        }
        None => Ok(clauses),
    }
}

fn initial_token(kind: FieldKind, label: Path, value: Expr, span: Span) -> Fallible<Expr> {
    let node = |kind| Expr { kind, span };
    let named = |text| variable(name(text, span).into());
    let token = |place, value| {
        let (share, carries, order) = (None, None, None);
        let arrow = Arrow::Plain;
        node(ExprKind::PointsTo(PointsTo { place, arrow, share, value, carries, order }.into()))
    };
    let field = node(ExprKind::Field(named(NEW_MACHINE).into(), label));
    match kind {
        FieldKind::Shard(Sharding::Keyed) => {}
        FieldKind::Shard(_) => return Ok(token(field, value)),
        _ => return Ok(node(ExprKind::Same(field.into(), value.into()))),
    }
    let entry = node(ExprKind::Index(field.into(), named(KEY).into()));
    let mut value = value;
    while let ExprKind::Group(inner) = value.kind {
        value = *inner;
    }
    let body = match value.kind {
        ExprKind::Predicate(mut params, body) if params.len() == 1 => {
            let all = params.drain(..).map(|param| (param, named(KEY))).collect();
            let bindings = Bindings { recursion: Recursion::Plain, all };
            node(ExprKind::Let(bindings, token(entry, *body).into()))
        }
        _ => return fail(Code::Syntax, value.span, "a keyed field starts as `fun key -> value`"),
    };
    let key = Binder { name: name(KEY, span), ty: None };
    Ok(node(ExprKind::Quantifier(Quantifier::Forall, vec![key], body.into())))
}
