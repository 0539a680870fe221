//! From annotated OCaml text to the [`core`] language.
//!
//! This crate knows nothing of solvers, files or terminals.

pub mod core;
pub mod diagnostic;
pub mod span;
