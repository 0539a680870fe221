//! Module expressions.

use super::matching::Purpose;
use super::{LEVELS, Module, ModuleType};
use crate::failure::Fallible;
use crate::pipeline::Goal;
use crate::syntax::ast::Name;
use crate::syntax::modules::{self as ast, ModuleExpr, ModuleExprKind};
use crate::typing::Typer;

impl Typer {
    pub fn module_definition(&mut self, name: &Name, expr: &ModuleExpr) -> Fallible<()> {
        self.in_submodule(&name.text, |typer| match &expr.kind {
            ModuleExprKind::Sealed(inner, ty) if name.text == "_" => {
                typer.matched(inner, ty, Purpose::Check).map(drop)
            }
            _ => {
                let module = typer.module_expr(expr, None)?;
                typer.scope.modules.bind(&name.text, module);
                Ok(())
            }
        })
    }

    pub fn include(&mut self, expr: &ModuleExpr) -> Fallible<()> {
        let module = self.module_expr(expr, None)?;
        let structure = module.structure(expr.span)?;
        if structure.is_stdlib() {
            return crate::failure::unsupported(expr.span, "modules that include `Stdlib`");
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
            ModuleExprKind::Structure(items) => {
                let mut guide =
                    typer.guide(expected.and_then(ModuleType::signature), items, expr.span)?;
                let names = typer.collecting(|typer| {
                    items.iter().try_for_each(|item| {
                        typer.nested(0, item.span, |typer| typer.item(item, &mut guide))
                    })
                })?;
                Ok(typer.new_structure(names, None).into())
            }
            ModuleExprKind::Functor(parameter, body) => typer.functor(parameter, body),
            ModuleExprKind::Apply(functor, arg) => typer.application(functor, arg, expr.span),
            ModuleExprKind::Sealed(inner, ty) => {
                let (view, ty) = typer.matched(inner, ty, Purpose::Seal(typer.counts()))?;
                if typer.goal == Goal::Run { Ok(view) } else { typer.declare(&ty) }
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
