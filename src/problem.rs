//! A diagnostic as the command reports it: it may belong to an item, and may have no span.

use vantage_explorer::Trace;
use vantage_frontend::{
    diagnostic::{Code, Diagnostic, Label, Severity},
    span::Span,
};

#[derive(Debug)]
pub struct Problem {
    pub severity: Severity,
    pub kind: Kind,
    pub item: Option<String>,
    pub message: String,
    pub place: Place,
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    /// The execution that shows it, if a search found it.
    pub trace: Option<Trace>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The command line is wrong.
    Usage,
    /// Something that `--deny` refuses.
    Denied,
    Check(Code),
}

#[derive(Debug)]
pub enum Place {
    Nowhere,
    /// A file or a folder as a whole, which the message names too.
    Path(String),
    Text(Label),
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Usage => "usage",
            Kind::Denied => "denied",
            Kind::Check(code) => code.name(),
        }
    }
}

impl Place {
    pub fn at(span: Span) -> Self {
        Place::Text(Label { span, message: String::new() })
    }
}

impl Problem {
    pub fn error(kind: Kind, place: Place, message: String) -> Self {
        Problem {
            severity: Severity::Error,
            kind,
            item: None,
            message,
            place,
            related: Vec::new(),
            notes: Vec::new(),
            trace: None,
        }
    }

    pub fn usage(message: String) -> Self {
        Problem::error(Kind::Usage, Place::Nowhere, message)
    }

    /// The system would not let `path` be read, written or created, as `verb` says.
    pub fn io(verb: &str, path: &std::path::Path, error: &std::io::Error) -> Self {
        let path = path.display().to_string();
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
        let message = format!("cannot {verb} `{path}`: {reason}");
        Problem::error(Kind::Check(Code::Io), Place::Path(path), message)
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn in_item(self, name: &str) -> Self {
        Problem { item: Some(name.to_owned()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Option<Span> {
        match &self.place {
            Place::Text(label) => Some(label.span),
            Place::Nowhere | Place::Path(_) => None,
        }
    }
}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Self {
        Problem {
            severity: diagnostic.severity,
            kind: Kind::Check(diagnostic.code),
            item: None,
            message: diagnostic.message,
            place: Place::Text(diagnostic.primary),
            related: diagnostic.related,
            notes: diagnostic.notes,
            trace: None,
        }
    }
}
