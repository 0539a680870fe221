//! What module types mean.

use super::{LEVELS, Module};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, unsupported};
use crate::span::Span;
use crate::syntax::ast::{Item, ItemKind, Name, Path, Recursion, TypeBody, TypeDecl};
use crate::syntax::modules::{self as ast, ModuleTypeKind, Parameter, TypeConstraint};
use crate::typing::scope::{Names, TypeName};
use crate::typing::types::NewVariables;
use crate::typing::{Typer, arity_error, distinct, type_error};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub enum ModuleType {
    Signature(Sig),
    Functor(FunctorType),
    /// Its definition, at this place, is unsupported. Looking up its name fails.
    Lost(Span),
}

#[derive(Clone)]
pub struct Sig {
    pub scope: Rc<Names>,
    pub items: Arc<Vec<Item>>,
    pub constraints: Vec<Constraint>,
    pub span: Span,
}

#[derive(Clone)]
pub struct FunctorType {
    pub scope: Rc<Names>,
    pub parameter: Arc<Parameter>,
    pub result: Arc<ast::ModuleType>,
}

/// `with type path = meaning`
#[derive(Clone)]
pub struct Constraint {
    pub path: Path,
    pub meaning: TypeName,
    pub erases: bool,
    /// Whether this reading of the signature has met the type.
    met: Rc<Cell<bool>>,
}

impl ModuleType {
    pub fn signature(&self) -> Option<&Sig> {
        if let ModuleType::Signature(sig) = self { Some(sig) } else { None }
    }

    pub fn span(&self) -> Span {
        match self {
            ModuleType::Signature(sig) => sig.span,
            ModuleType::Lost(span) => *span,
            ModuleType::Functor(ty) => ty.parameter.name.span.to(ty.result.span),
        }
    }
}

impl Sig {
    pub fn new(scope: Rc<Names>, items: Arc<Vec<Item>>, span: Span) -> Self {
        Sig { scope, items, constraints: Vec::new(), span }
    }
}

/// The constraints on the types of a submodule.
pub fn within(all: &[Constraint], module: &Name) -> Vec<Constraint> {
    let inner = |constraint: &Constraint| {
        let (first, rest) = constraint.path.modules.split_first()?;
        let path = Path { modules: rest.to_vec(), name: constraint.path.name.clone() };
        (first.text == module.text).then(|| Constraint { path, ..constraint.clone() })
    };
    all.iter().filter_map(inner).collect()
}

/// The constraint that fixes this type, if it is abstract.
pub fn constraint_on<'c>(
    all: &'c [Constraint],
    declaration: &TypeDecl,
) -> Fallible<Option<&'c Constraint>> {
    let names_it = |each: &&Constraint| {
        each.path.modules.is_empty() && each.path.name.text == declaration.name.text
    };
    let found =
        all.iter().find(names_it).filter(|_| matches!(declaration.body, TypeBody::Abstract));
    let Some(Constraint { path, meaning, met, .. }) = found else { return Ok(None) };
    if meaning.params.len() != declaration.params.len() {
        return arity_error(path.span(), path, declaration.params.len(), meaning.params.len());
    }
    met.set(true);
    Ok(found)
}

impl Typer {
    pub fn module_type_definition(
        &mut self,
        name: &Name,
        written: &ast::ModuleType,
    ) -> Fallible<()> {
        let ty = self.module_type(written)?;
        self.in_submodule(&name.text, |typer| typer.examine(&ty, written.span))?;
        self.scope.module_types.bind(&name.text, ty);
        Ok(())
    }

    pub(super) fn module_type(&mut self, written: &ast::ModuleType) -> Fallible<ModuleType> {
        self.nested(LEVELS, written.span, |typer| match &written.kind {
            ModuleTypeKind::Path(path) => typer.named_module_type(path),
            ModuleTypeKind::Signature(items) => {
                Ok(ModuleType::Signature(Sig::new(typer.snapshot(), items.clone(), written.span)))
            }
            ModuleTypeKind::Functor(parameter, result) => Ok(ModuleType::Functor(FunctorType {
                scope: typer.snapshot(),
                parameter: parameter.clone(),
                result: result.clone(),
            })),
            ModuleTypeKind::With(inner, all) => {
                let mut sig = typer.signature(inner)?;
                for written in all {
                    sig.constraints.push(typer.constraint(written)?);
                }
                Ok(ModuleType::Signature(sig))
            }
            ModuleTypeKind::Unsupported(what) => unsupported(written.span, what),
            ModuleTypeKind::Of(path) => {
                if let Module::Structure(structure) = typer.module(path)?
                    && let Some(sig) = &structure.interface
                {
                    return Ok(ModuleType::Signature(sig.clone()));
                }
                let message =
                    "`module type of` needs a structure that has an `.mli` or a signature";
                Err(Diagnostic::error(Code::Unsupported, path.span(), message).into())
            }
        })
    }

    pub(super) fn signature(&mut self, written: &ast::ModuleType) -> Fallible<Sig> {
        match self.module_type(written)? {
            ModuleType::Signature(sig) => Ok(sig),
            _ => type_error(
                written.span,
                "this is the type of a functor, but a signature is expected",
            ),
        }
    }

    fn constraint(&mut self, written: &TypeConstraint) -> Fallible<Constraint> {
        let TypeConstraint { params: names, path, erases, ty } = written;
        if *erases && !path.modules.is_empty() {
            return unsupported(path.span(), "substitutions for the types of submodules");
        }
        distinct(names)?;
        let params: Vec<_> = names.iter().map(|_| self.table.generic()).collect();
        self.bind_type_params(names, &params);
        let meaning = self.written_type(ty, NewVariables::Forbidden)?;
        let meaning = TypeName { params, meaning, ghost: false, span: Some(path.span()) };
        Ok(Constraint { path: path.clone(), meaning, erases: *erases, met: Rc::default() })
    }

    /// Calls `read` on each item in the signature's scope, with its constraints and the `outer`
    /// ones. Returns what they export.
    pub(super) fn read_signature(
        &mut self,
        sig: &Sig,
        (outer, is_matching): (&[Constraint], bool),
        mut read: impl FnMut(&mut Self, &Item, &[Constraint]) -> Fallible<()>,
    ) -> Fallible<Names> {
        let unmet =
            |constraint: &Constraint| Constraint { met: Rc::default(), ..constraint.clone() };
        let own: Vec<_> = sig.constraints.iter().map(unmet).collect();
        let all = [&own, outer].concat();
        let mut each = |typer: &mut Self, item: &Item| {
            typer.type_names.clear();
            typer.nested(LEVELS, item.span, |typer| {
                typer.or_lose(item, |typer| match &item.kind {
                    ItemKind::Substitutions(all) => {
                        typer.type_declarations(Recursion::Plain, &Vec::from_iter(all))
                    }
                    ItemKind::OpenModule(expr) => typer.open_module(expr),
                    _ => read(typer, item, &all),
                })
            })
        };
        let was_matching = std::mem::replace(&mut self.is_matching, is_matching);
        let names = self.elsewhere(&sig.scope, |typer| {
            typer.collecting(|typer| sig.items.iter().try_for_each(|item| each(typer, item)))
        });
        self.is_matching = was_matching;
        let names = names?;
        match own.iter().find(|constraint| !constraint.met.get()) {
            Some(Constraint { path, .. }) => {
                let has_type = |names: &Names| names.types.find(&path.name.text).next().is_some();
                if has_type(&names) || !path.modules.is_empty() || names.unknown.mark() > 0 {
                    return unsupported(path.span(), "constraints on types that are not abstract");
                }
                type_error(path.span(), format!("the signature has no abstract type `{path}`"))
            }
            None => Ok(names),
        }
    }

    /// Binds the type that a constraint fixes. One that `:=` erases is not exported.
    pub(super) fn bind_constrained(&mut self, constraint: &Constraint) {
        let name = &constraint.path.name.text;
        self.scope.types.bind(name, constraint.meaning.clone());
        if !constraint.erases {
            self.own.types.bind(name, constraint.meaning.clone());
        }
    }

    /// Exports the names of an included signature. Later items still see a type erased from it.
    pub(super) fn include_signature(&mut self, names: &Names, constraints: &[Constraint]) {
        self.export_all(names);
        self.own.open(names);
        let erased = constraints.iter().filter(|each| each.erases && each.met.get());
        erased.for_each(|constraint| self.bind_constrained(constraint));
    }
}
