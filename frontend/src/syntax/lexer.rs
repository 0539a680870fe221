//! Splits a text into the tokens of its code and those of each annotation.

use super::comment::{Unclear, comment_length, quoted_length, string_length};
use super::encoding::Encoding;
use super::literal::{self, Number};
use super::token::{Language, Spanned, Token};
use super::{Annotations, near_miss};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::span::{FileId, Span};
use crate::{Unit, limits};
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"[ \t\r\n\x0c]+")]
#[logos(subpattern letter = r"[A-Za-z0-9_'À-ÖØ-öø-ÿŒœŠšŽžŸẞ]")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
enum Lexeme {
    #[regex(r"[a-z_ß-öø-ÿœšž](?&letter)*")]
    Lower,
    #[regex(r"[A-ZÀ-ÖØ-ÞŒŠŽŸẞ](?&letter)*")]
    Upper,
    /// A keyword used as a name.
    #[regex(r"\\#[a-z_](?&letter)*")]
    Raw,
    #[regex(r"[0-9][A-Za-z0-9_]*")]
    #[regex(r"[0-9][0-9_]*\.[0-9_]*([eE][+-]?[0-9][0-9_]*)?[g-zG-Z]?")]
    #[regex(r"[0-9][0-9_]*[eE][+-][0-9][0-9_]*[g-zG-Z]?")]
    #[regex(r"0[xX][0-9a-fA-F_]+\.[0-9a-fA-F_]*([pP][+-]?[0-9][0-9_]*)?[g-zG-Z]?")]
    #[regex(r"0[xX][0-9a-fA-F_]+[pP][+-][0-9][0-9_]*[g-zG-Z]?")]
    Number,
    #[regex(r#"'([^\\'\r]|\r\n|\\[\\'"ntbr ]|\\[0-9]{3}|\\x[0-9a-fA-F]{2}|\\o[0-7]{3})'"#)]
    Char,
    #[token("\"")]
    String,
    #[regex(r"\{[a-z_]*\|")]
    #[regex(r"\{%%?[A-Za-z_][A-Za-z0-9_'.]*([ \t]+[a-z_]*)?\|")]
    QuotedString,
    #[token("(*")]
    Comment,
    #[regex(r"[!$%&*+\-/<=>?@^|~](?&symbol)*")]
    #[regex(r"[!?~]((?&symbol)|#)*#((?&symbol)|#)*")]
    Operator,
    #[regex(r"(let|and)[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*")]
    BindingOperator,
    #[regex(r"\.[!$%&*+\-/:=>?@^|](?&symbol)*")]
    DotOperator,
    #[regex(r"#((?&symbol)|#)+")]
    HashOperator,
    #[regex(r"[()\[\]{},;.:'`#]|\[\||\|\]|;;|\.\.|::|:=|:>|\[@@?@?|\[%%?|\[<|\[>|\{<|>\}|\\/")]
    Punctuation,
}

#[derive(Default)]
pub struct Lexed<'s> {
    pub code: Vec<Spanned<'s>>,
    pub annotations: Vec<LexedAnnotation<'s>>,
    /// The plain comments that may have been meant as annotations.
    pub suspects: Vec<Span>,
}

pub struct LexedAnnotation<'s> {
    pub tokens: Vec<Spanned<'s>>,
    /// With the delimiters.
    pub span: Span,
}

pub fn lex(file: FileId, text: &str, annotations: Annotations) -> Fallible<Lexed<'_>> {
    let mut lexer = Lexer::new(file, text, annotations);
    if lexer.encoding.file_size(text) > limits::FILE_BYTES {
        let message = format!("this file has more than {} bytes", limits::FILE_BYTES);
        return fail(Code::Limit, lexer.span(0, 0), message);
    }
    lexer.lexed.code = lexer.tokens(Unit::start_of(text), text.len(), Language::Code)?;
    Ok(lexer.lexed)
}

/// The tokens that a part of a plain comment would have in an annotation.
pub fn lex_inside(file: FileId, text: &str, from: usize, to: usize) -> Fallible<Vec<Spanned<'_>>> {
    Lexer::new(file, text, Annotations::Ignore).tokens(from, to, Language::Annotation)
}

struct Lexer<'s> {
    file: FileId,
    text: &'s str,
    encoding: Encoding,
    annotations: Annotations,
    tokens: usize,
    lexed: Lexed<'s>,
}

impl<'s> Lexer<'s> {
    fn new(file: FileId, text: &'s str, annotations: Annotations) -> Self {
        let encoding = Encoding::of(text);
        Lexer { file, text, encoding, annotations, tokens: 0, lexed: Lexed::default() }
    }

    fn count_token(&mut self, span: Span) -> Fallible<()> {
        self.tokens += 1;
        if self.tokens > limits::FILE_TOKENS {
            let message = format!("this file has more than {} tokens", limits::FILE_TOKENS);
            return fail(Code::Limit, span, message);
        }
        Ok(())
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn tokens(&mut self, from: usize, to: usize, language: Language) -> Fallible<Vec<Spanned<'s>>> {
        let mut tokens = Vec::new();
        let mut position = from;
        loop {
            let mut lexer = Lexeme::lexer(&self.text[position..to]);
            let Some(lexeme) = lexer.next() else { return Ok(tokens) };
            let start = position + lexer.span().start;
            let Ok(lexeme) = lexeme else {
                let span = self.span(start, self.text.ceil_char_boundary(start + 1));
                return Err(stray(&self.text[start..], span).into());
            };
            let (text, rest) = (lexer.slice(), lexer.remainder());
            let first = self.span(start, start + text.len());
            // In an annotation, a run of signs is read again after each `?` or arrow.
            if matches!(lexeme, Lexeme::Operator | Lexeme::DotOperator)
                && language == Language::Annotation
                && text.len() > limits::OPERATOR_BYTES
            {
                let message = format!("this operator has over {} signs", limits::OPERATOR_BYTES);
                return fail(Code::Limit, first, message);
            }
            if text == "#" && self.is_line_directive(start, rest) {
                position = start + 1 + rest.find('\n').unwrap_or(rest.len());
                continue;
            }
            let Some((token, length)) = token(lexeme, text, rest, language, self.encoding, first)?
            else {
                position = self.comment(start, rest, language)?;
                continue;
            };
            position = start + length;
            self.count_token(first)?;
            tokens.push(Spanned { token, span: self.span(start, position) });
        }
    }

    /// `# 12 "file.ml"`, which generators write. Messages keep to the lines of the file itself.
    fn is_line_directive(&self, start: usize, rest: &str) -> bool {
        (start == Unit::start_of(self.text) || self.text[..start].ends_with('\n'))
            && rest.trim_start_matches([' ', '\t']).starts_with(|c: char| c.is_ascii_digit())
    }

    /// Returns where the comment ends.
    fn comment(&mut self, start: usize, rest: &'s str, language: Language) -> Fallible<usize> {
        let length = comment_length(rest, self.encoding).map_err(|unclear| {
            let error =
                |message| Diagnostic::error(Code::Syntax, self.span(start, start + 2), message);
            match unclear {
                Unclear::NeverClosed => error("this comment, or a string in it, is never closed"),
                Unclear::DependsOnVersion => {
                    error("versions of OCaml differ on where this comment ends")
                        .note("a letter beyond ASCII stands before a `'`, or between `{` and `|`")
                }
            }
        })?;
        let end = start + 2 + length;
        if self.annotations == Annotations::Ignore {
            return Ok(end);
        }
        let span = self.span(start, end);
        if rest.starts_with('@') {
            if language == Language::Annotation {
                return fail(Code::Syntax, span, "an annotation cannot stand inside another");
            }
            self.count_token(span)?;
            let tokens = self.tokens(start + 3, end - 2, Language::Annotation)?;
            self.lexed.annotations.push(LexedAnnotation { tokens, span });
        } else if near_miss::deserves_a_look(&rest[..length - 2]) {
            self.count_token(span)?;
            self.lexed.suspects.push(span);
        }
        Ok(end)
    }
}

/// `rest` starts with a character of no token. Its code is given, since it may be invisible.
fn stray(rest: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(Code::Syntax, span, "this character cannot stand here");
    match rest.chars().next().filter(|first| !first.is_ascii_graphic()) {
        Some(first) => error.note(format!("it is U+{:04X}", u32::from(first))),
        None => error,
    }
}

/// The token that starts with `text`, and its length. A comment is no token.
fn token<'s>(
    lexeme: Lexeme,
    text: &'s str,
    rest: &'s str,
    language: Language,
    encoding: Encoding,
    span: Span,
) -> Fallible<Option<(Token<'s>, usize)>> {
    let invalid = |message| Diagnostic::error(Code::Syntax, span, message);
    let mut length = text.len();
    let token = match lexeme {
        Lexeme::Comment => return Ok(None),
        Lexeme::Lower => Token::word(text),
        Lexeme::Upper => Token::Upper(text),
        Lexeme::Raw => Token::Lower(&text[2..]),
        Lexeme::BindingOperator if text.starts_with("let") => Token::LetOperator(text),
        Lexeme::BindingOperator => Token::AndOperator(text),
        Lexeme::DotOperator if language == Language::Code => Token::DotOperator(text),
        // As in `forall x.!r = x`.
        Lexeme::DotOperator => {
            length = 1;
            Token::Fixed(".")
        }
        Lexeme::HashOperator => Token::HashOperator(text),
        Lexeme::Punctuation => Token::Fixed(text),
        Lexeme::Number => match literal::number(text) {
            Number::Int(value, radix) => {
                let value = match language {
                    Language::Code => literal::machine_int(value, radix),
                    Language::Annotation => i64::try_from(value).ok(),
                };
                Token::Int(value.ok_or_else(|| invalid("this integer is too large"))?)
            }
            Number::Other => Token::OtherNumber,
            Number::Malformed => return Err(invalid("this is not a number").into()),
        },
        Lexeme::Char => match literal::unescape(&text[1..length - 1], encoding).as_deref() {
            Some(&[byte]) => Token::Char(byte),
            _ => return Err(invalid("a character must be one byte").into()),
        },
        Lexeme::String => {
            let inside = string_length(rest).ok_or_else(|| invalid("this string never ends"))?;
            length += inside + 1;
            let bytes = literal::unescape(&rest[..inside], encoding);
            Token::String(bytes.ok_or_else(|| invalid("this string has an escape out of range"))?)
        }
        Lexeme::QuotedString => {
            let head = &text[1..length - 1];
            let after_name = || head.rsplit_once([' ', '\t']).map_or("", |both| both.1);
            let delimiter = if head.starts_with('%') { after_name() } else { head };
            let inside = quoted_length(delimiter, rest);
            let inside = inside.ok_or_else(|| invalid("this string never ends"))?;
            length += inside + delimiter.len() + 2;
            match head.as_bytes() {
                [b'%', b'%', ..] => Token::Fixed("<item extension>"),
                [b'%', ..] => Token::Fixed("<extension>"),
                _ => Token::String(encoding.bytes(&rest[..inside].replace("\r\n", "\n"))),
            }
        }
        Lexeme::Operator if language == Language::Code => Token::operator(text, language),
        Lexeme::Operator => {
            let operator = annotation_operator(text, rest);
            length = operator.len();
            Token::operator(operator, language)
        }
    };
    Ok(Some((token, length)))
}

/// In an annotation an arrow ends its operator, or takes the brace of a fraction, and a `?` always
/// starts a witness.
fn annotation_operator<'s>(text: &'s str, rest: &str) -> &'s str {
    match text {
        "|->" if rest.starts_with('{') => "|->{",
        "|=>" if rest.starts_with('{') => "|=>{",
        _ if text.starts_with("|->") || text.starts_with("|=>") => &text[..3],
        _ => &text[..text.find('?').map_or(text.len(), |position| position.max(1))],
    }
}
