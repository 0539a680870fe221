//! `Mutex` and `Condition`. A condition orders nothing beyond its mutex.

use super::{Break, Flow, Machine};
use crate::code::{DISCARD, Op};
use crate::state::{Domain, Value};
use crate::trace::Action;

impl Machine<'_> {
    fn holder(&self, mutex: u32) -> Value {
        self.state.heap.fields(mutex)[0]
    }

    fn holds(&self, mutex: u32) -> bool {
        self.holder(mutex) == Value::Block(self.state.domains[self.me].handle)
    }

    fn set_holder(&mut self, mutex: u32, holder: Value) {
        let cell = self.state.heap.cell(mutex, 0);
        self.state.heap.values[cell] = holder;
    }

    fn record_use(&mut self, action: Action, verb: &str, block: u32) {
        self.record(action, Some((block, 0)), |this, log| {
            format!("{verb} {}", this.show(log, Value::Block(block)))
        });
    }

    pub(super) fn lock(&mut self, mutex: u32) -> Flow<Value> {
        if self.holds(mutex) {
            return Err(Break::Raise(self.rules.code.runtime.locked_twice));
        }
        if self.holder(mutex) != Value::UNIT {
            return Err(self.block());
        }
        self.try_lock(mutex).map(|_| Value::UNIT)
    }

    pub(super) fn try_lock(&mut self, mutex: u32) -> Flow<Value> {
        if !self.is_private(mutex) {
            self.take_turn()?;
        }
        if self.holder(mutex) != Value::UNIT {
            self.record_use(Action::Wait, "fail to lock", mutex);
            return Ok(Value::FALSE);
        }
        let me = Value::Block(self.domain().handle);
        self.set_holder(mutex, me);
        self.acquire(mutex);
        // The holder will give back at least as much, so states need not differ in this.
        let cell = self.state.heap.cell(mutex, 0);
        self.state.heap.note_mut(cell).known = Default::default();
        self.record_use(Action::Lock, "lock", mutex);
        Ok(Value::TRUE)
    }

    /// An earlier unlock only lets others go on sooner, unless they can see a mutex to be locked.
    pub(super) fn unlock(&mut self, mutex: u32) -> Flow<Value> {
        if !self.holds(mutex) {
            return Err(Break::Raise(self.rules.code.runtime.not_holder));
        }
        if self.rules.code.runtime.tries_locks && !self.is_private(mutex) {
            self.take_turn()?;
        }
        self.set_holder(mutex, Value::UNIT);
        self.release(mutex);
        self.record_use(Action::Unlock, "unlock", mutex);
        Ok(Value::UNIT)
    }

    pub(super) fn wait(&mut self, condition: u32, mutex: u32) -> Flow<Value> {
        self.take_turn()?;
        self.record_use(Action::Wait, "wait on", condition);
        self.unlock(mutex)
    }

    /// A domain that is asleep may take its mutex again with no signal.
    pub(super) fn wake_spuriously(&mut self, mutex: u32) -> Flow {
        if !self.has_turn || self.holder(mutex) != Value::UNIT {
            return Err(self.block());
        }
        self.spurious = true;
        self.record(Action::Wait, None, |_, _| "wake with no signal".to_owned());
        self.complete(DISCARD, Value::UNIT);
        let lock = self.state.domains[self.me].instruction(self.rules.code);
        lock.map_or(Ok(()), |lock| self.execute(lock))
    }

    pub(super) fn signal(&mut self, condition: Value, op: Op) -> Flow<Value> {
        self.take_turn()?;
        let code = self.rules.code;
        let is_asleep = |domain: &Domain| {
            domain
                .instruction(code)
                .is_some_and(|next| next.op == Op::Asleep && domain.get(next.args[0]) == condition)
        };
        let mut woken: Vec<_> =
            (0..self.state.domains.len()).filter(|&i| is_asleep(&self.state.domains[i])).collect();
        if op == Op::Signal && !woken.is_empty() {
            woken = vec![woken[self.choose(woken.len())]];
        }
        let handles: Vec<_> =
            woken.iter().map(|&index| Value::Block(self.state.domains[index].handle)).collect();
        self.record(Action::Signal, Some((condition.as_block(), 0)), |this, log| {
            let names: Vec<_> = handles.iter().map(|&handle| this.show(log, handle)).collect();
            let whom = if names.is_empty() { "nobody".to_owned() } else { names.join(", ") };
            format!("signal {}: wakes {whom}", this.show(log, condition))
        });
        for index in woken {
            self.state.domains[index].frames.last_mut().into_iter().for_each(|frame| frame.at += 1);
        }
        Ok(Value::UNIT)
    }
}
