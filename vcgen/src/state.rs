//! What is known and owned at one point of a program, on one path or on several that have joined.

use crate::assertions::Witnesses;
use crate::heap::Chunk;
use crate::rules::{Commit, Open};
use std::rc::Rc;
use vantage_encoding::{Facts, Term};
use vantage_frontend::span::Span;

#[derive(Clone)]
pub struct State {
    pub facts: Facts,
    /// A view that the domain has seen, and at which all that it owns outright holds.
    pub view: Term,
    pub heap: Vec<Chunk>,
    /// The invariants whose bodies are in the heap, oldest first.
    pub open: Vec<Open>,
    /// Present in the body of a function with an atomic contract.
    pub commit: Option<Commit>,
    pub witnesses: Witnesses,
    pub trace: Vec<Turn>,
    /// The parameters of the function being proved, kept to explain failures.
    pub inputs: Rc<[(String, Term)]>,
}

/// A choice that the program made, kept to explain failures.
#[derive(Clone, Copy, PartialEq)]
pub struct Turn {
    pub span: Span,
    pub what: &'static str,
    /// Where paths have joined, the ones on which it was made.
    pub when: Term,
}

impl State {
    pub fn new(view: Term) -> Self {
        State {
            facts: Facts::default(),
            view,
            heap: Vec::new(),
            open: Vec::new(),
            commit: None,
            witnesses: Witnesses::default(),
            trace: Vec::new(),
            inputs: Rc::default(),
        }
    }

    /// The part of this state that stays true whatever any domain does.
    pub fn persistent(&self) -> State {
        State {
            facts: self.facts.clone(),
            heap: self.heap.iter().filter(|chunk| chunk.is_duplicable()).cloned().collect(),
            trace: self.trace.clone(),
            ..State::new(self.view)
        }
    }

    pub fn turn(&mut self, span: Span, what: &'static str) {
        self.trace.push(Turn { span, what, when: Term::TRUE });
    }
}
