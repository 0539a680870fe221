//! Ghost statements. They take no step: invariants stay open, and the view stays as it is.

use crate::catalogue::Trait;
use crate::explain::{Blame, Problem, Site};
use crate::probe::Moment;
use crate::values::{Env, Matching, RecursiveCall};
use crate::verifier::{Step, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::*;
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    /// Answers with `env` and what the statements bind.
    pub fn run_ghost(&mut self, env: &Env<'a>, statements: &'a [Statement]) -> Step<Env<'a>> {
        statements.iter().try_fold(env.clone(), |env, statement| self.run_statement(env, statement))
    }

    /// As [`Self::run_ghost`] at top level, where what they bind stays for later definitions.
    pub fn run_top_level_ghost(&mut self, statements: &'a [Statement]) -> Step {
        let env = self.run_ghost(&Env::default(), statements)?;
        for statement in statements {
            match &statement.kind {
                StatementKind::Let(pattern, _) => self.publish(&env, &bound_by(pattern)),
                StatementKind::Assert(bound, _)
                | StatementKind::Assume(bound, _)
                | StatementKind::Apply(_, bound, _) => {
                    self.publish(&env, bound);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn run_statement(&mut self, mut env: Env<'a>, statement: &'a Statement) -> Step<Env<'a>> {
        let span = self.user_span(statement.span);
        self.observe(Moment::Before, Node::Statement(statement), &env);
        match &statement.kind {
            StatementKind::Let(pattern, value) => {
                let value = self.run(&env, value)?;
                self.bind_named(&mut env, pattern, value);
            }
            StatementKind::Assert(binders, assertion) => {
                let heap = self.state.heap.clone();
                env = self.pay(
                    &env,
                    binders,
                    assertion,
                    Site::new(Code::Assertion, span, "this assertion", ""),
                )?;
                // What was proved becomes a fact, so that later goals can start from it.
                self.produce_here(&env, assertion)?;
                self.state.heap = heap;
            }
            StatementKind::Assume(binders, assertion) => {
                self.rely_on(statement.span, "this `assume` holds".into());
                env = self.with_unknowns(&env, binders);
                self.produce_here(&env, assertion)?;
            }
            StatementKind::Apply(action, binders, prop) => {
                env = self.run_action(&env, *action, binders, prop, span)?
            }
            StatementKind::If(condition, yes, no) => {
                self.fork(&env, condition, |this, holds| {
                    this.run_ghost(&env, if holds { yes } else { no }).map(drop)
                })?
            }
            StatementKind::Match(subject, arms) => {
                let subject = self.run(&env, subject)?;
                let arm = &mut |this: &mut Self, env: &Env<'a>, body: &'a Vec<_>| {
                    this.run_ghost(env, body).map(drop)
                };
                self.first_match(&env, (subject, arms), Matching::Code, arm, &mut |_| Ok(()))?;
            }
            StatementKind::Commit(result) => {
                let result =
                    result.as_ref().map(|result| self.promised(&env, result)).transpose()?;
                self.commit_here(result, span)?;
            }
            StatementKind::Look => self.look(span)?,
            StatementKind::Lemma { lemma, types, args, result } => {
                let args = args.iter().map(|arg| self.run(&env, arg)).collect::<Step<Vec<_>>>()?;
                let sorts = self.sorts_of(&env, types);
                let value = self.call_lemma(&self.program[*lemma], &sorts, args, span)?;
                env = env.with(result.as_slice(), &[value]);
            }
        }
        self.observe(Moment::After, Node::Statement(statement), &env);
        Ok(env)
    }

    fn call_lemma(
        &mut self,
        lemma: &'a Lemma,
        sorts: &[vantage_encoding::Sort],
        args: Vec<Term>,
        span: Span,
    ) -> Step<Term> {
        let Lemma { signature, contract, recursion, .. } = lemma;
        let name = format!("`{}`", signature.name);
        self.check_lemma_can_open(lemma, span)?;
        self.trust(&name, contract, signature.span);
        let env = Env::of_signature(signature, sorts, &args);
        let site = Site::new(
            Code::Precondition,
            span,
            &format!("the precondition of {name}"),
            "at this call",
        );
        let after = self.pay(&env, &contract.given, &contract.requires, site)?;
        if let Some(recursion) =
            recursion.as_ref().filter(|r| Some(r.group) == self.calls.recursion_group)
        {
            let params = self.placeholders(&env, &signature.params);
            let callee = self.measured(&env.with(&signature.params, &params), signature, recursion);
            self.calls.recursive.push(RecursiveCall {
                callee,
                args,
                facts: self.state.facts.clone(),
                span,
            });
        }
        let sort = self.sort(&env, &self.program[contract.result].ty);
        let result = self.fresh("result", sort);
        self.produce_here(&after.with(&[contract.result], &[result]), &contract.ensures)?;
        Ok(result)
    }

    /// A lemma runs within the caller's step, so no invariant that it may open can be open.
    fn check_lemma_can_open(&mut self, lemma: &'a Lemma, span: Span) -> Step {
        if self.state.open.is_empty() {
            return Ok(());
        }
        let nodes: Vec<_> = lemma
            .proof
            .iter()
            .map(Node::Statement)
            .chain([Node::Contract(&lemma.contract)])
            .collect();
        let traits = self.catalogue.traits(&nodes);
        let may_open = |id: &PredicateId| {
            traits.contains(&Trait::Opens(*id)) || self.catalogue.may_open_unseen(&traits, *id)
        };
        let opened = Vec::from_iter(
            (0..self.program.predicates.len() as u32).map(PredicateId).filter(may_open),
        );
        for open in self.state.open.clone() {
            if let Some(&id) = opened.iter().find(|&&id| self.keeps_open(&open, id)) {
                let (lemma, invariant) = (&lemma.signature.name, &self.program[id].signature.name);
                let problem = Problem::plain(
                    &format!("`{lemma}` may open `{invariant}`, which is open already"),
                    "",
                );
                let site = Site::new(Code::Reentrancy, span, "", "called here");
                self.require(
                    self.terms.not(open.guard),
                    Blame::new(&site, problem).beside(open.span, "opened here"),
                )?;
            }
        }
        Ok(())
    }

    /// The `e` of `commit e`. Only matches of real code can have called for its cast.
    fn promised(&mut self, env: &Env<'a>, result: &'a Expr) -> Step<Term> {
        let ExprKind::Prim(Prim::Cast, operand) = &result.kind else {
            return self.run(env, result);
        };
        let (value, sort) = (self.run(env, &operand[0])?, self.sort(env, &result.ty));
        self.as_code(|this| this.assume_reversible(value, sort, Term::TRUE));
        Ok(self.cast(value, sort))
    }
}
