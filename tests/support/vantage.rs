//! Runs the binary.

use super::report::{Report, Verdict};
use std::{path::Path, process::Command};

pub const BINARY: &str = env!("CARGO_BIN_EXE_vantage");

pub struct Output {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Without the library path that cargo and make set, since a user's shell has none. Its cache is a
/// place where nothing can be written, unless the arguments name another.
pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).args(arguments);
    command
        .env_remove("LD_LIBRARY_PATH")
        .env("VANTAGE_DEBUG", "1")
        .env("VANTAGE_CACHE_DIR", "/dev/null");
    command
}

pub fn run(folder: &Path, arguments: &[&str]) -> Output {
    let output = command(folder, arguments).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let exit = output.status.code().unwrap_or_else(|| panic!("{}\n{stderr}", output.status));
    Output { exit, stdout: String::from_utf8(output.stdout).unwrap(), stderr }
}

pub fn verify(folder: &Path, arguments: &[&str]) -> Report {
    report("verify", folder, arguments)
}

pub fn check(folder: &Path, arguments: &[&str]) -> Report {
    report("check", folder, arguments)
}

pub fn explore(folder: &Path, arguments: &[&str]) -> Report {
    let report = report("explore", folder, arguments);
    assert!(
        report.complete == Some(true) || report.status != Verdict::Ok,
        "safe, but not complete"
    );
    report
}

/// Runs the command with `--json`, and checks what holds of every report.
fn report(command: &str, folder: &Path, arguments: &[&str]) -> Report {
    let Output { exit, stdout, stderr } = run(folder, &[&[command, "--json"], arguments].concat());
    assert!(stderr.is_empty(), "standard error is not empty:\n{stderr}");
    let report: Report = serde_json::from_str(&stdout)
        .unwrap_or_else(|error| panic!("not a report: {error}\n{stdout}"));
    assert_eq!(report.version, 1);
    assert_eq!(exit, report.status.exit_code(), "the exit code contradicts the status\n{report}");
    report
}
