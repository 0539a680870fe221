//! Declarations of a signature that stand for those of a structure.

use super::lift::each_type;
use super::rewrite::{self, Rewrite};
use super::shape::{Shape, shape};
use crate::core::*;
use crate::make::map_parts;
use rustc_hash::FxHashMap;
use std::mem::{Discriminant, discriminant};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Declared {
    Predicate(PredicateId),
    Function(LogicFunctionId),
}

impl Declared {
    pub fn exists_in(self, program: &Program) -> bool {
        match self {
            Declared::Predicate(id) => (id.0 as usize) < program.predicates.len(),
            Declared::Function(id) => (id.0 as usize) < program.logic_functions.len(),
        }
    }

    pub fn signature(self, program: &Program) -> &Signature {
        match self {
            Declared::Predicate(id) => &program[id].signature,
            Declared::Function(id) => &program[id].signature,
        }
    }
}

/// Replaces each key with its value, which has the same generics in the same order.
pub fn resolve_aliases(program: &mut Program, aliases: &FxHashMap<Declared, Declared>) {
    if !aliases.is_empty() {
        rewrite::program(&mut Aliases(aliases), program);
    }
}

struct Aliases<'a>(&'a FxHashMap<Declared, Declared>);

impl Aliases<'_> {
    fn replace(&self, id: &mut LogicFunctionId) {
        if let Some(Declared::Function(actual)) = self.0.get(&Declared::Function(*id)) {
            *id = *actual;
        }
    }
}

impl Rewrite for Aliases<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        rewrite::expr(self, expr);
        match &mut expr.kind {
            ExprKind::Logic(id, ..) => self.replace(id),
            ExprKind::Prop(id, ..) => {
                if let Some(Declared::Predicate(actual)) = self.0.get(&Declared::Predicate(*id)) {
                    *id = *actual;
                }
            }
            _ => {}
        }
    }

    fn assertion(&mut self, assertion: &mut Assertion) {
        rewrite::assertion(self, assertion);
        if let AssertionKind::PointsTo(cell) = &mut assertion.kind {
            cell.order.iter_mut().for_each(|(id, _)| self.replace(id));
        }
    }
}

/// Whether both have bodies, and those differ only in bound names. Assertions are lifted by now.
pub fn same_definition(program: &mut Program, one: Declared, other: Declared) -> bool {
    let first = fingerprint(program, one);
    first.is_some() && first == fingerprint(program, other)
}

type Fingerprint = (Discriminant<PredicateKind>, Shape, Vec<Type>);

fn fingerprint(program: &mut Program, declared: Declared) -> Option<Fingerprint> {
    let params = declared.signature(program).params.clone();
    let Program { predicates, logic_functions, variables, types, .. } = program;
    let mut read = |kind: &mut PredicateKind| {
        let (mut all, mut numbers) = (Vec::new(), FxHashMap::default());
        each_type(&params, kind, variables, |ty| all.push(numbered(ty, &mut numbers)));
        (discriminant(kind), shape(&params, kind, types), all)
    };
    match declared {
        Declared::Predicate(id) => match &mut predicates[id.0 as usize].kind {
            PredicateKind::Abstract { .. } => None,
            kind => Some(read(kind)),
        },
        Declared::Function(id) => {
            let slot = &mut logic_functions[id.0 as usize].body;
            let term = slot.take()?;
            let body = Assertion { span: term.span, kind: AssertionKind::Pure(term) };
            let mut kind = PredicateKind::Invariant(body);
            let found = read(&mut kind);
            if let PredicateKind::Invariant(Assertion { kind: AssertionKind::Pure(term), .. }) =
                kind
            {
                *slot = Some(term);
            }
            Some(found)
        }
    }
}

/// With its variables numbered in the order in which they are met.
fn numbered(ty: &Type, numbers: &mut FxHashMap<TypeVar, TypeVar>) -> Type {
    let Type::Var(var) = ty else { return map_parts(ty, |part| numbered(part, numbers)) };
    let next = TypeVar(numbers.len() as u32);
    Type::Var(*numbers.entry(*var).or_insert(next))
}
