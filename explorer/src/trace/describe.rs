//! The words of each fault.

use super::{Action, Log, Step, Trace};
use crate::Finding;
use crate::code::{Code, Op, SiteId};
use crate::machine::{Fault, Refusal};
use crate::state::{Domain, Ending, Shape, State, Value};
use crate::texts::Texts;
use vantage_frontend::diagnostic::{Code as ErrorCode, Diagnostic};
use vantage_frontend::span::Span;

pub const TO_FINISH: &str = "to finish";

/// The end of an execution that has been replayed.
pub struct Scene<'a> {
    pub code: &'a Code<'a>,
    pub state: &'a State,
    pub texts: &'a Texts,
    pub log: Log,
    /// The domain that ran last.
    pub running: usize,
}

impl<'a> Scene<'a> {
    pub fn describe(mut self, fault: Fault) -> Finding {
        let diagnostic = match fault {
            Fault::Race { earlier, .. } => return self.race(earlier),
            Fault::Deadlock => self.deadlock(),
            Fault::Assertion(site) => self.failure(
                ErrorCode::Assertion,
                site,
                "this assertion can fail",
                "assertion fails",
            ),
            Fault::Uncaught { exception, site } => self.uncaught(exception, site),
            Fault::Opaque { atom, site } => self.opaque(atom, site),
            Fault::OutOfBounds(site) => self
                .stop(
                    ErrorCode::Bounds,
                    site,
                    "this index can be out of bounds",
                    "index out of bounds",
                )
                .note("the access is not checked, so it raises no exception"),
            Fault::Unsupported { what, site } => {
                let what = match what {
                    Refusal::Declared(index) => self.code.refusals[index],
                    Refusal::Padding => {
                        "padding of an array, a string, a function, a lock or a shared mutable block"
                    }
                    Refusal::Hash => "a hash of anything but an integer or a string",
                };
                self.stop(
                    ErrorCode::Unsupported,
                    site,
                    &format!("a search cannot run {what}"),
                    "cannot go on",
                )
            }
            Fault::NeverJoined(site) => {
                let raised = self
                    .raised()
                    .find(|(_, ending)| ending[Ending::RAISED_AT] == Value::int(site.into()));
                let exception = raised.map_or(Value::UNIT, |(_, ending)| ending[Ending::RESULT]);
                self.uncaught(exception, site)
                    .note("its domain ends with it, and the others never get to join that domain")
            }
        };
        Finding { diagnostic, trace: self.log.shorten(None) }
    }

    fn span(&self, site: SiteId) -> Span {
        self.code.sites[site as usize].span
    }

    fn show(&mut self, value: Value) -> String {
        self.log.show(self.code, self.state, self.texts, value)
    }

    fn end_with(&mut self, domain: &Domain, span: Span, text: String) {
        self.log.add(
            self.state.heap.objects[domain.handle as usize].tag,
            span,
            Action::Fault,
            None,
            text,
        );
    }

    fn failure(&mut self, code: ErrorCode, site: SiteId, message: &str, step: &str) -> Diagnostic {
        let (domain, span) = (self.state.domains.get(self.running), self.span(site));
        // An exception that nobody joined is in the log already, where it was raised.
        let fails = |domain: &&Domain| {
            domain
                .instruction(self.code)
                .is_some_and(|last| matches!(last.op, Op::Assert | Op::Uncaught))
        };
        if let Some(domain) = domain.filter(fails) {
            self.end_with(domain, span, step.to_owned());
        }
        Diagnostic::error(code, span, message)
    }

    /// The running domain goes no further.
    fn stop(&mut self, code: ErrorCode, site: SiteId, message: &str, step: &str) -> Diagnostic {
        self.end_with(&self.state.domains[self.running], self.span(site), step.to_owned());
        Diagnostic::error(code, self.span(site), message)
    }

    fn opaque(&mut self, atom: u32, site: SiteId) -> Diagnostic {
        let name = self.code.constructors[atom as usize].name;
        let step = format!("use {name}");
        if atom == self.code.filler {
            self.stop(
                ErrorCode::Precondition,
                site,
                "this can use the filler `Obj.magic ()`",
                &step,
            )
            .note("a filler may be stored, copied and overwritten, and nothing else")
        } else {
            let message = format!("this uses {name}, which a search cannot know");
            self.stop(ErrorCode::Unsupported, site, &message, &step)
        }
    }

    fn uncaught(&mut self, exception: Value, site: SiteId) -> Diagnostic {
        let runtime = &self.code.runtime;
        if exception == runtime.out_of_bounds {
            self.failure(
                ErrorCode::Bounds,
                site,
                "this index can be out of bounds",
                "index out of bounds",
            )
        } else if exception == runtime.assert_failure {
            self.failure(ErrorCode::Assertion, site, "this assertion can fail", "assertion fails")
        } else {
            let shown = if exception == runtime.match_failure {
                "Match_failure".into()
            } else {
                self.show(exception)
            };
            let message = format!("the exception `{shown}` can go uncaught");
            self.failure(ErrorCode::Exception, site, &message, &format!("uncaught {shown}"))
                .labelled("raised here")
        }
    }

    fn deadlock(&mut self) -> Diagnostic {
        let mut stuck = Vec::new();
        let waiting = self.state.stuck(self.code);
        for domain in if waiting.is_empty() { self.state.live().collect() } else { waiting } {
            let Some(next) = domain.instruction(self.code) else { continue };
            let (target, span) = (domain.get(next.args[0]), self.span(domain.site(self.code)));
            self.log.suggest_name(
                self.code,
                &self.state.heap.objects[target.as_block() as usize],
                domain.site(self.code),
            );
            let (who, what) = (self.show(Value::Block(domain.handle)), self.show(target));
            let text = match next.op {
                Op::Join => format!("waits for {what} {TO_FINISH}"),
                Op::Asleep => format!("waits for a signal on {what}"),
                _ => format!(
                    "waits for {what}, which {} holds",
                    self.show(self.state.heap.fields(target.as_block())[0])
                ),
            };
            self.end_with(domain, span, text.clone());
            stuck.push((next.op == Op::Join, span, format!("{who} {text}")));
        }
        stuck.sort_by_key(|&(joins, ..)| joins);
        let first =
            Diagnostic::error(ErrorCode::Deadlock, stuck[0].1, "domains can be stuck for ever");
        let all = stuck[1..]
            .iter()
            .fold(first.labelled(&stuck[0].2), |all, (_, span, text)| all.related(*span, text));
        match self.raised().next() {
            Some((handle, _)) => {
                all.note(format!("{} has ended with an exception", self.show(handle)))
            }
            None => all,
        }
    }

    /// The handles and the endings of the domains that have ended with an exception.
    fn raised(&self) -> impl Iterator<Item = (Value, &'a [Value])> + use<'a> {
        let heap = &self.state.heap;
        let handles = (0..).zip(&heap.objects).filter(|(_, object)| object.shape == Shape::Domain);
        let endings = handles.map(|(block, _)| (Value::Block(block), heap.fields(block)));
        endings.filter(|(_, ending)| ending[Ending::RAISED_AT] != Value::UNIT)
    }

    fn race(self, earlier: u32) -> Finding {
        let trace = self.log.shorten(Some(earlier));
        let last = trace.steps.len() - 1;
        let verb = |step: &Step| if step.action == Action::Read { "reads" } else { "writes" };
        let label = |step: &Step| format!("domain {} {} it here", step.domain, verb(step));
        let second = &trace.steps[last];
        let cell = second.text.split(' ').nth(1).unwrap_or_default();
        let mut diagnostic =
            Diagnostic::error(ErrorCode::DataRace, second.span, format!("a data race on `{cell}`"))
                .labelled(label(second));
        if let Some((first, _)) = trace.race {
            diagnostic = diagnostic
                .related(trace.steps[first].span, label(&trace.steps[first]))
                .note(why_unordered(&trace, first, last));
        }
        Finding { diagnostic, trace }
    }
}

/// For one access to happen before another, its domain must release after it, and the other domain
/// must acquire that, directly or not.
fn why_unordered(trace: &Trace, first: usize, last: usize) -> String {
    let (a, b) = (trace.steps[first].domain, trace.steps[last].domain);
    let between = |domain: usize, from: usize, wanted: fn(Action) -> bool| {
        (from + 1..last)
            .find(|&at| trace.steps[at].domain == domain && wanted(trace.steps[at].action))
    };
    let number = |position| trace.number(position);
    let reason = match between(a, first, Action::releases) {
        None => format!(
            "between them, domain {a} makes no atomic write, unlock or spawn, and domain {b} does not join it"
        ),
        Some(release) => match between(b, release, Action::acquires) {
            None => format!(
                "domain {a} releases at step {}, but domain {b} makes no atomic access, lock or join after that",
                number(release)
            ),
            Some(acquire) => format!(
                "domain {a} releases at step {} and domain {b} acquires at step {}, but nothing leads from one to the other",
                number(release),
                number(acquire)
            ),
        },
    };
    format!("nothing orders steps {} and {}: {reason}", number(first), number(last))
}
