//! Warnings for a proof that holds for want of cases. They are sought once the proof has passed, so
//! their queries cannot change a verdict. Where the solver gives up there is no warning.

use crate::assertions::Instance;
use crate::state::State;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier};
use rustc_hash::{FxHashMap, FxHashSet};
use vantage_encoding::{Answer, Facts, Term};
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::{Code, Diagnostic};
use vantage_frontend::span::Span;

/// What a proof has met.
#[derive(Default)]
pub struct Coverage<'a> {
    visits: Vec<(*const Expr, Facts)>,
    /// The contracts that are proved, with the state before the precondition.
    contracts: Vec<(&'a Contract, Env<'a>, State)>,
    /// The first instance of each invariant that is opened, and where.
    invariants: Vec<(Instance<'a>, Span)>,
    /// Once the solver has given up, it is asked no more about the item.
    gave_up: bool,
}

/// For each expression that was run, whether some run of it is possible.
type Reached = FxHashMap<*const Expr, bool>;

impl<'a> Verifier<'a> {
    pub fn cover_step(&mut self, expr: &'a Expr) {
        if self.program.owns(expr.span) && !is_trivial(expr) {
            self.coverage.visits.push((expr, self.state.facts.clone()));
        }
    }

    /// A lemma that ensures `false` is there to show a contradiction.
    pub fn cover_contract(&mut self, env: &Env<'a>, contract: &'a Contract, is_lemma: bool) {
        if self.program.owns(contract.span) && !(is_lemma && is_false(&contract.ensures)) {
            self.coverage.contracts.push((contract, env.clone(), self.state.clone()));
        }
    }

    pub fn cover_invariant(&mut self, instance: &Instance<'a>, span: Span) {
        if !self.coverage.invariants.iter().any(|known| known.0.id == instance.id) {
            self.coverage.invariants.push((instance.clone(), self.user_span(span)));
        }
    }

    /// `code` is what the item has run. A contradiction explains the code that it cuts off.
    ///
    /// Looking into an assertion uses up errors and assumptions that are reported only once. So that
    /// waits for the last item of the task, after which nothing is proved.
    pub fn warn_if_vacuous(&mut self, code: &[&'a Expr], is_last: bool) {
        let visits = std::mem::take(&mut self.coverage.visits);
        if self.has_error() {
            return;
        }
        let (before, mut reached) = (self.diagnostics.len(), Reached::default());
        self.coverage.gave_up = false;
        let usual = self.prover.set_rlimit(|usual| usual / 10);
        // Backwards, since a possible step answers for all that lead to it.
        for (expr, facts) in visits.iter().rev() {
            if reached.get(expr) != Some(&true) {
                reached.insert(*expr, self.is_possible(facts));
            }
        }
        if is_last {
            self.warn_of_contradictions();
        }
        self.prover.set_rlimit(|_| usual);
        let mut dead = Vec::new();
        if self.diagnostics.len() == before {
            code.iter().for_each(|expr| find_dead(self, expr, &reached, &mut dead));
        }
        dead.retain(|&span| self.program.owns(span));
        for span in dead {
            let warning =
                Diagnostic::error(Code::Vacuous, span, "the proof cannot reach this code");
            self.warn(warning.note(
                "nothing is proved of it; write `assert false` for a case that cannot happen",
            ));
        }
    }

    fn warn_of_contradictions(&mut self) {
        let mut seen = FxHashSet::default();
        for (contract, env, state) in std::mem::take(&mut self.coverage.contracts) {
            if seen.insert(std::ptr::from_ref(contract)) {
                self.warn_of_precondition(contract, &env, state);
            }
        }
        for (instance, span) in std::mem::take(&mut self.coverage.invariants) {
            self.warn_of_invariant(&instance, span);
        }
    }

    fn warn_of_precondition(&mut self, contract: &'a Contract, env: &Env<'a>, state: State) {
        let mut clause = &contract.requires;
        let facts = state.facts.clone();
        let is_contradictory = self.contradicts(state, |this| {
            let env = this.assume_precondition(env, contract)?;
            let Some(atomic) = &contract.atomic else { return Ok(()) };
            if this.is_possible(&this.state.facts.clone()) {
                clause = &atomic.requires;
            }
            let env = this.with_unknowns(&env, &atomic.binders);
            this.produce_here(&env, &atomic.requires)
        });
        if is_contradictory && self.is_possible(&facts) {
            let warning =
                Diagnostic::error(Code::Vacuous, clause.span, "this precondition is contradictory");
            self.warn(warning.note("no caller can meet it, so the proof says nothing"));
        }
    }

    fn warn_of_invariant(&mut self, instance: &Instance<'a>, span: Span) {
        let (chunk, signature) =
            (instance.chunk(Term::BOTTOM, span), &instance.predicate.signature);
        if self.contradicts(State::new(Term::BOTTOM), |this| this.produce_body(&chunk)) {
            let message = format!("the invariant `{}` is contradictory", signature.name);
            let warning = Diagnostic::error(Code::Vacuous, span, message).labelled("opened here");
            let warning = warning.related(signature.span, "declared here");
            self.warn(warning.note("nothing can share it, so the proof says nothing"));
        }
    }

    /// Whether no state is left after `assume`. Nothing that it reports or relies on is kept.
    fn contradicts(&mut self, state: State, assume: impl FnOnce(&mut Self) -> Step) -> bool {
        let (diagnostics, assumptions) = (self.diagnostics.len(), self.assumptions.len());
        let (outcome, after) = self.aside(state, |this| this.attempt(assume));
        let is_quiet = self.diagnostics.len() == diagnostics;
        self.diagnostics.truncate(diagnostics);
        self.assumptions.truncate(assumptions);
        match outcome {
            Ok(()) => !self.is_possible(&after.facts),
            Err(Stop::Ended) => is_quiet,
            Err(Stop::Failed(_)) => false,
        }
    }

    fn is_possible(&mut self, facts: &Facts) -> bool {
        if self.coverage.gave_up {
            return true;
        }
        let answer = self.prover.prove(facts, Term::FALSE);
        self.coverage.gave_up = answer == Answer::Unknown;
        answer != Answer::Proved
    }
}

fn is_false(assertion: &Assertion) -> bool {
    match &assertion.kind {
        AssertionKind::Pure(expr) => matches!(expr.kind, ExprKind::Literal(Literal::Bool(false))),
        AssertionKind::Star(parts) => parts.iter().any(is_false),
        _ => false,
    }
}

/// The largest parts of `expr` that no path reaches.
fn find_dead(verifier: &Verifier, expr: &Expr, reached: &Reached, dead: &mut Vec<Span>) {
    if reached.get(&std::ptr::from_ref(expr)) != Some(&true) {
        return dead.extend((!is_idle(verifier, expr)).then_some(expr.span));
    }
    let bodies = |arms| Vec::from_iter(<[Arm<Expr>]>::iter(arms).map(|arm| &arm.body));
    let next = match &expr.kind {
        ExprKind::Let(_, body) | ExprKind::Functions(_, body) | ExprKind::Ghost(_, body) => {
            vec![&**body]
        }
        ExprKind::If(_, yes, no) => vec![&**yes, no],
        ExprKind::Match(_, arms) | ExprKind::Try { returns: Some(arms), .. } => bodies(arms),
        ExprKind::While { body, .. } => vec![&**body],
        ExprKind::For(each) => vec![&each.body],
        _ => Vec::new(),
    };
    for child in Node::Expr(expr).children() {
        let part = match child {
            Node::Expr(part) => part,
            // Which cases of a helper are needed depends on calls that the item may not see.
            Node::Function(function)
                if function.contract.is_some()
                    || function.params.iter().all(|it| bound_by(it).is_empty()) =>
            {
                &function.body
            }
            _ => continue,
        };
        // A handler, a second test or a closure that never runs is a precaution, and no gap.
        if next.iter().any(|&it| std::ptr::eq(it, part))
            || reached.get(&std::ptr::from_ref(part)) == Some(&true)
        {
            find_dead(verifier, part, reached, dead);
        }
    }
}

/// Whether the code does nothing, or ends by saying that it should not be reached.
fn is_idle(verifier: &Verifier, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Ghost(_, body) => is_idle(verifier, body),
        ExprKind::Let(bindings, body) if bindings.iter().all(|it| is_idle(verifier, &it.1)) => {
            is_idle(verifier, body)
        }
        _ => is_trivial(expr) || gives_up(verifier, expr),
    }
}

fn is_trivial(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Construct(_, args) => args.is_empty(),
        kind => matches!(kind, ExprKind::Var(..) | ExprKind::Literal(_)),
    }
}

fn gives_up(verifier: &Verifier, expr: &Expr) -> bool {
    let program = verifier.program;
    let only_raises = |id: VarId| {
        let Variable { name, span, .. } = &program[id];
        program.is_in_library(*span)
            && ["raise", "raise_notrace", "failwith", "invalid_arg"].contains(&name.as_str())
    };
    match &expr.kind {
        ExprKind::Apply(call) => {
            matches!(call.function.kind, ExprKind::Var(id, _) if only_raises(id))
                || verifier
                    .catalogue
                    .inlined(call)
                    .is_some_and(|helper| gives_up(verifier, &helper.body))
        }
        ExprKind::Prim(Prim::Raise, _) => true,
        ExprKind::Prim(Prim::Assert, args) => {
            matches!(args[0].kind, ExprKind::Literal(Literal::Bool(false)))
        }
        ExprKind::Prim(Prim::Cast, args) => gives_up(verifier, &args[0]),
        ExprKind::Ghost(_, body) | ExprKind::Let(_, body) => gives_up(verifier, body),
        _ => false,
    }
}
