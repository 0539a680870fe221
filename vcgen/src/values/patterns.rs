//! Pattern matching.

use super::Env;
use crate::branch::Outcome;
use crate::verifier::{Step, Verifier};
use vantage_encoding::{Sort, Term};
use vantage_frontend::core::*;

/// Where a match or a conditional stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    /// Guards may have effects, and the arm taken is recorded.
    Code,
    Produce,
    /// An arm that cannot be taken asks for nothing, so the solver is asked which can.
    Consume,
}

fn narrows(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Among(..) | PatternKind::Cast(..) => true,
        PatternKind::Any | PatternKind::Literal(_) => false,
        PatternKind::Bind(_, inner) => narrows(inner),
        PatternKind::Tuple(all) | PatternKind::Construct(_, all) => all.iter().any(narrows),
        PatternKind::Record(all) => all.iter().any(|(_, part)| narrows(part)),
        PatternKind::Or(left, right) => narrows(left) || narrows(right),
    }
}

impl<'a> Verifier<'a> {
    pub fn literal(&self, literal: &Literal, sort: Sort) -> Term {
        match literal {
            Literal::Int(value) => self.terms.number(i128::from(*value).into(), sort),
            Literal::Bool(value) => self.terms.bool(*value),
            Literal::String(bytes) => self.terms.text(bytes),
        }
    }

    /// Binds the pattern's variables to the parts of `value`, and says when it matches.
    pub fn bind(&mut self, env: &mut Env<'a>, pattern: &Pattern, value: Term) -> Term {
        let terms = self.terms;
        let mut parts = |this: &mut Self, tag, parts: &[Pattern]| {
            let fields = parts.iter().enumerate();
            let tests = fields.map(|(i, part)| this.bind(env, part, terms.select(tag, i, value)));
            terms.all(tests.chain([terms.is(tag, value)]))
        };
        match &pattern.kind {
            PatternKind::Any => Term::TRUE,
            PatternKind::Literal(literal) => {
                terms.eq(value, self.literal(literal, terms.sort(value)))
            }
            PatternKind::Tuple(inner) => parts(self, 0, inner),
            PatternKind::Construct(tag, inner) => parts(self, *tag, inner),
            PatternKind::Bind(variable, inner) => {
                env.bind(*variable, value);
                self.bind(env, inner, value)
            }
            PatternKind::Among(_, inner) => self.bind(env, inner, value),
            PatternKind::Cast(ty, inner) => {
                let sort = self.sort(env, ty);
                let value = self.cast(value, sort);
                self.bind(env, inner, value)
            }
            PatternKind::Record(fields) => terms.all(fields.iter().map(|(index, inner)| {
                let field = self.field(value, *index);
                self.bind(env, inner, field)
            })),
            PatternKind::Or(left, right) => {
                let mut first = env.clone();
                let tests = [self.bind(&mut first, left, value), self.bind(env, right, value)];
                for variable in bound_by(left) {
                    if let (Some(yes), Some(no)) = (first.value(variable), env.value(variable)) {
                        env.bind(variable, terms.ite(tests[0], yes, no));
                    }
                }
                terms.any(tests)
            }
        }
    }

    /// As [`Self::bind`], for a match that is made on this path, and not inside a term.
    pub fn bind_here(&mut self, env: &mut Env<'a>, pattern: &Pattern, value: Term) -> Term {
        // The logic knows a type without its tags and indices, so a ghost value may be any.
        if self.runs_real_code {
            self.assume_possible(env, pattern, value, Term::TRUE);
        }
        self.bind(env, pattern, value)
    }

    /// As [`Self::bind_here`], and messages may call the values by these names.
    pub fn bind_named(&mut self, env: &mut Env<'a>, pattern: &Pattern, value: Term) -> Term {
        let test = self.bind_here(env, pattern, value);
        for variable in bound_by(pattern) {
            env.value(variable).into_iter().for_each(|value| self.name(value, variable));
        }
        test
    }

    /// Assumes what types say of the value, and of those of its parts that the
    /// pattern looks at once it has `reached` them. An earlier part may decide the type of a later.
    fn assume_possible(
        &mut self,
        env: &Env<'a>,
        pattern: &Pattern,
        value: Term,
        mut reached: Term,
    ) {
        let terms = self.terms;
        let parts: Vec<_> = match &pattern.kind {
            _ if !narrows(pattern) => return,
            PatternKind::Any | PatternKind::Literal(_) => return,
            PatternKind::Among(possible, inner) => {
                let is_possible = terms.any(possible.iter().map(|tag| terms.is(*tag, value)));
                self.assume_of_real_values(terms.implies(reached, is_possible));
                vec![(&**inner, value)]
            }
            PatternKind::Bind(_, inner) => vec![(&**inner, value)],
            PatternKind::Cast(ty, inner) => {
                let sort = self.sort(env, ty);
                self.assume_reversible(value, sort, reached);
                vec![(&**inner, self.cast(value, sort))]
            }
            PatternKind::Or(left, right) => {
                return [left, right]
                    .into_iter()
                    .for_each(|side| self.assume_possible(env, side, value, reached));
            }
            PatternKind::Tuple(all) => {
                all.iter().zip((0..).map(|i| terms.select(0, i, value))).collect()
            }
            PatternKind::Construct(tag, all) => {
                reached = terms.and(reached, terms.is(*tag, value));
                all.iter().zip((0..).map(|i| terms.select(*tag, i, value))).collect()
            }
            PatternKind::Record(all) => {
                all.iter().map(|(i, part)| (part, self.field(value, *i))).collect()
            }
        };
        for (part, value) in parts {
            self.assume_possible(env, part, value, reached);
            reached = terms.and(reached, self.bind(&mut env.clone(), part, value));
        }
    }

    /// Runs `body` on the first arm that matches, and `otherwise` if none does.
    pub fn first_match<B, T: Outcome>(
        &mut self,
        env: &Env<'a>,
        (subject, arms): (Term, &'a [Arm<B>]),
        matching: Matching,
        body: &mut dyn FnMut(&mut Self, &Env<'a>, &'a B) -> Step<T>,
        otherwise: &mut dyn FnMut(&mut Self) -> Step<T>,
    ) -> Step<T> {
        let Some((arm, later)) = arms.split_first() else { return otherwise(self) };
        let mut inner = env.clone();
        let mut test = match matching {
            Matching::Code => self.bind_named(&mut inner, &arm.pattern, subject),
            _ => self.bind(&mut inner, &arm.pattern, subject),
        };
        if let Some(guard) = &arm.guard {
            test = self.branch(test, |this, matched| match (matched, matching) {
                (false, _) => Ok(Term::FALSE),
                (true, Matching::Code) => this.run(&inner, guard),
                (true, _) => Ok(this.evaluate(&inner, guard)),
            })?;
        }
        if matching == Matching::Consume {
            let fixed = self.fix_witnesses(test)?;
            test = self.decide(fixed);
        } else if self.is_unrolling() {
            test = self.decide(test);
        }
        self.branch(test, |this, matched| {
            if !matched {
                return this.first_match(env, (subject, later), matching, body, otherwise);
            }
            if matching == Matching::Code {
                this.state.turn(arm.pattern.span, "this case matches");
            }
            body(this, &inner, &arm.body)
        })
    }
}
