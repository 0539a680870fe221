//! The verdict on each item of a task.

use crate::proofs::Proofs;
use crate::report::{ItemReport, Statistics, Status};
use crate::tasks::{Kind, Task};
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::{Code, Severity};

impl<'a> Verifier<'a> {
    /// Hands each report to `finish`.
    pub fn check(&mut self, proofs: &Proofs<'a>, task: Task, finish: &mut dyn FnMut(ItemReport)) {
        let program = self.program;
        self.is_code =
            !matches!(task.0, Kind::Lemma(_) | Kind::LogicFunction(_) | Kind::Algebra(_));
        self.runs_real_code = self.is_code;
        self.checks_overflow = self.is_code && proofs.options.check_overflow;
        let mut code = None;
        let outcome = match task.0 {
            Kind::Function(index, member) => {
                let (name, function) = program.member(index, member);
                let outcome = self.prove_named(&Env::default(), *name, function);
                self.conclude(outcome);
                for export in program.exports_of(*name) {
                    let outcome = self.prove_export(export);
                    self.conclude(outcome);
                }
                code =
                    (task.status_if_passed(program) == Status::Verified).then_some(&function.body);
                Ok(())
            }
            Kind::Export(index) => self.prove_export(&program.exports[index]),
            Kind::Lemma(id) => self.check_lemma(&program[id]),
            Kind::LogicFunction(id) => self.check_logic_function(id),
            Kind::Algebra(index) => self.prove_algebra(&program.algebras[index]),
            Kind::Effects(_) => {
                for &index in &proofs.effects {
                    self.check_effect(
                        &program.definitions[index],
                        Some(&index) == proofs.effects.last(),
                    );
                    finish(self.finish(Task(Kind::Effects(index))));
                }
                return;
            }
        };
        self.conclude(outcome);
        self.warn_if_vacuous(code.as_slice(), true);
        finish(self.finish(task));
    }

    fn check_lemma(&mut self, lemma: &'a Lemma) -> Step {
        if !matches!(lemma.contract.basis, Basis::Trusted | Basis::Axiom) {
            return self.prove_lemma(lemma);
        }
        let Signature { name, span, .. } = &lemma.signature;
        self.trust(&format!("`{name}`"), &lemma.contract, *span);
        Ok(())
    }

    fn check_logic_function(&mut self, id: LogicFunctionId) -> Step {
        let function = &self.program[id];
        let (None, Some((_, law))) = (&function.body, &function.ensures) else {
            return self.prove_logic_function(id);
        };
        let name = &function.signature.name;
        self.rely_on(law.span, format!("`{name}` meets its `ensures`, which is an axiom"));
        Ok(())
    }

    /// An effect that does not end hides nothing: the next starts from the state before it.
    fn check_effect(&mut self, definition: &'a Definition, is_last: bool) {
        let before = self.state.clone();
        let (outcome, raised) = self.catching(|this| this.run_effect(definition));
        // A goal that failed has been assumed, and may contradict the rest.
        let ends = outcome.is_ok()
            && !self.holds(vantage_encoding::Term::FALSE)
            && !(self.gave_up && self.has_error());
        let after = if ends { self.state.clone() } else { before };
        self.conclude(outcome);
        for exit in raised {
            self.state = exit.state;
            let outcome =
                self.forbid_exception(exit.value, exit.span, "nothing catches it at top level");
            self.conclude(outcome);
        }
        let code = definition.nodes().into_iter().filter_map(|node| match node {
            Node::Expr(value) if matches!(definition, Definition::Values { .. }) => Some(value),
            _ => None,
        });
        self.warn_if_vacuous(&Vec::from_iter(code), is_last);
        self.state = crate::state::State { trace: Vec::new(), ..after };
    }

    fn run_effect(&mut self, definition: &'a Definition) -> Step {
        match definition {
            Definition::Functions(..) => Ok(()),
            Definition::Values { bindings, span, .. } => {
                self.calls.restart(*span);
                let env = self.run_bindings(&Env::default(), bindings)?;
                bindings.iter().for_each(|binding| self.publish(&env, &bound_by(&binding.0)));
                self.close_all(*span)
            }
            Definition::Ghost { statements, span, .. } => {
                self.as_ghost(|this| this.run_top_level_ghost(statements))?;
                self.close_all(*span)
            }
        }
    }

    fn conclude(&mut self, outcome: Step) {
        let _ended = self.pass_on(outcome);
    }

    pub fn has_error(&self) -> bool {
        self.diagnostics.iter().any(|found| found.severity == Severity::Error)
    }

    fn finish(&mut self, item: Task) -> ItemReport {
        // Some checks take a solver that gives up for a "no". No pass may rest on the clock.
        if !self.has_error() && self.prover.work.queries > 0 {
            self.is_out_of_time(item.span(self.program));
        }
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let errors: Vec<_> = errors.map(|error| error.code).collect();
        let is_refutation = |code: &Code| !matches!(code, Code::Undecided | Code::Internal);
        let status = match errors[..] {
            [] => item.status_if_passed(self.program),
            _ if errors.contains(&Code::Unsupported) => Status::Unsupported,
            _ if errors.iter().any(is_refutation) => Status::Failed,
            _ => Status::Undecided,
        };
        let work = self.prover.restart();
        self.gave_up = false;
        ItemReport {
            name: item.name(self.program),
            span: item.span(self.program),
            status,
            diagnostics,
            assumptions: std::mem::take(&mut self.assumptions),
            races: std::mem::take(&mut self.races),
            statistics: Statistics { queries: work.queries, solver_time: work.time },
            queries: work.scripts.unwrap_or_default(),
        }
    }
}
