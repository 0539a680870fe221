//! Whole files: the library, the imports and the module itself.

use super::matching::Purpose;
use super::module_type::Sig;
use super::{Context, Guide, Module, ModuleType, Structure};
use crate::core::{Scope, TypeVar};
use crate::diagnostic::Diagnostic;
use crate::span::{FileId, Span};
use crate::syntax::ast::Item;
use crate::typing::scope::{Names, Value};
use crate::typing::{Typer, stdlib_names};
use crate::{Origin, Outcome, Unit};
use std::rc::Rc;
use std::sync::Arc;

pub struct Parsed<'a> {
    pub unit: Unit<'a>,
    pub items: Arc<Vec<Item>>,
}

impl Parsed<'_> {
    fn start(&self) -> Span {
        Span { file: self.unit.file, start: 0, end: 0 }
    }
}

#[expect(clippy::boxed_local, reason = "it is the argument of `map_err`")]
fn alone(error: Box<Diagnostic>) -> Vec<Diagnostic> {
    vec![*error]
}

impl Typer {
    pub fn library_module(&mut self, file: &Parsed) -> Outcome<()> {
        let (name, is_prelude) = (file.unit.module, self.program.library.is_empty());
        self.program.library.push(file.unit.file);
        self.context.qualifier = if is_prelude { String::new() } else { format!("{name}.") };
        let mut names = self.collecting(|typer| {
            let mark = typer.scope.mark();
            typer.start_module(name);
            typer.own.copy_since(&typer.scope, mark);
            typer.file_items(file, &mut Guide::default())
        })?;
        for (name, value) in names.values.take_since(0) {
            if is_prelude && !value.is_ghost() {
                self.prelude.insert(name.to_string(), value.clone());
            }
            // These are not in OCaml's library.
            let opaque = matches!(&value, Value::External(found) if found.primitive.is_opaque());
            if !opaque && !name.starts_with('_') {
                names.values.extend([(name, value)]);
            }
        }
        self.add_lacking(&mut names, name, file.unit.file);
        if is_prelude {
            self.scope.open(&names);
        }
        self.bind_library_module(name, names);
        Ok(())
    }

    pub fn bind_library_module(&mut self, name: &str, names: Names) {
        let ghost = stdlib_names::MODULES.split_whitespace().all(|real| real != name);
        self.scope
            .modules
            .bind(name, Structure { ghost, ..self.new_structure(names, None) }.into());
    }

    /// The modules of the library are also submodules of `Stdlib`.
    pub fn end_library(&mut self) {
        let prelude = self.scope.modules.find("Stdlib").next().cloned();
        if let Some(Module::Structure(prelude)) = prelude {
            let mut names = prelude.names.clone();
            names.modules = self.scope.modules.clone();
            self.bind_library_module("Stdlib", names);
        }
        self.origin = Origin::User;
    }

    fn start_import(&mut self, name: &str, proved_with: FileId) {
        self.start_unit();
        self.context = Context::given(format!("{name}."), Some(proved_with));
    }

    fn end_import(&mut self, name: &str, module: Module, start: Span) {
        if let Module::Structure(structure) = module {
            let units = self.units.touched();
            let module = Structure { units, ..Rc::unwrap_or_clone(structure) }.into();
            self.declared_module(&module, start);
            self.scope.modules.bind(name, module);
        }
    }

    /// Code that is taken as proved was proved with its weak type variables unknown, so nothing
    /// outside it may fix them.
    pub(super) fn close_weak_variables(&mut self, first: TypeVar) {
        if self.goal.reads_annotations() {
            self.table.make_rigid_from(first);
        }
    }

    fn interface_of(&mut self, file: &Parsed) -> Sig {
        Sig::new(self.snapshot(), file.items.clone(), file.start())
    }

    pub fn import_interface(
        &mut self,
        name: &str,
        file: &Parsed,
        proved_with: FileId,
    ) -> Outcome<()> {
        self.start_import(name, proved_with);
        let ty = ModuleType::Signature(self.interface_of(file));
        let module = self.declare(&ty).map_err(alone)?;
        self.end_import(name, module, file.start());
        Ok(())
    }

    pub fn import_implementation(
        &mut self,
        name: &str,
        file: &Parsed,
        interface: Option<&Parsed>,
    ) -> Outcome<()> {
        self.start_import(name, file.unit.file);
        let interface = interface.map(|interface| self.interface_of(interface));
        let first = self.table.unused();
        let module = self.implementation(file, interface)?;
        self.close_weak_variables(first);
        self.end_import(name, module, file.start());
        Ok(())
    }

    pub fn main_module(
        &mut self,
        file: Option<&Parsed>,
        interface: Option<&Parsed>,
    ) -> Outcome<()> {
        self.start_unit();
        let (declarations, effects) = (Scope::Checked, Scope::Checked);
        self.context = Context { declarations, effects, ..Context::given(String::new(), None) };
        let interface = interface.map(|interface| self.interface_of(interface));
        if let Some(sig) = &interface {
            self.examine(&ModuleType::Signature(sig.clone()), sig.span).map_err(alone)?;
        }
        file.map_or(Ok(()), |file| self.implementation(file, interface).map(drop))
    }

    fn implementation(&mut self, file: &Parsed, interface: Option<Sig>) -> Outcome<Module> {
        let purpose = Purpose::Seal(self.counts());
        let mut guide = self.guide(interface.as_ref(), &file.items, file.start()).map_err(alone)?;
        let names = self.collecting(|typer| typer.file_items(file, &mut guide))?;
        let module = self.new_structure(names, None).into();
        let Some(sig) = interface else { return Ok(module) };
        let (ty, label) = (ModuleType::Signature(sig), self.context.qualifier.clone());
        self.conform(&module, &ty, purpose, label, file.start()).map_err(alone)
    }
}
