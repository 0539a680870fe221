//! The rules for programs, one file for each family.

mod actions;
mod atomic_calls;
mod atomicity;
mod atomics;
mod by_contract;
mod calls;
mod closures;
mod contracts;
mod control;
mod domains;
mod exports;
mod fillers;
mod footprints;
mod frames;
mod function_values;
mod ghost;
mod histories;
mod invariants;
mod local;
mod loops;
mod memory;
mod order;
mod overflow;
mod primitives;
mod retry;

pub use atomicity::Commit;
pub use closures::Calls;
pub use control::{Exit, Exits, Position};
pub use invariants::{Open, Opened};
pub use memory::Access;
pub use overflow::may_overflow;
