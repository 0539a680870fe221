//! The context of one proof, and the questions that every rule asks of the solver.

use crate::assertions::{Orders, Props};
use crate::catalogue::Catalogue;
use crate::explain::{Failure, Names};
use crate::ghost::Library;
use crate::heap::{Chunk, Need};
use crate::probe::Probe;
use crate::proofs::Proofs;
use crate::report::{Assumption, Race};
use crate::rules::{Calls, Exits};
use crate::state::State;
use crate::vacuity::Coverage;
use crate::values::{Definitions, Sorts};
use rustc_hash::FxHashMap;
use vantage_encoding::{Answer, Limits, Prover, Sort, Term, Terms};
use vantage_frontend::core::{PredicateId, Program, VarId};
use vantage_frontend::{diagnostic::Diagnostic, span::FileId, span::Span};

/// Why a path goes no further.
pub enum Stop {
    /// It returned, raised, cannot happen, or failed and has been reported.
    Ended,
    /// It failed inside an [`Verifier::attempt`], which decides what to do about it.
    Failed(Box<Failure>),
}

pub type Step<T = ()> = Result<T, Stop>;

pub struct Verifier<'a> {
    pub program: &'a Program,
    pub terms: &'a Terms,
    pub prover: Prover<'a>,
    pub catalogue: Catalogue<'a>,
    pub library: Library,
    /// `Obj.slot`.
    pub slot: Option<PredicateId>,
    pub state: State,
    pub sorts: Sorts,
    pub definitions: Definitions,
    pub props: Props,
    pub orders: Orders,
    pub calls: Calls<'a>,
    pub exits: Exits,
    pub names: Names,
    /// The values of the top-level variables met so far.
    pub globals: FxHashMap<VarId, Term>,
    /// Whether the item is real code, which runs only after the definitions before it have returned.
    pub is_code: bool,
    /// Whether what is being run is real, so that its values have their OCaml types.
    pub runs_real_code: bool,
    /// Whether the run checks overflow.
    pub has_machine_integers: bool,
    /// Whether it does, and what is running is real code.
    pub checks_overflow: bool,
    /// The generic indices of the iterated conjunctions being worked on, outermost first.
    pub indices: Vec<Term>,
    /// How many attempts are under way.
    pub attempts: usize,
    /// Whether the solver has given up on some query since the last report.
    pub gave_up: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// How many errors have been reported that no other run of the same code would mend.
    pub lasting_errors: usize,
    pub assumptions: Vec<Assumption>,
    pub races: Vec<Race>,
    /// What the transition being proved has changed, once its invariant is checked again.
    pub changes: Vec<Chunk>,
    /// Each chunk that has been read or paid with, from which footprints are guessed.
    pub uses: Vec<(Chunk, Need)>,
    pub probe: Probe<'a>,
    pub coverage: Coverage<'a>,
}

impl<'a> Verifier<'a> {
    pub fn new(proofs: &Proofs<'a>, terms: &'a Terms, item: Span) -> Self {
        let Proofs { program, options, catalogue, .. } = proofs;
        let mut prover =
            Prover::new(terms, Limits { rlimit: options.rlimit, timeout: options.timeout });
        prover.work.scripts = options.keep_queries.then(Vec::new);
        Verifier {
            program,
            terms,
            prover,
            catalogue: catalogue.clone(),
            library: Library::new(program),
            slot: program.library_predicate("Obj.slot"),
            state: State::new(Term::BOTTOM),
            sorts: Sorts::default(),
            definitions: Definitions::default(),
            props: Props::default(),
            orders: Orders::default(),
            calls: Calls::new(item),
            exits: Exits::default(),
            names: Names::default(),
            globals: FxHashMap::default(),
            is_code: false,
            runs_real_code: false,
            has_machine_integers: options.check_overflow,
            checks_overflow: false,
            indices: Vec::new(),
            attempts: 0,
            gave_up: false,
            diagnostics: Vec::new(),
            lasting_errors: 0,
            assumptions: Vec::new(),
            races: Vec::new(),
            changes: Vec::new(),
            uses: Vec::new(),
            probe: Probe::default(),
            coverage: Coverage::default(),
        }
    }

    /// An unknown value. Inside an iterated conjunction it is one for each index.
    pub fn fresh(&self, name: &str, sort: Sort) -> Term {
        match &self.terms.constructors(sort)[..] {
            [only] if only.fields.is_empty() => self.terms.construct(sort, 0, &[]),
            _ => self.terms.apply(self.terms.symbol(name, sort), &self.indices),
        }
    }

    pub fn assume(&mut self, fact: Term) {
        self.state.facts.push(fact);
    }

    /// Whether `goal` is proved on this path. A solver that gives up has proved nothing.
    pub fn holds(&mut self, goal: Term) -> bool {
        let answer = self.prover.prove(&self.state.facts, goal);
        self.gave_up |= answer == Answer::Unknown;
        answer == Answer::Proved
    }

    /// A slower second try at a goal whose failure would be reported.
    pub fn holds_after_all(&mut self, goal: Term) -> bool {
        self.attempts == 0 && !self.gave_up && self.prover.prove_exactly(&self.state.facts, goal)
    }

    pub fn may_hold(&mut self, condition: Term) -> bool {
        !self.holds(self.terms.not(condition))
    }

    /// The truth of `condition` if the path settles it, and otherwise `condition`. Most are true, and
    /// a proof is found sooner than a counterexample.
    pub fn decide(&mut self, condition: Term) -> Term {
        match condition {
            Term::FALSE => Term::FALSE,
            _ if self.holds(condition) => Term::TRUE,
            _ if self.may_hold(condition) => condition,
            _ => Term::FALSE,
        }
    }

    /// Runs `body`, and undoes all that it did to the state if it fails. Nothing is reported.
    pub fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        let before = self.state.clone();
        self.attempts += 1;
        let outcome = body(self);
        self.attempts -= 1;
        if outcome.is_err() {
            self.state = before;
        }
        outcome
    }

    /// Runs `body` on `state`, which it returns, and leaves the current state as it is.
    pub fn aside<T>(&mut self, state: State, body: impl FnOnce(&mut Self) -> T) -> (T, State) {
        let current = std::mem::replace(&mut self.state, state);
        let outcome = body(self);
        (outcome, std::mem::replace(&mut self.state, current))
    }

    pub fn rely_on(&mut self, span: Span, message: String) {
        self.rely_on_module(span, message, None);
    }

    pub fn rely_on_module(&mut self, span: Span, message: String, proved_with: Option<FileId>) {
        let assumption = Assumption { span, message, proved_with };
        if !self.assumptions.contains(&assumption) {
            self.assumptions.push(assumption);
        }
    }
}

/// Lets a path end, but passes on a failure that an attempt is waiting for.
pub fn survivor<T>(outcome: Step<T>) -> Step<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Ended) => Ok(None),
        Err(failed) => Err(failed),
    }
}
