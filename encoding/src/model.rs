//! A counterexample: values for terms.

use crate::{Number, Term, Terms, translate::Translator};
use std::cell::RefCell;
use z3::Translate;

pub struct Model<'a, 't> {
    pub(crate) terms: &'t Terms,
    pub(crate) translator: RefCell<&'a mut Translator<'t>>,
    pub(crate) model: z3::Model,
    /// It found the model, in a context of its own.
    pub(crate) solver: z3::Solver,
}

impl Model<'_, '_> {
    fn value(&self, term: Term) -> Option<z3::ast::Dynamic> {
        let term = self.translator.borrow_mut().term(term);
        self.model.eval(&term.translate(self.solver.get_context()), true)
    }

    pub fn truth(&self, formula: Term) -> Option<bool> {
        self.value(formula)?.as_bool()?.as_bool()
    }

    pub fn number(&self, term: Term) -> Option<Number> {
        let value = self.value(term)?;
        match value.as_int() {
            Some(int) => int.as_i64().map(|int| i128::from(int).into()),
            None => value.as_real()?.as_rational().map(|(a, b)| Number::new(a.into(), b.into())),
        }
    }

    /// The constructor that built a value of a datatype.
    pub fn constructor(&self, value: Term) -> Option<usize> {
        let count = self.terms.constructor_count(self.terms.sort(value));
        (0..count).find(|&tag| self.truth(self.terms.is(tag, value)) == Some(true))
    }
}
