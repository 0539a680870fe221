//! Which items may do something when the program starts, by their text alone.

use super::ast::{Expr, ExprKind, Item, ItemKind, Pattern, PatternKind};
use super::build::{COMPUTED_PACKAGES, NUMBERS, PACKAGES};
use super::modules::{ModuleExpr, ModuleExprKind};

/// What may run, when the program starts, in an item or a module.
#[derive(Default)]
pub struct Effects<'t> {
    /// It has an expression that is evaluated at once, and is not a plain value.
    pub evaluates: bool,
    /// It has something that a preprocessor or a value fills in.
    pub is_opaque: bool,
    /// The functors that it applies.
    pub functors: Vec<&'t ModuleExpr>,
}

impl<'t> Effects<'t> {
    pub fn of(item: &'t Item) -> Self {
        Self::find(vec![item], Vec::new())
    }

    pub fn may_run_code(&self) -> bool {
        self.evaluates || self.is_opaque || !self.functors.is_empty()
    }

    fn find(mut items: Vec<&'t Item>, mut modules: Vec<&'t ModuleExpr>) -> Self {
        let mut found = Effects::default();
        while !items.is_empty() || !modules.is_empty() {
            match modules.pop().map(|module| &module.kind) {
                Some(ModuleExprKind::Apply(functor, arg)) => {
                    found.functors.push(functor);
                    modules.extend([&**functor, arg]);
                }
                Some(ModuleExprKind::Unsupported(COMPUTED_PACKAGES)) => found.evaluates = true,
                Some(ModuleExprKind::Unsupported(_)) => found.is_opaque = true,
                Some(ModuleExprKind::Sealed(inner, _)) => modules.push(inner),
                Some(ModuleExprKind::Structure(all)) => items.extend(all),
                _ => {}
            }
            match items.pop().map(|item| &item.kind) {
                Some(ItemKind::Expr(_) | ItemKind::UnsupportedEffect(..)) => found.evaluates = true,
                Some(ItemKind::Let(bindings)) => {
                    let is_plain = |(pattern, value): &(_, _)| is_name(pattern) && is_value(value);
                    found.evaluates |= !bindings.all.iter().all(is_plain);
                }
                Some(
                    ItemKind::Module(_, module)
                    | ItemKind::Include(module)
                    | ItemKind::OpenModule(module),
                ) => modules.push(module),
                Some(ItemKind::Extension) => found.is_opaque = true,
                _ => {}
            }
        }
        found
    }
}

pub fn module_may_run_code(module: &ModuleExpr) -> bool {
    Effects::find(Vec::new(), vec![module]).may_run_code()
}

/// `(val package)`.
pub fn unpacked(package: &Expr) -> ModuleExprKind {
    ModuleExprKind::Unsupported(if is_value(package) { PACKAGES } else { COMPUTED_PACKAGES })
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
            ExprKind::Function(function) if function.binds_only_types() => {
                stack.push(&function.body)
            }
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
