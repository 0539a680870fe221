//! Small programs, each accepted or rejected at a marked place.

mod atomic;
mod attachment;
mod erasure;
mod files;
mod functors;
mod fuzz;
mod ghost;
mod higher_order;
mod limits;
mod logic;
mod lowering;
mod mutable_patterns;
mod mutation;
mod near_misses;
mod objectivity;
mod precedence;
mod props;
mod signatures;
mod support;
mod syntax;
mod typing;
