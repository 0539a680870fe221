//! Ghost statements.

use super::call::{Call, Head};
use super::pattern::{Binders, Matches};
use super::scope::Value;
use super::{Typer, type_error};
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::make::{plain, var, wildcard};
use crate::span::Span;
use crate::syntax::{ast, logic};

/// For an arm that has learnt a type. A ghost value need not have the index that its type says, so
/// the result could not be returned.
fn promise_nothing(block: &[Statement]) -> Fallible<()> {
    let mut promise = None;
    for statement in block {
        Node::Statement(statement).walk(&mut |node| {
            if let Node::Statement(Statement { kind: StatementKind::Commit(Some(_)), span }) = node
            {
                promise.get_or_insert(*span);
            }
        });
    }
    let Some(span) = promise else { return Ok(()) };
    let message = "`commit e` cannot rely on a type learnt from a ghost value";
    Err(Diagnostic::error(Code::Ghost, span, message)
        .note("match on a variable of the code")
        .into())
}

impl Typer {
    /// Leaves their binders in scope.
    pub(super) fn statements(&mut self, all: &[logic::Statement]) -> Fallible<Vec<Statement>> {
        let mut done = Vec::new();
        self.in_annotation(|typer| {
            all.iter().try_for_each(|next| {
                typer.nested(1, next.span, |typer| typer.statement(next, &mut done))
            })
        })?;
        Ok(done)
    }

    fn block(&mut self, all: &[logic::Statement]) -> Fallible<Vec<Statement>> {
        self.scoped(|typer| typer.statements(all))
    }

    fn statement(
        &mut self,
        statement: &logic::Statement,
        done: &mut Vec<Statement>,
    ) -> Fallible<()> {
        use logic::StatementKind as S;
        let mut asserted = |expr| self.with_witnesses(Vec::new(), |typer| typer.assertion(expr));
        let kind = match &statement.kind {
            S::Assert(expr) => {
                asserted(expr).map(|(bound, body)| StatementKind::Assert(bound, body))?
            }
            S::Assume(expr) => {
                asserted(expr).map(|(bound, body)| StatementKind::Assume(bound, body))?
            }
            S::Block(all) => return self.block(all).map(|all| done.extend(all)),
            S::Let(pattern, value)
                if let Some(call) = Call::of(value)
                    && let Some(Value::Lemma(lemma)) = self.callee(&call) =>
            {
                let (types, args) =
                    self.declared_call(|program| &program[lemma].signature, &call)?;
                let Lemma { signature, contract, .. } = &self.program[lemma];
                let ty = self.instance(contract.result, &signature.generics, &types)?;
                let result = self.variable("_", &ty, call.span);
                let kind = StatementKind::Lemma { lemma, types, args, result: Some(result) };
                done.push(Statement { kind, span: call.span });
                let (pattern, _) = self.bind_pattern(pattern, &ty, Matches::Value)?;
                StatementKind::Let(pattern, var(result, &ty, call.span))
            }
            S::Let(pattern, value) => {
                let mut binders = Binders::default();
                let (pattern, value) = self.binding(pattern, value, &mut binders)?;
                self.bind_all(binders);
                StatementKind::Let(pattern, value)
            }
            S::Do(expr) => self.command(expr)?,
            S::If(condition, yes, no) => {
                let no = no.as_deref().map_or(&[][..], std::slice::from_ref);
                StatementKind::If(
                    self.condition(condition)?,
                    self.block(std::slice::from_ref(yes))?,
                    self.block(no)?,
                )
            }
            S::Match(subject, arms) => {
                let subject = self.infer(subject)?;
                let known = self.table.equations.len();
                let real =
                    matches!(subject.kind, ExprKind::Var(id, _) if !self.ghosts.contains(&id));
                let arms = self.arms(arms, (&subject.ty, Matches::Value), |typer, all, _| {
                    let block = typer.block(all)?;
                    if !real && typer.table.equations.len() > known {
                        promise_nothing(&block)?;
                    }
                    Ok(block)
                })?;
                StatementKind::Match(subject, arms)
            }
        };
        done.push(Statement { kind, span: statement.span });
        Ok(())
    }

    fn command(&mut self, expr: &ast::Expr) -> Fallible<StatementKind> {
        if let Some(call) = Call::of(expr) {
            if let Some(Value::Lemma(lemma)) = self.callee(&call) {
                let (types, args) =
                    self.declared_call(|program| &program[lemma].signature, &call)?;
                return Ok(StatementKind::Lemma { lemma, types, args, result: None });
            }
            if word(call.head) == Some("commit")
                && (self.commits.is_some() || self.callee(&call).is_none())
            {
                return self.commit(&call);
            }
            if let (Some("open"), [target]) = (word(call.head), &call.args[..])
                && let Some(target) = Call::of(target).filter(|target| target.args.is_empty())
                && word(target.head) == Some("atomic")
                && !matches!(self.callee(&target), Some(Value::Predicate(_)))
            {
                return self.atomic_result("open atomic", call.span).map(|_| StatementKind::Look);
            }
            if let (Some(action), [target, args @ ..]) = (action(call.head), &call.args[..]) {
                return self
                    .action(action, Call::extending(target, args, target.span.to(call.span)));
            }
        }
        let effect = self.infer(expr)?;
        if matches!(effect.kind, ExprKind::Prim(..) | ExprKind::Apply(_) | ExprKind::Let(..)) {
            return Ok(StatementKind::Let(wildcard(effect.span), effect));
        }
        type_error(
            expr.span,
            "this is not a ghost statement; to check that it holds, write `assert` before it",
        )
    }

    fn atomic_result(&self, statement: &str, span: Span) -> Fallible<Type> {
        self.commits.clone().ok_or_else(|| {
            let message = format!("`{statement}` needs a function with an atomic contract");
            let note = "it cannot stand in a closure or a local function within that function";
            Diagnostic::error(Code::Ghost, span, message).note(note).into()
        })
    }

    fn commit(&mut self, call: &Call) -> Fallible<StatementKind> {
        let ty = self.atomic_result("commit", call.span)?;
        let [first, rest @ ..] = &call.args[..] else { return Ok(StatementKind::Commit(None)) };
        let span = first.span.to(call.span);
        let kind = match (&first.kind, rest) {
            (_, []) => self.expr(first, &ty)?.kind,
            (ast::ExprKind::Construct(path, None), [arg]) => {
                self.construct(path, Some(arg), &ty, span)?
            }
            _ => self.apply(Call::extending(first, rest, span), &ty)?,
        };
        Ok(StatementKind::Commit(Some(Expr { kind, ty, span })))
    }

    fn action(&mut self, action: Action, call: Call) -> Fallible<StatementKind> {
        let (span, prop) = (call.span, plain(TypeId::PROP));
        let (witnesses, kind) =
            self.with_witnesses(Vec::new(), |typer| typer.apply(call, &prop))?;
        let target =
            if let ExprKind::Prop(id, ..) = kind { Some(&self.program[id].kind) } else { None };
        match (action, target) {
            (Action::Fold | Action::Unfold, Some(PredicateKind::Defined { .. }))
            | (Action::Share | Action::Open | Action::Close, Some(PredicateKind::Invariant(_))) => {
                Ok(StatementKind::Apply(action, witnesses, Expr { kind, ty: prop, span }))
            }
            (Action::Fold | Action::Unfold, _) => {
                type_error(span, "`fold` and `unfold` need a predicate that has a definition")
            }
            _ => type_error(span, "`share`, `open` and `close` need an invariant"),
        }
    }
}

fn word(head: Head<'_>) -> Option<&str> {
    let Head::Name(ast::Path { modules, name }) = head else { return None };
    modules.is_empty().then_some(&name.text)
}

/// These words are not reserved: they name an action only at the start of a statement.
fn action(head: Head) -> Option<Action> {
    match word(head)? {
        "share" => Some(Action::Share),
        "open" => Some(Action::Open),
        "close" => Some(Action::Close),
        "fold" => Some(Action::Fold),
        "unfold" => Some(Action::Unfold),
        _ => None,
    }
}
