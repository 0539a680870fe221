//! Taking back a part of a proof that has failed, so that it can be run again with other resources.
//!
//! Unlike an attempt, the part runs as it would anywhere else: it reports all of its failures.

use crate::state::State;
use crate::verifier::{Step, Stop, Verifier};
use vantage_frontend::diagnostic::{Code, Severity};

pub(super) struct Checkpoint {
    state: State,
    diagnostics: usize,
    lasting_errors: usize,
    raised: usize,
    snapshots: usize,
    reordered: usize,
    gave_up: bool,
}

/// How a part of a proof went.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Passed,
    Failed,
    /// It met a limit or an error that no resource would help, and must not be taken back.
    Stuck,
}

impl Verifier<'_> {
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            state: self.state.clone(),
            diagnostics: self.diagnostics.len(),
            lasting_errors: self.lasting_errors,
            raised: self.exits.raised.len(),
            snapshots: self.probe.snapshots.len(),
            reordered: self.calls.reordered,
            gave_up: self.gave_up,
        }
    }

    pub(super) fn verdict_since<T>(&self, start: &Checkpoint, outcome: &Step<T>) -> Verdict {
        let new = self.diagnostics[start.diagnostics..].iter();
        let errors: Vec<_> = new.filter(|found| found.severity == Severity::Error).collect();
        if self.lasting_errors > start.lasting_errors
            || errors.iter().any(|error| matches!(error.code, Code::Undecided | Code::Internal))
        {
            Verdict::Stuck
        } else if errors.is_empty() && !matches!(outcome, Err(Stop::Failed(_))) {
            Verdict::Passed
        } else {
            Verdict::Failed
        }
    }

    /// Assumptions stay listed, since what was defined with them stays defined.
    pub(super) fn go_back(&mut self, start: &Checkpoint) {
        self.state = start.state.clone();
        self.diagnostics.truncate(start.diagnostics);
        self.exits.raised.truncate(start.raised);
        self.probe.snapshots.truncate(start.snapshots);
        (self.calls.reordered, self.gave_up) = (start.reordered, start.gave_up);
    }
}
