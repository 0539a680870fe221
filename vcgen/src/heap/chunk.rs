//! One piece of ownership.

use crate::branch::Guarded;
use std::rc::Rc;
use vantage_encoding::{Symbol, Term, Terms};
use vantage_frontend::{core::Cell, core::LogicFunctionId, span::Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resource {
    /// The key is its address, and for a token of a bag its value too.
    Cell(Cell),
    /// A ghost cell that only moves up this order, and the knowledge that it has reached the value.
    Monotone(Cell, LogicFunctionId),
    Reached(Cell, LogicFunctionId),
    /// A plain cell whose value is its whole history. It is objective.
    History(Cell),
    /// That a share of a cell is set aside while a lifetime lasts. The key is the address, the
    /// lifetime and the fraction.
    BorrowedCell(Cell),
    /// The same of a `prop` that is not just a name for its body. The key is it and the lifetime.
    BorrowedProp,
    /// Within the proof of a transition, a field's new value, or a number of tokens added to a bag.
    Change(Cell),
    /// A folded or abstract predicate, or an instance of an invariant. The key is its arguments.
    Predicate(Symbol),
    /// A `prop` that is not known to be any predicate. The key is that `prop`.
    Prop,
    /// The right to the first join of the domain that is the key. The value is the `prop` it gives.
    Domain,
}

impl Resource {
    /// Whether it is owned in fractions, which agree on a value.
    pub fn is_cell(self) -> bool {
        match self {
            Resource::Cell(cell) => !matches!(cell, Cell::Member(..)),
            _ => matches!(self, Resource::Monotone(..) | Resource::History(_)),
        }
    }

    pub fn is_borrowed(self) -> bool {
        matches!(self, Resource::BorrowedCell(_) | Resource::BorrowedProp)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Share {
    /// Of a cell; in (0, 1].
    Fraction(Term),
    /// A cell that is read-only for ever, or a predicate that can be copied.
    Duplicable,
    /// One copy of something that is not a cell.
    Token,
}

#[derive(Clone, PartialEq)]
pub struct Chunk {
    pub resource: Resource,
    pub key: Rc<[Term]>,
    /// The chunk is owned only where this holds.
    pub guard: Term,
    pub share: Share,
    pub value: Term,
    /// When a plain cell may hold a filler, so that `value` means nothing. It is then wholly owned.
    pub blank: Term,
    /// For an atomic cell, a view that it holds. For a plain cell, a view that has the timestamp of
    /// its latest write. For the rest, the view at which it holds.
    pub view: Term,
    /// The assertion or the step that it came from.
    pub origin: Span,
    pub family: Option<Rc<Family>>,
}

/// Makes a chunk an iterated conjunction: there is one for each value of the indices.
#[derive(Clone, PartialEq)]
pub struct Family {
    /// Constants that the chunk's terms mention. Outermost first, and at least one.
    pub indices: Vec<Term>,
    /// What is known at each index. It is true on every path, owned or not.
    pub facts: Term,
    /// The values of the first index that have been split off.
    pub split: Vec<Term>,
}

impl Chunk {
    /// An objective chunk with no value, owned on every path.
    pub fn new(resource: Resource, key: &[Term], share: Share, origin: Span) -> Self {
        let (guard, value, view) = (Term::TRUE, Term::TRUE, Term::BOTTOM);
        Chunk {
            resource,
            key: key.into(),
            guard,
            share,
            value,
            blank: Term::FALSE,
            view,
            origin,
            family: None,
        }
    }

    pub fn is_duplicable(&self) -> bool {
        self.share == Share::Duplicable
    }

    pub fn indices(&self) -> &[Term] {
        self.family.as_ref().map_or(&[], |family| &family.indices)
    }

    /// Whether its key can be compared with `key`.
    pub fn is_like(&self, terms: &Terms, resource: Resource, key: &[Term]) -> bool {
        self.resource == resource
            && self.key.iter().zip(key).all(|(&a, &b)| terms.sort(a) == terms.sort(b))
    }

    /// When it is owned and has this key.
    pub fn matches(&self, terms: &Terms, key: &[Term]) -> Term {
        terms.and(self.guard, terms.all_equal(&self.key, key))
    }

    /// The chunk at these values of some of its indices, and what is known of it once none is left.
    pub fn at(&self, terms: &Terms, values: &[(Term, Term)]) -> (Chunk, Term) {
        let at = |term| terms.substitute(term, values);
        let is_left = |index: &Term| values.iter().all(|pair| pair.0 != *index);
        let indices: Vec<_> = self.indices().iter().copied().filter(is_left).collect();
        let facts = self.family.as_ref().map_or(Term::TRUE, |family| at(family.facts));
        let known = if indices.is_empty() { facts } else { Term::TRUE };
        let chunk = Chunk {
            key: self.key.iter().copied().map(at).collect(),
            guard: at(self.guard),
            share: match self.share {
                Share::Fraction(fraction) => Share::Fraction(at(fraction)),
                other => other,
            },
            value: at(self.value),
            blank: at(self.blank),
            view: at(self.view),
            family: (!indices.is_empty())
                .then(|| Family { indices, facts, split: Vec::new() }.into()),
            ..*self
        };
        (chunk, known)
    }
}

impl Guarded for Chunk {
    fn pairs_with(&self, other: &Chunk) -> bool {
        let known = |chunk: &Chunk| chunk.family.as_ref().map(|family| family.facts);
        self.resource == other.resource
            && self.key == other.key
            && std::mem::discriminant(&self.share) == std::mem::discriminant(&other.share)
            && self.indices() == other.indices()
            && known(self) == known(other)
    }

    fn choose(terms: &Terms, condition: Term, yes: Chunk, no: Chunk) -> Chunk {
        if yes == no {
            return yes;
        }
        let either = |yes, no| terms.ite(condition, yes, no);
        let family = yes.family.as_deref().zip(no.family.as_deref()).map(|(yes, no)| {
            let more = no.split.iter().filter(|index| !yes.split.contains(index));
            Family { split: yes.split.iter().chain(more).copied().collect(), ..yes.clone() }.into()
        });
        Chunk {
            guard: either(yes.guard, no.guard),
            share: match (yes.share, no.share) {
                (Share::Fraction(yes), Share::Fraction(no)) => Share::Fraction(either(yes, no)),
                _ => yes.share,
            },
            value: either(yes.value, no.value),
            blank: either(yes.blank, no.blank),
            view: either(yes.view, no.view),
            family,
            ..yes
        }
    }

    fn only_if(self, terms: &Terms, condition: Term) -> Chunk {
        let family = self.family.as_deref().map(|family| {
            Family { facts: terms.implies(condition, family.facts), ..family.clone() }.into()
        });
        Chunk { guard: terms.and(condition, self.guard), family, ..self }
    }
}
