//! The clauses of functions and lemmas.

use super::pattern::Matches;
use super::scope::{Role, Value};
use super::{Typer, distinct};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::make::{plain, truth};
use crate::span::Span;
use crate::syntax::ast;
use crate::syntax::logic::{Binder, Clause, ClauseKind};

/// The part of a contract whose binders the body may use.
pub struct Precondition<'c> {
    clauses: &'c [Clause],
    pub given: Vec<VarId>,
    /// Another name for `result`.
    pub result_name: Option<&'c str>,
    requires: Assertion,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Function,
    Lemma,
    /// In `(calls ...)`.
    Value,
}

macro_rules! clauses {
    ($all:expr, $kind:path) => {
        $all.iter()
            .filter_map(|clause| if let $kind(found) = &clause.kind { Some(found) } else { None })
    };
}

fn is_atomic(clause: &Clause) -> bool {
    matches!(clause.kind, ClauseKind::AtomicRequires(_) | ClauseKind::AtomicEnsures(_))
}

/// Refuses a clause that this kind of contract cannot have.
fn allow(clause: &Clause, owner: Owner) -> Fallible<()> {
    let (code, message) = match (&clause.kind, owner) {
        (ClauseKind::Raises(..), Owner::Lemma) => {
            (Code::Ghost, "a lemma cannot raise an exception")
        }
        (_, Owner::Lemma) if is_atomic(clause) => (Code::Ghost, "a lemma cannot be atomic"),
        (_, Owner::Value) if is_atomic(clause) => (Code::Unsupported, "`calls` cannot be atomic"),
        (ClauseKind::Trusted | ClauseKind::Axiom | ClauseKind::Without(_), Owner::Value) => {
            (Code::Syntax, "`calls` takes `given`, `requires`, `ensures` and `raises`")
        }
        (ClauseKind::Decreases(_), Owner::Function | Owner::Value) => {
            (Code::Unsupported, "only lemmas and logic functions are proved to terminate")
        }
        _ => return Ok(()),
    };
    fail(code, clause.span, message)
}

impl Precondition<'_> {
    /// Where the `ensures` clauses of its contract are.
    pub fn postconditions(&self) -> impl Iterator<Item = Span> {
        clauses!(self.clauses, ClauseKind::Ensures).map(|clause| clause.span)
    }

    pub fn is_atomic(&self) -> bool {
        self.clauses.iter().any(is_atomic)
    }
}

impl Typer {
    /// Makes the variables and brings them into scope.
    pub(super) fn binders<'b>(
        &mut self,
        all: impl IntoIterator<Item = &'b Binder> + Clone,
        role: Role,
    ) -> Fallible<Vec<VarId>> {
        distinct(all.clone().into_iter().map(|binder| &binder.name))?;
        let each = |Binder { name, ty }: &Binder| {
            let ty = self.optional_type(ty.as_ref())?;
            let id = self.variable(&name.text, &ty, name.span);
            self.bind(id, role);
            Ok(id)
        };
        all.into_iter().map(each).collect()
    }

    /// Leaves its binders in scope. `start` is where the contract starts, or would.
    pub(super) fn precondition<'c>(
        &mut self,
        clauses: &'c [Clause],
        start: Span,
    ) -> Fallible<Precondition<'c>> {
        self.precondition_after(clauses, start, |_| Ok(())).map(|(found, ())| found)
    }

    /// What `first` reads sees the `given`, and its `?x` and `_` join them.
    pub(super) fn precondition_after<'c, T>(
        &mut self,
        clauses: &'c [Clause],
        start: Span,
        first: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<(Precondition<'c>, T)> {
        let span = clauses.last().map_or(start, |last| start.to(last.span));
        self.in_annotation(|typer| {
            let given = typer
                .binders(clauses!(clauses, ClauseKind::Given).flatten(), Role::GhostParameter)?;
            let (given, (first, requires)) = typer.with_witnesses(given, |typer| {
                Ok((
                    first(typer)?,
                    typer.conjunction(clauses!(clauses, ClauseKind::Requires), span)?,
                ))
            })?;
            Ok((Precondition { clauses, given, result_name: None, requires, span }, first))
        })
    }

    pub(super) fn contract(
        &mut self,
        precondition: Precondition,
        result: &Type,
        owner: Owner,
    ) -> Fallible<Contract> {
        let Precondition { clauses, given, result_name, requires, span } = precondition;
        self.in_annotation(|typer| {
            let (mut raises, mut basis) = (Vec::new(), Basis::Body);
            for clause in clauses {
                allow(clause, owner)?;
                match &clause.kind {
                    ClauseKind::Trusted => basis = Basis::Trusted,
                    ClauseKind::Axiom => basis = Basis::Axiom,
                    _ => {}
                }
            }
            let without = clauses!(clauses, ClauseKind::Without).next();
            let without = without.map(|held| typer.closed([held], span)).transpose()?;
            let result = typer.variable("result", result, span);
            let (atomic, ensures) = typer.scoped(|typer| {
                let (mut binders, requires) = typer.with_witnesses(given.clone(), |typer| {
                    typer.conjunction(clauses!(clauses, ClauseKind::AtomicRequires), span)
                })?;
                binders.drain(..given.len());
                for Clause { kind, span } in clauses {
                    if let ClauseKind::Raises(pattern, body) = kind {
                        raises.push(typer.scoped(|typer| typer.raises(pattern, body, *span))?);
                    }
                }
                if owner != Owner::Lemma {
                    typer.bind(result, Role::Ghost);
                }
                if let Some(name) = result_name {
                    typer.scope.values.bind(name, Value::Variable(result, Role::Ghost));
                }
                let ensures = typer.closed(clauses!(clauses, ClauseKind::AtomicEnsures), span)?;
                let atomic = Atomic { binders, requires, ensures };
                let atomic = clauses.iter().any(is_atomic).then(|| atomic.into());
                Ok((atomic, typer.closed(clauses!(clauses, ClauseKind::Ensures), span)?))
            })?;
            Ok(Contract { given, requires, without, result, ensures, raises, atomic, basis, span })
        })
    }

    fn raises(
        &mut self,
        pattern: &ast::Pattern,
        body: &Option<ast::Expr>,
        span: Span,
    ) -> Fallible<Arm<Assertion>> {
        let (pattern, _) = self.bind_pattern(pattern, &plain(TypeId::EXN), Matches::Value)?;
        let body = if body.is_some() { self.closed(body, span)? } else { truth(span) };
        Ok(Arm { pattern, guard: None, body })
    }

    pub(super) fn lemma_measures(&mut self, clauses: &[Clause]) -> Fallible<Vec<Expr>> {
        self.measures(clauses!(clauses, ClauseKind::Decreases))
    }

    /// `decreases a, b` has two measures, and `decreases (a, b)` has one.
    pub(super) fn measures<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e ast::Expr>,
    ) -> Fallible<Vec<Expr>> {
        let measures = all.into_iter().flat_map(|written| match &written.kind {
            ast::ExprKind::Tuple(several) => several,
            _ => std::slice::from_ref(written),
        });
        measures.map(|measure| self.infer(measure)).collect()
    }
}
