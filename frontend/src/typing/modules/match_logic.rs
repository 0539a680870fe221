//! Matches predicates, logic functions and lemmas.
//!
//! The signature's are first declared as usual, which gives them types. One with no body then gets
//! the structure's for its body, and what the signature says of it becomes a claim or a lemma.

use super::identity::Identity;
use super::matching::Matching;
use crate::checks::{Claim, ClaimKind};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::Fallible;
use crate::lowering::Declared;
use crate::make::{binding, curry, let_assertion, plain, substitute, truth, var};
use crate::span::Span;
use crate::syntax::ast::Name;
use crate::syntax::logic::{Declaration, DeclarationKind};
use crate::typing::Typer;
use crate::typing::scope::{Names, Value};

pub fn has_body(declaration: &Declaration) -> bool {
    matches!(
        declaration.kind,
        DeclarationKind::Predicate(_)
            | DeclarationKind::Invariant(_)
            | DeclarationKind::Function { body: Some(_), .. }
    )
}

fn holds(prop: Expr) -> Assertion {
    Assertion { span: prop.span, kind: AssertionKind::Holds(prop) }
}

impl Typer {
    pub(super) fn match_logic(
        &mut self,
        names: &Names,
        all: &[Declaration],
        group: &[usize],
        matching: &mut Matching,
    ) -> Fallible<()> {
        let values = self.scoped(|typer| typer.declare_logic(all, group))?;
        self.exporting(|typer| {
            for (index, value) in group.iter().zip(values) {
                let meaning = typer.match_declaration(names, &all[*index], value, matching)?;
                typer.scope.values.bind(&all[*index].name.text, meaning);
            }
            Ok(())
        })
    }

    /// Returns what the name means in the rest of the signature.
    fn match_declaration(
        &mut self,
        names: &Names,
        written: &Declaration,
        value: Value,
        matching: &mut Matching,
    ) -> Fallible<Value> {
        let (name, found) = (&written.name, names.declaration(&written.name.text));
        let (declared, actual) = match (&value, found) {
            (Value::Lemma(id), _) => {
                return self.match_lemma(*id, found, name, matching).map(|()| value);
            }
            (Value::Predicate(id), Some(Value::Predicate(other))) => {
                (Declared::Predicate(*id), Declared::Predicate(*other))
            }
            (Value::Logic(id), Some(Value::Logic(other))) => {
                (Declared::Function(*id), Declared::Function(*other))
            }
            (_, None) if has_body(written) => {
                self.take_over(&value, matching.scope);
                return Ok(value);
            }
            (Value::Predicate(_), _) => return self.missing("predicate", name, matching),
            _ => return self.missing("logic function", name, matching),
        };
        let [ours, theirs] = [declared, actual].map(|each| self.scheme(each));
        let types = self.declared_instance(&theirs, &ours, name, matching)?;
        let is_alias = types == ours.own_types();
        let span = self.in_module(theirs.span);
        let mut claims = Vec::new();
        match (declared, actual) {
            _ if has_body(written) && !is_alias => {
                return self.other_parameters(&theirs, &ours, name, matching);
            }
            (_, Declared::Predicate(id))
                if matches!(written.kind, DeclarationKind::Invariant(_)) =>
            {
                self.rename(Identity::Invariant(id.0 as usize), name, matching)?;
                claims.push(ClaimKind::SameDefinition);
            }
            _ if has_body(written) => claims.push(ClaimKind::SameDefinition),
            (Declared::Predicate(id), Declared::Predicate(other)) => {
                let Predicate { objective, local, .. } = self.program[id];
                claims.extend(objective.then_some(ClaimKind::Objective));
                claims.extend((!local).then_some(ClaimKind::NotLocal));
                if self.is_duplicable(id) && !self.is_duplicable(other) {
                    let held = || holds(self.applied(declared, ours.own_types(), &ours, span));
                    let twice = Assertion { kind: AssertionKind::Star(vec![held(), held()]), span };
                    self.obligation(&ours, [held(), twice], name, span, matching);
                }
                let body = holds(self.applied(actual, types, &ours, name.span));
                let predicate = &mut self.program.predicates[id.0 as usize];
                predicate.kind = PredicateKind::Defined { body, recursive: false };
                predicate.local = false;
            }
            (Declared::Function(id), _) => {
                let body = self.applied(actual, types, &ours, name.span);
                self.program.logic_functions[id.0 as usize].body = Some(body);
            }
            (Declared::Predicate(_), Declared::Function(_)) => {}
        }
        if let Declared::Function(id) = declared
            && let Some((result, fact)) = self.program.logic_functions[id.0 as usize].ensures.take()
        {
            let (call, place) = (self.applied(declared, ours.own_types(), &ours, span), fact.span);
            let fact = Assertion { kind: AssertionKind::Pure(fact), span: place };
            let ensures = let_assertion(vec![(binding(result, place), call)], fact, place);
            self.obligation(&ours, [truth(span), ensures], name, span, matching);
        }
        if matching.scope == Scope::Checked {
            self.claims.extend(claims.into_iter().map(|kind| Claim {
                declared,
                actual,
                kind,
                span,
            }));
        }
        if !is_alias {
            return Ok(value);
        }
        self.aliases.insert(declared, actual);
        Ok(found.cloned().unwrap_or(value))
    }

    /// Makes a declaration of a signature one of the structure's.
    pub(super) fn take_over(&mut self, value: &Value, scope: Scope) {
        let span = self.signature_mut(value).map(|signature| signature.span);
        let span = span.map(|span| self.in_module(span));
        if let (Scope::Checked, Some(signature), Some(span)) =
            (scope, self.signature_mut(value), span)
        {
            (signature.scope, signature.span) = (scope, span);
        }
    }

    /// Its proof is a call of the structure's lemma, or is empty if there is none.
    fn match_lemma(
        &mut self,
        id: LemmaId,
        found: Option<&Value>,
        name: &Name,
        matching: &Matching,
    ) -> Fallible<()> {
        let mut proof = Vec::new();
        if let Some(&Value::Lemma(lemma)) = found {
            let scheme = |id: LemmaId| {
                let Lemma { signature, contract, .. } = &self.program[id];
                self.scheme_of(signature, self.program[contract.result].ty.clone())
            };
            let (ours, theirs) = (scheme(id), scheme(lemma));
            let types = self.declared_instance(&theirs, &ours, name, matching)?;
            let span = self.in_module(theirs.span);
            let given = |id: LemmaId| self.program[id].contract.given.clone();
            for (general, wanted) in given(lemma).into_iter().zip(given(id)) {
                let general = substitute(
                    &self.resolve(&self.program[general].ty, span)?,
                    &theirs.generics,
                    &types,
                );
                // This only guesses the type arguments that the parameters leave open.
                let _ = self.table.unify(&general, &self.program[wanted].ty);
            }
            let args = self.own_arguments(&ours, span);
            let result = Some(self.program[id].contract.result);
            proof.push(Statement {
                kind: StatementKind::Lemma { lemma, types, args, result },
                span,
            });
        }
        if matching.scope == Scope::Checked {
            let lemma = &mut self.program.lemmas[id.0 as usize];
            (lemma.proof, lemma.contract.basis) = (proof, Basis::Body);
            self.take_over(&Value::Lemma(id), Scope::Checked);
        }
        Ok(())
    }

    fn is_duplicable(&self, id: PredicateId) -> bool {
        matches!(
            self.program[id].kind,
            PredicateKind::Invariant(_) | PredicateKind::Abstract { duplicable: true }
        )
    }

    /// Adds a lemma with no proof, over the parameters of the signature's declaration.
    fn obligation(
        &mut self,
        over: &Scheme,
        [requires, ensures]: [Assertion; 2],
        name: &Name,
        span: Span,
        matching: &Matching,
    ) {
        if matching.scope == Scope::Given {
            return;
        }
        let signature = Signature {
            name: self.qualified(&name.text),
            generics: over.generics.clone(),
            params: over.params.clone(),
            scope: Scope::Checked,
            span,
        };
        let contract = Contract {
            given: Vec::new(),
            requires,
            without: None,
            result: self.variable("result", &plain(TypeId::UNIT), span),
            ensures,
            raises: Vec::new(),
            atomic: None,
            basis: Basis::Body,
            span: name.span,
        };
        self.program.lemmas.push(Lemma {
            signature,
            contract,
            proof: Vec::new(),
            recursion: None,
            machine: None,
        });
    }

    fn scheme(&self, declared: Declared) -> Scheme {
        let result = match declared {
            Declared::Predicate(_) => plain(TypeId::PROP),
            Declared::Function(id) => self.program[id].result.clone(),
        };
        self.scheme_of(declared.signature(&self.program), result)
    }

    fn scheme_of(&self, signature: &Signature, result: Type) -> Scheme {
        let Signature { generics, params, span, .. } = signature;
        let ty = curry(params.iter().map(|id| self.program[*id].ty.clone()), result.clone());
        Scheme { generics: generics.clone(), params: params.clone(), result, ty, span: *span }
    }

    fn own_arguments(&self, scheme: &Scheme, span: Span) -> Vec<Expr> {
        scheme.params.iter().map(|id| var(*id, &self.program[*id].ty, span)).collect()
    }

    /// `head`, applied to the parameters of `scheme`.
    fn applied(&self, head: Declared, types: Vec<Type>, scheme: &Scheme, span: Span) -> Expr {
        let args = self.own_arguments(scheme, span);
        let kind = match head {
            Declared::Predicate(id) => ExprKind::Prop(id, types, args),
            Declared::Function(id) => ExprKind::Logic(id, types, args),
        };
        Expr { kind, ty: scheme.result.clone(), span }
    }

    fn declared_instance(
        &mut self,
        theirs: &Scheme,
        ours: &Scheme,
        name: &Name,
        matching: &Matching,
    ) -> Fallible<Vec<Type>> {
        match self.specialise(
            (&theirs.ty, &theirs.generics),
            (&ours.ty, &ours.generics),
            name.span,
        )? {
            Some(types) if theirs.params.len() == ours.params.len() => Ok(types),
            _ => self.other_parameters(theirs, ours, name, matching),
        }
    }

    fn other_parameters<T>(
        &self,
        theirs: &Scheme,
        ours: &Scheme,
        name: &Name,
        matching: &Matching,
    ) -> Fallible<T> {
        let ([found], [wanted]) = (self.show([&theirs.ty]), self.show([&ours.ty]));
        let message = format!("`{}` has other parameters than the signature says", name.text);
        let error = self.mismatch(Code::Type, Some(theirs.span), name, message, matching);
        Err(error.note(format!("its type is `{found}`, and the signature's is `{wanted}`")).into())
    }
}

/// The type of a declaration.
struct Scheme {
    generics: Vec<TypeVar>,
    params: Vec<VarId>,
    result: Type,
    /// From the parameters to the result.
    ty: Type,
    span: Span,
}

impl Scheme {
    fn own_types(&self) -> Vec<Type> {
        self.generics.iter().copied().map(Type::Var).collect()
    }
}
