//! Spans, problems and items in the terms of the protocol.

use super::job::{Document, Findings};
use super::marks::Mark;
use super::positions::{self, BYTE_ORDER_MARK};
use super::uri;
use crate::{
    inputs::identity,
    problem::{Kind, Place, Problem},
    report::{Item, Status, status_name},
    sources::Sources,
};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    Position, Range, Uri,
};
use std::path::Path;
use vantage_frontend::{
    Unit,
    diagnostic::Code,
    span::{FileId, Span},
};

pub struct Places<'a> {
    pub sources: &'a Sources,
    pub documents: &'a [Document],
}

impl Places<'_> {
    fn document(&self, file: FileId) -> Option<&Document> {
        let key = identity(Path::new(&self.sources[file].name));
        self.documents.iter().find(|document| identity(&document.path) == key)
    }

    /// The text after any byte-order mark, the bytes that the mark takes in spans, and the columns
    /// that it takes in the editor, which hides it unless it is part of the text that it sent.
    fn body(&self, file: FileId) -> (&str, usize, u32) {
        let text = &self.sources[file].text;
        let body = &text[Unit::start_of(text)..];
        let sent = self.document(file).and_then(|document| document.text.as_ref());
        let is_shown = sent.is_some_and(|sent| sent.starts_with(BYTE_ORDER_MARK));
        (body, text.len() - body.len(), is_shown.into())
    }

    pub fn offset(&self, file: FileId, mut position: Position) -> Option<usize> {
        let (body, bytes, columns) = self.body(file);
        if position.line == 0 {
            position.character = position.character.saturating_sub(columns);
        }
        Some(bytes + positions::offset(body, position)?)
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let ((body, bytes, columns), range) = (self.body(span.file), self.sources.range(span));
        let [start, end] = [range.start, range.end].map(|offset| {
            let Position { line, character } =
                positions::position(body, offset.saturating_sub(bytes));
            Position { line, character: character + if line == 0 { columns } else { 0 } }
        });
        let name = &self.sources[span.file].name;
        let uri = match self.document(span.file) {
            Some(document) => document.uri.clone(),
            None if Path::new(name).is_absolute() => uri::from_path(Path::new(name))?,
            None => uri::in_library(name)?,
        };
        Some(Location { uri, range: Range { start, end } })
    }

    pub fn findings(&self, items: &[Item], problems: &[Problem]) -> Findings {
        let marks = items.iter().filter_map(|item| {
            let title = match item.status {
                Status::Unspecified => return None,
                Status::Verified => "proved",
                other => status_name(other),
            };
            Some(Mark { location: self.location(item.span)?, title: title.to_owned() })
        });
        let diagnostics = problems.iter().map(|problem| self.diagnostic(problem));
        Findings { diagnostics: diagnostics.collect(), marks: marks.collect() }
    }

    fn diagnostic(&self, problem: &Problem) -> (Option<Uri>, Diagnostic) {
        let location = problem.span().and_then(|span| self.location(span));
        let related = problem.related.iter().filter_map(|label| {
            let (location, message) = (self.location(label.span)?, label.message.clone());
            Some(DiagnosticRelatedInformation { location, message })
        });
        let mut lines = vec![problem.message.clone()];
        if let Place::Text(label) = &problem.place {
            lines.extend(Some(label.message.clone()).filter(|label| !label.is_empty()));
        }
        lines.extend(problem.notes.iter().map(|note| format!("note: {note}")));
        let severity = match problem.kind {
            // It fails a run, but most OCaml files that are opened have no contract.
            Kind::Check(Code::NothingToVerify) => DiagnosticSeverity::HINT,
            _ if problem.is_error() => DiagnosticSeverity::ERROR,
            _ => DiagnosticSeverity::WARNING,
        };
        let diagnostic = Diagnostic {
            range: location.as_ref().map(|location| location.range).unwrap_or_default(),
            severity: Some(severity),
            related_information: Some(related.collect()),
            ..plain(problem.kind.name(), lines.join("\n"))
        };
        (location.map(|location| location.uri), diagnostic)
    }
}

/// An error at the start of a file.
pub fn plain(code: &str, message: String) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String(code.to_owned())),
        source: Some("vantage".to_owned()),
        message,
        ..Diagnostic::default()
    }
}

/// Moves a diagnostic of the file `uri` to the start of another, from which it points to its place.
pub fn displaced(uri: &Uri, mut diagnostic: Diagnostic) -> Diagnostic {
    let location = Location { uri: uri.clone(), range: std::mem::take(&mut diagnostic.range) };
    let origin = DiagnosticRelatedInformation { location, message: "it is here".to_owned() };
    diagnostic.related_information.get_or_insert_default().insert(0, origin);
    diagnostic
}
