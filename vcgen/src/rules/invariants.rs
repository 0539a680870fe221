//! Opening and closing invariants.
//!
//! An invariant is open for at most one access, with any pure and ghost steps around it, and
//! is never open twice. Opening and closing do not change the domain's view.

use crate::assertions::{Demand, Instance, Source};
use crate::branch::Guarded;
use crate::explain::{Blame, Problem, Site};
use crate::heap::{Chunk, Need, Wanted};
use crate::verifier::{Step, Verifier};
use std::rc::Rc;
use vantage_encoding::{Term, Terms};
use vantage_frontend::{core::PredicateId, diagnostic::Code, span::Span};

/// Something that must be settled before the step ends.
#[derive(Clone)]
pub struct Open {
    pub what: Opened,
    /// It is open only where this holds.
    pub guard: Term,
    /// The access, the call or the statement that opened it.
    pub span: Span,
    /// Whether its step has had its atomic access.
    pub(super) spent: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opened {
    /// An instance whose body is in the heap.
    Invariant(Term),
    /// The atomic precondition of the function being proved, which is in the heap.
    Precondition,
    /// The step is the commit of a callee. If it `returns`, which is not known yet, it `gives` a `prop`.
    Callee { callee: usize, gives: Term, returns: Term },
}

impl Guarded for Open {
    fn pairs_with(&self, other: &Open) -> bool {
        (self.what, self.spent) == (other.what, other.spent)
    }

    fn choose(terms: &Terms, condition: Term, yes: Open, no: Open) -> Open {
        Open { guard: terms.ite(condition, yes.guard, no.guard), ..yes }
    }

    fn only_if(self, terms: &Terms, condition: Term) -> Open {
        Open { guard: terms.and(condition, self.guard), ..self }
    }
}

impl<'a> Verifier<'a> {
    /// Ends the step before, and opens what holds the cell if the domain does not own enough of it.
    pub(super) fn begin_atomic_step(&mut self, wanted: &Wanted, span: Span) -> Step {
        self.end_spent_step(span)?;
        let unspent = self.state.open.len();
        if !self.open_for(wanted, span)? && unspent > 0 {
            // One that is already open may be an alias of the one that is needed.
            self.close_all(span)?;
            self.open_for(wanted, span)?;
        }
        self.spend_step();
        Ok(())
    }

    pub(super) fn end_spent_step(&mut self, next: Span) -> Step {
        self.close_where(next, |open| open.spent)
    }

    /// What is open now has had its one access.
    pub(super) fn spend_step(&mut self) {
        self.state.open.iter_mut().for_each(|open| open.spent = true);
    }

    /// Opens instances until enough of the cell is owned: first those that surely have a share of
    /// it, then those that may. Says whether that was reached.
    pub fn open_for(&mut self, wanted: &Wanted, span: Span) -> Step<bool> {
        if self.locate_or_unfold(wanted, 1).suffices() {
            return Ok(true);
        }
        let mut possible = Vec::new();
        for instance in self.held_invariants(wanted) {
            let has_cell = |this: &mut Self| {
                this.state.heap.retain(Chunk::is_duplicable);
                this.produce_body(&instance).ok()?;
                Some(this.locate_or_unfold(&Wanted { need: Need::Some, ..wanted.clone() }, 1))
            };
            match self.aside(self.state.clone(), has_cell).0 {
                Some(found)
                    if found.suffices() && self.open_unless_open(&instance, wanted, span)? =>
                {
                    return Ok(true);
                }
                Some(found) if !found.suffices() && !found.parts.is_empty() => {
                    possible.push(instance)
                }
                _ => {}
            }
        }
        for instance in possible {
            if self.open_unless_open(&instance, wanted, span)? {
                return Ok(true);
            }
        }
        self.look_for(wanted, span)
    }

    /// The instances that are held, and those members of families of them that may have the cell.
    fn held_invariants(&mut self, wanted: &Wanted) -> Vec<Chunk> {
        let terms = self.terms;
        let is_invariant =
            |chunk: &&Chunk| self.instance_of(chunk).is_some_and(|found| found.is_invariant());
        let (mut held, families): (Vec<_>, Vec<_>) = self
            .state
            .heap
            .iter()
            .filter(is_invariant)
            .cloned()
            .partition(|chunk| chunk.family.is_none());
        for family in families {
            for cell in self.footprint(|this| this.produce_body(&family)) {
                let pattern = Chunk { family: family.family.clone(), ..cell };
                if !pattern.is_like(terms, wanted.resource, &wanted.key) {
                    continue;
                }
                for values in self.guess_indices(&pattern, &wanted.key) {
                    let (member, known) = family.at(terms, &values);
                    self.assume(known);
                    held.push(member);
                }
            }
        }
        held
    }

    /// Opens the instance on the paths where it is not open, and says if `wanted` is then owned.
    fn open_unless_open(&mut self, chunk: &Chunk, wanted: &Wanted, span: Span) -> Step<bool> {
        let Some(instance) = self.instance_of(chunk) else { return Ok(false) };
        let closed =
            self.terms.all(self.state.open.iter().map(|open| self.differs(&instance, open)));
        let guard = self.decide(self.terms.and(chunk.guard, closed));
        if guard != Term::FALSE {
            self.open_instance(&instance, guard, span)?;
        }
        Ok(self.locate_or_unfold(wanted, 1).suffices())
    }

    pub(super) fn opened_instance(&self, what: Opened) -> Option<Instance<'a>> {
        if let Opened::Invariant(prop) = what { self.instance(prop) } else { None }
    }

    /// When `instance` is not the one that `open` stands for.
    fn differs(&self, instance: &Instance, open: &Open) -> Term {
        let terms = self.terms;
        let Some(other) = self.opened_instance(open.what).filter(|other| other.id == instance.id)
        else {
            return if self.keeps_open(open, instance.id) {
                terms.not(open.guard)
            } else {
                Term::TRUE
            };
        };
        // Arguments of different sorts may still be one value, at some instance of a type variable.
        let pairs = instance
            .args
            .iter()
            .zip(&other.args)
            .filter(|(a, b)| terms.sort(**a) == terms.sort(**b));
        terms.not(terms.all(pairs.map(|(&a, &b)| terms.eq(a, b)).chain([open.guard])))
    }

    /// Whether an instance of `invariant` may be open while `open` is.
    pub(super) fn keeps_open(&self, open: &Open, invariant: PredicateId) -> bool {
        match open.what {
            Opened::Invariant(prop) => {
                self.instance(prop).is_some_and(|found| found.id == invariant)
            }
            Opened::Precondition => false,
            Opened::Callee { callee, .. } => self.callee_may_open(callee, invariant),
        }
    }

    /// What is open together sees one instant, and so shares one access.
    pub(super) fn push_open(&mut self, what: Opened, guard: Term, span: Span) {
        let spent = self.state.open.iter().any(|open| open.spent);
        self.state.open.push(Open { what, guard, span, spent });
    }

    pub(super) fn open_instance(
        &mut self,
        instance: &Instance<'a>,
        guard: Term,
        span: Span,
    ) -> Step {
        self.cover_invariant(instance, span);
        self.push_open(Opened::Invariant(instance.prop(self.terms)), guard, span);
        self.produce_body(&Chunk { guard, ..instance.chunk(Term::BOTTOM, span) })
    }

    /// `open i args`, of an instance that is held.
    pub(super) fn open(&mut self, instance: &Instance<'a>, span: Span) -> Step {
        for open in self.state.open.clone() {
            let differs = self.differs(instance, &open);
            if !self.holds(differs) {
                let site = Site::new(Code::Reentrancy, span, "", "opened again here");
                let problem = Problem::plain(
                    &format!("`{}` may be open already", self.show_instance(instance)),
                    "an invariant stays open until the next access, call or return, or a `close`",
                );
                return Err(
                    self.fail(differs, Blame::new(&site, problem).beside(open.span, "opened here"))
                );
            }
        }
        self.open_instance(instance, Term::TRUE, span)
    }

    /// `close i args`: closes every open instance of that invariant that may have these arguments.
    pub(super) fn close(&mut self, instance: &Instance<'a>, span: Span) -> Step {
        let mut named = self.state.open.clone();
        named.retain(|open| {
            matches!(open.what, Opened::Invariant(_)) && !self.holds(self.differs(instance, open))
        });
        if named.is_empty() && !self.holds(Term::FALSE) {
            let message = format!("`{}` is not open here", self.show_instance(instance));
            return Err(self.refuse(Code::Invariant, span, &message, ""));
        }
        self.close_where(span, |open| named.iter().any(|other| other.what == open.what))?;
        let only_callees =
            self.state.open.iter().all(|open| matches!(open.what, Opened::Callee { .. }));
        self.close_where(span, |_| only_callees)
    }

    /// Closes every open invariant, since the program is about to take the step at `next`.
    pub fn close_all(&mut self, next: Span) -> Step {
        self.close_where(next, |_| true)
    }

    fn close_where(&mut self, next: Span, select: impl Fn(&Open) -> bool) -> Step {
        self.calls.steps += 1;
        let closing: Vec<_> = self.state.open.extract_if(.., |open| select(open)).collect();
        let is_callee = |open: &&Open| matches!(open.what, Opened::Callee { .. });
        let (callees, others): (Vec<_>, Vec<_>) = closing.iter().rev().partition(is_callee);
        for open in others.into_iter().chain(callees) {
            let guard = self.decide(open.guard);
            self.when(guard, |this| match open.what {
                Opened::Invariant(prop) => this.restore_invariant(prop, open.span, next),
                Opened::Precondition => this.give_back(open.span, next),
                Opened::Callee { gives, returns, .. } => {
                    this.assume(returns);
                    this.advance_view();
                    this.produce_prop(gives, Source::at(this.state.view), open.span)
                }
            })?;
        }
        Ok(())
    }

    fn restore_invariant(&mut self, prop: Term, opened: Span, next: Span) -> Step {
        let Some(instance) = self.instance(prop) else { return Ok(()) };
        let subject = format!("the invariant `{}`", instance.predicate.signature.name);
        let site = self.end_of_step(Code::Invariant, &subject, opened, next);
        instance.body().map_or(Ok(()), |body| {
            self.consume(&instance.env, body, &Demand::new(site, Term::BOTTOM))
        })
    }

    pub(super) fn end_of_step(
        &self,
        code: Code,
        subject: &str,
        opened: Span,
        next: Span,
    ) -> Rc<Site> {
        let site = Site::new(code, opened, subject, "it must hold again after this step");
        if next == opened { site } else { site.beside(self.user_span(next), "and before this") }
    }
}
