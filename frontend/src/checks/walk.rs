//! Visits every node, knowing whether it is code, ghost code or part of a term.

use crate::core::*;
use crate::failure::Fallible;
use crate::make::{fields, type_id};

/// From the least restricted to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Context {
    Code,
    Ghost,
    Term,
}

/// For each definition and declaration, the first error that `visit` finds in it.
pub fn definitions<'p>(
    program: &'p Program,
    visit: impl Fn(Node<'p>, Context) -> Fallible<()>,
) -> Vec<Fallible<()>> {
    let run = |context, roots: Vec<Node<'p>>| {
        roots.into_iter().try_for_each(|root| below(program, root, context, &visit))
    };
    let measures = |recursion: &'p Option<Recursion>| {
        recursion.iter().flat_map(|found| &found.decreases).map(Node::Expr)
    };
    let mut results = Vec::new();
    for predicate in &program.predicates {
        results.push(run(Context::Term, predicate.kind.nodes()));
    }
    for function in &program.logic_functions {
        let terms = function.body.iter().chain(function.ensures.iter().map(|(_, fact)| fact));
        let roots = terms.map(Node::Expr).chain(measures(&function.recursion));
        results.push(run(Context::Term, roots.collect()));
    }
    for lemma in &program.lemmas {
        let roots = [Node::Contract(&lemma.contract)].into_iter().chain(measures(&lemma.recursion));
        results.push(run(
            Context::Term,
            roots.chain(lemma.proof.iter().map(Node::Statement)).collect(),
        ));
    }
    for definition in &program.definitions {
        results.push(run(Context::Code, definition.nodes()));
    }
    for export in &program.exports {
        results.push(run(Context::Code, vec![Node::Function(&export.wrapper)]));
    }
    results
}

pub fn body(predicate: &Predicate) -> Option<&Assertion> {
    match &predicate.kind {
        PredicateKind::Defined { body, .. } | PredicateKind::Invariant(body) => Some(body),
        PredicateKind::Abstract { .. } | PredicateKind::Calls(_) => None,
    }
}

/// Parents first, in source order.
pub fn below<'p>(
    program: &Program,
    root: Node<'p>,
    context: Context,
    visit: &impl Fn(Node<'p>, Context) -> Fallible<()>,
) -> Fallible<()> {
    let mut stack = vec![(root, context)];
    while let Some((node, around)) = stack.pop() {
        let context = match node {
            Node::Statement(_) => Context::Ghost,
            Node::Assertion(_) | Node::Contract(_) => Context::Term,
            Node::Expr(_) | Node::Function(_) => around,
        };
        visit(node, context)?;
        let children = node.children().into_iter().enumerate().rev();
        stack.extend(
            children.map(|(index, child)| (child, context.max(least(program, node, index)))),
        );
    }
    Ok(())
}

/// The least restricted context that the child with this index can have.
fn least(program: &Program, parent: Node, index: usize) -> Context {
    let Node::Expr(expr) = parent else { return Context::Code };
    let is_ghost_field = |id| fields(&program.types, id)[index].kind == FieldKind::Ghost;
    match &expr.kind {
        ExprKind::Prop(..) | ExprKind::Quantifier(..) => Context::Term,
        ExprKind::Apply(call) if index < call.with.len() => Context::Ghost,
        ExprKind::Record(_) if type_id(&expr.ty).is_some_and(is_ghost_field) => Context::Ghost,
        _ => Context::Code,
    }
}
