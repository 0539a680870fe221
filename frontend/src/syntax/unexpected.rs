//! Explains a token that the grammar has no place for.

use super::token::{Language, Spanned, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::forbidden;
use crate::span::Span;

/// The parser stopped at `tokens[index]`.
pub fn explain(tokens: &[Spanned], index: usize, text: &str, language: Language) -> Diagnostic {
    let Spanned { token, span } = &tokens[index];
    let written = &text[span.start as usize..span.end as usize];
    if language == Language::Annotation {
        return in_annotation(tokens, token, written, *span);
    }
    unexpected(token, written, *span)
}

fn unexpected(token: &Token, written: &str, span: Span) -> Diagnostic {
    let message = match token {
        Token::String(_) => "a string was not expected here".to_owned(),
        _ => format!("`{written}` was not expected here"),
    };
    Diagnostic::error(Code::Syntax, span, message)
}

fn in_annotation(tokens: &[Spanned], token: &Token, written: &str, span: Span) -> Diagnostic {
    let ghost = |what| forbidden(what, span);
    let error = match token.fixed() {
        "while" | "for" => return ghost("loop").note("a recursive lemma can stand for a loop"),
        "fun" | "function" | "rec" => return ghost("build a closure"),
        "try" => return ghost("handle an exception"),
        "requires" | "ensures" | "raises" | "given" | "trusted" | "decreases" | "invariant"
        | "predicate" | "lemma" | "proof" | "assume" | "at" | "carries" | "forall" | "exists" => {
            unexpected(token, written, span)
                .note(format!("`{written}` is a keyword in annotations"))
        }
        _ => unexpected(token, written, span),
    };
    hint(tokens, error)
}

/// Adds what the ends of an annotation suggest has gone wrong.
pub fn hint(tokens: &[Spanned], error: Diagnostic) -> Diagnostic {
    match tokens.first().map(|first| &first.token) {
        Some(Token::Fixed("invariant")) => error.note(
            "a loop's invariant stands first after `do`; any other is `invariant name params = ...`",
        ),
        _ if tokens.last().is_some_and(|last| last.token == Token::Infix("@")) => {
            error.note("an annotation ends with `*)`, with no `@` before it")
        }
        _ => error,
    }
}
