//! Puts annotations among the items of structures and signatures, and after `val`s.

use super::ast::{Item, ItemKind};
use super::attach::{Attacher, Gaps};
use super::logic::{Annotation, TopLevel};
use super::modules::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, too_deep};
use crate::span::Span;
use crate::{Outcome, limits};
use std::ops::RangeBounds;
use std::sync::Arc;

pub fn attach(mut items: Vec<Item>, gaps: Gaps) -> Outcome<Vec<Item>> {
    let mut attacher = Attacher { gaps, depth: 0, misplaced: Vec::new() };
    attacher.items(&mut items, ..).map_err(|error| vec![*error])?;
    if attacher.misplaced.is_empty() { Ok(items) } else { Err(attacher.misplaced) }
}

/// Nothing shares a part of the tree yet, so `Arc::get_mut` always gives it.
impl Attacher {
    /// `gaps` are those that lie among and within the items.
    fn items(&mut self, items: &mut Vec<Item>, gaps: impl RangeBounds<u32>) -> Fallible<()> {
        for item in items.iter_mut() {
            item.annotated = self.within(item.span).any(|gap| !gap.annotations.is_empty());
            match &mut item.kind {
                ItemKind::Module(_, expr)
                | ItemKind::Include(expr)
                | ItemKind::OpenModule(expr) => self.module(expr)?,
                ItemKind::ModuleType(_, ty)
                | ItemKind::DeclaredModule(_, ty)
                | ItemKind::IncludeType(ty) => self.module_type(ty)?,
                ItemKind::Val(val) => {
                    Arc::get_mut(val)
                        .into_iter()
                        .for_each(|val| val.contract = self.contract(item.span));
                    item.annotated = val.contract.is_some();
                }
                _ => self.item(item)?,
            }
        }
        let mut between = Vec::new();
        for (annotation, span) in
            self.gaps.extract_if(gaps, |_, _| true).flat_map(|(_, gap)| gap.annotations)
        {
            let next = items.partition_point(|item| item.span.end <= span.start);
            let inside = items.get(next).is_some_and(|item| item.span.start < span.start);
            match annotation {
                Annotation::TopLevel(all) if !inside => between.extend(top_level_items(all)),
                Annotation::Statements(all) if !inside => {
                    between.push(Item::annotation(ItemKind::Ghost(all), span));
                }
                _ => self.misplaced.push(misplaced(&annotation, span)),
            }
        }
        items.extend(between);
        items.sort_by_key(|item| item.span.start);
        Ok(())
    }

    /// Takes the contract that directly follows a `val`. It may fill several comments.
    fn contract(&mut self, val: Span) -> Option<ValContract> {
        let all = &mut self.after(val)?.annotations;
        let belongs = |(index, (annotation, _)): &(usize, &(Annotation, Span))| match annotation {
            Annotation::Header(..) => *index == 0,
            other => matches!(other, Annotation::Contract(_)),
        };
        let count = all.iter().enumerate().take_while(belongs).count();
        let span = all[..count].first()?.1.to(all[count - 1].1);
        let mut contract = ValContract { header: None, clauses: Vec::new(), span };
        for (annotation, _) in all.drain(..count) {
            match annotation {
                Annotation::Header(header, clauses) => {
                    (contract.header, contract.clauses) = (Some(header), clauses)
                }
                Annotation::Contract(clauses) => contract.clauses.extend(clauses),
                _ => {}
            }
        }
        Some(contract)
    }

    fn below(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Fallible<()>) -> Fallible<()> {
        if self.depth == limits::NESTING {
            return too_deep(span);
        }
        self.depth += 1;
        inner(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn parameter(&mut self, parameter: &mut Arc<Parameter>) -> Fallible<()> {
        Arc::get_mut(parameter).map_or(Ok(()), |parameter| self.module_type(&mut parameter.ty))
    }

    fn module(&mut self, expr: &mut ModuleExpr) -> Fallible<()> {
        let span = expr.span;
        self.below(span, |this| match &mut expr.kind {
            ModuleExprKind::Path(_) => Ok(()),
            ModuleExprKind::Unsupported(_) => {
                this.discard(span);
                Ok(())
            }
            ModuleExprKind::Structure(items) => this.items(items, span.start + 1..span.end),
            ModuleExprKind::Functor(parameter, body) => {
                this.parameter(parameter)?;
                Arc::get_mut(body).map_or(Ok(()), |body| this.module(body))
            }
            ModuleExprKind::Apply(functor, arg) => {
                this.module(functor).and_then(|()| this.module(arg))
            }
            ModuleExprKind::Sealed(inner, ty) => {
                this.module_type(ty).and_then(|()| this.module(inner))
            }
        })
    }

    fn module_type(&mut self, ty: &mut ModuleType) -> Fallible<()> {
        let span = ty.span;
        self.below(span, |this| match &mut ty.kind {
            ModuleTypeKind::Path(_) | ModuleTypeKind::Of(_) => Ok(()),
            ModuleTypeKind::Unsupported(_) => {
                this.discard(span);
                Ok(())
            }
            ModuleTypeKind::Signature(items) => Arc::get_mut(items)
                .map_or(Ok(()), |items| this.items(items, span.start + 1..span.end)),
            ModuleTypeKind::Functor(parameter, result) => {
                this.parameter(parameter)?;
                Arc::get_mut(result).map_or(Ok(()), |result| this.module_type(result))
            }
            ModuleTypeKind::With(inner, _) => this.module_type(inner),
        })
    }
}

/// Declarations that follow one another make one item.
fn top_level_items(all: Vec<TopLevel>) -> Vec<Item> {
    let mut items = Vec::new();
    for entry in all {
        match (entry, items.last_mut()) {
            (TopLevel::Ghost(all, span), _) => {
                items.push(Item::annotation(ItemKind::Ghost(all), span))
            }
            (TopLevel::Types(all, span), _) => {
                items.push(Item::annotation(ItemKind::GhostTypes(all), span))
            }
            (TopLevel::Algebra(carrier, all, span), _) => {
                items.push(Item::annotation(ItemKind::Algebra(*carrier, all), span))
            }
            (TopLevel::Machine(machine, span), _) => {
                items.push(Item::annotation(ItemKind::Machine(machine), span))
            }
            (
                TopLevel::Declaration(next),
                Some(Item { kind: ItemKind::Declarations(all), span, .. }),
            ) => {
                *span = span.to(next.span);
                all.push(*next);
            }
            (TopLevel::Declaration(first), _) => {
                let span = first.span;
                items.push(Item::annotation(ItemKind::Declarations(vec![*first]), span));
            }
        }
    }
    items
}

fn misplaced(annotation: &Annotation, span: Span) -> Diagnostic {
    let rule = match annotation {
        Annotation::Contract(_) => {
            "a contract must come first in the body of a function, or after a `val`"
        }
        Annotation::Header(..) => "a header must come first after a `val`",
        Annotation::LoopInvariant(_) => "a loop's invariant must come first after `do`",
        Annotation::Statements(_) => {
            "ghost statements must stand before an expression, or after the last of a sequence"
        }
        Annotation::With(_) => "`with` must stand directly before a call",
        Annotation::FieldTypes(_) => "the type of a ghost field must stand in a record type",
        Annotation::FieldValues(_) => {
            "the value of a ghost field must stand in a record expression"
        }
        Annotation::TopLevel(_) => "a declaration must stand at top level",
    };
    Diagnostic::error(Code::Syntax, span, rule).labelled("this annotation is out of place")
}
