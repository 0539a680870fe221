//! Finds which predicates, logic functions and lemmas can lead back to themselves.

use crate::core::*;
use crate::graph;

pub fn find_recursion(program: &mut Program) {
    let unfolds = |predicate: &Predicate| match &predicate.kind {
        PredicateKind::Invariant(_) => Vec::new(),
        kind => targets(kind.nodes(), |node| match node {
            Node::Expr(Expr { kind: ExprKind::Prop(id, ..), .. }) => Some(id.0),
            _ => None,
        }),
    };
    let found = groups(program.predicates.iter().map(unfolds).collect());
    for (predicate, group) in program.predicates.iter_mut().zip(found) {
        if let PredicateKind::Defined { recursive, .. } = &mut predicate.kind {
            *recursive = group.is_some();
        }
    }

    // One graph, with the lemmas after the functions, so that no two groups share a number.
    let functions = program.logic_functions.len() as u32;
    let callee = |node| match node {
        Node::Expr(Expr { kind: ExprKind::Logic(id, ..), .. }) => Some(id.0),
        Node::Statement(Statement { kind: StatementKind::Lemma { lemma, .. }, .. }) => {
            Some(functions + lemma.0)
        }
        _ => None,
    };
    let of_functions = program.logic_functions.iter().map(|each| {
        let measures = each.recursion.iter().flat_map(|found| &found.decreases);
        targets(each.body.iter().chain(measures).map(Node::Expr), callee)
    });
    let of_lemmas =
        program.lemmas.iter().map(|each| targets(each.proof.iter().map(Node::Statement), callee));
    let found = groups(of_functions.chain(of_lemmas).collect());
    let of_functions = program.logic_functions.iter_mut().map(|each| &mut each.recursion);
    let of_lemmas = program.lemmas.iter_mut().map(|each| &mut each.recursion);
    for (recursion, group) in of_functions.chain(of_lemmas).zip(found) {
        *recursion = recursion.take().zip(group).map(|(found, group)| Recursion { group, ..found });
    }
}

fn targets<'p>(
    roots: impl IntoIterator<Item = Node<'p>>,
    target: impl Fn(Node<'p>) -> Option<u32>,
) -> Vec<usize> {
    let mut found = Vec::new();
    for root in roots {
        root.walk(&mut |node| found.extend(target(node).map(|index| index as usize)));
    }
    found
}

/// For each node that lies on a cycle, the number of its component.
fn groups(edges: Vec<Vec<usize>>) -> Vec<Option<u32>> {
    let mut groups = vec![None; edges.len()];
    for (component, number) in graph::components(&edges).into_iter().zip(0..) {
        component.nodes.iter().for_each(|node| groups[*node] = component.cyclic.then_some(number));
    }
    groups
}
