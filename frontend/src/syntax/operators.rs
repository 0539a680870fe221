//! Precedence. The grammar reads operands and operators as a flat list, and this groups them.

use super::ast::{Expr, ExprKind, Literal, Name, Pattern, PatternKind};
use super::build::{apply_operator, cons, cons_pattern};
use super::literal::MIN_INT;
use super::logic::{Arrow, Connective, PointsTo};
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};

pub enum Piece {
    /// A unary `-` or `+`.
    Sign(Name),
    Operand(Expr, Operator),
}

pub enum Operator {
    Named(Name),
    Comma,
    Assign,
    Connective(Connective),
    PointsTo(Arrow, Option<Box<Expr>>),
    Carries,
    By,
    /// An attribute, which takes all that binds as tightly as `::` on its left, then an operator.
    Attributed(Box<Operator>),
}

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Assign,
    Store,
    Comma,
    Equivalent,
    Implies,
    Disjunction,
    Star,
    At,
    Carries,
    PointsTo,
    Or,
    And,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
    Sign,
}

impl Operator {
    fn level(&self) -> Level {
        match self {
            Operator::Assign => Level::Assign,
            Operator::Attributed(_) => Level::Append,
            Operator::Comma => Level::Comma,
            Operator::Connective(Connective::Equivalent) => Level::Equivalent,
            Operator::Connective(Connective::Implies) => Level::Implies,
            Operator::Connective(Connective::Or) => Level::Disjunction,
            Operator::Connective(Connective::Star) => Level::Star,
            Operator::Connective(Connective::At) => Level::At,
            Operator::Carries | Operator::By => Level::Carries,
            Operator::PointsTo(..) => Level::PointsTo,
            Operator::Named(name) => match name.text.as_str() {
                ":=" => Level::Store,
                "||" | "or" => Level::Or,
                "&&" | "&" => Level::And,
                "::" => Level::Cons,
                "mod" | "land" | "lor" | "lxor" => Level::Product,
                "lsl" | "lsr" | "asr" => Level::Power,
                text if text.starts_with("**") => Level::Power,
                text if text.starts_with(['*', '/', '%']) => Level::Product,
                text if text.starts_with(['+', '-']) => Level::Sum,
                text if text.starts_with(['@', '^']) => Level::Append,
                _ => Level::Comparison,
            },
        }
    }
}

/// Something that still lacks its last operand.
enum Waiting {
    Piece(Piece),
    Tuple(Vec<Expr>),
}

impl Waiting {
    /// Whether the operand between `self` and an operator of this level belongs to `self`.
    fn binds_before(&self, next: Level) -> bool {
        use Level::*;
        let level = match self {
            Waiting::Piece(Piece::Sign(_)) => Sign,
            Waiting::Piece(Piece::Operand(_, operator)) => operator.level(),
            Waiting::Tuple(_) => Comma,
        };
        let to_the_left = matches!(level, At | Carries | PointsTo | Comparison | Sum | Product);
        // The target of `<-` is the nearest operand: `a + b.x <- c` is `a + (b.x <- c)`.
        next != Assign && (level > next || level == next && to_the_left)
    }

    fn complete(self, last: Expr) -> Fallible<Expr> {
        match self {
            Waiting::Piece(Piece::Sign(sign)) => Ok(signed(sign, last)),
            Waiting::Piece(Piece::Operand(left, operator)) => binary(left, operator, last),
            Waiting::Tuple(mut all) => {
                let span = all[0].span.to(last.span);
                all.push(last);
                Ok(Expr { kind: ExprKind::Tuple(all), span })
            }
        }
    }
}

pub fn group(pieces: Vec<Piece>, last: Expr) -> Fallible<Expr> {
    let mut stack: Vec<Waiting> = Vec::new();
    for piece in pieces {
        let Piece::Operand(mut operand, mut operator) = piece else {
            stack.push(Waiting::Piece(piece));
            continue;
        };
        loop {
            while let Some(top) = stack.pop_if(|top| top.binds_before(operator.level())) {
                operand = top.complete(operand)?;
            }
            let Operator::Attributed(inner) = operator else { break };
            operator = *inner;
        }
        match (operator, stack.last_mut()) {
            (Operator::Comma, Some(Waiting::Tuple(all))) => all.push(operand),
            (Operator::Comma, _) => stack.push(Waiting::Tuple(vec![operand])),
            (operator, _) => stack.push(Waiting::Piece(Piece::Operand(operand, operator))),
        }
    }
    stack.into_iter().rev().try_fold(last, |operand, top| top.complete(operand))
}

/// As in OCaml, a sign before a constant, even one in brackets, calls no operator.
fn signed(sign: Name, operand: Expr) -> Expr {
    let span = sign.span.to(operand.span);
    match operand.ungrouped().kind {
        ExprKind::Literal(Literal::Int(value)) if sign.text.len() == 1 => {
            let value = if sign.text == "-" { negate(value) } else { value };
            Expr { kind: ExprKind::Literal(Literal::Int(value)), span }
        }
        _ => apply_operator(Name { text: format!("~{}", sign.text), ..sign }, operand),
    }
}

/// The digits of `min_int` have already wrapped to it.
pub fn negate(literal: i64) -> i64 {
    if literal == MIN_INT { literal } else { -literal }
}

fn binary(left: Expr, operator: Operator, right: Expr) -> Fallible<Expr> {
    let span = left.span.to(right.span);
    let kind = match operator {
        Operator::Named(name) if name.text == "::" => cons(name, left, right),
        Operator::Named(name) => ExprKind::Infix(name.into(), left.into(), right.into()),
        Operator::Attributed(inner) => return binary(left, *inner, right),
        Operator::Comma => ExprKind::Tuple(vec![left, right]),
        Operator::Assign => ExprKind::Assign(left.into(), right.into()),
        Operator::Connective(which) => ExprKind::Connective(which, left.into(), right.into()),
        Operator::PointsTo(arrow, share) => {
            let share = share.map(|share| *share);
            let cell =
                PointsTo { place: left, arrow, share, value: right, carries: None, order: None };
            ExprKind::PointsTo(cell.into())
        }
        Operator::By => match (left.kind, right.kind) {
            (ExprKind::PointsTo(cell), ExprKind::Name(order))
                if cell.arrow == Arrow::Plain && cell.order.is_none() =>
            {
                ExprKind::PointsTo(PointsTo { order: Some(order), ..*cell }.into())
            }
            _ => return fail(Code::Syntax, span, "an order is written `cell |-> value by name`"),
        },
        Operator::Carries => match left.kind {
            ExprKind::PointsTo(cell) if cell.arrow == Arrow::Atomic && cell.carries.is_none() => {
                ExprKind::PointsTo(PointsTo { carries: Some(right), ..*cell }.into())
            }
            _ => {
                return fail(Code::Syntax, span, "`carries` must directly follow `cell |=> value`");
            }
        },
    };
    Ok(Expr { kind, span })
}

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Bar,
    Comma,
    Cons,
}

/// Patterns with the separator that follows each, then the last one.
pub struct PatternChain(pub Vec<(Pattern, Separator)>, pub Pattern);

impl PatternChain {
    pub fn then(self, separator: Separator, next: Pattern) -> Self {
        let PatternChain(mut all, last) = self;
        all.push((last, separator));
        PatternChain(all, next)
    }

    /// An attribute takes everything on its left that `::` joins.
    pub fn attributed(self) -> Self {
        let PatternChain(mut all, mut last) = self;
        while let Some((head, _)) = all.pop_if(|(_, by)| *by == Separator::Cons) {
            last = cons_pattern(head, last);
        }
        PatternChain(all, last)
    }

    /// `as` takes everything on its left, and the result may be an operand again.
    pub fn alias(self, name: Name) -> Self {
        let whole = self.group();
        let span = whole.span.to(name.span);
        PatternChain(Vec::new(), Pattern { kind: PatternKind::Alias(whole.into(), name), span })
    }

    pub fn group(self) -> Pattern {
        let PatternChain(all, mut current) = self;
        // Both lists run from right to left.
        let mut components = Vec::new();
        let mut alternatives = Vec::new();
        for (pattern, separator) in all.into_iter().rev() {
            match separator {
                Separator::Cons => current = cons_pattern(pattern, current),
                Separator::Comma => components.push(std::mem::replace(&mut current, pattern)),
                Separator::Bar => {
                    let first = std::mem::replace(&mut current, pattern);
                    alternatives.push(tuple_pattern(first, std::mem::take(&mut components)));
                }
            }
        }
        alternatives.into_iter().rev().fold(tuple_pattern(current, components), |left, right| {
            let span = left.span.to(right.span);
            Pattern { kind: PatternKind::Or(left.into(), right.into()), span }
        })
    }
}

fn tuple_pattern(first: Pattern, mut reversed: Vec<Pattern>) -> Pattern {
    let Some(last) = reversed.first() else { return first };
    let span = first.span.to(last.span);
    reversed.push(first);
    reversed.reverse();
    Pattern { kind: PatternKind::Tuple(reversed), span }
}
