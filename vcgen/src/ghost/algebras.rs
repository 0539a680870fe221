//! Algebras: what the operations of `Ghost` mean at each type, and the proof of their laws.
//!
//! At a type with no algebra that can be seen, such as a type variable, they are unknown functions
//! that obey the laws. Every type has such functions.

use crate::explain::Site;
use crate::state::State;
use crate::values::{Env, Shape};
use crate::verifier::{Step, Verifier, survivor};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{Algebra, Law, LogicFunctionId, Operation, Type};
use vantage_frontend::{diagnostic::Code, span::Span};

/// The constructors of `option`.
const NONE: usize = 0;
pub(super) const SOME: usize = 1;

impl<'a> Verifier<'a> {
    fn algebra_of(&self, sort: Sort) -> Option<&'a Algebra> {
        let shape = self.shape(sort)?;
        self.program.algebras.iter().find(|algebra| Shape::Declared(algebra.carrier) == shape)
    }

    /// The sort that the algebra refines, at the sort of its carrier.
    fn base_of(&mut self, algebra: &Algebra, carrier: Sort) -> Option<Sort> {
        let params = &self.program[algebra.carrier].params;
        let env = Env::default().with_types(params, &self.sort_args(carrier));
        Some(self.sort(&env, algebra.base.as_ref()?))
    }

    /// The value of an operation of `Ghost`, if it is used at a type whose algebra defines it.
    pub fn dispatch(&mut self, id: LogicFunctionId, env: &Env<'a>, args: &[Term]) -> Option<Term> {
        let (_, operation) = *self.library.operations.iter().find(|known| known.0 == id)?;
        let (terms, result) = (self.terms, self.sort(env, &self.program[id].result));
        let carrier = args.first().map_or(result, |&first| terms.sort(first));
        let algebra = self.algebra_of(carrier)?;
        let base = self.base_of(algebra, carrier);
        if operation == Operation::Stores && base != Some(self.sort_args(result)[0]) {
            return None;
        }
        let defined =
            algebra.operation(operation).map(|own| self.apply_at_sorts(own, args, result));
        match (operation, defined) {
            // Composition stays among the valid elements.
            (Operation::Compose, Some(sum)) => {
                let elements = [args[0], args[1], terms.select(SOME, 0, sum)];
                let valid = terms.all(elements.map(|element| self.is_valid(element)));
                let is_defined = terms.and(terms.is(SOME, sum), valid);
                let some = terms.construct(result, SOME, &elements[2..]);
                Some(terms.ite(is_defined, some, terms.construct(result, NONE, &[])))
            }
            (Operation::Valid, None) => Some(Term::TRUE),
            (Operation::Step, None) => Some(match base {
                None => self.apply_named("Ghost._keeps_frames", args, result),
                Some(base) => {
                    let args = [args[0], args[1], self.apply_named("Ghost.unit", &[], base)];
                    self.apply_named("Ghost._keeps_stored", &args, result)
                }
            }),
            _ => defined,
        }
    }

    pub(super) fn is_valid(&mut self, element: Term) -> Term {
        self.apply_named("Ghost.valid", &[element], Sort::BOOL)
    }

    pub fn prove_algebra(&mut self, algebra: &'a Algebra) -> Step {
        let params = self.program[algebra.carrier].params.iter().copied().map(Type::Var);
        let carrier = self.sort(&Env::default(), &Type::Named(algebra.carrier, params.collect()));
        let sorts = [carrier, self.base_of(algebra, carrier).unwrap_or(carrier)];
        for law in Law::ALL.into_iter().filter(|&law| algebra.must_prove(law)) {
            let prove = |this: &mut Self| this.prove_law(algebra, law, &sorts);
            survivor(self.aside(State::new(Term::BOTTOM), prove).0)?;
        }
        Ok(())
    }

    fn prove_law(&mut self, algebra: &'a Algebra, law: Law, sorts: &[Sort]) -> Step {
        let stated = self.program.library_lemma(&format!("Ghost.{}", law.name));
        let stated = &self.program[stated.expect("the library states each law")];
        let params = &stated.signature.params;
        let env = self.with_unknowns(&Env::of_signature(&stated.signature, sorts, &[]), params);
        let span = self.place_of(algebra, law);
        self.calls.restart(span);
        self.note_inputs(&env, params.iter().copied());
        if let Some((_, hint)) = algebra.hints.iter().find(|hint| hint.0 == law) {
            let args: Vec<_> = params.iter().filter_map(|&param| env.value(param)).collect();
            let hint = &self.program[*hint];
            self.run_ghost(&self.scope_at(&hint.signature, &args), &hint.proof)?;
            self.close_all(span)?;
        }
        let subject = format!("the law `{}` of `{}`", law.name, self.program[algebra.carrier].name);
        let site = Site::new(Code::Law, span, &subject, "");
        self.pay(&env, &[], &stated.contract.ensures, site).map(drop)
    }

    fn place_of(&self, algebra: &Algebra, law: Law) -> Span {
        let operation = algebra.operation(law.operations[0]);
        operation.map_or(algebra.span, |id| self.program[id].signature.span)
    }
}
