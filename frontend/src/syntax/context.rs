//! Gives tokens the roles that depend on their neighbours, which keeps the grammar LR(1) and
//! leaves most words of the annotation language free for use as names.

use super::keywords;
use super::token::{Language, Spanned, Token};
use crate::Origin;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, unsupported};

pub fn prepare_code(tokens: Vec<Spanned<'_>>) -> Fallible<Vec<Spanned<'_>>> {
    let mut tokens = join_qualifiers(drop_attributes(tokens)?);
    for pair in tokens.windows(2) {
        // Each evaluation of one makes a new constructor, which the core cannot express.
        if (pair[0].token.fixed(), pair[1].token.fixed()) == ("let", "exception") {
            return unsupported(pair[0].span.to(pair[1].span), "local exceptions");
        }
    }
    mark_final_semicolons(&mut tokens, Language::Code);
    Ok(tokens)
}

/// For each token of code, whether it is part of a `val`.
pub fn in_val(code: &[Spanned]) -> Vec<bool> {
    let step = |inside: &mut bool, found: &Spanned| {
        match found.token.fixed() {
            "val" => *inside = true,
            "type" | "exception" | "external" | "open" | "include" | "module" | "end" | ";;" => {
                *inside = false
            }
            _ => {}
        }
        Some(*inside)
    };
    code.iter().scan(false, step).collect()
}

/// After a `val`, an annotation that starts with no keyword starts with a header.
pub fn mark_header(tokens: &mut Vec<Spanned>) {
    if let Some(&Spanned { token: Token::Lower(_) | Token::Fixed("(" | "_"), span }) =
        tokens.first()
    {
        tokens.insert(0, Spanned { token: Token::Fixed("<header>"), span });
    }
}

/// `code` is all the code before the annotation.
pub fn prepare_annotation<'s>(
    tokens: Vec<Spanned<'s>>,
    code: &[Spanned],
    origin: Origin,
) -> Vec<Spanned<'s>> {
    let mut tokens = join_qualifiers(tokens);
    keywords::mark(&mut tokens, code, origin);
    mark_final_semicolons(&mut tokens, Language::Annotation);
    mark_function_bodies(&mut tokens);
    if tokens.first().is_some_and(|first| first.token.fixed() == "with") {
        separate_ghost_arguments(&mut tokens);
    }
    mark_targets(tokens)
}

pub fn join_qualifiers(tokens: Vec<Spanned<'_>>) -> Vec<Spanned<'_>> {
    let mut joined: Vec<Spanned> = Vec::with_capacity(tokens.len());
    for next in tokens {
        if next.token.fixed() == "."
            && let Some(last) = joined.last_mut()
            && let Token::Upper(name) = last.token
        {
            *last = Spanned { token: Token::Qualifier(name), span: last.span.to(next.span) };
        } else {
            joined.push(next);
        }
    }
    joined
}

fn mark_final_semicolons(tokens: &mut [Spanned], language: Language) {
    for index in 0..tokens.len() {
        let ends = |next: &Spanned| match next.token.fixed() {
            ")" | "]" | "|]" | "}" | "|" | ";;" | ":" | "->" | "end" | "done" | "in" | "with"
            | "and" | "then" | "else" | "do" | "to" | "downto" | "type" | "exception"
            | "external" | "module" | "include" | "field" | "predicate" | "invariant" | "lemma"
            | "ghost" | "duplicable" | "objective" | "local" | "init" | "transition" => true,
            "open" => language == Language::Code,
            "function" => language == Language::Annotation,
            _ => false,
        };
        if tokens[index].token.fixed() == ";" && tokens.get(index + 1).is_none_or(ends) {
            tokens[index].token = Token::Fixed("<final ;>");
        }
    }
}

/// In `function f n decreases n = e`, the `=` is no comparison.
fn mark_function_bodies(tokens: &mut [Spanned]) {
    let (mut depth, mut in_header) = (0, false);
    for Spanned { token, .. } in tokens {
        depth += token.nesting();
        match token.fixed() {
            "function" => in_header = true,
            "predicate" | "invariant" | "lemma" | "ghost" | "ensures" | "type" => in_header = false,
            "=" if in_header && depth == 0 => {
                in_header = false;
                *token = Token::Fixed("<function =>");
            }
            _ => {}
        }
    }
}

/// Puts a mark before the operand left of `:=` or `<-`. Without it, the bracket that starts
/// `(f x) := e` could also start a block of statements.
fn mark_targets(tokens: Vec<Spanned<'_>>) -> Vec<Spanned<'_>> {
    let mut is_target = vec![false; tokens.len()];
    // Where the current operand starts, here and in each bracket around.
    let (mut start, mut around) = (None, Vec::new());
    for (index, Spanned { token, .. }) in tokens.iter().enumerate() {
        match token {
            _ if token.nesting() > 0 => around.push(start.take().unwrap_or(index)),
            _ if token.nesting() < 0 => start = around.pop(),
            Token::Fixed(":=" | "<-") => {
                if let Some(first) = start.take() {
                    is_target[first] = true;
                }
            }
            Token::Fixed("." | "true" | "false") => start = start.or(Some(index)),
            Token::Fixed(_) | Token::Infix(_) => start = None,
            _ => start = start.or(Some(index)),
        }
    }
    let marked = tokens.into_iter().zip(is_target).flat_map(|(next, is_target)| {
        let mark = Spanned { token: Token::Fixed("<target>"), span: next.span };
        is_target.then_some(mark).into_iter().chain([next])
    });
    marked.collect()
}

/// In `with p = a, q = b`, the comma makes no tuple.
fn separate_ghost_arguments(tokens: &mut Vec<Spanned>) {
    tokens.pop_if(|last| last.token.fixed() == "<final ;>");
    let mut depth = 0;
    for index in 0..tokens.len() {
        depth += tokens[index].token.nesting();
        if depth == 0
            && matches!(tokens[index].token.fixed(), "," | ";")
            && tokens.get(index + 2).is_some_and(|sign| sign.token.fixed() == "=")
        {
            tokens[index].token = Token::Fixed("and");
        }
    }
}

/// Attributes mean nothing to a proof, except those that change how values are stored.
fn drop_attributes(tokens: Vec<Spanned<'_>>) -> Fallible<Vec<Spanned<'_>>> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(first) = tokens.next() {
        if !first.token.fixed().starts_with("[@") {
            kept.push(first);
            continue;
        }
        let (mut depth, mut in_name) = (1, true);
        while depth > 0 {
            let Some(next) = tokens.next() else {
                return fail(Code::Syntax, first.span, "this attribute is never closed");
            };
            match next.token {
                Token::Lower(name @ ("unboxed" | "atomic")) if in_name => {
                    return unsupported(first.span.to(next.span), &format!("`{name}` attributes"));
                }
                Token::Lower("ocaml") | Token::Fixed(".") => {}
                _ => in_name = false,
            }
            if !matches!(next.token.fixed(), "begin" | "end") {
                depth += next.token.nesting();
            }
        }
        // `a + b [@x] * c` means `(a + b) * c`.
        let regroups = |next: &Spanned| match next.token {
            Token::Infix(text) => !text.starts_with(['=', '<', '>', '|', '&', '!', '@', '^']),
            _ => matches!(next.token.fixed(), "::" | "+" | "-" | "*"),
        };
        if first.token.fixed() == "[@" && tokens.peek().is_some_and(regroups) {
            return unsupported(first.span, "attributes before an operator");
        }
    }
    Ok(kept)
}
