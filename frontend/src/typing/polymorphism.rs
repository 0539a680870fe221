//! The polymorphism that OCaml has and the core lacks: that of values which are computed, or which a
//! pattern names. Only [`Goal::Erase`] infers it. Where OCaml's rule is finer than the one here, a
//! variable gets more types than in OCaml, never fewer.

use super::Typer;
use super::types::too_large;
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{components, fields, parts, variables};
use crate::pipeline::Goal;
use crate::span::Span;
use rustc_hash::FxHashMap;

/// Whether a type gives out values of a variable, and whether it takes them in.
#[derive(Clone, Copy, Default)]
struct Holds {
    gives: bool,
    takes: bool,
}

const GIVES: Holds = Holds { gives: true, takes: false };
const TAKES: Holds = Holds { gives: false, takes: true };
const BOTH: Holds = Holds { gives: true, takes: true };

impl Holds {
    /// Of what is held as `inner` by a part that is held so.
    fn then(self, inner: Holds) -> Holds {
        Holds {
            gives: self.gives && inner.gives || self.takes && inner.takes,
            takes: self.gives && inner.takes || self.takes && inner.gives,
        }
    }

    fn or(self, other: Holds) -> Holds {
        Holds { gives: self.gives || other.gives, takes: self.takes || other.takes }
    }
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
        self.holdings(&ty, GIVES, 0, &mut Variances::default(), &mut found);
        let mut weak = found.into_iter().filter(|(_, holds)| holds.takes);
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
            ExprKind::Functions(_, inner) | ExprKind::Field(inner, _) => self.is_expansive(inner),
            ExprKind::If(_, yes, no) => self.is_expansive(yes) || self.is_expansive(no),
            ExprKind::Match(subject, arms) => {
                self.is_expansive(subject) || arms.iter().any(|arm| self.is_expansive(&arm.body))
            }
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
            Type::Arrow(_) => vec![TAKES, GIVES],
            _ => vec![GIVES; parts(ty).len()],
        };
        for (part, holds) in parts(ty).iter().zip(inner) {
            // Only in a declaration is an argument's argument covariant again.
            let holds = if depth == 0 && holds.takes { BOTH } else { holds };
            self.holdings(part, outer.then(holds), depth, known, found);
        }
    }

    fn variance(&self, id: TypeId, depth: usize, known: &mut Variances) -> Vec<Holds> {
        if known.contains_key(&id) || depth == DEPTH {
            return known.get(&id).cloned().unwrap_or_default();
        }
        let TypeDecl { params, kind, in_library, .. } = &self.program[id];
        let strength = |weak| if weak { BOTH } else { GIVES };
        known.insert(id, Vec::new());
        let mut found = Vec::new();
        let mut add = |ty, weak| self.holdings(ty, strength(weak), depth + 1, known, &mut found);
        match kind {
            TypeKind::Abstract if self.covariant.contains(&id) => {}
            TypeKind::Abstract => found.extend(params.iter().map(|var| (*var, BOTH))),
            TypeKind::Variant(all) => {
                all.iter().flat_map(|each| &each.args).for_each(|ty| add(ty, false))
            }
            // The library's records stand for types that are abstract in OCaml.
            TypeKind::Record(all) => {
                all.iter().for_each(|field| add(&field.ty, *in_library || field.kind.is_cell()))
            }
        }
        let uses = |param| found.iter().filter(move |each| each.0 == param).map(|each| each.1);
        let all: Vec<_> =
            params.iter().map(|var| uses(*var).fold(Holds::default(), Holds::or)).collect();
        known.insert(id, all.clone());
        all
    }

    /// Whether a constructor of it may say something of its arguments, as a tag or that of a GADT does.
    pub(super) fn is_refined(&self, ty: &Type) -> bool {
        let is_written = |owner| self.schemes.keys().any(|member| member.owner == owner);
        self.head(ty).is_some_and(|id| id == TypeId::TAGS || is_written(id))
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
            PatternKind::Cast(..) | PatternKind::Among(..) => return Ok(self.table.fresh()),
            PatternKind::Construct(..) if self.is_refined(&ty) => return Ok(self.table.fresh()),
            PatternKind::Tuple(all) => (0, all.iter().enumerate().collect()),
            PatternKind::Construct(index, all) => (*index, all.iter().enumerate().collect()),
            PatternKind::Record(all) => (0, all.iter().map(|(at, part)| (*at, part)).collect()),
            _ => return Ok(ty),
        };
        let loose = match &ty {
            Type::Tuple(all) => Type::Tuple(self.table.several(all.len()).into()),
            Type::Named(owner, args) if !args.is_empty() => {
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
