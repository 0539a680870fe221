//! Which bytes of a file the characters of its text stand for. OCaml's strings are bytes.

use crate::{Unit, limits};

impl Unit<'_> {
    /// A text that starts with this noncharacter is that of a Latin-1 file: each character after it
    /// stands for one byte. Any other text is its own bytes.
    pub const LATIN_1_MARK: char = '\u{fffe}';

    /// The size of the largest file that is read.
    pub const MAX_BYTES: usize = limits::FILE_BYTES;

    /// Where a text starts, after the mark of its encoding if it has one.
    pub fn start_of(text: &str) -> usize {
        text.len() - text.strip_prefix(['\u{feff}', Self::LATIN_1_MARK]).unwrap_or(text).len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Latin1,
}

impl Encoding {
    pub fn of(text: &str) -> Self {
        if text.starts_with(Unit::LATIN_1_MARK) { Self::Latin1 } else { Self::Utf8 }
    }

    /// The size of the file that has this whole text.
    pub fn file_size(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Latin1 => text.chars().count() - 1,
        }
    }

    pub fn bytes(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Latin1 => text.chars().map(|letter| letter as u8).collect(),
        }
    }
}
