//! A value at another type: out of a box or into one, or by what a GADT's constructor has shown.
//!
//! Every type has a one-to-one function into the type of boxes. A cast goes through there, unless
//! the two sorts are the same, as they are where the function that has it is run at known types.

use super::Builtin;
use crate::verifier::Verifier;
use vantage_encoding::{Op, Sort, Template, Term};
use vantage_frontend::core::TypeId;

/// How far a cast between two instances of one datatype looks into the value.
const DEPTH: usize = 3;

impl Verifier<'_> {
    pub fn cast(&mut self, value: Term, to: Sort) -> Term {
        self.cast_within(value, to, DEPTH)
    }

    /// For a cast that real code makes on this path, if `reached`: the value really has both types.
    pub fn assume_reversible(&mut self, value: Term, to: Sort, reached: Term) {
        let (terms, from) = (self.terms, self.terms.sort(value));
        if self.runs_real_code && from != to && !self.are_instances(from, to) {
            let (boxed, there) = (self.boxed(value), self.cast(value, to));
            let again = self.boxed(there);
            self.assume_of_real_values(terms.implies(reached, terms.eq(again, boxed)));
        }
    }

    /// The contents of two boxes of one type, if either was made here and so shows that type.
    pub(super) fn contents_of_boxes(&self, a: Term, b: Term) -> Option<[Term; 2]> {
        let terms = self.terms;
        let inside = |boxed| {
            let node = terms.node(boxed);
            let symbol = self.sorts.builtin(Builtin::Box, terms.sort(*node.args.first()?))?;
            (node.op == Op::Apply(symbol)).then(|| node.args[0])
        };
        let sort = terms.sort(inside(a).or_else(|| inside(b))?);
        let unbox = self.sorts.builtin(Builtin::Unbox(sort), terms.sort(a))?;
        let open = |boxed| {
            inside(boxed)
                .filter(|it| terms.sort(*it) == sort)
                .unwrap_or_else(|| terms.apply(unbox, &[boxed]))
        };
        Some([a, b].map(open))
    }

    fn are_instances(&self, a: Sort, b: Sort) -> bool {
        self.shape(a) == self.shape(b) && self.terms.constructor_count(a) > 0
    }

    fn cast_within(&mut self, value: Term, to: Sort, depth: usize) -> Term {
        let (terms, from) = (self.terms, self.terms.sort(value));
        if from == to {
            return value;
        }
        if depth == 0 || !self.are_instances(from, to) {
            let boxed = self.boxed(value);
            return self.unboxed(boxed, to);
        }
        let mut rebuilt = None;
        for (tag, constructor) in terms.constructors(to).into_iter().enumerate().rev() {
            let fields = constructor.fields.into_iter().enumerate();
            let fields: Vec<_> = fields
                .map(|(index, sort)| {
                    self.cast_within(terms.select(tag, index, value), sort, depth - 1)
                })
                .collect();
            let case = terms.construct(to, tag, &fields);
            rebuilt =
                Some(rebuilt.map_or(case, |rest| terms.ite(terms.is(tag, value), case, rest)));
        }
        rebuilt.unwrap_or(value)
    }

    fn boxed(&mut self, value: Term) -> Term {
        let (terms, from, boxes) =
            (self.terms, self.terms.sort(value), self.builtin_sort(TypeId::BOXED));
        if from == boxes {
            return value;
        }
        if self.sorts.builtin(Builtin::Box, from).is_none() {
            let param = terms.placeholder("value", from);
            let boxed = self.builtin(Builtin::Box, "box", &[param], boxes);
            let back = self.builtin(Builtin::Unbox(from), "unbox", &[boxed], from);
            let law = Template { params: [param].into(), body: terms.eq(back, param) };
            self.sorts
                .builtin(Builtin::Box, from)
                .into_iter()
                .for_each(|it| terms.give_law(it, law.clone()));
        }
        self.builtin(Builtin::Box, "box", &[value], boxes)
    }

    fn unboxed(&mut self, boxed: Term, to: Sort) -> Term {
        let node = self.terms.node(boxed);
        match node.op {
            _ if node.sort == to => boxed,
            Op::Apply(symbol) if self.sorts.builtin(Builtin::Box, to) == Some(symbol) => {
                node.args[0]
            }
            _ => self.builtin(Builtin::Unbox(to), "unbox", &[boxed], to),
        }
    }
}
