//! Answers whether a goal follows from some facts, and asks Z3 only when it must.

use crate::solver::{check, fresh_solver};
use crate::{Facts, Model, Op, Term, Terms, session::Session, translate::Translator};
use rustc_hash::FxHashMap;
use std::time::{Duration, Instant};
use z3::{SatResult, Solver};

/// More than Z3 takes for a unit of `rlimit`. A query that must end in time by this needs no clock.
const UNIT_OF_WORK: Duration = Duration::from_micros(2);

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// For one query, in Z3's units of work. Unlike time, it gives the same verdict on every run.
    pub rlimit: u32,
    /// For all queries together.
    pub timeout: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Proved,
    /// The instances that were tried have a model in which the goal is false.
    Refuted,
    Unknown,
}

/// What the solver has been asked so far.
#[derive(Clone, Debug, Default)]
pub struct Work {
    pub queries: u32,
    pub time: Duration,
    /// The SMT-LIB text of each query, if it is being kept.
    pub scripts: Option<Vec<String>>,
}

pub struct Prover<'t> {
    terms: &'t Terms,
    limits: Limits,
    deadline: Option<Instant>,
    /// Started on the first query that needs it.
    session: Option<Session<'t>>,
    translator: Translator<'t>,
    axioms: Vec<Term>,
    answers: FxHashMap<Term, Vec<(Facts, Answer)>>,
    pub work: Work,
}

impl<'t> Prover<'t> {
    pub fn new(terms: &'t Terms, limits: Limits) -> Self {
        Prover {
            terms,
            limits,
            deadline: Instant::now().checked_add(limits.timeout),
            session: None,
            translator: Translator::new(terms),
            axioms: Vec::new(),
            answers: FxHashMap::default(),
            work: Work::default(),
        }
    }

    /// Starts the wall-clock limit and the count of work anew, and answers with the work so far.
    pub fn restart(&mut self) -> Work {
        self.deadline = Instant::now().checked_add(self.limits.timeout);
        let scripts = self.work.scripts.as_ref().map(|_| Vec::new());
        std::mem::replace(&mut self.work, Work { scripts, ..Work::default() })
    }

    pub fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// Adds a hypothesis to every later query.
    pub fn add_axiom(&mut self, axiom: Term) {
        if axiom != Term::TRUE {
            self.axioms.push(axiom);
            self.answers.clear();
            self.session = None;
        }
    }

    /// Changes the budget of the queries to come, and answers with the old one.
    pub fn set_rlimit(&mut self, change: impl FnOnce(u32) -> u32) -> u32 {
        let usual = self.limits.rlimit;
        self.limits.rlimit = change(usual);
        usual
    }

    pub fn prove(&mut self, facts: &Facts, goal: Term) -> Answer {
        if self.is_plain(facts, goal) {
            return Answer::Proved;
        }
        // A proof survives more facts, and a counterexample survives fewer.
        let still_holds = |(then, answer): &&(Facts, Answer)| match answer {
            Answer::Proved => then.is_prefix_of(facts),
            _ => facts.is_prefix_of(then),
        };
        if let Some((_, answer)) =
            self.answers.get(&goal).into_iter().flatten().rev().take(4).find(still_holds)
        {
            return *answer;
        }
        let answer = self.ask(facts, goal);
        if answer != Answer::Unknown {
            self.answers.entry(goal).or_default().push((facts.clone(), answer));
        }
        answer
    }

    /// A last try at a goal that was refuted, with the solver's own `mod` and shifts. It gets a tenth of the
    /// budget, so that a wrong program still fails soon.
    pub fn prove_exactly(&mut self, facts: &Facts, goal: Term) -> bool {
        let exact = self.denying(facts, goal, |session, _| session.instantiator.exact_arithmetic());
        if exact == Term::TRUE {
            return false;
        }
        let goal = self.terms.implies(exact, goal);
        self.ask_apart(facts, goal, self.limits.rlimit / 10).0 == Answer::Proved
    }

    pub fn counterexample(&mut self, facts: &Facts, goal: Term) -> Option<Model<'_, 't>> {
        let (Answer::Refuted, Some(solver)) = self.ask_apart(facts, goal, self.limits.rlimit)
        else {
            return None;
        };
        let (model, translator) = (solver.get_model()?, (&mut self.translator).into());
        Some(Model { terms: self.terms, translator, model, solver })
    }

    /// Whether the goal is true as it stands, or is among the latest facts.
    fn is_plain(&self, facts: &Facts, goal: Term) -> bool {
        let states = |fact| {
            let node = self.terms.node(fact);
            fact == goal || fact == Term::FALSE || node.op == Op::And && node.args.contains(&goal)
        };
        goal == Term::TRUE || facts.latest().any(states)
    }

    /// If the thread's context gives up, its past may be to blame, so another has the last word.
    fn ask(&mut self, facts: &Facts, goal: Term) -> Answer {
        let (started, rlimit, left) = (Instant::now(), self.limits.rlimit, self.time_left());
        if left.is_zero() {
            return Answer::Unknown;
        }
        let timeout = Some(left).filter(|left| *left < UNIT_OF_WORK * rlimit);
        let result = self
            .denying(facts, goal, |session, translator| session.check(rlimit, timeout, translator));
        if result != SatResult::Unknown {
            return self.record(facts, goal, result, started);
        }
        // An interrupted solver may be in any state.
        self.session = None;
        self.work.time += started.elapsed();
        self.ask_apart(facts, goal, rlimit).0
    }

    /// The answer depends on the query alone. The solver that gave it is left for its model.
    fn ask_apart(&mut self, facts: &Facts, goal: Term, rlimit: u32) -> (Answer, Option<Solver>) {
        if self.time_left().is_zero() {
            return (Answer::Unknown, None);
        }
        let started = Instant::now();
        let solver = self.denying(facts, goal, |session, translator| {
            fresh_solver(&translator.conjunction(&session.instantiator.formulas()))
        });
        let result = check(&solver, rlimit, Some(self.time_left()));
        (self.record(facts, goal, result, started), Some(solver))
    }

    fn record(&mut self, facts: &Facts, goal: Term, result: SatResult, started: Instant) -> Answer {
        self.work.queries += 1;
        self.work.time += started.elapsed();
        let (answer, expected) = match result {
            SatResult::Unsat => (Answer::Proved, "unsat"),
            SatResult::Sat => (Answer::Refuted, "sat"),
            SatResult::Unknown => (Answer::Unknown, "unknown"),
        };
        if self.work.scripts.is_some() {
            let script = self.denying(facts, goal, |session, _| session.script());
            let scripts = self.work.scripts.get_or_insert_default();
            scripts.push(format!("; expect: {expected}\n{script}"));
        }
        answer
    }

    /// Calls `inspect` while the session holds the facts and the denial of the goal.
    fn denying<R>(
        &mut self,
        facts: &Facts,
        goal: Term,
        inspect: impl FnOnce(&mut Session, &mut Translator) -> R,
    ) -> R {
        let Prover { terms, session, translator, axioms, .. } = self;
        let session = session.get_or_insert_with(|| Session::new(terms, axioms, translator));
        session.follow(facts, translator);
        let mut denial = facts.clone();
        denial.push(terms.not(goal));
        session.enter(denial, translator);
        if !session.suits(translator) {
            self.session = None;
            return self.denying(facts, goal, inspect);
        }
        let result = inspect(session, translator);
        session.leave();
        result
    }
}
