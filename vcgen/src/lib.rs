//! The verifier: runs the core language symbolically, by the rules of Cosmo.
//!
//! This crate knows nothing of Z3, of surface syntax or of output formats.

mod report;

pub use report::{Assumption, ItemReport, Options, Statistics, Status};

use vantage_frontend::core::Program;

/// A part of a program that can be checked apart from the rest.
#[derive(Clone, Copy, Debug)]
pub struct Task;

/// Everything that there is to check in the program's file.
pub fn tasks(_program: &Program) -> Vec<Task> {
    Vec::new()
}

/// Checks one task, which has one item or several.
pub fn verify(_program: &Program, _task: Task, _options: &Options) -> Vec<ItemReport> {
    Vec::new()
}
