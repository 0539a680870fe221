//! Algebras: a ghost type, and the declarations that come with it, some of whose names have a meaning.

use super::declaration::groups;
use super::scope::Value;
use super::{Typer, type_error};
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::make::{curry, plain, substitute, variables};
use crate::span::Span;
use crate::syntax::ast::{TypeBody, TypeDecl};
use crate::syntax::logic::{Declaration, DeclarationKind};

impl Typer {
    pub(super) fn algebra(&mut self, written: &TypeDecl, all: &[Declaration]) -> Fallible<()> {
        let (ty, span) = (self.fresh_ghost_type(written)?, written.name.span);
        let Type::Named(carrier, _) = ty else {
            return fail(Code::Internal, span, "this type has no name");
        };
        let mut algebra = Algebra {
            carrier,
            operations: Vec::new(),
            base: None,
            hints: Vec::new(),
            functions: Vec::new(),
            lemmas: Vec::new(),
            earlier_variables: self.program.variables.len(),
            scope: self.context.declarations,
            span,
        };
        let mut hints = Vec::new();
        for group in groups(all)? {
            for (index, value) in group.iter().zip(self.declarations(all, &group)?) {
                match value {
                    Value::Logic(id) => self.operation(&mut algebra, &ty, &all[*index], id)?,
                    Value::Lemma(id) => {
                        algebra.lemmas.push(id);
                        hints.push((&all[*index], id));
                    }
                    _ => {
                        let message = "an algebra holds only functions and lemmas";
                        return fail(Code::Syntax, all[*index].span, message);
                    }
                }
            }
        }
        for (needed, name) in &Operation::ALL[..2] {
            if algebra.operation(*needed).is_none() {
                return type_error(span, format!("this algebra lacks `function {name}`"));
            }
        }
        for (written, id) in hints {
            self.hint(&mut algebra, &ty, written, id)?;
        }
        self.program.algebras.push(algebra);
        Ok(())
    }

    /// Declares a variant or a record, and returns it at its own parameters.
    pub(super) fn fresh_ghost_type(&mut self, written: &TypeDecl) -> Fallible<Type> {
        if matches!(written.body, TypeBody::Abstract | TypeBody::Alias(_))
            || written.original.is_some()
        {
            let message = "an algebra needs a type of its own: a variant or a record";
            return type_error(written.name.span, message);
        }
        let id = TypeId(self.program.types.len() as u32);
        self.ghost_types(std::slice::from_ref(written))?;
        Ok(self.name_of(id).meaning)
    }

    /// Whether a function or a lemma can be used with parameters of these types, and this result.
    pub(super) fn is_as_general(
        &mut self,
        declared: Value,
        params: &[Type],
        result: Option<&Type>,
    ) -> Fallible<bool> {
        let (signature, own_result) = match declared {
            Value::Logic(id) => (&self.program[id].signature, self.program[id].result.clone()),
            Value::Lemma(id) => (&self.program[id].signature, plain(TypeId::UNIT)),
            _ => return Ok(false),
        };
        let (generics, span) = (signature.generics.clone(), signature.span);
        if signature.params.len() != params.len() {
            return Ok(false);
        }
        let own = curry(signature.params.iter().map(|id| self.program[*id].ty.clone()), own_result);
        let wanted = curry(params.iter().cloned(), result.cloned().unwrap_or(self.table.fresh()));
        let rigid: Vec<_> = variables(params.iter().chain(result));
        Ok(self.specialise((&own, &generics), (&wanted, &rigid), span)?.is_some())
    }

    /// The types of the parameters of a declaration of `Ghost`, then of its result, at an algebra.
    fn at_algebra(
        &self,
        signature: &Signature,
        result: &Type,
        types: [&Type; 2],
    ) -> Fallible<(Vec<Type>, Type)> {
        let at = |ty: &Type| {
            let ty = self.resolve(ty, signature.span)?;
            Fallible::Ok(substitute(&ty, &signature.generics, &types.map(Type::clone)))
        };
        let params = signature.params.iter().map(|id| at(&self.program[*id].ty));
        Ok((params.collect::<Fallible<_>>()?, at(result)?))
    }

    fn operation(
        &mut self,
        algebra: &mut Algebra,
        carrier: &Type,
        written: &Declaration,
        id: LogicFunctionId,
    ) -> Fallible<()> {
        algebra.functions.push(id);
        let (name, span) = (&written.name.text, written.name.span);
        let Some(&(operation, _)) = Operation::ALL.iter().find(|known| known.1 == name) else {
            return Ok(());
        };
        if self.program[id].body.is_none() {
            return type_error(span, format!("`{name}` needs a definition"));
        }
        let generic = in_library(self.program.library_function(&format!("Ghost.{name}")), span)?;
        let base = self.table.fresh();
        let LogicFunction { signature, result, .. } = &self.program[generic];
        let (params, result) = self.at_algebra(signature, result, [carrier, &base])?;
        if !self.is_as_general(Value::Logic(id), &params, Some(&result))? {
            return self.mistyped(name, params, result, span);
        }
        if operation == Operation::Stores {
            let base = self.resolve(&base, span)?;
            if variables([&base])
                .iter()
                .any(|var| !self.program[algebra.carrier].params.contains(var))
            {
                return type_error(span, "write the type of what `stores` gives: `: t option`");
            }
            algebra.base = Some(base);
        }
        algebra.operations.push((operation, id));
        Ok(())
    }

    fn hint(
        &mut self,
        algebra: &mut Algebra,
        carrier: &Type,
        written: &Declaration,
        id: LemmaId,
    ) -> Fallible<()> {
        let (name, span) = (&written.name.text, written.name.span);
        let Some(law) = Law::ALL.into_iter().find(|law| law.name == name) else { return Ok(()) };
        if !matches!(&written.kind, DeclarationKind::Lemma { result: None, contract, .. } if contract.is_empty())
        {
            return fail(
                Code::Syntax,
                span,
                format!("`{name}` is a law, so it takes only a `proof`"),
            );
        }
        if !algebra.must_prove(law) {
            return type_error(span, format!("this algebra does not have to prove `{name}`"));
        }
        let stated = in_library(self.program.library_lemma(&format!("Ghost.{name}")), span)?;
        let types = [carrier, algebra.base.as_ref().unwrap_or(carrier)];
        let (params, unit) =
            self.at_algebra(&self.program[stated].signature, &plain(TypeId::UNIT), types)?;
        if !self.is_as_general(Value::Lemma(id), &params, None)? {
            return self.mistyped(name, params, unit, span);
        }
        self.program.lemmas[id.0 as usize].signature.scope = Scope::Given;
        algebra.hints.push((law, id));
        Ok(())
    }

    fn mistyped(&self, name: &str, params: Vec<Type>, result: Type, span: Span) -> Fallible<()> {
        let [wanted] = self.show([&curry(params.into_iter(), result)]);
        let error = Diagnostic::error(Code::Type, span, format!("`{name}` has the wrong type"));
        Err(error.note(format!("in this algebra it is `{wanted}`")).into())
    }
}

pub fn in_library<T>(found: Option<T>, span: Span) -> Fallible<T> {
    found.map_or_else(|| fail(Code::Internal, span, "the library lacks what this needs"), Ok)
}
