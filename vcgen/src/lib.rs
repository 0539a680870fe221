//! The verifier: runs the core language symbolically, by the rules of Cosmo.
//!
//! This crate knows nothing of Z3, of surface syntax or of output formats.

mod assertions;
mod branch;
mod catalogue;
mod explain;
mod ghost;
mod heap;
mod items;
mod probe;
mod report;
mod rules;
mod state;
mod values;
mod verifier;

pub use explain::Snapshot;
pub use items::{Task, tasks, tasks_with};
pub use probe::{Cursor, Finding, Moment, NoState, state_at};
pub use report::{Assumption, ItemReport, Options, Race, Statistics, Status};

use vantage_encoding::in_fresh_context;
use vantage_frontend::core::Program;

/// Checks one task, which has one item or several. It recurses as deep as the program nests.
///
/// The answer does not depend on what the thread did before. Proofs share the thread's solver
/// context, which is much faster, but counterexamples and query texts come from a fresh one.
pub fn verify(program: &Program, task: Task, options: &Options) -> Vec<ItemReport> {
    let check = || task.check(program, options);
    if !options.keep_queries {
        let (started, reports) = (std::time::Instant::now(), check());
        let out_of_time = started.elapsed() >= options.timeout;
        if out_of_time || reports.iter().all(|report| report.diagnostics.is_empty()) {
            return reports;
        }
    }
    in_fresh_context(check)
}
