//! The protocol's positions: lines end at `\n`, `\r\n` or `\r`, and columns count UTF-16 units.

use lsp_types::{Position, TextDocumentContentChangeEvent};
use std::ops::Range;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// The bytes of each line, without its ending.
fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let end = text[start..].find(['\n', '\r']).map(|length| start + length);
        next = end.map(|end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        Some(start..end.unwrap_or(text.len()))
    })
}

pub fn position(text: &str, offset: usize) -> Position {
    let before = &text[..text.floor_char_boundary(offset)];
    let (line, bytes) = lines(before).enumerate().last().unwrap_or_default();
    Position::new(line as u32, before[bytes].encode_utf16().count() as u32)
}

/// A column past the end of its line means that end. So does the line after the last, of the text.
pub fn offset(text: &str, position: Position) -> Option<usize> {
    let mut all = lines(text).chain(std::iter::once(text.len()..text.len()));
    let line = all.nth(position.line as usize)?;
    let mut units = 0;
    let found = text[line.clone()].char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.character as usize
    });
    Some(found.map_or(line.end, |(index, _)| line.start + index))
}

/// The text is unknown from an edit that does not fit it, until one replaces it whole.
pub fn edited(text: Option<String>, edit: TextDocumentContentChangeEvent) -> Option<String> {
    let Some(range) = edit.range else { return Some(edit.text) };
    let mut text = text?;
    let (start, end) = (offset(&text, range.start)?, offset(&text, range.end)?);
    (start <= end).then(|| text.replace_range(start..end, &edit.text))?;
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_and_positions_are_inverse() {
        let mut random = fastrand::Rng::with_seed(7);
        let pieces = ["a", "é", "語", "🐫", "\t", "\n", "\r\n", "\r ", "\u{feff}"];
        for _ in 0..200 {
            let parts = Vec::from_iter((0..12).map(|_| pieces[random.usize(..pieces.len())]));
            let text = parts.concat();
            for count in 0..=parts.len() {
                let at = parts[..count].concat().len();
                assert_eq!(offset(&text, position(&text, at)), Some(at), "{text:?}");
            }
        }
        assert_eq!(position("a\r\n🐫é!", 9), Position::new(1, 3));
    }
}
