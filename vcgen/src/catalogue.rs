//! Facts about the program text that hold on every path.

use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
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

pub struct Catalogue<'a> {
    program: &'a Program,
    globals: FxHashMap<VarId, Global<'a>>,
    /// Where each local variable gets its value.
    locals: OnceCell<FxHashMap<VarId, Node<'a>>>,
    parameters: OnceCell<Vec<VarId>>,
    effects: FxHashMap<*const Expr, Effect>,
}

impl<'a> Catalogue<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut globals = FxHashMap::default();
        for definition in &program.definitions {
            match definition {
                Definition::Functions(group, _) => {
                    let members = group.members.iter().enumerate();
                    globals
                        .extend(members.map(|(i, member)| (member.0, Global::Function(group, i))));
                }
                Definition::Values { bindings, .. } => {
                    for (pattern, value) in bindings {
                        let bound = bound_by(pattern).into_iter();
                        globals.extend(bound.map(|id| (id, Global::Value(pattern, value))));
                    }
                }
                Definition::Ghost { .. } => {}
            }
        }
        Catalogue {
            program,
            globals,
            locals: OnceCell::new(),
            parameters: OnceCell::new(),
            effects: FxHashMap::default(),
        }
    }

    /// Whether the code in `start` can name the invariant, and so may open it.
    pub fn may_open(&self, start: &[Node<'a>], invariant: PredicateId) -> bool {
        let is_own = self.program.owns(self.program[invariant].signature.span);
        self.reaches(start, |node| match node {
            Node::Expr(&Expr { kind: ExprKind::Prop(id, ..), .. }) => id == invariant,
            Node::Contract(&Contract {
                basis: Basis::Signature { visible_predicates, .. },
                ..
            }) => !is_own || invariant.0 < visible_predicates,
            _ => false,
        })
    }

    pub fn global(&self, variable: VarId) -> Option<Global<'a>> {
        self.globals.get(&variable).copied()
    }

    /// The parameters of all real functions.
    pub fn parameters(&self) -> &[VarId] {
        self.parameters.get_or_init(|| {
            let mut found = Vec::new();
            for root in self.program.definitions.iter().flat_map(Definition::nodes) {
                root.walk(&mut |node| {
                    if let Node::Function(function) = node {
                        found.extend(function.params.iter().flat_map(bound_by));
                    }
                });
            }
            found
        })
    }

    pub fn effect(&mut self, expr: &'a Expr) -> Effect {
        if let Some(&known) = self.effects.get(&std::ptr::from_ref(expr)) {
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
        self.effects.insert(expr, effect);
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
            ExprKind::Record(_) | ExprKind::Array(_) | ExprKind::Match(..) => Effect::Quiet,
            ExprKind::Let(bindings, _) if !bindings.iter().all(|b| always_matches(&b.0)) => {
                Effect::Quiet
            }
            _ => Effect::None,
        }
    }

    /// The top-level function whose body is all that this call runs.
    fn inlined(&self, call: &Apply) -> Option<&'a Function> {
        let ExprKind::Var(variable, _) = call.function.kind else { return None };
        let Global::Function(group, index) = self.global(variable)? else { return None };
        let function = &group.members[index].1;
        let plain = !group.recursive && function.contract.is_none();
        (plain && function.params.len() == call.args.len()).then_some(function)
    }

    fn find_locals(&self) -> FxHashMap<VarId, Node<'a>> {
        let mut local = FxHashMap::default();
        for root in self.program.definitions.iter().flat_map(Definition::nodes) {
            root.walk(&mut |node| match node {
                Node::Expr(Expr { kind: ExprKind::Functions(group, _), .. }) => {
                    local
                        .extend(group.members.iter().map(|(id, body)| (*id, Node::Function(body))));
                }
                Node::Expr(Expr { kind: ExprKind::Let(bindings, _), .. }) => {
                    for (pattern, value) in bindings {
                        local.extend(
                            bound_by(pattern).into_iter().map(|id| (id, Node::Expr(value))),
                        );
                    }
                }
                _ => {}
            });
        }
        local
    }

    /// Whether `found` holds of a node in `start`, or in a function, lemma or predicate that it names.
    pub fn reaches(&self, start: &[Node<'a>], mut found: impl FnMut(Node<'a>) -> bool) -> bool {
        let local = self.locals.get_or_init(|| self.find_locals());
        let (mut variables, mut lemmas) = (FxHashSet::default(), FxHashSet::default());
        let mut predicates = FxHashSet::default();
        let (mut pending, mut reached) = (start.to_vec(), false);
        while let Some(next) = pending.pop() {
            next.walk(&mut |node| {
                reached |= found(node);
                match node {
                    Node::Expr(&Expr { kind: ExprKind::Var(id, _), .. })
                        if variables.insert(id) =>
                    {
                        pending.extend(match self.global(id) {
                            Some(Global::Function(group, i)) => {
                                Some(Node::Function(&group.members[i].1))
                            }
                            Some(Global::Value(_, value)) => Some(Node::Expr(value)),
                            None => local.get(&id).copied(),
                        });
                    }
                    Node::Statement(&Statement {
                        kind: StatementKind::Lemma { lemma, .. },
                        ..
                    }) if lemmas.insert(lemma) => {
                        pending.push(Node::Contract(&self.program[lemma].contract));
                        pending.extend(self.program[lemma].proof.iter().map(Node::Statement));
                    }
                    Node::Expr(&Expr { kind: ExprKind::Prop(id, ..), .. })
                        if predicates.insert(id) =>
                    {
                        pending.extend(self.program[id].kind.nodes());
                    }
                    _ => {}
                }
            });
        }
        reached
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

pub fn bound_by(pattern: &Pattern) -> Vec<VarId> {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Literal(_) => Vec::new(),
        PatternKind::Bind(variable, inner) => [vec![*variable], bound_by(inner)].concat(),
        PatternKind::Tuple(parts) | PatternKind::Construct(_, parts) => {
            parts.iter().flat_map(bound_by).collect()
        }
        PatternKind::Record(fields) => fields.iter().flat_map(|field| bound_by(&field.1)).collect(),
        PatternKind::Or(inner, _) | PatternKind::Cast(_, inner) | PatternKind::Among(_, inner) => {
            bound_by(inner)
        }
    }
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
