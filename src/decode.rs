//! From the bytes of a file to a source text.
//!
//! Other encodings are refused, not converted: OCaml's strings are bytes, so a conversion would
//! change what the program means.

use crate::{
    problem::{Kind, Place, Problem},
    sources::Sources,
};
use vantage_frontend::{
    diagnostic::{Code, Label},
    span::{FileId, Span},
};

pub fn add_source(
    sources: &mut Sources,
    name: String,
    bytes: Vec<u8>,
) -> Result<FileId, Box<Problem>> {
    if u32::try_from(bytes.len()).is_err() {
        let message = format!("`{name}` is larger than 4 GiB");
        return Err(Problem::error(Kind::Check(Code::Limit), Place::Path(name), message).into());
    }
    if let Some(encoding) = wide_encoding(&bytes) {
        let message = format!("`{name}` is encoded in {encoding}, not UTF-8");
        let advice = conversion(encoding, &name);
        let problem = Problem::error(Kind::Check(Code::Io), Place::Path(name), message);
        return Err(problem.note(advice).into());
    }
    match String::from_utf8(bytes) {
        Ok(text) => Ok(sources.add(name, text)),
        Err(error) => {
            let offset = error.utf8_error().valid_up_to();
            Err(stray_byte(sources, name, error.as_bytes(), offset).into())
        }
    }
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

fn stray_byte(sources: &mut Sources, name: String, bytes: &[u8], offset: usize) -> Problem {
    let message = format!("`{name}` is not UTF-8; it may be Latin-1");
    let advice = conversion("ISO-8859-1", &name);
    let file = sources.add(name, with_placeholders(bytes));
    let label = Label {
        span: Span { file, start: offset as u32, end: offset as u32 + 1 },
        message: format!("the byte 0x{:02X} is not valid here", bytes[offset]),
    };
    Problem::error(Kind::Check(Code::Io), Place::Text(label), message).note(advice)
}

/// One `?` for each invalid byte, so that offsets stay those of the file.
fn with_placeholders(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
        .collect()
}

fn conversion(encoding: &str, name: &str) -> String {
    format!("convert it with `iconv -f {encoding} -t UTF-8 {name}`")
}
