//! Type variables and their unification.
//!
//! A variable's level is the number of `let`s whose bound expression it lies within. A `let`
//! generalises the variables that are deeper than itself.

use crate::core::{Type, TypeVar};
use crate::limits;
use crate::make::{map_parts, parts, same_head};
use std::collections::HashSet;

enum State {
    Free { level: u32 },
    Generic,
    Solved(Type),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    Cyclic,
    TooLarge,
}

/// Types share their parts, so a small program can have a type of exponential size.
struct Budget(usize);

impl Budget {
    fn new() -> Self {
        Budget(limits::TYPE_SIZE)
    }

    fn spend(&mut self) -> Result<(), Clash> {
        self.0 = self.0.checked_sub(1).ok_or(Clash::TooLarge)?;
        Ok(())
    }
}

#[derive(Default)]
pub struct Table {
    states: Vec<State>,
    /// The variables that occur in the type of something that real code binds.
    real: HashSet<TypeVar>,
    pub level: u32,
}

impl Table {
    pub fn unused(&self) -> TypeVar {
        TypeVar(self.states.len() as u32)
    }

    fn add(&mut self, state: State) -> TypeVar {
        let var = self.unused();
        self.states.push(state);
        var
    }

    pub fn fresh(&mut self) -> Type {
        self.fresh_at(self.level)
    }

    pub fn fresh_at(&mut self, level: u32) -> Type {
        Type::Var(self.add(State::Free { level }))
    }

    pub fn several(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn generic(&mut self) -> TypeVar {
        self.add(State::Generic)
    }

    /// The type, with its outermost solved variables replaced.
    pub fn head<'t>(&'t self, mut ty: &'t Type) -> &'t Type {
        while let Type::Var(var) = ty
            && let State::Solved(solution) = &self.states[var.0 as usize]
        {
            ty = solution;
        }
        ty
    }

    /// The type, with every solved variable replaced.
    pub fn resolve(&self, ty: &Type) -> Result<Type, Clash> {
        self.visit(ty, &mut Budget::new(), &mut |_| {})?;
        Ok(self.expand(ty))
    }

    fn expand(&self, ty: &Type) -> Type {
        map_parts(self.head(ty), |part| self.expand(part))
    }

    fn visit(
        &self,
        ty: &Type,
        budget: &mut Budget,
        on_variable: &mut impl FnMut(TypeVar),
    ) -> Result<(), Clash> {
        budget.spend()?;
        match self.head(ty) {
            Type::Var(var) => on_variable(*var),
            head => {
                parts(head).iter().try_for_each(|part| self.visit(part, budget, on_variable))?
            }
        }
        Ok(())
    }

    fn level_of(&self, var: TypeVar) -> Option<u32> {
        if let State::Free { level } = self.states[var.0 as usize] { Some(level) } else { None }
    }

    fn variables(&self, ty: &Type) -> Result<Vec<TypeVar>, Clash> {
        let mut found = Vec::new();
        self.visit(ty, &mut Budget::new(), &mut |var| found.push(var))?;
        Ok(found)
    }

    /// The variables of `ty` that a `let` at the current level may generalise, with repeats.
    pub fn generalisable(&self, ty: &Type) -> Result<Vec<TypeVar>, Clash> {
        let mut found = self.variables(ty)?;
        found.retain(|&var| self.level_of(var) > Some(self.level));
        Ok(found)
    }

    pub fn generalise(&mut self, vars: &[TypeVar]) {
        vars.iter().for_each(|var| self.states[var.0 as usize] = State::Generic);
    }

    pub fn make_rigid_from(&mut self, first: TypeVar) {
        for state in &mut self.states[first.0 as usize..] {
            if matches!(state, State::Free { .. }) {
                *state = State::Generic;
            }
        }
    }

    /// Keeps a `let` at the current level from generalising any variable of `ty`.
    pub fn keep_monomorphic(&mut self, ty: &Type) -> Result<(), Clash> {
        self.lower(&self.variables(ty)?, self.level);
        Ok(())
    }

    fn lower(&mut self, vars: &[TypeVar], most: u32) {
        for var in vars {
            if let State::Free { level } = &mut self.states[var.0 as usize] {
                *level = most.min(*level);
            }
        }
    }

    /// A type too large to look through is reported where it is next used.
    pub fn mark_real(&mut self, ty: &Type) {
        self.real.extend(self.variables(ty).unwrap_or_default());
    }

    /// Whether the type is still unknown, but cannot be a ghost one.
    pub fn must_be_real(&self, ty: &Type) -> bool {
        matches!(self.head(ty), Type::Var(var) if self.real.contains(var))
    }

    pub fn unify(&mut self, left: &Type, right: &Type) -> Result<(), Clash> {
        self.unify_within(left, right, &mut Budget::new())
    }

    fn unify_within(
        &mut self,
        left: &Type,
        right: &Type,
        budget: &mut Budget,
    ) -> Result<(), Clash> {
        budget.spend()?;
        let (left, right) = (self.head(left).clone(), self.head(right).clone());
        let free = |ty: &Type| match ty {
            Type::Var(var) => self.level_of(*var).map(|level| (*var, level)),
            _ => None,
        };
        // The younger variable points to the older, which keeps chains short.
        match (free(&left), free(&right)) {
            _ if matches!(left, Type::Var(_)) && left == right => Ok(()),
            (Some(one), other) if Some(one) > other => self.solve(one, right),
            (_, Some(other)) => self.solve(other, left),
            _ if same_head(&left, &right) => {
                let mut pairs = parts(&left).iter().zip(parts(&right));
                pairs.try_for_each(|(left, right)| self.unify_within(left, right, budget))
            }
            _ => Err(Clash::Different),
        }
    }

    fn solve(&mut self, (var, level): (TypeVar, u32), solution: Type) -> Result<(), Clash> {
        let inside = self.variables(&solution)?;
        if inside.contains(&var) {
            return Err(Clash::Cyclic);
        }
        self.lower(&inside, level);
        if self.real.contains(&var) {
            self.real.extend(inside);
        }
        self.states[var.0 as usize] = State::Solved(solution);
        Ok(())
    }
}
