//! Connectives, equality and quantifiers.

use super::{Op, Term, Terms};
use crate::Sort;

impl Terms {
    pub fn bool(&self, value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }

    pub fn not(&self, term: Term) -> Term {
        let node = self.node(term);
        match node.op {
            Op::Bool(value) => self.bool(!value),
            Op::Not => node.args[0],
            _ => self.raw(Op::Not, &[term], Sort::BOOL),
        }
    }

    pub fn and(&self, left: Term, right: Term) -> Term {
        self.all([left, right])
    }

    pub fn or(&self, left: Term, right: Term) -> Term {
        self.any([left, right])
    }

    pub fn implies(&self, premise: Term, conclusion: Term) -> Term {
        self.or(self.not(premise), conclusion)
    }

    pub fn all(&self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.connective(Op::And, Term::TRUE, parts)
    }

    pub fn any(&self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.connective(Op::Or, Term::FALSE, parts)
    }

    fn connective(&self, op: Op, unit: Term, parts: impl IntoIterator<Item = Term>) -> Term {
        let zero = self.bool(unit == Term::FALSE);
        let mut flat = Vec::new();
        for part in parts.into_iter().filter(|&part| part != unit) {
            let node = self.node(part);
            if node.op == op { flat.extend(&node.args) } else { flat.push(part) }
        }
        flat.sort_unstable();
        flat.dedup();
        let absorbs = |&part: &Term| {
            let node = self.node(part);
            part == zero || node.op == Op::Not && flat.binary_search(&node.args[0]).is_ok()
        };
        match flat[..] {
            _ if flat.iter().any(absorbs) => zero,
            [] => unit,
            [only] => only,
            _ => self.raw(op, &flat, Sort::BOOL),
        }
    }

    pub fn ite(&self, condition: Term, yes: Term, no: Term) -> Term {
        let test = self.node(condition);
        if test.op == Op::Not {
            return self.ite(test.args[0], no, yes);
        }
        let decided = |branch: Term, side: usize| match self.node(branch) {
            node if node.op == Op::Ite && node.args[0] == condition => node.args[side],
            _ if branch == condition => self.bool(side == 1),
            _ => branch,
        };
        match (condition, decided(yes, 1), decided(no, 2)) {
            (Term::TRUE, ..) => yes,
            (Term::FALSE, ..) => no,
            _ if yes == no => yes,
            (_, yes, no) if yes == no => yes,
            (_, Term::TRUE, no) => self.or(condition, no),
            (_, Term::FALSE, no) => self.and(self.not(condition), no),
            (_, yes, Term::TRUE) => self.implies(condition, yes),
            (_, yes, Term::FALSE) => self.and(condition, yes),
            (_, yes, no) => self.raw(Op::Ite, &[condition, yes, no], self.sort(yes)),
        }
    }

    pub fn eq(&self, left: Term, right: Term) -> Term {
        let (left, right) = (left.min(right), left.max(right));
        let (a, b) = (self.node(left), self.node(right));
        match (&a.op, &b.op) {
            _ if left == right => Term::TRUE,
            (Op::Bool(true), _) => right,
            (Op::Bool(false), _) => self.not(right),
            (Op::Text(_), Op::Text(_)) => Term::FALSE,
            (Op::Construct(i), Op::Construct(j)) if i != j => Term::FALSE,
            (Op::Construct(_), Op::Construct(_)) => self.all_equal(&a.args, &b.args),
            (&Op::Construct(tag), _) if a.args.is_empty() => self.is(tag, right),
            (_, &Op::Construct(tag)) if b.args.is_empty() => self.is(tag, left),
            _ => match a.sort.is_numeric().then(|| self.difference(left, right)).flatten() {
                Some(difference) => self.bool(difference == 0.into()),
                None => self.raw(Op::Eq, &[left, right], Sort::BOOL),
            },
        }
    }

    pub fn all_equal(&self, left: &[Term], right: &[Term]) -> Term {
        self.all(left.iter().zip(right).map(|(&a, &b)| self.eq(a, b)))
    }

    /// Binds the constant `variable` in `body`.
    pub fn forall(&self, variable: Term, body: Term) -> Term {
        if self.mentions(body, &[variable]) {
            self.raw(Op::Forall, &[variable, body], Sort::BOOL)
        } else {
            body
        }
    }

    pub fn exists(&self, variable: Term, body: Term) -> Term {
        self.not(self.forall(variable, self.not(body)))
    }

    /// The terms that a nest of conditionals chooses among.
    pub fn cases(&self, term: Term) -> Vec<Term> {
        let (mut found, mut stack, mut seen) =
            (Vec::new(), vec![term], rustc_hash::FxHashSet::default());
        while let Some(term) = stack.pop() {
            match self.node(term) {
                _ if !seen.insert(term) => {}
                node if node.op == Op::Ite => stack.extend([node.args[2], node.args[1]]),
                _ => found.push(term),
            }
        }
        found
    }
}
