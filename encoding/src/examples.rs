//! The latest models. Most goals that do not follow are false in one of them, and a look there costs
//! far less than a search.

use crate::{Term, translate::Translator};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

const KEPT: usize = 8;

/// A search among fewer formulas is as quick as making its model.
const WORTH_KEEPING: usize = 50;

#[derive(Default)]
pub(crate) struct Examples(VecDeque<Example>);

struct Example {
    model: z3::Model,
    truths: FxHashMap<Term, bool>,
}

impl Examples {
    /// `solver` has just found that `formulas` can hold together.
    pub fn learn(&mut self, solver: &z3::Solver, formulas: &[Term]) {
        if formulas.len() >= WORTH_KEEPING
            && let Some(model) = solver.get_model()
        {
            let truths = formulas.iter().map(|&formula| (formula, true)).collect();
            self.0.push_front(Example { model, truths });
            self.0.truncate(KEPT);
        }
    }

    /// Whether some model makes them all true. The newest formulas are the likeliest to be false.
    pub fn satisfy(&mut self, formulas: &[Term], translator: &mut Translator) -> bool {
        self.0.iter_mut().any(|Example { model, truths }| {
            let mut evaluate = |formula| model.eval(&translator.formula(formula), true)?.as_bool();
            formulas.iter().all(|formula| truths.get(formula) != Some(&false))
                && formulas.iter().rev().all(|&formula| {
                    *truths.entry(formula).or_insert_with(|| evaluate(formula) == Some(true))
                })
        })
    }
}
