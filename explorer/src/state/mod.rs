//! The state of a running program.
//!
//! Happens-before is kept as sets of *segments*. A segment is a run of one domain's accesses between
//! two synchronisations. Each domain, atomic cell, mutex and finished domain knows a set of them. The
//! view of Cosmo's figure 1 follows from that set: at each plain cell, it is the latest write in the
//! cell's history whose segment is known.

mod decode;
mod encode;
mod forget;
mod heap;
mod waiting;

pub use decode::decode;
pub use encode::{Encoder, Form};
pub use heap::{Heap, Mark, Note, Object, Shape, Value, Write};

use crate::bits::Bits;
use crate::code::{Code, FunctionId, Instruction, NO_SITE, Register, SiteId};
use crate::texts::Output;

#[derive(Default)]
pub struct State {
    /// In order of spawning. One that has finished has no frame, and is not kept.
    pub domains: Vec<Domain>,
    pub heap: Heap,
    pub segments: u32,
    /// How many domains have been spawned and not joined. With none, the first domain knows all.
    /// It is absent once one of them can never be joined.
    pub unjoined: Option<u32>,
    /// How many have been spawned, if the program can tell their numbers. Otherwise it stays 0.
    pub spawned: u32,
    pub output: Output,
}

#[derive(Default)]
pub struct Domain {
    pub frames: Vec<Frame>,
    pub registers: Vec<Value>,
    pub known: Bits,
    /// The block that stands for it. Its fields are those of [`Ending`].
    pub handle: u32,
    /// It stopped only because it had run for long, so its next step concerns no other domain.
    pub paused: bool,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub function: FunctionId,
    /// The next instruction, or in a frame below the top, the call that is under way.
    pub at: u32,
    pub base: u32,
    /// In a function of the library, the user's call that led to it.
    pub site: SiteId,
}

/// The fields of a domain's handle.
pub struct Ending;

impl Ending {
    /// `()` while it runs, `false` once it has finished, `true` once it has been joined.
    pub const JOINED: usize = 0;
    pub const RESULT: usize = 1;
    /// `()`, or the site that raised the result.
    pub const RAISED_AT: usize = 2;
    pub const ID: usize = 3;
    /// What `Domain.DLS` keeps there, which at first is `()`.
    pub const LOCALS: usize = 4;
}

impl State {
    pub fn live(&self) -> impl Iterator<Item = &Domain> {
        self.domains.iter().filter(|domain| !domain.frames.is_empty())
    }

    /// The heap that `value` points into, and the block there.
    pub fn resolve<'h>(&'h self, code: &'h Code, value: Value) -> Option<(&'h Heap, u32)> {
        match value {
            Value::Static(id) => Some((&code.statics, id)),
            Value::Block(id) => Some((&self.heap, id)),
            Value::Int(_) | Value::Atom(_) => None,
        }
    }

    /// A measure of the work that it takes to store this state.
    pub fn size(&self) -> usize {
        self.heap.size() + self.domains.iter().map(|domain| domain.registers.len()).sum::<usize>()
    }
}

impl Domain {
    /// A register of its top frame.
    pub fn get(&self, register: Register) -> Value {
        self.registers[(self.frames.last().map_or(0, |frame| frame.base) + register) as usize]
    }

    pub fn pop_frame(&mut self) {
        let base = self.frames.pop().map_or(0, |frame| frame.base);
        self.registers.truncate(base as usize);
    }

    pub fn instruction<'c>(&self, code: &'c Code) -> Option<&'c Instruction> {
        let frame = self.frames.last()?;
        Some(&code.functions[frame.function as usize].code[frame.at as usize])
    }

    /// Where it is in the user's file.
    pub fn site(&self, code: &Code) -> SiteId {
        match (self.instruction(code), self.frames.last()) {
            (Some(instruction), _) if instruction.site != NO_SITE => instruction.site,
            (_, frame) => frame.map_or(NO_SITE, |frame| frame.site),
        }
    }
}
