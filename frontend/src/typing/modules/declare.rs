//! Makes an abstract module of a module type.

use super::module_type::{Constraint, Sig, constraint_on, within};
use super::{Module, ModuleType};
use crate::core::{Basis, Definition, Scope};
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::pipeline::Goal;
use crate::span::Span;
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::logic::{Clause, ClauseKind, Declaration, DeclarationKind};
use crate::typing::Typer;
use crate::typing::declaration::groups;
use crate::typing::scope::{Names, Value};

/// How many definitions and lemmas come before some point.
#[derive(Clone, Copy)]
pub struct Start {
    definitions: usize,
    lemmas: usize,
    functors: usize,
}

/// A client would rely on what nothing proves.
pub fn refuse_trusted(clauses: &[Clause]) -> Fallible<()> {
    match clauses.iter().find(|clause| matches!(clause.kind, ClauseKind::Trusted)) {
        Some(clause) => fail(Code::Syntax, clause.span, "`trusted` belongs in the implementation"),
        None => Ok(()),
    }
}

impl Typer {
    /// Declares a module type of this module once, for its errors alone. Matching would miss some,
    /// such as a contract that looks inside an abstract type.
    pub(super) fn examine(&mut self, ty: &ModuleType, span: Span) -> Fallible<()> {
        if self.goal == Goal::Run || !self.program.owns(span) || !self.examined.insert(span) {
            return Ok(());
        }
        let ModuleType::Functor(functor) = ty else { return self.declare(ty).map(drop) };
        self.elsewhere(&functor.scope, |typer| {
            typer.with_parameter(&functor.parameter, |typer, _| {
                let result = typer.module_type(&functor.result)?;
                typer.examine(&result, functor.result.span)
            })
        })
    }

    pub(super) fn declare(&mut self, ty: &ModuleType) -> Fallible<Module> {
        let first = self.start();
        let module = self.in_context(
            |context| context.declarations = Scope::Given,
            |typer| typer.declare_module(ty, &[]),
        )?;
        self.hide_from(first);
        Ok(module)
    }

    /// The code behind the stubs and functors since `first` may name anything that exists by now.
    pub(super) fn hide_from(&mut self, first: Start) {
        self.units.hidden[first.functors..]
            .iter()
            .for_each(|reach| reach.defined.set(self.counts()));
        let count = self.program.predicates.len() as u32;
        let groups = self.program.definitions[first.definitions..].iter_mut().filter_map(|each| {
            if let Definition::Functions(group, _) = each { Some(&mut group.members) } else { None }
        });
        let of_functions = groups.flatten().filter_map(|(_, each)| each.contract.as_mut());
        let of_lemmas =
            self.program.lemmas[first.lemmas..].iter_mut().map(|each| &mut each.contract);
        for contract in of_functions.chain(of_lemmas) {
            if let Basis::Signature { visible_predicates, .. } = &mut contract.basis {
                *visible_predicates = count;
            }
        }
    }

    pub(super) fn start(&self) -> Start {
        Start {
            definitions: self.program.definitions.len(),
            lemmas: self.program.lemmas.len(),
            functors: self.units.hidden.len(),
        }
    }

    fn declare_module(&mut self, ty: &ModuleType, outer: &[Constraint]) -> Fallible<Module> {
        match ty {
            ModuleType::Functor(functor) => {
                self.examine(ty, ty.span())?;
                Ok(self.hidden_functor(functor))
            }
            ModuleType::Lost(span) => Ok(Module::Lost(*span)),
            ModuleType::Signature(sig) => {
                let names = self.declare_items(sig, outer)?;
                Ok(self.new_structure(names, Some(sig.clone())).into())
            }
        }
    }

    fn declare_items(&mut self, sig: &Sig, outer: &[Constraint]) -> Fallible<Names> {
        self.read_signature(sig, (outer, false), Self::declare_item)
    }

    fn declare_item(&mut self, item: &Item, constraints: &[Constraint]) -> Fallible<()> {
        match &item.kind {
            ItemKind::Open(path) => self.open(path),
            ItemKind::IncludeType(written) => {
                let sig = self.signature(written)?;
                let names = self.declare_items(&sig, constraints)?;
                self.include_signature(&names, constraints);
                Ok(())
            }
            ItemKind::Types(recursion, all) => {
                let mut rest = Vec::new();
                for declaration in all {
                    match constraint_on(constraints, declaration)? {
                        Some(constraint) => self.bind_constrained(constraint),
                        None => rest.push(declaration),
                    }
                }
                self.exporting(|typer| typer.type_declarations(*recursion, &rest))
            }
            _ => self.exporting(|typer| typer.declare_member(item, constraints)),
        }
    }

    fn declare_member(&mut self, item: &Item, constraints: &[Constraint]) -> Fallible<()> {
        match &item.kind {
            ItemKind::Val(val) => {
                let id = self.stub(val)?;
                self.bind_beneath_model(&val.name.text, id);
            }
            ItemKind::GhostTypes(all) => self.ghost_types(all)?,
            ItemKind::Exception(constructor) => self.exception(constructor)?,
            ItemKind::Declarations(all) => groups(all)?
                .iter()
                .try_for_each(|group| self.declare_logic(all, group).map(drop))?,
            ItemKind::ModuleType(name, ty) => self.module_type_definition(name, ty)?,
            ItemKind::DeclaredModule(name, ty) => {
                let (ty, inner) = (self.module_type(ty)?, within(constraints, name));
                let module =
                    self.in_submodule(&name.text, |typer| typer.declare_module(&ty, &inner))?;
                self.declared_module(&module, name.span);
                self.scope.modules.bind(&name.text, module);
            }
            ItemKind::Alias(name, path) => self.scope.modules.bind(&name.text, self.module(path)?),
            _ => return misplaced(item),
        }
        Ok(())
    }

    pub(super) fn declare_logic(
        &mut self,
        all: &[Declaration],
        group: &[usize],
    ) -> Fallible<Vec<Value>> {
        for index in group {
            if let DeclarationKind::Lemma { contract, proof, .. } = &all[*index].kind {
                refuse_trusted(contract)?;
                if let Some(first) = proof.first() {
                    return fail(Code::Syntax, first.span, "a proof belongs in the implementation");
                }
            }
        }
        let values = self.declarations(all, group)?;
        for value in &values {
            if let Value::Lemma(id) = value {
                let basis = self.signature_basis();
                self.program.lemmas[id.0 as usize].contract.basis = basis;
            }
        }
        Ok(values)
    }

    pub(super) fn signature_basis(&self) -> Basis {
        let visible_predicates = self.program.predicates.len() as u32;
        Basis::Signature { proved_with: self.context.proved_with, visible_predicates }
    }
}

/// For an item that a signature cannot have.
pub fn misplaced(item: &Item) -> Fallible<()> {
    match &item.kind {
        ItemKind::Algebra(..) | ItemKind::Machine(_) => {
            let message =
                "an algebra or a machine belongs in the implementation, behind abstract predicates";
            fail(Code::Syntax, item.span, message)
        }
        _ => fail(Code::Syntax, item.span, "ghost statements cannot stand in a signature"),
    }
}
