//! Finds where comments and strings end, by OCaml's rules.

use logos::Logos;

/// Names and characters are lexed so that a quotation mark within one opens no string.
#[derive(Logos)]
#[logos(skip r"[A-Za-z_][A-Za-z0-9_']*")]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip r#"''|'[^\\'\r\n]'|'\\[\\"'ntbr ]'"#)]
enum InComment {
    #[token("(*")]
    Open,
    #[token("*)")]
    Close,
    #[token("\"")]
    String,
    #[regex(r"\{[a-z_]*\|")]
    QuotedString,
}

/// `text` follows a `(*`. Returns its length up to and including the matching `*)`.
pub fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 1_usize;
    let mut position = 0;
    while depth > 0 {
        let mut lexer = InComment::lexer(&text[position..]);
        let found = lexer.next()?;
        let rest = lexer.remainder();
        let end = position + lexer.span().end;
        position = match found {
            Ok(InComment::Open) => {
                depth += 1;
                end
            }
            Ok(InComment::Close) => {
                depth -= 1;
                end
            }
            Ok(InComment::String) => end + string_length(rest)? + 1,
            Ok(InComment::QuotedString) => {
                end + quoted_length(lexer.slice(), rest)? + lexer.slice().len()
            }
            Err(()) => text.ceil_char_boundary(position + lexer.span().start + 1),
        };
    }
    Some(position)
}

/// `text` follows a `"`. Returns its length before the closing one.
pub fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    loop {
        match bytes.next()? {
            (length, b'"') => return Some(length),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

/// `text` follows the `opening` `{id|`. Returns its length before `|id}`.
pub fn quoted_length(opening: &str, text: &str) -> Option<usize> {
    text.find(&format!("|{}}}", &opening[1..opening.len() - 1]))
}
