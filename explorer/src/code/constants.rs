//! Values that are built once, as the OCaml compiler builds structured constants.

use super::builder::Builder;
use crate::state::{Shape, Value};
use vantage_frontend::core::*;

impl<'p> Builder<'p> {
    pub(super) fn make_static(&mut self, shape: Shape, fields: &[Value]) -> Value {
        Value::Static(self.code.statics.allocate(shape, super::NO_SITE, fields.iter().copied()))
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Int(value) => Value::int(*value),
            Literal::Bool(value) => Value::bool(*value),
            Literal::String(bytes) => {
                let id = self.code.texts.intern(bytes);
                self.make_static(Shape::Text(id), &[])
            }
        }
    }

    pub(super) fn constructor(&self, ty: &Type, tag: usize) -> u32 {
        let Type::Named(id, _) = ty else { return 0 };
        self.first_constructor[id.0 as usize] + tag as u32
    }

    /// The shape of the block that `expr` builds, and its parts.
    pub(super) fn block(&self, expr: &'p Expr) -> Option<(Shape, &'p [Expr])> {
        Some(match (&expr.kind, &expr.ty) {
            (ExprKind::Tuple(parts), _) => (Shape::Tuple, parts),
            (ExprKind::Construct(tag, parts), ty) => {
                (Shape::Constructor(self.constructor(ty, *tag)), parts)
            }
            (ExprKind::Array(parts), _) => (Shape::Array, parts),
            (ExprKind::Record(parts), Type::Named(id, _)) => {
                let TypeKind::Record(fields) = &self.code.program[*id].kind else { return None };
                let is_mutable = fields.iter().any(|field| field.kind.is_cell());
                (if is_mutable { Shape::MutableRecord(id.0) } else { Shape::Record(id.0) }, parts)
            }
            _ => return None,
        })
    }

    pub(super) fn as_constant(&mut self, expr: &'p Expr) -> Option<Value> {
        match &expr.kind {
            ExprKind::Var(variable, _) => self.constants.get(variable).copied(),
            ExprKind::Literal(literal) => Some(self.literal(literal)),
            ExprKind::Prim(Prim::Cast, operand) => self.as_constant(&operand[0]),
            ExprKind::Prim(Prim::Filler, _) => Some(Value::Atom(self.code.filler)),
            ExprKind::Prim(Prim::External(name), _) => {
                Some(self.unknown(name.strip_prefix("unknown: ")?))
            }
            _ => match self.block(expr)? {
                (Shape::Constructor(id), []) => Some(Value::Atom(id)),
                (Shape::Array, []) => Some(Value::EMPTY_ARRAY),
                (shape, _) if shape.is_mutable() => None,
                (shape, parts) => {
                    let fields = parts
                        .iter()
                        .map(|part| self.as_constant(part))
                        .collect::<Option<Vec<_>>>()?;
                    Some(self.make_static(shape, &fields))
                }
            },
        }
    }

    fn unknown(&mut self, name: &'p str) -> Value {
        self.code.constructors.push(super::Constructor::constant(name, 0));
        Value::Atom(self.code.constructors.len() as u32 - 1)
    }

    pub(super) fn exception(&mut self, name: &str, fields: &[Value]) -> Value {
        let first = self.first_constructor[TypeId::EXN.0 as usize];
        let index =
            self.code.constructors[first as usize..].iter().position(|known| known.name == name);
        let id = first + index.expect("the library declares the standard exceptions") as u32;
        if fields.is_empty() {
            Value::Atom(id)
        } else {
            self.make_static(Shape::Constructor(id), fields)
        }
    }

    /// These would say where they were raised. The core knows no line numbers, so they say nowhere.
    fn located_exception(&mut self, name: &str) -> Value {
        let file = self.literal(&Literal::String(Vec::new()));
        let place = self.make_static(Shape::Tuple, &[file, Value::int(0), Value::int(0)]);
        self.exception(name, &[place])
    }

    pub(super) fn make_exceptions(&mut self) {
        assert_eq!(self.make_static(Shape::Array, &[]), Value::EMPTY_ARRAY);
        let mut saying = |name, message: &str| {
            let message = self.literal(&Literal::String(message.into()));
            self.exception(name, &[message])
        };
        self.code.runtime = super::Runtime {
            out_of_bounds: saying("Invalid_argument", "index out of bounds"),
            negative_length: saying("Invalid_argument", "Array.make"),
            functional_value: saying("Invalid_argument", "compare: functional value"),
            locked_twice: saying("Sys_error", "Mutex.lock: Resource deadlock avoided"),
            not_holder: saying("Sys_error", "Mutex.unlock: Operation not permitted"),
            division_by_zero: self.exception("Division_by_zero", &[]),
            assert_failure: self.located_exception("Assert_failure"),
            match_failure: self.located_exception("Match_failure"),
            ..super::Runtime::default()
        };
    }
}
