//! Runs a closed program through every execution that OCaml's memory model allows.
//!
//! This is the verifier's independent oracle: the two share only the core language.

mod bits;
mod code;
mod contention;
mod machine;
mod search;
mod state;
mod texts;
mod trace;

pub use trace::{Action, Step, Trace};

use std::time::Duration;
use vantage_frontend::{core::Program, diagnostic::Diagnostic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Plain cells have histories, and a read may be stale.
    Ocaml,
    /// Every read sees the latest write.
    SequentiallyConsistent,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub model: Model,
    /// Whether a race is only a warning, and the search goes on through it.
    pub allow_races: bool,
    pub max_states: usize,
    pub timeout: Duration,
}

impl Default for Options {
    fn default() -> Self {
        let timeout = Duration::from_secs(20);
        Options { model: Model::Ocaml, allow_races: false, max_states: 10_000_000, timeout }
    }
}

/// Why a search ended before it had seen every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    States,
    Time,
    /// A state has too many domains or too much data, or the states waiting take too much memory.
    Size,
    /// It had found a race, or another fault and then looked only a little further.
    Fault,
}

#[derive(Debug)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub trace: Trace,
}

#[derive(Debug)]
pub struct Exploration {
    /// Absent if the search was complete.
    pub bound: Option<Bound>,
    pub states: usize,
    /// The most memory that was held for visited and waiting states.
    pub bytes: usize,
    /// The distinct texts that finished executions print, in order.
    pub outcomes: Vec<Vec<u8>>,
    /// In the order found, so the shortest schedule comes first.
    pub findings: Vec<Finding>,
}

/// `program` has no annotations. `progress` is told the number of states from time to time.
pub fn explore(
    program: &Program,
    options: &Options,
    progress: &mut dyn FnMut(usize),
) -> Result<Exploration, Box<Diagnostic>> {
    Ok(search::run(&code::compile(program)?, options, progress))
}
