//! The syntax tree of modules and module types.
//!
//! What the typer reads again at each use is behind an `Arc`.

use super::ast::{Item, ItemKind, Name, Path, Type};
use super::build::name;
use super::logic::{Clause, Header};
use crate::span::Span;
use std::sync::Arc;

#[derive(Debug)]
pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ModuleExprKind {
    Path(Path),
    Structure(Vec<Item>),
    Functor(Arc<Parameter>, Arc<ModuleExpr>),
    Apply(Box<ModuleExpr>, Box<ModuleExpr>),
    Sealed(Box<ModuleExpr>, Box<ModuleType>),
    /// Says what it is, in the plural.
    Unsupported(&'static str),
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: ModuleType,
}

#[derive(Debug)]
pub struct ModuleType {
    pub kind: ModuleTypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ModuleTypeKind {
    Path(Path),
    Signature(Arc<Vec<Item>>),
    Functor(Arc<Parameter>, Arc<ModuleType>),
    With(Box<ModuleType>, Vec<TypeConstraint>),
    /// `module type of M`
    Of(Path),
    /// Says what it is, in the plural.
    Unsupported(&'static str),
}

#[derive(Debug)]
pub struct TypeConstraint {
    pub params: Vec<Name>,
    pub path: Path,
    /// Whether it is written `:=`.
    pub erases: bool,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Val {
    pub name: Name,
    pub ty: Type,
    pub contract: Option<ValContract>,
}

#[derive(Debug)]
pub struct ValContract {
    pub header: Option<Header>,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

pub fn sealed(body: ModuleExpr, ty: Option<ModuleType>) -> ModuleExpr {
    let Some(ty) = ty else { return body };
    ModuleExpr { span: body.span, kind: ModuleExprKind::Sealed(body.into(), ty.into()) }
}

pub fn functor(params: Vec<Parameter>, body: ModuleExpr) -> ModuleExpr {
    params.into_iter().rev().fold(body, |body, param| ModuleExpr {
        span: param.name.span.to(body.span),
        kind: ModuleExprKind::Functor(param.into(), body.into()),
    })
}

pub fn functor_type(params: Vec<Parameter>, result: ModuleType) -> ModuleType {
    params.into_iter().rev().fold(result, |result, param| ModuleType {
        span: param.name.span.to(result.span),
        kind: ModuleTypeKind::Functor(param.into(), result.into()),
    })
}

/// `None` stands for a constraint on a module or a module type.
pub fn constrained(ty: ModuleType, all: Vec<Option<TypeConstraint>>) -> ModuleTypeKind {
    match all.into_iter().collect() {
        Some(all) => ModuleTypeKind::With(ty.into(), all),
        None => ModuleTypeKind::Unsupported("constraints on modules and module types"),
    }
}

pub fn type_of(module: ModuleExpr) -> ModuleTypeKind {
    match module.kind {
        ModuleExprKind::Path(path) => ModuleTypeKind::Of(path),
        _ => ModuleTypeKind::Unsupported("uses of `module type of` on anything but a name"),
    }
}

pub fn open(module: ModuleExpr) -> ItemKind {
    match module.kind {
        ModuleExprKind::Path(path) => ItemKind::Open(path),
        _ => ItemKind::OpenModule(module),
    }
}

/// Every application is generative here, so `()` is a parameter with an empty signature.
pub fn unit_parameter(span: Span) -> Parameter {
    let ty = ModuleType { kind: ModuleTypeKind::Signature(Arc::default()), span };
    Parameter { name: name("_", span), ty }
}
