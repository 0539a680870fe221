//! What a spawned function with no contract takes from its parent.
//!
//! A trial with all that the parent owns shows what the child uses. That is only a guess: the run that
//! counts starts from exactly what the parent gives up, so a wrong guess can only lose a proof.

use super::retry::{Checkpoint, Verdict};
use crate::assertions::Package;
use crate::heap::{Chunk, Need, Share, Wanted};
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Op, Sort, Term};

/// Runs the child from these chunks. Answers with what its join gives, and with its last heap if it ends.
pub(super) type Child<'c, 'a> =
    &'c mut dyn FnMut(&mut Verifier<'a>, &[Chunk]) -> Step<(Term, Option<Vec<Chunk>>)>;

/// A chunk of the parent, or some members of one, and the share of it that the child gets.
#[derive(Clone)]
struct Portion {
    /// Its place in the parent's heap.
    position: usize,
    chunk: Chunk,
    lent: Option<Share>,
}

/// What a run of the child with everything has shown.
struct Trial {
    /// Constants from this one on are the child's own.
    first_local: Term,
    uses: Vec<(Chunk, Need)>,
    last_heap: Option<Vec<Chunk>>,
}

impl<'a> Verifier<'a> {
    /// Runs `child` with what it needs, which the parent loses.
    pub(super) fn run_child(&mut self, domain: Term, child: Child<'_, 'a>) -> Step<Term> {
        let mut start = self.checkpoint();
        let outcome = self.lend_to(domain, &[], child);
        let everything = self.everything();
        if everything.is_empty() || self.verdict_since(&start, &outcome) != Verdict::Failed {
            return outcome;
        }
        let mut may_split = true;
        let guess = loop {
            self.go_back(&start);
            let parent = self.state.clone();
            let (first_local, used) = (self.terms.fresh("child", Sort::BOOL), self.uses.len());
            let chunks = self.take_portions(&self.everything());
            let outcome = child(self, &chunks);
            let verdict = self.verdict_since(&start, &outcome);
            let (uses, last_heap) = (self.uses[used..].to_vec(), outcome?.1);
            let trial = Trial { first_local, uses, last_heap };
            self.state = parent;
            if verdict != Verdict::Passed {
                self.take_portions(&self.guess(&trial));
                return Ok(self.never_ends());
            }
            self.go_back(&start);
            if !std::mem::take(&mut may_split) || !self.single_out(&trial) {
                break self.guess(&trial);
            }
            start = self.checkpoint();
        };
        self.lend_least(domain, guess, &start, child)
    }

    /// Corrects a guess, by runs of the child.
    fn lend_least(
        &mut self,
        domain: Term,
        mut portions: Vec<Portion>,
        start: &Checkpoint,
        child: Child<'_, 'a>,
    ) -> Step<Term> {
        let whole = Share::Fraction(self.terms.ratio(1, 1));
        let mut outcome = self.lend_to(domain, &portions, child);
        let mut verdict = self.verdict_since(start, &outcome);
        let mut cuts = Vec::new();
        for (index, portion) in portions.iter_mut().enumerate() {
            let guessed = portion.lent;
            // Some use left no trace: start from everything, and go down to the guess where that works.
            if verdict == Verdict::Failed && guessed != Some(portion.chunk.share) {
                portion.lent = Some(portion.chunk.share);
                cuts.push((index, guessed));
            }
            // What was used may have been another share or copy, from an invariant or a lock.
            if guessed.is_some() && portion.chunk.share != whole {
                cuts.push((index, None));
            }
        }
        for (index, less) in cuts {
            if verdict == Verdict::Stuck {
                break;
            }
            self.go_back(start);
            let enough = std::mem::replace(&mut portions[index].lent, less);
            outcome = self.lend_to(domain, &portions, child);
            verdict = self.verdict_since(start, &outcome);
            if verdict == Verdict::Failed {
                portions[index].lent = enough;
            }
        }
        if verdict != Verdict::Failed {
            return outcome;
        }
        self.go_back(start);
        self.lend_to(domain, &portions, child)
    }

    /// What the join of a child gives, if no path leads there.
    pub(super) fn never_ends(&mut self) -> Term {
        self.package(Package { facts: Term::FALSE, view: Term::BOTTOM, heap: Vec::new() })
    }

    fn lend_to(&mut self, domain: Term, portions: &[Portion], child: Child<'_, 'a>) -> Step<Term> {
        let chunks = self.take_portions(portions);
        let gives = child(self, &chunks)?.0;
        self.calls.lent.retain(|loan| loan.0 != domain);
        self.calls.lent.extend(chunks.into_iter().map(|chunk| (domain, chunk)));
        Ok(gives)
    }

    /// All that could move to another domain.
    fn everything(&self) -> Vec<Portion> {
        let heap = self.state.heap.iter().cloned().enumerate();
        heap.filter(|(_, chunk)| !chunk.is_duplicable() && !self.is_local(chunk))
            .map(|(position, chunk)| Portion { position, lent: Some(chunk.share), chunk })
            .collect()
    }

    /// Gives up what is lent. The portions of one chunk make up that chunk, and each lends at most its
    /// share.
    fn take_portions(&mut self, portions: &[Portion]) -> Vec<Chunk> {
        let mut taken = Vec::new();
        for (position, chunk) in std::mem::take(&mut self.state.heap).into_iter().enumerate() {
            let own = portions.iter().filter(|portion| portion.position == position);
            if own.clone().all(|portion| portion.lent.is_none()) {
                self.state.heap.push(chunk);
                continue;
            }
            for Portion { chunk, lent, .. } in own {
                let left = match (chunk.share, *lent) {
                    (all, None) => Some(all),
                    (Share::Fraction(all), Some(Share::Fraction(part))) if part != all => {
                        Some(Share::Fraction(self.terms.sub(all, part)))
                    }
                    _ => None,
                };
                self.state.heap.extend(left.map(|share| Chunk { share, ..chunk.clone() }));
                taken.extend(lent.map(|share| Chunk { share, ..chunk.clone() }));
            }
        }
        taken
    }

    /// Splits off the members of families that the child uses, where the parent can name them.
    fn single_out(&mut self, trial: &Trial) -> bool {
        let before = self.state.heap.clone();
        for (used, _) in &trial.uses {
            let is_source = |chunk: &Chunk| !chunk.is_duplicable() && self.comes_from(used, chunk);
            if before.iter().any(is_source) && self.can_name(trial, &used.key, &[]) {
                let wanted = Wanted::new(used.resource, &used.key, Need::Some);
                self.locate(&Wanted { may_be_blank: true, ..wanted });
            }
        }
        self.state.heap != before
    }

    fn guess(&self, trial: &Trial) -> Vec<Portion> {
        let mut portions = Vec::new();
        for Portion { position, chunk, .. } in self.everything() {
            let shares = match chunk.family {
                None => vec![(chunk.guard, self.guess_single(trial, &chunk))],
                Some(_) => self.guess_members(trial, &chunk),
            };
            let owned = shares.into_iter().filter(|share| share.0 != Term::FALSE);
            portions.extend(owned.map(|(guard, lent)| Portion {
                position,
                chunk: Chunk { guard, ..chunk.clone() },
                lent,
            }));
        }
        portions
    }

    fn guess_single(&self, trial: &Trial, chunk: &Chunk) -> Option<Share> {
        let is_it = |other: &Chunk| other.resource == chunk.resource && other.key == chunk.key;
        let needs = trial.uses.iter().filter(|entry| is_it(&entry.0)).map(|entry| entry.1);
        let is_gone = trial.last_heap.as_ref().is_some_and(|heap| !heap.iter().any(is_it));
        self.share_for(chunk, needs).or(is_gone.then_some(chunk.share))
    }

    /// The members that the child has taken out of the family, and the others, which it may have read.
    fn guess_members(&self, trial: &Trial, family: &Chunk) -> Vec<(Term, Option<Share>)> {
        let terms = self.terms;
        let is_member =
            |used: &Chunk| self.comes_from(used, family) && !self.can_name(trial, &used.key, &[]);
        let needs = trial.uses.iter().filter(|entry| is_member(&entry.0)).map(|entry| entry.1);
        let guard_of = |rest: &Chunk| {
            let sorts =
                |chunk: &Chunk| Vec::from_iter(chunk.indices().iter().map(|&i| terms.sort(i)));
            let same = rest.indices().iter().copied().zip(family.indices().iter().copied());
            let is_rest = self.comes_from(rest, family) && sorts(rest) == sorts(family);
            let rest = is_rest.then(|| rest.at(terms, &Vec::from_iter(same)).0)?;
            (rest.key == family.key && rest.share == family.share && rest.view == family.view)
                .then_some(rest.guard)
        };
        let used = self.share_for(family, needs.clone());
        let Some(heap) = &trial.last_heap else { return vec![(family.guard, used)] };
        let left = terms.any(heap.iter().filter_map(guard_of));
        if left == family.guard || !self.can_name(trial, &[left], family.indices()) {
            return vec![(family.guard, used)];
        }
        let read = self.share_for(family, needs.filter(|&need| need == Need::Some));
        vec![
            (terms.and(family.guard, terms.not(left)), used.or(Some(family.share))),
            (terms.and(family.guard, left), read),
        ]
    }

    /// The most that a use asks for. One that takes any fraction gets half, so that others can read too.
    fn share_for(&self, chunk: &Chunk, needs: impl Iterator<Item = Need>) -> Option<Share> {
        let (terms, needs) = (self.terms, Vec::from_iter(needs));
        let Share::Fraction(held) = chunk.share else { return needs.first().map(|_| chunk.share) };
        let asked = needs.iter().filter_map(|need| match *need {
            Need::Fraction(amount) => Some(amount),
            _ => None,
        });
        let is_less = |a, b| terms.lt(a, b) == Term::TRUE;
        let most = asked.reduce(|a, b| if a == b || is_less(b, a) { a } else { b });
        needs.first().map(|_| match most {
            None => Share::Fraction(terms.mul(terms.ratio(1, 2), held)),
            Some(part) if is_less(terms.ratio(0, 1), part) && is_less(part, held) => {
                Share::Fraction(part)
            }
            Some(_) => chunk.share,
        })
    }

    /// Whether `chunk` looks like a part of `family`.
    fn comes_from(&self, chunk: &Chunk, family: &Chunk) -> bool {
        let agrees = |(&own, &other)| own == other || self.terms.mentions(own, family.indices());
        family.family.is_some()
            && (chunk.resource, chunk.origin) == (family.resource, family.origin)
            && family.key.iter().zip(&*chunk.key).all(agrees)
    }

    /// Whether the terms mean something to the parent, given values for `indices`.
    fn can_name(&self, trial: &Trial, terms: &[Term], indices: &[Term]) -> bool {
        let mut parts =
            terms.iter().flat_map(|&term| self.terms.parts_since(term, trial.first_local));
        parts.all(|part| {
            let node = self.terms.node(part);
            !(matches!(node.op, Op::Apply(_)) && node.args.is_empty())
                || indices.contains(&part)
                || self.globals.values().any(|&global| global == part)
        })
    }
}
