//! The state of a proof at a place in the text: the item is proved as usual, and one step is watched.

use crate::explain::Snapshot;
use crate::proofs::Proofs;
use crate::report::Options;
use crate::tasks::Task;
use crate::values::Env;
use crate::verifier::Verifier;
use std::ops::Range;
use vantage_encoding::{Term, Terms};
use vantage_frontend::core::*;
use vantage_frontend::span::{FileId, Span};

pub struct Cursor {
    pub file: FileId,
    pub offset: u32,
    /// The bytes of its line.
    pub line: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Before,
    After,
}

#[derive(Debug)]
pub struct Finding {
    pub item: String,
    pub moment: Moment,
    pub step: Span,
    /// One for each time that the proof gets there, so none if it never does.
    pub snapshots: Vec<Snapshot>,
    /// Whether the proof of the item has an error, there or elsewhere.
    pub has_errors: bool,
}

#[derive(Debug)]
pub enum NoState {
    OutsideProofs,
    /// The place is in the function of this name.
    NoContract(String),
    Trusted(String),
}

#[derive(Default)]
pub struct Probe<'a> {
    target: Option<(Moment, Node<'a>)>,
    pub snapshots: Vec<Snapshot>,
}

/// A function, a lemma or an effect of the module.
struct Root<'a> {
    name: &'a str,
    /// That of its task. Effects share one.
    heading: Option<Span>,
    contract: Option<&'a Contract>,
    extent: Span,
    steps: Vec<Node<'a>>,
}

pub fn state_at(program: &Program, cursor: &Cursor, options: &Options) -> Result<Finding, NoState> {
    let touches = |root: &Root| {
        let Span { file, start, end } = root.extent;
        file == cursor.file && start <= cursor.line.end && cursor.line.start < end
    };
    let distance = |root: &Root| {
        root.extent.start.saturating_sub(cursor.offset)
            + cursor.offset.saturating_sub(root.extent.end)
    };
    let root = roots(program).into_iter().filter(touches).min_by_key(distance);
    let root = root.ok_or(NoState::OutsideProofs)?;
    let item = root.name.to_owned();
    match root.contract.map(|contract| &contract.basis) {
        None if root.heading.is_some() => return Err(NoState::NoContract(item)),
        Some(Basis::Trusted | Basis::Axiom) => return Err(NoState::Trusted(item)),
        _ => {}
    }
    let is_its_task = |task: &Task| match root.heading {
        Some(heading) => task.span(program) == heading,
        None => task.is_effect(),
    };
    let proofs = Proofs::new(program, options);
    let task = proofs.tasks().into_iter().find(is_its_task);
    let (task, (moment, step)) =
        task.zip(choose(&root.steps, cursor)).ok_or(NoState::OutsideProofs)?;

    let terms = Terms::default();
    let mut verifier = Verifier::new(&proofs, &terms, task.span(program));
    verifier.probe.target = Some((moment, step));
    let mut has_errors = false;
    verifier.check(&proofs, task, &mut |report| has_errors |= report.has_errors());
    let snapshots = std::mem::take(&mut verifier.probe.snapshots);
    Ok(Finding { item, moment, step: span_of(step), snapshots, has_errors })
}

impl<'a> Verifier<'a> {
    pub fn observe(&mut self, moment: Moment, step: Node<'a>, env: &Env<'a>) {
        let is_target = match (self.probe.target, step) {
            (Some((at, Node::Expr(one))), Node::Expr(other)) => {
                at == moment && std::ptr::eq(one, other)
            }
            (Some((at, Node::Statement(one))), Node::Statement(other)) => {
                at == moment && std::ptr::eq(one, other)
            }
            _ => false,
        };
        if is_target && self.attempts == 0 && !self.holds(Term::FALSE) {
            let snapshot = self.snapshot(env);
            if !self.probe.snapshots.contains(&snapshot) {
                self.probe.snapshots.push(snapshot);
            }
        }
    }
}

fn roots(program: &Program) -> Vec<Root<'_>> {
    let mut roots = Vec::new();
    let mut add = |name, heading, contract, start: Span, parts: Vec<_>| {
        let mut steps = Vec::new();
        parts.into_iter().for_each(|part| collect_steps(part, &mut steps));
        steps.retain(|&step| span_of(step).file == start.file);
        let end = steps.iter().map(|&step| span_of(step).end).fold(start.end, u32::max);
        roots.push(Root { name, heading, contract, extent: Span { end, ..start }, steps });
    };
    for definition in &program.definitions {
        match definition {
            Definition::Functions(group, Scope::Checked) => {
                for (id, function) in &group.members {
                    let Variable { name, span, .. } = &program[*id];
                    let (extent, body) = (span.to(function.span), Node::Expr(&function.body));
                    add(name.as_str(), Some(*span), function.contract.as_ref(), extent, vec![body]);
                }
            }
            Definition::Values { bindings, span, scope: Scope::Checked } => {
                let values = bindings.iter().map(|binding| Node::Expr(&binding.1));
                add("toplevel", None, None, *span, values.collect());
            }
            Definition::Ghost { statements, span, scope: Scope::Checked } => {
                add("toplevel", None, None, *span, statements.iter().map(Node::Statement).collect())
            }
            _ => {}
        }
    }
    for Lemma { signature, contract, proof, .. } in &program.lemmas {
        if signature.scope == Scope::Checked {
            let (span, proof) = (signature.span, proof.iter().map(Node::Statement).collect());
            add(&signature.name, Some(span), Some(contract), span, proof);
        }
    }
    roots
}

fn span_of(step: Node) -> Span {
    match step {
        Node::Expr(expr) => expr.span,
        Node::Statement(statement) => statement.span,
        _ => unreachable!("a step is an expression or a statement"),
    }
}

/// Steps are what sequences, branches and loops are made of.
fn collect_steps<'a>(node: Node<'a>, steps: &mut Vec<Node<'a>>) {
    use ExprKind::*;
    match node {
        Node::Expr(expr) => match &expr.kind {
            Let(..) | Functions(..) | Ghost(..) | If(..) | Match(..) | Try { .. } => {}
            And(..) | Or(..) | While { .. } | For(_) | Function(_) => {}
            _ => {
                // What the frontend made up, such as a missing `else`, has the span of other code.
                if !steps.iter().any(|&earlier| expr.span.contains(span_of(earlier))) {
                    steps.push(node);
                }
                return collect_inner_steps(node, steps);
            }
        },
        Node::Statement(statement) => match statement.kind {
            StatementKind::If(..) | StatementKind::Match(..) => {}
            _ => return steps.push(node),
        },
        _ => return,
    }
    node.children().into_iter().for_each(|child| collect_steps(child, steps));
}

/// Those of the functions and sequences among the operands of a step.
fn collect_inner_steps<'a>(step: Node<'a>, steps: &mut Vec<Node<'a>>) {
    use ExprKind::*;
    for child in step.children() {
        match child {
            Node::Expr(Expr { kind: Function(_) | Let(..) | Ghost(..), .. }) => {
                collect_steps(child, steps)
            }
            Node::Expr(_) => collect_inner_steps(child, steps),
            _ => {}
        }
    }
}

/// The step under the cursor, else the next or the last on its line, else the nearest around or below.
fn choose<'a>(steps: &[Node<'a>], cursor: &Cursor) -> Option<(Moment, Node<'a>)> {
    let Cursor { offset, line, .. } = cursor;
    let all = || steps.iter().map(|&step| (span_of(step), step));
    let around = all().filter(|(span, _)| (span.start..span.end).contains(offset));
    let around = around.min_by_key(|(span, _)| span.end - span.start);
    let next = all().filter(|(span, _)| *offset < span.start).min_by_key(|(span, _)| span.start);
    let last = all().filter(|(span, _)| span.end <= *offset).max_by_key(|(span, _)| span.end);
    let before = |(_, step)| (Moment::Before, step);
    let after = |(_, step)| (Moment::After, step);
    let starts_here = |(span, _): &(Span, Node)| line.contains(&span.start);
    (around.filter(starts_here).or(next.filter(starts_here)).map(before))
        .or(last.filter(|(span, _)| span.end > line.start).map(after))
        .or(around.or(next).map(before))
        .or(last.map(after))
}
