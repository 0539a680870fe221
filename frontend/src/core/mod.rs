//! The core language: a typed, resolved program in which every node has a span.
//!
//! Names are typed indices into the tables of [`Program`], and are unique in the whole program.
//! Overloading, sugar and the scopes of ghost names are gone by this point.

mod expr;
mod ghost;
mod spec;
mod types;
mod visit;

pub use expr::*;
pub use ghost::*;
pub use spec::*;
pub use types::*;
pub use visit::*;

use crate::diagnostic::Diagnostic;
use crate::span::{FileId, Span};
use serde::Serialize;

/// One module, together with the library and the other modules that it uses.
#[derive(Debug)]
pub struct Program {
    /// The module's `.ml` file, and its `.mli`.
    pub file: FileId,
    pub interface: Option<FileId>,
    /// The files of the standard library.
    pub library: Vec<FileId>,
    /// Starts with the built-in types, at the indices that [`TypeId`] names.
    pub types: Vec<TypeDecl>,
    pub variables: Vec<Variable>,
    pub predicates: Vec<Predicate>,
    pub logic_functions: Vec<LogicFunction>,
    pub lemmas: Vec<Lemma>,
    pub algebras: Vec<Algebra>,
    /// In order of evaluation: the library's, those of other modules, then the file's. Submodules are
    /// flattened. A variable that no definition binds, such as a `val` with no contract, is unknown.
    pub definitions: Vec<Definition>,
    pub exports: Vec<Export>,
    /// Whether an `Atomic.t` may stand for an `Atomic.Loc.t`, which at run time is a pair that names a cell.
    pub has_locations: bool,
    /// The items of the module that are left out of the program, with all that uses them.
    pub unsupported: Vec<Unsupported>,
    /// The other items of the module, if it was compiled only to be checked.
    pub outline: Vec<Outlined>,
}

#[derive(Debug)]
pub struct Unsupported {
    /// Absent if the item binds no name.
    pub name: Option<String>,
    /// Of the name, or else of the item.
    pub span: Span,
    pub reason: Diagnostic,
    pub demand: Demand,
}

/// Whether a proof of the module can do without an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    Optional,
    /// It is an effect, or a promise of a signature.
    Needed,
    Annotated,
}

#[derive(Debug)]
pub struct Outlined {
    pub name: Option<String>,
    pub span: Span,
    /// Of a value, as OCaml writes it.
    pub ty: Option<String>,
}

impl Program {
    pub(crate) fn new(file: FileId, interface: Option<FileId>) -> Self {
        Program {
            file,
            interface,
            library: Vec::new(),
            types: Vec::new(),
            variables: Vec::new(),
            predicates: Vec::new(),
            logic_functions: Vec::new(),
            lemmas: Vec::new(),
            algebras: Vec::new(),
            definitions: Vec::new(),
            exports: Vec::new(),
            has_locations: false,
            unsupported: Vec::new(),
            outline: Vec::new(),
        }
    }

    /// Whether the span is in the module itself.
    pub fn owns(&self, span: Span) -> bool {
        span.file == self.file || Some(span.file) == self.interface
    }

    pub fn is_in_library(&self, span: Span) -> bool {
        self.library.contains(&span.file)
    }

    /// A function of the definition with this index, which must be a group of functions.
    pub fn member(&self, definition: usize, member: usize) -> &(VarId, Function) {
        match &self.definitions[definition] {
            Definition::Functions(group, _) => &group.members[member],
            _ => panic!("this definition has no functions"),
        }
    }

    pub fn exports_of(&self, value: VarId) -> impl Iterator<Item = &Export> {
        self.exports.iter().filter(move |export| export.value == value)
    }

    /// A predicate of the library, by a name such as `Ghost.own`.
    pub fn library_predicate(&self, name: &str) -> Option<PredicateId> {
        self.position(self.predicates.iter().map(|each| &each.signature), name).map(PredicateId)
    }

    pub fn library_function(&self, name: &str) -> Option<LogicFunctionId> {
        let all = self.logic_functions.iter().map(|each| &each.signature);
        self.position(all, name).map(LogicFunctionId)
    }

    pub fn library_lemma(&self, name: &str) -> Option<LemmaId> {
        self.position(self.lemmas.iter().map(|each| &each.signature), name).map(LemmaId)
    }

    fn position<'p>(&self, all: impl Iterator<Item = &'p Signature>, name: &str) -> Option<u32> {
        let mut library = all.zip(0..).take_while(|(each, _)| self.is_in_library(each.span));
        library.find(|(each, _)| each.name == name).map(|found| found.1)
    }
}

/// The obligation that a value meets the contract of a `val`: in the module's `.mli`, in a signature
/// that seals a submodule, or in the parameter of a functor that is applied.
#[derive(Debug, Serialize)]
pub struct Export {
    /// Such as `acquire` or `Spin_lock.acquire`.
    pub name: String,
    pub value: VarId,
    /// `fun x y -> (*@ the contract *) value x y`. Its body has the span `span`.
    pub wrapper: Function,
    pub ty: Type,
    /// In the module itself: the value's name, or else the module expression.
    pub span: Span,
}

/// Whether a definition or a declaration is this module's to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Scope {
    Checked,
    /// It belongs to the library, another module or a signature. Or it is a function or a declaration
    /// in the copy that applying a functor makes. Or it is an effect in the body of a functor, which
    /// runs only in such a copy.
    Given,
}

#[derive(Debug, Serialize)]
pub struct Variable {
    /// As written, and qualified at the top level of any other module (`Mutex.lock`, but `incr`).
    /// It is `_` for a variable that the lowering made up.
    pub name: String,
    pub ty: Type,
    /// The type variables that its `let` generalises. For a function they include those that only
    /// its annotations mention.
    pub generics: Vec<TypeVar>,
    pub span: Span,
}

/// A top-level definition. The span of a checked effect is in the module itself.
#[derive(Debug, Serialize)]
pub enum Definition {
    /// `let f x = ...`, or a whole `let rec`.
    Functions(Functions, Scope),
    /// Any other `let ... and ...`, or a bare expression.
    Values { bindings: Vec<(Pattern, Expr)>, span: Span, scope: Scope },
    /// `ghost let g = ...` and other ghost statements at top level.
    Ghost { statements: Vec<Statement>, span: Span, scope: Scope },
}

macro_rules! table {
    ($id:ident, $field:ident, $entry:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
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
