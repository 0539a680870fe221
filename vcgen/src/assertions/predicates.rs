//! Producing and consuming a `prop`.
//!
//! A predicate that is not recursive is just its body. A recursive one is a chunk, folded and
//! unfolded on request, or unasked when that supplies something that is missing.

use super::{Demand, Instance, Source};
use crate::heap::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Op, Term};
use vantage_frontend::diagnostic::Code;
use vantage_frontend::span::Span;

/// Bounds the folds and shares that are nested unasked, which could go on for ever.
#[derive(Default)]
pub(super) struct Folds {
    pub depth: usize,
    /// How many there have been within the outermost.
    total: usize,
    /// How many undecided branches enclose the outermost.
    forks: usize,
}

impl Folds {
    /// A structure that is written out may be deep. One whose shape is unknown has no bottom.
    fn enter(&mut self, forks: usize) -> bool {
        if self.depth == 0 {
            *self = Folds { forks, ..Folds::default() };
        }
        let allowed = self.depth < 32 && self.total < 200 && forks <= self.forks + 4;
        self.depth += usize::from(allowed);
        self.total += 1;
        allowed
    }
}

impl<'a> Verifier<'a> {
    pub fn produce_prop(&mut self, prop: Term, source: Source, span: Span) -> Step {
        let (node, origin) = (self.terms.node(prop), source.at.unwrap_or(span));
        if let (Op::Ite, &[condition, yes, no]) = (&node.op, &node.args[..]) {
            return self.branch(condition, |this, first| {
                this.produce_prop(if first { yes } else { no }, source, span)
            });
        }
        if let Some(package) = self.props.packages.get(&prop).cloned() {
            self.assume(
                self.terms.and(package.facts, self.terms.included(package.view, source.view)),
            );
            package.heap.iter().for_each(|chunk| self.add_from(source, chunk.clone()));
            return Ok(());
        }
        let Some(instance) = self.instance(prop) else {
            let chunk = Chunk::new(Resource::Prop, &[prop], Share::Token, origin);
            self.add_from(source, Chunk { view: source.view, ..chunk });
            return Ok(());
        };
        if Some(instance.id) == self.library.shared {
            let source = Source { borrow: Some(instance.args[0]), ..source };
            let borrowed = self.complete_prop(instance.args[1]);
            return self.produce_prop(borrowed, source, span);
        }
        if let Some(body) = instance.expansion() {
            return self.produce(&instance.env, body, source);
        }
        self.calls.had_one_shot |= instance.calls().is_some_and(|calls| calls.once);
        // The facts one level down are free, and spare most `unfold`s.
        if let Some(body) =
            instance.body().filter(|_| instance.is_recursive() && !self.props.peeking)
        {
            self.props.peeking = true;
            let peeked = self.learn(|this| this.produce(&instance.env, body, source));
            self.props.peeking = false;
            peeked?;
        }
        self.add_from(source, instance.chunk(source.view, origin));
        Ok(())
    }

    pub fn consume_prop(&mut self, prop: Term, span: Span, demand: &Demand) -> Step {
        let prop = self.complete_prop(self.resolve(prop));
        let node = self.terms.node(prop);
        if let (Op::Ite, &[condition, yes, no]) = (&node.op, &node.args[..]) {
            let condition = self.fix_witnesses(condition)?;
            let condition = self.decide(condition);
            return self.branch(condition, |this, first| {
                this.consume_prop(if first { yes } else { no }, span, demand)
            });
        }
        let Some(instance) = self.instance(prop) else {
            if let Some(lifetime) = demand.borrow {
                return self.consume_borrowed(prop, lifetime, span, demand);
            }
            // An unknown predicate is not guessed from what is owned, but its arguments are.
            let is_unknown = |&part: &Term| self.is_prop(part) && self.is_witness(part);
            let has_head = ![prop].iter().chain(&node.args).any(is_unknown);
            let key = if has_head { self.find_key(Resource::Prop, &[prop])[0] } else { prop };
            let wanted = Wanted::new(Resource::Prop, &[self.fix_witnesses(key)?], Need::Some);
            let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
            return self.hand_over(&wanted, &holding, span, demand);
        };
        if Some(instance.id) == self.library.shared {
            let demand = Demand { borrow: Some(instance.args[0]), ..demand.clone() };
            return self.consume_prop(instance.args[1], span, &demand);
        }
        match (instance.expansion(), demand.borrow) {
            (Some(body), _) => self.consume(&instance.env, body, &self.within(prop, span, demand)),
            (None, Some(lifetime)) if !self.is_its_own_borrow(&instance) => {
                self.consume_borrowed(prop, lifetime, span, demand)
            }
            _ => self.consume_instance(&instance, span, &Demand { borrow: None, ..demand.clone() }),
        }
    }

    fn consume_instance(&mut self, instance: &Instance<'a>, span: Span, demand: &Demand) -> Step {
        let search = |this: &mut Self| {
            let resource = Resource::Predicate(instance.symbol);
            let wanted =
                Wanted::new(resource, &this.find_key(resource, &instance.args), Need::Some);
            let is_open = wanted.key.iter().any(|&arg| this.has_witnesses(arg));
            (if is_open { Holding::none() } else { this.locate(&wanted) }, wanted)
        };
        let (holding, wanted) = self.search_unfolding(1, &search);
        if holding.suffices() {
            return self.hand_over(&wanted, &holding, span, demand);
        }
        if Some(instance.id) == self.library.own && self.split_or_join(instance)? {
            return Ok(());
        }
        let unknown_prop = |&arg: &Term| self.is_prop(arg) && self.is_witness(arg);
        let can_build = instance.calls().is_some()
            || instance.body().is_some() && !wanted.key.iter().any(unknown_prop);
        if !can_build || !self.props.folds.enter(self.calls.forks) {
            return Err(self.lack(&wanted, &holding, |problem| demand.blame(span, problem)));
        }
        let outcome = match self.sometimes_owned(&holding) {
            Some(condition) => {
                self.branch(condition, |this, _| this.consume_instance(instance, span, demand))
            }
            None => {
                let outcome = self.attempt(|this| this.build_unasked(instance, span, demand));
                self.pass_on(outcome)
            }
        };
        self.props.folds.depth -= 1;
        outcome
    }

    /// Pays for a borrow of a recursive predicate with a borrow of its body, within the bound on folds.
    pub fn fold_borrowed(&mut self, prop: Term, span: Span, demand: &Demand) -> Option<Step> {
        let instance = self.instance(prop).filter(|found| found.is_recursive())?;
        let body = instance.body().filter(|_| self.props.folds.enter(self.calls.forks))?;
        let outcome = self.consume(&instance.env, body, &self.within(prop, span, demand));
        self.props.folds.depth -= 1;
        Some(outcome)
    }

    /// Pays for an instance that is not held with its body: a fold, or the sharing of an invariant.
    fn build_unasked(&mut self, instance: &Instance<'a>, span: Span, demand: &Demand) -> Step {
        let body = match (instance.calls(), instance.body()) {
            (Some(calls), _) => return self.prove_calls(instance, calls, demand),
            (_, Some(body)) => body,
            _ => return Err(self.refuse(Code::Internal, span, "this has no body", "")),
        };
        let shown = self.show_instance(instance);
        let mut demand = demand.clone();
        let verb = if instance.is_invariant() { "share" } else { "fold" };
        demand.pass_through(
            span,
            format!("`{shown}` is not held, so its body is needed to {verb} it"),
        );
        if !instance.is_invariant() {
            return self.consume(&instance.env, body, &demand);
        }
        self.consume(&instance.env, body, &Demand { view: Term::BOTTOM, ..demand })?;
        let key = instance.args.iter().map(|&arg| self.fix_witnesses(arg)).collect::<Step<_>>()?;
        self.add(Chunk { key, ..instance.chunk(Term::BOTTOM, span) });
        Ok(())
    }

    fn within(&self, prop: Term, span: Span, demand: &Demand) -> Demand {
        let mut inner = demand.clone();
        let shown = self.show(prop);
        inner.pass_through(
            span,
            if shown == "_" {
                "as a part of this".into()
            } else {
                format!("as a part of `{shown}`")
            },
        );
        inner
    }

    pub fn hand_over(
        &mut self,
        wanted: &Wanted,
        holding: &Holding,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let chunk = self.take_copy(wanted, holding, self.resolve(demand.view))?;
        self.require_known(&chunk, span, demand)
    }

    /// The instance, with arguments that are still to be found taken from the heap.
    pub fn held_instance(&mut self, instance: &Instance<'a>) -> Step<Wanted> {
        let wanted = instance.wanted();
        let key = self.fixed_key(wanted.resource, &wanted.key)?.into();
        Ok(Wanted { key, ..wanted })
    }

    /// Produces the body of the predicate or invariant that `chunk` is, where it is owned.
    pub fn produce_body(&mut self, chunk: &Chunk) -> Step {
        let Some(instance) = self.instance_of(chunk) else { return Ok(()) };
        let Some(body) = instance.body() else { return Ok(()) };
        self.when(chunk.guard, |this| this.produce(&instance.env, body, Source::at(chunk.view)))
    }
}
