//! OCaml leaves the order of operands open, so a proof must hold for every order.

use super::fillers::is_filler;
use crate::catalogue::Effect;
use crate::state::State;
use crate::values::Env;
use crate::verifier::{Step, Stop, Verifier, survivor};
use vantage_encoding::Term;
use vantage_frontend::core::{Expr, Pattern};
use vantage_frontend::diagnostic::Code;

/// How many operands one item may run in trying their orders.
const BUDGET: usize = 5_000;

/// An expression, and the pattern that its value must match at once.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub expr: &'a Expr,
    pub pattern: Option<&'a Pattern>,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub enum Role {
    Value,
    /// What a plain cell is to hold, which may be a filler.
    Contents,
    /// The value of a ghost field.
    Ghost,
}

impl<'a> Operand<'a> {
    pub fn new(expr: &'a Expr) -> Self {
        Operand { expr, pattern: None, role: Role::Value }
    }
}

impl<'a> Verifier<'a> {
    pub fn run_all(
        &mut self,
        env: &Env<'a>,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Step<Vec<Term>> {
        let operands: Vec<_> = exprs.into_iter().map(Operand::new).collect();
        self.run_operands(env, &operands)
    }

    fn run_operand(&mut self, env: &Env<'a>, operand: Operand<'a>) -> Step<Term> {
        let value = match operand.role {
            Role::Contents if is_filler(operand.expr) => self.filler(env, operand.expr),
            Role::Ghost => self.as_ghost(|this| this.run(env, operand.expr))?,
            _ => self.run(env, operand.expr)?,
        };
        if let Some(pattern) = operand.pattern {
            let matches = self.bind_here(&mut Env::default(), pattern, value);
            self.require_match(matches, value, pattern.span)?;
        }
        Ok(value)
    }

    pub fn run_operands(&mut self, env: &Env<'a>, operands: &[Operand<'a>]) -> Step<Vec<Term>> {
        let effects: Vec<_> =
            operands.iter().map(|operand| self.catalogue.effect(operand.expr)).collect();
        let mut values = vec![Term::TRUE; operands.len()];
        let (quiet, loud): (Vec<_>, Vec<_>) =
            (0..operands.len()).partition(|&i| effects[i] <= Effect::Quiet);
        let commute = loud.len() <= 1 || !effects.contains(&Effect::Any);
        for &index in quiet.iter().chain(loud.iter().filter(|_| commute)) {
            values[index] = self.run_operand(env, operands[index])?;
        }
        if !commute {
            let ordered = self
                .run_in_every_order(env, &loud.iter().map(|&i| operands[i]).collect::<Vec<_>>())?;
            loud.into_iter().zip(ordered).for_each(|(index, value)| values[index] = value);
        }
        Ok(values)
    }

    /// Orders that have run the same set of operands are joined, so `n` operands cost `2^n` states.
    fn run_in_every_order(&mut self, env: &Env<'a>, operands: &[Operand<'a>]) -> Step<Vec<Term>> {
        let count = operands.len();
        self.calls.reordered += count << (count - 1).min(BUDGET.ilog2() as usize);
        if self.calls.reordered > BUDGET {
            return Err(self.refuse(
                Code::EvaluationOrder,
                operands[0].expr.span.to(operands[count - 1].expr.span),
                "these operands have effects, and too many orders to check each",
                "OCaml leaves their order open: name them one by one with `let`",
            ));
        }
        let mut after: Vec<Option<(State, Vec<Term>)>> =
            vec![Some((self.state.clone(), vec![Term::TRUE; count]))];
        for done in 1..1usize << count {
            let mut paths = Vec::new();
            for last in (0..count).filter(|last| done & 1 << last != 0) {
                let Some((state, mut values)) = after[done & !(1 << last)].clone() else {
                    continue;
                };
                self.state = state;
                if done == 1 << last {
                    self.state
                        .turn(operands[last].expr.span, "this runs first, which OCaml allows");
                }
                if let Some(value) = survivor(self.run_operand(env, operands[last]))? {
                    values[last] = value;
                    paths.push((self.state.clone(), values));
                }
            }
            let values = survivor(self.join_all(paths))?;
            after.push(values.map(|values| (self.state.clone(), values)));
        }
        let (state, values) = after.pop().flatten().ok_or(Stop::Ended)?;
        self.state = state;
        Ok(values)
    }
}
