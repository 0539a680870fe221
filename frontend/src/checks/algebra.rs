//! An algebra cannot rest on itself. At its type, `Ghost.compose` means its own `compose`, and the
//! rules of `Ghost` take its laws for granted. So its declarations may use them at other types only.
//! Those are built from its parameters and from earlier types, which makes the whole well founded.

use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::make::mentions;
use crate::span::Span;
use rustc_hash::FxHashSet;

pub fn check(program: &Program, algebra: &Algebra) -> Fallible<()> {
    let functions = algebra.functions.iter().flat_map(|id| function_nodes(&program[*id]));
    let lemmas = algebra.lemmas.iter().flat_map(|id| {
        let Lemma { contract, proof, recursion, .. } = &program[*id];
        proof
            .iter()
            .map(Node::Statement)
            .chain([Node::Contract(contract)])
            .chain(measures(recursion))
    });
    let is_own = |ty: &Type| mentions(ty, &|id| id == algebra.carrier);
    // Through a weak type variable, an earlier declaration would be about a later type.
    let mut earlier = program.variables[..algebra.earlier_variables].iter();
    let mut circular = earlier.find(|each| is_own(&each.ty)).map(|each| each.span);
    for root in functions.chain(lemmas) {
        root.walk(&mut |node| {
            let at_own_type = instance(node).filter(|(types, _)| types.iter().any(is_own));
            if circular.is_none() && at_own_type.is_some() && may_use_algebras(program, node) {
                circular = at_own_type.map(|found| found.1);
            }
        });
    }
    let Some(span) = circular else { return Ok(()) };
    let name = &program[algebra.carrier].name;
    let error =
        Diagnostic::error(Code::Ghost, span, format!("the algebra `{name}` rests on itself"));
    Err(error
        .labelled(format!("this may use the operations or the laws of `Ghost` at `{name}`"))
        .note("within an algebra, call its own functions by their names")
        .into())
}

/// The type arguments of what the node names.
fn instance(node: Node<'_>) -> Option<(&[Type], Span)> {
    use ExprKind::{Logic, Prop, Var};
    match node {
        Node::Expr(Expr {
            kind: Var(_, types) | Logic(_, types, _) | Prop(_, types, _),
            span,
            ..
        })
        | Node::Statement(Statement { kind: StatementKind::Lemma { types, .. }, span }) => {
            Some((types, *span))
        }
        Node::Assertion(Assertion { kind: AssertionKind::PointsTo(cell), span }) => {
            cell.order.as_ref().map(|(_, types)| (&types[..], *span))
        }
        _ => None,
    }
}

fn measures(recursion: &Option<Recursion>) -> impl Iterator<Item = Node<'_>> {
    recursion.iter().flat_map(|found| &found.decreases).map(Node::Expr)
}

fn function_nodes(function: &LogicFunction) -> impl Iterator<Item = Node<'_>> {
    let terms = function.body.iter().chain(function.ensures.iter().map(|(_, fact)| fact));
    terms.map(Node::Expr).chain(measures(&function.recursion))
}

/// Only functions whose definitions can be read to the end are cleared.
fn may_use_algebras<'p>(program: &'p Program, start: Node<'p>) -> bool {
    let (mut pending, mut functions, mut variables) =
        (vec![start], FxHashSet::default(), FxHashSet::default());
    while let Some(node) = pending.pop() {
        let roots: Vec<_> = match node {
            Node::Expr(Expr { kind: ExprKind::Logic(id, ..), .. }) if functions.insert(*id) => {
                let Signature { name, span, .. } = &program[*id].signature;
                let is_hidden = !program.is_in_library(*span) || name.starts_with("Ghost.");
                if program[*id].body.is_none() && is_hidden {
                    return true;
                }
                function_nodes(&program[*id]).collect()
            }
            Node::Expr(Expr { kind: ExprKind::Var(id, _), .. }) if variables.insert(*id) => {
                let defines = |definition: &&Definition| match definition {
                    Definition::Functions(group, _) => {
                        group.members.iter().any(|each| each.0 == *id)
                    }
                    _ => false,
                };
                program.definitions.iter().filter(defines).flat_map(Definition::nodes).collect()
            }
            Node::Expr(Expr { kind: ExprKind::Logic(..) | ExprKind::Var(..), .. }) => Vec::new(),
            _ => return true,
        };
        for root in roots {
            root.walk(&mut |inner| pending.extend(instance(inner).map(|_| inner)));
        }
    }
    false
}
