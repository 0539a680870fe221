//! The polymorphism that OCaml has and the core lacks: that of values which are computed, or which a
//! pattern names. Only [`Goal::Erase`] infers it. Where OCaml's rule is finer than the one here, a
//! variable gets more types than in OCaml, never fewer.

use super::Typer;
use super::scope::Member;
use super::types::too_large;
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{components, fields, parts, variables};
use crate::pipeline::Goal;
use crate::span::Span;
use rustc_hash::FxHashMap;

/// How a type holds a variable, in order of strength.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    Not,
    Covariantly,
    Weakly,
}

/// Declared types are followed this deep. Those further down are taken to hold nothing.
const DEPTH: usize = 64;

/// How each declared type holds each of its parameters.
type Variances = FxHashMap<TypeId, Vec<Holds>>;

impl Typer {
    pub(super) fn is_erasing(&self) -> bool {
        self.goal == Goal::Erase && self.origin == crate::Origin::User
    }

    /// The relaxed value restriction, on a value that was inferred one level deeper.
    pub(super) fn restrict(&mut self, value: &Expr) -> Fallible<()> {
        if !self.is_expansive(value) {
            return Ok(());
        }
        let (ty, mut found) = (self.resolve(&value.ty, value.span)?, Vec::new());
        self.holdings(&ty, Holds::Covariantly, 0, &mut Variances::default(), &mut found);
        let mut weak = found.into_iter().filter(|(_, holds)| *holds == Holds::Weakly);
        weak.try_for_each(|(var, _)| self.table.keep_monomorphic(&Type::Var(var)))
            .map_err(|_| too_large(value.span))
    }

    /// Lets each use of the variables choose anew what is unknown in the `loose` types.
    pub(super) fn loosen(
        &mut self,
        ids: impl IntoIterator<Item = VarId>,
        loose: &[TypeVar],
        span: Span,
    ) -> Fallible<()> {
        let types = loose.iter().map(|var| self.resolve(&Type::Var(*var), span));
        let mut unknown = variables(&types.collect::<Fallible<Vec<_>>>()?);
        unknown.retain(|var| self.table.is_free(*var));
        for id in ids.into_iter().filter(|_| !unknown.is_empty()) {
            self.row_generics.entry(id).or_default().extend(&unknown);
        }
        Ok(())
    }

    /// Whether OCaml is sure to take it for a computation.
    fn is_expansive(&self, expr: &Expr) -> bool {
        let any = |all: &[Expr]| all.iter().any(|part| self.is_expansive(part));
        match &expr.kind {
            ExprKind::Apply(_) | ExprKind::Try { .. } => true,
            ExprKind::Prim(Prim::ArrayMake | Prim::AtomicMake | Prim::Spawn, _) => true,
            ExprKind::Array(all) => !all.is_empty(),
            ExprKind::Tuple(all)
            | ExprKind::Construct(_, all)
            | ExprKind::Prim(Prim::Cast, all) => any(all),
            ExprKind::Record(all) => {
                let declared =
                    self.head(&expr.ty).map_or(&[][..], |id| fields(&self.program.types, id));
                any(all) || declared.iter().any(|field| field.kind.is_cell())
            }
            // OCaml does not count a mutable field that `with` copies. Its `let` is not written.
            ExprKind::Let(all, _) if matches!(&all[..], [(name, base)] if name.span == base.span && !matches!(name.kind, PatternKind::Any)) => {
                self.is_expansive(&all[0].1)
            }
            // Nor does it count the first step of a sequence.
            ExprKind::Let(all, body) => {
                let counts = |pattern: &Pattern| !matches!(pattern.kind, PatternKind::Any);
                all.iter().any(|(pattern, value)| counts(pattern) && self.is_expansive(value))
                    || self.is_expansive(body)
            }
            ExprKind::Functions(_, body) => self.is_expansive(body),
            ExprKind::If(_, yes, no) => self.is_expansive(yes) || self.is_expansive(no),
            ExprKind::Match(_, arms) => arms.iter().any(|arm| self.is_expansive(&arm.body)),
            _ => false,
        }
    }

    /// Adds the variables of `ty`, which is held as `outer` says, `depth` declarations down.
    fn holdings(
        &self,
        ty: &Type,
        outer: Holds,
        depth: usize,
        known: &mut Variances,
        found: &mut Vec<(TypeVar, Holds)>,
    ) {
        let inner = match ty {
            Type::Var(var) => return found.push((*var, outer)),
            Type::Named(id, _) if *id != TypeId::TAGS && !self.table.notations.contains_key(id) => {
                self.variance(*id, depth, known)
            }
            // In a declaration, an argument's argument is covariant again.
            Type::Arrow(_) if depth == 0 => vec![Holds::Weakly, outer],
            _ => vec![outer; parts(ty).len()],
        };
        for (part, holds) in parts(ty).iter().zip(inner).filter(|(_, holds)| *holds != Holds::Not) {
            self.holdings(part, outer.max(holds), depth, known, found);
        }
    }

    fn variance(&self, id: TypeId, depth: usize, known: &mut Variances) -> Vec<Holds> {
        if known.contains_key(&id) || depth == DEPTH {
            return known.get(&id).cloned().unwrap_or_default();
        }
        let TypeDecl { params, kind, in_library, .. } = &self.program[id];
        let strength = |weak| if weak { Holds::Weakly } else { Holds::Covariantly };
        known.insert(id, Vec::new());
        let mut found = Vec::new();
        let mut add = |ty, weak| self.holdings(ty, strength(weak), depth + 1, known, &mut found);
        match kind {
            TypeKind::Abstract => {
                let holds = strength(!self.covariant.contains(&id));
                found.extend(params.iter().map(|var| (*var, holds)));
            }
            TypeKind::Variant(all) => {
                all.iter().flat_map(|each| &each.args).for_each(|ty| add(ty, false))
            }
            // The library's records stand for types that are abstract in OCaml.
            TypeKind::Record(all) => {
                all.iter().for_each(|field| add(&field.ty, *in_library || field.kind.is_cell()))
            }
        }
        let strongest =
            |param| found.iter().filter(|each| each.0 == param).map(|each| each.1).max();
        let all: Vec<_> = params.iter().map(|var| strongest(*var).unwrap_or(Holds::Not)).collect();
        known.insert(id, all.clone());
        all
    }

    /// The type of `x` in `pattern as x`: `ty`, less what no part of a matching value has.
    pub(super) fn alias_type(&mut self, pattern: &Pattern, ty: &Type) -> Fallible<Type> {
        let ty = self.resolve(ty, pattern.span)?;
        let (index, inner): (_, Vec<_>) = match &pattern.kind {
            PatternKind::Bind(_, inner) => return self.alias_type(inner, &ty),
            PatternKind::Or(left, right) => {
                let (left, right) = (self.alias_type(left, &ty)?, self.alias_type(right, &ty)?);
                return Ok(if self.table.unify(&left, &right).is_ok() { left } else { ty });
            }
            PatternKind::Tuple(all) => (0, all.iter().enumerate().collect()),
            PatternKind::Construct(index, all) => (*index, all.iter().enumerate().collect()),
            PatternKind::Record(all) => (0, all.iter().map(|(at, part)| (*at, part)).collect()),
            _ => return Ok(ty),
        };
        let loose = match &ty {
            Type::Tuple(all) => Type::Tuple(self.table.several(all.len()).into()),
            Type::Named(owner, args)
                if !args.is_empty()
                    && self.program[*owner].kind != TypeKind::Abstract
                    && !self.schemes.contains_key(&Member { owner: *owner, index }) =>
            {
                Type::Named(*owner, self.table.several(args.len()).into())
            }
            _ => return Ok(ty),
        };
        let [mut old, new] =
            [&ty, &loose].map(|whole| components(&self.program.types, whole, index));
        for (at, part) in inner {
            if let Some(component) = old.get_mut(at) {
                *component = self.alias_type(part, component)?;
            }
        }
        let fits = old.iter().zip(&new).all(|(old, new)| self.table.unify(old, new).is_ok());
        Ok(if fits { loose } else { ty })
    }
}
