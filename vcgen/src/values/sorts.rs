//! From OCaml's types to sorts.
//!
//! Variants, tuples and immutable records are datatypes. A value of any other type is opaque, and
//! the immutable fields of a mutable record are functions of its address.

use super::Env;
use crate::catalogue::is_mutable;
use crate::verifier::Verifier;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;
use vantage_encoding::{Constructor, Head, Sort, SortKind, Symbol, Term, Terms};
use vantage_frontend::core::*;

/// What the head of a sort stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Declared(TypeId),
    Tuple(usize),
    Arrow,
    Variable(TypeVar),
}

/// A built-in function, of which there is one for each sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Builtin {
    Field(usize),
    /// A field of a machine before the transition being proved, with its number of operands.
    State(usize, usize),
    /// `=` where the logic cannot follow it, as at a type variable.
    Equal,
    Less,
    Box,
    /// To this sort.
    Unbox(Sort),
    DomainResult,
    DomainRaises,
    DomainException,
}

#[derive(Default)]
pub struct Sorts {
    heads: FxHashMap<Shape, Head>,
    shapes: FxHashMap<Head, Shape>,
    builtins: FxHashMap<(Builtin, Sort), Symbol>,
    /// The immutable fields of the mutable records allocated in this proof.
    pub fields: FxHashMap<(Term, usize), Term>,
}

impl Sorts {
    /// The function at this sort of its first operand, if it has been used.
    pub fn builtin(&self, which: Builtin, sort: Sort) -> Option<Symbol> {
        self.builtins.get(&(which, sort)).copied()
    }

    pub fn shape(&self, terms: &Terms, sort: Sort) -> Option<Shape> {
        let SortKind::Named(head, _) = terms.sort_kind(sort) else { return None };
        self.shapes.get(&head).copied()
    }
}

/// Whether `visit` stops at `start`, or at a sort that it leads on to. With more sorts than a regular
/// type has, it may.
pub(super) fn reaches(
    start: Sort,
    mut visit: impl FnMut(Sort) -> ControlFlow<(), Vec<Sort>>,
) -> bool {
    const MAX_SORTS: usize = 200;
    let mut sorts = IndexSet::<Sort>::from([start]);
    for next in 0..=MAX_SORTS {
        let Some(&sort) = sorts.get_index(next) else { return false };
        let ControlFlow::Continue(parts) = visit(sort) else { return true };
        sorts.extend(parts);
    }
    true
}

impl<'a> Verifier<'a> {
    pub fn sort(&mut self, env: &Env<'a>, ty: &Type) -> Sort {
        let (shape, args) = match ty {
            Type::Var(variable) => match env.types.get(variable) {
                Some(&sort) => return sort,
                None => (Shape::Variable(*variable), &[][..]),
            },
            Type::Named(TypeId::INT | TypeId::CHAR, _) => return Sort::INT,
            Type::Named(TypeId::BOOL, _) => return Sort::BOOL,
            Type::Named(TypeId::STRING, _) => return Sort::TEXT,
            Type::Named(TypeId::VIEW, _) => return Sort::VIEW,
            Type::Named(TypeId::FRAC, _) => return Sort::REAL,
            Type::Named(id, args) => (Shape::Declared(*id), &args[..]),
            Type::Tuple(parts) => (Shape::Tuple(parts.len()), &parts[..]),
            Type::Arrow(sides) => (Shape::Arrow, &sides[..]),
        };
        let args = self.sorts_of(env, args);
        self.sort_of_shape(shape, &args)
    }

    /// Sorts that nothing is known of, at which to prove what is generic in these variables. A
    /// variable's own sort will not do: another member of its group may use that, or an outer proof.
    pub fn new_sorts(&mut self, generics: &[TypeVar]) -> Vec<Sort> {
        let new = |&generic: &TypeVar| {
            let head = self.terms.head();
            self.sorts.shapes.insert(head, Shape::Variable(generic));
            self.terms.sort_from(SortKind::Named(head, [].into()))
        };
        generics.iter().map(new).collect()
    }

    /// `env` with [`Self::new_sorts`] for all that these variables are generic in.
    pub fn with_new_types(&mut self, env: &Env<'a>, variables: &[VarId]) -> Env<'a> {
        let generics =
            Vec::from_iter(variables.iter().flat_map(|&id| self.program[id].generics.clone()));
        env.with_types(&generics, &self.new_sorts(&generics))
    }

    pub fn sorts_of(&mut self, env: &Env<'a>, types: &[Type]) -> Vec<Sort> {
        types.iter().map(|ty| self.sort(env, ty)).collect()
    }

    pub fn builtin_sort(&mut self, id: TypeId) -> Sort {
        self.sort_of_shape(Shape::Declared(id), &[])
    }

    pub fn unit(&mut self) -> Term {
        let sort = self.builtin_sort(TypeId::UNIT);
        self.terms.construct(sort, 0, &[])
    }

    fn sort_of_shape(&mut self, shape: Shape, args: &[Sort]) -> Sort {
        let head = self.sorts.heads.get(&shape).copied().unwrap_or_else(|| {
            let head = self.terms.head();
            self.sorts.heads.insert(shape, head);
            self.sorts.shapes.insert(head, shape);
            let constructors = self.constructors_of(shape, args.len());
            self.terms.define_head(head, constructors);
            head
        });
        self.terms.sort_from(SortKind::Named(head, args.into()))
    }

    fn constructors_of(&mut self, shape: Shape, arity: usize) -> Vec<Constructor> {
        let parameters: Vec<_> =
            (0..arity).map(|index| self.terms.sort_from(SortKind::Parameter(index))).collect();
        let id = match shape {
            Shape::Declared(id) => id,
            Shape::Tuple(_) => return vec![Constructor { fields: parameters }],
            Shape::Arrow | Shape::Variable(_) => return Vec::new(),
        };
        let declaration = &self.program[id];
        let env = Env::default().with_types(&declaration.params, &parameters);
        match &declaration.kind {
            TypeKind::Variant(declared) => {
                let known =
                    declared.iter().map(|c| Constructor { fields: self.sorts_of(&env, &c.args) });
                // Other files declare exceptions, and use tags, too.
                let mut all: Vec<_> = known.collect();
                all.extend(match id {
                    TypeId::EXN => Some(Constructor { fields: vec![Sort::INT] }),
                    TypeId::TAGS => {
                        Some(Constructor { fields: vec![self.builtin_sort(TypeId::BOXED)] })
                    }
                    _ => None,
                });
                all
            }
            TypeKind::Record(fields) if !is_mutable(declaration) => {
                vec![Constructor {
                    fields: fields.iter().map(|f| self.sort(&env, &f.ty)).collect(),
                }]
            }
            TypeKind::Record(_) | TypeKind::Abstract => Vec::new(),
        }
    }

    pub fn shape(&self, sort: Sort) -> Option<Shape> {
        self.sorts.shape(self.terms, sort)
    }

    pub fn sort_args(&self, sort: Sort) -> Vec<Sort> {
        match self.terms.sort_kind(sort) {
            SortKind::Named(_, args) => args.to_vec(),
            _ => Vec::new(),
        }
    }

    pub fn declaration(&self, sort: Sort) -> Option<&'a TypeDecl> {
        match self.shape(sort)? {
            Shape::Declared(id) => Some(&self.program[id]),
            _ => None,
        }
    }

    /// Empty unless `sort` is a record.
    pub fn record_fields(&self, sort: Sort) -> &'a [Field] {
        match self.declaration(sort) {
            Some(TypeDecl { kind: TypeKind::Record(fields), .. }) => fields,
            _ => &[],
        }
    }

    /// An immutable or ghost field of any record.
    pub fn field(&mut self, record: Term, index: usize) -> Term {
        let sort = self.terms.sort(record);
        let Some(declaration) = self.declaration(sort).filter(|found| is_mutable(found)) else {
            return self.terms.select(0, index, record);
        };
        if let Some(&known) = self.sorts.fields.get(&(record, index)) {
            return known;
        }
        let Field { name, ty, .. } = &self.record_fields(sort)[index];
        let env = Env::default().with_types(&declaration.params, &self.sort_args(sort));
        let result = self.sort(&env, ty);
        self.builtin(Builtin::Field(index), &format!(".{name}"), &[record], result)
    }

    pub fn builtin(&mut self, which: Builtin, name: &str, args: &[Term], result: Sort) -> Term {
        let terms = self.terms;
        let entry = self.sorts.builtins.entry((which, terms.sort(args[0])));
        terms.apply(*entry.or_insert_with(|| terms.symbol(name, result)), args)
    }
}
