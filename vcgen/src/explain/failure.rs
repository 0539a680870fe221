//! Failing: a failure is reported at once, unless an attempt is waiting for it.

use super::{Blame, Problem, Site};
use crate::heap::{Chunk, Holding, Resource, Wanted};
use crate::rules::{Access, Opened};
use crate::state::State;
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::Cell;
use vantage_frontend::diagnostic::{Code, Diagnostic, Severity};
use vantage_frontend::span::Span;

pub struct Failure {
    pub goal: Term,
    pub blame: Blame,
    pub state: State,
    /// For a missing resource, a condition under which it is owned.
    pub owned_when: Option<Term>,
    /// The conditions of the branches that it was found in, innermost first.
    pub cases: Vec<Term>,
}

impl Verifier<'_> {
    pub fn failure(&self, goal: Term, blame: Blame) -> Failure {
        Failure { goal, blame, state: self.state.clone(), owned_when: None, cases: Vec::new() }
    }

    /// Ends this path, on which `goal` was not proved.
    pub fn fail(&mut self, goal: Term, blame: Blame) -> Stop {
        self.stop_with(self.failure(goal, blame))
    }

    fn stop_with(&mut self, failure: Failure) -> Stop {
        if self.attempts > 0 {
            return Stop::Failed(failure.into());
        }
        let diagnostic = self.describe(failure);
        self.record(diagnostic);
        Stop::Ended
    }

    /// Gives up on an attempt: its failure becomes one of the path.
    pub fn pass_on<T>(&mut self, outcome: Step<T>) -> Step<T> {
        match outcome {
            Err(Stop::Failed(failure)) => Err(self.stop_with(*failure)),
            other => other,
        }
    }

    /// Fails unless this path cannot happen.
    pub fn refuse(&mut self, code: Code, span: Span, message: &str, note: &str) -> Stop {
        if self.holds(Term::FALSE) {
            return Stop::Ended;
        }
        let site = Site::new(code, self.user_span(span), "", "");
        self.fail(Term::FALSE, Blame::new(&site, Problem::plain(message, note)))
    }

    /// Stops work that needs no solver, such as running calls in place, at the time limit too.
    pub fn check_clock(&mut self, span: Span) -> Step {
        if self.is_out_of_time(span) { Err(Stop::Ended) } else { Ok(()) }
    }

    /// If so it is reported, even inside an attempt, since the proof is cut short.
    pub fn is_out_of_time(&mut self, span: Span) -> bool {
        let late = self.prover.time_left().is_zero();
        if late {
            let diagnostic = Diagnostic::error(
                Code::Undecided,
                self.user_span(span),
                "the proof ran out of time",
            );
            self.report(diagnostic.labelled("stopped here").note("`--timeout` raises the limit"));
        }
        late
    }

    /// For what is not the failure of a path. Such an error may be found only once, so it is never
    /// taken back.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.lasting_errors += usize::from(diagnostic.severity == Severity::Error);
        self.record(diagnostic);
    }

    pub fn warn(&mut self, diagnostic: Diagnostic) {
        self.record(Diagnostic { severity: Severity::Warning, ..diagnostic });
    }

    /// The same failure may be met on many paths, and is reported once.
    fn record(&mut self, diagnostic: Diagnostic) {
        let place = |d: &Diagnostic| {
            (d.code, d.primary.span, d.related.first().map(|label| label.span), d.message.clone())
        };
        let is_repeat = |earlier: &Diagnostic| {
            let (a, b) = (place(earlier), place(&diagnostic));
            let same_step = !is_clause(diagnostic.code) && (a.0, a.1, &a.3) == (b.0, b.1, &b.3);
            a == b
                || same_step
                || a.0 == Code::Undecided && b.0 == a.0 && self.prover.time_left().is_zero()
        };
        if !self.diagnostics.iter().any(is_repeat) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Ends this path, on which an assertion asks for more than is owned.
    pub fn lack(
        &mut self,
        wanted: &Wanted,
        holding: &Holding,
        blame: impl FnOnce(Problem) -> Blame,
    ) -> Stop {
        // With no part to pay with, nobody has yet asked whether this path can happen.
        if holding.parts.is_empty() && self.holds(Term::FALSE) {
            return Stop::Ended;
        }
        let (owned, notes) = (self.owned_fraction(wanted, holding), self.owned_outside(wanted));
        let blame = blame(Problem::Missing { wanted: wanted.clone(), owned, notes });
        let owned_when = if self.attempts > 0 { self.sometimes_owned(holding) } else { None };
        self.stop_with(Failure { owned_when, ..self.failure(holding.enough, blame) })
    }

    /// Ends this path, on which the code accesses a cell that it does not own enough of.
    pub fn deny(&mut self, wanted: &Wanted, holding: &Holding, access: Access, span: Span) -> Stop {
        if holding.parts.is_empty() && self.holds(Term::FALSE) {
            return Stop::Ended;
        }
        let (owned, mut notes) = (self.owned_fraction(wanted, holding), self.owned_outside(wanted));
        notes.extend(self.invariant_with(wanted, span));
        notes.extend(self.only_borrowed(wanted));
        let problem = Problem::Denied { wanted: wanted.clone(), access, owned, notes };
        self.fail(holding.enough, Blame::new(&Site::new(Code::NoPermission, span, "", ""), problem))
    }

    fn owned_fraction(&self, wanted: &Wanted, holding: &Holding) -> Option<Term> {
        let is_cell = wanted.resource.is_cell();
        (is_cell && !holding.parts.is_empty()).then(|| self.amount(&holding.parts))
    }

    /// A note on a resource that is owned, but not where it is wanted.
    fn owned_outside(&self, wanted: &Wanted) -> Vec<String> {
        let is_it = |chunk: &Chunk| {
            chunk.resource == wanted.resource && chunk.key.first() == wanted.key.first()
        };
        let is_blank = |chunk: &Chunk| is_it(chunk) && chunk.blank != Term::FALSE;
        if !wanted.may_be_blank && self.state.heap.iter().any(is_blank) {
            return vec![
                "it may hold the filler `Obj.magic ()`, and then can only be written".into(),
            ];
        }
        let is_running = |domain: Term| {
            let mut owned = self.state.heap.iter().chain(&self.calls.set_aside);
            owned.any(|chunk| chunk.resource == Resource::Domain && chunk.key[0] == domain)
        };
        let mut loans = self.calls.lent.iter();
        if let Some((domain, _)) =
            loans.rfind(|(domain, chunk)| is_it(chunk) && is_running(*domain))
        {
            let child = self
                .names
                .get(*domain)
                .map_or("a spawned domain".into(), |name| format!("the domain `{name}`"));
            return vec![format!("{child} uses it until it is joined, so the two may race")];
        }
        let note = match self.calls.set_aside.iter().find(|chunk| is_it(chunk)) {
            None => return Vec::new(),
            Some(chunk) if self.is_local(chunk) && !self.calls.held_outside.contains(chunk) => {
                "it is held outside, but cannot pass from one domain to another"
            }
            Some(_) => {
                "it is owned outside, but a loop gets only its `invariant` and what it leaves unchanged, \
                 and a function only its `requires`"
            }
        };
        vec![note.to_owned()]
    }

    /// A note on the invariant that has the cell, if the access cannot open it.
    fn invariant_with(&mut self, wanted: &Wanted, span: Span) -> Option<String> {
        let Resource::Cell(cell) = wanted.resource else { return None };
        let opened = self.state.open.len();
        let (found, state) =
            self.aside(self.state.clone(), |this| this.attempt(|this| this.open_for(wanted, span)));
        let last = state.open.get(opened..)?.last().filter(|_| matches!(found, Ok(true)))?;
        let Opened::Invariant(prop) = last.what else { return None };
        let name = self.show(prop);
        match cell {
            Cell::Atomic => None,
            _ if cell.is_ghost() => Some(format!(
                "`{name}` has it: put this just after an atomic access that opens it, or after `open`"
            )),
            _ => Some(format!(
                "`{name}` has it, but a plain access opens an invariant only for `history` or `always`"
            )),
        }
    }
}

/// Whether one place in the code can have several failures with this code, one for each clause.
fn is_clause(code: Code) -> bool {
    !matches!(
        code,
        Code::NoPermission
            | Code::NotSeen
            | Code::Bounds
            | Code::Division
            | Code::Overflow
            | Code::Unsupported
            | Code::Undecided
    )
}
