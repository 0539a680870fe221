//! Refuses what the tokens alone show to be too deep, before any tree is built for it.

use super::keywords::ends_operand;
use super::token::Spanned;
use crate::failure::{Fallible, too_deep};
use crate::limits;

/// Each open bracket is a level, and so is each argument of an application.
pub fn check(tokens: &[Spanned]) -> Fallible<()> {
    // The operands that stand side by side, here and in each bracket around.
    let (mut operands, mut around) = (0, Vec::new());
    for Spanned { token, span } in tokens {
        match (token.nesting(), token.fixed()) {
            (1.., _) | (_, "struct" | "sig" | "object") => {
                around.push(std::mem::take(&mut operands))
            }
            (..=-1, _) => operands = around.pop().unwrap_or_default() + 1,
            _ if ends_operand(token) => operands += 1,
            _ => operands = 0,
        }
        if operands.max(around.len()) > limits::NESTING {
            return too_deep(*span);
        }
    }
    Ok(())
}
