//! Types and their declarations.

use super::TypeId;
use serde::Serialize;
use std::sync::Arc;

/// A type variable, unique in the program. One that nothing generalises stands for an unknown type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct TypeVar(pub u32);

/// Abbreviations are expanded. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Type {
    Var(TypeVar),
    Named(TypeId, Arc<[Type]>),
    Tuple(Arc<[Type]>),
    /// Argument and result.
    Arrow(Arc<[Type; 2]>),
}

impl TypeId {
    pub const INT: TypeId = TypeId(0);
    pub const BOOL: TypeId = TypeId(1);
    pub const CHAR: TypeId = TypeId(2);
    pub const STRING: TypeId = TypeId(3);
    /// A variant with the one constructor `()`.
    pub const UNIT: TypeId = TypeId(4);
    /// A variant with a constructor for each exception declared. Its values may have others.
    pub const EXN: TypeId = TypeId(5);
    pub const ARRAY: TypeId = TypeId(6);
    pub const ATOMIC: TypeId = TypeId(7);
    pub const DOMAIN: TypeId = TypeId(8);
    pub const VIEW: TypeId = TypeId(9);
    pub const PROP: TypeId = TypeId(10);
    /// Rational numbers, for fractions of ownership.
    pub const FRAC: TypeId = TypeId(11);
    pub const GHOST_REF: TypeId = TypeId(12);
    pub const GHOST_MAP: TypeId = TypeId(13);
    /// Every polymorphic variant: a constructor for each tag, with its argument boxed. Its values
    /// may have others.
    pub const TAGS: TypeId = TypeId(14);
    /// A value of any type, to and from which it is cast.
    pub const BOXED: TypeId = TypeId(15);
}

#[derive(Debug, Serialize)]
pub struct TypeDecl {
    pub name: String,
    pub params: Vec<TypeVar>,
    pub kind: TypeKind,
    /// Only annotations have values of it.
    pub ghost: bool,
    /// `[@@unboxed]`: at run time a value is its one field or argument.
    pub unboxed: bool,
    /// It is built in, or the library declares it.
    pub in_library: bool,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub enum TypeKind {
    /// Built in, or declared without a definition.
    Abstract,
    Variant(Vec<Constructor>),
    /// `'a ref` is one, declared in the library.
    Record(Vec<Field>),
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Constructor {
    pub name: String,
    pub args: Vec<Type>,
    /// It adds no block to its one argument: the type is unboxed, or that is an inline record.
    pub transparent: bool,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    pub kind: FieldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum FieldKind {
    Immutable,
    Mutable,
    /// `[@atomic]`. Its type is an `Atomic.t`, and the field itself never changes.
    Atomic,
    /// Immutable, and absent at run time.
    Ghost,
    /// A field of a state machine, which only its transitions change.
    Shard(Sharding),
}

/// How a field of a state machine is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Sharding {
    Whole,
    /// The field's type is `key -> value`, and each key has a token.
    Keyed,
    /// Any number of tokens, each with a value of the field's type.
    Bag,
}

impl FieldKind {
    /// A record that has such a field is known by its address.
    pub fn is_cell(self) -> bool {
        matches!(self, FieldKind::Mutable | FieldKind::Atomic | FieldKind::Shard(_))
    }
}
