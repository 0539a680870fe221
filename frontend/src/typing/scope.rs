//! What names mean at one point of the program.

use super::modules::{Module, ModuleType};
use super::primitive::External;
use crate::core::{LemmaId, LogicFunctionId, PredicateId, Type, TypeId, TypeVar, VarId};
use crate::span::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Variable(VarId, Role),
    External(Rc<External>),
    Predicate(PredicateId),
    Logic(LogicFunctionId),
    Lemma(LemmaId),
    Seen,
    Joinable,
    /// What stands after `|->` for the writes of a cell: `history h`, and `always p`.
    History,
    Always,
    /// OCaml's library has it, and Vantage's does not.
    Lacking,
    /// Its definition, at this place, is unsupported.
    Lost(Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Real,
    Ghost,
    /// A `given`, or a parameter of a declaration.
    GhostParameter,
}

impl Value {
    pub fn is_ghost(&self) -> bool {
        match self {
            Value::Variable(_, role) => matches!(role, Role::Ghost | Role::GhostParameter),
            Value::External(external) => external.primitive.is_ghost(),
            Value::Lacking | Value::Lost(_) => false,
            _ => true,
        }
    }
}

/// A constructor or a field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member {
    pub owner: TypeId,
    pub index: usize,
}

/// A declared type is an abbreviation of itself.
#[derive(Clone)]
pub struct TypeName {
    pub params: Vec<TypeVar>,
    pub meaning: Type,
    pub ghost: bool,
    /// Of its declaration, unless it is built in.
    pub span: Option<Span>,
}

/// A stack of bindings. Shadowed ones stay within reach, since code looks past ghost names and a
/// type may select an earlier field.
#[derive(Clone)]
pub struct Namespace<T> {
    bindings: Vec<(Rc<str>, T)>,
    places: FxHashMap<Rc<str>, Vec<usize>>,
}

pub type Bindings<T> = Vec<(Rc<str>, T)>;

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Namespace { bindings: Vec::new(), places: FxHashMap::default() }
    }
}

impl<T: Clone> Namespace<T> {
    pub fn bind(&mut self, name: &str, meaning: T) {
        self.extend([(name.into(), meaning)]);
    }

    pub fn extend(&mut self, bindings: impl IntoIterator<Item = (Rc<str>, T)>) {
        for (name, meaning) in bindings {
            self.places.entry(name.clone()).or_default().push(self.bindings.len());
            self.bindings.push((name, meaning));
        }
    }

    /// Innermost first.
    pub fn find<'n>(&'n self, name: &str) -> impl Iterator<Item = &'n T> + Clone + use<'n, T> {
        let places = self.places.get(name).map_or(&[][..], Vec::as_slice);
        places.iter().rev().map(|&place| &self.bindings[place].1)
    }

    pub fn mark(&self) -> usize {
        self.bindings.len()
    }

    /// Removes the bindings made since the mark, and returns them in order.
    pub fn take_since(&mut self, mark: usize) -> Bindings<T> {
        let taken = self.bindings.split_off(mark);
        for (name, _) in &taken {
            self.places.get_mut(name).and_then(Vec::pop);
        }
        taken
    }

    /// Removes the bindings made between two marks, and keeps later ones.
    pub fn forget(&mut self, from: usize, to: usize) {
        let later = self.take_since(to);
        self.take_since(from);
        self.extend(later);
    }

    pub fn since(&self, mark: usize) -> &[(Rc<str>, T)] {
        &self.bindings[mark..]
    }
}

/// A scope, or the contents of a module.
#[derive(Clone, Default)]
pub struct Names {
    pub values: Namespace<Value>,
    pub constructors: Namespace<Member>,
    pub fields: Namespace<Member>,
    pub types: Namespace<TypeName>,
    pub modules: Namespace<Module>,
    pub module_types: Namespace<ModuleType>,
    /// The unsupported items, such as an `open`, that may have bound any name.
    pub unknown: Namespace<Span>,
}

#[derive(Clone, Copy, Default)]
pub struct Mark([usize; 7]);

impl Names {
    pub fn mark(&self) -> Mark {
        let Names { values, constructors, fields, types, modules, module_types, unknown } = self;
        Mark([
            values.mark(),
            constructors.mark(),
            fields.mark(),
            types.mark(),
            modules.mark(),
            module_types.mark(),
            unknown.mark(),
        ])
    }

    pub fn size(&self) -> usize {
        self.mark().0.iter().sum()
    }

    pub fn restore(&mut self, Mark(marks): Mark) {
        self.values.take_since(marks[0]);
        self.constructors.take_since(marks[1]);
        self.fields.take_since(marks[2]);
        self.types.take_since(marks[3]);
        self.modules.take_since(marks[4]);
        self.module_types.take_since(marks[5]);
        self.unknown.take_since(marks[6]);
    }

    /// Binds what `other` has bound since the mark.
    pub fn copy_since(&mut self, other: &Names, Mark(marks): Mark) {
        self.values.extend(other.values.since(marks[0]).iter().cloned());
        self.constructors.extend(other.constructors.since(marks[1]).iter().cloned());
        self.fields.extend(other.fields.since(marks[2]).iter().cloned());
        self.types.extend(other.types.since(marks[3]).iter().cloned());
        self.modules.extend(other.modules.since(marks[4]).iter().cloned());
        self.module_types.extend(other.module_types.since(marks[5]).iter().cloned());
        self.unknown.extend(other.unknown.since(marks[6]).iter().cloned());
    }

    pub fn open(&mut self, module: &Names) {
        self.copy_since(module, Mark::default());
    }

    /// The value that code means by the name.
    pub fn real_value(&self, name: &str) -> Option<&Value> {
        self.values.find(name).find(|value| !value.is_ghost())
    }

    /// The last predicate, logic function or lemma of this name.
    pub fn declaration(&self, name: &str) -> Option<&Value> {
        let mut all = self.values.find(name);
        all.find(|value| matches!(value, Value::Predicate(_) | Value::Logic(_) | Value::Lemma(_)))
    }
}
