//! What the verifier is told, and what it answers.

use serde::{Deserialize, Serialize};
use std::time::Duration;
use vantage_frontend::{diagnostic::Diagnostic, diagnostic::Severity, span::FileId, span::Span};

#[derive(Clone, Debug)]
pub struct Options {
    /// The solver's budget for one query, in its own units of work, so that verdicts repeat.
    pub rlimit: u32,
    /// The wall-clock limit for one item, behind `rlimit`.
    pub timeout: Duration,
    /// Whether to keep the SMT-LIB text of each query.
    pub keep_queries: bool,
    /// Whether to prove that the integers of real code stay within 63 bits.
    pub check_overflow: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            rlimit: 3_000_000,
            timeout: Duration::from_secs(20),
            keep_queries: false,
            check_overflow: false,
        }
    }
}

/// The verdict on a function, a lemma or a top-level effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ItemReport {
    pub name: String,
    pub span: Span,
    pub status: Status,
    pub diagnostics: Vec<Diagnostic>,
    pub assumptions: Vec<Assumption>,
    pub races: Vec<Race>,
    pub statistics: Statistics,
    /// Self-contained SMT-LIB scripts, in the order asked, if [`Options::keep_queries`] is set.
    pub queries: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    Verified,
    Failed,
    Undecided,
    Trusted,
    Unspecified,
    Unsupported,
}

/// Something that a proof relies on and does not prove. The span may be in the library.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Assumption {
    pub span: Span,
    pub message: String,
    /// The file of another module, if checking that module discharges it.
    pub proved_with: Option<FileId>,
}

/// An access that may race with another, which the proof allows for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Race {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Statistics {
    pub queries: u32,
    pub solver_time: Duration,
}

impl ItemReport {
    pub(crate) fn new(name: String, span: Span, status: Status) -> Self {
        ItemReport {
            name,
            span,
            status,
            diagnostics: Vec::new(),
            assumptions: Vec::new(),
            races: Vec::new(),
            statistics: Statistics::default(),
            queries: Vec::new(),
        }
    }

    /// On the item at the place of `error`, whose proof did not end.
    pub fn undecided(name: String, error: Diagnostic) -> Self {
        let report = ItemReport::new(name, error.primary.span, Status::Undecided);
        ItemReport { diagnostics: vec![error], ..report }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|found| found.severity == Severity::Error)
    }

    /// With each place replaced, if all have a replacement.
    pub(crate) fn moved(
        mut self,
        span: impl Fn(Span) -> Option<Span>,
        file: impl Fn(FileId) -> Option<FileId>,
    ) -> Option<Self> {
        let mut spans = vec![&mut self.span];
        for Diagnostic { primary, related, .. } in &mut self.diagnostics {
            spans.extend([primary].into_iter().chain(related).map(|label| &mut label.span));
        }
        for Assumption { span, proved_with, .. } in &mut self.assumptions {
            spans.push(span);
            if let Some(module) = proved_with {
                *module = file(*module)?;
            }
        }
        for place in spans.into_iter().chain(self.races.iter_mut().map(|race| &mut race.span)) {
            *place = span(*place)?;
        }
        Some(self)
    }
}
