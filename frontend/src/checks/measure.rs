//! A `decreases` term has a type with a well-founded order.

use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};

pub fn all(program: &Program) -> Vec<Fallible<()>> {
    let of_functions = program.logic_functions.iter().map(|each| &each.recursion);
    let of_lemmas = program.lemmas.iter().map(|each| &each.recursion);
    let measures = of_functions.chain(of_lemmas).flatten().flat_map(|found| &found.decreases);
    let message = "`decreases` needs an int, a variant, an immutable record or a tuple";
    let check = |measure: &Expr| match is_ordered(program, &measure.ty) {
        true => Ok(()),
        false => fail(Code::Type, measure.span, message),
    };
    measures.map(check).collect()
}

fn is_ordered(program: &Program, ty: &Type) -> bool {
    match ty {
        Type::Tuple(_) | Type::Named(TypeId::INT, _) => true,
        Type::Var(_) | Type::Arrow(_) | Type::Named(TypeId::EXN, _) => false,
        Type::Named(id, _) => match &program[*id].kind {
            TypeKind::Variant(_) => true,
            TypeKind::Record(fields) => fields.iter().all(|field| !field.kind.is_cell()),
            TypeKind::Abstract => false,
        },
    }
}
