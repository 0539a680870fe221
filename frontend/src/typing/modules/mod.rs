//! Structures, signatures and functors, which the core sees flattened.
//!
//! A module type is its text and the scope around it, and is read again at each use, in one of two
//! ways. To *declare* it makes a module of new abstract types and predicates, and of stubs that
//! have its contracts. To *match* it gives its names the meanings that they have in a structure,
//! and makes an obligation of each promise. Sealing does both. They must resolve every name alike.

mod declare;
mod definitions;
mod functor;
mod guide;
mod identity;
mod match_logic;
mod match_types;
mod match_values;
mod matching;
mod module_type;
mod structure;
mod unit;
mod val;

pub use guide::{Guide, Inherited};
pub use identity::Units;
pub use module_type::ModuleType;
pub use unit::Parsed;

use super::scope::Names;
use super::{Typer, type_error};
use crate::Origin;
use crate::core::Scope;
use crate::failure::Fallible;
use crate::span::{FileId, Span};
use functor::Functor;
use module_type::Sig;
use std::collections::BTreeSet;
use std::rc::Rc;

/// What one level of modules counts for in the bound on nesting, since its frames are large.
const LEVELS: usize = 20;

#[derive(Clone)]
pub enum Module {
    Structure(Rc<Structure>),
    Functor(Rc<Functor>),
    /// Its definition, at this place, is unsupported.
    Lost(Span),
}

#[derive(Clone)]
pub struct Structure {
    pub names: Names,
    pub origin: Origin,
    /// The library has modules that OCaml's has not, for annotations only.
    pub ghost: bool,
    /// The signature through which it is seen, for `module type of`.
    interface: Option<Sig>,
    /// If it is a file: its index in [`Units`], and those of the files that it uses.
    units: BTreeSet<usize>,
}

impl Structure {
    pub fn is_stdlib(&self) -> bool {
        self.origin == Origin::Library && self.names.modules.find("View").next().is_some()
    }
}

impl Module {
    pub fn structure(&self, span: Span) -> Fallible<&Structure> {
        match self {
            Module::Structure(structure) => Ok(structure),
            Module::Lost(definition) => super::lost::uses_lost("a module", span, *definition),
            Module::Functor(_) => {
                type_error(span, "this is a functor, but a structure is expected")
            }
        }
    }
}

impl From<Structure> for Module {
    fn from(structure: Structure) -> Self {
        Module::Structure(structure.into())
    }
}

/// What the place of an item decides about it.
#[derive(Clone)]
pub struct Context {
    /// What its name starts with.
    pub qualifier: String,
    /// The scope of functions, declarations and the obligations of matching.
    pub declarations: Scope,
    pub effects: Scope,
    /// The scope of the obligations of the signature that is being matched.
    pub obligations: Scope,
    /// Whether this is a functor's body read again for an application.
    pub is_copy: bool,
    /// The place in the module itself that text of another file is read for.
    site: Option<Span>,
    /// The other module whose check proves the contracts of signatures here.
    pub proved_with: Option<FileId>,
    /// Where the outermost parameter of the functors around was declared.
    first_parameter: Option<declare::Start>,
}

impl Context {
    pub fn given(qualifier: String, proved_with: Option<FileId>) -> Self {
        let [declarations, effects, obligations] = [Scope::Given; 3];
        Context {
            qualifier,
            declarations,
            effects,
            obligations,
            is_copy: false,
            site: None,
            proved_with,
            first_parameter: None,
        }
    }
}

impl Typer {
    fn in_context<T>(
        &mut self,
        change: impl FnOnce(&mut Context),
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.context.clone();
        change(&mut self.context);
        let result = inner(self);
        self.context = outer;
        result
    }

    fn in_submodule<T>(&mut self, name: &str, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.in_context(|context| context.qualifier.extend([name, "."]), inner)
    }

    /// Copying names counts towards the size of the program, which bounds the work of functors.
    fn copy_of(&mut self, names: &Names) -> Names {
        self.size += names.size() / 4;
        names.clone()
    }

    fn snapshot(&mut self) -> Rc<Names> {
        self.size += self.scope.size() / 4;
        self.scope.clone().into()
    }

    /// Runs `inner` in another scope.
    fn elsewhere<T>(&mut self, scope: &Names, inner: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.copy_of(scope);
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = inner(self);
        self.scope = outer;
        result
    }

    /// Returns what `inner` exports. Its names are in scope only within it.
    fn collecting<E>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<Names, E> {
        let (mark, outer) = (self.scope.mark(), std::mem::take(&mut self.own));
        let result = inner(self);
        self.scope.restore(mark);
        let own = std::mem::replace(&mut self.own, outer);
        result.map(|()| own)
    }

    /// What `inner` binds is part of the current module.
    pub fn exporting(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<()>) -> Fallible<()> {
        let mark = self.scope.mark();
        inner(self)?;
        self.own.copy_since(&self.scope, mark);
        Ok(())
    }

    fn export_all(&mut self, names: &Names) {
        self.size += names.size();
        self.scope.open(names);
    }

    fn new_structure(&self, names: Names, interface: Option<Sig>) -> Structure {
        Structure { names, origin: self.origin, ghost: false, interface, units: BTreeSet::new() }
    }

    /// The span, or if it lies in another file, the place that it is read for.
    pub fn in_module(&self, span: Span) -> Span {
        self.context.site.filter(|_| !self.program.owns(span)).unwrap_or(span)
    }
}
