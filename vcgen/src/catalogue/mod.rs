//! Facts about the program text that hold on every path.

mod traits;

pub use traits::Trait;

use rustc_hash::FxHashMap;
use std::sync::Arc;
use vantage_frontend::core::*;

/// Where a top-level variable gets its value.
#[derive(Clone, Copy)]
pub enum Global<'a> {
    Function(&'a Functions, usize),
    Value(&'a Pattern, &'a Expr),
}

/// How much the moment of an evaluation matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// It allocates or has obligations, but neither depends on memory nor changes it. No moment
    /// asks more or gives less than the earliest.
    Quiet,
    /// It also reads plain or ghost cells, so it commutes with its own kind.
    Reads,
    Any,
}

#[derive(Clone)]
pub struct Catalogue<'a> {
    program: &'a Program,
    tables: Arc<Tables<'a>>,
    /// By the address of the expression.
    effects: FxHashMap<usize, Effect>,
}

/// What is found once for all tasks.
#[derive(Default)]
struct Tables<'a> {
    globals: FxHashMap<VarId, Global<'a>>,
    /// Where each local variable gets its value.
    locals: FxHashMap<VarId, Node<'a>>,
    parameters: Vec<VarId>,
    has_fillers: bool,
}

impl<'a> Tables<'a> {
    fn add_definition(&mut self, definition: &'a Definition) {
        match definition {
            Definition::Functions(group, _) => {
                let members = group.members.iter().enumerate();
                self.globals
                    .extend(members.map(|(i, member)| (member.0, Global::Function(group, i))));
            }
            Definition::Values { bindings, .. } => {
                for (pattern, value) in bindings {
                    let bound = bound_by(pattern).into_iter();
                    self.globals.extend(bound.map(|id| (id, Global::Value(pattern, value))));
                }
            }
            Definition::Ghost { .. } => {}
        }
    }

    fn add_node(&mut self, program: &Program, node: Node<'a>) {
        match node {
            Node::Function(function) => {
                self.parameters.extend(function.params.iter().flat_map(bound_by))
            }
            Node::Expr(Expr { kind: ExprKind::Functions(group, _), .. }) => {
                self.locals
                    .extend(group.members.iter().map(|(id, body)| (*id, Node::Function(body))));
            }
            Node::Expr(Expr { kind: ExprKind::Let(bindings, _), .. }) => {
                for (pattern, value) in bindings {
                    self.locals
                        .extend(bound_by(pattern).into_iter().map(|id| (id, Node::Expr(value))));
                }
            }
            Node::Expr(Expr { kind: ExprKind::Prim(Prim::Filler, _), span, .. }) => {
                self.has_fillers |= !program.is_in_library(*span);
            }
            _ => {}
        }
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut tables = Tables::default();
        for definition in &program.definitions {
            tables.add_definition(definition);
            for root in definition.nodes() {
                root.walk(&mut |node| tables.add_node(program, node));
            }
        }
        Catalogue { program, tables: Arc::new(tables), effects: FxHashMap::default() }
    }

    pub fn global(&self, variable: VarId) -> Option<Global<'a>> {
        self.tables.globals.get(&variable).copied()
    }

    /// Whether `Obj.magic ()` stands anywhere outside the library.
    pub fn has_fillers(&self) -> bool {
        self.tables.has_fillers
    }

    /// The parameters of all real functions.
    pub fn parameters(&self) -> &[VarId] {
        &self.tables.parameters
    }

    pub fn effect(&mut self, expr: &'a Expr) -> Effect {
        if let Some(&known) = self.effects.get(&std::ptr::from_ref(expr).addr()) {
            return known;
        }
        let own = self.own_effect(expr);
        let below = Node::Expr(expr).children().into_iter().map(|child| match child {
            Node::Expr(inner) => self.effect(inner),
            Node::Function(function) if function.contract.is_none() => Effect::None,
            Node::Function(_) => Effect::Quiet,
            _ => Effect::Any,
        });
        let effect = below.fold(own, Effect::max);
        self.effects.insert(std::ptr::from_ref(expr).addr(), effect);
        effect
    }

    fn own_effect(&mut self, expr: &'a Expr) -> Effect {
        use Prim::*;
        match &expr.kind {
            ExprKind::Prim(Add | Sub | Mul | Neg | Not | Same | Concat | StringLength, _)
            | ExprKind::Prim(ArrayLength | ViewBottom | ViewJoin | ViewIncluded, _) => Effect::None,
            ExprKind::Prim(Filler, _) => Effect::Quiet,
            ExprKind::Prim(Assert | AtomicMake | CurrentView | GhostRefMake | GhostMapMake, _) => {
                Effect::Quiet
            }
            ExprKind::Prim(prim, _) if prim.is_pure() => Effect::Quiet,
            ExprKind::Prim(Load(cell), _) if *cell != Cell::Atomic => Effect::Reads,
            ExprKind::Prim(..) | ExprKind::While { .. } | ExprKind::For(_) => Effect::Any,
            ExprKind::Apply(call) => match self.inlined(call) {
                Some(function) => self.effect(&function.body).max(Effect::Quiet),
                None => Effect::Any,
            },
            ExprKind::Record(_) if !has_identity(self.program, &expr.ty) => Effect::None,
            ExprKind::Record(_) | ExprKind::Array(_) => Effect::Quiet,
            ExprKind::Match(..) | ExprKind::Try { .. } => Effect::Quiet,
            ExprKind::Let(bindings, _) if !bindings.iter().all(|b| always_matches(&b.0)) => {
                Effect::Quiet
            }
            ExprKind::Var(..)
            | ExprKind::Literal(_)
            | ExprKind::Field(..)
            | ExprKind::Tuple(_)
            | ExprKind::Construct(..)
            | ExprKind::Function(_)
            | ExprKind::Functions(..)
            | ExprKind::Let(..)
            | ExprKind::Ghost(..)
            | ExprKind::If(..)
            | ExprKind::And(..)
            | ExprKind::Or(..)
            | ExprKind::Logic(..)
            | ExprKind::Prop(..)
            | ExprKind::Quantifier(..) => Effect::None,
        }
    }

    /// The top-level function whose body is all that this call runs.
    pub fn inlined(&self, call: &Apply) -> Option<&'a Function> {
        let ExprKind::Var(variable, _) = call.function.kind else { return None };
        let Global::Function(group, index) = self.global(variable)? else { return None };
        let function = &group.members[index].1;
        let plain = !group.recursive && function.contract.is_none();
        (plain && function.params.len() == call.args.len()).then_some(function)
    }
}

/// Whether values of a record type are told apart by their address.
pub fn has_identity(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Named(id, _) if is_mutable(&program[*id]))
}

pub fn is_mutable(declaration: &TypeDecl) -> bool {
    let TypeKind::Record(fields) = &declaration.kind else { return false };
    fields.iter().any(|field| field.kind.is_cell())
}

/// Whether the pattern has no constructor or literal that could fail.
pub fn always_matches(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any => true,
        PatternKind::Bind(_, inner)
        | PatternKind::Cast(_, inner)
        | PatternKind::Among(_, inner) => always_matches(inner),
        PatternKind::Tuple(parts) => parts.iter().all(always_matches),
        PatternKind::Record(fields) => fields.iter().all(|field| always_matches(&field.1)),
        PatternKind::Literal(_) | PatternKind::Construct(..) | PatternKind::Or(..) => false,
    }
}
