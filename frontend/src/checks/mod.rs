//! The rules for annotations that types do not enforce. Soundness rests on each.

mod algebra;
mod claim;
mod exhaustive;
mod fraction;
mod ghost;
mod locality;
mod measure;
mod objectivity;
mod prop;
mod walk;

pub use claim::{Claim, ClaimKind};
pub use exhaustive::irrefutable;

use crate::Outcome;
use crate::core::Program;
use crate::failure::Fallible;

/// Runs before assertions are lifted. Reports the first error of each definition.
pub fn annotations(program: &Program) -> Outcome<()> {
    let mut results = prop::signatures(program);
    results.extend(measure::all(program));
    results.extend(program.algebras.iter().map(|found| algebra::check(program, found)));
    collect(results)?;
    let ghost = ghost::Rules::new(program);
    collect(walk::definitions(program, |node, context| {
        prop::check(program, node)?;
        ghost.check(node, context)?;
        exhaustive::check(program, node, context)?;
        fraction::check(node)
    }))
}

/// Finds which predicates are objective and which are local, and checks where they stand.
pub fn views_and_domains(program: &mut Program) -> Outcome<()> {
    objectivity::infer(program);
    locality::infer(program);
    collect(locality::check(program))?;
    collect(objectivity::check(program))
}

/// Runs last, since it needs to know which predicates are objective and which are local.
pub fn signatures(program: &mut Program, claims: &[Claim]) -> Outcome<()> {
    collect(claims.iter().map(|claim| claim.check(program)).collect())
}

fn collect(results: Vec<Fallible<()>>) -> Outcome<()> {
    let errors: Vec<_> =
        results.into_iter().filter_map(|result| result.err().map(|error| *error)).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
