//! Sorts. Named ones are polymorphic, and may be algebraic datatypes.

use crate::Terms;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    Bool,
    Int,
    Real,
    Text,
    /// A map from locations to timestamps.
    View,
    /// A location and a positive timestamp.
    Write,
    Named(Head, Rc<[Sort]>),
    /// A parameter of a named sort. It occurs only in the fields given to [`Terms::define_head`].
    Parameter(usize),
}

impl Sort {
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const REAL: Sort = Sort(2);
    pub const TEXT: Sort = Sort(3);
    pub const VIEW: Sort = Sort(4);
    pub const WRITE: Sort = Sort(5);

    pub fn is_numeric(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }
}

/// The name of a family of sorts, such as `list`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head(u32);

#[derive(Clone, Debug)]
pub struct Constructor {
    pub fields: Vec<Sort>,
}

pub(crate) struct Sorts {
    kinds: IndexSet<SortKind, FxBuildHasher>,
    /// Empty for a head whose values are opaque.
    constructors: Vec<Rc<[Constructor]>>,
}

impl Default for Sorts {
    fn default() -> Self {
        use SortKind::*;
        let kinds = [Bool, Int, Real, Text, View, Write].into_iter().collect();
        Sorts { kinds, constructors: Vec::new() }
    }
}

/// More sorts than it takes to find a base case, unless the fields have ever larger sorts.
const MAX_SORTS: usize = 200;

impl Terms {
    pub fn sort_from(&self, kind: SortKind) -> Sort {
        Sort(self.sorts.borrow_mut().kinds.insert_full(kind).0 as u32)
    }

    pub fn sort_kind(&self, sort: Sort) -> SortKind {
        self.sorts.borrow().kinds[sort.0 as usize].clone()
    }

    /// A new head, opaque until it is defined.
    pub fn head(&self) -> Head {
        let all = &mut self.sorts.borrow_mut().constructors;
        all.push(Rc::new([]));
        Head(all.len() as u32 - 1)
    }

    pub fn define_head(&self, head: Head, constructors: Vec<Constructor>) {
        self.sorts.borrow_mut().constructors[head.0 as usize] = constructors.into();
    }

    /// Empty unless the sort is a datatype.
    pub fn constructors(&self, sort: Sort) -> Vec<Constructor> {
        let SortKind::Named(head, args) = self.sort_kind(sort) else { return Vec::new() };
        let declared = self.sorts.borrow().constructors[head.0 as usize].clone();
        let instantiate = |constructor: &Constructor| Constructor {
            fields: constructor.fields.iter().map(|&field| self.fill(field, &args)).collect(),
        };
        declared.iter().map(instantiate).collect()
    }

    pub fn constructor_count(&self, sort: Sort) -> usize {
        match self.sort_kind(sort) {
            SortKind::Named(head, _) => self.sorts.borrow().constructors[head.0 as usize].len(),
            _ => 0,
        }
    }

    fn fill(&self, sort: Sort, args: &[Sort]) -> Sort {
        match self.sort_kind(sort) {
            SortKind::Parameter(index) => args[index],
            SortKind::Named(head, inner) => {
                let inner = inner.iter().map(|&sort| self.fill(sort, args)).collect();
                self.sort_from(SortKind::Named(head, inner))
            }
            _ => sort,
        }
    }

    /// Whether the sort is a datatype with a base case.
    pub fn is_inductive(&self, sort: Sort) -> bool {
        let (mut reached, mut finite) = (IndexSet::<Sort>::from([sort]), Vec::new());
        let mut known = Vec::new();
        while let Some(&next) = reached.get_index(known.len()).filter(|_| known.len() < MAX_SORTS) {
            known.push((next, self.constructors(next)));
            reached.extend(known[known.len() - 1].1.iter().flat_map(|c| c.fields.iter().copied()));
        }
        loop {
            let is_base = |constructor: &Constructor| {
                constructor.fields.iter().all(|field| finite.contains(field))
            };
            let new = known.iter().find(|(sort, all)| {
                !finite.contains(sort) && (all.is_empty() || all.iter().any(is_base))
            });
            let Some(&(found, _)) = new else { break };
            finite.push(found);
        }
        self.constructor_count(sort) > 0 && finite.contains(&sort)
    }
}
