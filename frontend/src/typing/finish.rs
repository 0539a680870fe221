//! Writes the outcome of inference into the core. This waits for the end of the file, since any
//! item may fix a weak type variable of an earlier one.

use super::Typer;
use super::table::Table;
use super::types::too_large;
use crate::Outcome;
use crate::checks::Claim;
use crate::core::*;
use crate::lowering::Declared;
use crate::lowering::rewrite::{self, Rewrite};
use crate::make::type_id;
use crate::span::Span;
use std::collections::{HashMap, HashSet};

pub struct Typed {
    pub program: Program,
    /// The variables written `?x` or `_`.
    pub witnesses: HashSet<VarId>,
    /// Neither it nor any after it occurs in the program.
    pub unused_type_var: TypeVar,
    pub aliases: HashMap<Declared, Declared>,
    pub claims: Vec<Claim>,
}

impl Typer {
    pub fn finish(self) -> Outcome<Typed> {
        let Typer { mut program, table, witnesses, aliases, claims, .. } = self;
        let generics = |signature: &Signature| signature.generics.clone();
        let mut resolver = Resolver {
            table: &table,
            variables: program.variables.iter().map(|each| each.generics.clone()).collect(),
            predicates: program.predicates.iter().map(|each| generics(&each.signature)).collect(),
            functions: program
                .logic_functions
                .iter()
                .map(|each| generics(&each.signature))
                .collect(),
            lemmas: program.lemmas.iter().map(|each| generics(&each.signature)).collect(),
            span: Span { file: program.file, start: 0, end: 0 },
            too_large: None,
        };
        let variables = program.variables.iter_mut().map(|each| (&mut each.ty, each.span));
        let results =
            program.logic_functions.iter_mut().map(|each| (&mut each.result, each.signature.span));
        for (ty, span) in variables.chain(results) {
            resolver.span = span;
            resolver.ty(ty);
        }
        rewrite::program(&mut resolver, &mut program);
        match resolver.too_large {
            Some(span) => Err(vec![*too_large(span)]),
            None => {
                Ok(Typed { program, witnesses, unused_type_var: table.unused(), aliases, claims })
            }
        }
    }
}

/// Holds the generics of each kind of definition, by index.
struct Resolver<'t> {
    table: &'t Table,
    variables: Vec<Vec<TypeVar>>,
    predicates: Vec<Vec<TypeVar>>,
    functions: Vec<Vec<TypeVar>>,
    lemmas: Vec<Vec<TypeVar>>,
    span: Span,
    too_large: Option<Span>,
}

/// A recursive occurrence was read before its definition had generics, and is at those very types.
fn complete(args: &mut Vec<Type>, generics: &[TypeVar]) {
    if args.is_empty() {
        args.extend(generics.iter().copied().map(Type::Var));
    }
}

fn choose_cell(cell: &mut Cell, address: &[Expr]) {
    match address.first().and_then(|first| type_id(&first.ty)) {
        Some(TypeId::GHOST_REF) => *cell = Cell::GhostRef,
        Some(TypeId::GHOST_MAP) => *cell = Cell::GhostEntry,
        _ => {}
    }
}

impl Rewrite for Resolver<'_> {
    fn ty(&mut self, ty: &mut Type) {
        if self.too_large.is_none() {
            match self.table.resolve(ty) {
                Ok(resolved) => *ty = resolved,
                Err(_) => self.too_large = Some(self.span),
            }
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.span = expr.span;
        rewrite::expr(self, expr);
        match &mut expr.kind {
            ExprKind::Var(id, args) => complete(args, &self.variables[id.0 as usize]),
            ExprKind::Prop(id, args, _) => complete(args, &self.predicates[id.0 as usize]),
            ExprKind::Logic(id, args, _) => complete(args, &self.functions[id.0 as usize]),
            ExprKind::Prim(Prim::Load(cell) | Prim::Store(cell), address) => {
                choose_cell(cell, address)
            }
            ExprKind::Prim(order @ (Prim::LessEqual | Prim::GreaterEqual), operands)
                if operands.iter().all(|operand| type_id(&operand.ty) == Some(TypeId::VIEW)) =>
            {
                if *order == Prim::GreaterEqual {
                    operands.reverse();
                }
                *order = Prim::ViewIncluded;
            }
            _ => {}
        }
    }

    fn assertion(&mut self, assertion: &mut Assertion) {
        rewrite::assertion(self, assertion);
        if let AssertionKind::PointsTo(found) = &mut assertion.kind {
            choose_cell(&mut found.cell, &found.address);
            if let Some((order, args)) = &mut found.order {
                complete(args, &self.functions[order.0 as usize]);
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        rewrite::statement(self, statement);
        if let StatementKind::Lemma { lemma, types, .. } = &mut statement.kind {
            complete(types, &self.lemmas[lemma.0 as usize]);
        }
    }
}
