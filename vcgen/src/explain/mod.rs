//! From a goal that was not proved to a message in the terms of the source.

mod blame;
mod describe;
mod failure;
mod formula;
mod show;
mod snapshot;
mod values;

pub use blame::{Blame, Problem, Site};
pub use failure::Failure;
pub use show::Names;
pub use snapshot::Snapshot;
