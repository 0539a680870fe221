//! Parses each text once, however many modules use it.

use crate::diagnostic::Diagnostic;
use crate::span::FileId;
use crate::syntax::{self, Annotations, Tree};
use crate::{Origin, Outcome, Part, Unit};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// It keeps the latest text of each file, and may be shared by threads. Like a compilation, it must
/// be dropped on a deep stack.
#[derive(Default)]
pub struct Reader(Mutex<FxHashMap<Key, Arc<File>>>);

type Key = (FileId, Part, Origin, Annotations);

pub struct File {
    text: Box<str>,
    pub tree: Outcome<Tree>,
    pub warnings: Vec<Diagnostic>,
}

impl Reader {
    pub(crate) fn read(
        &self,
        unit: Unit,
        part: Part,
        origin: Origin,
        annotations: Annotations,
    ) -> Arc<File> {
        let key = (unit.file, part, origin, annotations);
        let files = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = files().get(&key).cloned();
        known.filter(|file| *file.text == *unit.text).unwrap_or_else(|| {
            let mut warnings = Vec::new();
            let tree = syntax::parse(unit, part, origin, annotations, &mut warnings);
            let file = Arc::new(File { text: unit.text.into(), tree, warnings });
            files().insert(key, file.clone());
            file
        })
    }
}
