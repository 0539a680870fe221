//! The texts of a run, and positions in them.

use codespan_reporting::files::{Error, Files, line_starts};
use serde::Serialize;
use std::ops::Range;
use vantage_frontend::span::{FileId, Span};

#[derive(Default)]
pub struct Sources(Vec<Source>);

pub struct Source {
    /// The path as the user gave it.
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

/// Lines and columns count from 1, columns in characters. Offsets count bytes from 0.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    pub offset: usize,
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        let file = FileId(self.0.len() as u32);
        self.0.push(Source { line_starts: line_starts(&text).collect(), name, text });
        file
    }

    /// The bytes of `span`, kept within the text and widened to whole characters, so that a wrong
    /// span cannot cost the user the report.
    pub fn range(&self, span: Span) -> Range<usize> {
        let text = &self[span.file].text;
        let start = text.floor_char_boundary(span.start as usize);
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
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_index(offset);
        let column = self.text[self.line_starts[line]..offset].chars().count();
        Position { line: line + 1, column: column + 1, offset }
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
