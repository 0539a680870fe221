//! The tasks of one program, and what they share.

use crate::catalogue::Catalogue;
use crate::fingerprint::Fingerprint;
use crate::report::{ItemReport, Options, Status};
use crate::tasks::{Kind, Task, effects, plan};
use crate::verifier::Verifier;
use std::ops::ControlFlow;
use std::time::Instant;
use vantage_encoding::{Terms, in_fresh_context};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, diagnostic::Diagnostic, span::Span};

pub struct Proofs<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) catalogue: Catalogue<'a>,
    /// The top-level definitions that have something to prove.
    pub(crate) effects: Vec<usize>,
}

pub enum Progress {
    /// The wall-clock limit of an item has started anew.
    Started,
    Finished(Box<ItemReport>),
}

impl<'a> Proofs<'a> {
    pub fn new(program: &'a Program, options: &Options) -> Self {
        let catalogue = Catalogue::new(program);
        let effects = effects(program, catalogue.clone(), options);
        Proofs { program, options: options.clone(), catalogue, effects }
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    pub fn tasks(&self) -> Vec<Task> {
        plan(self.program, &self.effects)
    }

    /// The name and the place of each item that the task reports, in order.
    pub fn items(&self, task: Task) -> Vec<(String, Span)> {
        let heading = |item: Task| (item.name(self.program), item.span(self.program));
        match task.0 {
            Kind::Effects(_) => {
                self.effects.iter().map(|&it| heading(Task(Kind::Effects(it)))).collect()
            }
            _ => vec![heading(task)],
        }
    }

    /// Whether it runs real code at top level.
    pub fn is_client(&self, task: Task) -> bool {
        let is_real =
            |&index: &usize| matches!(self.program.definitions[index], Definition::Values { .. });
        task.is_effect() && self.effects.iter().any(is_real)
    }

    /// Whether it is neither trusted nor unspecified.
    pub fn has_obligations(&self, task: Task) -> bool {
        task.status_if_passed(self.program) == Status::Verified
    }

    /// The report on a task that needs no solver.
    pub fn without_proof(&self, task: Task) -> Option<ItemReport> {
        let status =
            Some(task.status_if_passed(self.program)).filter(|it| *it == Status::Unspecified)?;
        Some(ItemReport::new(task.name(self.program), task.span(self.program), status))
    }

    /// Tasks whose fingerprints have the same bytes have the same proof.
    pub fn fingerprint(&self, task: Task) -> Fingerprint {
        let Proofs { program, options, catalogue, effects } = self;
        let (mut function, mut exports, mut definitions) = (None, Vec::new(), Vec::new());
        let (mut lemma, mut logic_function, mut algebra) = (None, None, None);
        match task.0 {
            Kind::Function(index, member) => {
                let member = program.member(index, member);
                exports.extend(program.exports_of(member.0));
                function = Some(member);
            }
            Kind::Export(index) => exports.push(&program.exports[index]),
            Kind::Lemma(id) => lemma = Some(id),
            Kind::LogicFunction(id) => logic_function = Some(id),
            Kind::Algebra(index) => algebra = Some(&program.algebras[index]),
            Kind::Effects(_) => {
                definitions.extend(effects.iter().map(|&it| &program.definitions[it]))
            }
        }
        // A proof that passes does so within any limit of time.
        let Options { rlimit, check_overflow, timeout: _, keep_queries: _ } = options;
        let root = (
            rlimit,
            check_overflow,
            function,
            exports,
            definitions,
            lemma,
            logic_function,
            algebra,
        );
        Fingerprint::new(program, catalogue, &root)
    }

    /// Checks one task, which has one item or several. It recurses as deep as the program nests.
    ///
    /// The answer does not depend on what the thread did before. Proofs share the thread's solver
    /// context, which is much faster, but counterexamples and query texts come from a fresh one.
    pub fn verify(&self, task: Task, tell: &mut (dyn FnMut(Progress) + Send + Sync)) {
        let (mut told, mut started) = (0, Instant::now());
        if !self.options.keep_queries {
            let flow = self.check(task, &mut |report| {
                if report.has_errors() && started.elapsed() < self.options.timeout {
                    return ControlFlow::Break(());
                }
                tell(Progress::Finished(report.into()));
                (told, started) = (told + 1, Instant::now());
                ControlFlow::Continue(())
            });
            if flow.is_continue() {
                return;
            }
            tell(Progress::Started);
        }
        let mut is_derailed = false;
        let mut finish = |report: ItemReport| {
            if told > 0 {
                (told, is_derailed) = (told - 1, is_derailed || report.has_errors());
                tell(Progress::Started);
            } else if is_derailed {
                let message = "the solver passed an earlier effect once, and then did not";
                let error = Diagnostic::error(Code::Undecided, report.span, message);
                tell(Progress::Finished(ItemReport::undecided(report.name, error).into()));
            } else {
                tell(Progress::Finished(report.into()));
            }
            ControlFlow::Continue(())
        };
        let _finished = in_fresh_context(|| self.check(task, &mut finish));
    }

    fn check(
        &self,
        task: Task,
        finish: &mut dyn FnMut(ItemReport) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let terms = Terms::default();
        Verifier::new(self, &terms, task.span(self.program)).check(self, task, finish)
    }
}
