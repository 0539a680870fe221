//! The commands that editors use.
//!
//! The `server` keeps texts and results, and neither parses nor proves. It starts a process for each
//! `job`, and kills it to cancel. So its memory does not grow, and no input can take it down.

mod checks;
mod definition;
mod diagnostics;
mod disk;
mod job;
mod marks;
mod positions;
mod process;
mod server;
mod state;
mod transport;
mod uri;

pub use disk::Disk;

use crate::{panics, workers};
use clap::Subcommand;
use std::{path::PathBuf, process::ExitCode};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp {
        /// Some clients always pass this
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print what the proof owns, has seen and knows at a line
    State {
        #[arg(value_name = "FILE:LINE[:COLUMN]", value_parser = state::Point::parse)]
        point: state::Point,
    },
    #[command(name = process::SUBCOMMAND, hide = true)]
    Job,
}

pub fn run(command: &Command, include: &[PathBuf]) -> ExitCode {
    match command {
        Command::Lsp { .. } => server::run(include),
        Command::State { point } => state::run(point, include),
        Command::Job => deeply(|| job::run(include)).unwrap_or(ExitCode::FAILURE),
    }
}

/// `None` if `work` panics.
fn deeply<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    workers::on_deep_stack(|| panics::catch(work)).ok().flatten()
}
