//! Finds the modules that a text mentions and does not define.
//!
//! It resolves no names, so a submodule that `open` or `include` brings into scope counts too.

use super::ast::{Item, ItemKind, Path};
use super::modules::*;
use super::token::{Spanned, Token};
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The modules that the tokens show by themselves.
pub fn mentions<'s>(tokens: &[Spanned<'s>]) -> Vec<(&'s str, Span)> {
    let mut mentions = Vec::new();
    for (index, found) in tokens.iter().enumerate() {
        let earlier = || tokens[..index].iter().rev().map(|each| &each.token);
        let name = match (earlier().next(), &found.token) {
            (Some(Token::Qualifier(_)), _) => None,
            (_, Token::Qualifier(name)) => Some(*name),
            (_, Token::Upper(name)) => expects_module(earlier()).then_some(*name),
            // `a.(i)` stands for `Array.get a i`.
            (Some(Token::Fixed(".")), Token::Fixed("(")) => Some("Array"),
            _ => None,
        };
        let alone = |name: &str| found.span.end.min(found.span.start + name.len() as u32);
        mentions.extend(name.map(|name| (name, Span { end: alone(name), ..found.span })));
    }
    mentions
}

/// Whether these tokens, from the last backwards, end in `open` or in `let module M =`.
fn expects_module<'t>(earlier: impl Iterator<Item = &'t Token<'t>>) -> bool {
    use Token::*;
    let last: Vec<_> = earlier.skip_while(|token| **token == Fixed("(")).take(4).collect();
    matches!(
        last[..],
        [Fixed("open"), ..]
            | [Prefix(_), Fixed("open"), ..]
            | [Fixed("="), Upper(_), Fixed("module"), Fixed("let")]
    )
}

/// Those, and the others that the items mention, unless the items define them.
pub fn free<'t>(items: &'t [Item], mentions: Vec<(&'t str, Span)>) -> Vec<(String, Span)> {
    let mut finder = Finder { mentions, ..Finder::default() };
    finder.walk(items);
    let Finder { mut mentions, bound } = finder;
    mentions.sort_by_key(|(_, span)| *span);
    let mut seen = FxHashSet::default();
    let free = mentions.into_iter().filter(|(name, span)| {
        let mut scopes = bound.get(name).into_iter().flatten();
        !scopes.any(|scope| scope.contains(&span.start)) && seen.insert(*name)
    });
    free.map(|(name, span)| (name.to_owned(), span)).collect()
}

#[derive(Default)]
struct Finder<'t> {
    mentions: Vec<(&'t str, Span)>,
    /// Where in the text each name is that of a module which the text defines.
    bound: FxHashMap<&'t str, Vec<Range<u32>>>,
}

enum Node<'t> {
    /// With the end of their structure or signature.
    Items(&'t [Item], u32),
    Module(&'t ModuleExpr),
    Type(&'t ModuleType),
}

impl<'t> Finder<'t> {
    fn bind(&mut self, name: &'t str, scope: Range<u32>) {
        self.bound.entry(name).or_default().push(scope);
    }

    /// The tokens show the qualifiers, so only a lone name is left to find.
    fn mention(&mut self, path: &'t Path) {
        if path.modules.is_empty() {
            self.mentions.push((&path.name.text, path.name.span));
        }
    }

    fn parameter(&mut self, parameter: &'t Parameter, functor: Span) -> Node<'t> {
        self.bind(&parameter.name.text, parameter.ty.span.end..functor.end);
        Node::Type(&parameter.ty)
    }

    fn walk(&mut self, items: &'t [Item]) {
        let mut stack = vec![Node::Items(items, u32::MAX)];
        while let Some(node) = stack.pop() {
            match node {
                Node::Items(items, end) => {
                    stack.extend(items.iter().filter_map(|item| self.item(item, end)))
                }
                Node::Module(ModuleExpr { kind, span }) => match kind {
                    ModuleExprKind::Path(path) => self.mention(path),
                    ModuleExprKind::Unsupported(_) => {}
                    ModuleExprKind::Structure(items) => stack.push(Node::Items(items, span.end)),
                    ModuleExprKind::Functor(parameter, body) => {
                        stack.extend([self.parameter(parameter, *span), Node::Module(body)])
                    }
                    ModuleExprKind::Apply(functor, arg) => {
                        stack.extend([Node::Module(functor), Node::Module(arg)])
                    }
                    ModuleExprKind::Sealed(inner, ty) => {
                        stack.extend([Node::Module(inner), Node::Type(ty)])
                    }
                },
                Node::Type(ModuleType { kind, span }) => match kind {
                    ModuleTypeKind::Path(_) | ModuleTypeKind::Unsupported(_) => {}
                    ModuleTypeKind::Of(path) => self.mention(path),
                    ModuleTypeKind::Signature(items) => stack.push(Node::Items(items, span.end)),
                    ModuleTypeKind::Functor(parameter, result) => {
                        stack.extend([self.parameter(parameter, *span), Node::Type(result)])
                    }
                    ModuleTypeKind::With(inner, all) => {
                        for first in all.iter().filter_map(|each| each.path.modules.first()) {
                            self.bind(&first.text, first.span.start..first.span.end);
                        }
                        stack.push(Node::Type(inner));
                    }
                },
            }
        }
    }

    fn item(&mut self, item: &'t Item, end: u32) -> Option<Node<'t>> {
        if let ItemKind::Module(name, _)
        | ItemKind::DeclaredModule(name, _)
        | ItemKind::Alias(name, _) = &item.kind
        {
            self.bind(&name.text, item.span.end..end);
        }
        match &item.kind {
            ItemKind::Module(_, expr) | ItemKind::Include(expr) | ItemKind::OpenModule(expr) => {
                Some(Node::Module(expr))
            }
            ItemKind::ModuleType(_, ty)
            | ItemKind::DeclaredModule(_, ty)
            | ItemKind::IncludeType(ty) => Some(Node::Type(ty)),
            ItemKind::Alias(_, path) => {
                self.mention(path);
                None
            }
            _ => None,
        }
    }
}
