//! The tasks of one program, and what they share.

use crate::catalogue::Catalogue;
use crate::fingerprint::Fingerprint;
use crate::report::{ItemReport, Options, Status};
use crate::tasks::{Kind, Task, effects, plan};
use crate::verifier::Verifier;
use vantage_encoding::{Terms, in_fresh_context};
use vantage_frontend::core::*;
use vantage_frontend::span::Span;

pub struct Proofs<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) catalogue: Catalogue<'a>,
    /// The top-level definitions that have something to prove.
    pub(crate) effects: Vec<usize>,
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

    /// Checks one task, and tells of each of its items. It recurses as deep as the program nests.
    pub fn verify(&self, task: Task, tell: &mut (dyn FnMut(ItemReport) + Send + Sync)) {
        let mut check = || {
            let terms = Terms::default();
            Verifier::new(self, &terms, task.span(self.program)).check(self, task, tell);
        };
        if self.options.keep_queries { in_fresh_context(check) } else { check() }
    }
}
