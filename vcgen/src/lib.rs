//! The verifier: runs the core language symbolically, by the rules of Cosmo.
//!
//! This crate knows nothing of Z3, of surface syntax or of output formats.

mod assertions;
mod branch;
mod catalogue;
mod explain;
mod fingerprint;
mod ghost;
mod heap;
mod items;
mod probe;
mod proofs;
mod report;
mod rules;
mod state;
mod tasks;
mod vacuity;
mod values;
mod verifier;

pub use explain::Snapshot;
pub use fingerprint::Fingerprint;
pub use probe::{Cursor, Finding, Moment, NoState, state_at};
pub use proofs::Proofs;
pub use report::{Assumption, ItemReport, Options, Race, Statistics, Status};
pub use tasks::Task;

use vantage_frontend::core::Program;

/// Everything that there is to check in the program's file, with the default options.
pub fn tasks(program: &Program) -> Vec<Task> {
    tasks_with(program, &Options::default())
}

/// The same, for a check with these options.
pub fn tasks_with(program: &Program, options: &Options) -> Vec<Task> {
    Proofs::new(program, options).tasks()
}

/// Checks one task. For many, [`Proofs`] is faster.
pub fn verify(program: &Program, task: Task, options: &Options) -> Vec<ItemReport> {
    let mut reports = Vec::new();
    Proofs::new(program, options).verify(task, &mut |report| reports.push(report));
    reports
}
