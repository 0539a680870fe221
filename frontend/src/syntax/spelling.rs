//! Finds words of an annotation that were meant as keywords.

use super::keywords::ends_operand;
use super::token::{Spanned, Token};
use crate::span::Span;
use rustc_hash::FxHashSet;

const KEYWORDS: &str = "requires ensures raises given invariant predicate lemma trusted decreases \
    function proof assert assume carries forall exists ghost field atomic algebra machine \
    transition duplicable objective";

/// Gospel's annotations have the same brackets. Each of its own keywords, with what to do here.
const GOSPEL: [(&str, &str); 11] = [
    ("modifies", "name the cell with `|->` in `requires` and in `ensures`"),
    ("consumes", "name the resource in `requires` and not in `ensures`"),
    ("old", "bind the earlier value with `?x` in `requires`"),
    ("checks", "use `requires`, or `raises Invalid_argument _ -> ...`"),
    ("variant", "use `decreases`"),
    ("model", "describe the state with a `predicate`"),
    ("ephemeral", "describe the state with a `predicate`"),
    ("pure", "declare a logic `function`"),
    ("equivalent", "use `ensures`"),
    ("diverges", "leave it out, since code need not terminate"),
    ("axiom", "use a `lemma` that is `trusted`"),
];

/// The keyword that `word` is, but for its case and a slip or two.
pub fn misspelt_keyword(word: &str) -> Option<&'static str> {
    let is_plain = word.len() < 16 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    if !is_plain || word.len() < 4 || is_keyword(word) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let near = KEYWORDS.split(' ').filter(|keyword| keyword.len().abs_diff(word.len()) <= 2);
    near.map(|keyword| (strsim::osa_distance(&word, keyword), keyword))
        .filter(|(slips, keyword)| *slips <= if keyword.len() < 7 { 1 } else { 2 })
        .min()
        .map(|(_, keyword)| keyword)
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

fn advice(word: &str) -> Option<String> {
    match GOSPEL.iter().find(|(keyword, _)| *keyword == word) {
        Some((_, instead)) => Some(format!("`{word}` is Gospel's, not Vantage's: {instead}")),
        None => Some(format!("did you mean `{}` for `{word}`?", misspelt_keyword(word)?)),
    }
}

pub struct Slip<'s> {
    pub word: &'s str,
    pub span: Span,
    pub advice: String,
}

/// The words that a file certainly uses as names.
#[derive(Default)]
pub struct Names<'s>(FxHashSet<&'s str>);

impl<'s> Names<'s> {
    pub fn add_code(&mut self, tokens: &[Spanned<'s>]) {
        // An annotation cannot call `raise`, so there it is a slip for `raises`.
        self.0.extend(tokens.iter().filter_map(word).filter(|word| *word != "raise"));
    }

    pub fn add_annotation(&mut self, tokens: &[Spanned<'s>]) {
        let named = (0..tokens.len()).filter(|&index| !may_be_keyword(tokens, index));
        self.0.extend(named.filter_map(|index| word(&tokens[index])));
    }

    pub fn slips(&self, tokens: &[Spanned<'s>]) -> impl Iterator<Item = Slip<'s>> {
        tokens.iter().filter_map(|found| {
            let word = word(found).filter(|word| !self.0.contains(word))?;
            Some(Slip { word, span: found.span, advice: advice(word)? })
        })
    }
}

fn word<'s>(found: &Spanned<'s>) -> Option<&'s str> {
    match found.token {
        Token::Lower(word) | Token::Upper(word) | Token::Label(word) => Some(word),
        Token::OptionalLabel(word) => Some(word),
        _ => None,
    }
}

/// A keyword starts an annotation or follows a whole clause, and no operator follows it. Only
/// quantifiers and `old` stand within a term.
fn may_be_keyword(tokens: &[Spanned], index: usize) -> bool {
    let in_term = word(&tokens[index]).is_some_and(|word| {
        word == "old" || word.starts_with(['e', 'f']) && is_quantifier(misspelt_keyword(word))
    });
    let follows = tokens[..index].last().is_none_or(|last| match last.token.fixed() {
        "trusted" | "atomic" | "mutable" | "<header>" | "<final ;>" => true,
        "?" | "." | "let" | "given" | "forall" | "exists" | "predicate" | "function" => false,
        _ => ends_operand(&last.token) || in_term && !matches!(last.token, Token::Qualifier(_)),
    });
    let precedes = tokens.get(index + 1).is_none_or(|next| match next.token {
        Token::Infix(_) | Token::Fixed("=" | "**" | "|->" | "|=>" | "," | "." | "->") => false,
        _ => next.token.nesting() >= 0,
    });
    follows && precedes
}

fn is_quantifier(keyword: Option<&str>) -> bool {
    matches!(keyword, Some("forall" | "exists"))
}
