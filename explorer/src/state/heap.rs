//! Values, and the blocks that they point to.

use crate::bits::Bits;
use crate::code::{FunctionId, SiteId};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Of 63 bits.
    Int(i64),
    /// A constructor with no argument.
    Atom(u32),
    Static(u32),
    Block(u32),
}

impl Default for Value {
    fn default() -> Self {
        Value::UNIT
    }
}

impl Value {
    pub const FALSE: Value = Value::Atom(0);
    pub const TRUE: Value = Value::Atom(1);
    pub const UNIT: Value = Value::Atom(2);
    /// The last field of a padded block, which makes it differ from one that is not.
    pub const PADDING: Value = Value::Atom(3);
    pub const EMPTY_ARRAY: Value = Value::Static(0);

    pub fn bool(value: bool) -> Value {
        Value::Atom(value.into())
    }

    /// Wraps to 63 bits.
    pub fn int(value: i64) -> Value {
        Value::Int(value << 1 >> 1)
    }

    pub fn as_int(self) -> i64 {
        let Value::Int(value) = self else { unreachable!("the program is well typed") };
        value
    }

    pub fn as_block(self) -> u32 {
        let Value::Block(id) = self else { unreachable!("the program is well typed") };
        id
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Tuple,
    Constructor(u32),
    /// With its type.
    Record(u32),
    MutableRecord(u32),
    Array,
    /// With the number of its contents.
    Text(u32),
    /// The fields are the captured values.
    Closure(FunctionId),
    /// A closure, and some of its arguments.
    Partial,
    Atomic,
    /// The field is the handle of its holder, or `()`.
    Mutex,
    Condition,
    Domain,
}

impl Shape {
    pub fn is_mutable(self) -> bool {
        matches!(self, Shape::MutableRecord(_) | Shape::Array | Shape::Condition)
            || self.synchronises()
    }

    /// Whether it passes on what domains know.
    pub fn synchronises(self) -> bool {
        matches!(self, Shape::Atomic | Shape::Mutex | Shape::Domain)
    }
}

#[derive(Clone, Copy)]
pub struct Object {
    pub shape: Shape,
    /// Where it was allocated, if it is mutable.
    pub site: SiteId,
    pub start: u32,
    pub length: u32,
    /// Whether a second domain may have been able to reach it.
    pub shared: bool,
    /// Its identity in a trace. It is no part of a state that is searched.
    pub tag: u32,
}

/// What the memory model knows of a cell, beyond its value.
#[derive(Default)]
pub struct Note {
    /// Of a cell that synchronises.
    pub known: Bits,
    /// Of an ordered cell: the accesses that a later one could race with.
    pub write: Option<Mark>,
    pub reads: SmallVec<[Mark; 2]>,
    /// Of a contended plain cell, in order of timestamp. If it is empty, the value is the only write.
    pub history: Vec<Write>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub segment: u32,
    /// As [`Object::tag`].
    pub event: u32,
}

#[derive(Clone, Copy)]
pub struct Write {
    pub value: Value,
    /// Absent if it is the oldest write, or if it can be nobody's view.
    pub segment: Option<u32>,
    pub event: u32,
}

#[derive(Default)]
pub struct Heap {
    pub objects: Vec<Object>,
    /// The fields of all blocks. An index here is a *cell*.
    pub values: Vec<Value>,
    /// For each cell, 0 or one more than the index of its note.
    note_of: Vec<u32>,
    pub notes: Vec<Note>,
}

impl Heap {
    pub fn clear(&mut self) {
        self.objects.clear();
        self.values.clear();
        self.note_of.clear();
        self.notes.clear();
    }

    pub fn size(&self) -> usize {
        self.objects.len() + self.values.len()
    }

    pub fn allocate(
        &mut self,
        shape: Shape,
        site: SiteId,
        fields: impl Iterator<Item = Value>,
    ) -> u32 {
        let start = self.values.len();
        self.values.extend(fields);
        self.note_of.resize(self.values.len(), 0);
        let (start, length) = (start as u32, (self.values.len() - start) as u32);
        self.objects.push(Object { shape, site, start, length, shared: false, tag: 0 });
        self.objects.len() as u32 - 1
    }

    pub fn cell(&self, block: u32, field: usize) -> usize {
        self.objects[block as usize].start as usize + field
    }

    pub fn fields(&self, block: u32) -> &[Value] {
        let object = &self.objects[block as usize];
        &self.values[object.start as usize..][..object.length as usize]
    }

    /// What a domain that has seen every write reads.
    pub fn latest(&self, cell: usize) -> Value {
        let written = self.note(cell).and_then(|note| note.history.last());
        written.map_or(self.values[cell], |write| write.value)
    }

    pub fn note(&self, cell: usize) -> Option<&Note> {
        self.notes.get((self.note_of[cell] as usize).checked_sub(1)?)
    }

    pub fn note_mut(&mut self, cell: usize) -> &mut Note {
        if self.note_of[cell] == 0 {
            self.notes.push(Note::default());
            self.note_of[cell] = self.notes.len() as u32;
        }
        &mut self.notes[self.note_of[cell] as usize - 1]
    }

    /// Marks all that can be reached from `value` as shared.
    pub fn share(&mut self, value: Value) {
        let mut pending: SmallVec<[Value; 8]> = SmallVec::from_elem(value, 1);
        while let Some(value) = pending.pop() {
            if let Value::Block(id) = value
                && !std::mem::replace(&mut self.objects[id as usize].shared, true)
            {
                pending.extend_from_slice(self.fields(id));
            }
        }
    }
}

impl Note {
    /// The position in the history of the latest write that is known.
    pub fn view(&self, known: &Bits) -> usize {
        let is_known = |write: &Write| write.segment.is_some_and(|segment| known.contains(segment));
        self.history.iter().rposition(is_known).unwrap_or(0)
    }
}
