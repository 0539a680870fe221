//! Datatypes and strings, as uninterpreted functions.

use super::{GENERATIONS, Generation, Instantiator};
use crate::{Op, Sort, Term};

impl Instantiator<'_> {
    pub(super) fn data_axioms(&mut self, term: Term, generation: Generation) {
        let (terms, node) = (self.terms, self.terms.node(term));
        let length = |text| terms.raw(Op::TextLength, &[text], Sort::INT);
        match &node.op {
            &Op::Construct(tag) => {
                self.emit_final(terms.eq(terms.tag(term), terms.int(tag as i128)));
                for (field, &value) in node.args.iter().enumerate() {
                    let selected = terms.raw(Op::Select(tag, field), &[term], terms.sort(value));
                    self.emit_final(terms.eq(selected, value));
                }
            }
            Op::Apply(_) | Op::Select(..) if generation <= GENERATIONS => {
                self.some_constructor(term, generation);
            }
            Op::Size => self.size_of_parts(term, node.args[0], generation),
            Op::Text(bytes) => {
                // Hash-consing gives each literal its own number.
                self.emit_final(terms.eq(terms.tag(term), terms.int(term.0.into())));
                self.emit_final(terms.eq(length(term), terms.int(bytes.len() as i128)));
            }
            Op::TextLength => self.emit_final(terms.le(terms.int(0), term)),
            Op::Concat => {
                let [left, right] = [0, 1].map(|side| terms.text_length(node.args[side]));
                self.emit(terms.eq(length(term), terms.add(left, right)), generation);
            }
            _ => {}
        }
    }

    /// A value of a datatype is some constructor applied to its own fields.
    fn some_constructor(&mut self, value: Term, generation: Generation) {
        let (terms, sort) = (self.terms, self.terms.sort(value));
        let constructors = terms.constructors(sort);
        if constructors.is_empty() {
            return;
        }
        let tests: Vec<_> = (0..constructors.len()).map(|tag| terms.is(tag, value)).collect();
        self.emit_final(terms.any(tests.iter().copied()));
        for (tag, constructor) in constructors.iter().enumerate() {
            let fields: Vec<_> = (0..constructor.fields.len())
                .map(|field| terms.select(tag, field, value))
                .collect();
            let rebuilt =
                terms.raw(Op::Eq, &[value, terms.construct(sort, tag, &fields)], Sort::BOOL);
            // `rebuilt` needs no axioms of its own: what they say follows from the equality.
            self.emit_final(terms.implies(tests[tag], rebuilt));
            fields.into_iter().for_each(|field| self.visit_operand(field, generation + 1));
        }
    }

    fn size_of_parts(&mut self, size: Term, value: Term, generation: Generation) {
        let terms = self.terms;
        self.emit_final(terms.le(terms.int(0), size));
        if generation >= GENERATIONS {
            return;
        }
        for (tag, constructor) in terms.constructors(terms.sort(value)).iter().enumerate() {
            for (field, &sort) in constructor.fields.iter().enumerate() {
                if terms.is_inductive(sort) {
                    let smaller = terms.lt(terms.size(terms.select(tag, field, value)), size);
                    self.emit(terms.implies(terms.is(tag, value), smaller), generation + 1);
                }
            }
        }
    }
}
