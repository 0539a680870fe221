//! Any domain may open an invariant, so its body must mean the same at every view.

use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;

/// The greatest solution: a predicate is objective unless some unfolding shows otherwise.
pub fn infer(program: &mut Program) {
    for predicate in &mut program.predicates {
        predicate.objective |= !matches!(predicate.kind, PredicateKind::Abstract { .. });
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for index in 0..program.predicates.len() {
            if let Predicate { kind: PredicateKind::Defined { body, .. }, objective: true, .. } =
                &program.predicates[index]
                && subjective_part(program, body).is_some()
            {
                program.predicates[index].objective = false;
                changed = true;
            }
        }
    }
}

pub fn check(program: &Program) -> Vec<Fallible<()>> {
    let each = |predicate: &Predicate| match &predicate.kind {
        PredicateKind::Invariant(body) => match subjective_part(program, body) {
            Some(part) => Err(explain(program, &predicate.signature, part).into()),
            None => Ok(()),
        },
        _ => Ok(()),
    };
    program.predicates.iter().map(each).collect()
}

/// The first conjunct whose truth may depend on the view.
fn subjective_part<'p>(program: &Program, assertion: &'p Assertion) -> Option<&'p Assertion> {
    use AssertionKind as A;
    let within = |part| subjective_part(program, part);
    match &assertion.kind {
        A::Pure(_) | A::At(..) | A::Joinable { .. } => None,
        A::PointsTo(found)
            if matches!(found.cell, Cell::Atomic | Cell::GhostRef | Cell::GhostEntry) =>
        {
            None
        }
        A::Holds(Expr { kind: ExprKind::Prop(id, ..), .. }) if program[*id].objective => None,
        A::PointsTo(_) | A::Seen(_) | A::Holds(_) => Some(assertion),
        A::Star(all) => all.iter().find_map(within),
        A::Or(left, right) | A::If(_, left, right) => within(left).or_else(|| within(right)),
        A::Match(_, arms) => arms.iter().find_map(|arm| within(&arm.body)),
        A::Exists(_, body) | A::Forall(_, body) => within(body),
    }
}

fn explain(program: &Program, invariant: &Signature, part: &Assertion) -> Diagnostic {
    let message = format!("the body of the invariant `{}` is not objective", invariant.name);
    let error = Diagnostic::error(Code::NotObjective, part.span, message).note(
        "write `... at v`, for a view `v` that an atomic cell carries: `cell |=> x carries ?v`",
    );
    match &part.kind {
        AssertionKind::PointsTo(_) => {
            error.labelled("this says that the current domain has seen the write")
        }
        AssertionKind::Seen(_) => error.labelled("this speaks of the current domain's view"),
        AssertionKind::Holds(Expr { kind: ExprKind::Prop(id, ..), .. }) => {
            let error = error.labelled("this predicate may depend on the view");
            match super::walk::body(&program[*id]).and_then(|body| subjective_part(program, body)) {
                Some(cause) => error.related(cause.span, "because this does"),
                None => {
                    error.related(program[*id].signature.span, "it is not declared `objective`")
                }
            }
        }
        _ => error.labelled("a `prop` may depend on the view"),
    }
}
