//! `--dump-smt`: one script per query, named `FILE.ITEM.NUMBER.smt2`.

use crate::{problem::Problem, sources::Sources};
use std::{collections::HashMap, fs, path::Path};
use vantage_vcgen::ItemReport;

/// Keeps a whole name well within what file systems allow.
const MAX_PART_LENGTH: usize = 64;

pub fn write(folder: &Path, sources: &Sources, items: &[ItemReport]) -> Result<(), Box<Problem>> {
    fs::create_dir_all(folder).map_err(|error| Problem::io("create", folder, &error))?;
    let mut prefixes = Prefixes::default();
    for item in items.iter().filter(|item| !item.queries.is_empty()) {
        let prefix = prefixes.fresh(&sources[item.span.file].name, &item.name);
        for (number, query) in (1..).zip(&item.queries) {
            let path = folder.join(format!("{prefix}.{number:03}.smt2"));
            fs::write(&path, query).map_err(|error| Problem::io("write", &path, &error))?;
        }
    }
    Ok(())
}

/// How often each prefix was asked for, in lower case since some file systems ignore case.
#[derive(Default)]
struct Prefixes(HashMap<String, usize>);

impl Prefixes {
    fn fresh(&mut self, file: &str, item: &str) -> String {
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let prefix = format!("{}.{}", portable(&stem), portable(item));
        let uses = self.0.entry(prefix.to_ascii_lowercase()).or_default();
        *uses += 1;
        if *uses == 1 { prefix } else { format!("{prefix}-{uses}") }
    }
}

/// Leaves no `.` or `-`, which separate the parts of a name.
fn portable(name: &str) -> String {
    name.chars()
        .map(|character| if character.is_ascii_alphanumeric() { character } else { '_' })
        .take(MAX_PART_LENGTH)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefixes_never_collide() {
        let mut prefixes = Prefixes::default();
        assert_eq!(prefixes.fresh("a/lock.ml", "make"), "lock.make");
        assert_eq!(prefixes.fresh("b/Lock.ml", "make"), "Lock.make-2");
        assert_eq!(prefixes.fresh("a/lock.ml", "make-2"), "lock.make_2");
        assert_eq!(prefixes.fresh("a/lock.ml", "//"), "lock.__");
        assert_eq!(prefixes.fresh("a/lock.ml", "++"), "lock.__-2");
    }
}
