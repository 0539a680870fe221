//! The code blocks of README.md and docs/, by their info strings.
//!
//! - `ocaml`: a program that must get exactly the errors that are [`marks`] in it. It need not
//!   have anything to verify.
//! - `ocaml continued`: the same, for the previous OCaml block followed by this one.
//! - `ocaml file=NAME.ml`: the same, and later blocks and commands on the page find it under that
//!   name. A continuation keeps the name. A `NAME.mli` is checked with the `NAME.ml` that follows it.
//! - `ocaml explore`: the same, by `explore` in place of `verify`.
//! - `console`, starting with `$ vantage`: each `$` line is run by the shell, in a stand-in for the
//!   root of the repository, and must print the lines that follow it. `...` matches any lines.

use crate::support::{self, marks, vantage};
use libtest_mimic::Trial;
use std::{
    collections::BTreeMap,
    env, fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
};

struct Block {
    line: usize,
    info: String,
    text: String,
}

#[derive(Clone, Default)]
struct Program {
    file: Option<String>,
    source: String,
    explored: bool,
}

pub fn tests() -> Vec<Trial> {
    let pages = [PathBuf::from("README.md")].into_iter().chain(support::files("docs", "md"));
    pages.flat_map(|page| page_tests(&page)).collect()
}

fn page_tests(page: &Path) -> Vec<Trial> {
    let markdown = match fs::read_to_string(support::root().join(page)) {
        Ok(markdown) => markdown,
        Err(error) => {
            return vec![Trial::test(format!("docs::{}", page.display()), || Err(error.into()))];
        }
    };
    let mut tests = Vec::new();
    let mut program = Program::default();
    let mut files = BTreeMap::new();
    for Block { line, info, text } in blocks(&markdown) {
        let name = format!("docs::{}:{line}", page.display());
        let words: Vec<&str> = info.split_whitespace().collect();
        match words.as_slice() {
            ["ocaml", options @ ..] => {
                if !options.contains(&"continued") {
                    program = Program::default();
                }
                program.source += &text;
                program.explored |= options.contains(&"explore");
                if let Some(file) = options.iter().find_map(|word| word.strip_prefix("file=")) {
                    program.file = Some(file.to_owned());
                }
                files.extend(program.file.clone().map(|file| (file, program.source.clone())));
                if program.file.as_ref().is_none_or(|file| !file.ends_with(".mli")) {
                    let (program, files) = (program.clone(), files.clone());
                    tests.push(support::test(name, move || check_program(&program, &files)));
                }
            }
            ["console"] if text.starts_with("$ vantage") => {
                let files = files.clone();
                tests.push(support::test(name, move || check_session(&text, &files)));
            }
            _ => {}
        }
    }
    tests
}

fn blocks(markdown: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = (1..).zip(markdown.lines());
    while let Some((line, opening)) = lines.next() {
        let Some(info) = opening.trim_start().strip_prefix("```") else { continue };
        let indent = &opening[..opening.len() - opening.trim_start().len()];
        let text = lines
            .by_ref()
            .take_while(|(_, content)| content.trim() != "```")
            .flat_map(|(_, content)| [content.strip_prefix(indent).unwrap_or(content), "\n"])
            .collect();
        blocks.push(Block { line, info: info.to_owned(), text });
    }
    blocks
}

fn check_program(Program { file, source, explored }: &Program, files: &BTreeMap<String, String>) {
    let file = file.as_deref().unwrap_or("block.ml");
    let check = if *explored { vantage::explore } else { vantage::verify };
    let others = files.iter().map(|(name, source)| (name.as_str(), source));
    let files: Vec<_> = others.chain([(file, source)]).collect();
    let report = check(support::folder_with(&files).path(), &[file]);
    let marks = marks::parse(source);
    if !marks.is_empty() || report.codes() != ["nothing-to-verify"] {
        marks::assert_met(&marks, &report);
    }
}

fn check_session(session: &str, files: &BTreeMap<String, String>) {
    let files: Vec<_> = files.iter().map(|(name, source)| (name.as_str(), source)).collect();
    let folder = support::folder_with(&files);
    for entry in fs::read_dir(support::root()).unwrap().map(Result::unwrap) {
        let link = folder.path().join(entry.file_name());
        if !link.exists() {
            symlink(entry.path(), link).unwrap();
        }
    }

    let lines: Vec<&str> = session.lines().map(str::trim_end).collect();
    for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let command = &exchange[0]["$ ".len()..];
        let printed = shell(folder.path(), command);
        let actual: Vec<&str> = printed.lines().map(str::trim_end).collect();
        assert!(matches(&exchange[1..], &actual), "`{command}` printed:\n{printed}");
    }
}

fn shell(folder: &Path, command: &str) -> String {
    let binaries = Path::new(vantage::BINARY).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&inherited)));
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path.unwrap())
        .env("VANTAGE_CACHE_DIR", "/dev/null")
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        [first, rest @ ..] if first.trim() == "..." => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        [first, rest @ ..] => actual.first() == Some(first) && matches(rest, &actual[1..]),
    }
}
