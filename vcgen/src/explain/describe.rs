//! The words of each failure.

use super::values::Example;
use super::{Blame, Failure, Problem};
use crate::heap::{Chunk, Need, Resource};
use crate::rules::Access;
use crate::verifier::Verifier;
use indexmap::IndexSet;
use vantage_encoding::Term;
use vantage_frontend::core::Cell;
use vantage_frontend::diagnostic::{Code, Diagnostic};

/// How many of the latest branches a message shows.
const MAX_TURNS: usize = 6;

/// How many chunks a message lists.
const MAX_OWNED: usize = 6;

impl Verifier<'_> {
    pub fn describe(&mut self, failure: Failure) -> Diagnostic {
        let Failure { goal, blame, state, .. } = failure;
        let ((mut diagnostic, example), state) = self.aside(state, |this| {
            let example = this.example(goal, &blame);
            (this.compose(&blame, &example), example)
        });
        if let Some((span, label)) = blame.site.beside {
            diagnostic = diagnostic.related(span, label);
        }
        for (span, why) in blame.via.iter().filter(|(span, _)| *span != blame.site.span) {
            diagnostic = diagnostic.related(*span, &**why);
        }
        let taken = state
            .trace
            .iter()
            .filter(|turn| turn.span.file == self.program.file && example.is_true(turn.when));
        for turn in taken.rev().take(MAX_TURNS).collect::<Vec<_>>().into_iter().rev() {
            diagnostic = diagnostic.related(turn.span, format!("when {}", turn.what));
        }
        if let Some(values) = example.listing() {
            diagnostic = diagnostic.note(format!("for example, with {values}"));
        }
        if matches!(blame.problem, Problem::False) && self.terms.is_partly_known(goal) {
            diagnostic = diagnostic.note(
                "logic functions are unfolded only so far: if this is true, it needs a lemma",
            );
        }
        if std::mem::take(&mut self.gave_up) {
            diagnostic.code = Code::Undecided;
            diagnostic.message = format!("the solver gave up: {}", diagnostic.message);
            diagnostic.notes = vec![
                "nothing was refuted: split the goal with `assert` or a lemma, or raise the limits"
                    .into(),
            ];
        }
        diagnostic
    }

    fn compose(&self, blame: &Blame, example: &Example) -> Diagnostic {
        let site = &blame.site;
        let error = |message: String| {
            Diagnostic::error(site.code, site.span, message).labelled(&site.label)
        };
        let diagnostic = match &blame.problem {
            Problem::Plain { message, .. } => error(message.clone()),
            Problem::Uncaught { exception, .. } => match example.constructor_name(*exception) {
                Some(name) => error(format!("the exception `{name}` may escape")),
                None => error("an exception may escape".into()),
            },
            Problem::Denied { wanted, access, owned, .. } => {
                let (cell, owned) =
                    (self.show_key(wanted.resource, &wanted.key), example.fraction(*owned));
                match access {
                    Access::Read => error(format!("no permission to read `{cell}`"))
                        .labelled("a read needs some share of the cell"),
                    Access::Write => error(format!("no permission to write `{cell}`")).labelled(
                        format!("a write needs the whole cell, and {owned} of it is owned"),
                    ),
                }
            }
            Problem::StaleAccess { chunk, access } => {
                let cell = self.show_key(chunk.resource, &chunk.key);
                let message = match access {
                    Access::Read => format!("this domain may read a stale `{cell}`"),
                    Access::Write => {
                        format!("this write may race with the latest write of `{cell}`")
                    }
                };
                error(message).labelled(format!(
                    "{} has not been seen here",
                    self.view_name(example.case(chunk.view))
                ))
            }
            _ => error(format!("cannot prove {}", site.subject)),
        };
        let diagnostic = self.add_details(diagnostic, blame, example);
        match (&blame.problem, self.what_is_owned(example)) {
            (Problem::Missing { .. }, None) => diagnostic.note("nothing is left to pay with"),
            (Problem::Missing { .. }, Some(owned)) => {
                diagnostic.note(format!("left to pay with: {owned}"))
            }
            (Problem::Denied { .. }, None) => diagnostic.note("nothing is owned here"),
            (Problem::Denied { .. }, Some(owned)) => {
                diagnostic.note(format!("owned here: {owned}"))
            }
            _ => diagnostic,
        }
    }

    fn what_is_owned(&self, example: &Example) -> Option<String> {
        let heap = self.state.heap.iter().filter(|chunk| {
            !matches!(chunk.resource, Resource::Reached(..) | Resource::Change(_))
                && (chunk.family.is_some() || example.is_true(chunk.guard))
        });
        let owned: IndexSet<_> = heap.map(|chunk| self.show_chunk(chunk, example)).collect();
        let mut owned = Vec::from_iter(owned);
        let more = if owned.len() > MAX_OWNED { ", and more" } else { "" };
        owned.truncate(MAX_OWNED);
        (!owned.is_empty()).then(|| owned.join(", ") + more)
    }

    fn add_details(
        &self,
        mut diagnostic: Diagnostic,
        blame: &Blame,
        example: &Example,
    ) -> Diagnostic {
        if let Some(clause) = blame.clause {
            let reason = self.reason(&blame.problem, example);
            diagnostic =
                match clause == diagnostic.primary.span && diagnostic.primary.message.is_empty() {
                    true => diagnostic.labelled(reason),
                    false => diagnostic.related(clause, reason),
                };
        }
        match &blame.problem {
            Problem::Plain { note, .. } | Problem::Uncaught { note, .. } if !note.is_empty() => diagnostic.note(note),
            Problem::Missing { notes, .. } | Problem::Denied { notes, .. } => {
                notes.iter().fold(diagnostic, |all, note| if all.notes.contains(note) { all } else { all.note(note) })
            }
            Problem::Contents { chunk: Chunk { resource: Resource::Cell(Cell::Shard(..)), .. }, .. } => {
                diagnostic.note("only a whole token in a transition's `ensures`, outside any `forall`, sets a field")
            }
            Problem::Neither(sides) => sides.iter().fold(diagnostic, |all, side| self.add_details(all, side, example)),
            Problem::NotFound(name) => diagnostic.note(format!("before a call, `(*@ with {name} = ... *)` supplies it")),
            Problem::Stale { chunk, at: Some(_) } => self.say_where_known(diagnostic, chunk, example).note(
                "only an atomic write, or a CAS that succeeds, adds what this domain has seen to the view that a cell carries",
            ),
            Problem::Stale { chunk, .. } | Problem::StaleAccess { chunk, .. } => {
                self.say_where_known(diagnostic, chunk, example).note(self.how_to_see(example.case(chunk.view)))
            }
            Problem::Unseen { view } => diagnostic.note(self.how_to_see(example.case(self.resolve(*view)))),
            _ => diagnostic,
        }
    }

    /// The label of the clause.
    fn reason(&self, problem: &Problem, example: &Example) -> String {
        match problem {
            Problem::NotAFraction => "this may not be in (0, 1]".into(),
            Problem::NotFound(name) => format!("no value is found for `{name}`"),
            Problem::Missing { wanted, owned, .. } => {
                let what = self.show_key(wanted.resource, &wanted.key);
                match (wanted.need, example.fraction(*owned)) {
                    (Need::Fraction(_), part) if part != "none" => {
                        format!("only {part} of `{what}` is owned")
                    }
                    _ => format!("`{what}` is missing"),
                }
            }
            Problem::Contents { chunk, expected } => {
                let cell = self.show_key(chunk.resource, &chunk.key);
                match [chunk.value, *expected].map(|value| example.value(value)) {
                    [Some(held), Some(wanted)] if held != wanted => {
                        format!("`{cell}` may hold {held}, where this says {wanted}")
                    }
                    _ => format!("`{cell}` may hold another value"),
                }
            }
            Problem::Unseen { view } => {
                format!("{} may not have been seen", self.view_name(self.resolve(*view)))
            }
            Problem::NotCarried { cell, view } => {
                format!(
                    "`{}` may not carry {}",
                    self.show(*cell),
                    self.view_name(self.resolve(*view))
                )
            }
            Problem::Stale { chunk, at } => {
                let what = self.show_key(chunk.resource, &chunk.key);
                match at {
                    Some(_) => format!("`{what}` is owned, but may not hold at this view"),
                    None => format!(
                        "`{what}` is owned, but at a view that this domain may not have seen"
                    ),
                }
            }
            Problem::Neither(_) => "no side of this can be paid".into(),
            Problem::OtherArgument => "the call may have another argument".into(),
            Problem::MayRaise => "the domain may raise".into(),
            Problem::AlreadyHeld => "this is held already".into(),
            _ => "this may be false".into(),
        }
    }

    fn say_where_known(
        &self,
        diagnostic: Diagnostic,
        chunk: &Chunk,
        example: &Example,
    ) -> Diagnostic {
        let what = self.show_key(chunk.resource, &chunk.key);
        let label = match self.names.get(example.case(chunk.view)) {
            Some(view) => format!("`{what}` is known at view `{view}` only"),
            None => format!("`{what}` comes from here"),
        };
        diagnostic.related(chunk.origin, label)
    }

    fn view_name(&self, view: Term) -> String {
        self.names.get(view).map_or("its view".into(), |name| format!("`{name}`"))
    }

    fn how_to_see(&self, view: Term) -> String {
        let name = self.view_name(view);
        match self.names.carriers.get(&view).map(|&cell| self.show(cell)) {
            Some(cell) => format!(
                "`{cell}` carries {name}: an atomic access to `{cell}` before this point would acquire it"
            ),
            None => format!(
                "a domain sees {name} through `seen`, or by an atomic access to a cell that `carries` it"
            ),
        }
    }
}
