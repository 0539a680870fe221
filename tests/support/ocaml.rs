//! Puts programs to the real OCaml compiler. Before version 5, tests/ocaml/ supplies `Domain`.

use super::{folder_with, read};
use std::{
    fs::{self, File},
    path::Path,
    process::Command,
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// Only there to end a program that hangs.
const RUN_LIMIT: Duration = Duration::from_secs(120);

static HAS_DOMAINS: LazyLock<bool> = LazyLock::new(|| {
    let version = ocamlc(Path::new("."), &["-version"]);
    version.split('.').next().unwrap().parse::<u32>().unwrap() >= 5
});

pub fn assert_compiles(source: &str) {
    compile(source, &["-c"]);
}

/// What the program prints. It must succeed.
pub fn run(source: &str) -> String {
    let libraries: &[&str] = if *HAS_DOMAINS { &[] } else { &["unix.cma", "threads.cma"] };
    let objects: &[&str] = if *HAS_DOMAINS { &[] } else { &["ocaml5.cmo"] };
    let folder = compile(source, &[&["-o", "program"], libraries, objects].concat());

    let log = folder.path().join("output");
    let output = File::create(&log).unwrap();
    let mut program = Command::new(folder.path().join("program"))
        .stdout(output.try_clone().unwrap())
        .stderr(output)
        .spawn()
        .unwrap();
    let started = Instant::now();
    while program.try_wait().unwrap().is_none() {
        if started.elapsed() > RUN_LIMIT {
            program.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(5));
    }
    let status = program.wait().unwrap();
    let printed = fs::read_to_string(log).unwrap();
    assert!(status.success(), "the program failed: {status}\n{printed}");
    printed
}

fn compile(source: &str, options: &[&str]) -> TempDir {
    let shim = read("tests/ocaml/ocaml5.ml");
    let folder = folder_with(&[("program.ml", source), ("ocaml5.ml", &shim)]);
    let mut arguments = vec!["-w", "-a"];
    if !*HAS_DOMAINS {
        ocamlc(folder.path(), &["-I", "+threads", "-c", "ocaml5.ml"]);
        arguments.extend(["-I", "+threads", "-open", "Ocaml5"]);
    }
    ocamlc(folder.path(), &[&arguments, options, &["program.ml"]].concat());
    folder
}

fn ocamlc(folder: &Path, arguments: &[&str]) -> String {
    let output = Command::new("ocamlc")
        .current_dir(folder)
        .args(arguments)
        .output()
        .expect("cannot run `ocamlc`, which `make test` installs");
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "OCaml rejects the program:\n{complaint}");
    String::from_utf8(output.stdout).unwrap()
}
