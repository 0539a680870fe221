//! Refuses what the tokens alone show to be too deep, before any tree is built for it.

use super::keywords::ends_operand;
use super::token::{Spanned, Token};
use crate::failure::{Fallible, too_deep};
use crate::limits;

/// What has been seen of the expression that is being read within one pair of brackets.
#[derive(Default)]
struct Chain {
    /// Those that stand side by side, as in an application.
    operands: usize,
    operators: usize,
}

/// Each open bracket is a level, and so is each argument and each operator of one expression.
pub fn check(tokens: &[Spanned]) -> Fallible<()> {
    let (mut chain, mut around) = (Chain::default(), Vec::new());
    for Spanned { token, span } in tokens {
        match (token.nesting(), token.fixed()) {
            (1.., _) | (_, "struct" | "sig" | "object") => around.push(std::mem::take(&mut chain)),
            (..=-1, _) => {
                chain = around.pop().unwrap_or_default();
                chain.operands += 1;
            }
            _ if is_operator(token) => {
                chain = Chain { operands: 0, operators: chain.operators + 1 }
            }
            _ if ends_operand(token) => chain.operands += 1,
            _ if matches!(token, Token::Qualifier(_)) => {}
            _ => chain = Chain::default(),
        }
        if chain.operands.max(chain.operators).max(around.len()) > limits::NESTING {
            return too_deep(*span);
        }
    }
    Ok(())
}

fn is_operator(token: &Token) -> bool {
    matches!(token, Token::Infix(_) | Token::Prefix(_) | Token::Fixed("+" | "-" | "*" | "::"))
}
