//! Files as people save them, folders as they find them, and inputs past the limits.
//!
//! Each of `PROGRAMS` is rewritten in each of `FORMS`. It must keep its verdict, and each message
//! must point at the same text, by a line, a column and an offset that agree with the file's bytes.

use crate::support::{
    self, folder_with,
    report::{Position, Report, Status, Verdict},
    vantage::{self, BINARY},
};
use fastrand::Rng;
use libtest_mimic::Trial;
use std::{fs, os::unix::fs::symlink, path::Path, process::Command};

const GOOD: &str = "let next x =\n  (*@ ensures result > x *)\n  x + 1\n";

type Run = fn(&Path, &[&str]) -> Report;

const PROGRAMS: [(&str, Run, Verdict); 9] = [
    ("examples/ticket_lock.ml", vantage::verify, Verdict::Ok),
    ("examples/message_passing.ml", vantage::verify, Verdict::Ok),
    ("examples/treiber_stack.ml", vantage::check, Verdict::Ok),
    ("examples/bugs/stale_message.ml", vantage::explore, Verdict::Failed),
    ("examples/bugs/lock_order.ml", vantage::explore, Verdict::Failed),
    ("tests/messages/stale_read.ml", vantage::verify, Verdict::Failed),
    ("tests/programs/input/syntax.ml", vantage::check, Verdict::Invalid),
    ("tests/programs/input/types.ml", vantage::check, Verdict::Invalid),
    ("tests/programs/input/not_objective.ml", vantage::verify, Verdict::Invalid),
];

type Form = fn(&str, &mut Rng) -> Vec<u8>;

const FORMS: [(&str, Form); 8] = [
    ("crlf", |text, _| text.replace('\n', "\r\n").into()),
    ("bom", |text, _| format!("\u{feff}{text}").into()),
    ("tabs", |text, _| text.replace("  ", "\t").into()),
    ("no final newline", |text, _| text.trim_end().into()),
    ("scripts", |text, _| remarked(text, "(* é 世界 😀 שלום *) ").into()),
    ("latin-1", |text, _| latin_1(&remarked(text, "(* café ½ *) "))),
    ("reflowed", |text, random| reflowed(text, random).into()),
    ("all at once", |text, random| {
        let text = reflowed(&remarked(text, "(* ß *)\t"), random).replace('\n', "\r\n");
        [BOM, &latin_1(text.trim_end())].concat()
    }),
];

const BOM: &[u8] = b"\xEF\xBB\xBF";

pub fn tests() -> Vec<Trial> {
    let mut tests = support::named!["input":
        latin_1_strings_are_bytes,
        latin_1_is_shown_as_letters,
        a_byte_order_mark_is_no_column,
        a_walk_passes_over_what_is_no_source,
        a_device_is_not_read,
        inputs_past_the_limits_fit_in_1_gb,
    ];
    tests.extend(PROGRAMS.map(|(path, run, verdict)| {
        support::test(format!("input::forms::{path}"), move || every_form(path, run, verdict))
    }));
    tests
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect()
}

/// Puts a comment at the start of each line.
fn remarked(text: &str, remark: &str) -> String {
    text.split_inclusive('\n').flat_map(|line| [remark, line]).collect()
}

/// Gives each annotation other line breaks and indentation.
fn reflowed(text: &str, random: &mut Rng) -> String {
    let mut pieces = text.split("(*@");
    let mut result = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (inside, rest) = piece.split_at(piece.find("*)").unwrap());
        result += "(*@";
        for word in inside.split_whitespace().chain([rest]) {
            result.extend([random.choice([" ", " ", "\n", "\n     ", "\n\n\t"]).unwrap(), word]);
        }
    }
    result
}

/// Checks the line and the column against the offset, and counts the signs of the program before it.
fn signs_before(bytes: &[u8], position: Position) -> usize {
    let before = &bytes[..position.offset];
    let before = before.strip_prefix(BOM).unwrap_or(before);
    let before: String = match str::from_utf8(bytes) {
        Ok(_) => String::from_utf8(before.into()).unwrap(),
        Err(_) => before.iter().map(|&byte| char::from(byte)).collect(),
    };
    let line = before.rsplit('\n').next().unwrap();
    let expected = (before.matches('\n').count() + 1, line.chars().count() + 1);
    assert_eq!((position.line, position.column), expected);
    before.replace("(* caf", "").chars().filter(char::is_ascii_alphanumeric).count()
}

fn every_form(path: &str, run: Run, verdict: Verdict) {
    let name = "mes données/été 2/a.ml";
    let summary = |bytes: &[u8]| {
        let report = run(folder_with(&[(name, bytes)]).path(), &["mes données"]);
        let mut places = Vec::new();
        for found in &report.diagnostics {
            assert_eq!(found.file.as_deref(), Some(name));
            let related = found.related.iter().filter(|it| it.file == name).map(|it| it.start);
            let all = found.start.into_iter().chain(found.end).chain(related);
            places
                .push((found.code.clone(), Vec::from_iter(all.map(|at| signs_before(bytes, at)))));
        }
        let items = Vec::from_iter(report.items.into_iter().map(|item| (item.name, item.status)));
        (report.status, items, places, report.outcomes)
    };
    let (text, mut random) = (support::read(path), Rng::with_seed(7));
    let expected = summary(text.as_bytes());
    assert_eq!(expected.0, verdict);
    for (form, rewrite) in FORMS {
        assert_eq!(summary(&rewrite(&text, &mut random)), expected, "{form}");
    }
}

fn latin_1_strings_are_bytes() {
    let text =
        r#"(* 'é' *) let () = assert ("é" = "\233" && {|é|} = "\xe9" && "\u{e9}" = "\195\169")"#;
    let with_character = format!("{text} let () = assert ('é' = '\\233')");
    let folder = folder_with(&[("old.ml", latin_1(&with_character)), ("new.ml", text.into())]);
    for run in [vantage::verify, vantage::explore] {
        run(folder.path(), &["old.ml"]).assert_verdict(Verdict::Ok);
        assert_eq!(run(folder.path(), &["new.ml"]).codes(), ["assertion"]);
    }
}

fn latin_1_is_shown_as_letters() {
    let folder = folder_with(&[("a.ml", latin_1("let x = (* déjà *) nowhere"))]);
    let shown = vantage::run(folder.path(), &["check", "a.ml"]).stdout;
    assert!(
        shown.contains("a.ml:1:20") && shown.contains("│ let x = (* déjà *) nowhere"),
        "{shown}"
    );
}

fn a_byte_order_mark_is_no_column() {
    let report = vantage::check(folder_with(&[("a.ml", "\u{feff}let x = y")]).path(), &["a.ml"]);
    assert_eq!(report.diagnostics[0].start, Some(Position { line: 1, column: 9, offset: 11 }));
}

fn a_walk_passes_over_what_is_no_source() {
    let folder = folder_with(&[("src/a.ml", GOOD), ("src/dir.ml/_opam/b.ml", "let let")]);
    let inside = |name: &str| folder.path().join("src").join(name);
    for (link, target) in [("up", ".."), ("here", "."), ("ring", "ring"), ("zero.ml", "/dev/zero")]
    {
        symlink(target, inside(link)).unwrap();
    }
    assert!(Command::new("mkfifo").arg(inside("pipe.ml")).status().unwrap().success());
    vantage::verify(folder.path(), &["src"]).assert_verdict(Verdict::Ok);

    symlink("ring.ml", inside("ring.ml")).unwrap();
    let report = vantage::verify(folder.path(), &["src"]);
    assert_eq!((report.codes(), report.items[0].status), (vec!["io"], Status::Verified));
}

/// Runs with 1 GB of address space.
fn capped(folder: &Path, command: &str, path: &str) -> Report {
    let script = "ulimit -v 1000000 && exec \"$@\"";
    let arguments = ["-c", script, "sh", BINARY, command, "--json", path];
    let output = Command::new("sh").args(arguments).current_dir(folder).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{path}: {}", output.status))
}

fn a_device_is_not_read() {
    let report = capped(support::root(), "check", "/dev/zero");
    assert!(report.codes() == ["io"] && report.diagnostics[0].mentions("device"), "{report}");
}

fn inputs_past_the_limits_fit_in_1_gb() {
    let folder = folder_with(&[
        ("brackets.ml", format!("let x = {}", "(".repeat(400_000))),
        ("signs.ml", format!("let f x = {}x", "- ".repeat(499_000))),
        ("tokens.ml", "let x = 1\n".repeat(130_000)),
        ("small.ml", GOOD.to_owned()),
    ]);
    for name in ["sparse.ml", "small.mli"] {
        fs::File::create(folder.path().join(name)).unwrap().set_len(1 << 36).unwrap();
    }
    for (command, path) in [
        ("verify", "brackets.ml"),
        ("explore", "signs.ml"),
        ("check", "tokens.ml"),
        ("verify", "sparse.ml"),
        ("check", "small.ml"),
    ] {
        assert_eq!(capped(folder.path(), command, path).codes(), ["limit"], "{path}");
    }
}
