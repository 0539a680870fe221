//! One task, from the cache or else from the solver.

use super::cache::Cache;
use crate::panics;
use serde::{Deserialize, Serialize};
use vantage_frontend::diagnostic::{Code, Diagnostic};
use vantage_vcgen::{ItemReport, Proofs, Task};

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub proofs: &'a Proofs<'a>,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub report: ItemReport,
    pub cached: bool,
}

/// What a worker says while it has a job.
#[derive(Serialize, Deserialize)]
pub enum Message {
    Item(Box<Outcome>),
    Done,
}

impl Job<'_> {
    pub fn run(self, cache: Option<&Cache>, say: &mut (dyn FnMut(Message) + Send + Sync)) {
        let mut reports = Vec::new();
        let ended = panics::catch(|| {
            let entry = cache.map(|cache| cache.entry(self.proofs.fingerprint(self.task)));
            if let Some(known) = entry.as_ref().and_then(|entry| entry.read()) {
                return known.into_iter().for_each(|report| say(Message::item(report, true)));
            }
            self.proofs.verify(self.task, &mut |report| {
                say(Message::item(report.clone(), false));
                reports.push(report);
            });
            entry.iter().for_each(|entry| entry.write(&reports));
        });
        if ended.is_none() {
            let advice = panics::advice();
            let left = self.abandon(
                reports.len(),
                Code::Internal,
                "Vantage hit a bug of its own",
                &advice,
            );
            left.for_each(|outcome| say(Message::Item(outcome.into())));
        }
        say(Message::Done);
    }

    /// The verdicts on its items from the one with this index on, which will not be proved.
    pub fn abandon(
        self,
        first: usize,
        code: Code,
        reason: &str,
        note: &str,
    ) -> impl Iterator<Item = Outcome> {
        let items = self.proofs.items(self.task).into_iter().skip(first).enumerate();
        items.map(move |(index, (name, span))| {
            let error = match index {
                0 => {
                    Diagnostic::error(code, span, format!("{reason}, and `{name}` is not checked"))
                        .note(note)
                }
                _ => Diagnostic::error(
                    Code::Undecided,
                    span,
                    "this runs after an effect that is not checked",
                ),
            };
            Outcome { report: ItemReport::undecided(name, error), cached: false }
        })
    }
}

impl Message {
    fn item(report: ItemReport, cached: bool) -> Self {
        Message::Item(Outcome { report, cached }.into())
    }
}
