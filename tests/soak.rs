//! A quick slice of `make soak`.

use crate::support::{self, vantage};
use libtest_mimic::Trial;
use std::process::Command;

pub fn tests() -> Vec<Trial> {
    support::named!["soak": what_verifies_explores_clean]
}

fn what_verifies_explores_clean() {
    let mut soak = Command::new("python3");
    soak.args(["-B", "scripts/soak", vantage::BINARY, "--programs", "300", "--seed", "1"]);
    let output = soak.current_dir(support::root()).output().unwrap();
    let [printed, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(output.status.success(), "{printed}{errors}");
}
