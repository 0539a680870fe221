//! Module expressions.

use super::matching::Purpose;
use super::{LEVELS, Module, ModuleType};
use crate::Origin;
use crate::failure::{Fallible, unsupported};
use crate::pipeline::Goal;
use crate::syntax::ast::Name;
use crate::syntax::modules::{self as ast, ModuleExpr, ModuleExprKind};
use crate::typing::Typer;
use crate::typing::scope::Value;
use std::rc::Rc;

/// A value that the structure could not be shown to have is lost behind the signature too.
fn with_losses(declared: Module, view: &Module) -> Module {
    let (Module::Structure(declared), Module::Structure(view)) = (&declared, view) else {
        return if matches!(view, Module::Lost(_)) { view.clone() } else { declared };
    };
    let mut structure = (**declared).clone();
    let names = &mut structure.names;
    let lost = view.names.values.since(0).iter().filter(|(_, it)| matches!(it, Value::Lost(_)));
    names.values.extend(lost.cloned());
    names.unknown.extend(view.names.unknown.since(0).iter().cloned());
    for (name, inner) in names.modules.take_since(0) {
        // An alias is the same module on both sides.
        let inner = match (view.names.modules.find(&name).next(), &inner) {
            (Some(Module::Structure(one)), Module::Structure(other)) if Rc::ptr_eq(one, other) => {
                inner
            }
            (Some(seen), _) => with_losses(inner, seen),
            (None, _) => inner,
        };
        names.modules.extend([(name, inner)]);
    }
    structure.into()
}

impl Typer {
    pub fn module_definition(&mut self, name: &Name, expr: &ModuleExpr) -> Fallible<()> {
        self.in_submodule(&name.text, |typer| match &expr.kind {
            ModuleExprKind::Sealed(inner, ty) if name.text == "_" => {
                typer.matched(inner, ty, Purpose::Check).map(drop)
            }
            _ => {
                let module = typer.module_expr(expr, None)?;
                typer.declared_module(&module, name.span);
                typer.scope.modules.bind(&name.text, module);
                Ok(())
            }
        })
    }

    pub fn open_module(&mut self, expr: &ModuleExpr) -> Fallible<()> {
        let module = self.module_expr(expr, None)?;
        let structure = module.structure(expr.span)?;
        self.allow_open(structure, expr.span)?;
        self.export_all(&structure.names);
        Ok(())
    }

    pub fn include(&mut self, expr: &ModuleExpr) -> Fallible<()> {
        let module = self.module_expr(expr, None)?;
        let structure = module.structure(expr.span)?;
        if structure.is_stdlib() {
            return unsupported(expr.span, "modules that include `Stdlib`");
        }
        self.export_all(&structure.names);
        Ok(())
    }

    /// A structure that is written out takes contracts and definitions from `expected`.
    pub(super) fn module_expr(
        &mut self,
        expr: &ModuleExpr,
        expected: Option<&ModuleType>,
    ) -> Fallible<Module> {
        self.nested(LEVELS, expr.span, |typer| match &expr.kind {
            ModuleExprKind::Path(path) => typer.module(path),
            ModuleExprKind::Unsupported(what) => unsupported(expr.span, what),
            ModuleExprKind::Structure(items) => {
                let mut guide =
                    typer.guide(expected.and_then(ModuleType::signature), items, expr.span)?;
                let was_matching = std::mem::replace(&mut typer.is_matching, false);
                let names = typer.collecting(|typer| {
                    items.iter().try_for_each(|item| {
                        typer.nested(0, item.span, |typer| typer.item(item, &mut guide))
                    })
                });
                typer.is_matching = was_matching;
                let mut names = names?;
                if typer.origin == Origin::Library {
                    let path = typer.context.qualifier.clone();
                    typer.add_lacking(&mut names, path.trim_end_matches('.'), expr.span.file);
                }
                Ok(typer.new_structure(names, None).into())
            }
            ModuleExprKind::Functor(parameter, body) => typer.functor(parameter, body),
            ModuleExprKind::Apply(functor, arg) => typer.application(functor, arg, expr.span),
            ModuleExprKind::Sealed(inner, ty) => {
                let (start, span) = (typer.counts(), ty.span);
                let (view, ty) = typer.matched(inner, ty, Purpose::Seal(start))?;
                if typer.goal == Goal::Run {
                    return Ok(view);
                }
                let end = typer.counts();
                let declared = typer.declare(&ty)?;
                typer.keep_exceptions_inside(start, end, span)?;
                Ok(with_losses(declared, &view))
            }
        })
    }

    fn matched(
        &mut self,
        expr: &ModuleExpr,
        ty: &ast::ModuleType,
        purpose: Purpose,
    ) -> Fallible<(Module, ModuleType)> {
        let (span, ty) = (ty.span, self.module_type(ty)?);
        self.examine(&ty, span)?;
        let module = self.module_expr(expr, Some(&ty))?;
        Ok((self.conform(&module, &ty, purpose, self.label(expr), expr.span)?, ty))
    }

    /// What the names of the module's values start with, in the names of obligations.
    pub(super) fn label(&self, expr: &ModuleExpr) -> String {
        match &expr.kind {
            ModuleExprKind::Path(path) => format!("{path}."),
            _ => self.context.qualifier.clone(),
        }
    }
}
