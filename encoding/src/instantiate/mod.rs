//! Instances of axioms, for the terms that a query contains.
//!
//! Every formula made here is valid, given the meaning of the witnesses that it introduces. All
//! tables only grow, so leaving a scope truncates them.

mod bits;
mod choices;
mod data;
mod definitions;
mod quantifiers;
mod remainders;
mod views;

use crate::{Op, Sort, Term, Terms};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// How many instances stand between a term and the query. It bounds what could go on for ever.
type Generation = u8;

/// Recursive definitions are unfolded, and quantifiers instantiated, on terms younger than this.
const GENERATIONS: Generation = 3;

/// A call that computes unfolds at no cost in generations, while the scope has
/// fewer formulas than this.
const MAX_FORMULAS: usize = 20_000;

/// Whether a formula is asserted, denied, or either.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Polarity {
    Positive,
    Negative,
}

const EITHER: [Polarity; 2] = [Polarity::Positive, Polarity::Negative];

type Set<T> = IndexSet<T, FxBuildHasher>;
type Aged = IndexMap<Term, Generation, FxBuildHasher>;

pub(crate) struct Instantiator<'t> {
    terms: &'t Terms,
    /// All that the solver is to be told, in order.
    formulas: Set<Term>,
    visited: Set<(Term, Polarity, Generation)>,
    /// Joins and asserted inclusions.
    view_terms: Set<Term>,
    writes: Set<Term>,
    remainders: Set<Term>,
    /// Bit operations, and tests for a power of two.
    bits: Set<Term>,
    quantifiers: Aged,
    /// Applications, selections and constants, which quantifiers are matched against.
    ground: Aged,
    /// A quantifier and a value, or an application and its body, that have been put together.
    matched: Set<(Term, Term, Generation)>,
    /// A value, and an application with its body, to be unfolded once that value is inspected.
    waiting: Set<(Term, Term, Term, Generation)>,
    inspected: Set<Term>,
    aliases: Set<(Term, Term)>,
    /// For a denied inclusion or quantifier, the place where it fails. Not scoped.
    witnesses: FxHashMap<Term, Term>,
    /// For a quantifier in a law, the application that the law is about. Not scoped.
    subjects: FxHashMap<Term, Term>,
    queue: Vec<(Term, Generation)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark([usize; 12]);

impl<'t> Instantiator<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Instantiator {
            terms,
            formulas: Set::default(),
            visited: Set::default(),
            view_terms: Set::default(),
            writes: Set::default(),
            remainders: Set::default(),
            bits: Set::default(),
            quantifiers: Aged::default(),
            ground: Aged::default(),
            matched: Set::default(),
            waiting: Set::default(),
            inspected: Set::default(),
            aliases: Set::default(),
            witnesses: FxHashMap::default(),
            subjects: FxHashMap::default(),
            queue: Vec::new(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark([
            self.formulas.len(),
            self.visited.len(),
            self.view_terms.len(),
            self.writes.len(),
            self.remainders.len(),
            self.bits.len(),
            self.quantifiers.len(),
            self.ground.len(),
            self.matched.len(),
            self.waiting.len(),
            self.inspected.len(),
            self.aliases.len(),
        ])
    }

    pub fn undo(&mut self, mark: Mark) {
        let [
            formulas,
            visited,
            view_terms,
            writes,
            remainders,
            bits,
            quantifiers,
            ground,
            matched,
            waiting,
            inspected,
            aliases,
        ] = mark.0;
        self.formulas.truncate(formulas);
        self.visited.truncate(visited);
        self.view_terms.truncate(view_terms);
        self.writes.truncate(writes);
        self.remainders.truncate(remainders);
        self.bits.truncate(bits);
        self.quantifiers.truncate(quantifiers);
        self.ground.truncate(ground);
        self.matched.truncate(matched);
        self.waiting.truncate(waiting);
        self.inspected.truncate(inspected);
        self.aliases.truncate(aliases);
    }

    /// Adds the facts, and answers with those that are new and the instances that they call for.
    pub fn assume(&mut self, facts: &[Term]) -> Vec<Term> {
        let before = self.formulas.len();
        facts.iter().for_each(|&fact| self.emit(fact, 0));
        while !self.queue.is_empty() {
            while let Some((formula, generation)) = self.queue.pop() {
                self.visit(formula, Polarity::Positive, generation);
            }
            self.unfold_inspected();
            self.match_quantifiers();
        }
        self.formulas[before..].iter().copied().collect()
    }

    pub fn formulas(&self) -> Vec<Term> {
        self.formulas.iter().copied().collect()
    }

    /// What the remainders and the bit operations that are present really are.
    pub fn exact_arithmetic(&self) -> Term {
        self.terms.and(self.exact_remainders(), self.exact_bits())
    }

    fn emit(&mut self, formula: Term, generation: Generation) {
        if formula != Term::TRUE {
            self.formulas.insert(formula);
            self.queue.push((formula, generation));
        }
    }

    /// Emits a formula none of whose terms needs instances of its own.
    fn emit_final(&mut self, formula: Term) {
        if formula != Term::TRUE {
            self.formulas.insert(formula);
        }
    }

    fn visit(&mut self, term: Term, polarity: Polarity, generation: Generation) {
        if !self.visited.insert((term, polarity, generation)) {
            return;
        }
        let node = self.terms.node(term);
        match (&node.op, polarity) {
            (Op::Not, Polarity::Positive) => {
                self.visit(node.args[0], Polarity::Negative, generation)
            }
            (Op::Not, Polarity::Negative) => {
                self.visit(node.args[0], Polarity::Positive, generation)
            }
            (Op::And | Op::Or, _) => {
                node.args.iter().for_each(|&part| self.visit(part, polarity, generation));
            }
            (Op::Forall, Polarity::Positive) => {
                let age = self.quantifiers.entry(term).or_insert(generation);
                *age = generation.min(*age);
            }
            (Op::Forall, Polarity::Negative) => self.deny_quantifier(term, generation),
            _ => {
                node.args.iter().for_each(|&part| self.visit_operand(part, generation));
                self.view_axioms(term, polarity, generation);
                if generation == 0 {
                    self.note_inspection(term);
                }
                if polarity == Polarity::Positive || node.sort == Sort::BOOL {
                    self.data_axioms(term, generation);
                    self.remainder_axioms(term);
                    self.bit_axioms(term);
                    self.choice_axioms(term);
                    self.unfold(term, generation);
                    self.offer_to_quantifiers(term, generation);
                }
            }
        }
    }

    fn visit_operand(&mut self, term: Term, generation: Generation) {
        let polarities =
            if self.terms.sort(term) == Sort::BOOL { &EITHER[..] } else { &EITHER[..1] };
        polarities.iter().for_each(|&polarity| self.visit(term, polarity, generation));
    }

    fn witness(&mut self, denied: Term, name: &str, sort: Sort) -> Term {
        *self.witnesses.entry(denied).or_insert_with(|| self.terms.fresh(name, sort))
    }
}
