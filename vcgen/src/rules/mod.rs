//! The rules for programs, one file for each family.

mod actions;
mod atomics;
mod calls;
mod closures;
mod contracts;
mod control;
mod domains;
mod ghost;
mod invariants;
mod local;
mod loops;
mod memory;
mod order;
mod primitives;

pub use closures::Calls;
pub use control::{Exit, Exits, Position};
pub use invariants::Open;
pub use memory::Access;
