//! The values of numbers, characters and strings.

use super::encoding::Encoding;

/// OCaml's `min_int`.
pub const MIN_INT: i64 = -(1 << 62);

pub enum Number {
    /// The value of the digits, with their radix.
    Int(u128, u32),
    /// A float, or an integer with a suffix.
    Other,
    Malformed,
}

pub fn number(text: &str) -> Number {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let rest = digits.trim_start_matches(|c: char| c == '_' || c.is_digit(radix));
    if !digits.starts_with(|c: char| c.is_digit(radix)) {
        Number::Malformed
    } else if rest.is_empty() {
        let value = u128::from_str_radix(&digits.replace('_', ""), radix);
        Number::Int(value.unwrap_or(u128::MAX), radix)
    } else if matches!(rest.as_bytes(), [b'g'..=b'z' | b'G'..=b'Z'])
        || rest.starts_with(['.', 'e', 'E', 'p', 'P'])
    {
        Number::Other
    } else {
        Number::Malformed
    }
}

/// OCaml takes decimal literals up to `max_int + 1` and others up to 63 bits, and wraps them.
pub fn machine_int(value: u128, radix: u32) -> Option<i64> {
    let largest = if radix == 10 { 1 << 62 } else { (1 << 63) - 1 };
    (value <= largest).then_some(((value as i64) << 1) >> 1)
}

/// The bytes that the inside of a string or character literal stands for.
pub fn unescape(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    let text = text.replace("\r\n", "\n");
    let mut bytes = Vec::new();
    let mut rest = text.as_str();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(encoding.bytes(plain));
        rest = escape(escaped, &mut bytes)?;
    }
    bytes.extend(encoding.bytes(rest));
    Some(bytes)
}

/// Decodes what follows a backslash, and returns the rest.
fn escape<'s>(text: &'s str, bytes: &mut Vec<u8>) -> Option<&'s str> {
    let digits = |start: usize, end: usize, radix: u32| {
        let digits = text.get(start..end).filter(|all| all.chars().all(|c| c.is_digit(radix)))?;
        Some((u32::from_str_radix(digits, radix).ok()?, end))
    };
    let code = match text.as_bytes() {
        [b'\n', ..] => return Some(text[1..].trim_start_matches([' ', '\t'])),
        [b'u', b'{', ..] => {
            let (code, end) = digits(2, text.find('}')?, 16)?;
            bytes.extend(char::from_u32(code)?.to_string().bytes());
            return Some(&text[end + 1..]);
        }
        [b'n', ..] => Some((10, 1)),
        [b't', ..] => Some((9, 1)),
        [b'b', ..] => Some((8, 1)),
        [b'r', ..] => Some((13, 1)),
        [same @ (b'\\' | b'"' | b'\'' | b' '), ..] => Some((u32::from(*same), 1)),
        [b'x', ..] => digits(1, 3, 16),
        [b'o', ..] => digits(1, 4, 8),
        _ => digits(0, 3, 10),
    };
    // OCaml keeps the backslash of an escape that it does not know.
    let (code, length) = code.unwrap_or((u32::from(b'\\'), 0));
    bytes.push(u8::try_from(code).ok()?);
    Some(&text[length..])
}
