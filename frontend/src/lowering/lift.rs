//! Makes a predicate of each assertion that is written as a `prop`, of each `fun x -> A`, and of
//! each `(calls ...)`.
//!
//! Its largest closed subterms become the arguments, so that substituting for a variable gives an
//! instance of the same predicate. Assertions of one [`Shape`] share a predicate, whose types are
//! the most specific that cover them all: a polymorphic contract then meets its monomorphic callers.

use super::rewrite::{self, Rewrite};
use super::shape::{Shape, shape};
use crate::core::*;
use crate::make::{is_predicate, is_prop, map_parts, parts, plain, same_head, uncurry, var};
use crate::make::{unquote, unquote_calls};
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn lift_assertions(program: &mut Program, mut unused: TypeVar) {
    let first = program.predicates.len();
    let (mut variables, types) =
        (std::mem::take(&mut program.variables), std::mem::take(&mut program.types));
    let mut lifter = Lifter {
        variables: &mut variables,
        types: &types,
        first,
        shapes: FxHashMap::default(),
        lifted: Vec::new(),
    };
    rewrite::program(&mut lifter, program);
    let mut templates = Vec::new();
    for Lifted { params, mut kind, span, uses } in lifter.lifted {
        let template = Template::covering(&uses, &mut unused);
        let mut general = template.types.iter();
        each_type(&params, &mut kind, &mut variables, |ty| {
            ty.clone_from(general.next().unwrap_or(&ty.clone()))
        });
        let signature = Signature {
            name: "_".to_owned(),
            generics: template.generics.clone(),
            params,
            scope: Scope::Given,
            span,
        };
        program.predicates.push(Predicate {
            signature,
            kind,
            objective: false,
            local: false,
            is_parameter: false,
        });
        templates.push(template);
    }
    (program.variables, program.types) = (variables, types);
    if !templates.is_empty() {
        rewrite::program(&mut Instantiator { first, templates }, program);
    }
}

struct Lifted {
    params: Vec<VarId>,
    kind: PredicateKind,
    span: Span,
    /// For each use, every type in it.
    uses: Vec<Vec<Type>>,
}

/// Leaves every type of a use as its type arguments, for [`Instantiator`] to reduce.
struct Lifter<'p> {
    variables: &'p mut Vec<Variable>,
    types: &'p [TypeDecl],
    /// The index of the first lifted predicate.
    first: usize,
    shapes: FxHashMap<Shape, usize>,
    lifted: Vec<Lifted>,
}

impl Rewrite for Lifter<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        rewrite::expr(self, expr);
        if let Some(calls) = unquote_calls(expr) {
            expr.kind = self.lift(Vec::new(), PredicateKind::Calls(calls.into()), expr.span);
            return;
        }
        let Some((last, body)) = unquote(expr).or_else(|| self.saturate(expr)) else { return };
        match body.kind {
            AssertionKind::Holds(prop) if last.is_empty() => *expr = prop,
            _ => {
                let span = body.span;
                expr.kind =
                    self.lift(last, PredicateKind::Defined { body, recursive: false }, span);
            }
        }
    }
}

impl Lifter<'_> {
    /// Takes a partly applied variable `phi x` apart, as if it were `fun y -> phi x y`.
    fn saturate(&mut self, expr: &mut Expr) -> Option<(Vec<VarId>, Assertion)> {
        let ExprKind::Apply(call) = &mut expr.kind else { return None };
        if !is_predicate(&expr.ty) || is_prop(&expr.ty) {
            return None;
        }
        let (span, missing) = (expr.span, uncurry(&expr.ty).0);
        let last: Vec<_> = missing.iter().map(|ty| made_up(self.variables, ty, span)).collect();
        call.args.extend(last.iter().zip(missing).map(|(id, ty)| var(*id, ty, span)));
        let kind = std::mem::replace(&mut expr.kind, ExprKind::Tuple(Vec::new()));
        let prop = Expr { kind, ty: plain(TypeId::PROP), span };
        Some((last, Assertion { kind: AssertionKind::Holds(prop), span }))
    }

    /// The predicate's parameters end with `last`, for which it gets no arguments.
    fn lift(&mut self, last: Vec<VarId>, mut kind: PredicateKind, span: Span) -> ExprKind {
        let bound = last.iter().copied().collect();
        let mut abstractor = Abstractor { variables: self.variables, bound, closed: Vec::new() };
        rewrite::definition(&mut abstractor, &mut kind);
        let (mut params, args): (Vec<_>, Vec<_>) = abstractor.closed.into_iter().unzip();
        params.extend(last);
        let mut types = Vec::new();
        each_type(&params, &mut kind, self.variables, |ty| types.push(ty.clone()));
        let index =
            *self.shapes.entry(shape(&params, &mut kind, self.types)).or_insert(self.lifted.len());
        if index == self.lifted.len() {
            self.lifted.push(Lifted { params, kind, span, uses: Vec::new() });
        }
        self.lifted[index].uses.push(types.clone());
        ExprKind::Prop(PredicateId((self.first + index) as u32), types, args)
    }
}

fn made_up(variables: &mut Vec<Variable>, ty: &Type, span: Span) -> VarId {
    variables.push(Variable { name: "_".to_owned(), ty: ty.clone(), generics: Vec::new(), span });
    VarId(variables.len() as u32 - 1)
}

/// Replaces the largest closed subterms with new variables.
struct Abstractor<'p> {
    variables: &'p mut Vec<Variable>,
    bound: FxHashSet<VarId>,
    closed: Vec<(VarId, Expr)>,
}

impl Rewrite for Abstractor<'_> {
    fn binder(&mut self, id: VarId) {
        self.bound.insert(id);
    }

    fn expr(&mut self, expr: &mut Expr) {
        let mut open = false;
        Node::Expr(expr).walk(&mut |node| {
            open |= matches!(node, Node::Expr(Expr { kind: ExprKind::Var(id, _), .. }) if self.bound.contains(id));
        });
        match &mut expr.kind {
            // A term may only call a function by its name.
            ExprKind::Apply(call) if open && !is_predicate(&call.function.ty) => {
                rewrite::exprs(self, &mut call.args)
            }
            _ if open => rewrite::expr(self, expr),
            _ => {
                let param = made_up(self.variables, &expr.ty, expr.span);
                let occurrence = var(param, &expr.ty, expr.span);
                self.closed.push((param, std::mem::replace(expr, occurrence)));
            }
        }
    }
}

/// Visits the types in a predicate, in an order that depends on its shape alone.
pub fn each_type(
    params: &[VarId],
    kind: &mut PredicateKind,
    variables: &mut [Variable],
    visit: impl FnMut(&mut Type),
) {
    struct Types<'p, Visit>(&'p mut [Variable], Visit);
    impl<Visit: FnMut(&mut Type)> Rewrite for Types<'_, Visit> {
        fn ty(&mut self, ty: &mut Type) {
            self.1(ty);
        }

        fn binder(&mut self, id: VarId) {
            self.1(&mut self.0[id.0 as usize].ty);
        }
    }
    let mut types = Types(variables, visit);
    params.iter().for_each(|param| types.binder(*param));
    rewrite::definition(&mut types, kind);
}

/// The least general types of which those of every use are an instance.
struct Template {
    types: Vec<Type>,
    generics: Vec<TypeVar>,
}

impl Template {
    fn covering(uses: &[Vec<Type>], unused: &mut TypeVar) -> Self {
        let (start, mut known) = (unused.0, FxHashMap::default());
        let column = |index| uses.iter().map(|types: &Vec<Type>| &types[index]).collect();
        let types =
            (0..uses[0].len()).map(|index| anti_unify(column(index), &mut known, unused)).collect();
        Template { types, generics: (start..unused.0).map(TypeVar).collect() }
    }

    fn arguments(&self, instance: &[Type]) -> Vec<Type> {
        let mut found = FxHashMap::default();
        let mut stack: Vec<_> = self.types.iter().zip(instance).collect();
        while let Some((general, specific)) = stack.pop() {
            match general {
                Type::Var(var) => drop(found.insert(*var, specific)),
                _ => stack.extend(parts(general).iter().zip(parts(specific))),
            }
        }
        self.generics.iter().map(|var| found[var].clone()).collect()
    }
}

fn anti_unify<'t>(
    all: Vec<&'t Type>,
    known: &mut FxHashMap<Vec<&'t Type>, TypeVar>,
    unused: &mut TypeVar,
) -> Type {
    if !all.iter().all(|ty| same_head(ty, all[0])) {
        return Type::Var(
            *known.entry(all).or_insert_with(|| std::mem::replace(unused, TypeVar(unused.0 + 1))),
        );
    }
    let mut index = 0;
    map_parts(all[0], |_| {
        let column = all.iter().map(|ty| &parts(ty)[index]).collect();
        index += 1;
        anti_unify(column, known, unused)
    })
}

struct Instantiator {
    first: usize,
    templates: Vec<Template>,
}

impl Rewrite for Instantiator {
    fn expr(&mut self, expr: &mut Expr) {
        rewrite::expr(self, expr);
        if let ExprKind::Prop(id, types, _) = &mut expr.kind
            && let Some(index) = (id.0 as usize).checked_sub(self.first)
        {
            *types = self.templates[index].arguments(types);
        }
    }
}
