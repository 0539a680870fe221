//! Modules and their top-level items.

use super::binding::Bound;
use super::scope::Value;
use super::{Mode, Typer};
use crate::core::Definition;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::make::wildcard;
use crate::syntax::ast::{Item, ItemKind, Name, Pattern, PatternKind, TypeBody};
use crate::syntax::logic::StatementKind;
use crate::{Origin, Outcome, Unit};
use std::collections::HashSet;

impl Typer {
    pub fn library_module(&mut self, unit: Unit, items: &[Item]) -> Outcome<()> {
        let is_prelude = self.prelude.is_empty();
        self.origin = Origin::Library;
        self.program.library.push(unit.file);
        self.qualifier = if is_prelude { String::new() } else { format!("{}.", unit.module) };
        let mark = self.scope.mark();
        self.start_module(unit.module);
        self.items(unit, items)?;
        let mut module = self.scope.split_off(mark);
        for (name, value) in module.values.take_since(0) {
            if let Value::Variable(id, _) = value {
                self.program.variables[id.0 as usize].name = self.qualified(&name);
            }
            if is_prelude {
                self.prelude.insert(name.to_string(), value.clone());
            }
            // These are not in OCaml's library.
            let opaque = matches!(&value, Value::External(found) if found.primitive.is_opaque());
            if !opaque && !name.starts_with('_') {
                module.values.extend([(name, value)]);
            }
        }
        if is_prelude {
            self.scope.open(&module);
        }
        self.modules.insert(unit.module.to_owned(), module);
        self.origin = Origin::User;
        self.qualifier.clear();
        Ok(())
    }

    /// Goes on after an error, but is silent about items that mention what a failed one defines.
    pub fn items(&mut self, unit: Unit, items: &[Item]) -> Outcome<()> {
        let mut errors = Vec::new();
        let mut lost = HashSet::new();
        for (index, item) in items.iter().enumerate() {
            let mark = self.scope.mark();
            let Err(error) = self.item(item) else { continue };
            let end = items.get(index + 1).map_or(unit.text.len(), |next| next.span.start as usize);
            let text = &unit.text[item.span.start as usize..end];
            let hopeless = error.code == Code::Limit || matches!(item.kind, ItemKind::Open(_));
            if errors.is_empty() || !mentions_any(text, &lost) {
                errors.push(self.explain_result(*error, unit.text));
            }
            if hopeless {
                break;
            }
            lost.extend(defined_names(item).into_iter().map(|name| name.text.as_str()));
            self.scope.restore(mark);
            self.overloads.clear();
            (self.table.level, self.mode, self.open_witnesses) = (0, Mode::Code, None);
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Not done where the clause is read, since an overload may fail only at the end of the item.
    fn explain_result(&self, error: Diagnostic, text: &str) -> Diagnostic {
        let found = self.function_results.iter().find(|(clause, _)| {
            (clause.start..clause.end).contains(&error.primary.span.start)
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

    fn item(&mut self, item: &Item) -> Fallible<()> {
        self.function_results.clear();
        self.type_names.clear();
        let (span, scope) = (item.span, self.checking());
        let definition = match &item.kind {
            ItemKind::Let(bindings) => match self.bindings(bindings)? {
                Bound::Functions(functions) => Definition::Functions(functions, scope),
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
            ItemKind::Types(recursion, all) => return self.type_declarations(*recursion, all),
            ItemKind::GhostTypes(all) => return self.ghost_types(all),
            ItemKind::Exception(constructor) => return self.exception(constructor),
            ItemKind::External { name, ty, primitive } => {
                return self.external(name, ty, primitive);
            }
            ItemKind::Open(module) => return self.open(module),
            ItemKind::Declarations(all) => return self.declarations(all),
        };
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

fn defined_names(item: &Item) -> Vec<&Name> {
    match &item.kind {
        ItemKind::Let(bindings) => bound_names(bindings.all.iter().map(|(pattern, _)| pattern)),
        ItemKind::Ghost(all) => {
            bound_names(all.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Let(pattern, _) => Some(pattern),
                _ => None,
            }))
        }
        ItemKind::Types(_, all) | ItemKind::GhostTypes(all) => {
            let mut names: Vec<_> = all.iter().map(|declaration| &declaration.name).collect();
            for declaration in all {
                match &declaration.body {
                    TypeBody::Variant(all) => names.extend(all.iter().map(|each| &each.name)),
                    TypeBody::Record(all) => names.extend(all.iter().map(|each| &each.name)),
                    TypeBody::Abstract | TypeBody::Alias(_) => {}
                }
            }
            names
        }
        ItemKind::Exception(constructor) => vec![&constructor.name],
        ItemKind::External { name, .. } => vec![name],
        ItemKind::Declarations(all) => all.iter().map(|declaration| &declaration.name).collect(),
        ItemKind::Expr(_) | ItemKind::Open(_) => Vec::new(),
    }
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
