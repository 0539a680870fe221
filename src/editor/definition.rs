//! Go to definition, in a text that is being edited and so may not parse.

use super::diagnostics::Places;
use super::job::Request;
use super::positions;
use lsp_types::{Location, Position};
use std::ops::Range;

/// How many items before the cursor are each left out in turn, nearest first.
const MAX_TRIES: usize = 64;

pub fn find(request: &Request, position: Position) -> Option<Location> {
    if let Some(answer) = resolve(request, position) {
        return answer;
    }
    let document = request.documents.iter().find(|document| document.path == request.path)?;
    let text = document.text.as_ref()?;
    let (cursor, starts) = (positions::offset(text, position)?, item_starts(text));
    let (before, after) = starts.split_at(starts.partition_point(|&start| start <= cursor));
    let upto_cursor = &text[..after.first().copied().unwrap_or(text.len())];
    let gaps = before.windows(2).rev().take(MAX_TRIES).map(|pair| pair[0]..pair[1]);
    std::iter::once(0..0).chain(gaps).find_map(|gap| {
        let mut request = request.clone();
        request.disk.overlay(request.path, Some(without(upto_cursor, gap)));
        resolve(&request, position)
    })?
}

/// `Some(None)` for a name of the library, which has no file to show.
fn resolve(request: &Request, position: Position) -> Option<Option<Location>> {
    let (project, file) = request.load();
    let places = Places { sources: &project.sources, documents: request.documents };
    let span = project.definition(file?, places.offset(file?, position)? as u32)?;
    Some(places.location(span).filter(|_| !project.is_in_library(span.file)))
}

/// The lines that look like the first of a top-level item.
fn item_starts(text: &str) -> Vec<usize> {
    const OPENERS: [&str; 8] =
        ["let", "type", "val", "module", "exception", "open", "include", "(*"];
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(index, _)| index + 1));
    lines.filter(|&start| OPENERS.iter().any(|word| text[start..].starts_with(word))).collect()
}

/// Other lines keep their numbers.
fn without(text: &str, gap: Range<usize>) -> String {
    let breaks = "\n".repeat(text[gap.clone()].matches('\n').count());
    [&text[..gap.start], &breaks, &text[gap.end..]].concat()
}
