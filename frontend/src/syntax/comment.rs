//! Finds where comments and strings end, by OCaml's rules.

use super::encoding::Encoding;

/// Why a comment has no certain end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unclear {
    NeverClosed,
    /// Later releases of OCaml 5 read letters beyond ASCII as parts of names, and earlier do not.
    DependsOnVersion,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alphabet {
    Ascii,
    Unicode,
}

impl Alphabet {
    /// The length of the name that `text` starts with, which may be none.
    fn name(self, text: &[u8]) -> usize {
        let letter = |byte: u8| {
            byte.is_ascii_alphabetic() || byte == b'_' || self == Self::Unicode && !byte.is_ascii()
        };
        if !text.first().is_some_and(|&first| letter(first)) {
            return 0;
        }
        run(text, |byte| letter(byte) || byte.is_ascii_digit() || byte == b'\'')
    }
}

fn run(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| belongs(byte)).count()
}

/// `text` follows a `(*`. Returns its length up to and including the matching `*)`.
pub fn comment_length(text: &str, encoding: Encoding) -> Result<usize, Unclear> {
    let length = length_in(Alphabet::Ascii, text, encoding);
    if length == length_in(Alphabet::Unicode, text, encoding) {
        length
    } else {
        Err(Unclear::DependsOnVersion)
    }
}

/// Names and characters are skipped whole, so that a quotation mark within one opens nothing.
fn length_in(alphabet: Alphabet, text: &str, encoding: Encoding) -> Result<usize, Unclear> {
    let (mut depth, mut position) = (1_usize, 0);
    while depth > 0 {
        position += match &text.as_bytes()[position..] {
            [] => return Err(Unclear::NeverClosed),
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            [b'"', ..] => string_length(&text[position + 1..]).ok_or(Unclear::NeverClosed)? + 2,
            [b'{', ..] => brace_length(&text[position..])?,
            [b'\'', 0xC2 | 0xC3, _, b'\'', ..] if encoding == Encoding::Latin1 => 4,
            [b'\'', rest @ ..] => 1 + character_length(rest),
            other => alphabet.name(other).max(1),
        };
    }
    Ok(position)
}

/// `text` follows a `'`. Returns the length of the rest of the character, if it is one.
fn character_length(text: &[u8]) -> usize {
    match text {
        [b'\'', ..] => 1,
        [b'\\', b'\\' | b'"' | b'\'' | b'n' | b't' | b'b' | b'r' | b' ', b'\'', ..] => 3,
        [b'\\', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'\'', ..] => 5,
        [b'\\', b'o', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', b'\'', ..] => 6,
        [b'\\', b'x', high, low, b'\'', ..]
            if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
        {
            5
        }
        [b'\\', ..] => 0,
        [b'\r', ..] => {
            let returns = run(text, |byte| byte == b'\r');
            if text[returns..].starts_with(b"\n'") { returns + 2 } else { 0 }
        }
        [_, b'\'', ..] => 2,
        _ => 0,
    }
}

/// The length of the quoted string that `text` starts with, or else of its brace alone.
fn brace_length(text: &str) -> Result<usize, Unclear> {
    let bytes = text.as_bytes();
    let Some(start) = delimiter_start(bytes) else { return Ok(1) };
    let in_delimiter = |byte: u8| byte.is_ascii_lowercase() || byte == b'_' || !byte.is_ascii();
    let bar = start + run(&bytes[start..], in_delimiter);
    if bytes.get(bar) != Some(&b'|') {
        return Ok(1);
    }
    if !bytes[..bar].is_ascii() {
        return Err(Unclear::DependsOnVersion);
    }
    let delimiter = &text[start..bar];
    let inside = quoted_length(delimiter, &text[bar + 1..]).ok_or(Unclear::NeverClosed)?;
    Ok(bar + 1 + inside + delimiter.len() + 2)
}

/// Where `id` would start in `{id|`, `{%ext id|` or `{%%ext.more id|`.
fn delimiter_start(text: &[u8]) -> Option<usize> {
    let mut position = match text {
        [_, b'%', b'%', ..] => 3,
        [_, b'%', ..] => 2,
        _ => return Some(1),
    };
    loop {
        position += Some(Alphabet::Unicode.name(&text[position..])).filter(|&name| name > 0)?;
        if text.get(position) != Some(&b'.') {
            return Some(position + run(&text[position..], |byte| b" \t\x0c".contains(&byte)));
        }
        position += 1;
    }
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

/// `text` follows `{delimiter|`. Returns its length before `|delimiter}`.
pub fn quoted_length(delimiter: &str, text: &str) -> Option<usize> {
    text.find(&format!("|{delimiter}}}"))
}
