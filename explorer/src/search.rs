//! Breadth-first search of the states, so that the first schedule found for a fault is a shortest.
//!
//! A visited state is kept as a 128-bit hash, and the move that led to it. Two of ten million states
//! have one hash with a probability under 2^-80.

use crate::code::{Code, SiteId};
use crate::contention::{Cells, Contention};
use crate::machine::{Fault, Halt, Machine, Move, Rules};
use crate::state::{Encoder, Form, State, decode};
use crate::texts::{Output, Texts};
use crate::{Bound, Exploration, Finding, Options, trace};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Instant;
use vantage_frontend::diagnostic::Severity;

const MAX_FINDINGS: usize = 10;
const MAX_WAITING_BYTES: usize = 1 << 30;

/// With more distinct outputs than this, a program may be printing for ever.
const MANY_OUTPUTS: usize = 1_000;

/// How many outcomes a search that is not complete lists.
const MAX_PARTIAL_OUTCOMES: usize = 100;

/// What a search does with printing.
#[derive(Clone, Copy, PartialEq)]
enum Printing {
    KeptIfLittle,
    Ignored,
    Kept,
}

/// Why one pass over the states ended early.
enum Interruption {
    Misjudged(Cells),
    MuchOutput,
    /// An execution ends, while printing is ignored.
    Outcome,
    Bound(Bound),
}

pub fn run(code: &Code, options: &Options, progress: &mut dyn FnMut(usize)) -> Exploration {
    let mut search = Search {
        options,
        started: Instant::now(),
        progress,
        texts: code.texts.clone(),
        findings: Vec::new(),
        faults: Vec::new(),
        patience: usize::MAX,
    };
    let (mut contention, mut printing) = (Contention::default(), Printing::KeptIfLittle);
    loop {
        let rules = Rules {
            code,
            contention: &contention,
            model: options.model,
            keeps_output: printing != Printing::Ignored,
        };
        let mut pass = Pass::new(rules, printing);
        let ended = pass.run(&mut search);
        let bound = match ended {
            Err(Interruption::Misjudged(cells)) => {
                contention.worsen(cells);
                continue;
            }
            // If no execution ends there is no outcome, and what is printed does not matter.
            Err(Interruption::MuchOutput) => {
                printing = Printing::Ignored;
                continue;
            }
            Err(Interruption::Outcome) => {
                printing = Printing::Kept;
                continue;
            }
            Err(Interruption::Bound(bound)) => Some(bound),
            Ok(()) => {
                pass.report_never_joined(&mut search);
                pass.cut_short
            }
        };
        let outputs = pass.outputs.iter().take(bound.map_or(usize::MAX, |_| MAX_PARTIAL_OUTCOMES));
        let outcomes: BTreeSet<_> = outputs.map(|&output| search.texts.output(output)).collect();
        let (states, bytes, outcomes) =
            (pass.parents.len(), pass.bytes(), outcomes.into_iter().collect());
        return Exploration { bound, states, bytes, outcomes, findings: search.findings };
    }
}

/// What lasts from pass to pass.
struct Search<'s> {
    options: &'s Options,
    started: Instant,
    progress: &'s mut dyn FnMut(usize),
    texts: Texts,
    findings: Vec<Finding>,
    /// Those that have been traced, so that each is traced once.
    faults: Vec<(Fault, Vec<u32>)>,
    /// Once there is an error, how many states to visit in looking for others.
    patience: usize,
}

/// One search of the states, with the classes of the cells fixed.
struct Pass<'a> {
    rules: Rules<'a>,
    printing: Printing,
    visited: FxHashSet<[u64; 2]>,
    /// For each state in the order found, the state before it and the move from there.
    parents: Vec<(u32, Move)>,
    waiting: VecDeque<Box<[u8]>>,
    waiting_bytes: usize,
    most_waiting_bytes: usize,
    outputs: BTreeSet<Output>,
    /// Why some execution was not followed to its end.
    cut_short: Option<Bound>,
    /// For each exception that ends a domain, the first move to do so, and those that are joined.
    raised: BTreeMap<SiteId, (u32, Move)>,
    raised_again: FxHashSet<SiteId>,
    state: State,
    encoder: Encoder,
}

/// What the moves of one domain led to.
#[derive(Default)]
struct Moves {
    /// Whether there is one, other than waking with no signal.
    exist: bool,
    reach_new_state: bool,
}

impl<'a> Pass<'a> {
    fn new(rules: Rules<'a>, printing: Printing) -> Self {
        Pass {
            rules,
            printing,
            visited: FxHashSet::default(),
            parents: Vec::new(),
            waiting: VecDeque::new(),
            waiting_bytes: 0,
            most_waiting_bytes: 0,
            outputs: BTreeSet::new(),
            cut_short: None,
            raised: BTreeMap::new(),
            raised_again: FxHashSet::default(),
            state: State::default(),
            encoder: Encoder::default(),
        }
    }

    fn bytes(&self) -> usize {
        let visited = self.visited.capacity() * (size_of::<[u64; 2]>() + 1) * 8 / 7;
        visited + self.parents.capacity() * size_of::<(u32, Move)>() + self.most_waiting_bytes
    }

    fn run(&mut self, search: &mut Search) -> Result<(), Interruption> {
        Machine::new(self.rules, &mut self.state, &mut search.texts, None).start();
        self.encoder.encode(self.rules.code, &self.state, Form::Searched);
        self.visit(search, 0, Move { domain: 0, choice: 0 })?;
        let (mut depth, mut level_end) = (0usize, 0);
        for index in 0.. {
            let Some(bytes) = self.waiting.pop_front() else { break };
            self.waiting_bytes -= footprint(&bytes);
            if index == level_end {
                (depth, level_end) = (depth + 1, self.parents.len() as u32);
            }
            self.check_bounds(search, index)?;
            self.expand(search, index, &bytes, depth)?;
        }
        Ok(())
    }

    fn check_bounds(&self, search: &mut Search, index: u32) -> Result<(), Interruption> {
        let states = self.parents.len();
        if index.is_multiple_of(256) {
            (search.progress)(states);
        }
        Err(match () {
            () if states > search.patience => Interruption::Bound(Bound::Fault),
            () if search.started.elapsed() > search.options.timeout => {
                Interruption::Bound(Bound::Time)
            }
            () if self.waiting_bytes > MAX_WAITING_BYTES => Interruption::Bound(Bound::Size),
            () if self.printing == Printing::KeptIfLittle
                && search.texts.output_count() > MANY_OUTPUTS =>
            {
                Interruption::MuchOutput
            }
            () => return Ok(()),
        })
    }

    fn expand(
        &mut self,
        search: &mut Search,
        index: u32,
        bytes: &[u8],
        depth: usize,
    ) -> Result<(), Interruption> {
        decode(self.rules.code, bytes, Form::Searched, &mut self.state);
        let (count, mut decoded) = (self.state.domains.len() as u32, true);
        if count == 0 && self.printing == Printing::Ignored {
            return Err(Interruption::Outcome);
        } else if count == 0 {
            self.outputs.insert(self.state.output);
            return Ok(());
        }
        let code = self.rules.code;
        let mut stuck: Vec<_> =
            self.state.stuck(code).iter().map(|domain| domain.site(code)).collect();
        // A paused domain may as well go on first. The others get their turn when it repeats itself,
        // and now and then in case it never does.
        let paused = (0..count).find(|&domain| self.state.domains[domain as usize].paused);
        let mut any_move = false;
        for domain in paused.into_iter().chain((0..count).filter(|&domain| Some(domain) != paused))
        {
            let moves = self.try_moves(search, index, bytes, domain, &mut decoded)?;
            if Some(domain) == paused && moves.reach_new_state && !depth.is_power_of_two() {
                return Ok(());
            }
            any_move |= moves.exist;
        }
        if !any_move && stuck.is_empty() {
            decode(self.rules.code, bytes, Form::Searched, &mut self.state);
            stuck = self.state.live().map(|domain| domain.site(code)).collect();
        }
        if !stuck.is_empty() {
            self.report(search, Fault::Deadlock, stuck, index, None);
        }
        Ok(())
    }

    /// The other domains may spin for ever, and so hide that one of them has failed.
    fn report_never_joined(&self, search: &mut Search) {
        if search.findings.iter().all(|found| found.diagnostic.severity == Severity::Warning) {
            for (&site, &(index, last)) in
                self.raised.iter().filter(|entry| !self.raised_again.contains(entry.0))
            {
                self.report(search, Fault::NeverJoined(site), Vec::new(), index, Some(last));
            }
        }
    }

    /// `decoded` says whether `self.state` is still the state in `bytes`.
    fn try_moves(
        &mut self,
        search: &mut Search,
        index: u32,
        bytes: &[u8],
        domain: u32,
        decoded: &mut bool,
    ) -> Result<Moves, Interruption> {
        let (mut moves, mut chosen, mut choices) =
            (Moves::default(), Move { domain, choice: 0 }, 1);
        while chosen.choice < choices {
            if !*decoded {
                decode(self.rules.code, bytes, Form::Searched, &mut self.state);
            }
            let mut machine = Machine::new(self.rules, &mut self.state, &mut search.texts, None);
            let outcome = machine.make(chosen);
            (choices, *decoded) = (machine.choices, outcome == Err(Halt::Blocked));
            moves.exist |= !*decoded && !machine.spurious;
            for &site in &machine.raised {
                self.raised.entry(site).or_insert((index, chosen));
            }
            self.raised_again.extend(&machine.raised_again);
            match outcome.and_then(|()| {
                self.encoder.encode_reached(self.rules.code, &self.state, Form::Searched)
            }) {
                Ok(()) => moves.reach_new_state |= self.visit(search, index, chosen)?,
                Err(Halt::Blocked) => {}
                Err(Halt::TooLarge) => self.cut_short = Some(Bound::Size),
                Err(Halt::Misjudged(cells)) => return Err(Interruption::Misjudged(cells)),
                Err(Halt::Fault(fault)) => {
                    self.report(search, fault, Vec::new(), index, Some(chosen));
                    match fault {
                        Fault::Race { cells, .. } if search.options.allow_races => {
                            return Err(Interruption::Misjudged(cells));
                        }
                        // The reductions suppose that there is no race, so this hides some schedules.
                        Fault::Race { .. } => self.cut_short = Some(Bound::Fault),
                        // The real program goes on from here.
                        Fault::Unsupported { .. } | Fault::Opaque { .. } => {
                            self.cut_short = Some(Bound::Fault)
                        }
                        _ => {}
                    }
                }
            }
            chosen.choice += 1;
        }
        Ok(moves)
    }

    /// Adds the state that has just been encoded, and says whether it is new.
    fn visit(&mut self, search: &Search, parent: u32, chosen: Move) -> Result<bool, Interruption> {
        let hash = xxhash_rust::xxh3::xxh3_128(&self.encoder.bytes);
        let is_new = self.visited.insert([hash as u64, (hash >> 64) as u64]);
        if is_new {
            if self.parents.len() >= search.options.max_states.min(u32::MAX as usize) {
                return Err(Interruption::Bound(Bound::States));
            }
            self.parents.push((parent, chosen));
            self.waiting.push_back(self.encoder.bytes.as_slice().into());
            self.waiting_bytes += footprint(&self.encoder.bytes);
            self.most_waiting_bytes = self.most_waiting_bytes.max(self.waiting_bytes);
        }
        Ok(is_new)
    }

    /// `sites` tells deadlocks apart.
    fn report(
        &self,
        search: &mut Search,
        fault: Fault,
        mut sites: Vec<u32>,
        mut index: u32,
        last: Option<Move>,
    ) {
        sites.sort_unstable();
        let key = match fault {
            Fault::Uncaught { site, .. } => (Fault::Assertion(site), sites),
            _ => (fault, sites),
        };
        let is_warning = search.options.allow_races && matches!(fault, Fault::Race { .. });
        let alike = search
            .findings
            .iter()
            .filter(|found| (found.diagnostic.severity == Severity::Warning) == is_warning);
        if search.faults.contains(&key) || alike.count() == MAX_FINDINGS {
            return;
        }
        search.faults.push(key);
        let mut schedule: Vec<_> = last.into_iter().collect();
        while index != 0 {
            let chosen;
            (index, chosen) = self.parents[index as usize];
            schedule.push(chosen);
        }
        schedule.reverse();
        let mut finding = trace::replay(self.rules, &mut search.texts, &schedule, fault);
        if is_warning {
            finding.diagnostic.severity = Severity::Warning;
            finding.diagnostic.notes.clear();
        } else {
            search.patience = search.patience.min(4 * self.parents.len() + 100_000);
        }
        if !search.findings.iter().any(|earlier| trace::is_same_fault(earlier, &finding)) {
            search.findings.push(finding);
        }
    }
}

/// The memory that a waiting state takes, with its place in the queue and the allocator's share.
fn footprint(bytes: &[u8]) -> usize {
    bytes.len() + 32
}
