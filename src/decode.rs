//! From the bytes of a file to a source text.
//!
//! A file that is not UTF-8 is read as Latin-1, which keeps every byte. UTF-16 and UTF-32 are
//! refused, as they are by OCaml.

use crate::{
    problem::{Kind, Place, Problem},
    sources::Sources,
};
use vantage_frontend::{Unit, diagnostic::Code, span::FileId};

pub fn add_source(
    sources: &mut Sources,
    name: String,
    bytes: Vec<u8>,
) -> Result<FileId, Box<Problem>> {
    if bytes.len() > Unit::MAX_BYTES {
        return Err(too_large(name).into());
    }
    if let Some(encoding) = wide_encoding(&bytes) {
        let message = format!("`{name}` is encoded in {encoding}, not UTF-8");
        let advice = format!("convert it with `iconv -f {encoding} -t UTF-8 {name}`");
        let problem = Problem::error(Kind::Check(Code::Io), Place::Path(name), message);
        return Err(problem.note(advice).into());
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) if !text.starts_with(Unit::LATIN_1_MARK) => sources.add(name, text),
        Ok(text) => sources.add_latin_1(name, text.as_bytes()),
        Err(error) => sources.add_latin_1(name, error.as_bytes()),
    })
}

pub fn too_large(name: String) -> Problem {
    let message = format!("`{name}` is larger than {} MB", Unit::MAX_BYTES >> 20);
    Problem::error(Kind::Check(Code::Limit), Place::Path(name), message)
}

/// Known by a byte-order mark, or by the zero bytes beside a first character that is ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [1..=0x7F, 0, 0, 0, ..] => Some("UTF-32LE"),
        [0, 0, 0, 1..=0x7F, ..] => Some("UTF-32BE"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        [1..=0x7F, 0, ..] => Some("UTF-16LE"),
        [0, 1..=0x7F, ..] => Some("UTF-16BE"),
        _ => None,
    }
}
