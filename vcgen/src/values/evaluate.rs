//! The value of a term. Terms are total: they have no effect and no obligation.

use super::{Builtin, Env, Shape};
use crate::verifier::Verifier;
use vantage_encoding::{Bitwise, Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::{Code, Diagnostic};

impl<'a> Verifier<'a> {
    pub fn evaluate(&mut self, env: &Env<'a>, expr: &'a Expr) -> Term {
        let terms = self.terms;
        match &expr.kind {
            ExprKind::Var(variable, types) => self.lookup(env, *variable, types, expr),
            ExprKind::If(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|e| self.evaluate(env, e));
                terms.ite(condition, yes, no)
            }
            ExprKind::And(left, right) => {
                terms.and(self.evaluate(env, left), self.evaluate(env, right))
            }
            ExprKind::Or(left, right) => {
                terms.or(self.evaluate(env, left), self.evaluate(env, right))
            }
            ExprKind::Let(bindings, body) => {
                let mut inner = env.clone();
                for (pattern, value) in bindings {
                    if !self.bind_if_polymorphic(&mut inner, pattern, value) {
                        let value = self.evaluate(env, value);
                        self.bind(&mut inner, pattern, value);
                    }
                }
                self.evaluate(&inner, body)
            }
            ExprKind::Match(subject, arms) => {
                let subject = self.evaluate(env, subject);
                let cases: Vec<_> =
                    arms.iter().map(|arm| self.evaluate_arm(env, arm, subject)).collect();
                let chosen = cases
                    .into_iter()
                    .rev()
                    .reduce(|(_, later), (test, value)| (test, terms.ite(test, value, later)));
                chosen.map_or_else(|| self.not_a_term(env, expr), |(_, value)| value)
            }
            ExprKind::Quantifier(quantifier, variables, body) => {
                let bound = self.placeholders(env, variables);
                let body = self.evaluate(&env.with(variables, &bound), body);
                bound.into_iter().rfold(body, |body, variable| match quantifier {
                    Quantifier::Forall => terms.forall(variable, body),
                    Quantifier::Exists => terms.exists(variable, body),
                })
            }
            ExprKind::Apply(_) | ExprKind::Logic(..) if self.is_out_of_time(expr.span) => {
                self.any_value(env, expr)
            }
            ExprKind::Apply(call) => {
                let function = self.evaluate(env, &call.function);
                let args = self.evaluate_all(env, &call.args);
                match self.body_of(function, &args) {
                    _ if self.is_prop(function) => self.apply_predicate(function, &args),
                    Some((inner, body)) => self.evaluate(&inner, body),
                    None => self.not_a_term(env, expr),
                }
            }
            _ => {
                let operands = self.evaluate_all(env, operands(expr));
                self.combine(env, expr, &operands).unwrap_or_else(|| self.not_a_term(env, expr))
            }
        }
    }

    pub fn evaluate_all(&mut self, env: &Env<'a>, exprs: &'a [Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.evaluate(env, expr)).collect()
    }

    fn evaluate_arm(&mut self, env: &Env<'a>, arm: &'a Arm<Expr>, subject: Term) -> (Term, Term) {
        let mut inner = env.clone();
        let test = self.bind(&mut inner, &arm.pattern, subject);
        let guard = arm.guard.as_ref().map_or(Term::TRUE, |guard| self.evaluate(&inner, guard));
        (self.terms.and(test, guard), self.evaluate(&inner, &arm.body))
    }

    /// Binds a polymorphic value, and says whether this was one.
    pub fn bind_if_polymorphic(
        &self,
        env: &mut Env<'a>,
        pattern: &Pattern,
        value: &'a Expr,
    ) -> bool {
        match pattern.kind {
            PatternKind::Bind(variable, _) if !self.program[variable].generics.is_empty() => {
                *env = env.at_view(self.state.view);
                env.bind_scheme(variable, value);
                true
            }
            _ => false,
        }
    }

    /// The value of a pure node, given those of its [`operands`].
    pub fn combine(&mut self, env: &Env<'a>, expr: &'a Expr, args: &[Term]) -> Option<Term> {
        let (terms, sort) = (self.terms, self.sort(env, &expr.ty));
        Some(match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, sort),
            ExprKind::Construct(tag, _) => {
                if self.shape(sort) == Some(Shape::Declared(TypeId::EXN)) {
                    self.note_exception(*tag, args, expr.span);
                }
                terms.construct(sort, *tag, args)
            }
            ExprKind::Tuple(_) | ExprKind::Record(_) if terms.constructor_count(sort) == 1 => {
                terms.construct(sort, 0, args)
            }
            ExprKind::Field(_, index) => self.field(args[0], *index),
            ExprKind::Prim(Prim::State(cell), _) => self.read_state(*cell, args, sort),
            ExprKind::Prim(Prim::Cast, _) => self.cast(args[0], sort),
            ExprKind::Prim(prim, _) => self.pure_primitive(prim, args)?,
            ExprKind::Logic(function, types, _) => {
                let sorts = self.sorts_of(env, types);
                self.apply_logic(*function, sorts, args, expr.span)
            }
            ExprKind::Prop(predicate, types, _) => {
                let sorts = self.sorts_of(env, types);
                self.prop(*predicate, sorts, args, sort)
            }
            _ => return None,
        })
    }

    fn pure_primitive(&mut self, prim: &Prim, args: &[Term]) -> Option<Term> {
        let terms = self.terms;
        Some(match (prim, args) {
            (Prim::Add, &[a, b]) => terms.add(a, b),
            (Prim::Sub, &[a, b]) => terms.sub(a, b),
            (Prim::Mul, &[a, b]) => terms.mul(a, b),
            (Prim::Div, &[a, b]) => terms.quotient(a, b),
            (Prim::Mod, &[a, b]) => terms.remainder(a, b),
            (&Prim::Bits(op), &[a, b]) => terms.bitwise(bitwise(op), a, b),
            (Prim::Neg, &[a]) => terms.neg(a),
            (Prim::Not, &[a]) => terms.not(a),
            (Prim::Equal, &[a, b]) => self
                .structurally_equal(a, b)
                .unwrap_or_else(|| self.builtin(Builtin::Equal, "equal", &[a, b], Sort::BOOL)),
            (Prim::Same | Prim::PhysicalEqual, &[a, b]) => terms.eq(a, b),
            (Prim::Less, &[a, b]) | (Prim::Greater, &[b, a]) => self.less(a, b),
            (Prim::LessEqual, &[a, b]) | (Prim::GreaterEqual, &[b, a]) => {
                terms.not(self.less(b, a))
            }
            (Prim::Concat, &[a, b]) => terms.concat(a, b),
            (Prim::StringLength, &[text]) => terms.text_length(text),
            (Prim::ArrayLength, &[array]) => terms.size(array),
            (Prim::ViewBottom, []) => Term::BOTTOM,
            (Prim::ViewJoin, &[a, b]) => terms.join(a, b),
            (Prim::ViewIncluded, &[a, b]) => terms.included(a, b),
            _ => return None,
        })
    }

    /// The frontend lets only terms through, so this is a fault of ours.
    fn not_a_term(&mut self, env: &Env<'a>, expr: &Expr) -> Term {
        let span = self.user_span(expr.span);
        self.report(Diagnostic::error(Code::Internal, span, "this was expected to be a term"));
        self.any_value(env, expr)
    }

    pub(super) fn any_value(&mut self, env: &Env<'a>, expr: &Expr) -> Term {
        let sort = self.sort(env, &expr.ty);
        self.fresh("unknown", sort)
    }
}

fn bitwise(op: Bits) -> Bitwise {
    match op {
        Bits::And => Bitwise::And,
        Bits::Or => Bitwise::Or,
        Bits::Xor => Bitwise::Xor,
        Bits::ShiftLeft => Bitwise::ShiftLeft,
        Bits::ShiftRight => Bitwise::ShiftRight,
        Bits::ShiftRightSigned => Bitwise::ShiftRightSigned,
    }
}

/// What a node evaluates, in an open order, before it does anything else.
pub fn operands(expr: &Expr) -> &[Expr] {
    use ExprKind::*;
    match &expr.kind {
        Tuple(all) | Construct(_, all) | Record(all) | Array(all) => all,
        Prim(_, all) | Logic(_, _, all) | Prop(_, _, all) => all,
        Field(record, _) => std::slice::from_ref(record),
        _ => &[],
    }
}
