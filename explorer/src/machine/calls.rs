//! Calls, returns, jumps and exceptions.

use super::{Break, Flow, MAX_SIZE, Machine};
use crate::code::{FunctionId, NO_SITE, Op, SiteId};
use crate::state::{Frame, Shape, Value};
use smallvec::SmallVec;

impl Machine<'_> {
    /// `values` is the function and then its arguments.
    pub(super) fn call(&mut self, mut values: SmallVec<[Value; 8]>, op: Op) -> Flow {
        let (code, count) = (self.rules.code, values.len() - 1);
        let mut all = values.clone();
        if self.object(values[0]).is_some_and(|object| object.shape == Shape::Partial) {
            all = self.fields(values[0]).iter().chain(&values[1..]).copied().collect();
        }
        let Some(Shape::Closure(function)) = self.object(all[0]).map(|object| object.shape) else {
            unreachable!("the program is well typed")
        };
        match (all.len() - 1).cmp(&code.functions[function as usize].arity) {
            std::cmp::Ordering::Equal => {
                values = all[1..].iter().chain(self.fields(all[0])).copied().collect();
                self.enter(function, &values, op)
            }
            std::cmp::Ordering::Greater => {
                self.enter(code.runtime.apply_in_steps[count], &values, op)
            }
            std::cmp::Ordering::Less => {
                let partial = self.allocate(Shape::Partial, all.into_iter());
                if op == Op::TailCall {
                    self.domain().pop_frame();
                }
                self.complete_call(partial);
                Ok(())
            }
        }
    }

    /// `values` fills the first registers of `function`.
    pub(super) fn enter(&mut self, function: FunctionId, values: &[Value], op: Op) -> Flow {
        let callee = &self.rules.code.functions[function as usize];
        let site = if callee.is_library { self.site() } else { NO_SITE };
        let domain = self.domain();
        if op == Op::TailCall {
            domain.pop_frame();
        }
        let base = domain.registers.len();
        domain.frames.push(Frame { function, at: 0, base: base as u32, site });
        domain.registers.resize(base + callee.registers, Value::UNIT);
        domain.registers[base + 1..][..values.len()].copy_from_slice(values);
        self.burn_fuel()
    }

    pub(super) fn leave(&mut self, result: Value) {
        self.domain().pop_frame();
        self.complete_call(result);
    }

    fn complete_call(&mut self, result: Value) {
        if let Some(call) = self.state.domains[self.me].instruction(self.rules.code) {
            self.complete(call.to, result);
        }
    }

    pub(super) fn jump(&mut self, target: u32) -> Flow {
        let before =
            self.domain().frames.last_mut().map(|frame| std::mem::replace(&mut frame.at, target));
        if before >= Some(target) { self.burn_fuel() } else { Ok(()) }
    }

    fn burn_fuel(&mut self) -> Flow {
        // Pausing collects the garbage.
        let is_full =
            self.state.heap.size() + self.state.domains[self.me].registers.len() > MAX_SIZE;
        self.fuel = if is_full { 0 } else { self.fuel.saturating_sub(1) };
        self.domain().paused = self.fuel == 0;
        if self.fuel == 0 { Err(Break::Yield) } else { Ok(()) }
    }

    /// Whether a handler that is in force names `Assert_failure`.
    pub(super) fn expects_assert_failure(&self) -> bool {
        self.state.domains[self.me].frames.iter().any(|frame| {
            let instruction =
                &self.rules.code.functions[frame.function as usize].code[frame.at as usize];
            instruction.handler.is_some_and(|handler| handler.expects_assert_failure)
        })
    }

    /// The first frame of every domain has a handler.
    pub(super) fn unwind(&mut self, exception: Value, site: SiteId) {
        let (code, domain) = (self.rules.code, self.domain());
        while let Some(instruction) = domain.instruction(code) {
            if let (Some(handler), Some(frame)) = (instruction.handler, domain.frames.last_mut()) {
                frame.at = handler.target;
                let raised = [exception, Value::int(site.into())];
                domain.registers[(frame.base + handler.register) as usize..][..2]
                    .copy_from_slice(&raised);
                return;
            }
            domain.pop_frame();
        }
    }
}
