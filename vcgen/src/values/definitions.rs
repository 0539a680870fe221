//! Logic functions. A recursive one becomes an axiom only once it is shown to terminate.

use super::{Env, Measured, RecursiveCall};
use crate::explain::Failure;
use crate::verifier::Verifier;
use rustc_hash::{FxHashMap, FxHashSet};
use vantage_encoding::{Facts, Op, Sort, Symbol, Template, Term};
use vantage_frontend::core::{LogicFunctionId, Recursion};
use vantage_frontend::span::Span;

/// More functions than can call each other, unless their types grow at each call.
const MAX_DRAFTS: usize = 200;

#[derive(Default)]
pub struct Definitions {
    symbols: FxHashMap<(LogicFunctionId, Vec<Sort>), Symbol>,
    /// The recursion groups being defined.
    groups: Vec<u32>,
    drafts: Vec<Draft>,
    call_spans: FxHashMap<Term, Span>,
    /// Why a function was left without its axiom.
    pub(super) failures: Vec<(LogicFunctionId, Failure)>,
    /// The function whose `ensures` is being proved, its parameters, and its recursive calls.
    pub(super) proving: Option<LogicFunctionId>,
    pub(super) params: Vec<Term>,
    pub(super) smaller: Vec<((LogicFunctionId, Vec<Sort>), RecursiveCall)>,
}

struct Draft {
    function: LogicFunctionId,
    group: u32,
    symbol: Symbol,
    sorts: Vec<Sort>,
    measured: Measured,
    body: Term,
}

impl<'a> Verifier<'a> {
    pub fn apply_logic(
        &mut self,
        id: LogicFunctionId,
        sorts: Vec<Sort>,
        args: &[Term],
        at: Span,
    ) -> Term {
        let function = &self.program[id];
        let env = Env::of_signature(&function.signature, &sorts, args);
        if let (Some(body), None) = (&function.body, &function.recursion) {
            return self.evaluate(&env, body);
        }
        if let Some(value) = self.dispatch(id, &env, args) {
            return value;
        }
        let key = (id, sorts);
        let symbol = self.definitions.symbols.get(&key).copied().unwrap_or_else(|| {
            let result = self.sort(&env, &function.result);
            let symbol = self.terms.symbol(&function.signature.name, result);
            self.definitions.symbols.insert(key.clone(), symbol);
            match &function.recursion {
                Some(recursion) => self.define(id, symbol, key.1, recursion),
                None => self.adopt_law(id, symbol, &key.1),
            }
            symbol
        });
        let call = self.terms.apply(symbol, args);
        self.definitions.call_spans.insert(call, at);
        self.terms.compute(call)
    }

    fn define(
        &mut self,
        id: LogicFunctionId,
        symbol: Symbol,
        sorts: Vec<Sort>,
        recursion: &'a Recursion,
    ) {
        let (function, group) = (&self.program[id], recursion.group);
        let Some(body) = &function.body else { return };
        if self.definitions.groups.len() > MAX_DRAFTS {
            return;
        }
        let outermost = !self.definitions.groups.contains(&group);
        self.definitions.groups.push(group);
        let (variables, env) =
            (&function.signature.params, &Env::of_signature(&function.signature, &sorts, &[]));
        let params = self.placeholders(env, variables);
        let env = env.with(variables, &params);
        let body = self.evaluate(&env, body);
        let measured = self.measured(&env, &function.signature, recursion);
        self.definitions.groups.pop();
        self.definitions.drafts.push(Draft { function: id, group, symbol, sorts, measured, body });
        if outermost {
            let drafts =
                self.definitions.drafts.extract_if(.., |draft| draft.group == group).collect();
            self.define_group(drafts);
        }
    }

    fn define_group(&mut self, drafts: Vec<Draft>) {
        let mut terminates = true;
        for draft in &drafts {
            let mut walk = CallSearch {
                drafts: &drafts,
                seen: FxHashSet::default(),
                found: Vec::new(),
                callees: Vec::new(),
            };
            walk.visit(self, draft.body, Term::TRUE);
            if let Some(failure) =
                self.find_endless_call(&draft.measured, &walk.found, drafts.len())
            {
                self.definitions.failures.push((draft.function, failure));
                terminates = false;
            }
            if self.definitions.proving == Some(draft.function) {
                self.definitions.smaller.extend(walk.callees.into_iter().zip(walk.found));
            }
        }
        for draft in drafts.iter().filter(|_| terminates) {
            self.terms.define(
                draft.symbol,
                Template { params: draft.measured.params[..].into(), body: draft.body },
            );
            if self.definitions.proving == Some(draft.function) {
                self.definitions.params.clone_from(&draft.measured.params);
            }
            self.adopt_law(draft.function, draft.symbol, &draft.sorts);
        }
    }
}

/// Finds the recursive calls in a body, each with the condition under which its value matters.
struct CallSearch<'d> {
    drafts: &'d [Draft],
    seen: FxHashSet<(Term, Term)>,
    found: Vec<RecursiveCall>,
    callees: Vec<(LogicFunctionId, Vec<Sort>)>,
}

impl CallSearch<'_> {
    fn callee(&self, op: &Op) -> Option<&Draft> {
        self.drafts.iter().find(|draft| *op == Op::Apply(draft.symbol))
    }

    fn has_call(&self, verifier: &Verifier, term: Term) -> bool {
        let parts = verifier.terms.parts_since(term, Term::FALSE);
        parts.into_iter().any(|part| self.callee(&verifier.terms.node(part).op).is_some())
    }

    fn visit(&mut self, verifier: &Verifier, term: Term, matters: Term) {
        let (terms, node) = (verifier.terms, verifier.terms.node(term));
        if !self.seen.insert((term, matters)) || !self.has_call(verifier, term) {
            return;
        }
        if let Some(callee) = self.callee(&node.op) {
            let mut facts = Facts::default();
            facts.push(matters);
            let span = verifier.definitions.call_spans.get(&term).copied();
            let named = (callee.function, callee.sorts.clone());
            let (callee, args) = (callee.measured.clone(), node.args.to_vec());
            self.callees.push(named);
            self.found.push(RecursiveCall {
                span: span.unwrap_or(callee.span),
                callee,
                args,
                facts,
            });
        }
        let others = || node.args.iter().copied().filter(|&part| !self.has_call(verifier, part));
        let conditions = match node.op {
            Op::Ite => vec![Term::TRUE, node.args[0], terms.not(node.args[0])],
            Op::And => vec![terms.all(others()); node.args.len()],
            Op::Or => vec![terms.not(terms.any(others())); node.args.len()],
            _ => vec![Term::TRUE; node.args.len()],
        };
        for (&part, condition) in node.args.iter().zip(conditions) {
            self.visit(verifier, part, terms.and(matters, condition));
        }
    }
}
