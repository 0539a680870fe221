//! What the code means may depend on how much is known of its types. Annotations add to that, and so
//! does giving a value one type where OCaml gives it many. Each such choice is therefore made again
//! by an inference that knows no more than OCaml's, and the two must agree.

use super::{Mode, Typer};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::{Origin, Outcome};
use std::collections::BTreeMap;

/// What differs from the reading that an unknown type would give.
#[derive(PartialEq, Eq)]
pub enum Choice {
    /// The type of a constructor or a field, by the place of its declaration.
    Owner(Option<Span>),
    /// For each parameter in turn, which argument it gets.
    Arguments(Vec<Option<usize>>),
    /// So many optional parameters get no argument, because a plain function is expected.
    Defaults(usize),
}

impl Typer {
    pub(super) fn chose(&mut self, span: Span, choice: Choice) {
        if self.mode == Mode::Code && self.origin == Origin::User && !self.context.is_copy {
            self.choices.push((span, choice));
        }
    }

    pub fn chose_by_type(&self) -> bool {
        !self.choices.is_empty()
    }

    /// `erased` is the outcome of the other inference.
    pub fn agree_with(&self, erased: Outcome<Typer>) -> Outcome<()> {
        let erased = erased?;
        let mut places: BTreeMap<Span, [Vec<&Choice>; 2]> = BTreeMap::new();
        for (side, typer) in [self, &erased].into_iter().enumerate() {
            for (span, choice) in &typer.choices {
                places.entry(*span).or_default()[side].push(choice);
            }
        }
        places.retain(|span, [ours, theirs]| {
            ours != theirs
                && !(ours.is_empty() && self.lost_items.iter().any(|item| item.contains(*span)))
        });
        let errors: Vec<_> = places.iter().map(|(span, both)| disagreement(*span, both)).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }
}

fn disagreement(span: Span, both: &[Vec<&Choice>; 2]) -> Diagnostic {
    let message = match both.iter().flatten().next() {
        Some(Choice::Owner(_)) => "OCaml may take this name from another type than Vantage infers",
        _ => "OCaml may give this function other arguments than its inferred type implies",
    };
    Diagnostic::error(Code::Type, span, message).note(
        "write the type in the code: OCaml reads no annotation, and gives some values many types",
    )
}
