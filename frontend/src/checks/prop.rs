//! A `prop` is only ever a parameter. The logic has no step-indexing, so to store one, compare two
//! or quantify over them existentially would admit the known paradoxes of invariants.

use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::make::{is_predicate, is_prop, mentions, uncurry};
use crate::span::Span;

fn refuse(ty: &Type, span: Span, fault: &str) -> Fallible<()> {
    if !mentions(ty, &|id| id == TypeId::PROP) {
        return Ok(());
    }
    let rule = "`prop` is only the type of a parameter of a predicate, an invariant or a lemma, \
                of a `given`, or of a `?p` at the top of `requires` or of a ghost statement";
    Err(Diagnostic::error(Code::Type, span, format!("a `prop` cannot {fault}")).note(rule).into())
}

fn not_nested(ty: &Type, span: Span) -> Fallible<()> {
    let inner = if is_predicate(ty) { uncurry(ty).0 } else { vec![ty] };
    inner.into_iter().try_for_each(|part| refuse(part, span, "be part of another type"))
}

fn parameters(program: &Program, all: &[VarId]) -> Fallible<()> {
    all.iter().try_for_each(|id| not_nested(&program[*id].ty, program[*id].span))
}

fn variables(program: &Program, all: &[VarId], fault: &str) -> Fallible<()> {
    all.iter().try_for_each(|id| refuse(&program[*id].ty, program[*id].span, fault))
}

fn type_arguments(all: &[Type], span: Span) -> Fallible<()> {
    all.iter().try_for_each(|ty| refuse(ty, span, "stand for a type variable"))
}

const PARAMETER: &str = "be a parameter of a function";
const RESULT: &str = "be the result of a function";

pub fn signatures(program: &Program) -> Vec<Fallible<()>> {
    let predicates = program.predicates.iter().map(|each| &each.signature);
    let lemmas = program.lemmas.iter().map(|each| &each.signature);
    let functions = program.logic_functions.iter().map(|function| {
        variables(program, &function.signature.params, PARAMETER)?;
        refuse(&function.result, function.signature.span, RESULT)
    });
    let results =
        program.lemmas.iter().map(|each| variables(program, &[each.contract.result], RESULT));
    predicates
        .chain(lemmas)
        .map(|each| parameters(program, &each.params))
        .chain(functions)
        .chain(results)
        .collect()
}

pub fn check(program: &Program, node: Node) -> Fallible<()> {
    let quantified =
        |all: &[VarId]| variables(program, all, "be quantified over or left unknown here");
    match node {
        Node::Contract(contract) => {
            parameters(program, &contract.given)?;
            contract.atomic.iter().try_for_each(|atomic| quantified(&atomic.binders))
        }
        Node::Function(function) => {
            variables(
                program,
                &Vec::from_iter(function.params.iter().flat_map(bound_by)),
                PARAMETER,
            )?;
            refuse(&function.body.ty, function.span, RESULT)
        }
        Node::Assertion(assertion) => match &assertion.kind {
            AssertionKind::Exists(all, _) => quantified(all),
            AssertionKind::Forall(one, _) => quantified(&[*one]),
            _ => Ok(()),
        },
        Node::Statement(statement) => match &statement.kind {
            // These only name a `prop` that the domain already holds something of.
            StatementKind::Assert(all, _) | StatementKind::Apply(_, all, _) => {
                parameters(program, all)
            }
            StatementKind::Assume(all, _) => quantified(all),
            StatementKind::Lemma { types, .. } => type_arguments(types, statement.span),
            _ => Ok(()),
        },
        Node::Expr(expr) => {
            not_nested(&expr.ty, expr.span)?;
            match &expr.kind {
                ExprKind::Var(_, types)
                | ExprKind::Logic(_, types, _)
                | ExprKind::Prop(_, types, _) => type_arguments(types, expr.span),
                ExprKind::Prim(_, all) => all
                    .iter()
                    .try_for_each(|each| refuse(&each.ty, expr.span, "be compared or stored")),
                ExprKind::If(..) | ExprKind::Match(..) | ExprKind::Let(..)
                    if !is_prop(&expr.ty) =>
                {
                    refuse(&expr.ty, expr.span, "be chosen before it has its arguments")
                }
                ExprKind::Quantifier(_, all, _) => quantified(all),
                ExprKind::While { invariant, .. } => quantified(&invariant.binders),
                ExprKind::For(each) => quantified(&each.invariant.binders),
                _ => Ok(()),
            }
        }
    }
}
