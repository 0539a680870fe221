//! The program as instructions on registers, so that a domain's control state is a few numbers.

mod builder;
mod constants;
mod expressions;
mod functions;
mod liveness;
mod patterns;
mod primitives;
mod runtime;

use crate::bits::Bits;
use crate::state::{Heap, Shape, Value};
use crate::texts::Texts;
use vantage_frontend::{core::Program, diagnostic::Diagnostic, span::Span};

pub type Register = u32;
pub type FunctionId = u32;

/// A place in the user's file. The library's code has [`NO_SITE`], and takes that of its caller.
pub type SiteId = u32;
pub const NO_SITE: SiteId = 0;

/// The register for results that are wanted only by the next instruction, or not at all.
/// Parameters come next, then captured values.
pub const DISCARD: Register = 0;

pub struct Code<'p> {
    pub program: &'p Program,
    pub functions: Vec<Function>,
    pub sites: Vec<Site<'p>>,
    /// What each [`Value::Atom`] and [`Shape::Constructor`] stands for.
    pub constructors: Vec<Constructor<'p>>,
    /// The atom of `Obj.magic ()`. Those after it stand for values that a search cannot know, and
    /// their names say which. All may be stored and copied, but no step may look at them.
    pub filler: u32,
    /// What each [`Op::Refuse`] says.
    pub refusals: Vec<&'p str>,
    /// Constants and closed functions, which are the same in every state.
    pub statics: Heap,
    pub texts: Texts,
    pub runtime: Runtime,
}

pub struct Constructor<'p> {
    pub name: &'p str,
    /// Its index in its type.
    pub tag: u32,
    /// OCaml makes no block for it.
    pub transparent: bool,
}

impl<'p> Constructor<'p> {
    fn constant(name: &'p str, tag: u32) -> Self {
        Constructor { name, tag, transparent: false }
    }
}

#[derive(Clone, Copy)]
pub struct Site<'p> {
    pub span: Span,
    /// What the source calls the result, and the first operand. Traces name cells by these.
    pub result: Option<&'p str>,
    pub operand: Option<&'p str>,
}

#[derive(Default)]
pub struct Function {
    pub arity: usize,
    pub registers: usize,
    pub is_library: bool,
    pub code: Vec<Instruction>,
}

pub struct Instruction {
    pub op: Op,
    pub to: Register,
    pub args: Box<[Register]>,
    pub site: SiteId,
    pub handler: Option<Handler>,
    /// The registers that matter before it, and those that matter while a call that it made runs.
    pub live: Bits,
    pub live_across: Bits,
}

/// It gets the exception in `register`, and the site that raised it in the next.
#[derive(Clone, Copy)]
pub struct Handler {
    pub target: u32,
    pub register: Register,
    /// Whether it, or one around it in its function, names `Assert_failure`.
    pub expects_assert_failure: bool,
}

/// Code and values that the machine itself refers to.
#[derive(Default)]
pub struct Runtime {
    /// The closure of all top-level definitions.
    pub top_level: Value,
    /// What the first domain runs, and what the others do. Each takes a closure.
    pub main: FunctionId,
    pub child: FunctionId,
    pub compare: FunctionId,
    /// At index `n`, a function that applies a closure to `n` arguments, one first.
    pub apply_in_steps: Vec<FunctionId>,
    pub out_of_bounds: Value,
    pub division_by_zero: Value,
    pub negative_length: Value,
    pub functional_value: Value,
    pub locked_twice: Value,
    pub not_holder: Value,
    pub match_failure: Value,
    pub assert_failure: Value,
    /// Whether the program can tell that a mutex is locked without waiting for it.
    pub tries_locks: bool,
    /// Whether it can tell in which order domains are spawned.
    pub numbers_domains: bool,
    /// Whether it can tell apart two immutable blocks with equal contents.
    pub compares_addresses: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Constant(Value),
    Move,
    Arithmetic(Arithmetic),
    Not,
    Identical,
    /// A negative number, 0 or a positive one. It may call [`Runtime::compare`].
    Compare,
    /// As `Compare`, or else `()` for two blocks whose fields decide.
    CompareHeads,
    /// Whether its operand has a sign among these: below, at, or above zero.
    HasSign([bool; 3]),
    HasTag(u32),
    Make(Shape),
    MakeArray,
    Length,
    Field(usize),
    /// Completes a recursive closure.
    Patch(usize),
    Text(TextOp),
    Jump(u32),
    JumpUnless(u32),
    Call,
    TailCall,
    Return,
    /// With a second operand, it raises again from that site.
    Raise,
    Assert,
    Access(Access, Index),
    Spawn,
    Join,
    Finish,
    FinishRaising,
    Uncaught,
    Lock,
    TryLock,
    Unlock,
    /// `Condition.wait` is `Wait`, `Asleep` and `Lock`. A signal moves a domain past `Asleep`.
    Wait,
    Asleep,
    Signal,
    Broadcast,
    Print,
    /// A shallow copy with [`Value::PADDING`] at its end.
    Pad,
    /// Each number from 0 to below its operand.
    Choose,
    /// Of a seed and a value.
    Hash,
    /// A field of the running domain's handle. With an operand, it sets that field.
    Own(usize),
    IsAlone,
    /// An unchecked access has gone out of bounds, which no handler can catch.
    OutOfBounds,
    Refuse(usize),
}

impl Op {
    /// How many of its first operands it looks at. The others it only passes on.
    pub fn inspected(self) -> usize {
        use Op::*;
        match self {
            Constant(_) | Move | Make(_) | Patch(_) | Return | Finish | FinishRaising
            | Uncaught | Pad | Own(_) => 0,
            Call | TailCall | MakeArray => 1,
            Access(access, index) => {
                1 + usize::from(index == Index::Operand) + usize::from(access.inspects_value())
            }
            _ => usize::MAX,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextOp {
    Concat,
    Length,
    OfInt,
    OfChar,
}

/// The operands are the block, the index if it is one, and then the values.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Load,
    Store,
    Exchange,
    CompareAndSet,
    FetchAndAdd,
}

impl Access {
    /// Whether it looks at the cell's value, and at its own first one.
    pub fn inspects_value(self) -> bool {
        matches!(self, Access::CompareAndSet | Access::FetchAndAdd)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Index {
    Field(usize),
    Operand,
}

pub fn compile(program: &Program) -> Result<Code<'_>, Box<Diagnostic>> {
    builder::Builder::new(program).finish()
}
