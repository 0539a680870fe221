//! Flattens a part of the program to a list of tokens, from which it could be rebuilt.

use serde::ser::{self, Serialize};
use std::fmt;

#[derive(Clone, Debug)]
pub enum Token {
    /// Starts a struct.
    Name(&'static str),
    /// Starts a variant, an option or a sequence.
    Case(u32),
    Number(i128),
    Bytes(Vec<u8>),
    End,
}

#[derive(Default)]
pub struct Tokens(pub Vec<Token>);

type Done = Result<(), fmt::Error>;

pub fn tokens_of(value: &impl Serialize) -> Vec<Token> {
    let mut tokens = Tokens::default();
    value.serialize(&mut tokens).expect("a program has no float and no map");
    tokens.0
}

impl Tokens {
    fn start(&mut self, token: Token) -> Result<&mut Self, fmt::Error> {
        self.0.push(token);
        Ok(self)
    }

    fn put(&mut self, token: Token) -> Done {
        self.start(token).map(drop)
    }
}

macro_rules! numbers {
    ($($method:ident: $ty:ty),*) => {
        $(fn $method(self, value: $ty) -> Done {
            self.put(Token::Number(value.into()))
        })*
    };
}

impl ser::Serializer for &mut Tokens {
    type Ok = ();
    type Error = fmt::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = ser::Impossible<(), fmt::Error>;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    numbers!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    numbers!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);
    numbers!(serialize_bool: bool);

    fn serialize_f32(self, _: f32) -> Done {
        Err(fmt::Error)
    }

    fn serialize_f64(self, _: f64) -> Done {
        Err(fmt::Error)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap, fmt::Error> {
        Err(fmt::Error)
    }

    fn serialize_char(self, value: char) -> Done {
        self.serialize_u32(value.into())
    }

    fn serialize_str(self, value: &str) -> Done {
        self.serialize_bytes(value.as_bytes())
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.put(Token::Bytes(value.to_vec()))
    }

    fn serialize_none(self) -> Done {
        self.put(Token::End)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Done {
        value.serialize(self.start(Token::Case(1))?)
    }

    fn serialize_unit(self) -> Done {
        self.put(Token::Case(0))
    }

    fn serialize_unit_struct(self, name: &'static str) -> Done {
        self.put(Token::Name(name))
    }

    fn serialize_unit_variant(self, _: &str, index: u32, _: &str) -> Done {
        self.put(Token::Case(index))
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        value: &T,
    ) -> Done {
        value.serialize(self.start(Token::Name(name))?)
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        index: u32,
        _: &str,
        value: &T,
    ) -> Done {
        value.serialize(self.start(Token::Case(index))?)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self, fmt::Error> {
        self.start(Token::Case(length.and_then(|it| it.try_into().ok()).ok_or(fmt::Error)?))
    }

    fn serialize_tuple(self, length: usize) -> Result<Self, fmt::Error> {
        self.serialize_seq(Some(length))
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Self, fmt::Error> {
        self.start(Token::Name(name))
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        index: u32,
        _: &str,
        _: usize,
    ) -> Result<Self, fmt::Error> {
        self.start(Token::Case(index))
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Self, fmt::Error> {
        self.start(Token::Name(name))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        index: u32,
        _: &str,
        _: usize,
    ) -> Result<Self, fmt::Error> {
        self.start(Token::Case(index))
    }
}

macro_rules! compound {
    ($kind:ident, $method:ident $(, $key:ty)?) => {
        impl ser::$kind for &mut Tokens {
            type Ok = ();
            type Error = fmt::Error;

            fn $method<T: ?Sized + Serialize>(&mut self, $(_: $key,)? value: &T) -> Done {
                value.serialize(&mut **self)
            }

            fn end(self) -> Done {
                self.put(Token::End)
            }
        }
    };
}

compound!(SerializeSeq, serialize_element);
compound!(SerializeTuple, serialize_element);
compound!(SerializeTupleStruct, serialize_field);
compound!(SerializeTupleVariant, serialize_field);
compound!(SerializeStruct, serialize_field, &'static str);
compound!(SerializeStructVariant, serialize_field, &'static str);
