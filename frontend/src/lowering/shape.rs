//! What two assertions must share to be one predicate: all but their spans, the names of their
//! variables, and those of their types that do not decide what an operation means.

use super::rewrite::{self, Rewrite};
use crate::core::*;
use crate::make::{components, type_id};
use rustc_hash::FxHashMap;
use std::mem::{Discriminant, discriminant};

#[derive(PartialEq, Eq, Hash)]
pub struct Shape(Vec<Mark>);

#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Expr(Discriminant<ExprKind>),
    Assertion(Discriminant<AssertionKind>),
    Pattern(Discriminant<PatternKind>),
    End,
    Number(usize),
    Global(VarId),
    Type(Option<TypeId>),
    Literal(Literal),
    Prim(Prim),
    Quantifier(Quantifier),
    Cell(Cell, Discriminant<Share>, Option<LogicFunctionId>),
    History,
    Calls { once: bool },
}

pub fn shape(params: &[VarId], kind: &mut PredicateKind, types: &[TypeDecl]) -> Shape {
    let mut reader = Reader { types, numbers: FxHashMap::default(), marks: Vec::new() };
    params.iter().for_each(|param| reader.binder(*param));
    if let PredicateKind::Calls(calls) = kind {
        reader.marks.push(Mark::Calls { once: calls.once });
    }
    rewrite::definition(&mut reader, kind);
    Shape(reader.marks)
}

struct Reader<'p> {
    types: &'p [TypeDecl],
    numbers: FxHashMap<VarId, usize>,
    marks: Vec<Mark>,
}

impl Reader<'_> {
    /// Marks the types that the pattern takes apart.
    fn matched_types(&mut self, pattern: &Pattern, ty: &Type) {
        let (constructor, inner): (_, Vec<_>) = match &pattern.kind {
            PatternKind::Any => return,
            PatternKind::Bind(_, inner) | PatternKind::Among(_, inner) => {
                return self.matched_types(inner, ty);
            }
            PatternKind::Cast(ty, inner) => return self.matched_types(inner, ty),
            PatternKind::Or(left, right) => {
                return [left, right].into_iter().for_each(|side| self.matched_types(side, ty));
            }
            PatternKind::Literal(_) => (0, Vec::new()),
            PatternKind::Tuple(all) => (0, all.iter().enumerate().collect()),
            PatternKind::Construct(index, all) => (*index, all.iter().enumerate().collect()),
            PatternKind::Record(all) => {
                (0, all.iter().map(|(index, each)| (*index, each)).collect())
            }
        };
        self.marks.push(Mark::Type(type_id(ty)));
        let types = components(self.types, ty, constructor);
        inner.into_iter().for_each(|(index, each)| self.matched_types(each, &types[index]));
    }

    fn matched_by<Body>(&mut self, subject: &Expr, arms: &[Arm<Body>]) {
        arms.iter().for_each(|arm| self.matched_types(&arm.pattern, &subject.ty));
    }
}

impl Rewrite for Reader<'_> {
    fn binder(&mut self, id: VarId) {
        let next = self.numbers.len();
        self.marks.push(Mark::Number(*self.numbers.entry(id).or_insert(next)));
    }

    fn expr(&mut self, expr: &mut Expr) {
        use Prim::*;
        let head = |expr: &Expr| Mark::Type(type_id(&expr.ty));
        let marks = &mut self.marks;
        marks.push(Mark::Expr(discriminant(&expr.kind)));
        match &expr.kind {
            ExprKind::Var(id, _) => {
                marks.push(self.numbers.get(id).map_or(Mark::Global(*id), |n| Mark::Number(*n)))
            }
            ExprKind::Literal(literal) => {
                marks.extend([Mark::Literal(literal.clone()), head(expr)])
            }
            ExprKind::Construct(index, _) => marks.extend([Mark::Number(*index), head(expr)]),
            ExprKind::Record(_) => marks.push(head(expr)),
            ExprKind::Field(record, index) => marks.extend([Mark::Number(*index), head(record)]),
            ExprKind::Prim(Same, _) => marks.push(Mark::Prim(Same)),
            ExprKind::Prim(Cast, _) => marks.extend([Mark::Prim(Cast), head(expr)]),
            ExprKind::Prim(prim, operands) => {
                marks.extend(
                    [Mark::Prim(prim.clone())].into_iter().chain(operands.iter().map(head)),
                );
            }
            ExprKind::Logic(LogicFunctionId(id), ..) | ExprKind::Prop(PredicateId(id), ..) => {
                marks.push(Mark::Number(*id as usize));
            }
            ExprKind::Quantifier(which, ..) => marks.push(Mark::Quantifier(*which)),
            ExprKind::Match(subject, arms) => self.matched_by(subject, arms),
            ExprKind::Let(all, _) => {
                all.iter().for_each(|(bound, value)| self.matched_types(bound, &value.ty))
            }
            _ => {}
        }
        rewrite::expr(self, expr);
        self.marks.push(Mark::End);
    }

    fn assertion(&mut self, assertion: &mut Assertion) {
        self.marks.push(Mark::Assertion(discriminant(&assertion.kind)));
        match &assertion.kind {
            AssertionKind::PointsTo(found) => {
                let order = found.order.as_ref().map(|(order, _)| *order);
                self.marks.push(Mark::Cell(found.cell, discriminant(&found.share), order));
                self.marks.extend(found.history.then_some(Mark::History));
            }
            AssertionKind::Match(subject, arms) => self.matched_by(subject, arms),
            _ => {}
        }
        rewrite::assertion(self, assertion);
        self.marks.push(Mark::End);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        self.marks.push(Mark::Pattern(discriminant(&pattern.kind)));
        match &pattern.kind {
            PatternKind::Literal(literal) => self.marks.push(Mark::Literal(literal.clone())),
            PatternKind::Construct(index, _) => self.marks.push(Mark::Number(*index)),
            PatternKind::Record(all) => {
                self.marks.extend(all.iter().map(|(index, _)| Mark::Number(*index)))
            }
            _ => {}
        }
        rewrite::pattern(self, pattern);
        self.marks.push(Mark::End);
    }
}
