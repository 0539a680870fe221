//! What names mean at one point of the program.

use super::primitive::External;
use crate::core::{LemmaId, LogicFunctionId, PredicateId, Type, TypeId, TypeVar, VarId};
use std::collections::HashMap;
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
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Real,
    TopLevelFunction,
    Ghost,
    /// A `given`, or a parameter of a declaration.
    GhostParameter,
}

impl Value {
    pub fn is_ghost(&self) -> bool {
        match self {
            Value::Variable(_, role) => matches!(role, Role::Ghost | Role::GhostParameter),
            Value::External(external) => external.primitive.is_ghost(),
            _ => true,
        }
    }
}

/// A constructor or a field.
#[derive(Clone, Copy)]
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
}

/// A stack of bindings. Shadowed ones stay within reach, since code looks past ghost names and a
/// type may select an earlier field.
#[derive(Clone)]
pub struct Namespace<T> {
    bindings: Vec<(Rc<str>, T)>,
    places: HashMap<Rc<str>, Vec<usize>>,
}

pub type Bindings<T> = Vec<(Rc<str>, T)>;

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Namespace { bindings: Vec::new(), places: HashMap::new() }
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

    fn open(&mut self, module: &Self) {
        self.extend(module.bindings.iter().cloned());
    }
}

/// Also the contents of a module.
#[derive(Default)]
pub struct Names {
    pub values: Namespace<Value>,
    pub constructors: Namespace<Member>,
    pub fields: Namespace<Member>,
    pub types: Namespace<TypeName>,
}

#[derive(Clone, Copy)]
pub struct Mark([usize; 4]);

impl Names {
    pub fn mark(&self) -> Mark {
        Mark([self.values.mark(), self.constructors.mark(), self.fields.mark(), self.types.mark()])
    }

    pub fn restore(&mut self, Mark([values, constructors, fields, types]): Mark) {
        self.values.take_since(values);
        self.constructors.take_since(constructors);
        self.fields.take_since(fields);
        self.types.take_since(types);
    }

    /// Moves what was bound since the mark into a module.
    pub fn split_off(&mut self, Mark([values, constructors, fields, types]): Mark) -> Names {
        let mut module = Names::default();
        module.values.extend(self.values.take_since(values));
        module.constructors.extend(self.constructors.take_since(constructors));
        module.fields.extend(self.fields.take_since(fields));
        module.types.extend(self.types.take_since(types));
        module
    }

    pub fn open(&mut self, module: &Names) {
        self.values.open(&module.values);
        self.constructors.open(&module.constructors);
        self.fields.open(&module.fields);
        self.types.open(&module.types);
    }
}
