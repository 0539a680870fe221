//! Paying for a chunk that no assertion names.

use super::{Chunk, Need, Resource, Share, Wanted};
use crate::assertions::Demand;
use crate::explain::Site;
use crate::values::Env;
use crate::verifier::{Stop, Verifier};
use vantage_encoding::Term;
use vantage_frontend::{core::Cell, diagnostic::Code, span::Span};

impl Verifier<'_> {
    /// Gives up `due` if the heap has it, and says whether it did. Nothing is reported.
    pub fn repay(&mut self, due: &Chunk, span: Span) -> bool {
        let before = self.state.clone();
        let prop = match due.resource {
            _ if due.family.is_some() => None,
            Resource::Predicate(symbol) => Some(self.terms.apply(symbol, &due.key)),
            Resource::Prop => Some(due.key[0]),
            _ => None,
        };
        let is_paid = match (prop, due.share, &due.family) {
            (Some(prop), ..) => self.repay_prop(due, prop, span),
            (_, Share::Fraction(amount), None) => self.repay_cell(due, amount),
            _ => self.repay_members(due),
        };
        if !is_paid {
            self.state = before;
        }
        is_paid
    }

    /// When `held` says no less than it would with this view.
    pub fn is_as_good(&self, held: &Chunk, view: Term) -> Term {
        match held.resource {
            Resource::Cell(Cell::Atomic) => self.terms.included(view, held.view),
            _ => self.terms.included(held.view, view),
        }
    }

    /// It may have been unfolded, and is then folded again.
    fn repay_prop(&mut self, due: &Chunk, prop: Term, span: Span) -> bool {
        let demand = Demand::new(Site::new(Code::LoopInvariant, span, "", ""), due.view);
        let pay = |this: &mut Self| {
            let consume = |this: &mut Self, _: &Env| this.consume_prop(prop, span, &demand);
            this.with_witnesses(&Env::default(), &[], &demand, consume).map(drop)
        };
        !matches!(self.attempt(|this| this.when(due.guard, pay)), Err(Stop::Failed(_)))
    }

    fn repay_cell(&mut self, due: &Chunk, amount: Term) -> bool {
        let wanted = Wanted::new(due.resource, &due.key, Need::Fraction(amount));
        let wanted = Wanted { may_be_blank: true, ..wanted };
        let mut is_paid = true;
        let pay = |this: &mut Self| {
            let holding = this.locate_or_unfold(&wanted, 1);
            let same = match holding.suffices() {
                true => this.take_fraction(&wanted, &holding).map(|held| {
                    this.terms.and(this.has_contents(&held, due), this.is_as_good(&held, due.view))
                })?,
                false => Term::FALSE,
            };
            is_paid = this.holds(same);
            Ok(())
        };
        !matches!(self.when(due.guard, pay), Err(Stop::Failed(_))) && is_paid
    }

    /// A single chunk of the heap pays for a member at one index, and a family for those at the same
    /// indices as its own. Each is then gone where it has paid.
    fn repay_members(&mut self, due: &Chunk) -> bool {
        let terms = self.terms;
        let generic = |&index: &Term| terms.placeholder("i", terms.sort(index));
        let indices: Vec<_> = due.indices().iter().map(generic).collect();
        let (member, mut known) = due.at(terms, &pairs(due.indices(), &indices));
        let mut unpaid = member.guard;
        for position in 0..self.state.heap.len() {
            let held = self.state.heap[position].clone();
            if held.is_duplicable() || !held.is_like(terms, due.resource, &due.key) {
                continue;
            }
            let sorts = |indices: &[Term]| Vec::from_iter(indices.iter().map(|&i| terms.sort(i)));
            if held.family.is_none() {
                for guess in self.guess_indices(due, &held.key) {
                    let values: Vec<_> = guess.iter().map(|pair| pair.1).collect();
                    let (one, facts) = due.at(terms, &guess);
                    let pays = self.pays_for(&self.state.heap[position], &one);
                    self.spend(
                        position,
                        terms.and(pays, terms.substitute(unpaid, &pairs(&indices, &values))),
                    );
                    let is_it = terms.all_equal(&indices, &values);
                    unpaid = terms.and(unpaid, terms.not(terms.and(is_it, pays)));
                    known = terms.and(known, facts);
                }
            } else if sorts(held.indices()) == sorts(&indices) {
                let (one, facts) = held.at(terms, &pairs(held.indices(), &indices));
                let pays = self.pays_for(&one, &member);
                self.spend(
                    position,
                    terms.substitute(terms.and(pays, unpaid), &pairs(&indices, held.indices())),
                );
                unpaid = terms.and(unpaid, terms.not(pays));
                known = terms.and(known, facts);
            }
        }
        self.holds(terms.implies(known, terms.not(unpaid)))
    }

    fn pays_for(&self, held: &Chunk, due: &Chunk) -> Term {
        let terms = self.terms;
        let is_enough = match (held.share, due.share) {
            (Share::Fraction(held), Share::Fraction(due)) => terms.le(due, held),
            (held, due) => terms.bool(held == due),
        };
        let same = self.has_contents(held, due);
        terms.all([held.matches(terms, &due.key), is_enough, same, self.is_as_good(held, due.view)])
    }

    fn has_contents(&self, held: &Chunk, due: &Chunk) -> Term {
        let terms = self.terms;
        terms.or(due.blank, terms.and(terms.not(held.blank), terms.eq(held.value, due.value)))
    }

    fn spend(&mut self, position: usize, when: Term) {
        let guard = &mut self.state.heap[position].guard;
        *guard = self.terms.and(*guard, self.terms.not(when));
    }
}

fn pairs(constants: &[Term], values: &[Term]) -> Vec<(Term, Term)> {
    constants.iter().copied().zip(values.iter().copied()).collect()
}
