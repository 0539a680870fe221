//! From annotated OCaml text to the [`core`] language.
//!
//! `syntax` parses code and annotations apart and joins them by position. `typing` resolves names,
//! infers types and builds the core. `checks` enforces the rules of annotations that types do not,
//! and `lowering` gives the core its final form.
//!
//! This crate knows nothing of solvers, files or terminals.

pub mod core;
pub mod diagnostic;
pub mod span;

mod checks;
mod failure;
mod graph;
mod limits;
mod lowering;
mod make;
mod pipeline;
mod reader;
mod syntax;
mod typing;

pub use reader::Reader;

use diagnostic::Diagnostic;
use pipeline::{Goal, Sources};
use span::{FileId, Span};
use syntax::Annotations;

/// The source text of one module.
#[derive(Clone, Copy, Debug)]
pub struct Unit<'a> {
    pub module: &'a str,
    pub file: FileId,
    pub text: &'a str,
}

/// A module's `.ml` and `.mli`.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    pub name: &'a str,
    pub implementation: Option<Unit<'a>>,
    pub interface: Option<Unit<'a>>,
}

impl<'a> From<Unit<'a>> for Module<'a> {
    fn from(unit: Unit<'a>) -> Self {
        Module { name: unit.module, implementation: Some(unit), interface: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Implementation,
    Interface,
}

#[derive(Debug)]
pub struct Compiled {
    /// Absent exactly when one of the diagnostics is an error.
    pub program: Option<core::Program>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Library,
    User,
}

type Outcome<T> = Result<T, Vec<Diagnostic>>;

/// Each module of the library may use those before it, and the first is open everywhere.
///
/// The deepest input that is accepted needs a stack of 256 MB.
pub fn compile(library: &[Unit], main: Unit) -> Compiled {
    compile_module(library, &[], main.into())
}

/// Like [`compile`], but every annotation is a plain comment, in the library too. The program has
/// no contracts, ghost nodes or ghost fields, and each loop has the empty invariant.
pub fn compile_code(library: &[Unit], main: Unit) -> Compiled {
    compile_module_code(library, &[], main.into())
}

/// Each import may use those before it, and shadows a module of the library. One that has an
/// interface is seen only through it.
pub fn compile_module(library: &[Unit], imports: &[Module], main: Module) -> Compiled {
    Reader::default().compile_module(library, imports, main)
}

/// Like [`compile_code`], with the implementation of every import. A signature only decides which
/// names are visible, and the body of a functor is there only where it is applied.
pub fn compile_module_code(library: &[Unit], imports: &[Module], main: Module) -> Compiled {
    Reader::default().compile_module_code(library, imports, main)
}

/// The top-level modules that the text may need, each with its first mention. There are none if it
/// does not parse.
pub fn dependencies(unit: Unit, part: Part, annotations: bool) -> Vec<(String, Span)> {
    Reader::default().dependencies(unit, part, annotations)
}

/// These do what the functions of the same names do.
impl Reader {
    pub fn compile_module(&self, library: &[Unit], imports: &[Module], main: Module) -> Compiled {
        Sources { reader: self, library, imports, main }.compile(Goal::Prove)
    }

    pub fn compile_module_code(
        &self,
        library: &[Unit],
        imports: &[Module],
        main: Module,
    ) -> Compiled {
        Sources { reader: self, library, imports, main }.compile(Goal::Run)
    }

    /// Like [`compile_module`], but of the program only `outline` and `unsupported` may be used. The
    /// module needs no implementation.
    pub fn check_module(&self, library: &[Unit], imports: &[Module], main: Module) -> Compiled {
        Sources { reader: self, library, imports, main }.compile(Goal::Check)
    }

    /// Where the name at `offset` in `within`, which is a file of `main`, is defined. Other items may
    /// have errors, as long as the files parse.
    pub fn definition(
        &self,
        library: &[Unit],
        imports: &[Module],
        main: Module,
        within: Unit,
        offset: u32,
    ) -> Option<Span> {
        Sources { reader: self, library, imports, main }.definition(within, offset)
    }

    pub fn dependencies(&self, unit: Unit, part: Part, annotations: bool) -> Vec<(String, Span)> {
        let annotations = if annotations { Annotations::Attach } else { Annotations::Ignore };
        let file = self.read(unit, part, Origin::User, annotations);
        file.tree.as_ref().map_or_else(|_| Vec::new(), |tree| tree.dependencies.clone())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenCount {
    pub code: usize,
    pub annotations: usize,
}

/// Plain comments and the delimiters of annotations do not count.
pub fn count_tokens(text: &str) -> Option<TokenCount> {
    let lexed = syntax::lex(FileId(0), text, Annotations::Attach).ok()?;
    let annotations = lexed.annotations.iter().map(|annotation| annotation.tokens.len()).sum();
    Some(TokenCount { code: lexed.code.len(), annotations })
}
