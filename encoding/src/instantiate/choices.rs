//! Bounds on a choice between two numbers. Without them, a counter that each of many branches may
//! raise is bounded only by trying the paths one by one.

use super::Instantiator;
use crate::{Op, Term};

impl Instantiator<'_> {
    pub(super) fn choice_axioms(&mut self, term: Term) {
        let (terms, node) = (self.terms, self.terms.node(term));
        let (Op::Ite, &[_, yes, no], true) = (&node.op, &node.args[..], node.sort.is_numeric())
        else {
            return;
        };
        let (least, most) = match terms.le(yes, no) {
            Term::TRUE => (yes, no),
            Term::FALSE => (no, yes),
            _ => return,
        };
        self.emit_final(terms.and(terms.le(least, term), terms.le(term, most)));
    }
}
