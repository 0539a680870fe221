//! Hash-consed terms. Each constructor simplifies, so that plain goals never reach the solver.

mod arithmetic;
mod bits;
mod compute;
mod data;
mod logic;
mod solve;
mod substitute;
mod views;

pub use bits::Bitwise;
pub(crate) use bits::WIDTH;

use crate::sorts::{Sort, Sorts};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::{cell::RefCell, rc::Rc};

/// Terms are ordered by age, so a term is greater than all of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) u32);

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);
    /// The empty view.
    pub const BOTTOM: Term = Term(2);
}

/// An uninterpreted or defined constant or function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

pub type Number = num_rational::Ratio<i128>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Bool(bool),
    Number(Number),
    Text(Rc<[u8]>),
    Apply(Symbol),
    Not,
    And,
    Or,
    Ite,
    Eq,
    /// A constant, and the body in which it is bound.
    Forall,
    Le,
    Add,
    Mul,
    /// Euclidean on integers, exact on reals.
    Div,
    /// Euclidean.
    Mod,
    /// OCaml's `mod` by a variable, which the solver knows only through instances of its laws.
    Rem,
    /// These two are also known only through their laws.
    Bitwise(Bitwise),
    PowerOfTwo,
    Construct(usize),
    Tag,
    /// Constructor and field.
    Select(usize, usize),
    Size,
    TextLength,
    Concat,
    Bottom,
    Join,
    Included,
    /// Of a view `v` and a write `(l, t)`: `v(l) >= t`.
    Covers,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub args: Box<[Term]>,
    pub sort: Sort,
}

struct SymbolInfo {
    name: Rc<str>,
    sort: Sort,
    is_placeholder: bool,
    definition: Option<Template>,
    law: Option<Template>,
}

/// A term with constants that stand for arguments.
#[derive(Clone)]
pub struct Template {
    pub params: Rc<[Term]>,
    pub body: Term,
}

impl Template {
    pub fn at(&self, terms: &Terms, args: &[Term]) -> Term {
        let pairs: Vec<_> = self.params.iter().copied().zip(args.iter().copied()).collect();
        terms.substitute(self.body, &pairs)
    }
}

/// The arena of terms, symbols and sorts.
pub struct Terms {
    nodes: RefCell<IndexSet<Rc<Node>, FxBuildHasher>>,
    symbols: RefCell<Vec<SymbolInfo>>,
    pub(crate) sorts: RefCell<Sorts>,
    /// For two views that choose on one condition, whether the first is plainly within the second.
    paired_views: RefCell<FxHashMap<(Term, Term), bool>>,
}

impl Default for Terms {
    fn default() -> Self {
        let terms = Terms {
            nodes: RefCell::default(),
            symbols: RefCell::default(),
            sorts: RefCell::default(),
            paired_views: RefCell::default(),
        };
        terms.raw(Op::Bool(false), &[], Sort::BOOL);
        terms.raw(Op::Bool(true), &[], Sort::BOOL);
        terms.raw(Op::Bottom, &[], Sort::VIEW);
        terms
    }
}

impl Terms {
    /// The node as it is given, with no simplification.
    pub(crate) fn raw(&self, op: Op, args: &[Term], sort: Sort) -> Term {
        let node = Node { op, args: args.into(), sort };
        let mut nodes = self.nodes.borrow_mut();
        let index = nodes.get_index_of(&node).unwrap_or_else(|| nodes.insert_full(node.into()).0);
        Term(index as u32)
    }

    pub fn node(&self, term: Term) -> Rc<Node> {
        self.nodes.borrow()[term.0 as usize].clone()
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes.borrow()[term.0 as usize].sort
    }

    /// A new symbol whose applications have the sort `sort`. The name is only for people.
    pub fn symbol(&self, name: &str, sort: Sort) -> Symbol {
        let mut symbols = self.symbols.borrow_mut();
        symbols.push(SymbolInfo {
            name: name.into(),
            sort,
            is_placeholder: false,
            definition: None,
            law: None,
        });
        Symbol(symbols.len() as u32 - 1)
    }

    pub fn name(&self, symbol: Symbol) -> Rc<str> {
        self.symbols.borrow()[symbol.0 as usize].name.clone()
    }

    pub fn apply(&self, symbol: Symbol, args: &[Term]) -> Term {
        let sort = self.symbols.borrow()[symbol.0 as usize].sort;
        self.raw(Op::Apply(symbol), args, sort)
    }

    /// A new constant.
    pub fn fresh(&self, name: &str, sort: Sort) -> Term {
        self.apply(self.symbol(name, sort), &[])
    }

    /// A new constant that something will bind, so that it means nothing outside that scope.
    pub fn placeholder(&self, name: &str, sort: Sort) -> Term {
        let symbol = self.symbol(name, sort);
        self.symbols.borrow_mut()[symbol.0 as usize].is_placeholder = true;
        self.apply(symbol, &[])
    }

    /// Whether the only placeholders in `term` are those in `scope`.
    pub fn is_closed(&self, term: Term, scope: &[Term]) -> bool {
        self.parts_since(term, Term::FALSE).into_iter().all(|part| match self.node(part).op {
            Op::Apply(symbol) => {
                !self.symbols.borrow()[symbol.0 as usize].is_placeholder || scope.contains(&part)
            }
            _ => true,
        })
    }

    /// Makes `symbol(params) = body` an axiom. The caller has shown that the recursion ends.
    pub fn define(&self, symbol: Symbol, definition: Template) {
        self.symbols.borrow_mut()[symbol.0 as usize].definition = Some(definition);
    }

    /// Makes `law` an axiom at the arguments of each application of `symbol`.
    pub fn give_law(&self, symbol: Symbol, law: Template) {
        self.symbols.borrow_mut()[symbol.0 as usize].law = Some(law);
    }

    /// The body of a defined symbol at these arguments.
    pub(crate) fn unfold(&self, symbol: Symbol, args: &[Term]) -> Option<Term> {
        let definition = self.symbols.borrow()[symbol.0 as usize].definition.clone()?;
        Some(definition.at(self, args))
    }

    fn has_law(&self, symbol: Symbol) -> bool {
        self.symbols.borrow()[symbol.0 as usize].law.is_some()
    }

    /// Whether the solver knows a part of `term` only through some instances of its definition.
    pub fn is_partly_known(&self, term: Term) -> bool {
        self.parts_since(term, Term::FALSE).into_iter().any(|part| match self.node(part).op {
            Op::Apply(symbol) => {
                self.has_law(symbol)
                    || self.symbols.borrow()[symbol.0 as usize].definition.is_some()
            }
            _ => false,
        })
    }

    pub(crate) fn law(&self, symbol: Symbol, args: &[Term]) -> Option<Term> {
        let law = self.symbols.borrow()[symbol.0 as usize].law.clone()?;
        Some(law.at(self, args))
    }
}
