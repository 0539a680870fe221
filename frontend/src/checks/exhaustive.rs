//! An annotation cannot fail, so its matches must cover every value.
//!
//! The algorithm specialises a matrix of patterns by each constructor of its first column.

use super::walk::Context;
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::limits;
use crate::make::{components, same_head, type_id};
use crate::span::Span;

pub fn check(program: &Program, node: Node, context: Context) -> Fallible<()> {
    match node {
        _ if context == Context::Code => Ok(()),
        Node::Expr(Expr { kind: ExprKind::Let(all, _), .. }) => {
            all.iter().try_for_each(|(pattern, value)| irrefutable(program, pattern, &value.ty))
        }
        Node::Statement(Statement { kind: StatementKind::Let(pattern, value), .. }) => {
            irrefutable(program, pattern, &value.ty)
        }
        Node::Expr(Expr { kind: ExprKind::Match(subject, all), span, .. }) => {
            arms(program, subject, all, *span)
        }
        Node::Assertion(Assertion { kind: AssertionKind::Match(subject, all), span }) => {
            arms(program, subject, all, *span)
        }
        Node::Statement(Statement { kind: StatementKind::Match(subject, all), span }) => {
            arms(program, subject, all, *span)
        }
        _ => Ok(()),
    }
}

pub fn irrefutable(program: &Program, pattern: &Pattern, ty: &Type) -> Fallible<()> {
    cover(program, vec![pattern], ty, pattern.span)
}

fn arms<Body>(program: &Program, subject: &Expr, all: &[Arm<Body>], span: Span) -> Fallible<()> {
    let unguarded = all.iter().filter(|arm| arm.guard.is_none());
    cover(program, unguarded.map(|arm| &arm.pattern).collect(), &subject.ty, span)
}

fn cover(program: &Program, patterns: Vec<&Pattern>, ty: &Type, span: Span) -> Fallible<()> {
    let rows = patterns.into_iter().map(|pattern| vec![Some(pattern)]).collect();
    let mut stack = vec![Matrix { rows, types: vec![ty.clone()] }];
    let mut steps = 0;
    while let Some(matrix) = stack.pop() {
        if matrix.rows.is_empty() {
            return fail(Code::Type, span, "in an annotation, patterns must cover every value");
        }
        if matrix.rows.iter().any(|row| row.iter().all(Option::is_none)) {
            continue;
        }
        let Some(cases) = matrix.split(program, &mut steps) else {
            return fail(Code::Limit, span, "this match is too intricate to check");
        };
        stack.extend(cases);
    }
    Ok(())
}

/// Columns are taken from the end. `None` matches anything.
type Row<'p> = Vec<Option<&'p Pattern>>;

struct Matrix<'p> {
    rows: Vec<Row<'p>>,
    types: Vec<Type>,
}

impl<'p> Matrix<'p> {
    /// The matrices with one column taken apart, which must all be exhaustive for this one to be.
    fn split(mut self, program: &Program, steps: &mut usize) -> Option<Vec<Matrix<'p>>> {
        let mut spend = |cost: usize| {
            *steps += cost + 1;
            (*steps <= limits::MATCH_STEPS).then_some(())
        };
        let (mut ty, mut possible) = (self.types.pop()?, None::<&[usize]>);
        let mut cast: Option<&Type> = None;
        let mut rows: Vec<(Option<&Pattern>, Row)> = Vec::new();
        while let Some(mut row) = self.rows.pop() {
            spend(row.len())?;
            let head = row.pop().flatten();
            match head.map(|pattern| &pattern.kind) {
                Some(PatternKind::Bind(_, inner)) => {
                    self.rows.push([row, vec![Some(inner)]].concat())
                }
                Some(PatternKind::Cast(known, inner)) => {
                    // Two arms may see a value at different types, and then neither says much.
                    if cast.is_some_and(|other| !same_head(other, known)) {
                        continue;
                    }
                    (ty, cast) = (known.clone(), Some(known));
                    self.rows.push([row, vec![Some(inner)]].concat())
                }
                Some(PatternKind::Among(all, inner)) => {
                    possible = Some(all);
                    self.rows.push([row, vec![Some(inner)]].concat())
                }
                Some(PatternKind::Or(left, right)) => {
                    self.rows.extend([left, right].map(|side| [&row[..], &[Some(side)]].concat()));
                }
                Some(PatternKind::Any) => rows.push((None, row)),
                _ => rows.push((head, row)),
            }
        }
        let all = constructors(program, &ty, possible)
            .filter(|_| rows.iter().any(|(head, _)| head.is_some()));
        let Some(all) = all else {
            let rows =
                rows.into_iter().filter(|(head, _)| head.is_none()).map(|(_, row)| row).collect();
            return Some(vec![Matrix { rows, types: self.types }]);
        };
        let mut cases = Vec::new();
        for constructor in all {
            let inner = components(&program.types, &ty, constructor);
            let mut kept = Vec::new();
            for (head, row) in &rows {
                let Some(args) = arguments(*head, constructor, inner.len()) else { continue };
                spend(row.len() + args.len())?;
                kept.push([&row[..], &args].concat());
            }
            cases.push(Matrix { rows: kept, types: [&self.types[..], &inner].concat() });
        }
        Some(cases)
    }
}

/// The ways to build a value of the type, if patterns can list them all.
fn constructors(program: &Program, ty: &Type, possible: Option<&[usize]>) -> Option<Vec<usize>> {
    if let Some(all) = possible {
        return Some(all.to_vec());
    }
    let count = match type_id(ty) {
        Some(TypeId::BOOL) => Some(2),
        Some(TypeId::EXN | TypeId::TAGS) => None,
        Some(id) => match &program[id].kind {
            TypeKind::Variant(all) => Some(all.len()),
            TypeKind::Record(_) => Some(1),
            TypeKind::Abstract => None,
        },
        None => matches!(ty, Type::Tuple(_)).then_some(1),
    };
    count.map(|count| (0..count).collect())
}

/// What the pattern asks of the constructor's arguments, unless it rejects the constructor.
fn arguments(head: Option<&Pattern>, constructor: usize, arity: usize) -> Option<Row<'_>> {
    let mut row = vec![None; arity];
    match head.map(|pattern| &pattern.kind) {
        None => {}
        Some(PatternKind::Literal(Literal::Bool(value))) if usize::from(*value) == constructor => {}
        Some(PatternKind::Construct(index, all)) if *index == constructor => {
            row = all.iter().map(Some).collect()
        }
        Some(PatternKind::Tuple(all)) => row = all.iter().map(Some).collect(),
        Some(PatternKind::Record(all)) => {
            all.iter().for_each(|(index, each)| row[*index] = Some(each))
        }
        Some(_) => return None,
    }
    Some(row)
}
