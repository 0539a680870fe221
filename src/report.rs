//! Everything that a run found, and the verdict that follows from it.

use crate::{
    problem::{Kind, Problem},
    sources::Sources,
};
use std::process::ExitCode;
use vantage_frontend::{
    TokenCount,
    diagnostic::Code,
    span::{FileId, Span},
};
use vantage_vcgen::{Race, Statistics};

#[derive(Default)]
pub struct Report {
    pub sources: Sources,
    /// By file, then by position.
    pub items: Vec<Item>,
    pub problems: Vec<Problem>,
    pub assumptions: Vec<Assumption>,
    /// The accesses that a proof allows to race.
    pub races: Vec<Race>,
    /// Functions with no contract that are not items, but that a top-level value may hold.
    pub held_functions: Vec<Span>,
    /// Present only when statistics were asked for, since times differ from run to run.
    pub sizes: Option<Vec<FileSize>>,
    /// Present in a run of `explore`.
    pub searches: Option<Vec<Search>>,
}

pub struct Search {
    pub file: FileId,
    pub complete: bool,
    pub states: usize,
    /// The memory that the states took, if statistics were asked for.
    pub bytes: Option<usize>,
    pub outcomes: Vec<String>,
}

pub struct Item {
    pub name: String,
    pub span: Span,
    pub status: Status,
    pub statistics: Statistics,
    /// It is unsupported, and the run does not need it.
    pub excused: bool,
    /// Its verdict came from the cache.
    pub cached: bool,
    /// It is code that runs at top level, so its file is a program that `explore` can run.
    pub is_effect: bool,
    /// Of a value, in a run of `check`.
    pub ty: Option<String>,
}

/// In the order of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Verified,
    /// Only `check` gives it.
    Supported,
    Failed,
    Undecided,
    Unsupported,
    Trusted,
    Unspecified,
}

impl From<vantage_vcgen::Status> for Status {
    fn from(status: vantage_vcgen::Status) -> Self {
        match status {
            vantage_vcgen::Status::Verified => Status::Verified,
            vantage_vcgen::Status::Failed => Status::Failed,
            vantage_vcgen::Status::Undecided => Status::Undecided,
            vantage_vcgen::Status::Unsupported => Status::Unsupported,
            vantage_vcgen::Status::Trusted => Status::Trusted,
            vantage_vcgen::Status::Unspecified => Status::Unspecified,
        }
    }
}

impl Item {
    pub fn new(name: Option<&str>, span: Span, status: Status) -> Self {
        let (name, statistics) = (name.unwrap_or("toplevel").to_owned(), Statistics::default());
        let is_effect = name == "toplevel";
        Item { name, span, status, statistics, excused: false, cached: false, is_effect, ty: None }
    }
}

pub struct Assumption {
    pub message: String,
    pub span: Option<Span>,
}

pub struct FileSize {
    pub file: FileId,
    pub tokens: TokenCount,
}

/// A run has the greatest verdict of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Ok,
    Undecided,
    Failed,
    Invalid,
}

impl Report {
    /// The report of a run that could not take place.
    pub fn refusal(problem: Problem) -> Self {
        Report { problems: vec![problem], ..Report::default() }
    }

    pub fn verdict(&self) -> Verdict {
        let errors = self.problems.iter().filter(|problem| problem.is_error());
        let of_errors = errors.map(|error| Verdict::of_error(error.kind));
        let of_items = self
            .items
            .iter()
            .filter(|item| !item.excused)
            .map(|item| Verdict::of_item(item.status));
        of_errors.chain(of_items).max().unwrap_or(Verdict::Ok)
    }

    /// Puts the problems in order of place, and keeps the order of those that share one.
    pub fn sort_problems(&mut self) {
        self.problems.sort_by_key(|problem| problem.span().map(|span| (span.file, span.start)));
    }

    /// Whether `file` is embedded in the binary. Its name would not tell: a user may choose any.
    pub fn is_in_library(&self, file: FileId) -> bool {
        let module = vantage_specs::MODULES.get(file.0 as usize);
        module.is_some_and(|module| module.file == self.sources[file].name)
    }

    pub fn items_in(&self, file: FileId) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(move |item| item.span.file == file)
    }
}

pub fn total_statistics<'a>(items: impl IntoIterator<Item = &'a Item>) -> Statistics {
    items.into_iter().fold(Statistics::default(), |total, item| Statistics {
        queries: total.queries + item.statistics.queries,
        solver_time: total.solver_time + item.statistics.solver_time,
    })
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Verified => "verified",
        Status::Supported => "supported",
        Status::Failed => "failed",
        Status::Undecided => "undecided",
        Status::Trusted => "trusted",
        Status::Unspecified => "unspecified",
        Status::Unsupported => "unsupported",
    }
}

impl Verdict {
    fn of_error(kind: Kind) -> Self {
        match kind {
            Kind::Usage
            | Kind::Check(
                Code::Syntax
                | Code::Type
                | Code::Unsupported
                | Code::NotObjective
                | Code::Ghost
                | Code::Limit
                | Code::Io
                | Code::NothingToVerify
                | Code::Internal,
            ) => Verdict::Invalid,
            Kind::Check(Code::Undecided) => Verdict::Undecided,
            Kind::Denied | Kind::Check(_) => Verdict::Failed,
        }
    }

    fn of_item(status: Status) -> Self {
        match status {
            Status::Verified | Status::Supported | Status::Trusted | Status::Unspecified => {
                Verdict::Ok
            }
            Status::Undecided => Verdict::Undecided,
            Status::Failed => Verdict::Failed,
            Status::Unsupported => Verdict::Invalid,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Verdict::Ok => "ok",
            Verdict::Undecided => "undecided",
            Verdict::Failed => "failed",
            Verdict::Invalid => "invalid",
        }
    }

    pub fn exit_code(self) -> ExitCode {
        self.number().into()
    }

    pub fn number(self) -> u8 {
        match self {
            Verdict::Ok => 0,
            Verdict::Failed => 1,
            Verdict::Invalid => 2,
            Verdict::Undecided => 3,
        }
    }
}
