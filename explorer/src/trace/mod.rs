//! The execution that leads to a fault, in the terms of the source.

mod describe;
mod log;
mod names;
mod shorten;

pub use log::Log;

use crate::Finding;
use crate::machine::{Fault, Halt, Machine, Move, Rules};
use crate::state::{Encoder, Form, State, decode};
use crate::texts::Texts;
use std::collections::BTreeSet;
use vantage_frontend::span::Span;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// How many earlier steps are left out.
    pub omitted: usize,
    /// Steps on cells that only one domain touches are left out too.
    pub steps: Vec<Step>,
    /// The positions of two accesses that race.
    pub race: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// The first is 0, and the others are numbered as they are spawned.
    pub domain: usize,
    pub span: Span,
    pub action: Action,
    pub text: String,
    /// For a read, the position of the write that it saw, unless that is an initial value.
    pub reads_from: Option<usize>,
    /// Whether it is a read that did not see the write made last.
    pub stale: bool,
    /// The positions of the steps of other domains that it synchronises with, and so happens after.
    pub after: Vec<usize>,
    /// For a write, the position of an earlier one that has a later timestamp.
    pub ordered_before: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Read,
    Write,
    AtomicRead,
    AtomicWrite,
    AtomicUpdate,
    Spawn,
    Join,
    Lock,
    Unlock,
    Wait,
    Signal,
    Print,
    /// A random number is drawn.
    Choose,
    Raise,
    /// The step that fails, or one at which a domain is stuck.
    Fault,
}

impl Trace {
    /// Those that take a step, in order.
    pub fn domains(&self) -> Vec<usize> {
        self.steps.iter().map(|step| step.domain).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn races_with(&self, position: usize) -> Option<usize> {
        let (first, second) = self.race?;
        [(first, second), (second, first)]
            .into_iter()
            .find(|pair| pair.0 == position)
            .map(|pair| pair.1)
    }

    /// What a reader calls the step at this position.
    pub fn number(&self, position: usize) -> usize {
        self.omitted + position + 1
    }
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Action::Read => "read",
            Action::Write => "write",
            Action::AtomicRead => "atomic-read",
            Action::AtomicWrite => "atomic-write",
            Action::AtomicUpdate => "atomic-update",
            Action::Spawn => "spawn",
            Action::Join => "join",
            Action::Lock => "lock",
            Action::Unlock => "unlock",
            Action::Wait => "wait",
            Action::Signal => "signal",
            Action::Print => "print",
            Action::Choose => "choose",
            Action::Raise => "raise",
            Action::Fault => "fault",
        }
    }

    pub fn reads(self) -> bool {
        matches!(self, Action::Read | Action::AtomicRead | Action::AtomicUpdate)
    }

    fn writes(self) -> bool {
        matches!(self, Action::Write | Action::AtomicWrite | Action::AtomicUpdate)
    }

    fn releases(self) -> bool {
        matches!(self, Action::AtomicWrite | Action::AtomicUpdate | Action::Unlock | Action::Spawn)
    }

    fn acquires(self) -> bool {
        matches!(
            self,
            Action::AtomicRead
                | Action::AtomicWrite
                | Action::AtomicUpdate
                | Action::Lock
                | Action::Join
        )
    }
}

/// Makes the moves again, with a log. They end in `fault`, which is met again with its traced parts.
pub fn replay(rules: Rules, texts: &mut Texts, schedule: &[Move], mut fault: Fault) -> Finding {
    let (mut state, mut log, mut encoder) = (State::default(), Log::default(), Encoder::default());
    Machine::new(rules, &mut state, texts, Some(&mut log)).start();
    let mut running = 0;
    for &chosen in schedule {
        let mut machine = Machine::new(rules, &mut state, texts, Some(&mut log));
        let outcome = machine.make(chosen);
        running = machine.running();
        match outcome.and_then(|()| encoder.encode_reached(rules.code, &state, Form::Traced)) {
            Ok(()) => decode(rules.code, &encoder.bytes, Form::Traced, &mut state),
            Err(Halt::Fault(found)) => fault = found,
            Err(other) => unreachable!("a schedule that was searched ends in {other:?}"),
        }
    }
    describe::Scene { code: rules.code, state: &state, texts, log, running }.describe(fault)
}

/// Whether the two have one code and the same places, in any order.
pub fn is_same_fault(a: &Finding, b: &Finding) -> bool {
    let places = |finding: &Finding| {
        let labels = finding.diagnostic.related.iter().chain([&finding.diagnostic.primary]);
        // A join only passes on the trouble of another domain.
        labels
            .filter(|label| !label.message.ends_with(describe::TO_FINISH))
            .map(|label| label.span)
            .collect::<BTreeSet<_>>()
    };
    a.diagnostic.code == b.diagnostic.code && places(a) == places(b)
}
