//! The items of a file, and the verdict on each.

use crate::catalogue::{Catalogue, Effect, always_matches, bound_by};
use crate::report::{ItemReport, Options, Statistics, Status};
use crate::rules::may_overflow;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use rustc_hash::FxHashSet;
use vantage_encoding::Terms;
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::{Code, Severity};
use vantage_frontend::span::Span;

/// A part of a program that can be checked apart from the rest.
#[derive(Clone, Copy, Debug)]
pub struct Task(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// A definition, and a member of it.
    Function(usize, usize),
    /// Of a value that is not itself an item. Otherwise the export is checked with its function.
    Export(usize),
    Lemma(LemmaId),
    LogicFunction(LogicFunctionId),
    Algebra(usize),
    /// All top-level effects, from this definition on, since each starts where the last ended.
    Effects(usize),
}

/// Everything that there is to check in the program's file, with the default options.
pub fn tasks(program: &Program) -> Vec<Task> {
    tasks_with(program, &Options::default())
}

/// The same, for a check with these options.
pub fn tasks_with(program: &Program, options: &Options) -> Vec<Task> {
    let mut kinds: Vec<_> =
        effects(program, options).first().map(|&first| Kind::Effects(first)).into_iter().collect();
    let mut checked = FxHashSet::default();
    for (index, definition) in program.definitions.iter().enumerate() {
        if let Definition::Functions(group, Scope::Checked) = definition {
            kinds.extend((0..group.members.len()).map(|member| Kind::Function(index, member)));
            checked.extend(group.members.iter().map(|member| member.0));
        }
    }
    let exports = program.exports.iter().enumerate();
    kinds.extend(
        exports
            .filter(|(_, export)| !checked.contains(&export.value))
            .map(|(index, _)| Kind::Export(index)),
    );
    let lemmas = (0..program.lemmas.len() as u32).map(LemmaId);
    kinds.extend(
        lemmas.filter(|&id| program[id].signature.scope == Scope::Checked).map(Kind::Lemma),
    );
    let has_duties = |id: &LogicFunctionId| {
        let LogicFunction { signature, recursion, ensures, .. } = &program[*id];
        signature.scope == Scope::Checked && (recursion.is_some() || ensures.is_some())
    };
    kinds.extend(
        (0..program.logic_functions.len() as u32)
            .map(LogicFunctionId)
            .filter(has_duties)
            .map(Kind::LogicFunction),
    );
    let is_checked = |&index: &usize| program.algebras[index].scope == Scope::Checked;
    kinds.extend((0..program.algebras.len()).filter(is_checked).map(Kind::Algebra));
    kinds.into_iter().map(Task).collect()
}

/// The top-level definitions of the file that have something to prove.
fn effects(program: &Program, options: &Options) -> Vec<usize> {
    let mut catalogue = Catalogue::new(program);
    let is_effect = |&index: &usize| match &program.definitions[index] {
        Definition::Ghost { scope: Scope::Checked, .. } => true,
        Definition::Values { bindings, scope: Scope::Checked, .. } => {
            bindings.iter().any(|(pattern, value)| {
                !always_matches(pattern)
                    || catalogue.effect(value) > Effect::None
                    || options.check_overflow && computes(value)
            })
        }
        _ => false,
    };
    (0..program.definitions.len()).filter(is_effect).collect()
}

/// Whether evaluating `expr` does arithmetic of its own.
fn computes(expr: &Expr) -> bool {
    let mut below = Node::Expr(expr).children().into_iter();
    may_overflow(Node::Expr(expr))
        || below.any(|node| matches!(node, Node::Expr(inner) if computes(inner)))
}

impl Task {
    pub fn name(self, program: &Program) -> String {
        self.heading(program).0.to_owned()
    }

    pub fn span(self, program: &Program) -> Span {
        self.heading(program).1
    }

    fn heading(self, program: &Program) -> (&str, Span) {
        fn of_signature(signature: &Signature) -> (&str, Span) {
            (&signature.name, signature.span)
        }
        let (index, member) = match self.0 {
            Kind::Lemma(id) => return of_signature(&program[id].signature),
            Kind::LogicFunction(id) => return of_signature(&program[id].signature),
            Kind::Algebra(index) => {
                let Algebra { carrier, span, .. } = program.algebras[index];
                return (&program[carrier].name, span);
            }
            Kind::Export(index) => {
                return (&program.exports[index].name, program.exports[index].span);
            }
            Kind::Function(index, member) => (index, member),
            Kind::Effects(index) => (index, 0),
        };
        match &program.definitions[index] {
            Definition::Functions(group, _) => {
                let variable = &program[group.members[member].0];
                (&variable.name, variable.span)
            }
            Definition::Values { bindings, span, .. } => {
                let first = bindings.iter().flat_map(|binding| bound_by(&binding.0)).next();
                (first.map_or("toplevel", |id| &program[id].name), *span)
            }
            Definition::Ghost { span, .. } => ("toplevel", *span),
        }
    }

    pub(crate) fn check(self, program: &Program, options: &Options) -> Vec<ItemReport> {
        let terms = Terms::default();
        let mut verifier = Verifier::new(program, &terms, options, self.span(program));
        self.check_in(&mut verifier, options)
    }

    pub(crate) fn check_in(self, verifier: &mut Verifier, options: &Options) -> Vec<ItemReport> {
        let program = verifier.program;
        verifier.is_code =
            !matches!(self.0, Kind::Lemma(_) | Kind::LogicFunction(_) | Kind::Algebra(_));
        verifier.runs_real_code = verifier.is_code;
        verifier.checks_overflow = verifier.is_code && options.check_overflow;
        let status = match self.0 {
            Kind::Function(index, member) => {
                verifier.check_function(&program.definitions[index], member)
            }
            Kind::Export(index) => verifier.check_export(&program.exports[index]),
            Kind::Lemma(id) => verifier.check_lemma(&program[id]),
            Kind::LogicFunction(id) => verifier.check_logic_function(id),
            Kind::Algebra(index) => {
                let outcome = verifier.prove_algebra(&program.algebras[index]);
                verifier.conclude(outcome);
                Status::Verified
            }
            Kind::Effects(_) => {
                let each = |index| {
                    verifier.check_effect(&program.definitions[index]);
                    verifier.finish(Task(Kind::Effects(index)), Status::Verified)
                };
                return effects(program, options).into_iter().map(each).collect();
            }
        };
        vec![verifier.finish(self, status)]
    }
}

/// Each check answers with the item's status, supposing that nothing was reported.
impl<'a> Verifier<'a> {
    fn check_function(&mut self, definition: &'a Definition, member: usize) -> Status {
        let Definition::Functions(group, _) = definition else { return Status::Unspecified };
        let (name, function) = &group.members[member];
        let outcome = self.prove_named(&Env::default(), *name, function);
        self.conclude(outcome);
        let mut status = function.contract.as_ref().map_or(Status::Unspecified, status_of);
        for export in self.program.exports.iter().filter(|export| export.value == *name) {
            let exported = self.check_export(export);
            status = if status == Status::Unspecified { exported } else { status };
        }
        status
    }

    fn check_lemma(&mut self, lemma: &'a Lemma) -> Status {
        if matches!(lemma.contract.basis, Basis::Trusted | Basis::Axiom) {
            let Signature { name, span, .. } = &lemma.signature;
            self.trust(&format!("`{name}`"), &lemma.contract, *span);
        } else {
            let outcome = self.prove_lemma(lemma);
            self.conclude(outcome);
        }
        status_of(&lemma.contract)
    }

    fn check_logic_function(&mut self, id: LogicFunctionId) -> Status {
        let function = &self.program[id];
        if let (None, Some((_, law))) = (&function.body, &function.ensures) {
            self.rely_on(
                law.span,
                format!("`{}` meets its `ensures`, which is an axiom", function.signature.name),
            );
            return Status::Trusted;
        }
        let outcome = self.prove_logic_function(id);
        self.conclude(outcome);
        Status::Verified
    }

    fn check_export(&mut self, export: &'a Export) -> Status {
        let outcome = self.prove_export(export);
        self.conclude(outcome);
        Status::Verified
    }

    /// An effect that does not end hides nothing: the next starts from the state before it.
    fn check_effect(&mut self, definition: &'a Definition) {
        let before = self.state.clone();
        let (outcome, raised) = self.catching(|this| this.run_effect(definition));
        let ends = outcome.is_ok() && !self.holds(vantage_encoding::Term::FALSE);
        let after = if ends { self.state.clone() } else { before };
        self.conclude(outcome);
        for exit in raised {
            self.state = exit.state;
            let outcome =
                self.forbid_exception(exit.value, exit.span, "nothing catches it at top level");
            self.conclude(outcome);
        }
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

    fn finish(&mut self, item: Task, status: Status) -> ItemReport {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let errors: Vec<_> = errors.map(|error| error.code).collect();
        let is_refutation = |code: &Code| !matches!(code, Code::Undecided | Code::Internal);
        let status = match errors[..] {
            [] => status,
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

fn status_of(contract: &Contract) -> Status {
    if matches!(contract.basis, Basis::Trusted | Basis::Axiom) {
        Status::Trusted
    } else {
        Status::Verified
    }
}
