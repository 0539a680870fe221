//! The JSON report as a client reads it, declared apart from the code that writes it.

use serde::Deserialize;
use std::fmt;

#[derive(Debug, Deserialize)]
pub struct Report {
    pub version: u32,
    pub status: Verdict,
    pub items: Vec<Item>,
    pub diagnostics: Vec<Diagnostic>,
    pub assumptions: Vec<Assumption>,
    pub races: Vec<Assumption>,
    pub statistics: Option<Statistics>,
    pub complete: Option<bool>,
    pub states: Option<usize>,
    pub outcomes: Option<Vec<String>>,
}

/// In order of precedence, lowest first.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Ok,
    Undecided,
    Failed,
    Invalid,
}

#[derive(Debug, Deserialize)]
pub struct Item {
    pub name: String,
    pub file: String,
    pub line: usize,
    pub status: Status,
    #[serde(rename = "type")]
    pub ty: Option<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Verified,
    Supported,
    Failed,
    Undecided,
    Trusted,
    Unspecified,
    Unsupported,
}

#[derive(Debug, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: String,
    pub item: Option<String>,
    pub message: String,
    pub file: Option<String>,
    pub start: Option<Position>,
    pub end: Option<Position>,
    pub label: Option<String>,
    pub related: Vec<Related>,
    pub notes: Vec<String>,
    pub trace: Option<Vec<Step>>,
}

#[derive(Debug, Deserialize)]
pub struct Step {
    pub step: usize,
    pub domain: usize,
    pub action: String,
    pub line: usize,
    pub reads_from: Option<usize>,
    pub stale: bool,
    pub races_with: Option<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    pub offset: usize,
}

#[derive(Debug, Deserialize)]
pub struct Related {
    pub message: String,
    pub file: String,
    pub start: Position,
}

#[derive(Debug, Deserialize)]
pub struct Assumption {
    pub message: String,
    pub file: Option<String>,
    pub line: Option<usize>,
}

#[derive(Debug, Deserialize)]
pub struct Statistics {
    pub queries: usize,
    pub files: Vec<FileStatistics>,
}

#[derive(Debug, Deserialize)]
pub struct FileStatistics {
    pub code_tokens: usize,
    pub annotation_tokens: usize,
}

impl Verdict {
    pub fn implied_by<'a>(codes: impl IntoIterator<Item = &'a str>) -> Self {
        let of_code = |code| match code {
            "syntax" | "type" | "unsupported" | "not-objective" | "ghost" | "limit" | "io"
            | "nothing-to-verify" | "internal" | "usage" => Verdict::Invalid,
            "undecided" => Verdict::Undecided,
            _ => Verdict::Failed,
        };
        codes.into_iter().map(of_code).max().unwrap_or(Verdict::Ok)
    }

    pub fn exit_code(self) -> i32 {
        match self {
            Verdict::Ok => 0,
            Verdict::Failed => 1,
            Verdict::Invalid => 2,
            Verdict::Undecided => 3,
        }
    }
}

impl Report {
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn codes(&self) -> Vec<&str> {
        self.errors().map(|error| error.code.as_str()).collect()
    }

    #[track_caller]
    pub fn assert_verdict(&self, expected: Verdict) {
        assert_eq!(self.status, expected, "\n{self}");
    }

    /// An item is rejected only with a reason, and is never verified despite one.
    #[track_caller]
    pub fn assert_items_agree_with_errors(&self) {
        for Item { name, status, .. } in &self.items {
            let has_error = self.errors().any(|error| error.item.as_ref() == Some(name));
            let is_shadowed = self.items.iter().filter(|other| other.name == *name).count() > 1;
            let agrees = match status {
                Status::Failed | Status::Undecided => has_error,
                Status::Unsupported => {
                    has_error
                        || self.diagnostics.iter().any(|found| found.item.as_ref() == Some(name))
                }
                Status::Verified | Status::Supported | Status::Trusted | Status::Unspecified => {
                    !has_error || is_shadowed
                }
            };
            assert!(agrees, "the status of `{name}` does not follow from its errors\n{self}");
        }
    }
}

impl Diagnostic {
    pub fn line(&self) -> Option<usize> {
        self.start.map(|start| start.line)
    }

    /// Whether the message, a label or a note contains `text`.
    pub fn mentions(&self, text: &str) -> bool {
        let related = self.related.iter().map(|related| &related.message);
        let mut texts = [&self.message].into_iter().chain(&self.label).chain(related);
        texts.any(|own| own.contains(text)) || self.notes.iter().any(|note| note.contains(text))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for diagnostic in &self.diagnostics {
            write!(out, "{diagnostic}")?;
        }
        for Item { name, file, line, status, .. } in &self.items {
            writeln!(out, "{file}:{line}: {name}: {status:?}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let (Some(file), Some(start)) = (&self.file, self.start) {
            write!(out, "{file}:{}:{}: ", start.line, start.column)?;
        }
        let item = self.item.as_ref().map(|item| format!(" in {item}")).unwrap_or_default();
        writeln!(out, "{:?}[{}]{item}: {}", self.severity, self.code, self.message)?;
        for Related { message, file, start } in &self.related {
            writeln!(out, "    {file}:{}: {message}", start.line)?;
        }
        self.label.iter().chain(&self.notes).try_for_each(|text| writeln!(out, "    = {text}"))
    }
}
