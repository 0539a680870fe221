//! The library's `external`s, and the core that their uses become.

use super::call::{Call, Head, no_contract};
use super::overload::{Order, Overload};
use super::printf::Output;
use super::scope::Value;
use super::types::NewVariables;
use super::{Mode, Typer};
use crate::Origin;
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, unsupported};
use crate::make::{apply, arrow, binding, boolean, plain, substitute, uncurry, var};
use crate::span::Span;
use crate::syntax::ast;
use std::rc::Rc;

pub enum Primitive {
    Core(Prim),
    Negated(Prim),
    And,
    Or,
    MakeRef,
    /// `f @@ x`
    Apply,
    /// `x |> f`
    Pipe,
    Format(Output),
}

pub struct External {
    pub primitive: Primitive,
    generics: Vec<TypeVar>,
    ty: Type,
    arity: usize,
}

impl External {
    pub fn new(primitive: Primitive, generics: Vec<TypeVar>, ty: Type) -> Self {
        let arity = uncurry(&ty).0.len();
        External { primitive, generics, arity, ty }
    }
}

impl Primitive {
    fn named(name: &str, reference: Cell) -> Self {
        Primitive::Core(match name {
            "%notequal" => return Primitive::Negated(Prim::Equal),
            "%noteq" => return Primitive::Negated(Prim::PhysicalEqual),
            "%sequand" => return Primitive::And,
            "%sequor" => return Primitive::Or,
            "%makemutable" => return Primitive::MakeRef,
            "%apply" => return Primitive::Apply,
            "%revapply" => return Primitive::Pipe,
            "%printf" => return Primitive::Format(Output::Print),
            "%sprintf" => return Primitive::Format(Output::Return),
            "%raise" => Prim::Raise,
            "%equal" => Prim::Equal,
            "%eq" => Prim::PhysicalEqual,
            "%lessthan" => Prim::Less,
            "%lessequal" => Prim::LessEqual,
            "%greaterthan" => Prim::Greater,
            "%greaterequal" => Prim::GreaterEqual,
            "%boolnot" => Prim::Not,
            "%negint" => Prim::Neg,
            "%addint" => Prim::Add,
            "%subint" => Prim::Sub,
            "%mulint" => Prim::Mul,
            "%divint" => Prim::Div,
            "%modint" => Prim::Mod,
            "%andint" => Prim::Bits(Bits::And),
            "%orint" => Prim::Bits(Bits::Or),
            "%xorint" => Prim::Bits(Bits::Xor),
            "%lslint" => Prim::Bits(Bits::ShiftLeft),
            "%lsrint" => Prim::Bits(Bits::ShiftRight),
            "%asrint" => Prim::Bits(Bits::ShiftRightSigned),
            "%magic" => Prim::Filler,
            "%field0" => Prim::Load(reference),
            "%setfield0" => Prim::Store(reference),
            "%string_concat" => Prim::Concat,
            "%string_length" => Prim::StringLength,
            "%array_length" => Prim::ArrayLength,
            "%array_make" => Prim::ArrayMake,
            "%array_safe_get" => Prim::Load(Cell::Element),
            "%array_safe_set" => Prim::Store(Cell::Element),
            "%atomic_make" => Prim::AtomicMake,
            "%atomic_load" => Prim::Load(Cell::Atomic),
            "%atomic_store" => Prim::Store(Cell::Atomic),
            "%atomic_exchange" => Prim::AtomicExchange,
            "%atomic_cas" => Prim::AtomicCompareAndSet,
            "%atomic_fetch_add" => Prim::AtomicFetchAndAdd,
            "%spawn" => Prim::Spawn,
            "%join" => Prim::Join,
            _ => Prim::External(name.to_owned()),
        })
    }

    pub fn is_ghost(&self) -> bool {
        use Prim::*;
        matches!(
            self,
            Primitive::Core(ViewBottom | ViewJoin | CurrentView | GhostRefMake | GhostMapMake)
        )
    }

    pub fn is_opaque(&self) -> bool {
        matches!(self, Primitive::Core(Prim::External(_)))
    }

    fn applied(&self, operands: Vec<Expr>, mode: Mode, span: Span) -> Fallible<ExprKind> {
        let core = |prim: &Prim, operands| match (prim, mode) {
            (Prim::Equal | Prim::PhysicalEqual, Mode::Annotation) => {
                ExprKind::Prim(Prim::Same, operands)
            }
            _ => ExprKind::Prim(prim.clone(), operands),
        };
        let pair = match self {
            Primitive::Core(Prim::Filler) => return filler(&operands, span),
            Primitive::Core(prim) => return Ok(core(prim, operands)),
            Primitive::Negated(prim) => {
                return Ok(ExprKind::Prim(Prim::Not, vec![boolean(core(prim, operands), span)]));
            }
            Primitive::MakeRef => return Ok(ExprKind::Record(operands)),
            _ => <[Expr; 2]>::try_from(operands),
        };
        match (self, pair) {
            (Primitive::And, Ok([left, right])) => Ok(ExprKind::And(left.into(), right.into())),
            (Primitive::Or, Ok([left, right])) => Ok(ExprKind::Or(left.into(), right.into())),
            (Primitive::Apply, Ok([function, arg])) | (Primitive::Pipe, Ok([arg, function])) => {
                Ok(apply(function, vec![arg]))
            }
            _ => {
                fail(Code::Internal, span, "the library declares this primitive with a wrong type")
            }
        }
    }
}

fn filler(operands: &[Expr], span: Span) -> Fallible<ExprKind> {
    match operands {
        [Expr { kind: ExprKind::Construct(_, args), .. }] if args.is_empty() => {
            Ok(ExprKind::Prim(Prim::Filler, Vec::new()))
        }
        _ => unsupported(span, "casts other than `Obj.magic ()`"),
    }
}

impl Typer {
    pub(super) fn external(
        &mut self,
        name: &ast::Name,
        ty: &ast::Type,
        primitive: &str,
    ) -> Fallible<()> {
        if self.origin == Origin::User {
            return unsupported(name.span, "`external` declarations");
        }
        let ty = self.deeper(|typer| typer.written_type(ty, NewVariables::Inferred))?;
        let generics = self.generics([&ty], name.span)?;
        self.table.generalise(&generics);
        let primitive = Primitive::named(primitive, self.reference_cell(name.span)?);
        self.scope
            .values
            .bind(&name.text, Value::External(Rc::new(External::new(primitive, generics, ty))));
        Ok(())
    }

    pub(super) fn reference_type(&self, span: Span) -> Fallible<TypeId> {
        self.reference
            .map_or_else(|| fail(Code::Internal, span, "the library has no type `ref`"), Ok)
    }

    pub(super) fn reference_cell(&self, span: Span) -> Fallible<Cell> {
        Ok(Cell::Field(self.reference_type(span)?, 0))
    }

    /// `&&` and `||` are lazy, but only where one application has both operands.
    pub(super) fn is_lazy(&self, function: Option<Value>) -> bool {
        matches!((self.mode, function), (Mode::Code, Some(Value::External(found)))
            if matches!(found.primitive, Primitive::And | Primitive::Or))
    }

    pub(super) fn apply_external(
        &mut self,
        external: &External,
        path: &ast::Path,
        call: Call,
        ty: &Type,
    ) -> Fallible<ExprKind> {
        let span = call.span;
        if let (Primitive::Apply, &[function, arg]) | (Primitive::Pipe, &[arg, function]) =
            (&external.primitive, &call.args[..])
        {
            let mut direct = Call::extending(function, &[arg], span);
            if self.is_lazy(self.callee(&direct)) || !self.may_join(&direct, direct.args.len() - 1)
            {
                direct = Call { head: Head::Other(function), args: vec![arg], ..direct };
            }
            match (direct.with, call.with) {
                ([], with) => direct.with = with,
                (_, []) => {}
                _ => return no_contract(&call),
            }
            return self.apply(direct, ty);
        }
        if !call.with.is_empty() {
            return no_contract(&call);
        }
        match (&external.primitive, self.mode, &call.args[..]) {
            (Primitive::Format(output), ..) => return self.format(*output, &call, ty),
            (Primitive::Core(Prim::Load(Cell::Field(..))), Mode::Annotation, [place]) => {
                return self.ghost_load(place, ty, span);
            }
            (Primitive::Core(Prim::Store(Cell::Field(..))), Mode::Annotation, [place, value]) => {
                return self.ghost_store(place, value, ty, span);
            }
            _ => {}
        }
        let function = self.external_type(external, span)?;
        let Some((first, rest)) = call.args.split_at_checked(external.arity) else {
            let closure = self.eta_expand(external, function, path.span())?;
            return self.apply_value(closure, &call, ty);
        };
        let (operands, result) = self.arguments(&function, first, path.span())?;
        let kind = external.primitive.applied(operands, self.mode, span)?;
        self.apply_value(Expr { kind, ty: result, span }, &Call { args: rest.to_vec(), ..call }, ty)
    }

    /// In an annotation, arithmetic and order have more types than in OCaml.
    fn external_type(&mut self, external: &External, span: Span) -> Fallible<Type> {
        let (Mode::Annotation, Primitive::Core(prim)) = (self.mode, &external.primitive) else {
            return Ok(self.declared_type(external));
        };
        let a = self.table.fresh();
        let binary = |result| arrow(a.clone(), arrow(a.clone(), result));
        let (ty, overload) = match prim {
            Prim::Neg => (arrow(a.clone(), a.clone()), Overload::Number(a)),
            Prim::Add | Prim::Sub | Prim::Mul | Prim::Div => {
                (binary(a.clone()), Overload::Number(a))
            }
            Prim::Less | Prim::Greater => {
                (binary(plain(TypeId::BOOL)), Overload::Ordered(a, Order::Strict))
            }
            Prim::LessEqual | Prim::GreaterEqual => {
                (binary(plain(TypeId::BOOL)), Overload::Ordered(a, Order::Reflexive))
            }
            _ => return Ok(self.declared_type(external)),
        };
        self.require(overload, span)?;
        Ok(ty)
    }

    fn declared_type(&mut self, external: &External) -> Type {
        substitute(&external.ty, &external.generics, &self.table.several(external.generics.len()))
    }

    /// Defines a function that does what the primitive does.
    pub(super) fn define_external(
        &mut self,
        external: &External,
        name: &str,
        span: Span,
    ) -> Fallible<VarId> {
        if matches!(external.primitive, Primitive::Format(_)) {
            return unsupported(span, "formatting functions in signatures");
        }
        let closure = self.deeper(|typer| {
            let ty = typer.declared_type(external);
            typer.eta_expand(external, ty, span)
        })?;
        let id = self.variable(name, &closure.ty, span);
        self.generalise(&[(id, Vec::new())])?;
        if let ExprKind::Function(function) = closure.kind {
            let group = Functions { recursive: false, members: vec![(id, *function)] };
            self.program.definitions.push(Definition::Functions(group, Scope::Given));
        }
        Ok(id)
    }

    fn eta_expand(&mut self, external: &External, ty: Type, span: Span) -> Fallible<Expr> {
        let (mut params, mut operands, mut result) = (Vec::new(), Vec::new(), &ty);
        while let Type::Arrow(both) = result
            && params.len() < external.arity
        {
            let param = self.variable("_", &both[0], span);
            params.push(binding(param, span));
            operands.push(var(param, &both[0], span));
            result = &both[1];
        }
        let kind = external.primitive.applied(operands, self.mode, span)?;
        let body = Expr { kind, ty: result.clone(), span };
        Ok(Expr {
            kind: ExprKind::Function(Function { params, contract: None, body, span }.into()),
            ty,
            span,
        })
    }
}
