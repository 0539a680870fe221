//! Nodes that act once their operands are values.

use super::fillers::is_filler;
use crate::catalogue::has_identity;
use crate::explain::{Blame, Problem, Site};
use crate::values::{Env, operands};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::Code;

impl<'a> Verifier<'a> {
    pub fn run_primitive(&mut self, env: &Env<'a>, expr: &'a Expr, args: &[Term]) -> Step<Term> {
        let (terms, sort, span) = (self.terms, self.sort(env, &expr.ty), self.user_span(expr.span));
        let contents =
            || Vec::from_iter(args.iter().copied().zip(operands(expr).iter().map(is_filler)));
        match (&expr.kind, args) {
            (ExprKind::Record(_), _) if has_identity(self.program, &expr.ty) => {
                return Ok(self.allocate_record(sort, &contents(), span));
            }
            (ExprKind::Array(_), _) => return Ok(self.allocate_array(sort, &contents(), span)),
            (ExprKind::Prim(prim, operands), _) => match (prim, args) {
                (Prim::Div | Prim::Mod, &[_, divisor]) => {
                    let site = Site::new(Code::Division, span, "", "the divisor may be 0");
                    let problem = Problem::plain(
                        "this may raise `Division_by_zero`",
                        "the divisor must not be 0, even under a handler",
                    );
                    let blame =
                        Blame::new(&site, problem).showing(self.variables_in(env, &operands[1]));
                    let zero = terms.number(0.into(), sort);
                    self.require(self.if_reached(terms.not(terms.eq(divisor, zero))), blame)?;
                }
                (Prim::Equal, &[a, b]) => {
                    let equal = self.structurally_equal(a, b);
                    return equal.ok_or_else(|| self.refuse_comparison(terms.sort(a), expr));
                }
                (Prim::Less | Prim::LessEqual | Prim::Greater | Prim::GreaterEqual, &[a, _])
                    if !self.is_plain_data(terms.sort(a)) =>
                {
                    return Err(self.refuse_comparison(terms.sort(a), expr));
                }
                (Prim::PhysicalEqual, &[a, b]) => return Ok(self.physically_equal(a, b)),
                (Prim::Assert, &[condition]) => {
                    let condition = self.if_reached(condition);
                    let site = Site::new(Code::Assertion, span, "", "this may be false");
                    let blame = Blame::new(&site, Problem::plain("this assertion may fail", ""));
                    self.require(condition, blame.showing(self.variables_in(env, &operands[0])))?;
                    self.assume(condition);
                    return Ok(self.fresh("never", sort));
                }
                (Prim::External(name), _) if let Some(what) = name.strip_prefix(REFUSED) => {
                    let message = format!("a proof cannot follow {what}");
                    return Err(self.refuse(Code::Unsupported, span, &message, ""));
                }
                (Prim::Filler, _) => return Err(self.refuse_filler(span)),
                (Prim::Cast, &[value]) => self.assume_reversible(value, sort, Term::TRUE),
                (Prim::Raise, &[exception]) => return Err(self.raise(exception, span)),
                (Prim::Load(Cell::Atomic), &[cell]) => return self.atomic_read(cell, span),
                (Prim::Load(cell), address) => return self.load(*cell, address, span),
                (Prim::Store(Cell::Atomic), &[cell, value]) => {
                    return self.atomic_update(cell, span, |_| value).map(|_| self.unit());
                }
                (Prim::Store(cell), [address @ .., _]) => {
                    return self
                        .store(*cell, address, contents()[address.len()], span)
                        .map(|()| self.unit());
                }
                (Prim::AtomicMake, &[value]) => return Ok(self.atomic_allocate(sort, value, span)),
                (Prim::AtomicExchange, &[cell, value]) => {
                    return self.atomic_update(cell, span, |_| value);
                }
                (Prim::AtomicFetchAndAdd, &[cell, amount]) => {
                    return self.fetch_and_add(env, cell, amount, span);
                }
                (Prim::AtomicCompareAndSet, &[cell, expected, new]) => {
                    return self.compare_and_set(cell, expected, new, span);
                }
                (Prim::Spawn, &[function]) => return self.spawn(function, sort, span),
                (Prim::Join, &[domain]) => return self.join_domain(domain, span),
                (Prim::CurrentView, _) => return Ok(self.state.view),
                (Prim::GhostRefMake, &[value]) => {
                    return Ok(self.allocate_ghost_ref(sort, value, span));
                }
                (Prim::ArrayMake, &[length, value]) => {
                    return self.allocate_uniform_array(sort, length, (value, false), span);
                }
                (Prim::GhostMapMake, &[value]) => {
                    return Ok(self.allocate_ghost_map(sort, value, span));
                }
                _ => {}
            },
            _ => {}
        }
        self.check_operation(env, expr, args)?;
        let value = self.combine(env, expr, args).ok_or_else(|| {
            self.refuse(Code::Unsupported, span, "this operation has no rule and no contract", "")
        })?;
        Ok(match (&expr.kind, args) {
            (ExprKind::Prim(Prim::Bits(op), _), &[_, count]) => self.shift(*op, value, count),
            _ => value,
        })
    }

    /// A shift by a count out of range need not even give the same number twice.
    fn shift(&mut self, op: Bits, value: Term, count: Term) -> Term {
        let is_specified = self.terms.is_shift_count(count);
        if matches!(op, Bits::And | Bits::Or | Bits::Xor) || self.holds(is_specified) {
            return value;
        }
        self.terms.ite(is_specified, value, self.fresh("unspecified", Sort::INT))
    }

    fn refuse_comparison(&mut self, sort: Sort, expr: &Expr) -> crate::verifier::Stop {
        self.refuse(
            Code::Unsupported,
            expr.span,
            &format!("cannot reason about this comparison at type `{}`", self.show_sort(sort)),
            "it may read mutable memory or meet a function: match on the value, use `==`, or give \
             it a type of immutable data",
        )
    }
}
