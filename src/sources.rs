//! The texts of a run, and positions in them.

use codespan_reporting::files::{Error, Files, line_starts};
use serde::Serialize;
use std::ops::Range;
use vantage_frontend::{
    Unit,
    span::{FileId, Span},
};

#[derive(Default)]
pub struct Sources(Vec<Source>);

pub struct Source {
    /// The path as the user gave it.
    pub name: String,
    /// Spans count its bytes, which are not those of the file if that is Latin-1. It may start with
    /// a mark of its encoding, which is part of no line.
    pub text: String,
    line_starts: Vec<usize>,
    /// How many characters start before each block of the text, so that a long line costs no more.
    characters: Vec<usize>,
    latin_1: Option<Latin1>,
}

const BLOCK_BYTES: usize = 1024;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| !(0x80..0xC0).contains(&byte)).count()
}

struct Latin1 {
    /// The length of the file's byte-order mark.
    skipped: usize,
    /// Where the text has a character of two bytes, which is one in the file.
    wide: Vec<u32>,
}

/// Lines and columns count from 1, columns in characters. Offsets count the file's bytes from 0.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    pub offset: usize,
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.push(name, text, None)
    }

    pub fn add_latin_1(&mut self, name: String, bytes: &[u8]) -> FileId {
        let body = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let letters = body.iter().map(|&byte| char::from(byte));
        let text: String = [Unit::LATIN_1_MARK].into_iter().chain(letters).collect();
        let wide = text.char_indices().filter(|(_, letter)| letter.len_utf8() == 2);
        let wide = wide.map(|(offset, _)| offset as u32).collect();
        self.push(name, text, Some(Latin1 { skipped: bytes.len() - body.len(), wide }))
    }

    fn push(&mut self, name: String, text: String, latin_1: Option<Latin1>) -> FileId {
        let mut line_starts: Vec<_> = line_starts(&text).collect();
        line_starts[0] = Unit::start_of(&text);
        let mut characters = vec![0];
        for (index, block) in text.as_bytes().chunks(BLOCK_BYTES).enumerate() {
            characters.push(characters[index] + count_characters(block));
        }
        self.0.push(Source { name, text, line_starts, characters, latin_1 });
        FileId(self.0.len() as u32 - 1)
    }

    /// The bytes of `span` in `text`, kept within the text and widened to whole characters, so that a wrong
    /// span cannot cost the user the report.
    pub fn range(&self, span: Span) -> Range<usize> {
        let Source { text, line_starts, .. } = &self[span.file];
        let start = text.floor_char_boundary(span.start as usize).max(line_starts[0]);
        start..text.ceil_char_boundary(span.end as usize).max(start)
    }

    pub fn start(&self, span: Span) -> Position {
        self[span.file].position(self.range(span).start)
    }

    pub fn end(&self, span: Span) -> Position {
        self[span.file].position(self.range(span).end)
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }
}

impl Source {
    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK_BYTES;
        self.characters[block]
            + count_characters(&self.text.as_bytes()[block * BLOCK_BYTES..offset])
    }

    fn file_offset(&self, offset: usize) -> usize {
        self.latin_1.as_ref().map_or(offset, |Latin1 { skipped, wide }| {
            let before = wide.partition_point(|&start| (start as usize) < offset);
            skipped + offset - self.line_starts[0] - before
        })
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_index(offset);
        let column =
            self.characters_before(offset) - self.characters_before(self.line_starts[line]);
        Position { line: line + 1, column: column + 1, offset: self.file_offset(offset) }
    }
}

impl<'a> Files<'a> for Sources {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(&self[file].name)
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(&self[file].text)
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self[file].line_index(offset))
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, Error> {
        let Source { text, line_starts, .. } = &self[file];
        let too_large = Error::LineTooLarge { given: line, max: line_starts.len() - 1 };
        let start = *line_starts.get(line).ok_or(too_large)?;
        Ok(start..line_starts.get(line + 1).copied().unwrap_or(text.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The column of `x` in characters, and its offset in the file.
    fn place_of_x(bytes: &[u8]) -> [usize; 2] {
        let mut sources = Sources::default();
        let file = crate::decode::add_source(&mut sources, String::new(), bytes.into()).unwrap();
        let start = sources[file].text.find('x').unwrap() as u32;
        let span = Span { file, start, end: start + 1 };
        [sources.start(span).column, sources.start(span).offset]
    }

    #[test]
    fn columns_count_characters_and_offsets_bytes() {
        assert_eq!(place_of_x("é\r\né😀x".as_bytes()), [3, 10]);
        assert_eq!(place_of_x("\u{feff}éx".as_bytes()), [2, 5]);
        assert_eq!(place_of_x(b"\xE9\n\xE9\xE9x"), [3, 4]);
        assert_eq!(place_of_x(b"\xEF\xBB\xBF\xE9x"), [2, 4]);
    }
}
