//! Guesses of the value of a variable. They choose instances, so a wrong guess costs only time.

use super::{Op, Term, Terms};
use crate::Sort;

impl Terms {
    /// Values of `variable` that may make `pattern` equal to `target`.
    pub fn solve(&self, variable: Term, pattern: Term, target: Term) -> Vec<Term> {
        let mut found = Vec::new();
        self.solve_into(variable, pattern, target, &mut found);
        found
    }

    fn solve_into(&self, variable: Term, pattern: Term, target: Term, found: &mut Vec<Term>) {
        if pattern == variable && !found.contains(&target) {
            found.push(target);
        }
        if pattern == variable || !self.mentions(pattern, &[variable]) {
            return;
        }
        let node = self.node(pattern);
        match node.op {
            Op::Add | Op::Mul
                if let Some((part, value)) = self.isolate(variable, pattern, target) =>
            {
                self.solve_into(variable, part, value, found);
            }
            Op::Construct(tag) => {
                for (field, &part) in node.args.iter().enumerate() {
                    self.solve_into(variable, part, self.select(tag, field, target), found);
                }
            }
            Op::Ite => {
                for case in self.cases(pattern) {
                    self.solve_into(variable, case, target, found);
                }
            }
            _ => {
                for case in self.cases(target).into_iter().map(|case| self.node(case)) {
                    let parts = node.args.iter().zip(&case.args).filter(|_| case.op == node.op);
                    for (&part, &value) in parts {
                        if self.sort(part) == self.sort(value) {
                            self.solve_into(variable, part, value, found);
                        }
                    }
                }
            }
        }
    }

    /// Turns `c * part + rest = target`, with `variable` in `part` alone, into `part = value`.
    fn isolate(&self, variable: Term, sum: Term, target: Term) -> Option<(Term, Term)> {
        let linear = self.linear(&[(1.into(), sum)])?;
        let mut varying = linear.multiples.iter().filter(|(t, _)| self.mentions(**t, &[variable]));
        let (&part, &factor) = varying.next()?;
        if part == sum || varying.next().is_some() {
            return None;
        }
        let scaled = self.combination(&[(1.into(), target), ((-1).into(), sum), (factor, part)]);
        let factor_term = self.number(factor, self.sort(sum));
        let value = match factor == 1.into() || factor == (-1).into() {
            true => self.mul(factor_term, scaled),
            false => self.euclidean(Op::Div, scaled, factor_term),
        };
        Some((part, value))
    }

    /// `term` and the later applications of its symbol, newest first.
    pub fn applications_like(&self, term: Term) -> Vec<Term> {
        let (op, nodes) = (&self.node(term).op, self.nodes.borrow());
        let newer = (term.0..nodes.len() as u32).rev();
        newer.filter(|&index| nodes[index as usize].op == *op).map(Term).collect()
    }

    /// The one value of `variable` that makes `pattern` equal to `target`, where `pattern` is a
    /// bijection such as `variable + c` or `c - variable`.
    pub fn invert(&self, variable: Term, pattern: Term, target: Term) -> Option<Term> {
        if pattern == variable {
            return Some(target);
        }
        let (part, value) = self.isolate(variable, pattern, target)?;
        let factor = *self.linear(&[(1.into(), pattern)])?.multiples.get(&part)?;
        (part == variable && (factor == 1.into() || factor == (-1).into())).then_some(value)
    }

    /// Values of `variable` at which a comparison in `formula` changes its truth.
    pub fn test_points(&self, variable: Term, formula: Term) -> Vec<Term> {
        let sort = self.sort(variable);
        let mut found = Vec::new();
        if sort == Sort::BOOL {
            return vec![Term::TRUE, Term::FALSE];
        }
        for (tag, constructor) in self.constructors(sort).iter().enumerate() {
            if constructor.fields.is_empty() {
                found.push(self.construct(sort, tag, &[]));
            }
        }
        for node in self.parts_since(formula, variable).into_iter().map(|part| self.node(part)) {
            let (Op::Eq | Op::Le | Op::Included, &[left, right]) = (&node.op, &node.args[..])
            else {
                continue;
            };
            if self.sort(left) == Sort::INT {
                for offset in [0, 1, -1] {
                    self.solve_into(variable, self.sub(left, right), self.int(offset), &mut found);
                }
            } else {
                self.solve_into(variable, left, right, &mut found);
                self.solve_into(variable, right, left, &mut found);
            }
        }
        found.retain(|&point| !self.mentions(point, &[variable]));
        found
    }
}
