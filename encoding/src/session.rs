//! One incremental solver, whose stack follows the hypotheses of each query.

use crate::instantiate::{Instantiator, Mark};
use crate::{Facts, Term, Terms, examples::Examples, solver, translate::Translator};
use std::time::Duration;
use z3::{SatResult, Solver};

pub(crate) struct Session<'t> {
    solver: Solver,
    is_linear: bool,
    examples: Examples,
    pub instantiator: Instantiator<'t>,
    /// For each scope of the solver, all the facts asserted up to its end.
    scopes: Vec<(Facts, Mark)>,
}

impl<'t> Session<'t> {
    pub fn new(terms: &'t Terms, axioms: &[Term], translator: &mut Translator) -> Self {
        let (instantiator, is_linear) = (Instantiator::new(terms), translator.is_linear);
        let (solver, examples) = (solver::new(is_linear), Examples::default());
        let mut session = Session { solver, is_linear, examples, instantiator, scopes: Vec::new() };
        session.assert(axioms, translator);
        session
    }

    /// Whether its solver was set up for all that has been translated.
    pub fn suits(&self, translator: &Translator) -> bool {
        self.is_linear == translator.is_linear
    }

    pub fn check(
        &mut self,
        rlimit: u32,
        timeout: Option<Duration>,
        translator: &mut Translator,
    ) -> SatResult {
        let formulas = self.instantiator.formulas();
        if self.examples.satisfy(&formulas, translator) {
            return SatResult::Sat;
        }
        let result = solver::check(&self.solver, rlimit, timeout);
        if result == SatResult::Sat {
            self.examples.learn(&self.solver, &formulas);
        }
        result
    }

    /// Makes `facts` the solver's hypotheses. A scope ends where two paths part, so that the other
    /// path keeps what they share.
    pub fn follow(&mut self, facts: &Facts, translator: &mut Translator) {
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

    /// Opens a scope for what `facts` adds to the hypotheses.
    pub fn enter(&mut self, facts: Facts, translator: &mut Translator) {
        let added = facts.since(&self.asserted());
        self.scopes.push((facts, self.instantiator.mark()));
        self.solver.push();
        self.assert(&added, translator);
    }

    pub fn leave(&mut self) {
        if let Some((_, mark)) = self.scopes.pop() {
            self.instantiator.undo(mark);
            self.solver.pop(1);
        }
    }

    /// The SMT-LIB text of what is asserted.
    pub fn script(&self) -> String {
        let printed = self.solver.to_smt2();
        let commands = printed.lines().skip_while(|line| {
            line.starts_with(';') || line.is_empty() || line.starts_with("(set-info")
        });
        commands.fold(String::new(), |script, line| script + line + "\n")
    }

    fn asserted(&self) -> Facts {
        self.scopes.last().map(|scope| scope.0.clone()).unwrap_or_default()
    }

    /// As one conjunction, since Z3 walks each assertion whole, shared parts and all.
    fn assert(&mut self, facts: &[Term], translator: &mut Translator) {
        let formulas = self.instantiator.assume(facts);
        if !formulas.is_empty() {
            self.solver.assert(translator.conjunction(&formulas));
        }
    }
}
