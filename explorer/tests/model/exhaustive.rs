//! Cosmo's figure 2 as it is written, with every interleaving of every step and no reduction.
//! It shares no code with the explorer.

use crate::programs::{Action, Program};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use vantage_explorer::Model;

#[derive(Debug, Default, PartialEq)]
pub struct Behaviour {
    pub outcomes: BTreeSet<String>,
    pub races: bool,
    pub deadlocks: bool,
    /// The lines of those that can fail.
    pub assertions: BTreeSet<usize>,
}

/// A view, and the plain accesses that happen before, each named by its line.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Knowledge {
    view: [u64; 2],
    accesses: u64,
}

impl Knowledge {
    fn join(self, other: Knowledge) -> Knowledge {
        Knowledge {
            view: [0, 1].map(|x| self.view[x].max(other.view[x])),
            accesses: self.accesses | other.accesses,
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Domain {
    at: usize,
    register: i64,
    knows: Knowledge,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    domains: Vec<Domain>,
    histories: [BTreeMap<u64, i64>; 2],
    atomics: [(i64, Knowledge); 2],
    mutexes: [(bool, Knowledge); 2],
    reads: [u64; 2],
    writes: [u64; 2],
}

pub fn search(program: &Program, model: Model) -> Behaviour {
    let domains = vec![Domain::default(); program.domains.len()];
    let start = State {
        domains,
        histories: [(); 2].map(|()| BTreeMap::from([(0, 0)])),
        ..State::default()
    };
    let (mut found, mut visited, mut pending) = (Behaviour::default(), HashSet::new(), vec![start]);
    while let Some(state) = pending.pop() {
        if !visited.insert(state.clone()) {
            continue;
        }
        let running: Vec<_> = (0..state.domains.len())
            .filter(|&d| state.domains[d].at < program.domains[d].len())
            .collect();
        let is_blocked = |&d: &usize| matches!(program.domains[d][state.domains[d].at].1, Action::Lock(m) if state.mutexes[m].0);
        if running.is_empty() {
            let plain = state.histories.iter().map(|history| *history.values().last().unwrap());
            let values = state
                .domains
                .iter()
                .map(|d| d.register)
                .chain(plain)
                .chain(state.atomics.map(|a| a.0));
            found
                .outcomes
                .insert(values.map(|value| value.to_string()).collect::<Vec<_>>().join(" "));
        }
        // Every lock is released in the end, so a deadlock is two domains that each hold one mutex.
        let waits_with_a_mutex = |d: &&usize| {
            let before = program.domains[**d][..state.domains[**d].at].iter();
            let count = |locks| {
                before
                    .clone()
                    .filter(|s| {
                        matches!((s.1, locks), (Action::Lock(_), true) | (Action::Unlock(_), false))
                    })
                    .count()
            };
            is_blocked(d) && count(true) > count(false)
        };
        found.deadlocks |= running.iter().filter(waits_with_a_mutex).count() == 2;
        for &domain in running.iter().filter(|domain| !is_blocked(domain)) {
            pending.extend(step(program, model, &state, domain, &mut found));
        }
    }
    found
}

fn step(
    program: &Program,
    model: Model,
    before: &State,
    me: usize,
    found: &mut Behaviour,
) -> Vec<State> {
    let Domain { at, register, knows } = before.domains[me];
    let ((guard, action), line) = (program.domains[me][at], program.line(me, at));
    let mut state = before.clone();
    state.domains[me].at += 1;
    if guard.is_some_and(|value| value != register) {
        return vec![state];
    }
    let domain = &mut state.domains[me];
    match action {
        Action::Read(x) | Action::AwaitPlain(x) | Action::Write(x, _) => {
            let conflicting =
                state.writes[x] | if let Action::Write(..) = action { state.reads[x] } else { 0 };
            found.races |= conflicting & !knows.accesses != 0;
            domain.knows.accesses |= 1 << line;
            let latest = *state.histories[x].keys().last().unwrap();
            let oldest = if model == Model::Ocaml { knows.view[x] } else { latest };
            return before.histories[x]
                .range(oldest..)
                .map(|(&time, _)| plain(state.clone(), me, action, time, line))
                .collect();
        }
        Action::Get(a)
        | Action::AwaitAtomic(a)
        | Action::Set(a, _)
        | Action::Cas(a, ..)
        | Action::Add(a) => {
            let (old, carried) = state.atomics[a];
            domain.knows = knows.join(carried);
            let (result, new) = match action {
                Action::Set(_, value) => (None, Some(value)),
                Action::Cas(_, expected, value) => {
                    (Some(i64::from(old == expected)), (old == expected).then_some(value))
                }
                Action::Add(_) => (Some(old), Some(old + 1)),
                Action::Get(_) => (Some(old), None),
                _ => (None, None),
            };
            domain.register = result.map_or(register, |result| register * 3 + result);
            domain.at -= usize::from(matches!(action, Action::AwaitAtomic(_)) && old == 0);
            state.atomics[a] = new.map_or((old, carried), |new| (new, domain.knows));
        }
        Action::Lock(m) => {
            (domain.knows, state.mutexes[m].0) = (knows.join(state.mutexes[m].1), true)
        }
        Action::Unlock(m) => state.mutexes[m] = (false, knows),
        Action::AssertNot(value) if value == register => {
            found.assertions.insert(line);
            return Vec::new();
        }
        Action::AssertNot(_) => {}
    }
    vec![state]
}

/// A read of the write at `time`, or a write just after it.
fn plain(mut state: State, me: usize, action: Action, time: u64, line: usize) -> State {
    let domain = &mut state.domains[me];
    match action {
        Action::Write(x, value) => {
            let next =
                state.histories[x].range(time + 1..).next().map_or(1 << 40, |later| *later.0);
            domain.knows.view[x] = time.midpoint(next);
            state.histories[x].insert(time.midpoint(next), value);
            state.writes[x] |= 1 << line;
        }
        Action::Read(x) => {
            domain.register = domain.register * 3 + state.histories[x][&time];
            state.reads[x] |= 1 << line;
        }
        Action::AwaitPlain(x) => {
            domain.at -= usize::from(state.histories[x][&time] == 0);
            state.reads[x] |= 1 << line;
        }
        _ => unreachable!(),
    }
    state
}
