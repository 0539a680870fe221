//! Erasing the annotations must leave a program that does the same: ghost code touches only ghost
//! state and always ends, terms have no effect at all, and code holds no ghost value.

use super::exhaustive;
use super::walk::{self, Context};
use crate::core::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail, forbidden};
use crate::make::{fields, is_predicate, is_prop, mentions, type_id};
use crate::span::Span;
use rustc_hash::FxHashMap;

pub struct Rules<'p> {
    program: &'p Program,
    /// The functions of the code that terms may call, with their numbers of parameters.
    callable: FxHashMap<VarId, usize>,
}

impl<'p> Rules<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut rules = Rules { program, callable: FxHashMap::default() };
        for definition in &program.definitions {
            let Definition::Functions(Functions { recursive: false, members }, _) = definition
            else {
                continue;
            };
            for (id, function) in members {
                if rules.is_term(&program[*id].ty, function) {
                    rules.callable.insert(*id, function.params.len());
                }
            }
        }
        rules
    }

    fn is_term(&self, mut ty: &Type, function: &Function) -> bool {
        let program = self.program;
        let visit = |node: Node, _| match node {
            Node::Expr(expr) if !matches!(expr.kind, ExprKind::Ghost(..)) => {
                self.check(node, Context::Term)?;
                exhaustive::check(program, node, Context::Term)
            }
            _ => fail(Code::Ghost, function.span, "this function has annotations"),
        };
        let mut cannot_fail = |param| {
            let Type::Arrow(both) = ty else { return false };
            ty = &both[1];
            exhaustive::irrefutable(program, param, &both[0]).is_ok()
        };
        function.contract.is_none()
            && function.params.iter().all(&mut cannot_fail)
            && walk::below(program, Node::Expr(&function.body), Context::Term, &visit).is_ok()
    }

    pub fn check(&self, node: Node, context: Context) -> Fallible<()> {
        match (node, context) {
            (Node::Expr(expr), Context::Code) => self.real_type(&expr.ty, expr.span),
            (Node::Function(function), Context::Code) => {
                Vec::from_iter(function.params.iter().flat_map(bound_by))
                    .into_iter()
                    .try_for_each(|id| self.real_type(&self.program[id].ty, self.program[id].span))
            }
            (Node::Expr(expr), _) => self.effect(expr, context),
            (Node::Assertion(Assertion { kind: AssertionKind::PointsTo(found), span }), _) => {
                points_to(found).or_else(|fault| fail(Code::Ghost, *span, fault))
            }
            _ => Ok(()),
        }
    }

    fn real_type(&self, ty: &Type, span: Span) -> Fallible<()> {
        if mentions(ty, &|id| self.program[id].ghost) {
            let message = "this is real code, but an annotation gives it a ghost type";
            return fail(Code::Ghost, span, message);
        }
        Ok(())
    }

    fn effect(&self, expr: &Expr, context: Context) -> Fallible<()> {
        let is_mutable = |id| {
            fields(&self.program.types, id)
                .iter()
                .any(|field| matches!(field.kind, FieldKind::Mutable | FieldKind::Atomic))
        };
        let what = match &expr.kind {
            ExprKind::Var(..)
            | ExprKind::Literal(_)
            | ExprKind::Tuple(_)
            | ExprKind::Construct(..) => return Ok(()),
            ExprKind::Field(..) | ExprKind::Let(..) | ExprKind::If(..) | ExprKind::Match(..) => {
                return Ok(());
            }
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::Quantifier(..) => return Ok(()),
            ExprKind::Logic(..) | ExprKind::Prop(..) => return Ok(()),
            ExprKind::Ghost(..) if is_predicate(&expr.ty) => return Ok(()),
            ExprKind::Function(_) if is_prop(&expr.ty) => return Ok(()),
            ExprKind::Record(_) if !type_id(&expr.ty).is_some_and(is_mutable) => return Ok(()),
            ExprKind::Prim(
                Prim::Load(cell @ (Cell::Field(..) | Cell::Element | Cell::Atomic)),
                address,
            ) => {
                let assertion = self.points_to(*cell, address);
                let note =
                    format!("name the contents in an assertion, as in `{assertion}`, and use `x`");
                return Err(forbidden("read real memory", expr.span).note(note).into());
            }
            ExprKind::Prim(prim, _) => return primitive(prim, context, expr.span),
            ExprKind::Apply(call) => return self.call(call, expr.span),
            ExprKind::Record(_) | ExprKind::Array(_) => "allocate real memory",
            ExprKind::Function(_) | ExprKind::Functions(..) => "build a closure",
            ExprKind::While { .. } | ExprKind::For(_) => "loop",
            ExprKind::Try { .. } => "handle an exception",
            ExprKind::Ghost(..) => "hold statements here",
        };
        Err(forbidden(what, expr.span).into())
    }

    /// The assertion that names the contents of a real cell.
    fn points_to(&self, cell: Cell, address: &[Expr]) -> String {
        let name = |index: usize, otherwise| match address.get(index).map(|part| &part.kind) {
            Some(ExprKind::Var(id, _)) => self.program[*id].name.as_str(),
            _ => otherwise,
        };
        match cell {
            Cell::Atomic => format!("{} |=> ?x", name(0, "c")),
            Cell::Field(owner, index) if self.program[owner].name != "ref" => {
                let field = &fields(&self.program.types, owner)[index].name;
                format!("{}.{field} |-> ?x", name(0, "o"))
            }
            Cell::Element => format!("{}.({}) |-> ?x", name(0, "a"), name(1, "i")),
            _ => format!("{} |-> ?x", name(0, "r")),
        }
    }

    fn call(&self, call: &Apply, span: Span) -> Fallible<()> {
        let ExprKind::Var(id, _) = call.function.kind else {
            return Err(forbidden("call a function that it does not name", span).into());
        };
        if is_predicate(&call.function.ty) {
            return Ok(());
        }
        let name = &self.program[id].name;
        match self.callable.get(&id) {
            Some(&arity) if arity == call.args.len() => Ok(()),
            Some(_) => Err(forbidden(
                &format!("call `{name}` with another number of arguments than it has parameters"),
                span,
            )
            .into()),
            None => {
                let rule = "it may call a top-level function that has no effect, contract or `rec`, and that cannot fail";
                Err(forbidden(&format!("call `{name}`"), span).note(rule).into())
            }
        }
    }
}

fn points_to(found: &PointsTo) -> Result<(), &'static str> {
    match found.cell {
        Cell::Member(..) if found.address.len() > 1 || !matches!(found.share, Share::Whole) => {
            Err("a token of a bag has no key and no fraction")
        }
        cell if found.history && !cell.is_plain() => Err("only a plain cell has a history"),
        Cell::GhostRef | Cell::GhostEntry => Ok(()),
        _ if found.order.is_some() => Err("only a ghost cell can have an order"),
        _ => Ok(()),
    }
}

fn primitive(prim: &Prim, context: Context, span: Span) -> Fallible<()> {
    use Cell::{GhostEntry, GhostRef};
    let error = match prim {
        _ if prim.is_pure() => return Ok(()),
        Prim::Load(GhostRef | GhostEntry | Cell::Shard(..))
        | Prim::Store(GhostRef | GhostEntry)
        | Prim::GhostRefMake
        | Prim::GhostMapMake
        | Prim::CurrentView => {
            if context == Context::Ghost {
                return Ok(());
            }
            let message = "an assertion or a logic function cannot use or change the ghost state";
            Diagnostic::error(Code::Ghost, span, message)
                .note("name the value first, with `|-> ?x` or with a ghost `let`")
        }
        Prim::Load(Cell::Member(..)) => Diagnostic::error(
            Code::Ghost,
            span,
            "only the machine itself can count the tokens of a bag",
        ),
        Prim::Store(Cell::Shard(..) | Cell::Member(..)) => Diagnostic::error(
            Code::Ghost,
            span,
            "only a transition can change a field of a machine",
        ),
        Prim::Store(_)
        | Prim::AtomicExchange
        | Prim::AtomicCompareAndSet
        | Prim::AtomicFetchAndAdd => forbidden("write real memory", span),
        Prim::AtomicMake => forbidden("allocate real memory", span),
        Prim::Raise | Prim::Assert => forbidden("raise an exception", span),
        _ => forbidden("have a real effect", span),
    };
    Err(error.into())
}
