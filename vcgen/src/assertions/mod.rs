//! The meaning of assertions: producing one adds it to the state, and consuming one pays for it.

mod consume;
mod disjunction;
mod forall;
mod monotone;
mod predicates;
mod produce;
mod props;
mod settle;
mod unfolding;
mod witnesses;

pub use consume::Demand;
pub use monotone::Orders;
pub use produce::Source;
pub use props::{Instance, Package, Props};
pub use unfolding::ACCESS_DEPTH;
pub use witnesses::Witnesses;
