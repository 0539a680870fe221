//! Records where a Z3 outside the system's folders is, so that the binary finds it when it runs, and
//! a hash of the sources, so that no build reads the cached verdicts of another.

use sha2::{Digest, Sha256};
use std::{fs, io, path::Path};

/// All that a verdict depends on, apart from the program and Z3.
const SOURCES: [&str; 6] =
    ["encoding/src", "frontend/src", "specs", "src/verify", "vcgen/src", "Cargo.lock"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=Z3_LIBRARY_PATH_OVERRIDE");
    let is_unix = std::env::var_os("CARGO_CFG_UNIX").is_some();
    if is_unix && let Ok(folder) = std::env::var("Z3_LIBRARY_PATH_OVERRIDE") {
        // Unlike `-Wl,`, `-Xlinker` does not split the folder's name at commas.
        for argument in ["-Xlinker", "-rpath", "-Xlinker", &folder] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
    let mut hasher = Sha256::new();
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
        hash(Path::new(source), &mut hasher)?;
    }
    let digits: String = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    println!("cargo::rustc-env=SOURCE_HASH={digits}");
    Ok(())
}

fn hash(path: &Path, hasher: &mut Sha256) -> io::Result<()> {
    if !path.is_dir() {
        hasher.update(Sha256::digest(fs::read(path)?));
        return Ok(());
    }
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut inside = entries.collect::<io::Result<Vec<_>>>()?;
    inside.sort();
    inside.iter().try_for_each(|path| hash(path, hasher))
}
