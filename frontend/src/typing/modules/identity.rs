//! Proofs take two exceptions, or two invariants, with different declarations to be different. So
//! one that a signature declares must not be within the same code's reach under another name.

use super::Module;
use super::matching::{Matching, Purpose};
use crate::core::{Definition, Expr, ExprKind, Node};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::Fallible;
use crate::pipeline::Goal;
use crate::span::Span;
use crate::syntax::ast::Name;
use crate::typing::Typer;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

/// An index among the exceptions, or among the predicates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Identity {
    Exception(usize),
    Invariant(usize),
}

/// A moment of the elaboration.
#[derive(Clone, Copy)]
pub struct Counts {
    exceptions: usize,
    predicates: usize,
    definitions: usize,
    variables: usize,
}

impl Identity {
    fn precedes(self, moment: Counts) -> bool {
        match self {
            Identity::Exception(index) => index < moment.exceptions,
            Identity::Invariant(index) => index < moment.predicates,
        }
    }
}

/// The files read so far. The whole library has the index 0.
#[derive(Default)]
pub struct Units {
    /// When each of the others started.
    starts: Vec<Counts>,
    /// Those that the current file has used so far, directly or not.
    touched: RefCell<BTreeSet<usize>>,
    /// Of each functor that a signature hides.
    pub(super) hidden: Vec<Rc<Reach>>,
}

/// What the body of a functor can name.
pub struct Reach {
    pub(super) defined: Cell<Counts>,
    /// Unknown for code that a signature hides.
    units: Option<BTreeSet<usize>>,
}

impl Units {
    pub fn touch(&self, module: &Module) {
        if let Module::Structure(structure) = module {
            self.touched.borrow_mut().extend(&structure.units);
        }
    }

    pub(super) fn absorb(&mut self, reach: &Reach) {
        self.touched.get_mut().extend(reach.units.iter().flatten());
    }

    pub(super) fn touched(&self) -> BTreeSet<usize> {
        self.touched.borrow().clone()
    }

    fn reaches(&self, reach: &Reach, identity: Identity) -> bool {
        let unit = self.starts.partition_point(|start| !identity.precedes(*start));
        match &reach.units {
            Some(units) => identity.precedes(reach.defined.get()) && units.contains(&unit),
            None => identity.precedes(reach.defined.get()) || unit != self.starts.len(),
        }
    }
}

impl Typer {
    pub(super) fn counts(&self) -> Counts {
        Counts {
            exceptions: self.exceptions().len(),
            predicates: self.program.predicates.len(),
            definitions: self.program.definitions.len(),
            variables: self.program.variables.len(),
        }
    }

    pub(super) fn start_unit(&mut self) {
        let now = self.counts();
        self.units.starts.push(now);
        *self.units.touched.get_mut() = [0, self.units.starts.len()].into();
    }

    pub(super) fn reach_of_code(&self) -> Rc<Reach> {
        Reach { defined: self.counts().into(), units: Some(self.units.touched()) }.into()
    }

    pub(super) fn reach_of_hidden_code(&mut self) -> Rc<Reach> {
        let reach = Rc::new(Reach { defined: self.counts().into(), units: None });
        self.units.hidden.push(reach.clone());
        reach
    }

    /// A structure lies between `start` and `end`, and its signature has just been declared. An effect of
    /// the structure could leave one of its exceptions, under the inner name, in a cell from outside.
    pub(super) fn keep_exceptions_inside(
        &self,
        start: Counts,
        end: Counts,
        signature: Span,
    ) -> Fallible<()> {
        let program = &self.program;
        let effect = self.first_effect(start.definitions);
        let Some(effect) = effect.filter(|_| self.exceptions().len() > end.exceptions) else {
            return Ok(());
        };
        let mut outer = None;
        for root in program.definitions[start.definitions..end.definitions]
            .iter()
            .flat_map(Definition::nodes)
        {
            root.walk(&mut |node| {
                if let Node::Expr(&Expr { kind: ExprKind::Var(id, _), span, .. }) = node
                    && (id.0 as usize) < start.variables
                    && !program.is_in_library(program[id].span)
                {
                    outer.get_or_insert(span);
                }
            });
        }
        let Some(outer) = outer else { return Ok(()) };
        let message = "this effect could let an exception out under a second name";
        Err(Diagnostic::error(Code::Unsupported, effect, message)
            .related(signature, "this gives an exception a new name")
            .related(outer, "the structure uses this from outside")
            .note("move the effect out of the structure")
            .into())
    }

    /// The signature gives the identity a new name.
    pub(super) fn rename(
        &self,
        identity: Identity,
        name: &Name,
        matching: &mut Matching,
    ) -> Fallible<()> {
        let (is_known, rule) = match &matching.purpose {
            _ if self.goal == Goal::Run => return Ok(()),
            Purpose::Check => return Ok(()),
            Purpose::Seal(start) => {
                (identity.precedes(*start), "the structure under a signature must itself define it")
            }
            Purpose::Argument(reach) => (
                self.units.reaches(reach, identity),
                "it must be defined after the functor, or in a file that the functor does not use",
            ),
        };
        if !is_known && matching.renamed.insert(identity) {
            return Ok(());
        }
        let kind =
            if matches!(identity, Identity::Exception(_)) { "exception" } else { "invariant" };
        let message =
            format!("the {kind} `{}` would have two names that look unrelated", name.text);
        let error = self.mismatch(Code::Unsupported, None, name, message, matching);
        Err(error.note(rule).into())
    }
}
