//! Substitution of terms for constants.

use super::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

impl Terms {
    /// Replaces each constant by its term, all at once, and simplifies.
    pub fn substitute(&self, term: Term, pairs: &[(Term, Term)]) -> Term {
        let Some(oldest) = pairs.iter().map(|pair| pair.0).min() else { return term };
        if term < oldest {
            return term;
        }
        let done = pairs.iter().copied().collect();
        Substitution { terms: self, pairs, oldest, done }.apply(term)
    }

    /// Whether one of the constants occurs in `term`. A bound occurrence counts.
    pub fn mentions(&self, term: Term, constants: &[Term]) -> bool {
        let Some(&oldest) = constants.iter().min() else { return false };
        self.parts_since(term, oldest).iter().any(|part| constants.contains(part))
    }

    /// The subterms of `term`, itself included, that are no older than `oldest`.
    pub fn parts_since(&self, term: Term, oldest: Term) -> Vec<Term> {
        let (mut found, mut stack, mut seen) = (Vec::new(), vec![term], FxHashSet::default());
        while let Some(term) = stack.pop() {
            if term >= oldest && seen.insert(term) {
                found.push(term);
                stack.extend(self.node(term).args.iter().rev());
            }
        }
        found
    }

    fn rebuild(&self, original: Term, args: &[Term]) -> Term {
        let node = self.node(original);
        match node.op {
            Op::Not => self.not(args[0]),
            Op::And => self.all(args.iter().copied()),
            Op::Or => self.any(args.iter().copied()),
            Op::Ite => self.ite(args[0], args[1], args[2]),
            Op::Eq => self.eq(args[0], args[1]),
            Op::Le => self.le(args[0], args[1]),
            Op::Add => self.combination(&args.iter().map(|&a| (1.into(), a)).collect::<Vec<_>>()),
            Op::Mul => self.mul(args[0], args[1]),
            Op::Div | Op::Mod => self.euclidean(node.op.clone(), args[0], args[1]),
            Op::Rem => self.remainder(args[0], args[1]),
            Op::Bitwise(op) => self.bitwise(op, args[0], args[1]),
            Op::Tag if let Op::Construct(tag) = self.node(args[0]).op => self.int(tag as i128),
            Op::Select(tag, field) => self.select(tag, field, args[0]),
            Op::TextLength => self.text_length(args[0]),
            Op::Concat => self.concat(args[0], args[1]),
            Op::Join => self.join(args[0], args[1]),
            Op::Included => self.included(args[0], args[1]),
            _ => self.raw(node.op.clone(), args, node.sort),
        }
    }
}

struct Substitution<'a> {
    terms: &'a Terms,
    pairs: &'a [(Term, Term)],
    /// No older term can contain a constant to replace.
    oldest: Term,
    done: FxHashMap<Term, Term>,
}

impl Substitution<'_> {
    fn apply(&mut self, term: Term) -> Term {
        if term < self.oldest {
            return term;
        }
        if let Some(&done) = self.done.get(&term) {
            return done;
        }
        let node = self.terms.node(term);
        let result = if node.op == Op::Forall {
            self.under_binder(node.args[0], node.args[1])
        } else {
            let args: Vec<_> = node.args.iter().map(|&arg| self.apply(arg)).collect();
            if args[..] == node.args[..] { term } else { self.terms.rebuild(term, &args) }
        };
        self.done.insert(term, result);
        result
    }

    fn under_binder(&self, bound: Term, body: Term) -> Term {
        let terms = self.terms;
        let mut pairs: Vec<_> = self.pairs.iter().copied().filter(|pair| pair.0 != bound).collect();
        let mut renamed = bound;
        if pairs.iter().any(|pair| terms.mentions(pair.1, &[bound])) {
            renamed = terms.placeholder("x", terms.sort(bound));
            pairs.push((bound, renamed));
        }
        terms.forall(renamed, terms.substitute(body, &pairs))
    }
}
