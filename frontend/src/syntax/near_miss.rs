//! Warns of comments and attributes that were meant as annotations, since nothing checks them.

use super::spelling::{Slip, is_keyword, misspelt_keyword};
use super::token::{Spanned, Token};
use super::{annotation, context, lexer};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::span::Span;
use crate::{Origin, Unit};

/// The words that start a contract or a declaration.
const OPENERS: &str = "requires ensures raises given trusted decreases invariant predicate lemma";

/// With these, an annotation starts as prose or disused code may.
const OTHER_OPENERS: &str = "with share open fold unfold let commit type";

/// `requires the lock` parses as a contract, but is a sentence.
const PROSE: &str = "a an the that this to be is are of it its no all some we for on only not";

fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}

fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..Diagnostic::error(Code::Syntax, span, message) }
}

pub fn slip(Slip { word, span, advice }: Slip) -> Diagnostic {
    warning(span, format!("`{word}` is read as a name, not as a keyword")).note(advice)
}

/// `code` still has its attributes.
pub fn attributes(code: &[Spanned]) -> impl Iterator<Item = Diagnostic> {
    code.windows(2).filter_map(|pair| {
        let (Token::Fixed("[@" | "[@@" | "[@@@"), Token::Lower(word) | Token::Upper(word)) =
            (&pair[0].token, &pair[1].token)
        else {
            return None;
        };
        let keyword = misspelt_keyword(word).unwrap_or(word);
        among(OPENERS, keyword).then(|| {
            warning(pair[0].span.to(pair[1].span), "this attribute is not checked")
                .note(format!("an annotation is a comment: write `(*@ {keyword} ... *)`"))
        })
    })
}

/// What a comment has before its first word, and that word.
fn opening(inside: &str) -> (&str, &str) {
    let rest = inside.trim_start_matches(|c: char| c.is_whitespace() || "*@!#$%&:".contains(c));
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    (&inside[..inside.len() - rest.len()], word)
}

/// A quick test that most comments fail.
pub fn deserves_a_look(inside: &str) -> bool {
    let (before, word) = opening(inside);
    before.contains('@') || is_keyword(word) || misspelt_keyword(word).is_some()
}

pub fn comment(unit: Unit, span: Span, code: &[Spanned]) -> Option<Diagnostic> {
    let (start, end) = (span.start as usize + 2, span.end as usize - 2);
    let (before, word) = opening(&unit.text[start..end]);
    let keyword = misspelt_keyword(word).unwrap_or(word);
    let code = &code[..code.partition_point(|found| found.span.start < span.start)];
    let reads_as_one = || {
        let mut tokens = lexer::lex_inside(unit.file, unit.text, start + before.len(), end).ok()?;
        tokens.first_mut()?.token = Token::word(keyword);
        let tokens = context::prepare_annotation(tokens, code, Origin::User);
        (is_formal(&tokens, code, word == keyword) && annotation(unit, &tokens, span).is_ok())
            .then_some(())
    };
    // `@raise` and `@raises` are tags of ocamldoc too.
    let is_marked = before.contains('@')
        && (is_keyword(keyword) || among(OTHER_OPENERS, keyword))
        && (keyword != "raises" || !before.ends_with('@'));
    let is_call = || before.trim() == "@" && !before.ends_with('@') && reads_as_call(unit, span);
    (is_marked || is_call() || reads_as_one().is_some()).then(|| {
        warning(span, "this comment is not checked").note(format!(
            "an annotation starts with `(*@`, with nothing before the `@`: write `(*@ {keyword} ...`"
        ))
    })
}

/// After `(* @ `, any statement or header is a near miss, but not a remark on the operator `@`.
fn reads_as_call(unit: Unit, span: Span) -> bool {
    let mut words = unit.text[span.start as usize..span.end as usize].split_whitespace();
    !words.any(|word| word.len() > 1 && word != "not" && among(PROSE, word))
}

/// Whether the tokens have a sign of being no sentence. `code` is all the code before them.
fn is_formal(tokens: &[Spanned], code: &[Spanned], is_spelt_right: bool) -> bool {
    let has = |signs: &str| {
        tokens[1..].iter().any(|found| match found.token {
            Token::Fixed(text) | Token::Infix(text) => among(signs, text),
            _ => false,
        })
    };
    let heads_body = code.last().is_some_and(|last| among("= -> do", last.token.fixed()));
    let is_prose = tokens.iter().zip(&tokens[1..]).any(|(found, next)| {
        matches!((&found.token, &next.token), (Token::Lower(word), Token::Lower(_) | Token::Upper(_))
            if *word != "not" && among(PROSE, word))
    });
    let is_formula = has("= <> < <= > >= == != && || ** \\/ ?");
    let is_plain_head = heads_body && is_spelt_right && !is_prose;
    has("|-> |=> |->{ |=>{")
        || match tokens[0].token.fixed() {
            "requires" | "ensures" | "atomic" | "<loop invariant>" => {
                is_plain_head || is_formula && !is_prose && (heads_body || is_spelt_right)
            }
            "trusted" => is_plain_head,
            "raises" => is_spelt_right && has("-> requires ensures"),
            "given" => has("requires ensures") || is_plain_head && has(":"),
            "predicate" => has("=") && !is_prose,
            "lemma" => has("requires ensures"),
            _ => false,
        }
}
