//! Domains that wait for each other, while the rest may still be running.

use super::{Domain, Ending, State, Value};
use crate::code::{Code, Op};

impl State {
    /// The domains that wait for a mutex or a join that can never come.
    pub fn stuck(&self, code: &Code) -> Vec<&Domain> {
        // The handle of the domain that it waits for.
        let awaited = |domain: &Domain| {
            let next =
                domain.instruction(code).filter(|next| matches!(next.op, Op::Lock | Op::Join))?;
            let block = domain.get(next.args[0]).as_block();
            match (next.op, self.heap.fields(block)[Ending::JOINED]) {
                (Op::Join, Value::UNIT) => Some(block),
                (Op::Lock, Value::Block(holder)) if holder != domain.handle => Some(holder),
                _ => None,
            }
        };
        let is_stuck = |domain: &&Domain| {
            let mut waiter = *domain;
            for _ in 0..self.domains.len() {
                let Some(handle) = awaited(waiter) else { return false };
                let Some(next) = self.live().find(|other| other.handle == handle) else { break };
                waiter = next;
            }
            true
        };
        self.live().filter(is_stuck).collect()
    }
}
