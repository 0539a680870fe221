//! The items of a structure.

use super::binding::Bound;
use super::declaration::groups;
use super::modules::{Guide, Parsed};
use super::scope::Value;
use super::{Mode, Typer};
use crate::Outcome;
use crate::core::{Definition, Operation};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::wildcard;
use crate::syntax::ast::{Item, ItemKind, Name, Pattern, PatternKind, TypeBody, TypeDecl};
use crate::syntax::logic::StatementKind;
use std::collections::HashSet;

impl Typer {
    /// Goes on after an error, but is silent about items that mention what a failed one defines.
    pub(super) fn file_items(&mut self, file: &Parsed, guide: &mut Guide) -> Outcome<()> {
        let Parsed { unit, items } = file;
        let mut errors = Vec::new();
        let mut lost = HashSet::new();
        for (index, item) in items.iter().enumerate() {
            let (mark, own) = (self.scope.mark(), self.own.mark());
            let Err(error) = self.item(item, guide) else { continue };
            let end = items.get(index + 1).map_or(unit.text.len(), |next| next.span.start as usize);
            let text = &unit.text[item.span.start as usize..end];
            let hopeless = error.code == Code::Limit
                || error.primary.span.file != unit.file
                || matches!(item.kind, ItemKind::Open(_) | ItemKind::Include(_));
            if error.primary.span.file != unit.file {
                errors.extend(errors.is_empty().then_some(*error));
            } else if errors.is_empty() || !mentions_any(text, &lost) {
                errors.push(self.explain_result(*error, unit.text));
            }
            if hopeless {
                break;
            }
            lost.extend(defined_names(item).into_iter().map(|name| name.text.as_str()));
            self.scope.restore(mark);
            self.scope.copy_since(&self.own, own);
            self.overloads.clear();
            (self.table.level, self.mode, self.open_witnesses) = (0, Mode::Code, None);
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Not done where the clause is read, since an overload may fail only at the end of the item.
    fn explain_result(&self, error: Diagnostic, text: &str) -> Diagnostic {
        let found = self.function_results.iter().find(|(clause, _)| {
            clause.file == error.primary.span.file
                && (clause.start..clause.end).contains(&error.primary.span.start)
                && mentions_any(
                    &text[clause.start as usize..clause.end as usize],
                    &["result"].into(),
                )
        });
        match found {
            Some((_, advice)) if error.code == Code::Type => error
                .note("the contract belongs to the parameters before it, so `result` is a function")
                .note(*advice),
            _ => error,
        }
    }

    pub(super) fn item(&mut self, item: &Item, guide: &mut Guide) -> Fallible<()> {
        self.function_results.clear();
        self.adopt_definitions(guide)?;
        match &item.kind {
            ItemKind::Open(module) => self.open(module),
            ItemKind::Declarations(all) => groups(all)?.iter().try_for_each(|group| {
                self.adopt_definitions(guide)?;
                self.exporting(|typer| typer.declarations(all, group).map(drop))
            }),
            _ => self.with_inheritance(item, guide, |typer| {
                typer.exporting(|typer| typer.definition(item))
            }),
        }
    }

    fn definition(&mut self, item: &Item) -> Fallible<()> {
        self.type_names.clear();
        let mark = self.scope.values.mark();
        let (span, scope) = (self.in_module(item.span), self.context.effects);
        let definition = match &item.kind {
            ItemKind::Let(bindings) => match self.bindings(bindings)? {
                Bound::Functions(all) => Definition::Functions(all, self.context.declarations),
                Bound::Values(bindings) => Definition::Values { bindings, span, scope },
            },
            ItemKind::Expr(expr) => {
                let value = self.deeper(|typer| typer.infer(expr))?;
                Definition::Values { bindings: vec![(wildcard(span), value)], span, scope }
            }
            ItemKind::Ghost(statements) => {
                let statements = self.statements(statements)?;
                self.settle_overloads(0)?;
                Definition::Ghost { statements, span, scope }
            }
            ItemKind::Types(recursion, all) => {
                return self.type_declarations(*recursion, &Vec::from_iter(all));
            }
            ItemKind::GhostTypes(all) => return self.ghost_types(all),
            ItemKind::Algebra(carrier, all) => return self.algebra(carrier, all),
            ItemKind::Machine(machine) => return self.machine(machine),
            ItemKind::Exception(constructor) => return self.exception(constructor),
            ItemKind::External { name, ty, primitive } => {
                return self.external(name, ty, primitive);
            }
            ItemKind::Module(name, expr) => return self.module_definition(name, expr),
            ItemKind::ModuleType(name, ty) => return self.module_type_definition(name, ty),
            ItemKind::Include(expr) => return self.include(expr),
            _ => return fail(Code::Internal, span, "this is not a definition"),
        };
        for (name, value) in self.scope.values.since(mark) {
            if let Value::Variable(id, _) = value {
                self.program.variables[id.0 as usize].name = self.qualified(name);
            }
        }
        self.program.definitions.push(definition);
        Ok(())
    }
}

fn mentions_any(text: &str, names: &HashSet<&str>) -> bool {
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let words = text.split(|c| !in_word(c));
    let operators = text.split(|c: char| in_word(c) || c.is_whitespace() || "()[]{};,".contains(c));
    words.chain(operators).any(|word| names.contains(word))
}

pub fn defined_names(item: &Item) -> Vec<&Name> {
    match &item.kind {
        ItemKind::Let(bindings) => bound_names(bindings.all.iter().map(|(pattern, _)| pattern)),
        ItemKind::Ghost(all) => {
            bound_names(all.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Let(pattern, _) => Some(pattern),
                _ => None,
            }))
        }
        ItemKind::Types(_, all) | ItemKind::GhostTypes(all) => type_names(all),
        ItemKind::Algebra(carrier, all) => {
            let names = all.iter().map(|each| &each.name);
            // Every algebra has these.
            let is_own = |name: &&Name| Operation::ALL.iter().all(|known| known.1 != name.text);
            type_names([carrier]).into_iter().chain(names.filter(is_own)).collect()
        }
        ItemKind::Machine(machine) => {
            let parts = machine.parts.iter().map(|(_, part)| &part.name);
            type_names([&machine.state]).into_iter().chain(parts).collect()
        }
        ItemKind::Exception(constructor) => vec![&constructor.name],
        ItemKind::External { name, .. } => vec![name],
        ItemKind::Declarations(all) => all.iter().map(|declaration| &declaration.name).collect(),
        ItemKind::Val(val) => vec![&val.name],
        ItemKind::Module(name, _)
        | ItemKind::ModuleType(name, _)
        | ItemKind::DeclaredModule(name, _)
        | ItemKind::Alias(name, _) => vec![name],
        ItemKind::Expr(_) | ItemKind::Open(_) | ItemKind::Include(_) | ItemKind::IncludeType(_) => {
            Vec::new()
        }
    }
}

fn type_names<'t>(all: impl IntoIterator<Item = &'t TypeDecl>) -> Vec<&'t Name> {
    let mut names = Vec::new();
    for declaration in all {
        names.push(&declaration.name);
        match &declaration.body {
            TypeBody::Variant(all) => names.extend(all.iter().map(|each| &each.name)),
            TypeBody::Record(all) => names.extend(all.iter().map(|each| &each.name)),
            TypeBody::Abstract | TypeBody::Alias(_) => {}
        }
    }
    names
}

fn bound_names<'p>(patterns: impl Iterator<Item = &'p Pattern>) -> Vec<&'p Name> {
    let mut stack: Vec<_> = patterns.collect();
    let mut names = Vec::new();
    while let Some(pattern) = stack.pop() {
        match &pattern.kind {
            PatternKind::Var(name) => names.push(name),
            PatternKind::Alias(inner, name) => {
                names.push(name);
                stack.push(inner);
            }
            PatternKind::Tuple(all) | PatternKind::List(all) => stack.extend(all),
            PatternKind::Record(all) => stack.extend(all.iter().map(|(_, inner)| inner)),
            PatternKind::Construct(_, inner) => stack.extend(inner.as_deref()),
            PatternKind::Or(inner, _) | PatternKind::Typed(inner, _) => stack.push(inner),
            _ => {}
        }
    }
    names
}
