//! Z3's settings, its budgets, and its contexts.
//!
//! A context costs as much as hundreds of queries, so a thread keeps one for all its proofs. But
//! what Z3 finds depends on its context's past. So a counterexample, a printed query and an `unknown`
//! come from a context that has none.

use std::{cell::Cell, time::Duration};
use z3::{Config, Context, SatResult, Solver, Translate, ast::Bool};

pub fn solver_version() -> String {
    z3::full_version().trim_start_matches("Z3 ").to_owned()
}

/// Changes the arbitrary choices of every solver that this process starts from now on.
pub fn seed_solver(seed: u32) {
    for parameter in ["smt.random_seed", "sat.random_seed"] {
        z3::set_global_param(parameter, &seed.to_string());
    }
}

/// Runs `work` with a context that has no past.
pub fn in_fresh_context<R: Send + Sync>(work: impl FnOnce() -> R + Send + Sync) -> R {
    z3::with_z3_config(&Config::new(), work)
}

/// One that needs only functions and linear arithmetic on integers carries fewer theories through
/// its search.
pub(crate) fn new(is_linear: bool) -> Solver {
    is_linear.then(|| Solver::new_for_logic("QF_UFLIA")).flatten().unwrap_or_default()
}

/// An incremental solver in a context of its own, which holds `formula`.
pub(crate) fn fresh_solver(formula: &Bool) -> Solver {
    // The crate lets nothing of a new context be returned, lest it be mixed with the usual one.
    thread_local!(static MADE: Cell<Option<Solver>> = const { Cell::new(None) });
    in_fresh_context(|| MADE.set(Some(Solver::new())));
    let solver = MADE.take().expect("it has just been made");
    solver.push();
    solver.assert(formula.translate(solver.get_context()));
    solver
}

/// The limits go to the context, since a solver takes longer to check its parameters than to answer
/// most queries. With a `timeout`, Z3 wakes a second thread for each query, which is as slow.
pub(crate) fn check(solver: &Solver, rlimit: u32, timeout: Option<Duration>) -> SatResult {
    let milliseconds = timeout.and_then(|it| u32::try_from(it.as_millis() + 1).ok());
    let mut context = Context::clone(solver.get_context());
    // To Z3, 0 means no limit.
    context.update_param_value("rlimit", &rlimit.max(1).to_string());
    context.update_param_value("timeout", &milliseconds.unwrap_or(u32::MAX).to_string());
    solver.check()
}
