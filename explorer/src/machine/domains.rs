//! Spawning, finishing and joining: Cosmo's figure 5. None is a scheduling point, since each commutes
//! with every step of the other domains. A spawn is one if the program can tell the numbers of domains.

use super::{Break, Flow, Halt, Machine};
use crate::code::{FunctionId, Op, SiteId};
use crate::state::{Domain, Ending, Frame, Shape, Value};
use crate::trace::Action;

/// OCaml itself allows 128 by default.
const MAX_DOMAINS: usize = 256;

impl Machine<'_> {
    /// Makes the first domain of an empty state.
    pub fn start(&mut self) {
        self.state.unjoined = Some(0);
        self.state.domains.push(Domain::default());
        let handle = self.new_handle(0).as_block();
        let runtime = &self.rules.code.runtime;
        self.state.domains[0] = self.new_domain(runtime.main, runtime.top_level, handle);
    }

    fn new_handle(&mut self, id: u32) -> Value {
        let mut fields = [Value::UNIT; Ending::LOCALS + 1];
        fields[Ending::ID] = Value::int(id.into());
        self.allocate(Shape::Domain, fields.into_iter())
    }

    /// No other domain writes these fields, so they have no history.
    pub(super) fn own_field(&mut self, field: usize, new: Option<Value>) -> Value {
        let cell = self.state.heap.cell(self.state.domains[self.me].handle, field);
        let Some(new) = new else { return self.state.heap.values[cell] };
        self.state.heap.values[cell] = new;
        Value::UNIT
    }

    fn new_domain(&self, function: FunctionId, closure: Value, handle: u32) -> Domain {
        let mut registers =
            vec![Value::UNIT; self.rules.code.functions[function as usize].registers];
        registers[1] = closure;
        let frames = vec![Frame { function, at: 0, base: 0, site: self.site() }];
        Domain {
            frames,
            registers,
            known: self.state.domains[self.me].known.clone(),
            handle,
            paused: true,
        }
    }

    /// The child starts with the parent's view.
    pub(super) fn spawn(&mut self, closure: Value) -> Flow<Value> {
        if self.state.live().count() == MAX_DOMAINS {
            return Err(Break::Halt(Halt::TooLarge));
        }
        if self.rules.code.runtime.numbers_domains {
            self.take_turn()?;
            self.state.spawned += 1;
        }
        let handle = self.new_handle(self.state.spawned.max(1));
        self.state.heap.share(handle);
        self.state.heap.share(closure);
        self.record(Action::Spawn, Some((handle.as_block(), 0)), |this, log| {
            format!("spawn {}", this.show(log, handle))
        });
        self.ready.insert(0, self.state.domains.len());
        self.state.domains.push(self.new_domain(
            self.rules.code.runtime.child,
            closure,
            handle.as_block(),
        ));
        self.state.unjoined = self.state.unjoined.map(|count| count + 1);
        self.segment = None;
        Ok(handle)
    }

    /// `ending` is the result, or an exception and the site that raised it.
    pub(super) fn finish(&mut self, ending: &[Value]) {
        let handle = self.domain().handle;
        let cell = self.state.heap.cell(handle, 0);
        self.state.heap.values[cell + Ending::JOINED] = Value::FALSE;
        self.state.heap.values[cell + Ending::RESULT..][..ending.len()].copy_from_slice(ending);
        self.state.heap.values[cell + Ending::LOCALS] = Value::UNIT;
        self.state.heap.share(ending[0]);
        self.release(handle);
        self.raised.extend(ending.get(1).map(|site| site.as_int() as SiteId));
        if let (&[exception, site], Some(log)) = (ending, &mut self.log) {
            let (code, tag) = (self.rules.code, self.state.heap.objects[handle as usize].tag);
            let text = format!("raise {}", log.show(code, self.state, self.texts, exception));
            log.add(tag, code.sites[site.as_int() as usize].span, Action::Raise, None, text);
        }
        self.domain().pop_frame();
        let code = self.rules.code;
        let waits_for_it = |domain: &Domain| {
            let next = domain.instruction(code);
            next.is_some_and(|next| {
                next.op == Op::Join && domain.get(next.args[0]) == Value::Block(handle)
            })
        };
        let waiting =
            self.state.domains.iter().enumerate().filter(|(_, domain)| waits_for_it(domain));
        self.ready.extend(waiting.map(|(index, _)| index));
    }

    /// The child's result, or nothing if its exception has been raised again.
    pub(super) fn join(&mut self, handle: u32) -> Flow<Option<Value>> {
        let cell = self.state.heap.cell(handle, 0);
        match self.state.heap.values[cell + Ending::JOINED] {
            Value::UNIT => return Err(self.block()),
            Value::FALSE => self.state.unjoined = self.state.unjoined.map(|count| count - 1),
            _ => {}
        }
        self.state.heap.values[cell + Ending::JOINED] = Value::TRUE;
        self.acquire(handle);
        self.record(Action::Join, Some((handle, 0)), |this, log| {
            format!("join {}", this.show(log, Value::Block(handle)))
        });
        let [result, raised_at] =
            [Ending::RESULT, Ending::RAISED_AT].map(|field| self.state.heap.values[cell + field]);
        let Value::Int(site) = raised_at else { return Ok(Some(result)) };
        self.raised_again.push(site as SiteId);
        self.unwind(result, site as SiteId);
        Ok(None)
    }
}
