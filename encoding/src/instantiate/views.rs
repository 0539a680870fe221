//! Views as maps from locations to timestamps.
//!
//! An inclusion that is denied fails at some location, where the smaller view has a timestamp that
//! the larger one has not reached. Each join and each asserted inclusion is stated at just those
//! locations, and only as far as it concerns that timestamp. This is complete, since views are
//! ordered pointwise, and it leaves the solver no arithmetic to search through.

use super::{Generation, Instantiator, Polarity};
use crate::{Op, Sort, Term};

impl Instantiator<'_> {
    pub(super) fn view_axioms(&mut self, term: Term, polarity: Polarity, generation: Generation) {
        let (terms, node) = (self.terms, self.terms.node(term));
        match (&node.op, polarity, &node.args[..]) {
            (Op::Included, Polarity::Negative, &[small, large]) => {
                let write = self.witness(term, "write", Sort::WRITE);
                let ahead =
                    terms.and(terms.covers(small, write), terms.not(terms.covers(large, write)));
                self.emit_final(terms.or(term, ahead));
                self.add_write(write);
            }
            (Op::Eq, Polarity::Negative, &[left, right]) if terms.sort(left) == Sort::VIEW => {
                let mutual = terms.and(terms.included(left, right), terms.included(right, left));
                self.emit(terms.implies(mutual, term), generation);
            }
            (Op::Included | Op::Join, ..) if self.view_terms.insert(term) => {
                for index in 0..self.writes.len() {
                    self.state_at(term, self.writes[index]);
                }
            }
            _ => {}
        }
    }

    fn add_write(&mut self, write: Term) {
        if self.writes.insert(write) {
            self.emit_final(self.terms.not(self.terms.covers(Term::BOTTOM, write)));
            for index in 0..self.view_terms.len() {
                self.state_at(self.view_terms[index], write);
            }
        }
    }

    fn state_at(&mut self, term: Term, write: Term) {
        let (terms, node) = (self.terms, self.terms.node(term));
        let [left, right] = [0, 1].map(|side| terms.covers(node.args[side], write));
        self.emit_final(match node.op {
            Op::Included => terms.implies(term, terms.implies(left, right)),
            _ => terms.eq(terms.covers(term, write), terms.or(left, right)),
        });
    }
}
