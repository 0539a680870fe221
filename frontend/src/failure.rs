//! Short ways to stop with a diagnostic.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::span::Span;

pub type Fallible<T> = Result<T, Box<Diagnostic>>;

pub fn fail<T>(code: Code, span: Span, message: impl Into<String>) -> Fallible<T> {
    Err(Diagnostic::error(code, span, message).into())
}

/// `what` is in the plural.
pub fn not_supported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(Code::Unsupported, span, format!("{what} are not supported"))
}

pub fn unsupported<T>(span: Span, what: &str) -> Fallible<T> {
    Err(not_supported(span, what).into())
}

pub fn too_deep<T>(span: Span) -> Fallible<T> {
    fail(Code::Limit, span, format!("this is nested more than {} deep", limits::NESTING))
}

pub fn forbidden(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::Ghost, span, format!("an annotation cannot {what}"))
}
