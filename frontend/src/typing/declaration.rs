//! Predicates, invariants, logic functions and lemmas.

use super::contract::Owner;
use super::scope::{Bindings, Role, Value};
use super::{Typer, distinct};
use crate::core::*;
use crate::failure::Fallible;
use crate::graph;
use crate::make::{binding, boolean, plain, truth, var};
use crate::syntax::ast;
use crate::syntax::logic::{self, Declaration, DeclarationKind, Modifier};
use rustc_hash::FxHashMap;

/// A declaration whose name is in scope, and whose body is still to be read.
struct Announced {
    value: Value,
    params: Bindings<Value>,
    type_names: FxHashMap<String, Type>,
}

/// Until recursion is found, every function and lemma has one, to keep its measures in.
fn measured(decreases: Vec<Expr>) -> Option<Recursion> {
    Some(Recursion { group: 0, decreases })
}

/// The indices of those that depend on each other. A group comes after those that it depends on,
/// whatever their order, so that each is generalised before it is used.
pub fn groups(all: &[Declaration]) -> Fallible<Vec<Vec<usize>>> {
    distinct(all.iter().map(|declaration| &declaration.name))?;
    let places: FxHashMap<_, _> = all.iter().map(|each| &each.name.text).zip(0..).collect();
    let mentioned = |each: &Declaration| {
        each.mentions.iter().filter_map(|name| places.get(name)).copied().collect()
    };
    let edges: Vec<Vec<usize>> = all.iter().map(mentioned).collect();
    Ok(graph::components(&edges).into_iter().map(|component| component.nodes).collect())
}

impl Typer {
    /// Reads one of the [`groups`], and returns what its names mean.
    pub(super) fn declarations(
        &mut self,
        all: &[Declaration],
        group: &[usize],
    ) -> Fallible<Vec<Value>> {
        let group: Vec<_> = group.iter().map(|index| &all[*index]).collect();
        self.in_annotation(|typer| typer.declaration_group(&group))
    }

    fn declaration_group(&mut self, group: &[&Declaration]) -> Fallible<Vec<Value>> {
        let values = self.deeper(|typer| {
            let announced: Vec<_> =
                group.iter().map(|each| typer.announce(each)).collect::<Fallible<_>>()?;
            let mut values = Vec::new();
            for (declaration, Announced { value, params, type_names }) in
                group.iter().zip(announced)
            {
                typer.type_names = type_names;
                typer.scoped(|typer| {
                    typer.scope.values.extend(params);
                    typer.define(&value, declaration)
                })?;
                values.push(value);
            }
            Ok(values)
        })?;
        let mut generalised = Vec::new();
        for value in &values {
            let types = self.interface(value);
            let Some(span) = self.signature_mut(value).map(|signature| signature.span) else {
                continue;
            };
            let generics = self.generics(&types, span)?;
            generalised.extend(&generics);
            self.signature_mut(value)
                .into_iter()
                .for_each(|signature| signature.generics = generics.clone());
        }
        self.table.generalise(&generalised);
        Ok(values)
    }

    pub(super) fn signature_mut(&mut self, value: &Value) -> Option<&mut Signature> {
        match value {
            Value::Predicate(id) => Some(&mut self.program.predicates[id.0 as usize].signature),
            Value::Logic(id) => Some(&mut self.program.logic_functions[id.0 as usize].signature),
            Value::Lemma(id) => Some(&mut self.program.lemmas[id.0 as usize].signature),
            _ => None,
        }
    }

    /// The types that a use of the declaration has to do with.
    fn interface(&self, value: &Value) -> Vec<Type> {
        let program = &self.program;
        let types =
            |all: &[VarId]| all.iter().map(|id| program[*id].ty.clone()).collect::<Vec<_>>();
        match *value {
            Value::Predicate(id) => types(&program[id].signature.params),
            Value::Logic(id) => {
                [types(&program[id].signature.params), vec![program[id].result.clone()]].concat()
            }
            Value::Lemma(id) => {
                let Lemma { signature, contract, .. } = &program[id];
                [types(&signature.params), types(&contract.given), types(&[contract.result])]
                    .concat()
            }
            _ => Vec::new(),
        }
    }

    fn announce(&mut self, declaration: &Declaration) -> Fallible<Announced> {
        self.type_names.clear();
        let (name, span) = (&declaration.name.text, declaration.name.span);
        let mark = self.scope.values.mark();
        let params = self.binders(&declaration.params, Role::GhostParameter)?;
        let signature = Signature {
            name: self.qualified(name),
            generics: Vec::new(),
            params,
            scope: self.context.declarations,
            span,
        };
        let params = self.scope.values.take_since(mark);
        let value = match &declaration.kind {
            DeclarationKind::Predicate(_) => self.add_predicate(
                signature,
                PredicateKind::Defined { body: truth(span), recursive: false },
                &[],
            ),
            DeclarationKind::Invariant(_) => {
                self.add_predicate(signature, PredicateKind::Invariant(truth(span)), &[])
            }
            DeclarationKind::Abstract(modifiers) => {
                let duplicable = modifiers.contains(&Modifier::Duplicable);
                self.add_predicate(signature, PredicateKind::Abstract { duplicable }, modifiers)
            }
            DeclarationKind::Function { result, .. } => {
                let result = self.optional_type(result.as_ref())?;
                let all = &mut self.program.logic_functions;
                all.push(LogicFunction {
                    signature,
                    result,
                    body: None,
                    ensures: None,
                    proved_with: self.context.proved_with,
                    recursion: None,
                });
                Value::Logic(LogicFunctionId(all.len() as u32 - 1))
            }
            DeclarationKind::Lemma { result, .. } => {
                let result = match result {
                    Some(result) => self.optional_type(result.ty.as_ref())?,
                    None => plain(TypeId::UNIT),
                };
                let empty = self.precondition(&[], span)?;
                let contract = self.contract(empty, &result, Owner::Lemma)?;
                self.program.lemmas.push(Lemma {
                    signature,
                    contract,
                    proof: Vec::new(),
                    recursion: None,
                    machine: None,
                });
                Value::Lemma(LemmaId(self.program.lemmas.len() as u32 - 1))
            }
        };
        self.scope.values.bind(name, value.clone());
        Ok(Announced { value, params, type_names: std::mem::take(&mut self.type_names) })
    }

    fn add_predicate(
        &mut self,
        signature: Signature,
        kind: PredicateKind,
        modifiers: &[Modifier],
    ) -> Value {
        let (objective, local) =
            (modifiers.contains(&Modifier::Objective), modifiers.contains(&Modifier::Local));
        self.program.predicates.push(Predicate {
            signature,
            kind,
            objective,
            local,
            is_parameter: false,
        });
        Value::Predicate(PredicateId(self.program.predicates.len() as u32 - 1))
    }

    /// The `ensures` clauses of a logic function, as one term about a variable for its result.
    fn postcondition(&mut self, all: &[ast::Expr], ty: &Type) -> Fallible<Option<(VarId, Expr)>> {
        let Some((first, rest)) = all.split_first() else { return Ok(None) };
        let result = self.variable("result", ty, first.span);
        self.bind(result, Role::Ghost);
        self.nested(all.len(), first.span, |typer| {
            let mut fact = typer.condition(first)?;
            for next in rest {
                let span = first.span.to(next.span);
                fact = boolean(ExprKind::And(fact.into(), typer.condition(next)?.into()), span);
            }
            Ok(Some((result, fact)))
        })
    }

    /// A `let result = e` among the statements chooses the result, if the lemma has one.
    fn proof(
        &mut self,
        all: &[logic::Statement],
        result: Option<VarId>,
    ) -> Fallible<Vec<Statement>> {
        let mark = self.scope.values.mark();
        let mut proof = self.statements(all)?;
        let chosen = self.scope.values.since(mark).iter().rfind(|bound| &*bound.0 == "result");
        if let (Some(result), Some(&(_, Value::Variable(chosen, _)))) = (result, chosen) {
            let Variable { ty, span, .. } = &self.program[chosen];
            let (value, span) = (var(chosen, ty, *span), *span);
            self.expect(&value.ty, &self.program[result].ty.clone(), span)?;
            proof.push(Statement { kind: StatementKind::Let(binding(result, span), value), span });
        }
        Ok(proof)
    }

    fn define(&mut self, value: &Value, declaration: &Declaration) -> Fallible<()> {
        match (value, &declaration.kind) {
            (
                Value::Predicate(id),
                DeclarationKind::Predicate(written) | DeclarationKind::Invariant(written),
            ) => {
                let assertion = self.closed([written], written.span)?;
                if let PredicateKind::Defined { body, .. } | PredicateKind::Invariant(body) =
                    &mut self.program.predicates[id.0 as usize].kind
                {
                    *body = assertion;
                }
            }
            (Value::Logic(id), DeclarationKind::Function { body, decreases, ensures, .. }) => {
                let result = self.program[*id].result.clone();
                let body = body.as_ref().map(|body| self.expr(body, &result)).transpose()?;
                let recursion =
                    measured(self.measures(decreases.as_deref())?).filter(|_| body.is_some());
                let ensures = self.postcondition(ensures, &result)?;
                let function = &mut self.program.logic_functions[id.0 as usize];
                (function.body, function.ensures, function.recursion) = (body, ensures, recursion);
            }
            (Value::Lemma(id), DeclarationKind::Lemma { result, contract: clauses, proof }) => {
                let start = clauses.first().map_or(declaration.name.span, |first| first.span);
                let mut precondition = self.precondition(clauses, start)?;
                precondition.result_name = result.as_ref().map(|result| &*result.name.text);
                let ty = self.program[self.program[*id].contract.result].ty.clone();
                let contract = self.contract(precondition, &ty, Owner::Lemma)?;
                let recursion = measured(self.lemma_measures(clauses)?);
                let proof = self.proof(proof, result.as_ref().map(|_| contract.result))?;
                let lemma = &mut self.program.lemmas[id.0 as usize];
                (lemma.contract, lemma.proof, lemma.recursion) = (contract, proof, recursion);
            }
            _ => {}
        }
        Ok(())
    }
}
