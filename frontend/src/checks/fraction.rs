//! A constant fraction of a cell lies in (0, 1]. The verifier answers for any other.

use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};

pub fn check(node: Node) -> Fallible<()> {
    if let Node::Assertion(Assertion { kind: AssertionKind::PointsTo(cell), .. }) = node
        && let Share::Fraction(fraction) = &cell.share
        && let Some((numerator, denominator)) = constant(fraction)
        && !(0 < numerator && numerator <= denominator)
    {
        return fail(Code::Type, fraction.span, "a fraction must be more than 0 and at most 1");
    }
    Ok(())
}

/// A numerator, and a denominator that is zero after a division by zero and otherwise positive.
fn constant(term: &Expr) -> Option<(i128, i128)> {
    let (prim, operands) = match &term.kind {
        ExprKind::Literal(Literal::Int(value)) => return Some((i128::from(*value), 1)),
        ExprKind::Prim(prim, operands) => (prim, operands),
        _ => return None,
    };
    let values: Vec<_> = operands.iter().map(constant).collect::<Option<_>>()?;
    match (prim, values.as_slice()) {
        _ if values.iter().any(|(_, denominator)| *denominator == 0) => Some((0, 0)),
        (Prim::Neg, &[(a, b)]) => Some((a.checked_neg()?, b)),
        (Prim::Add, &[(a, b), (c, d)]) => {
            Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?))
        }
        (Prim::Sub, &[(a, b), (c, d)]) => {
            Some((a.checked_mul(d)?.checked_sub(c.checked_mul(b)?)?, b.checked_mul(d)?))
        }
        (Prim::Mul, &[(a, b), (c, d)]) => Some((a.checked_mul(c)?, b.checked_mul(d)?)),
        (Prim::Div, &[(a, b), (c, d)]) => {
            Some((a.checked_mul(d * c.signum())?, b.checked_mul(c.checked_abs()?)?))
        }
        _ => None,
    }
}
