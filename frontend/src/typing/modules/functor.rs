//! Functors. The body is read once against an abstract parameter, to be proved, and again at each
//! application, to make a copy that is taken as proved.

use super::identity::Reach;
use super::matching::{Matching, Purpose};
use super::module_type::FunctorType;
use super::{LEVELS, Module, ModuleType};
use crate::checks::irrefutable;
use crate::core::{Definition, Expr, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, unsupported};
use crate::pipeline::Goal;
use crate::span::{FileId, Span};
use crate::syntax::modules::{self as ast, ModuleExpr, Parameter};
use crate::typing::scope::Names;
use crate::typing::{Typer, type_error};
use std::rc::Rc;
use std::sync::Arc;

pub struct Functor {
    scope: Rc<Names>,
    parameter: Arc<Parameter>,
    body: Body,
    proved_with: Option<FileId>,
    reach: Rc<Reach>,
}

enum Body {
    Code(Arc<ModuleExpr>),
    /// Only the type of its result is known.
    Hidden(Arc<ast::ModuleType>),
    /// Another functor, of whose result only the names in this type are visible.
    Restricted(Rc<Functor>, Arc<ast::ModuleType>),
}

fn has_functor(module: &Module) -> bool {
    match module {
        Module::Functor(_) => true,
        Module::Lost(_) => false,
        Module::Structure(structure) => {
            let inner = structure.names.modules.since(0).iter().map(|(_, inner)| inner);
            // One with no interface is only an alias.
            inner
                .filter(
                    |inner| !matches!(inner, Module::Structure(found) if found.interface.is_none()),
                )
                .any(has_functor)
        }
    }
}

impl Typer {
    pub(super) fn functor(
        &mut self,
        parameter: &Arc<Parameter>,
        body: &Arc<ModuleExpr>,
    ) -> Fallible<Module> {
        if self.goal != Goal::Run && self.examined.insert(parameter.name.span) {
            self.with_parameter(parameter, |typer, _| typer.module_expr(body, None))?;
        }
        let (scope, reach) = (self.snapshot(), self.reach_of_code());
        Ok(self.new_functor(scope, parameter, Body::Code(body.clone()), reach))
    }

    pub(super) fn hidden_functor(&mut self, ty: &FunctorType) -> Module {
        let body = Body::Hidden(ty.result.clone());
        let reach = self.reach_of_hidden_code();
        self.new_functor(ty.scope.clone(), &ty.parameter, body, reach)
    }

    fn new_functor(
        &self,
        scope: Rc<Names>,
        parameter: &Arc<Parameter>,
        body: Body,
        reach: Rc<Reach>,
    ) -> Module {
        let (parameter, proved_with) = (parameter.clone(), self.context.proved_with);
        Module::Functor(Functor { scope, parameter, body, proved_with, reach }.into())
    }

    /// Runs `inner` with an abstract module for the parameter.
    pub(super) fn with_parameter<T>(
        &mut self,
        parameter: &Parameter,
        inner: impl FnOnce(&mut Self, &Module) -> Fallible<T>,
    ) -> Fallible<T> {
        let Parameter { name, ty } = parameter;
        let first = self.context.first_parameter.unwrap_or(self.start());
        let (ty, predicates) = (self.module_type(ty)?, self.program.predicates.len());
        let module = self.in_context(
            |context| (context.qualifier, context.proved_with) = (format!("{}.", name.text), None),
            |typer| typer.declare(&ty),
        )?;
        self.program.predicates[predicates..].iter_mut().for_each(|each| each.is_parameter = true);
        if has_functor(&module) {
            return unsupported(parameter.ty.span, "functors that take functors");
        }
        // The code of an earlier argument may use a later one.
        self.hide_from(first);
        self.in_context(
            |context| (context.effects, context.first_parameter) = (Scope::Given, Some(first)),
            |typer| {
                typer.scoped(|typer| {
                    typer.declared_module(&module, name.span);
                    typer.scope.modules.bind(&name.text, module.clone());
                    inner(typer, &module)
                })
            },
        )
    }

    pub(super) fn application(
        &mut self,
        functor: &ModuleExpr,
        arg: &ModuleExpr,
        span: Span,
    ) -> Fallible<Module> {
        let first = self.program.definitions.len();
        let Module::Functor(found) = self.module_expr(functor, None)? else {
            return type_error(functor.span, "this is a structure, so it cannot be applied");
        };
        let (before, middle) = (self.first_effect(first), self.program.definitions.len());
        let wanted = self.parameter_type(&found)?;
        let (module, label) = self.in_submodule(&found.parameter.name.text, |typer| {
            typer.module_expr(arg, Some(&wanted)).map(|module| (module, typer.label(arg)))
        })?;
        if self.goal != Goal::Run
            && let (Some(left), Some(right)) = (before, self.first_effect(middle))
        {
            let message =
                "OCaml may run the effects of a functor and of its argument in either order";
            return Err(Diagnostic::error(Code::Unsupported, right, message)
                .related(left, "this may run before or after it")
                .note("name one of the two modules first, with `module`")
                .into());
        }
        self.apply_functor(&found, &module, label, [arg.span, span])
    }

    fn parameter_type(&mut self, functor: &Functor) -> Fallible<ModuleType> {
        self.elsewhere(&functor.scope, |typer| typer.module_type(&functor.parameter.ty))
    }

    fn apply_functor(
        &mut self,
        functor: &Functor,
        arg: &Module,
        label: String,
        [arg_span, span]: [Span; 2],
    ) -> Fallible<Module> {
        let (wanted, site) = (self.parameter_type(functor)?, self.in_module(span));
        let purpose = Purpose::Argument(functor.reach.clone());
        let view = self.conform(arg, &wanted, purpose, label.clone(), arg_span)?;
        self.units.absorb(&functor.reach);
        let copy = |typer: &mut Self| {
            typer.scope.modules.bind(&functor.parameter.name.text, view.clone());
            match &functor.body {
                Body::Code(body) => typer.module_expr(body, None),
                Body::Hidden(result) => typer.module_type(result).and_then(|ty| typer.declare(&ty)),
                Body::Restricted(inner, result) => typer.nested(LEVELS, span, |typer| {
                    let module =
                        typer.apply_functor(inner, &view, label.clone(), [arg_span, span])?;
                    let ty = typer.module_type(result)?;
                    typer.conform(&module, &ty, Purpose::Check, label, span)
                }),
            }
        };
        let first = self.table.unused();
        let module = self.in_context(
            |context| {
                (context.declarations, context.is_copy) = (Scope::Given, true);
                (context.site, context.proved_with) = (Some(site), functor.proved_with);
            },
            |typer| typer.elsewhere(&functor.scope, copy),
        );
        self.close_weak_variables(first);
        module
    }

    /// Applies the functor to the parameter of the type, and matches what comes of it.
    pub(super) fn match_functor(
        &mut self,
        functor: &Rc<Functor>,
        ty: &FunctorType,
        matching: &Matching,
    ) -> Fallible<Module> {
        if self.goal == Goal::Run {
            let body = Body::Restricted(functor.clone(), ty.result.clone());
            return Ok(self.new_functor(
                ty.scope.clone(),
                &ty.parameter,
                body,
                self.reach_of_code(),
            ));
        }
        let site = matching.site;
        let check = |typer: &mut Self, arg: &Module| {
            let (purpose, first) = (Purpose::Seal(typer.counts()), typer.program.definitions.len());
            let label = format!("{}{}.", matching.label, ty.parameter.name.text);
            let result = typer.apply_functor(functor, arg, label, [site, site])?;
            typer.refuse_effects(first, ty.result.span)?;
            let wanted = typer.module_type(&ty.result)?;
            typer.conform(&result, &wanted, purpose, matching.label.clone(), site)
        };
        self.in_context(
            |context| context.declarations = matching.scope,
            |typer| typer.elsewhere(&ty.scope, |typer| typer.with_parameter(&ty.parameter, check)),
        )?;
        Ok(self.hidden_functor(ty))
    }

    pub(super) fn first_effect(&self, first: usize) -> Option<Span> {
        self.program.definitions[first..].iter().find_map(|each| match each {
            Definition::Functions(..) => None,
            Definition::Values { bindings, span, .. } => {
                let is_plain = |(pattern, value): &(_, Expr)| {
                    self.is_value(value)
                        && self
                            .resolve(&value.ty, *span)
                            .is_ok_and(|ty| irrefutable(&self.program, pattern, &ty).is_ok())
                };
                (!bindings.iter().all(is_plain)).then_some(*span)
            }
            Definition::Ghost { span, .. } => Some(*span),
        })
    }

    /// Effects are proved where a functor is applied, and a client of a signature cannot see them.
    fn refuse_effects(&self, first: usize, signature: Span) -> Fallible<()> {
        let Some(span) = self.first_effect(first) else { return Ok(()) };
        let message = "a functor that a signature hides can define only functions and constants";
        Err(Diagnostic::error(Code::Unsupported, span, message)
            .related(signature, "its clients see only this")
            .into())
    }
}
