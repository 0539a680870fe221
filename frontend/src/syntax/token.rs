//! What the lexer hands to the grammar.

use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'s> {
    /// A keyword, or a symbol that the grammar names. Those in angle brackets are never written:
    /// they stand for a token whose role its neighbours decide.
    Fixed(&'s str),
    Lower(&'s str),
    Upper(&'s str),
    /// A module's name with the dot after it.
    Qualifier(&'s str),
    /// `` `A ``, without the backquote.
    Tag(&'s str),
    /// `~name:`
    Label(&'s str),
    /// `?name:`
    OptionalLabel(&'s str),
    /// `let*` and the like.
    LetOperator(&'s str),
    AndOperator(&'s str),
    /// The `.%` of `a.%(i)`.
    DotOperator(&'s str),
    /// `#+` and the like.
    HashOperator(&'s str),
    Infix(&'s str),
    Prefix(&'s str),
    Int(i64),
    Char(u8),
    String(Vec<u8>),
    /// A float, or an integer of another type than `int`.
    OtherNumber,
}

#[derive(Clone, Debug)]
pub struct Spanned<'s> {
    pub token: Token<'s>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Code,
    Annotation,
}

impl<'s> Token<'s> {
    pub fn word(text: &'s str) -> Self {
        match text {
            "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or" => Token::Infix(text),
            "_" | "and" | "as" | "assert" | "begin" | "class" | "constraint" | "do" | "done"
            | "downto" | "else" | "end" | "exception" | "external" | "false" | "for" | "fun"
            | "function" | "functor" | "if" | "in" | "include" | "inherit" | "initializer"
            | "lazy" | "let" | "match" | "method" | "module" | "mutable" | "new" | "nonrec"
            | "object" | "of" | "open" | "private" | "rec" | "sig" | "struct" | "then" | "to"
            | "true" | "try" | "type" | "val" | "virtual" | "when" | "while" | "with" => {
                Token::Fixed(text)
            }
            _ => Token::Lower(text),
        }
    }

    pub fn operator(text: &'s str, language: Language) -> Self {
        match text {
            "=" | "-" | "+" | "*" | "|" | "->" | "<-" | "?" | "~" => Token::Fixed(text),
            "<" | ">" | "+." | "-." | "+=" | "&" if language == Language::Code => {
                Token::Fixed(text)
            }
            "**" | "<->" | "|->" | "|=>" | "|->{" | "|=>{" if language == Language::Annotation => {
                Token::Fixed(text)
            }
            "!=" => Token::Infix(text),
            _ if text.starts_with(['!', '?', '~']) => Token::Prefix(text),
            _ => Token::Infix(text),
        }
    }

    /// The text of a keyword or a symbol, and otherwise nothing.
    pub fn fixed(&self) -> &'s str {
        if let Token::Fixed(text) = self { text } else { "" }
    }

    /// One for an opening bracket, and minus one for a closing one.
    pub fn nesting(&self) -> isize {
        match self.fixed() {
            "(" | "[" | "[|" | "{" | "begin" | "|->{" | "|=>{" => 1,
            "[@" | "[@@" | "[@@@" | "[%" | "[%%" | "[<" | "[>" | "{<" => 1,
            ")" | "]" | "|]" | "}" | ">}" | "end" => -1,
            _ => 0,
        }
    }
}
