//! The types and ghost operations that the library cannot declare.

use super::primitive::{External, Primitive};
use super::scope::{Member, Names, TypeName, Value};
use super::{Mode, Typer};
use crate::core::{Constructor, Prim, Type, TypeDecl, TypeId, TypeKind, TypeVar};
use crate::make::{arrow, named, plain};
use std::rc::Rc;

/// Names and numbers of parameters, in the order of the constants of [`TypeId`]. Programs cannot
/// write those that have a dot or a space.
const TYPES: [(&str, usize); 21] = [
    ("int", 0),
    ("bool", 0),
    ("char", 0),
    ("string", 0),
    ("unit", 0),
    ("exn", 0),
    ("array", 1),
    ("Atomic.t", 1),
    ("Domain.t", 1),
    ("view", 0),
    ("prop", 0),
    ("frac", 0),
    ("ghost_ref", 1),
    ("ghost_map", 2),
    ("polymorphic variant", 1),
    ("hidden type", 0),
    ("closed row", 0),
    ("present tag", 0),
    ("absent tag", 0),
    ("no argument", 0),
    ("unsupported type", 0),
];

fn operation(prim: Prim, generics: &[TypeVar], ty: Type) -> Value {
    Value::External(Rc::new(External::new(Primitive::Core(prim), generics.to_vec(), ty)))
}

impl Typer {
    pub(super) fn declare_builtins(&mut self) {
        for (name, arity) in TYPES {
            let params = (0..arity).map(|_| self.table.generic()).collect();
            let id = self.add_type(name.to_owned(), params);
            self.program.types[id.0 as usize].ghost =
                (TypeId::VIEW..=TypeId::GHOST_MAP).contains(&id);
            if !name.contains(['.', ' ']) {
                self.scope.types.bind(name, self.name_of(id));
            }
        }
        for synonym in ["fraction", "perm"] {
            self.scope.types.bind(synonym, self.name_of(TypeId::FRAC));
        }
        let unit = Constructor { name: "()".to_owned(), args: Vec::new(), transparent: false };
        self.program.types[TypeId::UNIT.0 as usize].kind = TypeKind::Variant(vec![unit]);
        self.program.types[TypeId::EXN.0 as usize].kind = TypeKind::Variant(Vec::new());
        self.program.types[TypeId::TAGS.0 as usize].kind = TypeKind::Variant(Vec::new());
        self.erasure.indices.insert(TypeId::TAGS, vec![true]);
        // What it holds may have ghost fields, like a type that a signature hides.
        self.program.types[TypeId::BOXED.0 as usize].in_library = false;
        self.scope.constructors.bind("()", Member { owner: TypeId::UNIT, index: 0 });
        self.declare_views();
        self.declare_ghost_state();
    }

    fn declare_views(&mut self) {
        let view = || plain(TypeId::VIEW);
        let join = arrow(view(), arrow(view(), view()));
        let current = arrow(plain(TypeId::UNIT), view());
        let mut module = Names::default();
        module.values.bind("bottom", operation(Prim::ViewBottom, &[], view()));
        module.values.bind("join", operation(Prim::ViewJoin, &[], join));
        module.values.bind("current_view", operation(Prim::CurrentView, &[], current));
        module.values.bind("seen", Value::Seen);
        self.scope.open(&module);
        module.types.bind("t", self.name_of(TypeId::VIEW));
        self.bind_library_module("View", module);
    }

    fn declare_ghost_state(&mut self) {
        let (key, value) = (self.table.generic(), self.table.generic());
        let cell = arrow(Type::Var(value), named(TypeId::GHOST_REF, [Type::Var(value)]));
        let map = named(TypeId::GHOST_MAP, [Type::Var(key), Type::Var(value)]);
        let map = arrow(Type::Var(value), map);
        self.scope.values.bind("ghost_ref", operation(Prim::GhostRefMake, &[value], cell));
        self.scope.values.bind("history", Value::History);
        self.scope.values.bind("always", Value::Always);
        self.scope.values.bind("ghost_map", operation(Prim::GhostMapMake, &[key, value], map));
    }

    /// Binds what is built into the library's module of this name.
    pub(super) fn start_module(&mut self, module: &str) {
        match module {
            "Atomic" => self.scope.types.bind("t", self.name_of(TypeId::ATOMIC)),
            "Domain" => {
                self.scope.types.bind("t", self.name_of(TypeId::DOMAIN));
                self.scope.values.bind("joinable", Value::Joinable);
            }
            _ => {}
        }
    }

    pub(super) fn add_type(&mut self, name: String, params: Vec<TypeVar>) -> TypeId {
        let ghost = self.mode == Mode::Annotation;
        let in_library = self.origin == crate::Origin::Library;
        self.program.types.push(TypeDecl {
            name,
            params,
            kind: TypeKind::Abstract,
            ghost,
            unboxed: false,
            in_library,
        });
        TypeId(self.program.types.len() as u32 - 1)
    }

    pub(super) fn name_of(&self, id: TypeId) -> TypeName {
        let params = self.program[id].params.clone();
        TypeName {
            meaning: Type::Named(id, params.iter().copied().map(Type::Var).collect()),
            params,
            ghost: self.program[id].ghost,
            span: self.type_spans.get(&id).copied(),
        }
    }
}
