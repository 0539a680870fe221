//! The verdicts that an editor shows beside items, as code lenses or as inlay hints.

use lsp_types::{CodeLens, Command, Location, Range};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub location: Location,
    pub title: String,
}

#[derive(Clone, Copy)]
pub enum Style {
    Lenses,
    /// Those on these lines.
    Hints(Range),
}

pub fn render(marks: &[Mark], style: Style) -> Value {
    let each = marks.iter().filter_map(|Mark { location: Location { range, .. }, title }| {
        Some(match style {
            Style::Lenses => {
                let command = Command::new(title.clone(), String::new(), None);
                json!(CodeLens { range: *range, command: Some(command), data: None })
            }
            Style::Hints(shown)
                if (shown.start.line..=shown.end.line).contains(&range.start.line) =>
            {
                json!({ "position": range.start, "label": title, "paddingRight": true })
            }
            Style::Hints(_) => return None,
        })
    });
    each.collect()
}
