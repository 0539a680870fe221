//! Sharded state machines. A machine has one whole state, which meets its invariant, and each token
//! that anybody owns agrees with that state.
//!
//! A transition is proved from an unknown such state. The tokens of its postcondition say what
//! changes, and the invariant must hold of the outcome.

use crate::assertions::Demand;
use crate::explain::{Blame, Problem, Site};
use crate::heap::{Chunk, Need, Resource, Share, Wanted};
use crate::values::{Builtin, Env};
use crate::verifier::{Step, Verifier};
use std::rc::Rc;
use vantage_encoding::{Op, Sort, Term};
use vantage_frontend::core::{self, Cell, Expr, ExprKind, FieldKind, Lemma, LogicFunctionId};
use vantage_frontend::core::{MachinePart, Quantifier, Sharding};
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    /// A field in the whole state, with the changes that have been made to it.
    pub fn read_state(&mut self, cell: Cell, address: &[Term], sort: Sort) -> Term {
        let (Cell::Shard(_, index) | Cell::Member(_, index)) = cell else {
            return self.fresh("unknown", sort);
        };
        let terms = self.terms;
        let name = format!(".{}", self.record_fields(terms.sort(address[0]))[index].name);
        let old = self.builtin(Builtin::State(index, address.len()), &name, address, sort);
        let changes =
            self.changes.iter().filter(|change| change.resource == Resource::Change(cell));
        changes.fold(old, |value, change| {
            let new = if let Cell::Member(..) = cell {
                terms.add(value, change.value)
            } else {
                change.value
            };
            terms.ite(change.matches(terms, address), new, value)
        })
    }

    /// In a transition, a whole token of its machine pays for one with any other value.
    pub fn change_if_allowed(&mut self, old: Chunk, new: Term, demand: &Demand) -> Step<Chunk> {
        let is_whole = old.share == Share::Fraction(self.terms.ratio(1, 1));
        let (Resource::Cell(cell @ Cell::Shard(..)), true) =
            (old.resource, is_whole && demand.machine == Some(old.key[0]))
        else {
            return Ok(old);
        };
        self.match_against(self.resolve(new), old.value);
        let value = self.fix_witnesses(new)?;
        let change =
            Chunk { resource: Resource::Change(cell), share: Share::Token, value, ..old.clone() };
        self.state.heap.push(change);
        Ok(Chunk { value, ..old })
    }

    /// Pays for a token of a bag, whose key is the machine and its value. A transition makes it.
    pub fn consume_member(
        &mut self,
        cell: Cell,
        key: [Term; 2],
        span: Span,
        demand: &Demand,
    ) -> Step {
        let resource = demand.borrow.map_or(Resource::Cell(cell), |_| Resource::BorrowedCell(cell));
        let key = self.fixed_key(resource, &key)?;
        if let Some(lifetime) = demand.borrow {
            let whole = self.terms.ratio(1, 1);
            return self.find_borrowed(resource, &key, [lifetime, whole], span, demand).map(drop);
        }
        if demand.machine == Some(key[0]) {
            let change = Chunk::new(Resource::Change(cell), &key, Share::Token, span);
            self.state.heap.push(Chunk { value: self.terms.int(1), ..change });
            return Ok(());
        }
        let wanted = Wanted::new(resource, &key, Need::Some);
        let holding = self.require_holding(&wanted, |problem| demand.blame(span, problem))?;
        self.hand_over(&wanted, &holding, span, demand)
    }

    /// The precondition has been assumed.
    pub fn prove_machine_part(
        &mut self,
        env: &Env<'a>,
        lemma: &'a Lemma,
        part: MachinePart,
        invariant: LogicFunctionId,
    ) -> Step {
        let (terms, Lemma { signature, contract, .. }) = (self.terms, lemma);
        let subject = if part == MachinePart::Init { contract.result } else { signature.params[0] };
        let machine = env.value(subject).unwrap_or_else(|| self.unknown(env, subject));
        let invariant = &self.program[invariant];
        let (scope, Some(body)) =
            (self.scope_at(&invariant.signature, &[machine]), &invariant.body)
        else {
            return Err(self.refuse(Code::Internal, signature.span, "this has no invariant", ""));
        };
        let name = &signature.name;
        if part == MachinePart::Init {
            self.state.heap.clear();
            self.produce_here(&env.with(&[subject], &[machine]), &contract.ensures)?;
            self.agree_with_tokens(machine, part);
            self.run_hints(env, lemma)?;
            let site = Site::new(
                Code::Law,
                signature.span,
                &format!("that `{name}` meets the invariant"),
                "",
            );
            return self.require_invariant(&scope, body, &site, &[]);
        }
        // A name that no `init` has made has no state, and no tokens either.
        let exists = self.agree_with_tokens(machine, part);
        let holds = self.evaluate(&scope, body);
        self.assume(terms.implies(exists, holds));
        self.run_hints(env, lemma)?;
        let changes = self.pay_with_changes(
            env,
            lemma,
            (part == MachinePart::Transition).then_some(machine),
        )?;
        let site =
            Site::new(Code::Law, signature.span, &format!("that `{name}` keeps the invariant"), "");
        let changed = terms.any(changes.iter().map(|change| change.guard));
        // A field is set with a token, which may have been a member of a family.
        let sets = changes
            .iter()
            .filter(|change| matches!(change.resource, Resource::Change(Cell::Shard(..))));
        let exists = terms.or(exists, terms.any(sets.map(|change| change.guard)));
        self.assume(terms.implies(exists, holds));
        let problem =
            Problem::plain(&format!("`{name}` needs some token of the machine to change it"), "");
        self.require(terms.implies(changed, exists), Blame::new(&site, problem))?;
        self.changes = changes;
        self.when(changed, |this| this.require_invariant(&scope, body, &site, &[]))
    }

    /// They own nothing, so they cannot take a transition themselves.
    fn run_hints(&mut self, env: &Env<'a>, lemma: &'a Lemma) -> Step {
        let heap = std::mem::take(&mut self.state.heap);
        self.run_ghost(env, &lemma.proof)?;
        self.close_all(lemma.signature.span)?;
        self.state.heap = heap;
        Ok(())
    }

    /// The tokens of the machine's bags are used up, and those of the postcondition are new.
    fn pay_with_changes(
        &mut self,
        env: &Env<'a>,
        lemma: &'a Lemma,
        machine: Option<Term>,
    ) -> Step<Vec<Chunk>> {
        for chunk in &mut self.state.heap {
            if let (Resource::Cell(cell @ Cell::Member(..)), None) = (chunk.resource, &chunk.family)
                && Some(chunk.key[0]) == machine
            {
                (chunk.resource, chunk.value) = (Resource::Change(cell), self.terms.int(-1));
            }
        }
        let subject = format!("the postcondition of `{}`", lemma.signature.name);
        let site = Site::new(Code::Postcondition, lemma.signature.span, &subject, "");
        let demand = Demand { machine, ..Demand::new(site, self.state.view) };
        let ensures = &lemma.contract.ensures;
        self.with_witnesses(env, &[], &demand, |this, env| this.consume(env, ensures, &demand))?;
        Ok(self
            .state
            .heap
            .extract_if(.., |chunk| matches!(chunk.resource, Resource::Change(_)))
            .collect())
    }

    /// Ties the state to the tokens that are owned or borrowed. Answers with when there is one.
    fn agree_with_tokens(&mut self, machine: Term, part: MachinePart) -> Term {
        let (terms, heap) = (self.terms, self.state.heap.clone());
        let is_token = |chunk: &Chunk| {
            matches!(chunk.resource, Resource::Cell(Cell::Shard(..) | Cell::Member(..)))
                && terms.sort(chunk.key[0]) == terms.sort(machine)
        };
        let borrowed: Vec<_> =
            heap.iter().filter_map(|chunk| self.lent(chunk, None)).filter(is_token).collect();
        let owned: Vec<_> = heap.into_iter().filter(is_token).collect();
        for token in owned.iter().chain(&borrowed) {
            let Resource::Cell(cell @ Cell::Shard(..)) = token.resource else { continue };
            let address = [&[machine], &token.key[1..]].concat();
            let value = self.read_state(cell, &address, terms.sort(token.value));
            let agrees =
                terms.implies(token.matches(terms, &[machine]), terms.eq(value, token.value));
            let known = token.family.as_ref().map_or(Term::TRUE, |family| family.facts);
            let indices = token.indices().iter();
            self.assume(
                indices.rfold(terms.and(known, agrees), |fact, &index| terms.forall(index, fact)),
            );
        }
        let singles = |all: Vec<Chunk>| {
            Vec::from_iter(all.into_iter().filter(|token| token.family.is_none()))
        };
        let (owned, borrowed) = (singles(owned), singles(borrowed));
        self.bound_bags(machine, part);
        self.count_members(machine, &owned);
        for token in &borrowed {
            self.count_members(machine, &[&owned[..], std::slice::from_ref(token)].concat());
        }
        terms.any(owned.iter().chain(&borrowed).map(|token| token.matches(terms, &[machine])))
    }

    /// A bag has no more tokens of one value than it has in all, and starts with none.
    fn bound_bags(&mut self, machine: Term, part: MachinePart) {
        let (terms, sort) = (self.terms, self.terms.sort(machine));
        let Some(crate::values::Shape::Declared(id)) = self.shape(sort) else { return };
        let env = Env::default().with_types(&self.program[id].params, &self.sort_args(sort));
        for (index, core::Field { kind, ty, .. }) in self.record_fields(sort).iter().enumerate() {
            if *kind != FieldKind::Shard(Sharding::Bag) {
                continue;
            }
            let (cell, value) =
                (Cell::Member(id, index), terms.placeholder("x", self.sort(&env, ty)));
            let [total, count] = [&[machine][..], &[machine, value]]
                .map(|key| self.read_state(cell, key, Sort::INT));
            let zero = terms.int(0);
            self.assume(if part == MachinePart::Init {
                terms.eq(zero, total)
            } else {
                terms.le(zero, total)
            });
            self.assume(
                terms.forall(value, terms.and(terms.le(zero, count), terms.le(count, total))),
            );
        }
    }

    /// Each bag has at least these tokens, no two of which are the same one.
    fn count_members(&mut self, machine: Term, tokens: &[Chunk]) {
        let terms = self.terms;
        for token in tokens {
            let Resource::Cell(cell @ Cell::Member(..)) = token.resource else { continue };
            for key in [&[machine][..], &[machine, token.key[1]]] {
                let like = tokens.iter().filter(|other| other.resource == token.resource);
                let ones = like
                    .map(|other| terms.ite(other.matches(terms, key), terms.int(1), terms.int(0)));
                let held = ones.fold(terms.int(0), |sum, one| terms.add(sum, one));
                let count = self.read_state(cell, key, Sort::INT);
                self.assume(terms.le(held, count));
            }
        }
    }

    /// Clause by clause, with a name for what each quantifies over, so that a failure can show it.
    fn require_invariant(
        &mut self,
        env: &Env<'a>,
        clause: &'a Expr,
        site: &Rc<Site>,
        bound: &[(String, Term)],
    ) -> Step {
        match &clause.kind {
            ExprKind::And(left, right) => {
                self.require_invariant(env, left, site, bound)?;
                self.require_invariant(env, right, site, bound)
            }
            ExprKind::Quantifier(Quantifier::Forall, variables, body) => {
                let env = self.with_unknowns(env, variables);
                let named = variables
                    .iter()
                    .filter_map(|&id| Some((self.program[id].name.clone(), env.value(id)?)));
                let bound: Vec<_> = bound.iter().cloned().chain(named).collect();
                self.require_invariant(&env, body, site, &bound)
            }
            _ => {
                let goal = self.evaluate(env, clause);
                let values = bound.iter().cloned().chain(self.fields_in(goal)).collect();
                let blame = Blame { clause: Some(clause.span), ..Blame::new(site, Problem::False) };
                self.require(goal, blame.showing(values))
            }
        }
    }

    /// The fields that `goal` reads, as they were before the transition.
    fn fields_in(&self, goal: Term) -> Vec<(String, Term)> {
        let terms = self.terms;
        let is_field = |&part: &Term| {
            matches!(terms.node(part).op, Op::Apply(symbol) if terms.name(symbol).starts_with('.'))
                && terms.is_closed(part, &[])
        };
        let fields = terms.parts_since(goal, Term::FALSE).into_iter().filter(is_field);
        fields.map(|field| (self.show(field), field)).collect()
    }
}
