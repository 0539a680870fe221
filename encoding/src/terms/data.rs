//! Datatypes and strings.

use super::{Op, Term, Terms};
use crate::Sort;

impl Terms {
    pub fn construct(&self, sort: Sort, tag: usize, fields: &[Term]) -> Term {
        assert!(tag < self.constructor_count(sort), "the sort has this constructor");
        self.raw(Op::Construct(tag), fields, sort)
    }

    /// Whether `value` was built by the constructor `tag`.
    pub fn is(&self, tag: usize, value: Term) -> Term {
        let node = self.node(value);
        match node.op {
            Op::Construct(actual) => self.bool(actual == tag),
            _ if self.constructor_count(node.sort) == 1 => Term::TRUE,
            Op::Ite if self.chooses_constructors(value) => {
                self.ite(node.args[0], self.is(tag, node.args[1]), self.is(tag, node.args[2]))
            }
            _ => self.eq(self.tag(value), self.int(tag as i128)),
        }
    }

    pub(crate) fn tag(&self, value: Term) -> Term {
        self.raw(Op::Tag, &[value], Sort::INT)
    }

    /// A field of `value`; some unknown value if another constructor built it.
    pub fn select(&self, tag: usize, field: usize, value: Term) -> Term {
        let node = self.node(value);
        match node.op {
            Op::Construct(actual) if actual == tag => node.args[field],
            Op::Ite if self.chooses_constructors(value) => {
                let [yes, no] = [1, 2].map(|side| self.select(tag, field, node.args[side]));
                self.ite(node.args[0], yes, no)
            }
            _ => {
                let sort = self.constructors(node.sort)[tag].fields[field];
                self.raw(Op::Select(tag, field), &[value], sort)
            }
        }
    }

    pub(crate) fn is_constructed(&self, term: Term) -> bool {
        matches!(self.node(term).op, Op::Construct(_) | Op::Number(_))
    }

    fn chooses_constructors(&self, conditional: Term) -> bool {
        self.node(conditional).args[1..].iter().all(|&side| self.is_constructed(side))
    }

    /// A natural number. For a value of an inductive sort it is greater than for its parts; for an
    /// opaque value nothing more is known.
    pub fn size(&self, value: Term) -> Term {
        self.raw(Op::Size, &[value], Sort::INT)
    }

    pub fn text(&self, bytes: &[u8]) -> Term {
        self.raw(Op::Text(bytes.into()), &[], Sort::TEXT)
    }

    pub fn text_length(&self, text: Term) -> Term {
        match &self.node(text).op {
            Op::Text(bytes) => self.int(bytes.len() as i128),
            _ => self.raw(Op::TextLength, &[text], Sort::INT),
        }
    }

    pub fn concat(&self, left: Term, right: Term) -> Term {
        match (&self.node(left).op, &self.node(right).op) {
            (Op::Text(a), Op::Text(b)) if a.len() + b.len() < 1 << 16 => {
                self.text(&[&a[..], b].concat())
            }
            _ => self.raw(Op::Concat, &[left, right], Sort::TEXT),
        }
    }
}
