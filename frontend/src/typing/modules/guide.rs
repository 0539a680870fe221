//! Lends a structure the contracts and the ghost definitions of the signature that it is written
//! under, so that they are written once.
//!
//! Nothing here needs to be trusted: matching reads the signature again, and compares.

use super::match_logic::has_body;
use super::module_type::Sig;
use super::{LEVELS, val};
use crate::core::{Contract, Type, VarId};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::span::Span;
use crate::syntax::ast::{self, Item, ItemKind, Path, TypeBody, TypeDecl};
use crate::syntax::modules::{ModuleTypeKind, Val};
use crate::syntax::names::defined_names;
use crate::typing::Typer;
use crate::typing::declaration::groups;
use crate::typing::scope::{Bindings, Names, Value};
use crate::typing::type_decl::type_paths;
use crate::typing::types::NewVariables;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Default)]
pub struct Guide {
    /// With those of included signatures in their places.
    entries: Vec<Entry>,
    /// The definitions still to be adopted, each with the entries that it mentions.
    waiting: Vec<(usize, Vec<usize>)>,
    /// By the span of the last name that the structure binds, the entry of its `val`.
    heirs: FxHashMap<Span, usize>,
    site: Option<Span>,
}

/// An item, or one group of its declarations.
struct Entry {
    sig: Rc<Sig>,
    index: usize,
    group: Vec<usize>,
}

/// A `val` that has a contract, and the scope to read that in.
pub struct Inherited {
    val: Arc<Val>,
    scope: Names,
}

impl Inherited {
    pub fn arity(&self) -> usize {
        val::arity(&self.val)
    }
}

impl Entry {
    fn item(&self) -> &Item {
        &self.sig.items[self.index]
    }

    fn names(&self) -> Vec<&str> {
        match &self.item().kind {
            ItemKind::Declarations(all) => {
                self.group.iter().map(|index| &*all[*index].name.text).collect()
            }
            _ => defined_names(self.item()).into_iter().map(|name| &*name.text).collect(),
        }
    }

    /// The names that it mentions, if it is a ghost definition.
    fn uses(&self) -> Option<Vec<&str>> {
        match &self.item().kind {
            ItemKind::Declarations(all) => {
                let group = self.group.iter().map(|index| &all[*index]);
                let uses = group.clone().flat_map(|each| &each.uses).map(String::as_str);
                group.clone().all(has_body).then(|| uses.collect())
            }
            ItemKind::GhostTypes(all) => {
                let parts: Vec<_> = all.iter().map(written_parts).collect::<Option<_>>()?;
                let paths = type_paths(parts.into_iter().flatten()).into_iter();
                Some(paths.map(|path| &*path.modules.first().unwrap_or(&path.name).text).collect())
            }
            _ => None,
        }
    }

    /// What the structure has so far under the names of this entry.
    fn counterparts(&self, own: &Names) -> Names {
        let mut found = Names::default();
        for name in self.names() {
            let key = || Rc::from(name);
            match &self.item().kind {
                ItemKind::Val(_) => {
                    found.values.extend(own.real_value(name).map(|each| (key(), each.clone())))
                }
                ItemKind::Declarations(_) => {
                    found.values.extend(own.declaration(name).map(|each| (key(), each.clone())))
                }
                _ => {
                    found
                        .types
                        .extend(own.types.find(name).next().map(|each| (key(), each.clone())));
                    found.fields.extend(own.fields.find(name).next().map(|each| (key(), *each)));
                    found
                        .constructors
                        .extend(own.constructors.find(name).next().map(|each| (key(), *each)));
                    found
                        .modules
                        .extend(own.modules.find(name).next().map(|each| (key(), each.clone())));
                }
            }
        }
        found
    }

    fn is_defined(&self, own: &Names) -> bool {
        match &self.item().kind {
            ItemKind::Types(_, all) | ItemKind::GhostTypes(all) => {
                all.iter().all(|each| own.types.find(&each.name.text).next().is_some())
            }
            ItemKind::ModuleType(..) => true,
            _ => self.counterparts(own).size() >= self.names().len(),
        }
    }
}

fn written_parts(declaration: &TypeDecl) -> Option<Vec<&ast::Type>> {
    match &declaration.body {
        TypeBody::Abstract => None,
        TypeBody::Alias(ty) => Some(vec![ty]),
        TypeBody::Variant(all) => Some(all.iter().flat_map(|each| each.types()).collect()),
        TypeBody::Record(all) => Some(all.iter().map(|each| &each.ty).collect()),
    }
}

/// Tells the names of types from those of predicates and functions.
fn ghost_key<'n>(item: &Item, name: &'n str) -> Option<(bool, &'n str)> {
    match item.kind {
        ItemKind::Declarations(_) => Some((false, name)),
        ItemKind::GhostTypes(_) => Some((true, name)),
        _ => None,
    }
}

fn too_early(error: Box<Diagnostic>, site: Span) -> Box<Diagnostic> {
    if error.code != Code::Type {
        return error;
    }
    let note = "the structure must define what this mentions before it is needed";
    error.related(site, "the structure needs it here").note(note).into()
}

impl Typer {
    pub fn guide(&mut self, sig: Option<&Sig>, items: &[Item], site: Span) -> Fallible<Guide> {
        let Some(sig) = sig.filter(|_| self.goal.reads_annotations()) else {
            return Ok(Guide::default());
        };
        let mut entries = Vec::new();
        self.flatten(sig, &mut entries)?;
        let (mut repeated, mut last) = (FxHashSet::default(), FxHashMap::default());
        for item in items {
            for name in defined_names(item) {
                repeated.extend(ghost_key(item, &name.text));
                if matches!(item.kind, ItemKind::Let(_)) {
                    last.insert(&name.text, name.span);
                }
            }
        }
        let (mut waiting, mut heirs) = (Vec::new(), FxHashMap::default());
        let mut earlier: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, entry) in entries.iter().enumerate() {
            let is_repeated =
                |name| ghost_key(entry.item(), name).is_some_and(|key| repeated.contains(&key));
            if let Some(uses) = entry.uses().filter(|_| !entry.names().into_iter().any(is_repeated))
            {
                let needs = uses.into_iter().filter_map(|name| earlier.get(name)).flatten();
                waiting.push((index, needs.copied().collect()));
            }
            if let ItemKind::Val(val) = &entry.item().kind
                && val.contract.is_some()
            {
                heirs.extend(last.get(&val.name.text).map(|span| (*span, index)));
            }
            entry.names().into_iter().for_each(|name| earlier.entry(name).or_default().push(index));
        }
        Ok(Guide { entries, waiting, heirs, site: Some(self.in_module(site)) })
    }

    fn flatten(&mut self, sig: &Sig, entries: &mut Vec<Entry>) -> Fallible<()> {
        let shared = Rc::new(sig.clone());
        let mut each = |typer: &mut Self, index, item: &Item| {
            let entry = |group| Entry { sig: shared.clone(), index, group };
            match &item.kind {
                ItemKind::Declarations(all) => entries.extend(groups(all)?.into_iter().map(entry)),
                ItemKind::IncludeType(written) => {
                    // Its constraints may mention types that the structure has yet to define.
                    let mut written = written;
                    while let ModuleTypeKind::With(inner, _) = &written.kind {
                        written = inner;
                    }
                    if let Ok(included) = typer.signature(written) {
                        typer.flatten(&included, entries)?;
                    }
                }
                kind => {
                    if let ItemKind::Open(path) = kind {
                        typer.open_if_known(path);
                    }
                    entries.push(entry(Vec::new()))
                }
            }
            Ok(())
        };
        self.elsewhere(&sig.scope, |typer| {
            sig.items.iter().enumerate().try_for_each(|(index, item)| {
                typer.nested(LEVELS, item.span, |typer| each(typer, index, item))
            })
        })
    }

    /// A module that the signature itself declares may not be defined yet.
    fn open_if_known(&mut self, path: &Path) {
        let _ = self.open(path);
    }

    /// The scope of an entry, with the structure's meanings for the entries before it.
    fn scope_at(&mut self, guide: &Guide, index: usize) -> Names {
        let (sig, mut models) = (&guide.entries[index].sig, Names::default());
        self.size += index / 4;
        self.elsewhere(&sig.scope, |typer| {
            for constraint in sig.constraints.iter().filter(|each| each.erases) {
                typer.scope.types.bind(&constraint.path.name.text, constraint.meaning.clone());
            }
            for entry in &guide.entries[..index] {
                let found = entry.counterparts(&typer.own);
                typer.scope.open(&found);
                match &entry.item().kind {
                    ItemKind::Open(path) if Rc::ptr_eq(&entry.sig, sig) => {
                        typer.open_if_known(path)
                    }
                    ItemKind::Substitutions(all) if Rc::ptr_eq(&entry.sig, sig) => {
                        // What it needs may not be defined yet.
                        let _ =
                            typer.type_declarations(ast::Recursion::Plain, &Vec::from_iter(all));
                    }
                    ItemKind::Declarations(_) => models.open(&found),
                    ItemKind::Val(val) => {
                        let model = models.declaration(&val.name.text).cloned();
                        typer
                            .scope
                            .values
                            .extend(model.map(|model| (val.name.text.as_str().into(), model)));
                    }
                    _ => {}
                }
            }
            std::mem::take(&mut typer.scope)
        })
    }

    /// Defines in the structure each ghost definition of the signature whose needs are met by now.
    pub fn adopt_definitions(&mut self, guide: &mut Guide) -> Fallible<()> {
        while let Some(place) = guide.waiting.iter().position(|(_, needs)| {
            needs.iter().all(|need| guide.entries[*need].is_defined(&self.own))
        }) {
            let (index, _) = guide.waiting.remove(place);
            let entry = &guide.entries[index];
            if entry.is_defined(&self.own) {
                continue;
            }
            let (scope, site) = (self.scope_at(guide, index), guide.site);
            let define = |typer: &mut Self| match &entry.item().kind {
                ItemKind::GhostTypes(all) => typer.ghost_types(all),
                ItemKind::Declarations(all) => {
                    for value in typer.declarations(all, &entry.group)? {
                        typer.take_over(&value, typer.context.declarations);
                    }
                    Ok(())
                }
                _ => Ok(()),
            };
            self.or_lose(entry.item(), |typer| {
                let names = typer.in_context(
                    |context| context.site = site,
                    |typer| {
                        typer.elsewhere(&scope, |typer| {
                            typer.collecting(|typer| typer.exporting(define))
                        })
                    },
                )?;
                typer.scope.open(&names);
                typer.own.open(&names);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Runs `inner` with the contracts that the functions of this item may take.
    pub fn with_inheritance(
        &mut self,
        item: &Item,
        guide: &Guide,
        inner: impl FnOnce(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        let mut offered = Vec::new();
        for name in defined_names(item) {
            if let Some(&index) = guide.heirs.get(&name.span)
                && let ItemKind::Val(val) = &guide.entries[index].item().kind
            {
                let scope = self.scope_at(guide, index);
                self.inherited.insert(name.span, Inherited { val: val.clone(), scope });
                offered.push(val.name.span);
            }
        }
        let result = inner(self);
        self.inherited.clear();
        result.map_err(|error| match offered[..] {
            [val] if error.code == Code::Type && error.related.is_empty() => {
                error.related(val, "the signature gives the function's type and contract").into()
            }
            _ => error,
        })
    }

    /// The contract for a function of type `ty`, and what its precondition binds.
    pub fn inherited_contract(
        &mut self,
        Inherited { val, scope }: Inherited,
        ty: &Type,
        params: &[VarId],
        result: &Type,
        span: Span,
    ) -> Fallible<(Option<Contract>, Bindings<Value>)> {
        let Some(written) = &val.contract else { return Ok((None, Vec::new())) };
        let outer = std::mem::take(&mut self.type_names);
        let found = self.elsewhere(&scope, |typer| {
            let declared = typer.written_type(val.ty.unquantified(), NewVariables::Inferred);
            typer.expect(ty, &declared.map_err(|error| too_early(error, span))?, span)?;
            typer
                .val_contract(&val, written, params, result)
                .map_err(|error| too_early(error, span))
        });
        self.type_names = outer;
        found.map(|(contract, binders)| (Some(contract), binders))
    }
}
