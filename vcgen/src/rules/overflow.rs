//! Machine integers, for a run that checks overflow.
//!
//! No operation of real code may leave 63 bits. So every integer that real code holds is the one that
//! the logic computes, and is within `min_int..=max_int`. Ghost code has neither the duty nor the fact.

use super::closures::Closure;
use crate::catalogue::Trait;
use crate::explain::{Blame, Problem, Site};
use crate::heap::Resource;
use crate::values::{Env, Shape};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

/// `Sys.max_array_length` and `Sys.max_string_length`.
const MAX_ARRAY_LENGTH: i128 = (1 << 54) - 1;
const MAX_STRING_LENGTH: i128 = (1 << 57) - 9;

/// How far inside tuples and records bounds are stated. Deeper parts get theirs when they are read.
const DEPTH: usize = 2;

/// Whether the node may give a number that does not fit in an `int`.
pub fn may_overflow(node: Node) -> bool {
    use Prim::*;
    matches!(
        node,
        Node::Expr(Expr {
            kind: ExprKind::Prim(
                Add | Sub | Mul | Div | Neg | AtomicFetchAndAdd | Bits(self::Bits::ShiftLeft),
                _
            ),
            ..
        })
    )
}

impl<'a> Verifier<'a> {
    /// Runs ghost code, whose integers are unbounded.
    pub fn as_ghost<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.running(false, body)
    }

    /// Runs real code, even if it is a lemma or a ghost statement that asks what the code does.
    pub fn as_code<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.running(true, body)
    }

    fn running<T>(&mut self, is_real: bool, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.runs_real_code, self.checks_overflow);
        (self.runs_real_code, self.checks_overflow) =
            (is_real, is_real && self.has_machine_integers);
        let outcome = body(self);
        (self.runs_real_code, self.checks_overflow) = outer;
        outcome
    }

    /// The running code holds `value`.
    pub(super) fn note_held(&mut self, value: Term) {
        if self.checks_overflow {
            let bounds = self.bounds_of(value, DEPTH);
            self.assume_of_real_values(bounds);
        }
    }

    fn bounds_of(&mut self, value: Term, depth: usize) -> Term {
        let (terms, sort) = (self.terms, self.terms.sort(value));
        let parts: Vec<_> = match self.shape(sort) {
            None if sort == Sort::INT => return terms.fits(value),
            None if sort == Sort::TEXT => {
                return terms.between(0, terms.text_length(value), MAX_STRING_LENGTH);
            }
            Some(Shape::Declared(TypeId::ARRAY)) => {
                return terms.between(0, terms.size(value), MAX_ARRAY_LENGTH);
            }
            _ if depth == 0 => return Term::TRUE,
            Some(Shape::Tuple(count)) => (0..count).map(|i| terms.select(0, i, value)).collect(),
            _ => {
                let fields = self.record_fields(sort).iter().enumerate();
                let real = fields.filter(|(_, field)| field.kind == FieldKind::Immutable);
                real.map(|(index, _)| self.field(value, index)).collect()
            }
        };
        terms.all(parts.into_iter().map(|part| self.bounds_of(part, depth - 1)))
    }

    /// The obligation of a pure operation.
    pub(super) fn check_operation(&mut self, env: &Env<'a>, expr: &'a Expr, args: &[Term]) -> Step {
        if !self.checks_overflow || !may_overflow(Node::Expr(expr)) {
            return Ok(());
        }
        let terms = self.terms;
        let fits = match (&expr.kind, args) {
            (ExprKind::Prim(Prim::Bits(_), _), &[value, count]) => terms.shift_fits(value, count),
            (ExprKind::Prim(Prim::Div, _), &[dividend, divisor]) => {
                terms.implies(terms.eq(divisor, terms.int(-1)), terms.fits(terms.neg(dividend)))
            }
            _ => self.combine(env, expr, args).map_or(Term::FALSE, |result| terms.fits(result)),
        };
        self.require_fit(env, fits, args, self.user_span(expr.span))
    }

    pub(super) fn require_fit(
        &mut self,
        env: &Env<'a>,
        fits: Term,
        operands: &[Term],
        span: Span,
    ) -> Step {
        let fits = self.if_reached(fits);
        if !self.checks_overflow || self.holds(fits) {
            return Ok(());
        }
        self.note_unread(env);
        let site = Site::new(Code::Overflow, span, "", "the result may not fit in 63 bits");
        let unknown = operands.iter().filter(|&&operand| self.terms.as_number(operand).is_none());
        let named = |&operand: &Term| match self.show(operand) {
            shown if shown.split(' ').any(|word| word == "_") => ("an operand".into(), operand),
            shown => (shown, operand),
        };
        let blame = Blame::new(&site, Problem::plain("this may overflow", ""));
        let blame = blame.showing(unknown.map(named).collect());
        self.require(fits, blame)
    }

    /// Parameters and real cells hold machine integers too, whether or not the code has read them.
    fn note_unread(&mut self, env: &Env<'a>) {
        let params = self.catalogue.parameters().iter().filter_map(|&param| env.value(param));
        let mut held: Vec<_> = params.map(|value| (Term::TRUE, value)).collect();
        for chunk in self.state.heap.iter().filter(|chunk| chunk.family.is_none()) {
            if matches!(chunk.resource, Resource::Cell(cell) if !cell.is_ghost()) {
                held.push((chunk.guard, chunk.value));
            }
        }
        for (guard, value) in held {
            let bounds = self.bounds_of(value, DEPTH);
            self.assume_of_real_values(self.terms.implies(guard, bounds));
        }
    }

    /// The library has made `value`. For an array that is too long it raises instead, and the bound on
    /// lengths would hide that path.
    pub(super) fn rely_on_length(&mut self, value: Term, span: Span) {
        let sort = self.terms.sort(value);
        if self.checks_overflow && self.shape(sort) == Some(Shape::Declared(TypeId::ARRAY)) {
            let bounds = self.bounds_of(value, 0);
            if !self.holds(bounds) {
                self.rely_on(span, "this array is no longer than `Sys.max_array_length`".into());
            }
        }
    }

    /// The library's contracts are proved with unbounded integers.
    pub(super) fn rely_on_no_overflow(&mut self, closure: &Closure<'a>, contract: &Contract) {
        let Function { body, span, .. } = closure.function;
        if self.checks_overflow
            && contract.basis == Basis::Body
            && !self.program.owns(*span)
            && self.program.is_in_library(*span)
            && self.catalogue.has_trait(Node::Expr(body), Trait::LibraryArithmetic)
        {
            let name = self.callee_name(closure);
            self.rely_on(contract.span, format!("no integer overflows inside {name}"));
        }
    }
}
