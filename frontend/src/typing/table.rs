//! Type variables and their unification.
//!
//! A variable's level is the number of `let`s whose bound expression it lies within. A `let`
//! generalises the variables that are deeper than itself.

use super::notation::Notation;
use crate::core::{Type, TypeId, TypeVar};
use crate::limits;
use crate::make::{map_parts, parts, same_head, type_id};
use crate::syntax::ast::Label;
use rustc_hash::{FxHashMap, FxHashSet};

enum State {
    Free {
        level: u32,
    },
    Generic,
    /// A locally abstract type, or one that a constructor hides. A pattern may equate it with another.
    Rigid {
        level: u32,
    },
    Solved(Type),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    Cyclic,
    TooLarge,
}

/// Types share their parts, so a small program can have a type of exponential size.
pub struct Budget(usize);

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
    real: FxHashSet<TypeVar>,
    pub level: u32,
    pub notations: FxHashMap<TypeId, Notation>,
    /// What the patterns around this point have shown of rigid variables.
    pub equations: Vec<(TypeVar, Type)>,
    /// Set while a pattern may add to them: the first variable of its constructor's type.
    pub refining: Option<TypeVar>,
    /// The declared types that have no definition. Each may be any type, whatever its arguments.
    pub opaque: FxHashSet<TypeId>,
    /// Whether a pattern has shown something of such a type, which is then not recorded.
    pub skipped_equation: bool,
    /// The rigid variables that the program gives a name.
    pub names: FxHashMap<TypeVar, String>,
    last_hidden: Option<TypeVar>,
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

    pub fn rigid(&mut self, name: Option<&str>) -> TypeVar {
        let var = self.add(State::Rigid { level: self.level });
        match name {
            Some(name) => drop(self.names.insert(var, name.to_owned())),
            None => self.last_hidden = Some(var),
        }
        var
    }

    /// At the end of its scope, a locally abstract type becomes an ordinary variable.
    pub fn release(&mut self, var: TypeVar) {
        self.names.remove(&var);
        if let State::Rigid { level } = self.states[var.0 as usize] {
            self.states[var.0 as usize] = State::Free { level };
        }
    }

    pub fn is_free(&self, var: TypeVar) -> bool {
        self.level_of(var).is_some()
    }

    fn is_rigid(&self, var: TypeVar) -> bool {
        matches!(self.states[var.0 as usize], State::Rigid { .. })
    }

    pub fn is_hidden(&self, var: TypeVar) -> bool {
        self.is_rigid(var) && !self.names.contains_key(&var)
    }

    pub fn has_hidden_since(&self, first: TypeVar) -> bool {
        self.last_hidden >= Some(first)
    }

    /// The label of a parameter, and its type without it.
    pub fn label<'t>(&'t self, param: &'t Type) -> (Option<&'t Label>, &'t Type) {
        if let Type::Named(id, inner) = param
            && let Some(Notation::Label(label)) = self.notations.get(id)
        {
            return (Some(label), &inner[0]);
        }
        (None, param)
    }

    pub fn tag_name(&self, id: TypeId) -> &str {
        if let Some(Notation::Tag(name)) = self.notations.get(&id) { name } else { "" }
    }

    /// As [`Self::head`], and by the equations in scope too.
    pub fn known<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.head_under(ty, &self.equations)
    }

    fn head_under<'t>(&'t self, mut ty: &'t Type, equations: &'t [(TypeVar, Type)]) -> &'t Type {
        // Solving a variable later may have made the equations circular.
        let mut uses = 0;
        while let Type::Var(var) = ty {
            let equation = equations.iter().find(|found| found.0 == *var && uses < equations.len());
            uses += usize::from(equation.is_some());
            ty = match (equation, &self.states[var.0 as usize]) {
                (Some((_, other)), _) | (None, State::Solved(other)) => other,
                _ => break,
            };
        }
        ty
    }

    /// The type, with its outermost solved variables replaced.
    pub fn head<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.head_under(ty, &[])
    }

    /// The type, with every solved variable replaced.
    pub fn resolve(&self, ty: &Type) -> Result<Type, Clash> {
        self.resolve_under(ty, &[])
    }

    pub fn resolve_under(&self, ty: &Type, equations: &[(TypeVar, Type)]) -> Result<Type, Clash> {
        let mut budget = Budget::new();
        let resolved = self.expand(ty, equations, &mut budget);
        budget.spend().map(|()| resolved)
    }

    fn expand(&self, ty: &Type, equations: &[(TypeVar, Type)], budget: &mut Budget) -> Type {
        if budget.spend().is_err() {
            return ty.clone();
        }
        map_parts(self.head_under(ty, equations), |part| self.expand(part, equations, budget))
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
            if let State::Free { level } | State::Rigid { level } = &mut self.states[var.0 as usize]
            {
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

    pub(super) fn unify_within(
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
            _ if self.refining.is_some() && self.is_opaque_pair(&left, &right) => {
                let refining = self.refining.take();
                self.skipped_equation |= self.unify_within(&left, &right, budget).is_err();
                self.refining = refining;
                Ok(())
            }
            _ if self.is_row(&left) && self.is_row(&right) => {
                self.unify_rows(&left, &right, budget)
            }
            _ if same_head(&left, &right) => {
                let mut pairs = parts(&left).iter().zip(parts(&right));
                pairs.try_for_each(|(left, right)| self.unify_within(left, right, budget))
            }
            _ => self.unify_by_equations(&left, &right, budget),
        }
    }

    fn is_opaque_pair(&self, left: &Type, right: &Type) -> bool {
        let is_opaque = |ty| type_id(ty).is_some_and(|id| self.opaque.contains(&id));
        [left, right].iter().all(|ty| !matches!(ty, Type::Var(_)))
            && (is_opaque(left) || is_opaque(right))
    }

    /// Equations are a last resort, so that a variable is solved with a type as it was written.
    fn unify_by_equations(
        &mut self,
        left: &Type,
        right: &Type,
        budget: &mut Budget,
    ) -> Result<(), Clash> {
        let known = [left, right].map(|ty| self.known(ty).clone());
        if known[0] != *left || known[1] != *right {
            return self.unify_within(&known[0], &known[1], budget);
        }
        let rigid = |ty: &Type| match ty {
            Type::Var(var) if self.is_rigid(*var) => Some(*var),
            _ => None,
        };
        let (var, other) =
            if rigid(left) > rigid(right) { (rigid(left), right) } else { (rigid(right), left) };
        let (Some(var), Some(first), None) = (var, self.refining, self.label(other).0) else {
            return Err(Clash::Different);
        };
        let inside = self.variables(&self.resolve_under(other, &self.equations)?)?;
        if inside.contains(&var) {
            return Err(Clash::Cyclic);
        }
        // The value's type decides what the constructor's variables are, and the arm does not.
        for hidden in inside.into_iter().filter(|each| *each >= first) {
            if let Some(level) = self.level_of(hidden) {
                self.states[hidden.0 as usize] = State::Rigid { level };
                self.last_hidden = self.last_hidden.max(Some(hidden));
            }
        }
        self.equations.push((var, other.clone()));
        Ok(())
    }

    fn solve(&mut self, (var, level): (TypeVar, u32), solution: Type) -> Result<(), Clash> {
        if self.label(&solution).0.is_some() {
            return Err(Clash::Different);
        }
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
