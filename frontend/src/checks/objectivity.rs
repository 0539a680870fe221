//! Any domain may open an invariant, so its body must mean the same at every view.

use super::walk;
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;

/// The greatest solution: a predicate is objective unless some unfolding shows otherwise.
pub fn infer(program: &mut Program) {
    for predicate in &mut program.predicates {
        predicate.objective |= walk::body(predicate).is_some();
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
    let require = |assertion, subject: &str| match subjective_part(program, assertion) {
        Some(part) => Err(explain(program, subject, part).into()),
        None => Ok(()),
    };
    let mut results = walk::definitions(program, |node, _| match node {
        Node::Contract(Contract { atomic: Some(atomic), .. }) => {
            require(&atomic.requires, "this `atomic requires`")
        }
        _ => Ok(()),
    });
    for Predicate { signature, kind, .. } in &program.predicates {
        if let PredicateKind::Invariant(body) = kind {
            results.push(require(body, &format!("the body of the invariant `{}`", signature.name)));
        }
    }
    results
}

/// The first conjunct whose truth may depend on the view.
pub fn subjective_part<'p>(program: &Program, assertion: &'p Assertion) -> Option<&'p Assertion> {
    use AssertionKind as A;
    let within = |part| subjective_part(program, part);
    match &assertion.kind {
        A::Pure(_) | A::At(..) | A::Joinable { .. } => None,
        A::PointsTo(found) if found.history || !found.cell.is_plain() => None,
        A::Holds(Expr { kind: ExprKind::Prop(id, ..), .. }) if program[*id].objective => None,
        A::PointsTo(_) | A::Seen(_) | A::Holds(_) => Some(assertion),
        A::Star(all) => all.iter().find_map(within),
        A::Or(left, right) | A::If(_, left, right) => within(left).or_else(|| within(right)),
        A::Match(_, arms) => arms.iter().find_map(|arm| within(&arm.body)),
        A::Exists(_, body) | A::Forall(_, body) => within(body),
    }
}

fn explain(program: &Program, subject: &str, part: &Assertion) -> Diagnostic {
    let message = format!("{subject} is not objective");
    let error = Diagnostic::error(Code::NotObjective, part.span, message).note(
        "write `... at v`, for a view `v` that an atomic cell carries: `cell |=> x carries ?v`",
    );
    match &part.kind {
        AssertionKind::PointsTo(_) => {
            error.labelled("this says that the current domain has seen the write")
        }
        AssertionKind::Seen(_) => error.labelled("this speaks of the current domain's view"),
        AssertionKind::Holds(Expr { kind: ExprKind::Prop(id, ..), .. })
            if matches!(program[*id].kind, PredicateKind::Calls(_)) =>
        {
            error.labelled("a function may rely on what the current domain has seen")
        }
        AssertionKind::Holds(Expr { kind: ExprKind::Prop(id, ..), .. }) => {
            let error = error.labelled("this predicate may depend on the view");
            match walk::body(&program[*id]).and_then(|body| subjective_part(program, body)) {
                Some(cause) => error.related(cause.span, "because this does"),
                None => {
                    error.related(program[*id].signature.span, "it is not declared `objective`")
                }
            }
        }
        _ => error.labelled("a `prop` may depend on the view"),
    }
}
