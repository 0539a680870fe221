//! The one form in which every phase reports a problem.

use crate::span::Span;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// Where the problem is, in the user's file.
    pub primary: Label,
    pub related: Vec<Label>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub span: Span,
    /// May be empty on a primary label.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Code {
    NoPermission,
    NotSeen,
    Bounds,
    Division,
    Overflow,
    Precondition,
    Postcondition,
    Assertion,
    LoopInvariant,
    Invariant,
    Exception,
    Reentrancy,
    Atomicity,
    Law,
    Termination,
    EvaluationOrder,
    Undecided,
    /// A warning: a proof that holds because no execution gets there.
    Vacuous,
    DataRace,
    Deadlock,
    Syntax,
    Type,
    Unsupported,
    NotObjective,
    Ghost,
    Limit,
    Io,
    NothingToVerify,
    Internal,
}

impl Code {
    /// The name that users see. It is part of the JSON contract.
    pub fn name(self) -> &'static str {
        match self {
            Code::NoPermission => "no-permission",
            Code::NotSeen => "not-seen",
            Code::Bounds => "bounds",
            Code::Division => "division",
            Code::Overflow => "overflow",
            Code::Precondition => "precondition",
            Code::Postcondition => "postcondition",
            Code::Assertion => "assertion",
            Code::LoopInvariant => "loop-invariant",
            Code::Invariant => "invariant",
            Code::Exception => "exception",
            Code::Reentrancy => "reentrancy",
            Code::Atomicity => "atomicity",
            Code::Law => "law",
            Code::Termination => "termination",
            Code::EvaluationOrder => "evaluation-order",
            Code::Undecided => "undecided",
            Code::Vacuous => "vacuous",
            Code::DataRace => "data-race",
            Code::Deadlock => "deadlock",
            Code::Syntax => "syntax",
            Code::Type => "type",
            Code::Unsupported => "unsupported",
            Code::NotObjective => "not-objective",
            Code::Ghost => "ghost",
            Code::Limit => "limit",
            Code::Io => "io",
            Code::NothingToVerify => "nothing-to-verify",
            Code::Internal => "internal",
        }
    }
}

impl Diagnostic {
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            code,
            message: message.into(),
            primary: Label { span, message: String::new() },
            related: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Sets the text under the primary span.
    pub fn labelled(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
