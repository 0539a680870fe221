//! From annotated OCaml text to the [`core`] language.
//!
//! This crate knows nothing of solvers, files or terminals.

pub mod core;
pub mod diagnostic;
pub mod span;

use diagnostic::{Code, Diagnostic};
use span::{FileId, Span};

/// The source text of one module.
#[derive(Clone, Copy, Debug)]
pub struct Unit<'a> {
    pub module: &'a str,
    pub file: FileId,
    pub text: &'a str,
}

#[derive(Debug)]
pub struct Compiled {
    /// Absent exactly when one of the diagnostics is an error.
    pub program: Option<core::Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Each module of the library may use those before it, and the first is open everywhere.
pub fn compile(_library: &[Unit], main: Unit) -> Compiled {
    let span = Span { file: main.file, start: 0, end: 0 };
    let error = Diagnostic::error(Code::Internal, span, "the frontend is not written yet");
    Compiled { program: None, diagnostics: vec![error] }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenCount {
    pub code: usize,
    pub annotations: usize,
}

/// Plain comments and the delimiters of annotations do not count.
pub fn count_tokens(_text: &str) -> Option<TokenCount> {
    None
}
