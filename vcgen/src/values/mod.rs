//! Values as terms: sorts, variables, patterns, comparisons and logic functions.

mod casts;
mod definitions;
mod env;
mod equality;
mod evaluate;
mod laws;
mod patterns;
mod sorts;
mod termination;

pub use definitions::Definitions;
pub use env::Env;
pub use evaluate::operands;
pub use patterns::Matching;
pub use sorts::{Builtin, Shape, Sorts};
pub use termination::{Measured, RecursiveCall};
