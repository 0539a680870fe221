//! Functions with no contract that a top-level value holds, as in `let f = let k = 1 in fun x -> ...`.
//! They are not items, so a report does not show them, but a client calls them like any other.

use std::collections::HashSet;
use vantage_frontend::{
    core::{Definition, Expr, Node, PatternKind, Program, Scope, Type, TypeKind},
    span::Span,
};

/// The first in the definition of each value of the module whose type can hold a function.
pub fn functions(program: &Program) -> impl Iterator<Item = Span> {
    let bindings = program.definitions.iter().flat_map(|definition| match definition {
        Definition::Values { bindings, scope: Scope::Checked, .. } => bindings.as_slice(),
        _ => &[],
    });
    bindings
        .filter(|(pattern, _)| !matches!(pattern.kind, PatternKind::Any))
        .filter(|(_, value)| can_hold_function(program, &value.ty))
        .filter_map(|(_, value)| first_without_contract(value))
}

fn can_hold_function(program: &Program, ty: &Type) -> bool {
    let (mut pending, mut seen) = (vec![ty], HashSet::new());
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Arrow(_) => return true,
            Type::Var(_) => {}
            Type::Tuple(parts) => pending.extend(parts.iter()),
            Type::Named(id, arguments) => {
                pending.extend(arguments.iter());
                match &program[*id].kind {
                    _ if !seen.insert(id) => {}
                    TypeKind::Abstract => {}
                    TypeKind::Variant(all) => pending.extend(all.iter().flat_map(|it| &it.args)),
                    TypeKind::Record(fields) => pending.extend(fields.iter().map(|it| &it.ty)),
                }
            }
        }
    }
    false
}

/// What is inside a function with a contract belongs to that contract.
fn first_without_contract(value: &Expr) -> Option<Span> {
    let mut pending = vec![Node::Expr(value)];
    while let Some(node) = pending.pop() {
        match node {
            Node::Function(function) if function.contract.is_none() => return Some(function.span),
            Node::Expr(_) => pending.extend(node.children().into_iter().rev()),
            Node::Function(_) | Node::Assertion(_) | Node::Statement(_) | Node::Contract(_) => {}
        }
    }
    None
}
