//! The core language: a typed, resolved program in which every node has a span.
//!
//! Names are typed indices into the tables of [`Program`], and are unique in the whole program.
//! Overloading, sugar and the scopes of ghost names are gone by this point.

mod expr;
mod spec;
mod types;
mod visit;

pub use expr::*;
pub use spec::*;
pub use types::*;
pub use visit::*;

use crate::span::{FileId, Span};

/// One file, together with the library that it may use.
#[derive(Debug)]
pub struct Program {
    /// The user's file. Spans in any other file belong to the library.
    pub file: FileId,
    /// Starts with the built-in types, at the indices that [`TypeId`] names.
    pub types: Vec<TypeDecl>,
    pub variables: Vec<Variable>,
    pub predicates: Vec<Predicate>,
    pub logic_functions: Vec<LogicFunction>,
    pub lemmas: Vec<Lemma>,
    /// In order of evaluation: the library's, then the file's.
    pub definitions: Vec<Definition>,
}

#[derive(Debug)]
pub struct Variable {
    /// As written, and qualified for a library's top-level name (`Mutex.lock`, but `incr`).
    /// It is `_` for a variable that the lowering made up.
    pub name: String,
    pub ty: Type,
    /// The type variables that its `let` generalises. For a function they include those that only
    /// its annotations mention.
    pub generics: Vec<TypeVar>,
    pub span: Span,
}

/// A top-level definition.
#[derive(Debug)]
pub enum Definition {
    /// `let f x = ...`, or a whole `let rec`.
    Functions(Functions),
    /// Any other `let ... and ...`, or a bare expression.
    Values { bindings: Vec<(Pattern, Expr)>, span: Span },
    /// `ghost let g = ...` and other ghost statements at top level.
    Ghost { statements: Vec<Statement>, span: Span },
}

macro_rules! table {
    ($id:ident, $field:ident, $entry:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl std::ops::Index<$id> for Program {
            type Output = $entry;
            fn index(&self, id: $id) -> &$entry {
                &self.$field[id.0 as usize]
            }
        }
    };
}

table!(TypeId, types, TypeDecl);
table!(VarId, variables, Variable);
table!(PredicateId, predicates, Predicate);
table!(LogicFunctionId, logic_functions, LogicFunction);
table!(LemmaId, lemmas, Lemma);
