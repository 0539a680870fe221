//! The items of a structure.

use super::binding::Bound;
use super::declaration::groups;
use super::modules::{Guide, Parsed};
use super::scope::Value;
use super::{Mode, Typer};
use crate::Outcome;
use crate::core::Definition;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::wildcard;
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::names::defined_names;
use rustc_hash::FxHashSet;

impl Typer {
    /// Goes on after an error, but is silent about items that mention what a failed one defines.
    pub(super) fn file_items(&mut self, file: &Parsed, guide: &mut Guide) -> Outcome<()> {
        let Parsed { unit, items } = file;
        let mut errors = Vec::new();
        let mut lost = FxHashSet::default();
        for (index, item) in items.iter().enumerate() {
            let (mark, own) = (self.scope.mark(), self.own.mark());
            let Err(error) = self.item(item, guide) else { continue };
            let end = items.get(index + 1).map_or(unit.text.len(), |next| next.span.start as usize);
            let text = &unit.text[item.span.start as usize..end];
            let hopeless = error.code == Code::Limit
                || error.primary.span.file != unit.file
                || matches!(
                    item.kind,
                    ItemKind::Open(_) | ItemKind::OpenModule(_) | ItemKind::Include(_)
                );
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
            self.table.equations.clear();
            self.matched_tags.clear();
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
                    &FxHashSet::from_iter(["result"]),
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
        self.or_lose(item, |typer| {
            typer.supported_item(item, guide).map(|()| typer.list_item(item))
        })
    }

    fn supported_item(&mut self, item: &Item, guide: &mut Guide) -> Fallible<()> {
        match &item.kind {
            ItemKind::Open(module) => self.open(module),
            ItemKind::OpenModule(expr) => self.open_module(expr),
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
            ItemKind::ExceptionAlias(name, path) => return self.exception_alias(name, path),
            ItemKind::External { name, ty, primitive } => {
                return self.external(name, ty, primitive);
            }
            ItemKind::Module(name, expr) => return self.module_definition(name, expr),
            ItemKind::ModuleType(name, ty) => return self.module_type_definition(name, ty),
            ItemKind::Include(expr) => return self.include(expr),
            _ => return fail(Code::Internal, span, "this is not a definition"),
        };
        self.after_supported_effects(item)?;
        for (name, value) in self.scope.values.since(mark) {
            if let Value::Variable(id, _) = value {
                self.program.variables[id.0 as usize].name = self.qualified(name);
            }
        }
        self.program.definitions.push(definition);
        Ok(())
    }
}

fn mentions_any(text: &str, names: &FxHashSet<&str>) -> bool {
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let words = text.split(|c| !in_word(c));
    let operators = text.split(|c: char| in_word(c) || c.is_whitespace() || "()[]{};,".contains(c));
    words.chain(operators).any(|word| names.contains(word))
}
