//! The lattice of views.

use super::{Op, Term, Terms};
use crate::Sort;
use rustc_hash::FxHashSet;

impl Terms {
    pub fn join(&self, left: Term, right: Term) -> Term {
        if self.is_part(right, left) {
            left
        } else if self.is_part(left, right) {
            right
        } else {
            self.raw(Op::Join, &[left.min(right), left.max(right)], Sort::VIEW)
        }
    }

    /// `small <= large`.
    pub fn included(&self, small: Term, large: Term) -> Term {
        if self.is_part(small, large) {
            Term::TRUE
        } else {
            self.raw(Op::Included, &[small, large], Sort::BOOL)
        }
    }

    /// Whether `small` is plainly one of the views that were joined to make `large`, whichever way
    /// its conditionals go.
    fn is_part(&self, small: Term, large: Term) -> bool {
        small == Term::BOTTOM || self.find(small, large, &mut Default::default())
    }

    fn find(&self, small: Term, large: Term, known: &mut [FxHashSet<Term>; 2]) -> bool {
        let (wanted, node) = (self.node(small), self.node(large));
        let oldest = if wanted.op == Op::Ite { wanted.args[0] } else { small };
        if large == small || known[1].contains(&large) {
            return true;
        }
        if large < oldest || known[0].contains(&large) {
            return false;
        }
        let found = match node.op {
            Op::Join => node.args.iter().any(|&side| self.find(small, side, known)),
            Op::Ite if node.args[0] == oldest && self.is_part_on_each_side(small, large) => true,
            Op::Ite => node.args[1..].iter().all(|&side| self.find(small, side, known)),
            _ => false,
        };
        known[usize::from(found)].insert(large);
        found
    }

    /// Both choose on one condition, as a cell's view and the domain's do after a write in a branch.
    fn is_part_on_each_side(&self, small: Term, large: Term) -> bool {
        if let Some(&known) = self.paired_views.borrow().get(&(small, large)) {
            return known;
        }
        let [inner, outer] = [small, large].map(|view| self.node(view));
        let found = (1..3).all(|side| self.is_part(inner.args[side], outer.args[side]));
        self.paired_views.borrow_mut().insert((small, large), found);
        found
    }

    pub(crate) fn covers(&self, view: Term, write: Term) -> Term {
        self.raw(Op::Covers, &[view, write], Sort::BOOL)
    }
}
