//! Running a function that has a law on data that is written out, such as `[a] @ [b]`.

use super::{Op, Term, Terms};

/// How many calls one computation may make.
const MAX_CALLS: usize = 256;

impl Terms {
    /// The application, unfolded as far as each recursive call takes a field of a constructor.
    pub fn compute(&self, call: Term) -> Term {
        self.compute_within(call, &mut { MAX_CALLS })
    }

    fn compute_within(&self, call: Term, fuel: &mut usize) -> Term {
        let node = self.node(call);
        let Op::Apply(symbol) = node.op else { return call };
        let fields =
            |arg: Term| Some(self.node(arg)).filter(|arg| matches!(arg.op, Op::Construct(_)));
        if *fuel == 0 || !self.has_law(symbol) || node.args.iter().all(|&arg| fields(arg).is_none())
        {
            return call;
        }
        let Some(body) = self.unfold(symbol, &node.args) else { return call };
        let given: Vec<_> =
            node.args.iter().flat_map(|&arg| self.parts_since(arg, Term::FALSE)).collect();
        let mut calls = self.parts_since(body, Term::FALSE);
        // A call under a quantifier may mention its variable, and cannot be replaced from outside.
        let has_binder = calls.iter().any(|&part| self.node(part).op == Op::Forall);
        calls.retain(|part| self.node(*part).op == node.op && !given.contains(part));
        let shrinks = |&inner: &Term| {
            let is_field = |(&old, new)| fields(old).is_some_and(|old| old.args.contains(new));
            node.args.iter().zip(&self.node(inner).args).any(is_field)
        };
        if has_binder || !calls.iter().all(shrinks) {
            return call;
        }
        *fuel -= 1;
        let results: Vec<_> =
            calls.into_iter().map(|inner| (inner, self.compute_within(inner, fuel))).collect();
        self.substitute(body, &results)
    }
}
