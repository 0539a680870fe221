//! The ghost state that users define. Most of its rules are axioms in `specs/ghost/`. Here is what
//! those cannot say.

mod algebras;
mod borrows;
mod machines;
mod ownership;

pub use borrows::can_be_lent;

use crate::values::Env;
use crate::verifier::Verifier;
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::{LogicFunctionId, Operation, PredicateId, Program, Signature, Type};

/// The declarations of the library that have rules of their own.
pub struct Library {
    pub own: Option<PredicateId>,
    pub shared: Option<PredicateId>,
    active: Option<PredicateId>,
    operations: Vec<(LogicFunctionId, Operation)>,
}

impl Library {
    pub fn new(program: &Program) -> Self {
        let operations = Operation::ALL.into_iter().filter_map(|(operation, name)| {
            Some((program.library_function(&format!("Ghost.{name}"))?, operation))
        });
        Library {
            own: program.library_predicate("Ghost.own"),
            shared: program.library_predicate("Borrow.shared"),
            active: program.library_predicate("Borrow.active"),
            operations: operations.collect(),
        }
    }
}

impl<'a> Verifier<'a> {
    /// A logic function of the library. Whatever needs one has come from the library itself.
    pub fn apply_named(&mut self, name: &str, args: &[Term], result: Sort) -> Term {
        let id = self.program.library_function(name).expect("the library defines it");
        self.apply_at_sorts(id, args, result)
    }

    /// Applies a logic function at the types that its arguments and its result show.
    fn apply_at_sorts(&mut self, id: LogicFunctionId, args: &[Term], result: Sort) -> Term {
        let function = &self.program[id];
        let mut env = self.scope_at(&function.signature, args);
        self.match_type(&mut env, &function.result, result);
        let types: Vec<_> = function.signature.generics.iter().copied().map(Type::Var).collect();
        let sorts = self.sorts_of(&env, &types);
        self.apply_logic(id, sorts, args, function.signature.span)
    }

    /// The scope of the body of a declaration, at the types that its arguments show.
    fn scope_at(&self, signature: &Signature, args: &[Term]) -> Env<'a> {
        let mut env = Env::default().with(&signature.params, args);
        for (&param, &arg) in signature.params.iter().zip(args) {
            self.match_type(&mut env, &self.program[param].ty, self.terms.sort(arg));
        }
        env
    }

    fn match_type(&self, env: &mut Env<'a>, ty: &Type, sort: Sort) {
        let parts = match ty {
            Type::Var(variable) => return *env = env.with_types(&[*variable], &[sort]),
            Type::Named(_, parts) | Type::Tuple(parts) => &parts[..],
            Type::Arrow(sides) => &sides[..],
        };
        parts
            .iter()
            .zip(self.sort_args(sort))
            .for_each(|(ty, sort)| self.match_type(env, ty, sort));
    }
}
