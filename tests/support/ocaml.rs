//! Puts programs to the real OCaml compiler. Before version 5, tests/ocaml/ supplies `Domain`. It also
//! stands in for the packages that the library knows.

use super::{folder_with, read};
use std::{
    collections::BTreeSet,
    fs::{self, File},
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// Only there to end a program that hangs.
const RUN_LIMIT: Duration = Duration::from_secs(120);

/// Each is used unless the program has a module of that name.
const PACKAGES: [&str; 2] = ["backoff.ml", "multicore_magic.ml"];

static HAS_DOMAINS: LazyLock<bool> = LazyLock::new(|| {
    let version = ocamlc(Path::new("."), &["-version"]);
    version.split('.').next().unwrap().parse::<u32>().unwrap() >= 5
});

/// The folder in which the stand-in for OCaml 5 is compiled, once for all tests.
static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ocaml5");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("ocaml5.ml"), read("tests/ocaml/ocaml5.ml")).unwrap();
    ocamlc(&folder, &["-I", "+threads", "-c", "ocaml5.ml"]);
    folder
});

/// The folder of the standard library, which has its sources.
pub fn library() -> PathBuf {
    ocamlc(Path::new("."), &["-where"]).trim().into()
}

/// What `ocamlc -i` prints for a file that has no `.mli`.
pub fn interface(sources: &Path, file: &str) -> String {
    let folder = compile(sources, &[file], &["-c"]);
    ocamlc(folder.path(), &[&common_options()[..], &["-i", file]].concat())
}

fn common_options() -> Vec<&'static str> {
    let mut options = vec!["-w", "-a"];
    if !*HAS_DOMAINS {
        options.extend(["-I", "+threads", "-I", SHIM.to_str().unwrap(), "-open", "Ocaml5"]);
    }
    options
}

pub fn assert_compiles(source: &str) {
    assert_modules_compile(folder_with(&[("program.ml", source)]).path(), &["program.ml"]);
}

/// Compiles some files of a folder, and the modules there that they use.
pub fn assert_modules_compile(folder: &Path, files: &[&str]) {
    compile(folder, files, &["-c"]);
}

/// What the program prints. It must succeed.
pub fn run(source: &str) -> String {
    run_module(folder_with(&[("program.ml", source)]).path(), "program.ml")
}

/// What a file prints when linked with the modules of its folder that it uses. It must succeed.
pub fn run_module(folder: &Path, file: &str) -> String {
    let libraries: &[&str] = if *HAS_DOMAINS { &[] } else { &["unix.cma", "threads.cma"] };
    let objects: &[&str] = if *HAS_DOMAINS { &[] } else { &["ocaml5.cmo"] };
    let folder = compile(folder, &[file], &[&["-o", "program"], libraries, objects].concat());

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

/// Both files of these modules and of all that they use in `folder`, in an order that compiles.
pub fn with_dependencies(folder: &Path, files: &[&str]) -> Vec<String> {
    let mut pending: Vec<_> = files.iter().map(|&file| file.to_owned()).collect();
    let mut found = BTreeSet::new();
    while let Some(module) = pending.pop() {
        for extension in ["ml", "mli"] {
            let file = Path::new(&module).with_extension(extension).display().to_string();
            if folder.join(&file).is_file() && found.insert(file.clone()) {
                let line = tool("ocamldep", folder, &["-modules", &file]);
                let used = line.split_whitespace().skip(1);
                pending.extend(used.map(|name| name[..1].to_lowercase() + &name[1..]));
            }
        }
    }
    let arguments: Vec<_> = ["-sort"].into_iter().chain(found.iter().map(String::as_str)).collect();
    tool("ocamldep", folder, &arguments).split_whitespace().map(str::to_owned).collect()
}

/// Works on a copy, so that `sources` is left as it was.
fn compile(sources: &Path, files: &[&str], options: &[&str]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let files = with_dependencies(sources, files);
    for file in &files {
        fs::copy(sources.join(file), folder.path().join(file)).unwrap();
    }
    let texts: Vec<_> = files.iter().map(|file| read(sources.join(file))).collect();
    let packages = PACKAGES.into_iter().filter(|package| {
        let stem = package.trim_end_matches(".ml");
        let is_own = files.iter().any(|file| Path::new(file).file_stem().unwrap() == stem);
        !is_own && texts.iter().any(|text| text.to_lowercase().contains(stem))
    });
    let packages: Vec<_> = packages.collect();
    for package in &packages {
        fs::write(folder.path().join(package), read(format!("tests/ocaml/{package}"))).unwrap();
    }
    let files: Vec<_> = packages.into_iter().chain(files.iter().map(String::as_str)).collect();
    ocamlc(folder.path(), &[&common_options(), options, &files].concat());
    folder
}

fn ocamlc(folder: &Path, arguments: &[&str]) -> String {
    tool("ocamlc", folder, arguments)
}

fn tool(name: &str, folder: &Path, arguments: &[&str]) -> String {
    let output = Command::new(name)
        .current_dir(folder)
        .args(arguments)
        .output()
        .expect("cannot run OCaml, which `make test` installs");
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "OCaml rejects the program:\n{complaint}");
    String::from_utf8(output.stdout).unwrap()
}
