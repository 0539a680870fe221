//! The link to Z3: one incremental solver, whose stack follows the hypotheses of each query.

use crate::instantiate::{Instantiator, Mark};
use crate::{Facts, Model, Op, Term, Terms, translate::Translator};
use rustc_hash::FxHashMap;
use std::time::{Duration, Instant};
use z3::{SatResult, Solver};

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

struct Session<'t> {
    solver: Solver,
    instantiator: Instantiator<'t>,
    /// For each scope of the solver, all the facts asserted up to its end.
    scopes: Vec<(Facts, Mark)>,
    /// The limits that the solver was last given.
    allowed: Limits,
}

pub fn solver_version() -> String {
    z3::full_version().trim_start_matches("Z3 ").to_owned()
}

/// Changes the arbitrary choices of every solver that this process starts from now on.
pub fn seed_solver(seed: u32) {
    for parameter in ["smt.random_seed", "sat.random_seed"] {
        z3::set_global_param(parameter, &seed.to_string());
    }
}

/// Runs `work` with a Z3 context that has no past. Models and printed queries depend on the past,
/// but a context costs as much as hundreds of queries, so provers otherwise share their thread's.
pub fn in_fresh_context<R: Send + Sync>(work: impl FnOnce() -> R + Send + Sync) -> R {
    z3::with_z3_config(&z3::Config::new(), work)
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
        let answer = self.query(facts, goal, |_| ()).0;
        if answer != Answer::Unknown {
            self.answers.entry(goal).or_default().push((facts.clone(), answer));
        }
        answer
    }

    /// A last try at a goal that was refuted, with the solver's own `mod` and shifts. It gets a tenth of the
    /// budget, so that a wrong program still fails soon.
    pub fn prove_exactly(&mut self, facts: &Facts, goal: Term) -> bool {
        let exact = self.query(facts, goal, |session| session.instantiator.exact_arithmetic()).1;
        let Some(exact) = exact.filter(|&exact| exact != Term::TRUE) else { return false };
        let usual = self.limits;
        (self.limits.rlimit, self.session) = (usual.rlimit / 10, None);
        let answer = self.query(facts, self.terms.implies(exact, goal), |_| ()).0;
        (self.limits, self.session) = (usual, None);
        answer == Answer::Proved
    }

    pub fn counterexample(&mut self, facts: &Facts, goal: Term) -> Option<Model<'_, 't>> {
        let model = self.query(facts, goal, |session| session.solver.get_model()).1??;
        Some(Model { terms: self.terms, translator: (&mut self.translator).into(), model })
    }

    /// Whether the goal is true as it stands, or is among the latest facts.
    fn is_plain(&self, facts: &Facts, goal: Term) -> bool {
        const LATEST: usize = 64;
        let states = |fact| {
            let node = self.terms.node(fact);
            fact == goal || fact == Term::FALSE || node.op == Op::And && node.args.contains(&goal)
        };
        goal == Term::TRUE || facts.iter().take(LATEST).any(states)
    }

    /// Calls `inspect` on the session if the goal is refuted.
    fn query<R>(
        &mut self,
        facts: &Facts,
        goal: Term,
        inspect: impl FnOnce(&Session) -> R,
    ) -> (Answer, Option<R>) {
        let (left, started) = (self.time_left(), Instant::now());
        if left.is_zero() {
            return (Answer::Unknown, None);
        }
        let translator = &mut self.translator;
        let session = self.session.get_or_insert_with(|| {
            let mut session = Session::new(self.terms);
            session.assert(&self.axioms, translator);
            session
        });
        session.limit(self.limits.rlimit, left);
        session.follow(facts, translator);
        let mut denial = facts.clone();
        denial.push(self.terms.not(goal));
        session.enter(denial, translator);
        let (answer, expected) = match session.solver.check() {
            SatResult::Unsat => (Answer::Proved, "unsat"),
            SatResult::Sat => (Answer::Refuted, "sat"),
            SatResult::Unknown => (Answer::Unknown, "unknown"),
        };
        let inspected = (answer == Answer::Refuted).then(|| inspect(session));
        if let Some(scripts) = &mut self.work.scripts {
            scripts.push(session.script(expected));
        }
        session.leave();
        if answer == Answer::Unknown {
            // An interrupted solver may be in any state.
            self.session = None;
        }
        self.work.queries += 1;
        self.work.time += started.elapsed();
        (answer, inspected)
    }
}

impl<'t> Session<'t> {
    fn new(terms: &'t Terms) -> Self {
        let instantiator = Instantiator::new(terms);
        Session {
            solver: Solver::new(),
            instantiator,
            scopes: Vec::new(),
            allowed: Limits { rlimit: 0, timeout: Duration::ZERO },
        }
    }

    /// Setting parameters is slow, so the time limit is renewed only when it is a tenth off.
    fn limit(&mut self, rlimit: u32, left: Duration) {
        if self.allowed.rlimit != rlimit || self.allowed.timeout.abs_diff(left) > left / 10 {
            let mut params = z3::Params::new();
            params.set_u32("rlimit", rlimit.max(1));
            params.set_u32("timeout", u32::try_from(left.as_millis()).unwrap_or(u32::MAX).max(1));
            self.solver.set_params(&params);
            self.allowed = Limits { rlimit, timeout: left };
        }
    }

    fn asserted(&self) -> Facts {
        self.scopes.last().map(|scope| scope.0.clone()).unwrap_or_default()
    }

    /// Makes `facts` the solver's hypotheses. A scope ends where two paths part, so that the other
    /// path keeps what they share.
    fn follow(&mut self, facts: &Facts, translator: &mut Translator) {
        let shared = self.asserted().common_prefix(facts);
        while self.asserted().count() > shared.count() {
            self.leave();
        }
        for end in [shared, facts.clone()] {
            if end.count() > self.asserted().count() {
                self.enter(end, translator);
            }
        }
    }

    fn enter(&mut self, facts: Facts, translator: &mut Translator) {
        let added = facts.since(&self.asserted());
        self.scopes.push((facts, self.instantiator.mark()));
        self.solver.push();
        self.assert(&added, translator);
    }

    fn leave(&mut self) {
        if let Some((_, mark)) = self.scopes.pop() {
            self.instantiator.undo(mark);
            self.solver.pop(1);
        }
    }

    fn assert(&mut self, facts: &[Term], translator: &mut Translator) {
        for formula in self.instantiator.assume(facts) {
            self.solver.assert(translator.formula(formula));
        }
    }

    fn script(&self, expected: &str) -> String {
        let printed = self.solver.to_smt2();
        let commands = printed.lines().skip_while(|line| {
            line.starts_with(';') || line.is_empty() || line.starts_with("(set-info")
        });
        commands.fold(format!("; expect: {expected}\n"), |script, line| script + line + "\n")
    }
}
