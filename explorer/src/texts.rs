//! Strings and printed output, kept once for a whole search so that states hold only numbers.

use indexmap::IndexSet;

/// What has been printed. The empty output is 0.
pub type Output = u32;

#[derive(Clone, Default)]
pub struct Texts {
    strings: IndexSet<Box<[u8]>>,
    /// An earlier output, and the string printed after it.
    outputs: IndexSet<(Output, u32)>,
    pub bytes: usize,
}

impl Texts {
    pub fn intern(&mut self, text: &[u8]) -> u32 {
        self.strings.get_index_of(text).unwrap_or_else(|| {
            self.bytes += text.len() + size_of::<(Box<[u8]>, u64)>();
            self.strings.insert_full(text.into()).0
        }) as u32
    }

    pub fn string(&self, id: u32) -> &[u8] {
        &self.strings[id as usize]
    }

    pub fn print(&mut self, before: Output, string: u32) -> Output {
        self.outputs.insert_full((before, string)).0 as Output + 1
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    pub fn output(&self, mut output: Output) -> Vec<u8> {
        let mut pieces = Vec::new();
        while let Some(index) = output.checked_sub(1) {
            let (before, string) = self.outputs[index as usize];
            pieces.push(self.string(string));
            output = before;
        }
        pieces.reverse();
        pieces.concat()
    }
}
