//! The heap: what the domain owns, as chunks.

mod add;
mod chunk;
mod iterated;
mod locate;
mod repay;
mod slots;
mod take;

pub use chunk::{Chunk, Family, Resource, Share};
pub use locate::{Holding, Need, Wanted};
