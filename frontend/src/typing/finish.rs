//! Writes the outcome of inference into the core. This waits for the end of the file, since any
//! item may fix a weak type variable of an earlier one.
//!
//! In an arm that has learnt `a = t` from a GADT, the core has `t` for `a`. Values that enter or
//! leave the arm are cast.

use super::notation::NO_ARGUMENT;
use super::types::too_large;
use super::{Typer, tags};
use crate::Outcome;
use crate::checks::Claim;
use crate::core::*;
use crate::lowering::Declared;
use crate::lowering::rewrite::{self, Rewrite};
use crate::make::{cast, substitute, type_id, unit, wildcard};
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Typed {
    pub program: Program,
    /// The variables written `?x` or `_`.
    pub witnesses: FxHashSet<VarId>,
    /// Neither it nor any after it occurs in the program.
    pub unused_type_var: TypeVar,
    pub aliases: FxHashMap<Declared, Declared>,
    pub claims: Vec<Claim>,
}

impl Typer {
    pub fn finish(mut self) -> Outcome<Typed> {
        let outline = self.shown_outline();
        let tag_order = self.sort_tags();
        // The resolver reads the declarations of types from the typer, and changes the rest.
        let types = std::mem::take(&mut self.program.types);
        let empty = Program { types, ..Program::new(self.program.file, None) };
        let has_locations = self.has_locations.get();
        let mut program =
            Program { outline, has_locations, ..std::mem::replace(&mut self.program, empty) };
        let generics = |signature: &Signature| signature.generics.clone();
        let mut resolver = Resolver {
            typer: &self,
            variables: std::mem::take(&mut program.variables),
            predicates: program.predicates.iter().map(|each| generics(&each.signature)).collect(),
            functions: program
                .logic_functions
                .iter()
                .map(|each| generics(&each.signature))
                .collect(),
            lemmas: program.lemmas.iter().map(|each| generics(&each.signature)).collect(),
            equations: Vec::new(),
            tag_order,
            result: None,
            span: Span { file: program.file, start: 0, end: 0 },
            too_large: None,
        };
        resolver.resolve_variables();
        for function in &mut program.logic_functions {
            resolver.span = function.signature.span;
            resolver.ty(&mut function.result);
        }
        rewrite::program(&mut resolver, &mut program);
        if let Some(span) = resolver.too_large {
            return Err(vec![*too_large(span)]);
        }
        program.variables = resolver.variables;
        let Typer { program: Program { types, .. }, table, witnesses, aliases, claims, .. } = self;
        program.types = types;
        self.erasure.erase_declarations(&table, &mut program.types);
        Ok(Typed { program, witnesses, unused_type_var: table.unused(), aliases, claims })
    }

    /// Puts the tags in the order that `compare` gives them. Returns the new index of each.
    fn sort_tags(&mut self) -> Vec<usize> {
        let TypeKind::Variant(all) = &mut self.program.types[TypeId::TAGS.0 as usize].kind else {
            return Vec::new();
        };
        let key = |tag: &Constructor| (tags::hash(&tag.name), tag.name.clone(), tag.args.len());
        let before: Vec<_> = all.iter().map(key).collect();
        all.sort_by_cached_key(key);
        before.iter().map(|old| all.partition_point(|tag| key(tag) < *old)).collect()
    }
}

/// Holds the generics of each kind of definition, by index.
struct Resolver<'t> {
    typer: &'t Typer,
    variables: Vec<Variable>,
    predicates: Vec<Vec<TypeVar>>,
    functions: Vec<Vec<TypeVar>>,
    lemmas: Vec<Vec<TypeVar>>,
    /// Those of the arms around this point.
    equations: Vec<(TypeVar, Type)>,
    tag_order: Vec<usize>,
    /// Of the function around this point.
    result: Option<Type>,
    span: Span,
    too_large: Option<Span>,
}

/// A recursive occurrence was read before its definition had all its generics, and is at those
/// very types.
fn complete(args: &mut Vec<Type>, generics: &[TypeVar]) {
    args.extend(generics.iter().skip(args.len()).copied().map(Type::Var));
}

fn choose_cell(cell: &mut Cell, address: &[Expr]) {
    match address.first().and_then(|first| type_id(&first.ty)) {
        Some(TypeId::GHOST_REF) => *cell = Cell::GhostRef,
        Some(TypeId::GHOST_MAP) => *cell = Cell::GhostEntry,
        _ => {}
    }
}

fn cast_to(expr: &mut Expr, ty: &Type) {
    if expr.ty != *ty {
        let inner = std::mem::replace(expr, unit(expr.span));
        *expr = match inner.kind {
            // There and back.
            ExprKind::Prim(Prim::Cast, mut operand) if operand[0].ty == *ty => operand.remove(0),
            _ => cast(inner, ty.clone()),
        };
    }
}

impl Resolver<'_> {
    fn resolve_variables(&mut self) {
        // The end of each arm around the variable, and how many equations there were before it.
        let mut around: Vec<(VarId, usize)> = Vec::new();
        for (index, id) in (0..self.variables.len()).zip((0..).map(VarId)) {
            while let Some((_, count)) = around.pop_if(|(end, _)| *end <= id) {
                self.equations.truncate(count);
            }
            let mut ty = self.variables[index].ty.clone();
            self.span = self.variables[index].span;
            self.ty(&mut ty);
            self.variables[index].ty = ty;
            if let Some(refinement) = self.typer.refinements.get(&id) {
                around.push((refinement.end, self.equations.len()));
                self.equations.extend_from_slice(&refinement.equations);
            }
        }
        self.equations.clear();
    }

    /// With its labels, rows and indices.
    fn inferred(&mut self, ty: &Type) -> Option<Type> {
        let found =
            self.too_large.is_none().then(|| self.typer.table.resolve_under(ty, &self.equations));
        found?.inspect_err(|_| self.too_large = Some(self.span)).ok()
    }

    /// On tags that have no argument, `=` is `==`, which reads nothing mutable.
    fn has_only_bare_tags(&self, ty: &Type) -> bool {
        let is_bare =
            |entry: &super::rows::Entry| self.typer.head(&entry.argument) == Some(NO_ARGUMENT);
        self.typer.row_of(ty).is_some_and(|row| row.is_closed() && row.entries.iter().all(is_bare))
    }

    fn occurrence(&mut self, expr: &mut Expr) {
        let ExprKind::Var(id, args) = &mut expr.kind else { return };
        let Variable { ty, generics, .. } = &self.variables[id.0 as usize];
        complete(args, generics);
        if !self.equations.is_empty() {
            let here = std::mem::replace(&mut expr.ty, substitute(ty, generics, args));
            cast_to(expr, &here);
        }
    }
}

impl Rewrite for Resolver<'_> {
    fn ty(&mut self, ty: &mut Type) {
        if let Some(inferred) = self.inferred(ty) {
            *ty = self.typer.erasure.erase(&self.typer.table, &inferred);
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.span = expr.span;
        if let ExprKind::Prim(prim @ Prim::Equal, operands) = &mut expr.kind
            && self.has_only_bare_tags(&operands[0].ty)
        {
            *prim = Prim::PhysicalEqual;
        }
        rewrite::expr(self, expr);
        match &mut expr.kind {
            ExprKind::Var(..) => self.occurrence(expr),
            ExprKind::Prop(id, args, _) => complete(args, &self.predicates[id.0 as usize]),
            ExprKind::Logic(id, args, _) => complete(args, &self.functions[id.0 as usize]),
            ExprKind::Construct(index, _) if type_id(&expr.ty) == Some(TypeId::TAGS) => {
                *index = self.tag_order[*index]
            }
            ExprKind::Match(_, arms) => {
                arms.iter_mut().for_each(|it| cast_to(&mut it.body, &expr.ty))
            }
            ExprKind::Try { returns, handlers, .. } => {
                let arms = returns.iter_mut().flatten().chain(handlers);
                arms.for_each(|arm| cast_to(&mut arm.body, &expr.ty))
            }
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

    fn function(&mut self, function: &mut Function) {
        let mut result = function.body.ty.clone();
        self.ty(&mut result);
        let outer = self.result.replace(result);
        rewrite::function(self, function);
        self.result = outer;
    }

    fn arm<Body>(&mut self, arm: &mut Arm<Body>, body: impl Fn(&mut Self, &mut Body)) {
        let (count, span) = (self.equations.len(), arm.pattern.span);
        self.pattern(&mut arm.pattern);
        if let PatternKind::Bind(marker, inner) = &mut arm.pattern.kind
            && let Some(refinement) = self.typer.refinements.get(marker)
        {
            self.equations.extend_from_slice(&refinement.equations);
            arm.pattern = std::mem::replace(inner, wildcard(span));
        }
        rewrite::exprs(self, &mut arm.guard);
        body(self, &mut arm.body);
        self.equations.truncate(count);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        let PatternKind::Cast(ty, inner) = &mut pattern.kind else {
            return rewrite::pattern(self, pattern);
        };
        let inferred = self.inferred(ty);
        self.ty(ty);
        self.pattern(inner);
        let PatternKind::Construct(index, _) = &mut inner.kind else { return };
        if type_id(ty) == Some(TypeId::TAGS) {
            *index = self.tag_order[*index];
        }
        if let Some(possible) = inferred.and_then(|ty| self.typer.possible_constructors(&ty)) {
            let constructor = std::mem::replace(&mut **inner, wildcard(pattern.span));
            inner.kind = PatternKind::Among(possible, constructor.into());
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
        match (&mut statement.kind, &self.result) {
            (StatementKind::Lemma { lemma, types, .. }, _) => {
                complete(types, &self.lemmas[lemma.0 as usize])
            }
            (StatementKind::Commit(Some(value)), Some(result)) => cast_to(value, result),
            _ => {}
        }
    }
}
