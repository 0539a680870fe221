//! Decides which words of an annotation are keywords. Most are so only in one position.

use super::token::{Spanned, Token};
use crate::{Origin, limits};

/// `code` is all the code before the annotation.
pub fn mark(tokens: &mut [Spanned], code: &[Spanned], origin: Origin) {
    // From the right, since a modifier is one only before `predicate` or another modifier.
    for index in (0..tokens.len()).rev() {
        if let Token::Lower(word) = tokens[index].token
            && is_keyword(word, tokens, index, origin)
        {
            let in_loop = word == "invariant" && ends_with_do(code);
            tokens[index].token = Token::Fixed(if in_loop { "<loop invariant>" } else { word });
        }
    }
    mark_calls(tokens);
    mark_atomic(tokens);
    mark_orders(tokens);
    mark_ghost_state(tokens);
}

/// `algebra` and `machine` are keywords where they start an annotation, and the head of a type
/// declaration follows. `init` and `transition` are so within a machine.
fn mark_ghost_state(tokens: &mut [Spanned]) {
    let Some((Spanned { token: Token::Lower(word @ ("algebra" | "machine")), .. }, rest)) =
        tokens.split_first()
    else {
        return;
    };
    let in_head = |found: &&Spanned| {
        matches!(found.token, Token::Lower(_) | Token::Fixed("'" | "(" | ")" | "," | ":" | "_"))
    };
    let (word, length) = (*word, rest.iter().take_while(in_head).count());
    if length == 0 || rest.get(length).is_none_or(|next| next.token.fixed() != "=") {
        return;
    }
    tokens[0].token = Token::Fixed(word);
    for index in (1..tokens.len()).filter(|_| word == "machine") {
        if let Token::Lower(part @ ("init" | "transition")) = tokens[index].token
            && !matches!(tokens[index - 1].token, Token::Qualifier(_))
        {
            tokens[index].token = Token::Fixed(part);
        }
    }
}

/// Brackets may open between `do` and the loop's invariant.
fn ends_with_do(code: &[Spanned]) -> bool {
    let mut backwards = code.iter().rev().take(limits::NESTING).map(|found| found.token.fixed());
    backwards.find(|word| !matches!(*word, "(" | "begin")) == Some("do")
}

fn is_keyword(word: &str, tokens: &[Spanned], index: usize, origin: Origin) -> bool {
    let token = |index: usize| tokens.get(index).map(|found| &found.token);
    let fixed = |index: usize| token(index).map_or("", Token::fixed);
    let previous = index.wrapping_sub(1);
    if matches!(token(previous), Some(Token::Qualifier(_))) {
        return false;
    }
    match word {
        "forall" | "exists" => true,
        _ if fixed(previous) == "." => false,
        "requires" | "ensures" | "raises" | "given" | "trusted" | "decreases" | "invariant"
        | "predicate" | "lemma" | "proof" | "assume" | "at" | "carries" => true,
        "without" | "axiom" => origin == Origin::Library,
        "duplicable" | "objective" | "local" => {
            matches!(fixed(index + 1), "predicate" | "duplicable" | "objective" | "local")
        }
        "ghost" => {
            fixed(index + 1) == "let" || index == 0 && !matches!(fixed(1), ":=" | "." | "<-")
        }
        "field" => {
            token(0) == Some(&Token::Lower("field"))
                && matches!(token(index + 1), Some(Token::Lower(_)))
                && matches!(fixed(index + 2), ":" | "=")
        }
        _ => false,
    }
}

pub fn ends_operand(token: &Token) -> bool {
    match token {
        Token::Fixed(text) => {
            token.nesting() < 0 || matches!(*text, "_" | "true" | "false" | "done")
        }
        Token::Infix(_) | Token::Prefix(_) | Token::Qualifier(_) => false,
        _ => true,
    }
}

/// `(calls` starts a contract if a clause stands directly within the brackets.
fn mark_calls(tokens: &mut [Spanned]) {
    let mut brackets = Vec::new();
    for index in 0..tokens.len() {
        match (tokens[index].token.nesting(), tokens[index].token.fixed(), brackets.last()) {
            (1.., ..) => brackets.push(index),
            (..=-1, ..) => drop(brackets.pop()),
            (_, "given" | "requires" | "ensures" | "raises", Some(&start)) => {
                for (found, word) in tokens[start + 1..].iter_mut().zip(["calls", "once"]) {
                    if found.token != Token::Lower(word) {
                        break;
                    }
                    found.token = Token::Fixed(word);
                }
            }
            _ => {}
        }
    }
}

/// Where a clause cannot end before it, `atomic` is the clause's last operand.
fn mark_atomic(tokens: &mut [Spanned]) {
    for index in 1..tokens.len() {
        let may_end = |last: &Spanned| ends_operand(&last.token) || last.token.fixed() == "trusted";
        if tokens[index - 1].token == Token::Lower("atomic")
            && matches!(tokens[index].token.fixed(), "requires" | "ensures")
            && tokens[..index - 1].last().is_none_or(may_end)
        {
            tokens[index - 1].token = Token::Fixed("atomic");
        }
    }
}

/// `by` names an order where it and one name end the value after a `|->`.
fn mark_orders(tokens: &mut [Spanned]) {
    // Whether a `|->` awaits the end of its value, here and in each bracket around.
    let (mut in_value, mut around) = (false, Vec::new());
    for index in 0..tokens.len() {
        let token = &tokens[index].token;
        match (token.nesting(), token.fixed()) {
            (1.., text) => around.push(std::mem::take(&mut in_value) || text == "|->{"),
            (..=-1, _) => in_value = around.pop().unwrap_or_default(),
            (_, "|->") => in_value = true,
            (_, "**" | "\\/" | "at" | "requires" | "ensures" | "=" | ";" | "<final ;>") => {
                in_value = false
            }
            _ if in_value
                && *token == Token::Lower("by")
                && ends_operand(&tokens[index - 1].token)
                && is_last_name(&tokens[index + 1..]) =>
            {
                tokens[index].token = Token::Fixed("by");
            }
            _ => {}
        }
    }
}

/// Whether the tokens start with a name that no argument or operator of OCaml follows.
fn is_last_name(tokens: &[Spanned]) -> bool {
    let all = tokens.iter().map(|found| &found.token);
    let mut rest = all.skip_while(|token| matches!(token, Token::Qualifier(_)));
    matches!(rest.next(), Some(Token::Lower(_)))
        && rest.next().is_none_or(|next| match next {
            Token::Fixed("." | "+" | "-" | "*" | "::" | "_" | "?" | "true" | "false") => false,
            Token::Fixed(_) => next.nesting() <= 0,
            _ => false,
        })
}
