//! The names that an item defines.

use super::ast::*;
use super::logic::StatementKind;
use crate::core::Operation;
use crate::span::Span;

/// Names of different kinds never hide one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Value,
    Constructor,
    Field,
    Type,
    Module,
    ModuleType,
}

type Defined<'t> = Vec<(Space, &'t Name)>;

pub fn defined_names(item: &Item) -> Vec<&Name> {
    definitions(item).into_iter().map(|(_, name)| name).collect()
}

/// What a report calls the item: each of its values, or else the first thing that it defines.
pub fn item_names(item: &Item) -> Vec<(Option<&str>, Span)> {
    let all = definitions(item).into_iter().enumerate();
    let kept = all.filter(|(index, (space, _))| *index == 0 || *space == Space::Value);
    let names: Vec<_> = kept.map(|(_, (_, name))| (Some(&*name.text), name.span)).collect();
    if names.is_empty() { vec![(None, item.span)] } else { names }
}

/// Without those that come from another module, by `open` or `include`.
pub fn definitions(item: &Item) -> Defined<'_> {
    match &item.kind {
        ItemKind::Let(bindings) => values(bound_names(bindings.all.iter().map(|each| &each.0))),
        ItemKind::Ghost(all) => {
            values(bound_names(all.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Let(pattern, _) => Some(pattern),
                _ => None,
            })))
        }
        ItemKind::Types(_, all) | ItemKind::GhostTypes(all) | ItemKind::Substitutions(all) => {
            type_names(all)
        }
        ItemKind::Algebra(carrier, all) => {
            let names = all.iter().map(|each| &each.name);
            // Every algebra has these.
            let is_own = |name: &&Name| Operation::ALL.iter().all(|known| known.1 != name.text);
            [type_names([carrier]), values(names.filter(is_own))].concat()
        }
        ItemKind::Machine(machine) => {
            let parts = machine.parts.iter().map(|(_, part)| &part.name);
            [type_names([&machine.state]), values(parts)].concat()
        }
        ItemKind::Exception(ConstructorDecl { name, .. }) | ItemKind::ExceptionAlias(name, _) => {
            vec![(Space::Constructor, name)]
        }
        ItemKind::External { name, .. } => values([name]),
        ItemKind::Declarations(all) => values(all.iter().map(|declaration| &declaration.name)),
        ItemKind::Val(val) => values([&val.name]),
        ItemKind::ModuleType(name, _) => vec![(Space::ModuleType, name)],
        ItemKind::Module(name, _)
        | ItemKind::DeclaredModule(name, _)
        | ItemKind::Alias(name, _) => {
            vec![(Space::Module, name)]
        }
        ItemKind::Unsupported(_, space, names) | ItemKind::UnsupportedEffect(_, space, names) => {
            names.iter().map(|name| (*space, name)).collect()
        }
        ItemKind::Expr(_)
        | ItemKind::Open(_)
        | ItemKind::OpenModule(_)
        | ItemKind::Include(_)
        | ItemKind::IncludeType(_)
        | ItemKind::Extension => Vec::new(),
    }
}

fn values<'t>(names: impl IntoIterator<Item = &'t Name>) -> Defined<'t> {
    names.into_iter().map(|name| (Space::Value, name)).collect()
}

fn type_names<'t>(all: impl IntoIterator<Item = &'t TypeDecl>) -> Defined<'t> {
    let mut names = Vec::new();
    for declaration in all {
        names.push((Space::Type, &declaration.name));
        match &declaration.body {
            TypeBody::Variant(all) => {
                names.extend(all.iter().map(|each| (Space::Constructor, &each.name)))
            }
            TypeBody::Record(all) => {
                names.extend(all.iter().map(|each| (Space::Field, &each.name)))
            }
            TypeBody::Abstract | TypeBody::Alias(_) => {}
        }
    }
    names
}

/// In the order of the text.
fn bound_names<'p>(patterns: impl Iterator<Item = &'p Pattern>) -> Vec<&'p Name> {
    let mut stack: Vec<_> = patterns.collect();
    let mut names = Vec::new();
    while let Some(pattern) = stack.pop() {
        if let PatternKind::Var(name) | PatternKind::Alias(_, name) = &pattern.kind {
            names.push(name);
        }
        match &pattern.kind {
            PatternKind::Or(left, _) => stack.push(left),
            _ => stack.extend(pattern.parts()),
        }
    }
    names.sort_by_key(|name| name.span);
    names
}
