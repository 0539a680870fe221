//! Finds what a name means. Code sees no ghost name, and looks past any that is in its way.

use super::scope::{Member, Names, Role, TypeName, Value};
use super::{Mode, Typer, stdlib_names};
use crate::Outcome;
use crate::core::{FieldKind, Type, TypeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::fields;
use crate::span::Span;
use crate::syntax::ast::{Name, Path};
use crate::syntax::misspelt_keyword;

fn unknown<T>(path: &Path, kind: &str, standard: &str) -> Fallible<T> {
    let name = path.name.text.as_str();
    let in_submodule = path.modules.last().is_some_and(|module| module.text != "Stdlib");
    if in_submodule || standard.split_whitespace().any(|known| known == name) {
        let message = format!("the {kind} `{path}` is not in the library that Vantage knows");
        return fail(Code::Unsupported, path.span(), message);
    }
    fail(Code::Type, path.span(), format!("there is no {kind} `{path}` here"))
}

fn ghost_only<T>(path: &Path) -> Fallible<T> {
    fail(Code::Ghost, path.span(), format!("`{path}` is ghost, so only annotations can use it"))
}

impl Typer {
    /// The key in `self.modules` of the module with this path.
    fn module_key<'n>(&self, first: &'n [Name], last: &'n Name) -> Fallible<&'n str> {
        let stray = first.iter().find(|outer| outer.text != "Stdlib");
        if stray.is_some() || !self.modules.contains_key(&last.text) {
            let message =
                format!("the module `{}` is not in the library that Vantage knows", last.text);
            return fail(
                Code::Unsupported,
                first.first().unwrap_or(last).span.to(last.span),
                message,
            );
        }
        Ok(&last.text)
    }

    fn scope_of(&self, path: &Path) -> Fallible<&Names> {
        match path.modules.split_last() {
            Some((last, first)) => Ok(&self.modules[self.module_key(first, last)?]),
            None => Ok(&self.scope),
        }
    }

    pub(super) fn open(&mut self, module: &Path) -> Fallible<()> {
        let key = self.module_key(&module.modules, &module.name)?;
        self.scope.open(&self.modules[key]);
        Ok(())
    }

    pub(super) fn value(&self, path: &Path) -> Fallible<Value> {
        let mut all = self.scope_of(path)?.values.find(&path.name.text);
        let Some(innermost) = all.clone().next() else {
            return unknown(path, "value", stdlib_names::VALUES).map_err(|error| {
                match misspelt_keyword(&path.name.text).filter(|_| self.mode == Mode::Annotation) {
                    Some(keyword) => error.note(format!("did you mean `{keyword}`?")).into(),
                    None => error,
                }
            });
        };
        match (self.mode, innermost) {
            (Mode::Code, _) => {
                all.find(|value| !value.is_ghost()).cloned().map_or_else(|| ghost_only(path), Ok)
            }
            // A function and its model in the logic may share a name.
            (Mode::Annotation, Value::Variable(function, Role::TopLevelFunction)) => {
                let file = self.program[*function].span.file;
                let model =
                    all.find(|value| self.declared_at(value).is_some_and(|at| at.file == file));
                Ok(model.unwrap_or(innermost).clone())
            }
            (Mode::Annotation, _) => Ok(innermost.clone()),
        }
    }

    fn declared_at(&self, value: &Value) -> Option<Span> {
        match *value {
            Value::Predicate(id) => Some(self.program[id].signature.span),
            Value::Logic(id) => Some(self.program[id].signature.span),
            Value::Lemma(id) => Some(self.program[id].signature.span),
            _ => None,
        }
    }

    pub(super) fn type_name(&self, path: &Path) -> Fallible<TypeName> {
        let mut all = self.scope_of(path)?.types.find(&path.name.text).peekable();
        if all.peek().is_none() {
            return unknown(path, "type", stdlib_names::TYPES);
        }
        let found = all.find(|name| self.mode == Mode::Annotation || !name.ghost);
        found.cloned().map_or_else(|| ghost_only(path), Ok)
    }

    /// `ty` is what is known so far of the type that it builds.
    pub(super) fn constructor(&mut self, path: &Path, ty: &Type) -> Fallible<Member> {
        let mut all: Vec<_> =
            self.scope_of(path)?.constructors.find(&path.name.text).copied().collect();
        if all.is_empty() {
            return unknown(path, "constructor", stdlib_names::CONSTRUCTORS);
        }
        all.retain(|found| self.mode == Mode::Annotation || !self.program[found.owner].ghost);
        match all.first() {
            Some(&last) => Ok(self.choose(&all, last, ty, path.span())),
            None => ghost_only(path),
        }
    }

    /// With no type to go by, OCaml takes the last record that `fits` the other fields named.
    pub(super) fn field(
        &mut self,
        path: &Path,
        ty: &Type,
        fits: impl Fn(&Self, TypeId) -> bool,
    ) -> Fallible<Member> {
        let mut all: Vec<_> = self.scope_of(path)?.fields.find(&path.name.text).copied().collect();
        if all.is_empty() {
            return unknown(path, "field", "");
        }
        all.retain(|field| {
            self.mode == Mode::Annotation
                || self.field_kind(*field) != FieldKind::Ghost && !self.program[field.owner].ghost
        });
        match all.iter().find(|field| fits(self, field.owner)).or(all.first()) {
            Some(&last) => Ok(self.choose(&all, last, ty, path.span())),
            None => ghost_only(path),
        }
    }

    pub(super) fn field_kind(&self, field: Member) -> FieldKind {
        fields(&self.program.types, field.owner)[field.index].kind
    }

    fn choose(&mut self, all: &[Member], default: Member, ty: &Type, span: Span) -> Member {
        let known = self.head(ty);
        let chosen = *all.iter().find(|member| Some(member.owner) == known).unwrap_or(&default);
        if self.mode == Mode::Code && chosen.owner != default.owner {
            self.chosen_by_type.push((span, self.type_spans.get(&chosen.owner).copied()));
        }
        chosen
    }

    pub fn chose_by_type(&self) -> bool {
        !self.chosen_by_type.is_empty()
    }

    /// OCaml does not read annotations, so a choice that rests on what they say of a type is wrong.
    /// `erased` is the outcome of inference without them.
    pub fn agree_with(&self, erased: Outcome<Typer>) -> Outcome<()> {
        let (ours, theirs) = (&self.chosen_by_type, erased?.chosen_by_type);
        let differs = |index: &usize| ours.get(*index) != theirs.get(*index);
        let first = (0..ours.len().max(theirs.len())).find(differs);
        let Some((span, _)) = first.and_then(|index| ours.get(index).or(theirs.get(index))) else {
            return Ok(());
        };
        let message = "OCaml takes this name from another type than the annotations imply";
        Err(vec![Diagnostic::error(Code::Type, *span, message).note("write the type in the code")])
    }
}
