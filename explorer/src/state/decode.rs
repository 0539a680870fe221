//! The inverse of [`Encoder`](super::Encoder). It fills a state that is used again and again, so
//! that the search seldom allocates.

use super::encode::{HAS_NOTES, SHARED, shape_of_code};
use super::{Domain, Form, Frame, Mark, Note, State, Value, Write};
use crate::bits::Bits;
use crate::code::{Code, NO_SITE};

pub fn decode(code: &Code, bytes: &[u8], form: Form, state: &mut State) {
    let mut reader = Reader { bytes, form, blocks: 0, segments: 0 };
    state.heap.clear();
    state.output = reader.small();
    state.spawned = reader.small();
    state.domains.resize_with(reader.small() as usize, Domain::default);
    state.domains.iter_mut().for_each(|domain| reader.domain(code, domain));
    while (state.heap.objects.len() as u32) < reader.blocks {
        reader.block(state);
    }
    state.segments = reader.segments;
    if reader.segments > 0 {
        state.domains.iter_mut().for_each(|domain| domain.known = reader.known());
        for block in 0..reader.blocks {
            if state.heap.objects[block as usize].shape.synchronises() {
                let cell = state.heap.cell(block, 0);
                state.heap.note_mut(cell).known = reader.known();
            }
        }
    }
    state.unjoined = reader.small().checked_sub(1);
}

struct Reader<'b> {
    bytes: &'b [u8],
    form: Form,
    /// How many have been mentioned.
    blocks: u32,
    segments: u32,
}

impl Reader<'_> {
    fn domain(&mut self, code: &Code, domain: &mut Domain) {
        domain.handle = self.value().as_block();
        domain.known = Bits::default();
        domain.frames.clear();
        domain.registers.clear();
        let header = self.small();
        domain.paused = header & 1 == 1;
        for left in (0..header >> 1).rev() {
            let (id, at, base) = (self.small(), self.small(), domain.registers.len());
            let function = &code.functions[id as usize];
            let site = if function.is_library { self.small() } else { NO_SITE };
            domain.frames.push(Frame { function: id, at, base: base as u32, site });
            domain.registers.resize(base + function.registers, Value::UNIT);
            let instruction = &function.code[at as usize];
            let live = if left == 0 { &instruction.live } else { &instruction.live_across };
            live.iter()
                .for_each(|register| domain.registers[base + register as usize] = self.value());
        }
    }

    fn block(&mut self, state: &mut State) {
        let (header, length) = (self.number(), self.small());
        let shape = shape_of_code(header >> 2);
        let site = if shape.is_mutable() { self.small() } else { NO_SITE };
        let tag = self.event();
        let block = state.heap.allocate(shape, site, (0..length).map(|_| self.value()));
        let object = &mut state.heap.objects[block as usize];
        (object.shared, object.tag) = (header & SHARED != 0, tag);
        for _ in 0..if header & HAS_NOTES == 0 { 0 } else { self.small() } {
            let cell = state.heap.cell(block, self.small() as usize);
            self.note(state.heap.note_mut(cell));
        }
    }

    fn note(&mut self, note: &mut Note) {
        note.write = (self.small() == 1).then(|| self.mark());
        note.reads = (0..self.small()).map(|_| self.mark()).collect();
        let write = |this: &mut Self| Write {
            value: this.value(),
            segment: this.segment(),
            event: this.event(),
        };
        note.history = (0..self.small()).map(|_| write(self)).collect();
    }

    fn mark(&mut self) -> Mark {
        Mark { segment: self.segment().unwrap_or_default(), event: self.event() }
    }

    fn segment(&mut self) -> Option<u32> {
        let number = self.small();
        self.segments = self.segments.max(number);
        number.checked_sub(1)
    }

    fn event(&mut self) -> u32 {
        if self.form == Form::Traced { self.small() } else { 0 }
    }

    fn known(&mut self) -> Bits {
        let row;
        (row, self.bytes) = self.bytes.split_at(self.segments.div_ceil(8) as usize);
        let mut known = Bits::default();
        (0..self.segments)
            .filter(|bit| row[*bit as usize / 8] >> (bit % 8) & 1 == 1)
            .for_each(|bit| known.insert(bit));
        known
    }

    fn value(&mut self) -> Value {
        let number = self.number();
        match (number & 3, number >> 2) {
            (0, int) => Value::Int(int as i64),
            (1, id) => Value::Atom(id as u32),
            (2, 0) => {
                let folded = self.number();
                Value::Int((folded >> 1) as i64 ^ -((folded & 1) as i64))
            }
            (2, id) => Value::Static(id as u32 - 1),
            (_, id) => {
                self.blocks = self.blocks.max(id as u32 + 1);
                Value::Block(id as u32)
            }
        }
    }

    fn small(&mut self) -> u32 {
        self.number() as u32
    }

    fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        while let [byte, rest @ ..] = self.bytes {
            self.bytes = rest;
            number |= u64::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                break;
            }
            shift += 7;
        }
        number
    }
}
