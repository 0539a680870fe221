//! Finds what a name means. Code sees no ghost name, and looks past any that is in its way.

use super::agreement::Choice;
use super::lost::uses_lost;
use super::modules::{Module, ModuleType, Structure};
use super::notation::LOST;
use super::scope::{Member, Names, TypeName, Value};
use super::{Mode, Typer, stdlib_names};
use crate::Origin;
use crate::core::{FieldKind, Type, TypeId, TypeKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::{fields, type_id};
use crate::span::Span;
use crate::syntax::ast::{Name, Path};
use crate::syntax::misspelt_keyword;

fn ghost_only<T>(path: &Path) -> Fallible<T> {
    fail(Code::Ghost, path.span(), format!("`{path}` is ghost, so only annotations can use it"))
}

pub(super) fn lacking<T>(path: &Path, kind: &str) -> Fallible<T> {
    let message = format!("the {kind} `{path}` is not in the library that Vantage knows");
    fail(Code::Unsupported, path.span(), message)
}

/// Fails if an unsupported item may have bound any of the names.
pub fn certain(names: &Names, span: Span) -> Fallible<()> {
    let Some((_, item)) = names.unknown.since(0).last() else { return Ok(()) };
    let error = Diagnostic::error(Code::Unsupported, span, "what this name means is unknown");
    Err(error.related(*item, "this is not supported, and may define any name").into())
}

impl Module {
    pub(super) fn is_in_library(&self) -> bool {
        matches!(self, Module::Structure(found) if found.origin == Origin::Library)
    }
}

impl Typer {
    fn unknown<T>(&self, path: &Path, kind: &str, standard: &str) -> Fallible<T> {
        let is_standard = standard.split_whitespace().any(|known| known == path.name.text);
        let in_library = match self.qualifier_of(&path.modules)? {
            None => is_standard,
            Some(_) if path.modules.last().is_some_and(|last| last.text == "Stdlib") => is_standard,
            Some(module) => module.origin == Origin::Library,
        };
        if in_library {
            return lacking(path, kind);
        }
        fail(Code::Type, path.span(), format!("there is no {kind} `{path}` here"))
    }

    /// The structure that the qualifiers name, if there are any.
    fn qualifier_of(&self, modules: &[Name]) -> Fallible<Option<&Structure>> {
        modules.iter().try_fold(None, |outer, name| {
            let span = modules[0].span.to(name.span);
            self.module_in(outer, name, span)?.structure(span).map(Some)
        })
    }

    fn module_in<'t>(
        &'t self,
        outer: Option<&'t Structure>,
        name: &Name,
        span: Span,
    ) -> Fallible<&'t Module> {
        let (names, written) = (outer.map_or(&self.scope, |outer| &outer.names), name);
        let name = &written.text;
        certain(names, span)?;
        let is_standard = || stdlib_names::MODULES.split_whitespace().any(|known| known == name);
        let is_ghost = |module: &Module| {
            self.mode == Mode::Code
                && self.origin == Origin::User
                && matches!(module, Module::Structure(found) if found.ghost)
        };
        if let Some(module) = names.modules.find(name).find(|module| !is_ghost(module)) {
            self.used_module(written, module);
            if let Module::Lost(definition) = module {
                return uses_lost(name, span, *definition);
            }
            if name == "Loc" && self.origin == Origin::User && module.is_in_library() {
                self.has_locations.set(true);
            }
            self.units.touch(module);
            return Ok(module);
        }
        let note =
            "Vantage looks for its file beside this one, and in each folder given with `-I DIR`";
        if names.modules.find(name).next().is_some() {
            let message = format!("the only module `{name}` here is ghost, for annotations to use");
            return Err(Diagnostic::error(Code::Ghost, span, message).note(note).into());
        }
        if outer.map_or_else(is_standard, |outer| outer.origin == Origin::Library) {
            let message = format!("the module `{name}` is not in the library that Vantage knows");
            return fail(Code::Unsupported, span, message);
        }
        let error = Diagnostic::error(Code::Type, span, format!("there is no module `{name}`"));
        self.missing_module.set(outer.is_none().then_some(span));
        Err(if outer.is_none() { error.note(note) } else { error }.into())
    }

    fn scope_of(&self, path: &Path) -> Fallible<&Names> {
        let names = self.qualifier_of(&path.modules)?.map_or(&self.scope, |module| &module.names);
        certain(names, path.span()).map(|()| names)
    }

    pub(super) fn module(&self, path: &Path) -> Fallible<Module> {
        self.module_in(self.qualifier_of(&path.modules)?, &path.name, path.span()).cloned()
    }

    pub(super) fn named_module_type(&self, path: &Path) -> Fallible<ModuleType> {
        let found = self.scope_of(path)?.module_types.find(&path.name.text).next();
        self.used(&path.name, || match found? {
            ModuleType::Lost(definition) => Some(*definition),
            other => other.signature().map(|signature| signature.span),
        });
        match found {
            Some(ModuleType::Lost(definition)) => uses_lost(path, path.span(), *definition),
            Some(found) => Ok(found.clone()),
            None => self.unknown(path, "module type", ""),
        }
    }

    pub(super) fn open(&mut self, path: &Path) -> Fallible<()> {
        let module = self.module(path)?;
        let structure = module.structure(path.span())?;
        self.allow_open(structure, path.span())?;
        self.scope.open(&structure.names);
        Ok(())
    }

    pub(super) fn allow_open(&self, structure: &Structure, span: Span) -> Fallible<()> {
        if let Some(name) = self.hidden_by_stdlib().filter(|_| structure.is_stdlib()) {
            let message = format!(
                "this hides `{name}` behind a part of OCaml's library that Vantage does not know"
            );
            return fail(Code::Unsupported, span, message);
        }
        Ok(())
    }

    /// A constructor, type or module in scope whose name `Stdlib` has, but not in the library.
    fn hidden_by_stdlib(&self) -> Option<&'static str> {
        let Names { constructors, types, modules, .. } = &self.scope;
        let constructors = stdlib_names::CONSTRUCTORS
            .split_whitespace()
            .filter(|name| constructors.find(name).next().is_some());
        let types =
            stdlib_names::TYPES.split_whitespace().filter(|name| types.find(name).next().is_some());
        let modules = stdlib_names::MODULES
            .split_whitespace()
            .filter(|name| modules.find(name).any(|module| !module.is_in_library()));
        constructors.chain(types).chain(modules).next()
    }

    pub(super) fn value(&self, path: &Path) -> Fallible<Value> {
        let mut all = self.scope_of(path)?.values.find(&path.name.text);
        let Some(innermost) = all.clone().next() else {
            return self.unknown(path, "value", "").map_err(|error| {
                match misspelt_keyword(&path.name.text).filter(|_| self.mode == Mode::Annotation) {
                    Some(keyword) => error.note(format!("did you mean `{keyword}`?")).into(),
                    None => error,
                }
            });
        };
        let found = match self.mode {
            Mode::Code => all.find(|value| !value.is_ghost()),
            Mode::Annotation => Some(innermost),
        };
        self.used(&path.name, || self.definition_of(found?));
        match found {
            Some(Value::Lost(definition)) => uses_lost(path, path.span(), *definition),
            Some(Value::Lacking) => lacking(path, "value"),
            Some(value) => Ok(value.clone()),
            None => ghost_only(path),
        }
    }

    pub(super) fn type_name(&self, path: &Path) -> Fallible<TypeName> {
        let mut all = self.scope_of(path)?.types.find(&path.name.text).peekable();
        if all.peek().is_none() {
            return self.unknown(path, "type", stdlib_names::TYPES);
        }
        let found = all.find(|name| self.mode == Mode::Annotation || !name.ghost);
        self.used(&path.name, || found?.span);
        match found {
            Some(TypeName { meaning, span: Some(definition), .. })
                if type_id(meaning) == Some(LOST) =>
            {
                uses_lost(path, path.span(), *definition)
            }
            Some(found) => Ok(found.clone()),
            None => ghost_only(path),
        }
    }

    /// `ty` is what is known so far of the type that it builds.
    pub(super) fn constructor(&mut self, path: &Path, ty: &Type) -> Fallible<Member> {
        let mut all: Vec<_> =
            self.scope_of(path)?.constructors.find(&path.name.text).copied().collect();
        let last = all.first().copied();
        all.extend(self.member_of(ty, path, |kind| match kind {
            TypeKind::Variant(all) => all.iter().position(|each| each.name == path.name.text),
            _ => None,
        }));
        if all.is_empty() {
            return self.unknown(path, "constructor", stdlib_names::CONSTRUCTORS);
        }
        all.retain(|found| self.mode == Mode::Annotation || !self.program[found.owner].ghost);
        match all.first() {
            Some(&first) => self.choose(&all, last.map(|_| first), ty, path),
            None => ghost_only(path),
        }
    }

    /// OCaml finds a constructor or a field by a known type even where its name is not in scope.
    fn member_of(
        &self,
        ty: &Type,
        path: &Path,
        find: impl Fn(&TypeKind) -> Option<usize>,
    ) -> Option<Member> {
        let owner = self.head(ty).filter(|id| *id != TypeId::EXN && path.modules.is_empty())?;
        Some(Member { owner, index: find(&self.program[owner].kind)? })
    }

    /// With no type to go by, OCaml takes the last record that `fits` the other fields named.
    pub(super) fn field(
        &mut self,
        path: &Path,
        ty: &Type,
        fits: impl Fn(&Self, TypeId) -> bool,
    ) -> Fallible<Member> {
        let mut all: Vec<_> = self.scope_of(path)?.fields.find(&path.name.text).copied().collect();
        let in_scope = all.clone();
        all.extend(self.member_of(ty, path, |kind| match kind {
            TypeKind::Record(all) => all.iter().position(|each| each.name == path.name.text),
            _ => None,
        }));
        // The records that model OCaml's abstract types have no fields in OCaml.
        if self.mode == Mode::Code && self.origin == Origin::User && path.name.text != "contents" {
            all.retain(|field| field.owner == LOST || !self.program[field.owner].in_library);
        }
        if all.is_empty() {
            return self.unknown(path, "field", "");
        }
        all.retain(|field| {
            self.mode == Mode::Annotation
                || field.owner == LOST
                || self.field_kind(*field) != FieldKind::Ghost && !self.program[field.owner].ghost
        });
        match all.iter().find(|field| fits(self, field.owner)).or(all.first()) {
            Some(last) => self.choose(&all, in_scope.contains(last).then_some(*last), ty, path),
            None => ghost_only(path),
        }
    }

    /// The modules before `qualified` count for every name of its record.
    pub(super) fn may_be_lost_field(&self, label: &Path, qualified: &Path) -> bool {
        self.scope_of(qualified)
            .is_ok_and(|names| names.fields.find(&label.name.text).any(|field| field.owner == LOST))
    }

    pub(super) fn field_kind(&self, field: Member) -> FieldKind {
        fields(&self.program.types, field.owner)[field.index].kind
    }

    /// `default` is what the name means where no type is known. There is at least one of `all`.
    fn choose(
        &mut self,
        all: &[Member],
        default: Option<Member>,
        ty: &Type,
        path: &Path,
    ) -> Fallible<Member> {
        let known = self.head(ty);
        // An unsupported exception hides an earlier one.
        let fits = |member: &&Member| {
            Some(member.owner) == known || member.owner == LOST && known == Some(TypeId::EXN)
        };
        let chosen = all.iter().find(fits).copied().or(default).unwrap_or(all[0]);
        self.used_member(&path.name, chosen);
        if chosen.owner == LOST {
            return uses_lost(path, path.span(), self.lost_members[chosen.index]);
        }
        if Some(chosen.owner) != default.map(|member| member.owner) {
            self.chose(path.span(), Choice::Owner(self.type_spans.get(&chosen.owner).copied()));
        }
        Ok(chosen)
    }
}
