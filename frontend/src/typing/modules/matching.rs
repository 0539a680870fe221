//! Matches a module against a module type.

use super::declare::misplaced;
use super::identity::{Counts, Identity, Reach};
use super::module_type::{Constraint, Sig, within};
use super::{Module, ModuleType, Structure};
use crate::core::{Scope, Type, TypeVar};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::make::{parts, substitute};
use crate::span::Span;
use crate::syntax::ast::{Item, ItemKind, Name};
use crate::syntax::modules as ast;
use crate::typing::Typer;
use crate::typing::declaration::groups;
use crate::typing::lookup::certain;
use crate::typing::lost::uses_lost;
use crate::typing::scope::Names;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone)]
pub enum Purpose {
    /// Nothing will see the module through the type.
    Check,
    /// With the moment at which the sealed module started.
    Seal(Counts),
    Argument(Rc<Reach>),
}

pub struct Matching {
    pub purpose: Purpose,
    /// What the names of obligations start with.
    pub label: String,
    /// The module expression.
    pub site: Span,
    /// Whether this module has to prove the obligations.
    pub scope: Scope,
    pub renamed: FxHashSet<Identity>,
}

impl Typer {
    /// Returns the module with only the names of the type, and with nothing made abstract.
    pub(super) fn conform(
        &mut self,
        module: &Module,
        ty: &ModuleType,
        purpose: Purpose,
        label: String,
        site: Span,
    ) -> Fallible<Module> {
        let (site, scope, qualifier) =
            (self.in_module(site), self.context.declarations, label.clone());
        let mut matching = Matching { purpose, label, site, scope, renamed: FxHashSet::default() };
        self.in_context(
            |context| {
                (context.qualifier, context.site) = (qualifier, Some(site));
                (context.declarations, context.obligations) = (Scope::Given, scope);
            },
            |typer| typer.match_module(module, ty, &[], &mut matching),
        )
    }

    fn match_module(
        &mut self,
        module: &Module,
        ty: &ModuleType,
        outer: &[Constraint],
        matching: &mut Matching,
    ) -> Fallible<Module> {
        let message = match (module, ty) {
            (Module::Structure(structure), ModuleType::Signature(sig)) => {
                let names = self.match_items(structure, sig, outer, matching)?;
                return Ok(self.new_structure(names, Some(sig.clone())).into());
            }
            (Module::Functor(functor), ModuleType::Functor(ty)) => {
                return self.match_functor(functor, ty, matching);
            }
            (Module::Lost(definition), _) => {
                return uses_lost("a module", matching.site, *definition);
            }
            (Module::Structure(_), _) => "a functor is expected, but a structure is given",
            (Module::Functor(_), _) => "a structure is expected, but a functor is given",
        };
        let error = Diagnostic::error(Code::Type, matching.site, message);
        Err(error.related(ty.span(), "this is the type that is expected").into())
    }

    fn match_items(
        &mut self,
        structure: &Structure,
        sig: &Sig,
        outer: &[Constraint],
        matching: &mut Matching,
    ) -> Fallible<Names> {
        self.read_signature(sig, (outer, true), |typer, item, constraints| match &item.kind {
            _ if structure.names.unknown.mark() > 0 => certain(&structure.names, item.span),
            ItemKind::Open(path) => typer.open(path),
            ItemKind::IncludeType(written) => {
                let sig = typer.signature(written)?;
                let names = typer.match_items(structure, &sig, constraints, matching)?;
                typer.include_signature(&names, constraints);
                Ok(())
            }
            ItemKind::Types(recursion, all) => {
                typer.match_real_types(&structure.names, *recursion, all, constraints, matching)
            }
            ItemKind::Declarations(all) => groups(all)?
                .iter()
                .try_for_each(|group| typer.match_logic(&structure.names, all, group, matching)),
            _ => {
                typer.exporting(|typer| typer.match_member(structure, item, constraints, matching))
            }
        })
    }

    fn match_member(
        &mut self,
        structure: &Structure,
        item: &Item,
        constraints: &[Constraint],
        matching: &mut Matching,
    ) -> Fallible<()> {
        let names = &structure.names;
        match &item.kind {
            ItemKind::Val(val) => self.match_val(structure, val, matching),
            ItemKind::GhostTypes(all) => self.match_ghost_types(names, all, matching),
            ItemKind::Exception(written) => self.match_exception(names, written, matching),
            // Each side uses its own definition, so the two need not agree.
            ItemKind::ModuleType(name, ty) => match names.module_types.find(&name.text).next() {
                Some(_) => self.module_type_definition(name, ty),
                None => self.missing("module type", name, matching),
            },
            ItemKind::DeclaredModule(name, ty) => {
                self.match_submodule(names, name, ty, &within(constraints, name), matching)
            }
            ItemKind::Alias(name, path) => {
                let wanted = self.module(path)?;
                match (names.modules.find(&name.text).next(), &wanted) {
                    (None, _) => return self.missing("module", name, matching),
                    (Some(Module::Lost(definition)), _) => {
                        return uses_lost(&name.text, name.span, *definition);
                    }
                    (Some(Module::Structure(one)), Module::Structure(other))
                        if Rc::ptr_eq(one, other) => {}
                    (Some(Module::Functor(one)), Module::Functor(other))
                        if Rc::ptr_eq(one, other) => {}
                    _ => {
                        let message =
                            format!("the module `{}` is not an alias of `{path}`", name.text);
                        return Err(self
                            .mismatch(Code::Type, None, name, message, matching)
                            .into());
                    }
                }
                self.scope.modules.bind(&name.text, wanted);
                Ok(())
            }
            _ => misplaced(item),
        }
    }

    fn match_submodule(
        &mut self,
        names: &Names,
        name: &Name,
        ty: &ast::ModuleType,
        constraints: &[Constraint],
        matching: &mut Matching,
    ) -> Fallible<()> {
        let Some(module) = names.modules.find(&name.text).next() else {
            return self.missing("module", name, matching);
        };
        let (ty, length) = (self.module_type(ty)?, matching.label.len());
        matching.label.extend([&name.text, "."]);
        let view = self.in_submodule(&name.text, |typer| {
            typer.match_module(module, &ty, constraints, matching)
        })?;
        matching.label.truncate(length);
        self.scope.modules.bind(&name.text, view);
        Ok(())
    }

    pub(super) fn missing<T>(&self, kind: &str, name: &Name, matching: &Matching) -> Fallible<T> {
        let message =
            format!("the {kind} `{}{}` is declared, but not defined", matching.label, name.text);
        Err(self.mismatch(Code::Type, None, name, message, matching).into())
    }

    /// Points at both sides, and first at one that is in the module itself.
    pub(super) fn mismatch(
        &self,
        code: Code,
        definition: Option<Span>,
        declared: &Name,
        message: String,
        matching: &Matching,
    ) -> Diagnostic {
        let is_file = matching.site.start == matching.site.end;
        let primary = match definition.filter(|span| self.program.owns(*span)) {
            None if is_file && self.program.owns(declared.span) => declared.span,
            own => own.unwrap_or(matching.site),
        };
        let sides = [
            Some((declared.span, "the signature declares it here")),
            definition.map(|span| (span, "it is defined here")),
            Some((matching.site, "this is the module that must match"))
                .filter(|_| !is_file || definition.is_none()),
        ];
        let others = sides.into_iter().flatten().filter(|(span, _)| *span != primary);
        others.fold(Diagnostic::error(code, primary, message), |error, (span, text)| {
            error.related(span, text)
        })
    }

    /// The arguments for `generics` that make `general` equal to `wanted`, whose own generics are
    /// `rigid`.
    pub(in crate::typing) fn specialise(
        &mut self,
        (general, generics): (&Type, &[TypeVar]),
        (wanted, rigid): (&Type, &[TypeVar]),
        span: Span,
    ) -> Fallible<Option<Vec<Type>>> {
        let args = self.table.several(generics.len());
        let instance = substitute(&self.resolve(general, span)?, generics, &args);
        // A weak variable of `general` cannot stand for every type.
        if self.table.unify(&instance, wanted).is_err()
            || has_any(&self.resolve(general, span)?, rigid)
        {
            return Ok(None);
        }
        args.iter().map(|arg| self.resolve(arg, span)).collect::<Fallible<_>>().map(Some)
    }
}

fn has_any(ty: &Type, vars: &[TypeVar]) -> bool {
    matches!(ty, Type::Var(var) if vars.contains(var))
        || parts(ty).iter().any(|part| has_any(part, vars))
}
