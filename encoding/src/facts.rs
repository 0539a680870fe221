//! A persistent list of hypotheses. Paths that fork share what came before the fork.

use crate::Term;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Facts(Option<Rc<Link>>);

struct Link {
    fact: Term,
    count: usize,
    before: Facts,
}

impl Facts {
    /// A recent fact is not added again, so that what was refuted since stays refuted.
    pub fn push(&mut self, fact: Term) {
        if fact != Term::TRUE && !self.latest().any(|known| known == fact) {
            let link = Link { fact, count: self.count() + 1, before: self.clone() };
            self.0 = Some(Rc::new(link));
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.count)
    }

    /// As many as it is cheap to look through.
    pub(crate) fn latest(&self) -> impl Iterator<Item = Term> {
        self.iter().take(64)
    }

    /// Newest first.
    fn iter(&self) -> impl Iterator<Item = Term> {
        std::iter::successors(self.0.as_deref(), |link| link.before.0.as_deref()).map(|l| l.fact)
    }

    /// What was added after `prefix`, oldest first.
    pub fn since(&self, prefix: &Facts) -> Vec<Term> {
        let mut added: Vec<_> = self.iter().take(self.count() - prefix.count()).collect();
        added.reverse();
        added
    }

    pub(crate) fn is_prefix_of(&self, other: &Facts) -> bool {
        self.count() <= other.count() && self.common_prefix(other).count() == self.count()
    }

    /// The list from which both grew.
    pub fn common_prefix(&self, other: &Facts) -> Facts {
        let (mut left, mut right) = (self, other);
        while let (Some(a), Some(b)) = (&left.0, &right.0) {
            if Rc::ptr_eq(a, b) {
                return left.clone();
            }
            if a.count >= b.count { left = &a.before } else { right = &b.before }
        }
        Facts::default()
    }
}
