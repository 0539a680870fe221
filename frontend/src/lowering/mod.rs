//! The passes that need final types, and give the core the form that it promises.

mod alias;
mod classify;
mod lift;
mod recursion;
pub mod rewrite;
mod shape;

pub use alias::{Declared, resolve_aliases, same_definition};
pub use classify::classify_assertions;
pub use lift::lift_assertions;
pub use recursion::find_recursion;
