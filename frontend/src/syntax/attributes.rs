//! Takes attributes and extension nodes out of the tokens of code, so that the grammar need not
//! know each place where one may stand.

use super::keywords::ends_operand;
use super::token::{Spanned, Token};
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::span::Span;
use std::cell::RefCell;

/// Where the attributes stood that change what code means.
#[derive(Default)]
pub struct Marks {
    /// The ends of the tokens before `[@atomic]`.
    atomic: Vec<u32>,
    /// The ends of the tokens before `[@@unboxed]`, and the starts of those after `type[@unboxed]`.
    unboxed: Vec<u32>,
    /// Each `%name` after a keyword that no item has claimed yet.
    extensions: RefCell<Vec<Span>>,
}

impl Marks {
    pub fn is_atomic(&self, field: Span) -> bool {
        self.atomic.binary_search(&field.end).is_ok()
    }

    pub fn is_unboxed(&self, declaration: Span) -> bool {
        [declaration.start, declaration.end].iter().any(|at| self.unboxed.binary_search(at).is_ok())
    }

    /// Items are built from the inside out, so each extension goes to the innermost around it.
    pub fn claim_extension(&self, item: Span) -> Option<Span> {
        let mut all = self.extensions.borrow_mut();
        let [from, to] = [item.start, item.end].map(|at| all.partition_point(|one| one.start < at));
        all.drain(from..to).next()
    }
}

pub fn remove(tokens: Vec<Spanned<'_>>) -> Fallible<(Vec<Spanned<'_>>, Marks)> {
    let (mut kept, mut marks) = (Vec::<Spanned>::with_capacity(tokens.len()), Marks::default());
    let mut index = 0;
    while let Some(first) = tokens.get(index) {
        let (name, after_name) = match first.token {
            Token::Fixed("[@" | "[@@" | "[@@@" | "[%" | "[%%") => name_at(&tokens, index + 1),
            Token::Infix("%") if kept.last().is_some_and(|last| takes_extension(&last.token)) => {
                index = name_at(&tokens, index + 1).1;
                marks.extensions.get_mut().push(first.span.to(tokens[index - 1].span));
                continue;
            }
            _ => {
                kept.push(first.clone());
                index += 1;
                continue;
            }
        };
        let name = name.strip_prefix("ocaml.").unwrap_or(&name);
        let mut keep = |text, last: usize| {
            kept.push(Spanned { token: Token::Fixed(text), span: first.span.to(tokens[last].span) })
        };
        if (first.token.fixed(), name) == ("[%", "atomic.loc") {
            keep("[%atomic.loc", after_name - 1);
            index = after_name;
            continue;
        }
        let last = closing(&tokens, index)?;
        index = last + 1;
        match (first.token.fixed(), name) {
            ("[%", _) => keep("<extension>", last),
            ("[%%", _) => keep("<item extension>", last),
            ("[@", "atomic") => {
                let field = kept.iter().rev().take(2).find(|found| found.token.fixed() != ";");
                marks.atomic.extend(field.map(|found| found.span.end));
            }
            ("[@@", "unboxed") => marks.unboxed.extend(kept.last().map(|found| found.span.end)),
            ("[@", "unboxed")
                if kept.last().is_some_and(starts_declaration)
                    && marks.unboxed.last().is_none_or(|&start| start < first.span.start) =>
            {
                marks.unboxed.extend(declaration_start(&tokens, index)?);
            }
            // `a + b [@x] * c` means `(a + b) * c`.
            ("[@", _)
                if tokens.get(index).is_some_and(|next| binds_tightly(&next.token))
                    && kept.last().is_some_and(|last| ends_operand(&last.token)) =>
            {
                let span = first.span;
                kept.push(Spanned { token: Token::Fixed("<attribute>"), span });
            }
            _ => {}
        }
    }
    marks.unboxed.sort_unstable();
    Ok((kept, marks))
}

/// The dotted name that starts at `index`, and the index after it.
fn name_at(tokens: &[Spanned], mut index: usize) -> (String, usize) {
    let mut name = String::new();
    while let Some(Token::Lower(word) | Token::Upper(word) | Token::Fixed(word)) =
        tokens.get(index).map(|found| &found.token)
        && word.starts_with(char::is_alphabetic)
    {
        name.push_str(word);
        index += 1;
        if tokens.get(index).is_none_or(|next| next.token.fixed() != ".") {
            break;
        }
        name.push('.');
        index += 1;
    }
    (name, index)
}

/// The index of the bracket that closes the one at `start`.
fn closing(tokens: &[Spanned], start: usize) -> Fallible<usize> {
    let mut depth = 0;
    let length = tokens[start..].iter().position(|found| {
        if !matches!(found.token.fixed(), "begin" | "end") {
            depth += found.token.nesting();
        }
        depth == 0
    });
    length.map_or_else(
        || fail(Code::Syntax, tokens[start].span, "this bracket is never closed"),
        |length| Ok(start + length),
    )
}

fn starts_declaration(found: &Spanned) -> bool {
    matches!(found.token.fixed(), "type" | "and")
}

/// Where the first token from `index` on starts that is part of the declaration itself.
fn declaration_start(tokens: &[Spanned], mut index: usize) -> Fallible<Option<u32>> {
    while let Some(next) = tokens.get(index) {
        match next.token.fixed() {
            "[@" => index = closing(tokens, index)? + 1,
            "nonrec" => index += 1,
            _ => return Ok(Some(next.span.start)),
        }
    }
    Ok(None)
}

fn takes_extension(token: &Token) -> bool {
    let word = token.fixed();
    word == ";"
        || word.starts_with(char::is_alphabetic)
            && !matches!(word, "true" | "false" | "end" | "done")
}

fn binds_tightly(token: &Token) -> bool {
    match token {
        Token::Infix(text) => {
            !text.starts_with(['=', '<', '>', '|', '&', '$', '!', '@', '^']) && *text != "or"
        }
        _ => matches!(token.fixed(), "::" | "+" | "-" | "*" | "+." | "-." | "+="),
    }
}
