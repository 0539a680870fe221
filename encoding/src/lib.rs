//! Terms, and the means to decide whether some follow from others.
//!
//! Every query that reaches Z3 is free of quantifiers and uses only arithmetic and uninterpreted
//! functions. Views, datatypes, recursive definitions and quantifiers get their meaning from
//! instances of their axioms. A missing instance can lose a proof, but cannot make one.
//!
//! This crate knows nothing of programs or of separation logic.

mod examples;
mod facts;
mod instantiate;
mod model;
mod prover;
mod session;
mod solver;
mod sorts;
mod terms;
mod translate;

pub use facts::Facts;
pub use model::Model;
pub use prover::{Answer, Limits, Prover, Work};
pub use solver::{in_fresh_context, seed_solver, solver_version};
pub use sorts::{Constructor, Head, Sort, SortKind};
pub use terms::{Bitwise, Node, Number, Op, Symbol, Template, Term, Terms};
