//! `let`, and what it generalises.

use super::pattern::Binders;
use super::scope::Role;
use super::types::too_large;
use super::{Mode, Typer, distinct, type_error};
use crate::core::*;
use crate::failure::{Fallible, unsupported};
use crate::make::fields;
use crate::syntax::ast::{self, Name, Recursion};
use std::ops::Range;

pub enum Bound {
    Functions(Functions),
    Values(Vec<(Pattern, Expr)>),
}

/// A variable to generalise, and where in `Typer::ghosts` its annotations' variables are.
pub type Candidate = (VarId, Vec<Range<usize>>);

struct NamedFunction<'e> {
    name: &'e Name,
    ty: Option<&'e ast::Type>,
    value: &'e ast::Expr,
}

fn named_function<'e>(
    (pattern, value): &'e (ast::Pattern, ast::Expr),
) -> Option<NamedFunction<'e>> {
    let (pattern, ty) = match &pattern.kind {
        ast::PatternKind::Typed(inner, ty) => (&**inner, Some(ty)),
        _ => (pattern, None),
    };
    let value = value.ungrouped();
    match &pattern.kind {
        ast::PatternKind::Var(name) if value.is_function() => {
            Some(NamedFunction { name, ty, value })
        }
        _ => None,
    }
}

/// A local function is proved where its `let` runs, and a polymorphic value runs only when it is used.
fn hides_contract(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Function(_) => false,
        ExprKind::Let(..) | ExprKind::Functions(..) => {
            let mut found = false;
            Node::Expr(expr).walk(&mut |node| found |= matches!(node, Node::Contract(_)));
            found
        }
        _ => Node::Expr(expr)
            .children()
            .into_iter()
            .any(|part| matches!(part, Node::Expr(part) if hides_contract(part))),
    }
}

impl Typer {
    pub(super) fn let_in(
        &mut self,
        bindings: &ast::Bindings,
        body: &ast::Expr,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        Ok(match self.bindings(bindings)? {
            Bound::Functions(functions) => {
                ExprKind::Functions(functions, self.expr(body, ty)?.into())
            }
            Bound::Values(values) => ExprKind::Let(values, self.expr(body, ty)?.into()),
        })
    }

    /// Brings the bound names into scope.
    pub(super) fn bindings(&mut self, bindings: &ast::Bindings) -> Fallible<Bound> {
        if self.mode == Mode::Annotation {
            return self.ghost_bindings(&bindings.all).map(Bound::Values);
        }
        let functions: Option<Vec<_>> = bindings.all.iter().map(named_function).collect();
        match (functions, bindings.recursion) {
            (Some(all), recursion) => self.functions(&all, recursion).map(Bound::Functions),
            (None, Recursion::Plain) => self.values(&bindings.all).map(Bound::Values),
            (None, Recursion::Recursive) => {
                let other = bindings.all.iter().find(|binding| named_function(binding).is_none());
                let (pattern, _) = other.unwrap_or(&bindings.all[0]);
                unsupported(pattern.span, "recursive values other than functions")
            }
        }
    }

    /// Infers the bound expressions of a `let`.
    pub(super) fn deeper<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        let earlier = self.overloads.len();
        self.table.level += 1;
        let result = inner(self)?;
        self.table.level -= 1;
        self.settle_overloads(earlier)?;
        Ok(result)
    }

    /// A `let` in an annotation generalises nothing.
    pub(super) fn ghost_bindings(
        &mut self,
        all: &[(ast::Pattern, ast::Expr)],
    ) -> Fallible<Vec<(Pattern, Expr)>> {
        let mut binders = Binders::default();
        let values = all.iter().map(|(pattern, value)| self.binding(pattern, value, &mut binders));
        let values = values.collect::<Fallible<_>>()?;
        self.bind_all(binders);
        Ok(values)
    }

    pub(super) fn binding(
        &mut self,
        pattern: &ast::Pattern,
        value: &ast::Expr,
        binders: &mut Binders,
    ) -> Fallible<(Pattern, Expr)> {
        let (ty, first) = (self.table.fresh(), binders.found.len());
        let pattern = self.whole_pattern(pattern, &ty, binders)?;
        let reads = std::mem::take(&mut binders.reads);
        let levels = if reads.is_empty() { 0 } else { 1 + reads.len() };
        let value = self.nested(levels, pattern.span, |typer| typer.expr(value, &ty))?;
        if self.mode == Mode::Code {
            self.forbid_early_match(&pattern, &value, &reads)?;
        }
        if reads.is_empty() {
            return Ok((pattern, value));
        }
        Ok(self.binding_with_reads((pattern, value), reads, &mut binders.found[first..]))
    }

    fn values(&mut self, all: &[(ast::Pattern, ast::Expr)]) -> Fallible<Vec<(Pattern, Expr)>> {
        let mut binders = Binders::default();
        let mut ghosts = Vec::new();
        let values: Vec<_> = self.deeper(|typer| {
            let each = |(pattern, value): &(_, _)| {
                let start = typer.ghosts.len();
                let binding = typer.binding(pattern, value, &mut binders);
                ghosts.push(start..typer.ghosts.len());
                binding
            };
            all.iter().map(each).collect()
        })?;
        let mut candidates = Vec::new();
        for ((pattern, value), ghosts) in values.iter().zip(ghosts) {
            match &pattern.kind {
                PatternKind::Bind(id, inner)
                    if matches!(inner.kind, PatternKind::Any)
                        && self.is_value(value)
                        && !hides_contract(value) =>
                {
                    candidates.push((*id, vec![ghosts]));
                }
                _ if self.is_erasing() => {
                    self.restrict(value)?;
                    let loose = self.generics([&value.ty], value.span)?;
                    self.loosen(binders.found.iter().copied(), &loose, value.span)?;
                }
                _ => {
                    let open = self.open_row(&value.ty);
                    let mut free = self.generics([&value.ty], value.span)?;
                    free.retain(|var| open == Some(*var));
                    self.table.keep_monomorphic(&value.ty).map_err(|_| too_large(value.span))?;
                    if let PatternKind::Bind(id, _) = pattern.kind {
                        self.generalise_rows(id, |var| free.contains(&var))?;
                    }
                }
            }
        }
        self.generalise(&candidates)?;
        self.bind_all(binders);
        Ok(values)
    }

    /// The value restriction: only what allocates no cell, real or ghost, may be polymorphic.
    pub(super) fn is_value(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_value(part));
        match &expr.kind {
            ExprKind::Var(..) | ExprKind::Literal(_) | ExprKind::Function(_) => true,
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) => all(parts),
            ExprKind::Prim(Prim::Cast, parts) => all(parts),
            ExprKind::Functions(_, body) => self.is_value(body),
            ExprKind::Let(bindings, body) => {
                let is_name = |pattern: &Pattern| matches!(&pattern.kind, PatternKind::Bind(_, inner) if matches!(inner.kind, PatternKind::Any));
                bindings.iter().all(|(pattern, value)| is_name(pattern) && self.is_value(value))
                    && self.is_value(body)
            }
            ExprKind::Array(parts) => parts.is_empty(),
            ExprKind::Record(parts) => {
                let declared =
                    self.head(&expr.ty).map_or(&[][..], |id| fields(&self.program.types, id));
                all(parts) && declared.iter().all(|field| !field.kind.is_cell())
            }
            _ => false,
        }
    }

    fn functions(&mut self, all: &[NamedFunction], recursion: Recursion) -> Fallible<Functions> {
        distinct(all.iter().map(|function| function.name))?;
        let recursive = recursion == Recursion::Recursive;
        let at_top_level = self.table.level == 0;
        let bind = |typer: &mut Self, id: VarId| match at_top_level {
            true => typer.bind_beneath_model(&typer.program[id].name.clone(), id),
            false => typer.bind(id, Role::Real),
        };
        let mut candidates: Vec<Candidate> = Vec::new();
        let mut abstract_types = Vec::new();
        let members: Vec<_> = self.deeper(|typer| {
            for function in all {
                let mark = typer.scope.types.mark();
                let (generics, ty) = typer.written_scheme(function.ty)?;
                abstract_types.push(typer.scope.types.take_since(mark));
                let id = typer.variable(&function.name.text, &ty, function.name.span);
                // With these the function is polymorphic in its own body too.
                typer.program.variables[id.0 as usize].generics = generics;
                candidates.push((id, Vec::new()));
                if recursive {
                    bind(typer, id);
                }
            }
            // Every header comes first, since a body may give ghost arguments to any member.
            let mut headers = Vec::new();
            for ((function, (id, ghosts)), types) in
                all.iter().zip(&mut candidates).zip(abstract_types)
            {
                let start = typer.ghosts.len();
                let ty = typer.program[*id].ty.clone();
                let mut header = typer.header(function.value, &ty, types)?;
                if let Some(source) = typer.inherited.remove(&function.name.span) {
                    typer.inherit(&mut header, &ty, source)?;
                }
                typer.callees.insert(*id, header.callee());
                headers.push(header);
                ghosts.push(start..typer.ghosts.len());
            }
            let bodies = headers.into_iter().zip(&mut candidates).map(|(header, (id, ghosts))| {
                let start = typer.ghosts.len();
                let function = typer.function_body(header)?;
                ghosts.push(start..typer.ghosts.len());
                Ok((*id, function))
            });
            bodies.collect()
        })?;
        for (id, _) in &candidates {
            self.program[*id].generics.iter().for_each(|var| self.table.release(*var));
        }
        self.generalise(&candidates)?;
        if !recursive {
            members.iter().for_each(|(id, _)| bind(self, *id));
        }
        Ok(Functions { recursive, members })
    }

    pub(super) fn generalise(&mut self, candidates: &[Candidate]) -> Fallible<()> {
        for (id, ghosts) in candidates {
            let ghosts = ghosts.iter().flat_map(|range| &self.ghosts[range.clone()]);
            let Variable { generics: written, span, .. } = &self.program[*id];
            let first: Vec<_> = written.iter().copied().map(Type::Var).collect();
            let types = [id].into_iter().chain(ghosts).map(|each| &self.program[*each].ty);
            let generics = self.generics(first.iter().chain(types), *span)?;
            if !generics.starts_with(written) {
                return type_error(*span, "this is less polymorphic than its type says");
            }
            self.program.variables[id.0 as usize].generics = generics;
        }
        // Only now, since the members of a group may share a variable.
        candidates.iter().for_each(|(id, _)| self.table.generalise(&self.program[*id].generics));
        Ok(())
    }
}
