//! Gives tokens the roles that depend on their neighbours, which keeps the grammar LR(1) and
//! leaves most words of the annotation language free for use as names.

use super::attributes::{self, Marks};
use super::keywords;
use super::token::{Language, Spanned, Token};
use crate::Origin;
use crate::failure::Fallible;

pub fn prepare_code(tokens: Vec<Spanned<'_>>) -> Fallible<(Vec<Spanned<'_>>, Marks)> {
    let (tokens, marks) = attributes::remove(tokens)?;
    let mut tokens = join(tokens, Language::Code);
    mark_final_semicolons(&mut tokens, Language::Code);
    for index in 1..tokens.len().saturating_sub(1) {
        let [before, this, next] = [index - 1, index, index + 1].map(|at| &tokens[at].token);
        let role = match (before.fixed(), this, next) {
            (_, Token::Fixed("and"), Token::Fixed("type" | "module")) => "<and constraint>",
            ("let", Token::Fixed("exception"), _) => "<local exception>",
            // Programs for OCaml before 5.3 may use the word as a name.
            (
                "|" | "with",
                Token::Lower("effect"),
                Token::Upper(_) | Token::Qualifier(_) | Token::Lower(_) | Token::Fixed("(" | "_"),
            ) => "effect",
            _ => continue,
        };
        tokens[index].token = Token::Fixed(role);
    }
    Ok((tokens, marks))
}

/// For each token of code, whether it is part of a `val`.
pub fn in_val(code: &[Spanned]) -> Vec<bool> {
    let step = |inside: &mut bool, found: &Spanned| {
        match found.token.fixed() {
            "val" | "external" => *inside = true,
            "type" | "exception" | "open" | "include" | "module" | "end" | ";;" => *inside = false,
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
    let mut tokens = join(tokens, Language::Annotation);
    keywords::mark(&mut tokens, code, origin);
    mark_final_semicolons(&mut tokens, Language::Annotation);
    mark_function_bodies(&mut tokens);
    if tokens.first().is_some_and(|first| first.token.fixed() == "with") {
        separate_ghost_arguments(&mut tokens);
    }
    mark_targets(tokens)
}

/// Makes one token of a module's name and its dot, of a tag, and of a label.
fn join(tokens: Vec<Spanned<'_>>, language: Language) -> Vec<Spanned<'_>> {
    use Token::{Fixed, Lower, Upper};
    let mut joined: Vec<Spanned> = Vec::with_capacity(tokens.len());
    for next in tokens {
        let (count, token) = match (&joined[..], &next.token) {
            ([.., Spanned { token: Upper(name), .. }], Fixed(".")) => (1, Token::Qualifier(name)),
            ([.., Spanned { token: Fixed("`"), .. }], Upper(name) | Lower(name)) => {
                (1, Token::Tag(name))
            }
            ([.., sign, Spanned { token: Lower(name), span }], Fixed(":"))
                if sign.span.end == span.start && span.end == next.span.start =>
            {
                match sign.token.fixed() {
                    "~" => (2, Token::Label(name)),
                    "?" if language == Language::Code => (2, Token::OptionalLabel(name)),
                    _ => (0, next.token),
                }
            }
            _ => (0, next.token),
        };
        let first = joined.drain(joined.len() - count..).next().map_or(next.span, |it| it.span);
        joined.push(Spanned { token, span: first.to(next.span) });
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
            "open" | "class" | "val" | "method" | "inherit" | "initializer" | "constraint"
            | ">" | ">}" | ":>" | "<item extension>" => language == Language::Code,
            "function" => language == Language::Annotation,
            _ => false,
        };
        let ends = |next: &Spanned| ends(next) || matches!(next.token, Token::AndOperator(_));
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
