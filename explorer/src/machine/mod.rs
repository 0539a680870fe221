//! One move of the program: a domain takes its next step, and then every step that no other domain
//! could tell apart from it.

mod calls;
mod compute;
mod domains;
mod library;
mod memory;
mod mutexes;

use crate::Model;
use crate::code::{Code, Instruction, NO_SITE, Op, Register, SiteId};
use crate::contention::{Cells, Contention};
use crate::state::{Domain, Object, Shape, State, Value};
use crate::texts::Texts;
use crate::trace::{Action, Log};

/// A domain pauses after about this many calls and loops, so that an endless one is seen to repeat.
const FUEL: usize = 2_000;

/// The most words that a state may have.
const MAX_SIZE: usize = 1 << 24;

/// What a move depends on, besides the state.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub code: &'a Code<'a>,
    pub contention: &'a Contention,
    pub model: Model,
    /// If not, printing changes nothing.
    pub keeps_output: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub domain: u32,
    /// Which write a read sees, where a write goes, or whom a signal wakes.
    pub choice: u32,
}

/// Why a move has no next state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// The move is not possible. Nothing has changed.
    Blocked,
    Fault(Fault),
    /// The cells need a worse class.
    Misjudged(Cells),
    TooLarge,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Assertion(SiteId),
    Uncaught {
        exception: Value,
        site: SiteId,
    },
    /// With the event of the earlier access, in a traced state.
    Race {
        cells: Cells,
        site: SiteId,
        earlier: u32,
    },
    Deadlock,
    /// A step looks at a filler, or at a value that a search cannot know.
    Opaque {
        atom: u32,
        site: SiteId,
    },
    OutOfBounds(SiteId),
    Unsupported {
        what: Refusal,
        site: SiteId,
    },
    /// A domain ends with the exception raised here, and no execution ever joins it.
    NeverJoined(SiteId),
}

/// What the search cannot run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// An index in [`Code::refusals`].
    Declared(usize),
    Padding,
    Hash,
}

/// Why a domain does not go on to its next instruction.
enum Break {
    /// Other domains may now move.
    Yield,
    Raise(Value),
    Halt(Halt),
}

type Flow<T = ()> = Result<T, Break>;

pub struct Machine<'a> {
    rules: Rules<'a>,
    state: &'a mut State,
    texts: &'a mut Texts,
    log: Option<&'a mut Log>,
    /// The running domain, and those that must run on after it.
    me: usize,
    ready: Vec<usize>,
    /// Its segment, once it has made an access since it last released.
    segment: Option<u32>,
    /// Whether this is the first instruction of the move, the only one that others can observe.
    has_turn: bool,
    fuel: usize,
    choice: u32,
    /// How many choices the move has.
    pub choices: u32,
    /// Whether the move was a wake-up with no signal.
    pub spurious: bool,
    /// The sites of the exceptions with which domains ended, and of those that a join raised again.
    pub raised: Vec<SiteId>,
    pub raised_again: Vec<SiteId>,
}

impl<'a> Machine<'a> {
    pub fn new(
        rules: Rules<'a>,
        state: &'a mut State,
        texts: &'a mut Texts,
        log: Option<&'a mut Log>,
    ) -> Self {
        let (fuel, ready) = (FUEL + 4 * state.size(), Vec::new());
        Machine {
            rules,
            state,
            texts,
            log,
            me: 0,
            ready,
            segment: None,
            has_turn: false,
            fuel,
            choice: 0,
            choices: 1,
            spurious: false,
            raised: Vec::new(),
            raised_again: Vec::new(),
        }
    }

    pub fn make(&mut self, chosen: Move) -> Result<(), Halt> {
        (self.me, self.choice) = (chosen.domain as usize, chosen.choice);
        // A paused domain goes on with no regard for the others, so it takes no step that they see.
        self.has_turn = !self.domain().paused;
        if self.state.size() > MAX_SIZE {
            return Err(Halt::TooLarge);
        }
        self.run()?;
        while let Some(next) = self.ready.pop() {
            (self.me, self.segment) = (next, None);
            self.run()?;
        }
        self.state.forget_writes(self.rules.code);
        Ok(())
    }

    pub fn running(&self) -> usize {
        self.me
    }

    fn run(&mut self) -> Result<(), Halt> {
        self.domain().paused = false;
        while let Some(instruction) = self.state.domains[self.me].instruction(self.rules.code) {
            let outcome = self.execute(instruction);
            self.has_turn = false;
            match outcome {
                Ok(()) => {}
                Err(Break::Yield) => break,
                Err(Break::Raise(exception)) => self.unwind(exception, self.site()),
                Err(Break::Halt(halt)) => return Err(halt),
            }
        }
        Ok(())
    }

    fn execute(&mut self, instruction: &Instruction) -> Flow {
        let args = &instruction.args;
        for &arg in args.iter().take(instruction.op.inspected()) {
            self.inspect(self.get(arg))?;
        }
        let result = match instruction.op {
            Op::Constant(value) => value,
            Op::Move => self.get(args[0]),
            Op::Not => Value::bool(self.get(args[0]) == Value::FALSE),
            Op::Identical => Value::bool(self.is_same(self.get(args[0]), self.get(args[1]))),
            Op::Arithmetic(op) => {
                self.arithmetic(op, self.get(args[0]).as_int(), self.get(args[1]).as_int())?
            }
            Op::CompareHeads => self.compare_heads(self.get(args[0]), self.get(args[1]))?,
            Op::Compare => match self.compare_heads(self.get(args[0]), self.get(args[1]))? {
                Value::UNIT => {
                    return self.enter(
                        self.rules.code.runtime.compare,
                        &self.values(args),
                        Op::Call,
                    );
                }
                order => order,
            },
            Op::HasSign(signs) => {
                Value::bool(signs[(self.get(args[0]).as_int().signum() + 1) as usize])
            }
            Op::HasTag(tag) => Value::bool(self.has_tag(self.get(args[0]), tag)),
            Op::Make(shape) => self.allocate(shape, self.values(args).into_iter()),
            Op::MakeArray => self.make_array(self.get(args[0]).as_int(), self.get(args[1]))?,
            Op::Length => Value::int(self.fields(self.get(args[0])).len() as i64),
            Op::Field(index) => self.fields(self.get(args[0]))[index],
            Op::Patch(index) => {
                let cell = self.state.heap.cell(self.get(args[0]).as_block(), index);
                self.state.heap.values[cell] = self.get(args[1]);
                Value::UNIT
            }
            Op::Text(op) => self.text_operation(op, &self.values(args))?,
            Op::JumpUnless(_) if self.get(args[0]) != Value::FALSE => Value::UNIT,
            Op::Jump(target) | Op::JumpUnless(target) => return self.jump(target),
            Op::Call | Op::TailCall => return self.call(self.values(args), instruction.op),
            Op::Return => {
                self.leave(self.get(args[0]));
                return Ok(());
            }
            Op::Raise => {
                let site =
                    args.get(1).map_or(self.site(), |&origin| self.get(origin).as_int() as SiteId);
                self.unwind(self.get(args[0]), site);
                return Ok(());
            }
            Op::Assert if self.get(args[0]) == Value::TRUE => Value::UNIT,
            Op::Assert if self.expects_assert_failure() => {
                return Err(Break::Raise(self.rules.code.runtime.assert_failure));
            }
            Op::Assert => return self.fail(Fault::Assertion(self.site())),
            Op::Uncaught => {
                let (exception, site) = (self.get(args[0]), self.get(args[1]).as_int() as SiteId);
                return self.fail(Fault::Uncaught { exception, site });
            }
            Op::Access(access, index) => self.access(access, index, &self.values(args))?,
            Op::Spawn => self.spawn(self.get(args[0]))?,
            Op::Join => match self.join(self.get(args[0]).as_block())? {
                Some(result) => result,
                None => return Ok(()),
            },
            Op::Finish | Op::FinishRaising => {
                self.finish(&self.values(args));
                return Ok(());
            }
            Op::Lock => self.lock(self.get(args[0]).as_block())?,
            Op::TryLock => self.try_lock(self.get(args[0]).as_block())?,
            Op::Unlock => self.unlock(self.get(args[0]).as_block())?,
            Op::Wait => self.wait(self.get(args[0]).as_block(), self.get(args[1]).as_block())?,
            Op::Asleep => return self.wake_spuriously(self.get(args[1]).as_block()),
            Op::Signal | Op::Broadcast => self.signal(self.get(args[0]), instruction.op)?,
            Op::Print => self.print(self.get(args[0]))?,
            Op::Pad => self.copy_as_padded(self.get(args[0]))?,
            Op::Choose => self.any_below(self.get(args[0]).as_int())?,
            Op::Hash => self.hash(self.get(args[0]).as_int(), self.get(args[1]))?,
            Op::Own(field) => self.own_field(field, args.first().map(|&new| self.get(new))),
            Op::IsAlone => Value::bool(self.is_alone()),
            Op::OutOfBounds => return self.fail(Fault::OutOfBounds(self.site())),
            Op::Refuse(index) => return self.refuse(Refusal::Declared(index)),
        };
        self.complete(instruction.to, result);
        Ok(())
    }

    /// Stores the result of the current instruction, and goes on to the next.
    fn complete(&mut self, to: Register, result: Value) {
        let domain = &mut self.state.domains[self.me];
        if let Some(frame) = domain.frames.last_mut() {
            domain.registers[(frame.base + to) as usize] = result;
            frame.at += 1;
        }
    }

    fn domain(&mut self) -> &mut Domain {
        &mut self.state.domains[self.me]
    }

    fn get(&self, register: Register) -> Value {
        self.state.domains[self.me].get(register)
    }

    fn values(&self, registers: &[Register]) -> smallvec::SmallVec<[Value; 8]> {
        registers.iter().map(|&register| self.get(register)).collect()
    }

    fn site(&self) -> SiteId {
        self.state.domains[self.me].site(self.rules.code)
    }

    fn object(&self, value: Value) -> Option<&Object> {
        self.state.resolve(self.rules.code, value).map(|(heap, id)| &heap.objects[id as usize])
    }

    fn fields(&self, value: Value) -> &[Value] {
        self.state.resolve(self.rules.code, value).map_or(&[], |(heap, id)| heap.fields(id))
    }

    fn allocate(&mut self, shape: Shape, fields: impl Iterator<Item = Value>) -> Value {
        let site = if shape.is_mutable() { self.site() } else { NO_SITE };
        let block = self.state.heap.allocate(shape, site, fields);
        if let Some(log) = &mut self.log {
            self.state.heap.objects[block as usize].tag = log.new_tag(shape);
        }
        // MEM-AT-ALLOC, also for a mutex. With no race, whoever reaches it has this view already.
        if matches!(shape, Shape::Atomic | Shape::Mutex) && self.rules.contention.has_races {
            self.release(block);
        }
        Value::Block(block)
    }

    fn is_alone(&self) -> bool {
        self.state.unjoined == Some(0)
    }

    /// Comes before a step that other domains can observe, and before it changes anything.
    fn take_turn(&self) -> Flow {
        if self.has_turn || self.is_alone() { Ok(()) } else { Err(Break::Yield) }
    }

    fn block(&self) -> Break {
        if self.has_turn { Break::Halt(Halt::Blocked) } else { Break::Yield }
    }

    /// One of `count` ways to go on. Only the first step of a move has more than one.
    fn choose(&mut self, count: usize) -> usize {
        if !self.has_turn {
            return 0;
        }
        self.choices = count as u32;
        self.choice as usize
    }

    /// A fault ends the program, so the other domains may run before it.
    fn fail<T>(&self, fault: Fault) -> Flow<T> {
        self.take_turn()?;
        Err(Break::Halt(Halt::Fault(fault)))
    }

    fn refuse<T>(&self, what: Refusal) -> Flow<T> {
        self.fail(Fault::Unsupported { what, site: self.site() })
    }

    /// Comes before a step looks at `value`.
    fn inspect(&self, value: Value) -> Flow {
        match value {
            Value::Atom(atom) if atom >= self.rules.code.filler => {
                self.fail(Fault::Opaque { atom, site: self.site() })
            }
            _ => Ok(()),
        }
    }

    fn print(&mut self, text: Value) -> Flow<Value> {
        if self.rules.keeps_output {
            self.take_turn()?;
            self.state.output = self.texts.print(self.state.output, self.text_id(text));
        }
        if !self.is_alone() {
            self.record(Action::Print, None, |this, log| format!("print {}", this.show(log, text)));
        }
        Ok(Value::UNIT)
    }

    fn show(&self, log: &mut Log, value: Value) -> String {
        log.show(self.rules.code, self.state, self.texts, value)
    }

    /// Adds a step to the trace, if one is being made. `about` is a block and a field of it.
    fn record(
        &mut self,
        action: Action,
        about: Option<(u32, usize)>,
        text: impl FnOnce(&Self, &mut Log) -> String,
    ) -> u32 {
        let Some(log) = self.log.take() else { return 0 };
        let tag = |block: u32| self.state.heap.objects[block as usize].tag;
        if let Some((block, _)) = about {
            log.suggest_name(
                self.rules.code,
                &self.state.heap.objects[block as usize],
                self.site(),
            );
        }
        let text = text(self, log);
        let span = self.rules.code.sites[self.site() as usize].span;
        let cell = about.map(|(block, field)| (tag(block), field));
        let event = log.add(tag(self.state.domains[self.me].handle), span, action, cell, text);
        self.log = Some(log);
        event
    }
}
