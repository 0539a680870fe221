//! A `val` and its contract.

use super::declare::refuse_trusted;
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail};
use crate::make::{assert_false, binding};
use crate::syntax::ast;
use crate::syntax::modules::{Val, ValContract};
use crate::typing::contract::Owner;
use crate::typing::function::Callee;
use crate::typing::scope::{Bindings, Role, Value};
use crate::typing::types::NewVariables;
use crate::typing::{Typer, distinct, type_error};

/// The number of parameters in the header, or else of arrows in the type as it is written.
pub fn arity(val: &Val) -> usize {
    if let Some(ValContract { header: Some(header), .. }) = &val.contract {
        return header.params.len();
    }
    let results = std::iter::successors(Some(val.ty.unquantified()), |ty| match &ty.kind {
        ast::TypeKind::Arrow(_, result) => Some(result),
        _ => None,
    });
    results.count() - 1
}

impl Typer {
    /// Makes a variable that is known only by the `val`.
    pub(super) fn stub(&mut self, val: &Val) -> Fallible<VarId> {
        let (id, function) = self.specification(val)?;
        if let Some(mut function) = function {
            let basis = self.signature_basis();
            function.contract.iter_mut().for_each(|contract| contract.basis = basis);
            self.callees.insert(id, Callee::of(&function));
            let group = Functions { recursive: false, members: vec![(id, function)] };
            self.program.definitions.push(Definition::Functions(group, Scope::Given));
        }
        Ok(id)
    }

    /// A variable with the type of the `val`, as its contract narrows it. If it has one, also a
    /// function with that contract and the body `assert false`.
    pub(super) fn specification(&mut self, val: &Val) -> Fallible<(VarId, Option<Function>)> {
        self.type_names.clear();
        let start = self.ghosts.len();
        let (id, function) = self.deeper(|typer| {
            let ty = typer.written_type(val.ty.unquantified(), NewVariables::Inferred)?;
            let id = typer.variable(&typer.qualified(&val.name.text), &ty, val.name.span);
            let function = val.contract.as_ref().map(|written| typer.specified(val, written, ty));
            Ok((id, function.transpose()?))
        })?;
        let ghosts = start..self.ghosts.len();
        self.generalise(&[(id, vec![ghosts])])?;
        Ok((id, function))
    }

    fn specified(&mut self, val: &Val, written: &ValContract, mut ty: Type) -> Fallible<Function> {
        let (span, mut params) = (val.name.span, Vec::new());
        let labels =
            crate::make::uncurry(&ty).0.into_iter().filter_map(|param| self.table.label(param).0);
        let labels: Vec<_> = labels.map(|label| label.name.clone()).collect();
        for index in 0..arity(val) {
            let name = written.header.as_ref().map(|header| &header.params[index].name);
            let place = name.map_or(span, |name| name.span);
            let Type::Arrow(both) = ty else {
                return type_error(place, format!("`{}` has no parameter for this", val.name.text));
            };
            let (label, param) = self.table.label(&both[0]);
            if let Some(name) = name.filter(|name| name.text != "_")
                && label.map_or(labels.contains(&name.text), |label| label.name != name.text)
            {
                return type_error(
                    name.span,
                    "a header names the parameters in order, each by its label",
                );
            }
            let (name, param) =
                (name.map(|name| &name.text).or(label.map(|label| &label.name)), param.clone());
            let name = name.map_or("_".to_owned(), String::clone);
            params.push(self.variable(&name, &param, place));
            ty = both[1].clone();
        }
        if params.is_empty() {
            return fail(Code::Unsupported, written.span, "only a function can have a contract");
        }
        let (contract, _) = self.val_contract(val, written, &params, &ty)?;
        let body = assert_false(ty, span);
        let params = params.into_iter().map(|id| binding(id, self.program[id].span)).collect();
        Ok(Function { params, contract: Some(contract), body, span })
    }

    /// The header's names stand for `params`. Also returns what the precondition binds.
    pub(super) fn val_contract(
        &mut self,
        val: &Val,
        written: &ValContract,
        params: &[VarId],
        result: &Type,
    ) -> Fallible<(Contract, Bindings<Value>)> {
        refuse_trusted(&written.clauses)?;
        self.scoped(|typer| {
            if let Some(header) = &written.header {
                if header.name.text != val.name.text {
                    let message = format!("this contract follows `val {}`", val.name.text);
                    return type_error(header.name.span, message);
                }
                distinct(header.params.iter().map(|param| &param.name).chain(&header.result))?;
                for (param, id) in header.params.iter().zip(params) {
                    if let Some(written) = &param.ty {
                        typer.constrain(
                            written,
                            &typer.program[*id].ty.clone(),
                            param.name.span,
                        )?;
                    }
                    typer.scope.values.bind(&param.name.text, Value::Variable(*id, Role::Real));
                }
            }
            let mark = typer.scope.values.mark();
            let mut precondition = typer.precondition(&written.clauses, written.span)?;
            let result_name = written.header.as_ref().and_then(|header| header.result.as_ref());
            precondition.result_name = result_name.map(|name| name.text.as_str());
            let binders = typer.scope.values.since(mark).to_vec();
            Ok((typer.contract(precondition, result, Owner::Function)?, binders))
        })
    }
}
