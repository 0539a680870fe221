//! Small programs, each accepted or rejected at a marked place.

mod attachment;
mod ghost;
mod limits;
mod lowering;
mod mutation;
mod objectivity;
mod precedence;
mod props;
mod support;
mod syntax;
mod typing;
