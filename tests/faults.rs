//! A solver that misbehaves, and runs that are cut short. `faults/solver.c` injects the faults.

use crate::support::{
    self, folder_with,
    report::{Report, Status},
    vantage,
};
use libtest_mimic::Trial;
use nix::{
    sys::signal::{SigHandler, Signal, kill, signal},
    unistd::Pid,
};
use std::{
    fs,
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{Command, Stdio},
    thread::sleep,
    time::Duration,
};
use tempfile::TempDir;

const PROGRAM: &str = "let before x y = (*@ requires 2 * x < y ** 0 < x  ensures result > x *) y
let victim x y = (*@ requires 424242 * x < y ** 0 < x  ensures result > x *) y
let after x y = (*@ requires 3 * x < y ** 0 < x  ensures result > x *) y
";

pub fn tests() -> Vec<Trial> {
    support::named![
        "faults":
        a_hang_costs_one_item,
        a_crash_costs_one_item,
        an_exit_costs_one_item,
        exhausted_memory_costs_one_item,
        an_interrupt_leaves_nothing_behind,
        a_closed_pipe_ends_a_long_run,
        a_closed_pipe_ends_a_long_search,
    ]
}

fn faulty(fault: &str, options: &[&str]) -> (TempDir, Command) {
    let folder = folder_with(&[("a.ml", PROGRAM)]);
    let shim = folder.path().join("solver.so");
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o"]).arg(&shim);
    assert!(
        compiler.arg(support::root().join("tests/faults/solver.c")).status().unwrap().success()
    );
    let arguments = [&["verify", "--json", "--jobs", "1", "--cache-dir", "store", "a.ml"], options];
    let mut command = vantage::command(folder.path(), &arguments.concat());
    command.env("LD_PRELOAD", shim).env("FAULT", fault);
    (folder, command)
}

fn costs_one_item(fault: &str, options: &[&str], reason: &str) {
    let (folder, mut command) = faulty(fault, options);
    let output = command.output().unwrap();
    let report: Report = serde_json::from_slice(&output.stdout).unwrap();
    let statuses = Vec::from_iter(report.items.iter().map(|item| item.status));
    assert_eq!(statuses, [Status::Verified, Status::Undecided, Status::Verified], "{report}");
    assert_eq!((output.status.code(), report.codes()), (Some(3), vec!["undecided"]));
    assert!(report.diagnostics[0].mentions(reason), "{report}");
    assert_eq!(vantage::run(folder.path(), &["verify", "--cache-dir", "store", "a.ml"]).exit, 0);
}

fn a_hang_costs_one_item() {
    costs_one_item("hang", &["--timeout", "3"], "ran out of time");
}

fn a_crash_costs_one_item() {
    costs_one_item("crash", &[], "SIGABRT");
}

fn an_exit_costs_one_item() {
    costs_one_item("exit", &[], "crashed");
}

fn exhausted_memory_costs_one_item() {
    costs_one_item("memory", &["--memory", "300"], "ran out of memory");
}

#[track_caller]
fn eventually<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let attempt = |_| {
        sleep(Duration::from_millis(20));
        found()
    };
    (0..3000).find_map(attempt).expect("it never happened")
}

fn an_interrupt_leaves_nothing_behind() {
    let (folder, mut command) = faulty("hang", &["--timeout", "1000"]);
    // SAFETY: `signal` may be called after a fork. A shell's background job ignores Ctrl-C.
    unsafe { command.pre_exec(|| Ok(signal(Signal::SIGINT, SigHandler::SigDfl).map(drop)?)) };
    let mut run = command.stdout(Stdio::null()).spawn().unwrap();
    let worker = eventually(|| fs::read_to_string(folder.path().join("pid")).ok());
    kill(Pid::from_raw(run.id().try_into().unwrap()), Signal::SIGINT).unwrap();
    assert_eq!(run.wait().unwrap().signal(), Some(Signal::SIGINT as i32));
    let state = || fs::read_to_string(format!("/proc/{worker}/stat")).ok();
    eventually(|| state().is_none_or(|state| state.contains(") Z ")).then_some(()));
    for inner in fs::read_dir(folder.path().join("store")).unwrap() {
        for entry in fs::read_dir(inner.unwrap().path()).unwrap() {
            assert!(
                !entry.unwrap().file_name().to_string_lossy().starts_with('.'),
                "a draft is left"
            );
        }
    }
}

fn a_closed_pipe_ends_a_long_run() {
    let (_folder, mut command) = faulty("hang", &["--timeout", "1000"]);
    let mut run = command.stdout(Stdio::piped()).spawn().unwrap();
    drop(run.stdout.take());
    assert_eq!(eventually(|| run.try_wait().unwrap()).code(), Some(3));
}

fn a_closed_pipe_ends_a_long_search() {
    let folder = folder_with(&[(
        "a.ml",
        "let () = let c = Atomic.make 0 in
        let count () = while true do Atomic.incr c done in
        let _ = Domain.spawn count in count ()",
    )]);
    let arguments = ["explore", "--timeout", "1000", "--max-states", "4000000000", "a.ml"];
    let mut command = vantage::command(folder.path(), &arguments);
    let mut run = command.stdout(Stdio::piped()).spawn().unwrap();
    drop(run.stdout.take());
    assert_eq!(eventually(|| run.try_wait().unwrap()).code(), Some(3));
}
