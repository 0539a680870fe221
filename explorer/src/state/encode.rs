//! A state as bytes, up to the names of blocks and segments.
//!
//! Only what a live register can reach is written, numbered in the order in which it is met. An
//! access that every domain knows of can race with nothing, and is left out.

use super::{Ending, Mark, Note, Shape, State, Value};
use crate::bits::Bits;
use crate::code::{Code, SiteId};
use crate::machine::{Fault, Halt};

/// Whether identities for a trace are kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Searched,
    Traced,
}

pub(super) const SHARED: u64 = 1;
pub(super) const HAS_NOTES: u64 = 2;

#[derive(Default)]
pub struct Encoder {
    pub bytes: Vec<u8>,
    /// The blocks met so far, and for each block 0 or one more than its place among them.
    blocks: Vec<u32>,
    numbers: Vec<u32>,
    segments: Vec<u32>,
    known_to_all: Bits,
}

impl Encoder {
    pub fn encode(&mut self, code: &Code, state: &State, form: Form) {
        self.bytes.clear();
        self.blocks.clear();
        self.segments.clear();
        self.numbers.clear();
        self.numbers.resize(state.heap.objects.len(), 0);
        self.known_to_all =
            state.live().next().map(|first| first.known.clone()).unwrap_or_default();
        state.live().for_each(|domain| self.known_to_all.intersect(&domain.known));

        self.number(state.output.into());
        self.number(state.spawned.into());
        self.number(state.live().count() as u64);
        for domain in state.live() {
            self.value(Value::Block(domain.handle));
            self.number((domain.frames.len() as u64) << 1 | u64::from(domain.paused));
            for (depth, frame) in (1..).zip(&domain.frames) {
                let function = &code.functions[frame.function as usize];
                self.number(frame.function.into());
                self.number(frame.at.into());
                if function.is_library {
                    self.number(frame.site.into());
                }
                let instruction = &function.code[frame.at as usize];
                let live = if depth == domain.frames.len() {
                    &instruction.live
                } else {
                    &instruction.live_across
                };
                live.iter().for_each(|register| {
                    self.value(domain.registers[(frame.base + register) as usize])
                });
            }
        }
        let mut next = 0;
        while let Some(&block) = self.blocks.get(next) {
            self.block(state, block, form);
            next += 1;
        }
        if !self.segments.is_empty() {
            self.knowledge(state);
        }
        let unjoined = state.unjoined.filter(|_| self.lost_domains(state).next().is_none());
        self.number(unjoined.map_or(0, |count| u64::from(count) + 1));
    }

    /// The endings of the domains that have finished, and that nobody can join any more.
    fn lost_domains<'s>(&self, state: &'s State) -> impl Iterator<Item = &'s [Value]> {
        let objects =
            (0..).zip(&state.heap.objects).filter(|(_, object)| object.shape == Shape::Domain);
        let lost = objects.filter(|&(block, _)| self.numbers[block as usize] == 0);
        lost.map(|(block, _)| state.heap.fields(block))
            .filter(|ending| ending[Ending::JOINED] == Value::FALSE)
    }

    /// As [`Self::encode`], after a move. It is a fault if that move left a domain that has ended
    /// with an exception, and that nobody can join any more.
    pub fn encode_reached(&mut self, code: &Code, state: &State, form: Form) -> Result<(), Halt> {
        self.encode(code, state, form);
        self.lost_domains(state).try_for_each(|ending| match ending[Ending::RAISED_AT] {
            Value::Int(site) => Err(Halt::Fault(Fault::Uncaught {
                exception: ending[Ending::RESULT],
                site: site as SiteId,
            })),
            _ => Ok(()),
        })
    }

    fn block(&mut self, state: &State, block: u32, form: Form) {
        let (heap, object) = (&state.heap, &state.heap.objects[block as usize]);
        let cells = object.start as usize..(object.start + object.length) as usize;
        let is_mutable = object.shape.is_mutable();
        let matters = |cell| heap.note(cell).filter(|note| self.note_matters(note, form));
        let noted = if is_mutable { cells.clone().filter_map(matters).count() } else { 0 };
        let flags = (SHARED * u64::from(object.shared)) | (HAS_NOTES * u64::from(noted > 0));
        self.number(shape_code(object.shape) << 2 | flags);
        self.number(object.length.into());
        if is_mutable {
            self.number(object.site.into());
        }
        self.event(object.tag, form);
        cells.clone().for_each(|cell| self.value(heap.latest(cell)));
        if noted > 0 {
            self.number(noted as u64);
            for (field, cell) in (0..).zip(cells) {
                if let Some(note) = heap.note(cell).filter(|note| self.note_matters(note, form)) {
                    self.number(field);
                    self.note(note, form);
                }
            }
        }
    }

    fn is_open(&self, mark: &Mark) -> bool {
        !self.known_to_all.contains(mark.segment)
    }

    fn note_matters(&self, note: &Note, form: Form) -> bool {
        note.history.len() > usize::from(form == Form::Searched)
            || note.write.iter().chain(&note.reads).any(|mark| self.is_open(mark))
    }

    fn note(&mut self, note: &Note, form: Form) {
        for marks in [note.write.as_slice(), &note.reads] {
            self.number(marks.iter().filter(|mark| self.is_open(mark)).count() as u64);
            for mark in marks {
                if self.is_open(mark) {
                    self.segment(Some(mark.segment));
                    self.event(mark.event, form);
                }
            }
        }
        self.number(note.history.len() as u64);
        for write in &note.history {
            self.value(write.value);
            self.segment(write.segment);
            self.event(write.event, form);
        }
    }

    /// One bit for each segment that was met, for each that can know it.
    fn knowledge(&mut self, state: &State) {
        let synchronising = self
            .blocks
            .iter()
            .filter(|&&block| state.heap.objects[block as usize].shape.synchronises());
        let of_blocks = synchronising
            .map(|&block| state.heap.note(state.heap.cell(block, 0)).map(|note| &note.known));
        for known in state.live().map(|domain| Some(&domain.known)).chain(of_blocks) {
            let knows =
                |segment: &u32| u8::from(known.is_some_and(|known| known.contains(*segment)));
            self.bytes.extend(
                self.segments
                    .chunks(8)
                    .map(|eight| eight.iter().rfold(0, |byte, s| byte << 1 | knows(s))),
            );
        }
    }

    fn segment(&mut self, segment: Option<u32>) {
        let number = segment.map_or(0, |segment| {
            1 + self.segments.iter().rposition(|&met| met == segment).unwrap_or_else(|| {
                self.segments.push(segment);
                self.segments.len() - 1
            })
        });
        self.number(number as u64);
    }

    fn event(&mut self, event: u32, form: Form) {
        if form == Form::Traced {
            self.number(event.into());
        }
    }

    /// Two bits of kind. An integer too large for the rest follows a static that does not exist.
    fn value(&mut self, value: Value) {
        match value {
            Value::Int(int) if (0..1 << 61).contains(&int) => self.number((int as u64) << 2),
            Value::Int(int) => {
                self.number(2);
                self.number((int << 1 ^ int >> 63) as u64);
            }
            Value::Atom(id) => self.number(u64::from(id) << 2 | 1),
            Value::Static(id) => self.number((u64::from(id) + 1) << 2 | 2),
            Value::Block(id) => {
                if self.numbers[id as usize] == 0 {
                    self.blocks.push(id);
                    self.numbers[id as usize] = self.blocks.len() as u32;
                }
                self.number(u64::from(self.numbers[id as usize] - 1) << 2 | 3);
            }
        }
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }
}

fn shape_code(shape: Shape) -> u64 {
    let (kind, detail) = match shape {
        Shape::Constructor(id) => (1, id),
        Shape::Record(id) => (2, id),
        Shape::MutableRecord(id) => (3, id),
        Shape::Text(id) => (4, id),
        Shape::Closure(id) => (5, id),
        plain => {
            (0, PLAIN_SHAPES.iter().position(|&known| known == plain).unwrap_or_default() as u32)
        }
    };
    u64::from(detail) << 3 | kind
}

const PLAIN_SHAPES: [Shape; 7] = [
    Shape::Atomic,
    Shape::Domain,
    Shape::Tuple,
    Shape::Array,
    Shape::Partial,
    Shape::Mutex,
    Shape::Condition,
];

pub(super) fn shape_of_code(code: u64) -> Shape {
    let detail = (code >> 3) as u32;
    match code & 7 {
        1 => Shape::Constructor(detail),
        2 => Shape::Record(detail),
        3 => Shape::MutableRecord(detail),
        4 => Shape::Text(detail),
        5 => Shape::Closure(detail),
        _ => PLAIN_SHAPES[detail as usize],
    }
}
