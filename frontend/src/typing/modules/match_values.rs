//! Matches a value against a `val`.

use super::Structure;
use super::matching::{Matching, Purpose};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::Fallible;
use crate::make::{binding, substitute, var};
use crate::span::Span;
use crate::syntax::modules::Val;
use crate::typing::Typer;
use crate::typing::lookup::lacking;
use crate::typing::lost::uses_lost;
use crate::typing::scope::Value;
use rustc_hash::FxHashSet;

impl Typer {
    pub(super) fn match_val(
        &mut self,
        structure: &Structure,
        val: &Val,
        matching: &Matching,
    ) -> Fallible<()> {
        let name = &val.name.text;
        let actual = match structure.names.real_value(name) {
            Some(Value::Variable(id, _)) => *id,
            Some(Value::External(external)) => {
                self.define_external(external, &self.qualified(name), matching.site)?
            }
            Some(Value::Lost(definition)) => return uses_lost(name, val.name.span, *definition),
            Some(Value::Lacking) => return lacking(&val.name.clone().into(), "value"),
            _ => return self.missing("value", &val.name, matching),
        };
        let (declared, wrapper) = self.specification(val)?;
        let types = self.value_instance(actual, declared, val, matching)?;
        let (ty, span) =
            (self.program[declared].ty.clone(), self.in_module(self.program[actual].span));
        let occurrence =
            || Expr { kind: ExprKind::Var(actual, types.clone()), ty: ty.clone(), span };
        // The copy of a functor's body must get the types and contracts that its proof had.
        let mut seen = FxHashSet::default();
        let meaning = if wrapper.is_some() && matches!(matching.purpose, Purpose::Argument(_)) {
            // Its code may use what a signature lists after it, so it may name any predicate so far.
            self.stub(val)?
        } else if types.iter().all(|ty| matches!(ty, Type::Var(_)) && seen.insert(ty)) {
            actual
        } else {
            let bindings = vec![(binding(declared, span), occurrence())];
            self.program.definitions.push(Definition::Values {
                bindings,
                span,
                scope: Scope::Given,
            });
            declared
        };
        if let Some(mut wrapper) = wrapper.filter(|_| matching.scope == Scope::Checked) {
            self.forward(&mut wrapper, occurrence(), span)?;
            let name = format!("{}{name}", matching.label);
            self.program.exports.push(Export { name, value: actual, wrapper, ty, span });
        }
        self.bind_beneath_model(name, meaning);
        Ok(())
    }

    /// The type arguments that give the value the type of the `val`.
    fn value_instance(
        &mut self,
        actual: VarId,
        declared: VarId,
        val: &Val,
        matching: &Matching,
    ) -> Fallible<Vec<Type>> {
        let scheme = |id: VarId| (self.program[id].ty.clone(), self.program[id].generics.clone());
        let ((general, generics), (wanted, rigid)) = (scheme(actual), scheme(declared));
        let ([found], [expected]) = (self.show([&general]), self.show([&wanted]));
        if let Some(types) =
            self.specialise((&general, &generics), (&wanted, &rigid), val.name.span)?
        {
            return Ok(types);
        }
        let message =
            format!("`{}` has type `{found}`, but the signature says `{expected}`", val.name.text);
        let error = self.mismatch(
            Code::Type,
            Some(self.program[actual].span),
            &val.name,
            message,
            matching,
        );
        Err(if found == expected && generics.len() < rigid.len() {
            error.note("a type variable of it is weak: it stands for one type, not for every type")
        } else if self.callees.get(&actual).is_some_and(|callee| callee.has_contract) {
            error.note("that is its type as its contract narrows it")
        } else {
            error
        }
        .into())
    }

    /// Makes the body of the wrapper a call of the function.
    fn forward(&mut self, wrapper: &mut Function, function: Expr, span: Span) -> Fallible<()> {
        let params = wrapper.params.iter().filter_map(|param| match param.kind {
            PatternKind::Bind(id, _) => Some(var(id, &self.program[id].ty, span)),
            _ => None,
        });
        let args: Vec<_> = params.collect();
        let mut with = Vec::new();
        if let (ExprKind::Var(id, types), Some(contract)) = (&function.kind, &wrapper.contract)
            && let Some(callee) = self.callees.get(id).filter(|callee| callee.arity <= args.len())
        {
            for (theirs, ours) in self.same_ghost_parameters(&callee.given, &contract.given) {
                let general = self.resolve(&self.program[theirs].ty, span)?;
                let wanted = substitute(&general, &self.program[*id].generics, types);
                let ty = self.program[ours].ty.clone();
                if self.table.unify(&wanted, &ty).is_ok() {
                    with.push((theirs, var(ours, &ty, span)));
                }
            }
        }
        wrapper.body.kind = ExprKind::Apply(Apply { function, args, with }.into());
        (wrapper.body.span, wrapper.span) = (span, span);
        Ok(())
    }

    /// Pairs those that come from the same text, each `given` with its namesake, and a lone `given`
    /// with a lone one. Matching finds the others.
    fn same_ghost_parameters(&self, theirs: &[VarId], ours: &[VarId]) -> Vec<(VarId, VarId)> {
        let written = |all: &[VarId]| -> Vec<VarId> {
            all.iter().copied().filter(|id| !self.witnesses.contains(id)).collect()
        };
        let (their_given, our_given) = (written(theirs), written(ours));
        let partner = |&one: &VarId| {
            let Variable { name, span, .. } = &self.program[one];
            let find =
                |test: &dyn Fn(&Variable) -> bool| ours.iter().find(|id| test(&self.program[**id]));
            let found = find(&|other| other.span == *span).or_else(|| {
                let lone =
                    our_given.first().filter(|_| their_given.len() == 1 && our_given.len() == 1);
                find(&|other| other.name == *name).or(lone).filter(|_| their_given.contains(&one))
            });
            Some((one, *found?))
        };
        theirs.iter().filter_map(partner).collect()
    }
}
