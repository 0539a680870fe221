//! Turns a bug of ours into an `internal` error that costs only the work in which it happened.

use crate::{
    problem::{Kind, Place, Problem},
    sources::Sources,
};
use std::panic::{self, AssertUnwindSafe};
use vantage_frontend::{
    diagnostic::Code,
    span::{FileId, Span},
};

const DEBUG_VARIABLE: &str = "VANTAGE_DEBUG";

/// Keeps Rust's own account of a panic off the terminal, unless the user asks for it.
pub fn silence() {
    if std::env::var_os(DEBUG_VARIABLE).is_none() {
        panic::set_hook(Box::new(|_| {}));
    }
}

/// `None` if `work` panics. It must leave no half-changed state for others to read.
pub fn catch<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

pub fn problem(place: Place, subject: &str) -> Problem {
    let message = format!("Vantage hit a bug of its own, and could not check {subject}");
    Problem::error(Kind::Check(Code::Internal), place, message).note(advice())
}

pub fn advice() -> String {
    format!("please report it, with the output of a run under `{DEBUG_VARIABLE}=1`")
}

pub fn file_problem(sources: &Sources, file: FileId) -> Problem {
    problem(Place::at(Span { file, start: 0, end: 0 }), &format!("`{}`", sources[file].name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Report, Verdict};

    #[test]
    fn a_panic_makes_the_run_invalid() {
        assert_eq!(catch(|| -> u8 { panic!("a bug") }), None);
        assert_eq!(Report::refusal(problem(Place::Nowhere, "`f`")).verdict(), Verdict::Invalid);
    }
}
