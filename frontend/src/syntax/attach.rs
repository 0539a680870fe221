//! Puts each annotation into the tree of the code, by its position.
//!
//! The code is parsed without its annotations, so they cannot change what it means.

use super::ast::*;
use super::logic::{Annotation, Statement, TopLevel};
use crate::diagnostic::Diagnostic;
use crate::failure::{Fallible, too_deep};
use crate::limits;
use crate::span::Span;
use std::collections::BTreeMap;

/// The annotations between two tokens of code.
#[derive(Default)]
pub struct Gap {
    /// The end of the token before.
    pub start: u32,
    pub annotations: Vec<(Annotation, Span)>,
}

/// By the start of the token after.
pub type Gaps = BTreeMap<u32, Gap>;

/// Whether ghost statements that follow an expression belong to it, or to one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Operand,
    EndOfSequence,
}

/// Removes from a gap the contents of the annotations of one kind.
macro_rules! take {
    ($gap:expr, $kind:path) => {{
        let found = $gap.into_iter().flat_map(|gap: &mut Gap| {
            gap.annotations.extract_if(.., |(annotation, _)| matches!(annotation, $kind(_)))
        });
        found.flat_map(|(found, _)| if let $kind(all) = found { all } else { Vec::new() }).collect()
    }};
}

pub struct Attacher {
    pub gaps: Gaps,
    pub depth: usize,
    pub misplaced: Vec<Diagnostic>,
}

impl Attacher {
    fn before(&mut self, span: Span) -> Option<&mut Gap> {
        self.gaps.get_mut(&span.start)
    }

    pub fn after(&mut self, span: Span) -> Option<&mut Gap> {
        let (_, gap) = self.gaps.range_mut(span.end..).next()?;
        (gap.start == span.end).then_some(gap)
    }

    pub fn within(&mut self, span: Span) -> impl Iterator<Item = &mut Gap> {
        self.gaps.range_mut(span.start + 1..span.end).map(|(_, gap)| gap)
    }

    /// Takes what heads a body: before it, or just inside brackets that hold all of it.
    fn head<T>(&mut self, mut body: &Expr, take: impl Fn(Option<&mut Gap>) -> Vec<T>) -> Vec<T> {
        let mut found = Vec::new();
        loop {
            found.extend(take(self.heading(body.span)));
            let more_here = self.before(body.span).is_some_and(|gap| !gap.annotations.is_empty());
            match &body.kind {
                ExprKind::Group(inner) | ExprKind::Typed(inner, _) if !more_here => body = inner,
                _ => return found,
            }
        }
    }

    /// The gap before `span`, unless ghost statements come before another annotation in it.
    fn heading(&mut self, span: Span) -> Option<&mut Gap> {
        self.before(span).filter(|gap| {
            let rest = gap.annotations.iter().map(|(annotation, _)| annotation);
            let heads = |annotation: &Annotation| {
                matches!(annotation, Annotation::Contract(_) | Annotation::LoopInvariant(_))
            };
            !rest.skip_while(|annotation| heads(annotation)).any(heads)
        })
    }

    pub fn item(&mut self, item: &mut Item) -> Fallible<()> {
        // Inside an item, the word `ghost` before statements adds nothing.
        for (annotation, _) in self.within(item.span).flat_map(|gap| &mut gap.annotations) {
            if let Annotation::TopLevel(all) = annotation
                && let [TopLevel::Ghost(statements, _)] = all.as_mut_slice()
            {
                *annotation = Annotation::Statements(std::mem::take(statements));
            }
        }
        match &mut item.kind {
            ItemKind::Let(bindings) => self.bindings(bindings),
            ItemKind::Expr(expr) => {
                // What precedes the item is at top level, where its binders last longer.
                let outside = self.gaps.remove_entry(&expr.span.start);
                let outside = outside.map(|(end, mut gap)| {
                    let is_with = |found: &mut (_, _)| matches!(found.0, Annotation::With(_));
                    let annotations = gap.annotations.extract_if(.., is_with).collect();
                    self.gaps.insert(end, Gap { annotations, ..gap });
                    (end, gap)
                });
                self.sequence(expr)?;
                if let Some((end, gap)) = outside {
                    self.gaps.entry(end).or_default().annotations.extend(gap.annotations);
                }
                Ok(())
            }
            ItemKind::Types(_, all) => {
                for declaration in all {
                    match &mut declaration.body {
                        TypeBody::Record(fields) => self.ghost_fields(fields, declaration.span),
                        TypeBody::Variant(all) => {
                            for constructor in all {
                                if let Arguments::Record(fields, span) = &mut constructor.args {
                                    self.ghost_fields(fields, *span);
                                }
                            }
                        }
                        _ => {}
                    }
                }
                Ok(())
            }
            ItemKind::Unsupported(..) | ItemKind::UnsupportedEffect(..) => {
                self.discard(item.span);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn ghost_fields(&mut self, fields: &mut Vec<FieldDecl>, span: Span) {
        let ghosts: Vec<_> = take!(self.within(span), Annotation::FieldTypes);
        fields.extend(ghosts);
    }

    /// For the inside of a construct that is itself the fault to report.
    pub fn discard(&mut self, span: Span) {
        self.within(span).for_each(|gap| gap.annotations.clear());
    }

    fn bindings(&mut self, bindings: &mut Bindings) -> Fallible<()> {
        bindings.all.iter_mut().try_for_each(|(pattern, value)| match &mut value.kind {
            // In `let f x = ...`, nothing is written where the function starts.
            ExprKind::Function(function) if value.span.start == pattern.span.start => {
                self.function(function)
            }
            _ => self.sequence(value),
        })
    }

    fn function(&mut self, function: &mut Function) -> Fallible<()> {
        function.contract = self.head(&function.body, |gap| take!(gap, Annotation::Contract));
        self.sequence(&mut function.body)
    }

    fn loop_body(&mut self, body: &mut LoopBody) -> Fallible<()> {
        body.invariants = self.head(&body.expr, |gap| take!(gap, Annotation::LoopInvariant));
        self.sequence(&mut body.expr)
    }

    fn arms(&mut self, arms: &mut [Arm<Expr>]) -> Fallible<()> {
        let parts = arms.iter_mut().flat_map(|arm| arm.guard.iter_mut().chain([&mut arm.body]));
        parts.into_iter().try_for_each(|part| self.sequence(part))
    }

    fn sequence(&mut self, expr: &mut Expr) -> Fallible<()> {
        self.expr(expr, Position::EndOfSequence)
    }

    fn operands<'e>(&mut self, all: impl IntoIterator<Item = &'e mut Expr>) -> Fallible<()> {
        all.into_iter().try_for_each(|operand| self.expr(operand, Position::Operand))
    }

    /// Statements go to the largest expression that starts after them, or else to the smallest
    /// sequence that ends before them. `with` goes to the smallest call that starts after it.
    fn expr(&mut self, expr: &mut Expr, position: Position) -> Fallible<()> {
        let span = expr.span;
        if self.depth == limits::NESTING {
            return too_deep(span);
        }
        let before: Vec<Statement> = take!(self.before(span), Annotation::Statements);
        self.depth += 1;
        self.children(expr)?;
        self.depth -= 1;
        if is_call(expr) {
            let with: Vec<_> = take!(self.before(span), Annotation::With);
            wrap(expr, with, ExprKind::With);
        }
        if position == Position::EndOfSequence {
            let after: Vec<_> = take!(self.after(span), Annotation::Statements);
            wrap(expr, after, |after, inner| ExprKind::After(inner, after));
        }
        wrap(expr, before, ExprKind::Before);
        Ok(())
    }

    fn children(&mut self, expr: &mut Expr) -> Fallible<()> {
        use ExprKind as E;
        match &mut expr.kind {
            E::Group(inner) | E::Typed(inner, _) | E::Open(_, inner) => self.sequence(inner),
            E::Coerced(inner, _) | E::Alias(_, _, inner) => self.sequence(inner),
            E::Labelled(_, inner) | E::Location(inner) => self.operands([&mut **inner]),
            E::Tuple(all) | E::List(all) | E::Array(all) => self.operands(all),
            E::Construct(_, arg) => self.operands(arg.as_deref_mut()),
            E::Field(inner, _) | E::Assert(inner) => self.operands([&mut **inner]),
            E::Index(left, right) | E::Assign(left, right) | E::Infix(_, left, right) => {
                self.operands([&mut **left, right])
            }
            E::Apply(head, args) => self.operands([&mut **head].into_iter().chain(args)),
            E::Record(record) => {
                self.operands(&mut record.base)?;
                self.operands(record.fields.iter_mut().map(|(_, value)| value))?;
                record.ghost_fields = take!(self.within(expr.span), Annotation::FieldValues);
                Ok(())
            }
            E::Function(function) => self.function(function),
            E::Cases(arms) => self.arms(arms),
            E::Let(bindings, body) => self.bindings(bindings).and_then(|()| self.sequence(body)),
            E::Sequence(first, rest) => self.sequence(first).and_then(|()| self.sequence(rest)),
            E::If(condition, yes, no) => {
                self.sequence(condition)?;
                let Some(no) = no else { return self.operands([&mut **yes]) };
                self.sequence(yes)?;
                self.operands([&mut **no])
            }
            E::Match(subject, arms) | E::Try(subject, arms) => {
                self.sequence(subject).and_then(|()| self.arms(arms))
            }
            E::While(condition, body) => {
                self.sequence(condition).and_then(|()| self.loop_body(body))
            }
            E::For(each) => {
                self.operands([&mut each.first, &mut each.last])?;
                self.loop_body(&mut each.body)
            }
            E::Unsupported(_) => {
                self.discard(expr.span);
                Ok(())
            }
            E::Name(_) | E::Literal(_) | E::Before(..) | E::After(..) | E::With(..) => Ok(()),
            E::Witness(_) | E::Quantifier(..) | E::Connective(..) | E::PointsTo(_) => Ok(()),
            E::Predicate(..) | E::Calls(_) | E::Same(..) => Ok(()),
        }
    }
}

fn is_call(expr: &Expr) -> bool {
    let inner = if let ExprKind::Group(inner) = &expr.kind { inner } else { expr };
    match &inner.kind {
        ExprKind::Apply(..) => true,
        ExprKind::Infix(operator, ..) => matches!(operator.name.text.as_str(), "|>" | "@@"),
        _ => false,
    }
}

fn wrap<T>(expr: &mut Expr, all: Vec<T>, around: impl FnOnce(Vec<T>, Box<Expr>) -> ExprKind) {
    if !all.is_empty() {
        let kind = std::mem::replace(&mut expr.kind, ExprKind::Witness(None));
        expr.kind = around(all, Box::new(Expr { kind, span: expr.span }));
    }
}
