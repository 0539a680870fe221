//! Which items may do something when the program starts, by their text alone.

use super::ast::{Expr, ExprKind, Item, ItemKind, Pattern, PatternKind};
use super::build::NUMBERS;
use super::modules::{ModuleExpr, ModuleExprKind};

/// Whether it has an expression that is evaluated at once, and is not a plain value.
pub fn has_effect(item: &Item) -> bool {
    runs(item, false)
}

/// As [`has_effect`], and also if it may start code that is written in another place.
pub fn may_run_code(item: &Item) -> bool {
    runs(item, true)
}

fn runs(item: &Item, elsewhere: bool) -> bool {
    let (mut items, mut modules) = (vec![item], Vec::<&ModuleExpr>::new());
    loop {
        if let Some(module) = modules.pop() {
            match &module.kind {
                ModuleExprKind::Apply(..) | ModuleExprKind::Unsupported(_) if elsewhere => {
                    return true;
                }
                ModuleExprKind::Apply(functor, arg) => modules.extend([&**functor, arg]),
                ModuleExprKind::Sealed(inner, _) => modules.push(inner),
                ModuleExprKind::Structure(all) => items.extend(all),
                _ => {}
            }
            continue;
        }
        let Some(item) = items.pop() else { return false };
        match &item.kind {
            ItemKind::Expr(_) => return true,
            ItemKind::Let(bindings) => {
                if !bindings.all.iter().all(|(pattern, value)| is_name(pattern) && is_value(value))
                {
                    return true;
                }
            }
            ItemKind::Module(_, module)
            | ItemKind::Include(module)
            | ItemKind::OpenModule(module) => modules.push(module),
            ItemKind::Extension => {
                if elsewhere {
                    return true;
                }
            }
            // Recursive modules and classes.
            ItemKind::Unsupported(_, space, _) if elsewhere => {
                if matches!(space, super::names::Space::Module | super::names::Space::Type) {
                    return true;
                }
            }
            _ => {}
        }
    }
}

fn is_name(mut pattern: &Pattern) -> bool {
    while let PatternKind::Typed(inner, _) = &pattern.kind {
        pattern = inner;
    }
    matches!(pattern.kind, PatternKind::Var(_) | PatternKind::Any)
}

fn is_value(expr: &Expr) -> bool {
    let mut stack = vec![expr];
    while let Some(next) = stack.pop() {
        match &next.kind {
            ExprKind::Name(_) | ExprKind::Literal(_) | ExprKind::Unsupported(NUMBERS) => {}
            ExprKind::Function(_) | ExprKind::Cases(_) => {}
            ExprKind::Group(inner) | ExprKind::Typed(inner, _) => stack.push(inner),
            ExprKind::Tuple(all) | ExprKind::List(all) => stack.extend(all),
            ExprKind::Construct(_, arg) => stack.extend(arg.as_deref()),
            _ => return false,
        }
    }
    true
}
