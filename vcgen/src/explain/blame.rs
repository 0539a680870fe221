//! What to say if a goal is not proved. The caller of a rule supplies it.

use crate::heap::{Chunk, Wanted};
use crate::rules::Access;
use std::rc::Rc;
use vantage_encoding::Term;
use vantage_frontend::{diagnostic::Code, span::Span};

/// A place in the code that has an obligation.
#[derive(Clone)]
pub struct Site {
    pub code: Code,
    pub span: Span,
    /// Such as "the precondition of `f`".
    pub subject: String,
    pub label: String,
    pub beside: Option<(Span, &'static str)>,
}

impl Site {
    pub fn new(code: Code, span: Span, subject: &str, label: &str) -> Rc<Site> {
        Rc::new(Site { code, span, subject: subject.into(), label: label.into(), beside: None })
    }

    pub fn beside(self: Rc<Self>, span: Span, label: &'static str) -> Rc<Site> {
        Rc::new(Site { beside: Some((span, label)), ..Rc::unwrap_or_clone(self) })
    }
}

#[derive(Clone)]
pub struct Blame {
    pub site: Rc<Site>,
    pub problem: Problem,
    /// The smallest conjunct that failed.
    pub clause: Option<Span>,
    pub via: Vec<(Span, Rc<str>)>,
    /// Terms whose values in the counterexample are worth showing.
    pub values: Vec<(String, Term)>,
}

#[derive(Clone)]
pub enum Problem {
    /// The message is given whole. The note may be empty.
    Plain {
        message: String,
        note: String,
    },
    False,
    NotAFraction,
    /// No value was found for the variable of this name.
    NotFound(String),
    /// `owned` is the fraction of a cell that is held, if some may be.
    Missing {
        wanted: Wanted,
        owned: Option<Term>,
        notes: Vec<String>,
    },
    Denied {
        wanted: Wanted,
        access: Access,
        owned: Option<Term>,
        notes: Vec<String>,
    },
    Contents {
        chunk: Chunk,
        expected: Term,
    },
    Unseen {
        view: Term,
    },
    NotCarried {
        cell: Term,
        view: Term,
    },
    /// The chunk does not hold at the view `at`, or if there is none, for this domain.
    Stale {
        chunk: Chunk,
        at: Option<Term>,
    },
    StaleAccess {
        chunk: Chunk,
        access: Access,
    },
    /// Why each side of a disjunction failed.
    Neither(Vec<Blame>),
    Uncaught {
        exception: Term,
        note: String,
    },
    /// A contract on a function value is for another argument.
    OtherArgument,
    MayRaise,
    AlreadyHeld,
}

impl Problem {
    /// What was not owned, if that is the problem.
    pub fn wanted(&self) -> Option<&Wanted> {
        match self {
            Problem::Missing { wanted, .. } | Problem::Denied { wanted, .. } => Some(wanted),
            _ => None,
        }
    }

    pub fn plain(message: &str, note: &str) -> Problem {
        Problem::Plain { message: message.into(), note: note.into() }
    }
}

impl Blame {
    pub fn new(site: &Rc<Site>, problem: Problem) -> Self {
        Blame { site: site.clone(), problem, clause: None, via: Vec::new(), values: Vec::new() }
    }

    pub fn showing(self, values: Vec<(String, Term)>) -> Self {
        Blame { values, ..self }
    }

    pub fn beside(self, span: Span, label: &'static str) -> Self {
        Blame { site: self.site.beside(span, label), ..self }
    }
}
