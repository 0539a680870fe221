//! The files as a run sees them: an editor's texts come before those that are saved.

use crate::inputs::identity;
use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
};

#[derive(Clone, Default)]
pub struct Disk {
    /// By identity. A text is absent if the server has lost track of it.
    unsaved: HashMap<PathBuf, Option<String>>,
    consulted: RefCell<BTreeSet<PathBuf>>,
}

impl Disk {
    pub fn overlay(&mut self, path: &Path, text: Option<String>) {
        self.unsaved.insert(identity(path), text);
    }

    fn unsaved(&self, path: &Path) -> Option<&Option<String>> {
        if self.unsaved.is_empty() {
            return None;
        }
        let key = identity(path);
        let text = self.unsaved.get(&key);
        self.consulted.borrow_mut().insert(key);
        text
    }

    pub fn has(&self, path: &Path) -> bool {
        self.unsaved(path).is_some() || path.is_file()
    }

    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.unsaved(path) {
            Some(Some(text)) => Ok(text.clone().into_bytes()),
            Some(None) => Err(io::Error::other("an edit did not fit its text, so save it again")),
            None => {
                // One byte past the limit is enough to refuse the file.
                let (mut bytes, most) = (Vec::new(), vantage_frontend::Unit::MAX_BYTES as u64 + 1);
                fs::File::open(path)?.take(most).read_to_end(&mut bytes).map(|_| bytes)
            }
        }
    }

    /// The identities of the files that were read or looked for, if there is any overlay.
    pub fn consulted(&self) -> BTreeSet<PathBuf> {
        self.consulted.borrow().clone()
    }
}
