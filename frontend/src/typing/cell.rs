//! Cells as annotations name them: left of an arrow, and under `!`, `:=`, `incr` and `decr`.
//!
//! Any cell is typed here. That ghost code touches only ghost ones is checked later.

use super::Typer;
use super::data::Place;
use super::overload::Overload;
use super::scope::Value;
use crate::core::*;
use crate::failure::Fallible;
use crate::make::{binding, named, plain, var};
use crate::span::Span;
use crate::syntax::ast;
use crate::syntax::logic::Arrow;

pub struct Located {
    pub cell: Cell,
    pub address: Vec<Expr>,
    pub content: Type,
}

impl Typer {
    /// A mutable field or an element is a cell itself, and anything else must be a reference.
    pub(super) fn cell(&mut self, place: &ast::Expr, arrow: Arrow) -> Fallible<Located> {
        let (place, content) = (place.ungrouped(), self.table.fresh());
        if arrow == Arrow::Atomic {
            let atomic = self.expr(place, &named(TypeId::ATOMIC, [content.clone()]))?;
            return Ok(Located { cell: Cell::Atomic, address: vec![atomic], content });
        }
        let reference = match self.place(place)? {
            Some((Place::Cell(cell, address), content)) => {
                return Ok(Located { cell, address, content });
            }
            Some((field, ty)) => Expr { kind: field.read(), ty, span: place.span },
            None => self.infer(place)?,
        };
        self.require(Overload::Reference([reference.ty.clone(), content.clone()]), place.span)?;
        Ok(Located { cell: self.reference_cell(place.span)?, address: vec![reference], content })
    }

    pub(super) fn accessed(&mut self, place: &ast::Expr) -> Fallible<Located> {
        let found = self.cell(place, Arrow::Plain)?;
        let default =
            if found.cell == Cell::Element { TypeId::GHOST_MAP } else { TypeId::GHOST_REF };
        self.require(Overload::Accessed(found.address[0].ty.clone(), default), place.span)?;
        Ok(found)
    }

    pub(super) fn ghost_load(
        &mut self,
        place: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let Located { cell, address, content } = self.accessed(place)?;
        let is_count = matches!(cell, Cell::Member(..));
        self.expect(&if is_count { plain(TypeId::INT) } else { content }, ty, span)?;
        Ok(ExprKind::Prim(Prim::Load(cell), address))
    }

    pub(super) fn ghost_store(
        &mut self,
        place: &ast::Expr,
        value: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        self.expect_plain(TypeId::UNIT, ty, span)?;
        let Located { cell, address: mut operands, content } = self.accessed(place)?;
        operands.push(self.expr(value, &content)?);
        Ok(ExprKind::Prim(Prim::Store(cell), operands))
    }

    /// What the variable does to a counter, if it is the library's `incr` or `decr`.
    pub(super) fn counter_step(&self, id: VarId) -> Option<Prim> {
        let is = |name| matches!(self.prelude.get(name), Some(Value::Variable(found, _)) if *found == id);
        [("incr", Prim::Add), ("decr", Prim::Sub)]
            .into_iter()
            .find(|step| is(step.0))
            .map(|step| step.1)
    }

    /// `incr g` is `g := !g + 1`, with the address computed once.
    pub(super) fn ghost_step(
        &mut self,
        step: Prim,
        place: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        self.expect_plain(TypeId::UNIT, ty, span)?;
        let Located { cell, address, content } = self.accessed(place)?;
        self.expect(&content, &plain(TypeId::INT), place.span)?;
        let names: Vec<_> =
            address.iter().map(|part| self.variable("_", &part.ty, part.span)).collect();
        let named =
            || names.iter().zip(&address).map(|(name, part)| var(*name, &part.ty, part.span));
        let int = |kind| Expr { kind, ty: plain(TypeId::INT), span };
        let old = int(ExprKind::Prim(Prim::Load(cell), named().collect()));
        let new = int(ExprKind::Prim(step, vec![old, int(ExprKind::Literal(Literal::Int(1)))]));
        let kind = ExprKind::Prim(Prim::Store(cell), named().chain([new]).collect());
        let bindings = names.iter().map(|name| binding(*name, span)).zip(address).rev().collect();
        Ok(ExprKind::Let(bindings, Expr { kind, ty: ty.clone(), span }.into()))
    }
}
