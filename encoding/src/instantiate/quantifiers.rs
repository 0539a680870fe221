//! Quantifiers. The solver sees each as a boolean constant, tied to instances of its body.

use super::{GENERATIONS, Generation, Instantiator, MAX_FORMULAS};
use crate::{Op, Term};

impl Instantiator<'_> {
    /// A universal formula that is false has a counterexample.
    pub(super) fn deny_quantifier(&mut self, quantifier: Term, generation: Generation) {
        let (terms, node) = (self.terms, self.terms.node(quantifier));
        let (variable, body) = (node.args[0], node.args[1]);
        let witness = self.witness(quantifier, "witness", terms.sort(variable));
        let instance = terms.substitute(body, &[(variable, witness)]);
        self.emit_when(terms.not(quantifier), terms.not(instance), generation);
    }

    /// Only `instance` calls for more. Were `premise` visited here, each quantifier that is asserted
    /// would count as denied too, and the other way round.
    fn emit_when(&mut self, premise: Term, instance: Term, generation: Generation) {
        self.emit_final(self.terms.implies(premise, instance));
        self.queue.push((instance, generation));
    }

    pub(super) fn offer_to_quantifiers(&mut self, term: Term, generation: Generation) {
        if matches!(self.terms.node(term).op, Op::Apply(_) | Op::Select(..)) {
            let known = self.ground.entry(term).or_insert(generation);
            *known = generation.min(*known);
        }
    }

    pub(super) fn match_quantifiers(&mut self) {
        for index in 0..self.quantifiers.len() {
            let Some((&quantifier, &age)) = self.quantifiers.get_index(index) else { continue };
            let (terms, node) = (self.terms, self.terms.node(quantifier));
            let (variable, body) = (node.args[0], node.args[1]);
            let subject = self.subjects.get(&quantifier).copied();
            for (value, generation) in self.candidates(variable, body, subject) {
                let generation = generation.max(age);
                if generation < GENERATIONS
                    && self.formulas.len() < MAX_FORMULAS
                    && self.matched.insert((quantifier, value, generation))
                {
                    let instance = terms.substitute(body, &[(variable, value)]);
                    self.emit_when(quantifier, instance, generation + 1);
                }
            }
        }
    }

    /// The values at which an application in `body` becomes one that is already in the query. A body
    /// with no application is tried at its test points and at the constants of the query.
    /// A law about `subject` is tried only where the query may be asking about that.
    fn candidates(
        &self,
        variable: Term,
        body: Term,
        subject: Option<Term>,
    ) -> Vec<(Term, Generation)> {
        let terms = self.terms;
        let is_trigger = |&part: &Term| {
            part != variable
                && matches!(terms.node(part).op, Op::Apply(_))
                && terms.mentions(part, &[variable])
        };
        let mut triggers: Vec<_> =
            terms.parts_since(body, variable).into_iter().filter(is_trigger).collect();
        let place =
            |trigger: Term| terms.node(trigger).args.iter().position(|&arg| Some(arg) == subject);
        if triggers.iter().any(|&trigger| place(trigger).is_some()) {
            triggers.retain(|&trigger| place(trigger).is_some());
        }
        let mut found = Vec::new();
        if triggers.is_empty() {
            found.extend(terms.test_points(variable, body).into_iter().map(|point| (point, 0)));
        }
        if subject.is_none() {
            found.extend(self.special_cases(variable, body).map(|point| (point, 0)));
            triggers.iter().for_each(|&trigger| self.match_unfolded(variable, trigger, &mut found));
        }
        let heads: Vec<_> = triggers.iter().map(|&trigger| terms.node(trigger)).collect();
        for (&term, &generation) in &self.ground {
            let node = terms.node(term);
            if triggers.is_empty() && node.sort == terms.sort(variable) {
                found.push((term, generation));
            }
            for (&trigger, _) in triggers.iter().zip(&heads).filter(|(_, head)| head.op == node.op)
            {
                if let Some(actual) = place(trigger).map(|place| node.args[place])
                    && Some(actual) != subject
                    && generation > 0
                    && terms.is_constructed(actual)
                {
                    continue;
                }
                found.extend(
                    terms.solve(variable, trigger, term).into_iter().map(|v| (v, generation)),
                );
            }
        }
        found
    }

    /// The values that `body` singles out with `if variable = ...`.
    fn special_cases(&self, variable: Term, body: Term) -> impl Iterator<Item = Term> {
        let terms = self.terms;
        let parts = terms.parts_since(body, variable).into_iter().map(|part| terms.node(part));
        let tests = parts.filter(|part| part.op == Op::Ite).map(|part| part.args[0]);
        tests
            .filter(|&test| terms.node(test).op == Op::Eq)
            .flat_map(move |test| terms.test_points(variable, test))
    }

    /// Once the query looks inside `xs`, a fact about each `nth xs i` speaks of its head and its tail.
    fn match_unfolded(&self, variable: Term, trigger: Term, found: &mut Vec<(Term, Generation)>) {
        let (terms, node) = (self.terms, self.terms.node(trigger));
        let Op::Apply(symbol) = node.op else { return };
        let is_open = node
            .args
            .iter()
            .any(|&arg| terms.is_inductive(terms.sort(arg)) && self.is_inspected(arg));
        let Some(body) = is_open.then(|| terms.unfold(symbol, &node.args)).flatten() else {
            return;
        };
        found.extend(terms.test_points(variable, body).into_iter().map(|point| (point, 0)));
        let is_like = |term: Term| terms.node(term).op == node.op;
        for inner in terms.parts_since(body, variable).into_iter().filter(|&part| is_like(part)) {
            for (&term, _) in self.ground.iter().filter(|entry| *entry.1 == 0 && is_like(*entry.0))
            {
                found
                    .extend(terms.solve(variable, inner, term).into_iter().map(|value| (value, 0)));
            }
        }
    }
}
