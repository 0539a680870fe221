//! What a signature says of a structure's predicate or logic function, beyond its type.

use super::{objectivity, walk};
use crate::core::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::lowering::{Declared, same_definition};
use crate::span::Span;

pub struct Claim {
    /// The signature's.
    pub declared: Declared,
    /// The structure's.
    pub actual: Declared,
    pub kind: ClaimKind,
    /// In the module itself.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ClaimKind {
    SameDefinition,
    Objective,
    NotLocal,
}

impl Claim {
    pub fn check(&self, program: &mut Program) -> Fallible<()> {
        let Claim { declared, actual, kind, span } = *self;
        let name = actual.signature(program).name.clone();
        let place = declared.signature(program).span;
        let error = match (kind, actual) {
            (ClaimKind::SameDefinition, _) if !same_definition(program, declared, actual) => {
                Diagnostic::error(
                    Code::Type,
                    span,
                    format!("`{name}` differs from its definition in the signature"),
                )
                .related(place, "the signature defines it here")
                .note("a structure that is written under the signature need not repeat it")
            }
            (ClaimKind::Objective, Declared::Predicate(id)) if !program[id].objective => {
                let error = Diagnostic::error(
                    Code::NotObjective,
                    span,
                    format!("`{name}` is not objective"),
                )
                .related(place, "the signature says that it is");
                let body = walk::body(&program[id]);
                match body.and_then(|body| objectivity::subjective_part(program, body)) {
                    Some(part) => error.related(part.span, "this may depend on the view"),
                    None => error,
                }
            }
            (ClaimKind::NotLocal, Declared::Predicate(id)) if program[id].local => {
                Diagnostic::error(Code::Type, span, format!("`{name}` must stay with its domain"))
                    .related(place, "the signature does not declare it `local`")
            }
            _ => return Ok(()),
        };
        Err(error.into())
    }
}
