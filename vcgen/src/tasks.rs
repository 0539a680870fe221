//! The parts of a file that are checked apart.

use crate::catalogue::{Catalogue, Effect, always_matches};
use crate::report::{Options, Status};
use crate::rules::may_overflow;
use rustc_hash::FxHashSet;
use vantage_frontend::core::*;
use vantage_frontend::span::Span;

/// A part of a program that can be checked apart from the rest.
#[derive(Clone, Copy, Debug)]
pub struct Task(pub(crate) Kind);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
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

/// Everything that there is to check in the program's file.
pub(crate) fn plan(program: &Program, effects: &[usize]) -> Vec<Task> {
    let mut kinds = Vec::from_iter(effects.first().map(|&first| Kind::Effects(first)));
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
pub(crate) fn effects<'a>(
    program: &'a Program,
    mut catalogue: Catalogue<'a>,
    options: &Options,
) -> Vec<usize> {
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

    pub fn is_effect(self) -> bool {
        matches!(self.0, Kind::Effects(_))
    }

    pub(crate) fn status_if_passed(self, program: &Program) -> Status {
        let of_contract = |contract: &Contract| match contract.basis {
            Basis::Trusted | Basis::Axiom => Status::Trusted,
            _ => Status::Verified,
        };
        match self.0 {
            Kind::Function(index, member) => match program.member(index, member) {
                (_, Function { contract: Some(contract), .. }) => of_contract(contract),
                (name, _) if program.exports_of(*name).next().is_some() => Status::Verified,
                _ => Status::Unspecified,
            },
            Kind::Lemma(id) => of_contract(&program[id].contract),
            Kind::LogicFunction(id) if program[id].body.is_none() => Status::Trusted,
            _ => Status::Verified,
        }
    }
}
