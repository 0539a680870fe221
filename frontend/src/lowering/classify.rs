//! Tells facts from resources, now that types are known.
//!
//! A term of type `prop` in the place of an assertion holds; a connective over facts alone is a
//! fact; and a `prop` chosen by `if`, `match` or `let` is an assertion written out.

use super::rewrite::{self, Rewrite};
use crate::core::*;
use crate::make::{boolean, implication, is_prop, let_assertion, quote, unit, unquote};
use crate::span::Span;
use rustc_hash::FxHashSet;

pub fn classify_assertions(program: &mut Program, witnesses: &FxHashSet<VarId>) {
    let sites = witnesses.iter().map(|id| (*id, program[*id].span)).collect();
    rewrite::program(&mut Classifier { sites, sites_seen: 0 }, program);
}

struct Classifier {
    /// The occurrences written `?x` or `_`.
    sites: FxHashSet<(VarId, Span)>,
    sites_seen: usize,
}

impl Rewrite for Classifier {
    fn expr(&mut self, expr: &mut Expr) {
        rewrite::expr(self, expr);
        match &expr.kind {
            ExprKind::Var(id, _) => {
                self.sites_seen += usize::from(self.sites.contains(&(*id, expr.span)));
            }
            ExprKind::If(..) | ExprKind::Match(..) | ExprKind::Let(..) if is_prop(&expr.ty) => {
                let ty = expr.ty.clone();
                let chosen = holds(std::mem::replace(expr, unit(expr.span)));
                *expr = Expr { span: chosen.span, kind: quote(Vec::new(), chosen), ty };
            }
            _ => {}
        }
    }

    fn assertion(&mut self, assertion: &mut Assertion) {
        let sites_before = self.sites_seen;
        rewrite::assertion(self, assertion);
        let kind = std::mem::replace(&mut assertion.kind, AssertionKind::Star(Vec::new()));
        assertion.kind = match kind {
            AssertionKind::Pure(term) if is_prop(&term.ty) => holds(term).kind,
            _ if self.sites_seen == sites_before && joins_facts(&kind) => {
                AssertionKind::Pure(fact(Assertion { kind, span: assertion.span }))
            }
            _ => kind,
        };
    }
}

fn holds(mut prop: Expr) -> Assertion {
    let span = prop.span;
    if let Some((_, written)) = unquote(&mut prop) {
        return written;
    }
    let kind = match prop.kind {
        ExprKind::If(condition, yes, no) => {
            AssertionKind::If(*condition, holds(*yes).into(), holds(*no).into())
        }
        ExprKind::Match(subject, arms) => AssertionKind::Match(*subject, map_arms(arms, holds)),
        ExprKind::Let(bindings, body) => return let_assertion(bindings, holds(*body), span),
        _ => AssertionKind::Holds(prop),
    };
    Assertion { kind, span }
}

fn map_arms<From, To>(arms: Vec<Arm<From>>, change: fn(From) -> To) -> Vec<Arm<To>> {
    arms.into_iter()
        .map(|Arm { pattern, guard, body }| Arm { pattern, guard, body: change(body) })
        .collect()
}

fn is_empty(assertion: &Assertion) -> bool {
    matches!(&assertion.kind, AssertionKind::Star(all) if all.is_empty())
}

fn joins_facts(kind: &AssertionKind) -> bool {
    let pure = |part: &Assertion| matches!(part.kind, AssertionKind::Pure(_));
    match kind {
        AssertionKind::Or(left, right) => pure(left) && pure(right),
        AssertionKind::If(_, yes, no) => pure(yes) && (pure(no) || is_empty(no)),
        AssertionKind::Match(_, arms) => arms.iter().all(|arm| pure(&arm.body)),
        AssertionKind::Exists(_, body) | AssertionKind::Forall(_, body) => pure(body),
        _ => false,
    }
}

/// The term for a `Pure`, or for a connective that [`joins_facts`].
fn fact(assertion: Assertion) -> Expr {
    use AssertionKind as A;
    let kind = match assertion.kind {
        A::Pure(term) => return term,
        A::Or(left, right) => ExprKind::Or(fact(*left).into(), fact(*right).into()),
        A::If(guard, yes, no) if is_empty(&no) => implication(guard, fact(*yes)),
        A::If(guard, yes, no) => ExprKind::If(guard.into(), fact(*yes).into(), fact(*no).into()),
        A::Match(subject, arms) => ExprKind::Match(subject.into(), map_arms(arms, fact)),
        A::Exists(bound, body) => {
            ExprKind::Quantifier(Quantifier::Exists, bound, fact(*body).into())
        }
        A::Forall(first, body) => {
            let body = fact(*body);
            match body.kind {
                ExprKind::Quantifier(Quantifier::Forall, rest, inner) => {
                    ExprKind::Quantifier(Quantifier::Forall, [vec![first], rest].concat(), inner)
                }
                _ => ExprKind::Quantifier(Quantifier::Forall, vec![first], body.into()),
            }
        }
        _ => unreachable!("a resource is not a fact"),
    };
    boolean(kind, assertion.span)
}
