//! A local predicate, such as `Mutex.held m`, stays with its domain. It would reach another under
//! `at`, in an invariant, in a `calls` contract, or as a `prop`, which anything may store.

use super::walk;
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;

/// The least solution: a predicate is local if some unfolding holds a local one.
pub fn infer(program: &mut Program) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for index in 0..program.predicates.len() {
            if let Predicate { kind: PredicateKind::Defined { body, .. }, local: false, .. } =
                &program.predicates[index]
                && refuse_within(program, body, "").is_err()
            {
                program.predicates[index].local = true;
                changed = true;
            }
        }
    }
}

pub fn check(program: &Program) -> Vec<Fallible<()>> {
    let invariants = program.predicates.iter().filter_map(|predicate| match &predicate.kind {
        PredicateKind::Invariant(body) => refuse_within(program, body, "in an invariant").err(),
        PredicateKind::Calls(calls) => calls
            .contract
            .clauses()
            .find_map(|clause| refuse_within(program, clause, "in a `calls` contract").err()),
        _ => None,
    });
    let invariants: Vec<_> = invariants.map(Err).collect();
    if !invariants.is_empty() {
        return invariants;
    }
    walk::definitions(program, |node, _| match node {
        Node::Assertion(Assertion { kind: AssertionKind::At(inner, _), .. }) => {
            refuse_within(program, inner, "under `at`")
        }
        Node::Contract(Contract { atomic: Some(atomic), .. }) => {
            refuse_within(program, &atomic.requires, "in `atomic requires`")
        }
        Node::Assertion(Assertion { kind: AssertionKind::Holds(_), .. })
        | Node::Statement(Statement { kind: StatementKind::Apply(..), .. }) => Ok(()),
        _ => {
            node.children().into_iter().try_for_each(|child| refuse(program, child, "as a `prop`"))
        }
    })
}

fn refuse_within(program: &Program, assertion: &Assertion, place: &str) -> Fallible<()> {
    walk::below(program, Node::Assertion(assertion), walk::Context::Term, &|node, _| {
        refuse(program, node, place)
    })
}

fn refuse(program: &Program, node: Node, place: &str) -> Fallible<()> {
    match node {
        Node::Expr(Expr { kind: ExprKind::Prop(id, ..), span, .. }) if program[*id].local => {
            let message = format!("this must stay with its domain, so it cannot stand {place}");
            Err(Diagnostic::error(Code::NotObjective, *span, message)
                .labelled("it is, or holds, a local predicate")
                .into())
        }
        _ => Ok(()),
    }
}
