//! Producing and consuming a `prop`.
//!
//! A predicate that is not recursive is just its body. A recursive one is a chunk, folded and
//! unfolded on request, or unasked when that supplies something that is missing.

use super::{Demand, Instance, Source};
use crate::heap::{Chunk, Holding, Need, Resource, Share, Wanted};
use crate::verifier::{Step, Stop, Verifier};
use vantage_encoding::{Op, Term};
use vantage_frontend::core::Assertion;
use vantage_frontend::span::Span;

/// How many folds and shares may be nested unasked.
const MAX_FOLDS: usize = 32;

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
            package.heap.iter().for_each(|chunk| self.add(chunk.clone()));
            return Ok(());
        }
        let Some(instance) = self.instance(prop) else {
            self.add(Chunk {
                view: source.view,
                ..Chunk::new(Resource::Prop, &[prop], Share::Token, origin)
            });
            return Ok(());
        };
        if let Some(body) = instance.expansion() {
            return self.produce(&instance.env, body, source);
        }
        // The facts one level down are free, and spare most `unfold`s.
        if let Some(body) =
            instance.body().filter(|_| instance.is_recursive() && !self.props.peeking)
        {
            self.props.peeking = true;
            let peeked = self.learn(|this| this.produce(&instance.env, body, source));
            self.props.peeking = false;
            peeked?;
        }
        self.add(instance.chunk(source.view, origin));
        Ok(())
    }

    pub fn consume_prop(&mut self, prop: Term, span: Span, demand: &Demand) -> Step {
        let prop = self.resolve(prop);
        let node = self.terms.node(prop);
        if let (Op::Ite, &[condition, yes, no]) = (&node.op, &node.args[..]) {
            let condition = self.fix_witnesses(condition)?;
            let condition = self.decide(condition);
            return self.branch(condition, |this, first| {
                this.consume_prop(if first { yes } else { no }, span, demand)
            });
        }
        let Some(instance) = self.instance(prop) else {
            let wanted = Wanted::new(Resource::Prop, &[self.fix_witnesses(prop)?], Need::Some);
            let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
            return self.hand_over(&wanted, &holding, span, demand);
        };
        match instance.expansion() {
            Some(body) => self.consume(&instance.env, body, &self.within(prop, span, demand)),
            None => self.consume_instance(&instance, span, demand),
        }
    }

    fn consume_instance(&mut self, instance: &Instance<'a>, span: Span, demand: &Demand) -> Step {
        let resource = Resource::Predicate(instance.symbol);
        let wanted = Wanted::new(resource, &self.find_key(resource, &instance.args), Need::Some);
        let holding = match wanted.key.iter().any(|&arg| self.has_witnesses(arg)) {
            true => Holding::none(),
            false => self.locate_or_unfold(&wanted),
        };
        if holding.suffices() {
            return self.hand_over(&wanted, &holding, span, demand);
        }
        if self.props.folds == MAX_FOLDS {
            return Err(self.lack(&wanted, &holding, |problem| demand.blame(span, problem)));
        }
        let unknown_prop = |&arg: &Term| self.is_prop(arg) && self.is_witness(arg);
        let body = instance.body().filter(|_| !wanted.key.iter().any(unknown_prop));
        let sometimes = self.sometimes_owned(&holding);
        self.props.folds += 1;
        let outcome = match (body, sometimes) {
            (None, _) => Err(self.lack(&wanted, &holding, |problem| demand.blame(span, problem))),
            (_, Some(condition)) => {
                self.branch(condition, |this, _| this.consume_instance(instance, span, demand))
            }
            (Some(body), None) => {
                let outcome = self.attempt(|this| this.build_unasked(instance, body, span, demand));
                self.pass_on(outcome)
            }
        };
        self.props.folds -= 1;
        outcome
    }

    /// Pays for an instance that is not held with its body: a fold, or the sharing of an invariant.
    fn build_unasked(
        &mut self,
        instance: &Instance<'a>,
        body: &'a Assertion,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let shown = self.show_instance(instance);
        let mut demand = demand.clone();
        let verb = if instance.is_invariant() { "share" } else { "fold" };
        demand.via.push((
            span,
            format!("`{shown}` is not held, so its body is needed to {verb} it").into(),
        ));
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
        inner.via.push((span, format!("as a part of `{}`", self.show(prop)).into()));
        inner
    }

    fn hand_over(
        &mut self,
        wanted: &Wanted,
        holding: &Holding,
        span: Span,
        demand: &Demand,
    ) -> Step {
        let chunk = self.take_copy(wanted, holding, self.resolve(demand.view))?;
        self.require_known(&chunk, span, demand)
    }

    /// `fold`: the body becomes the predicate.
    pub fn fold(&mut self, prop: Term, span: Span, demand: &Demand) -> Step {
        let instance = self.instance(prop).ok_or(Stop::Ended)?;
        instance.body().map_or(Ok(()), |body| self.consume(&instance.env, body, demand))?;
        let prop = self.fix_witnesses(prop)?;
        self.produce_prop(prop, Source::at(demand.view), span)
    }

    /// `unfold`: the predicate becomes its body, at the view where it holds.
    pub fn unfold(&mut self, prop: Term, span: Span, demand: &Demand) -> Step {
        let Some(instance) = self.instance(prop).filter(Instance::is_recursive) else {
            return self.fold(prop, span, demand);
        };
        let wanted = self.held_instance(&instance)?;
        let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        let chunk = self.take_copy(&wanted, &holding, demand.view)?;
        self.produce_body(&chunk)
    }

    /// The instance, with arguments that are still to be found taken from the heap.
    pub fn held_instance(&mut self, instance: &Instance<'a>) -> Step<Wanted> {
        let wanted = instance.wanted();
        let key = self.find_key(wanted.resource, &wanted.key);
        let key = key.into_iter().map(|arg| self.fix_witnesses(arg)).collect::<Step<_>>()?;
        Ok(Wanted { key, ..wanted })
    }

    /// Produces the body of the predicate or invariant that `chunk` is, where it is owned.
    pub fn produce_body(&mut self, chunk: &Chunk) -> Step {
        let Some(instance) = self.instance_of(chunk) else { return Ok(()) };
        let Some(body) = instance.body() else { return Ok(()) };
        self.when(chunk.guard, |this| this.produce(&instance.env, body, Source::at(chunk.view)))
    }

    /// As [`Self::locate`], and then in the body of each folded predicate.
    pub fn locate_or_unfold(&mut self, wanted: &Wanted) -> Holding {
        let holding = self.locate(wanted);
        if holding.suffices() {
            return holding;
        }
        let folded =
            |chunk: &Chunk| self.instance_of(chunk).is_some_and(|found| found.is_recursive());
        let heap = self.state.heap.iter().enumerate().rev();
        let positions: Vec<_> =
            heap.filter(|(_, c)| c.family.is_none() && folded(c)).map(|(i, _)| i).collect();
        for position in positions {
            let (found, state) = self.aside(self.state.clone(), |this| {
                let chunk = this.state.heap.remove(position);
                this.produce_body(&chunk)
                    .ok()
                    .map(|()| this.locate(wanted))
                    .filter(Holding::suffices)
            });
            if let Some(found) = found {
                self.state = state;
                return found;
            }
        }
        holding
    }
}
