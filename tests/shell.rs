//! The command in a shell: colour, completions, pipes, and the commands that it suggests.

use crate::support::{
    self, folder_with,
    vantage::{self, run, verify},
};
use libtest_mimic::Trial;
use std::{path::Path, process::Command};

const WRONG: &str = "let previous x = (*@ ensures result > x *) x - 1\n";

pub fn tests() -> Vec<Trial> {
    support::named!["shell":
        colour_follows_the_terminal_and_no_color,
        every_shell_has_completions,
        bash_completes_commands_options_and_codes,
        a_closed_pipe_ends_every_command_quietly,
        a_failure_names_the_search_that_shows_it,
        no_search_is_named_without_a_client,
    ]
}

/// A command to which `$VANTAGE` is the binary.
fn with_binary(program: &str, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).env("VANTAGE", vantage::BINARY);
    command.env("VANTAGE_CACHE_DIR", folder.join(".cache"));
    command
}

fn printed(command: &mut Command) -> String {
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

fn colour_follows_the_terminal_and_no_color() {
    let folder = folder_with(&[("a.ml", WRONG)]);
    let is_coloured = |options: &str, variables: &[(&str, &str)]| {
        // `script` gives the command a pseudo-terminal.
        let line = format!("\"$VANTAGE\" verify a.ml {options} 2>/dev/null");
        let mut script = with_binary("script", folder.path());
        script.args(["--quiet", "--command", &line, "/dev/null"]).env("SHELL", "/bin/sh");
        script.env_remove("NO_COLOR").env("TERM", "xterm").envs(variables.iter().copied());
        let text = printed(&mut script);
        assert!(text.contains("postcondition"), "{text}");
        text.contains('\x1b')
    };
    assert!(is_coloured("", &[]));
    assert!(!is_coloured("", &[("NO_COLOR", "1")]));
    assert!(!is_coloured("", &[("TERM", "dumb")]));
    for format in ["json", "ocaml", "sarif"] {
        assert!(!is_coloured(&format!("--format {format}"), &[]), "{format}");
    }
}

fn every_shell_has_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let output = run(support::root(), &["completions", shell]);
        assert!(output.exit == 0 && output.stdout.contains("check-overflow"), "{shell}");
    }
    assert_eq!(run(support::root(), &["completions", "cobol"]).exit, 2);
}

fn bash_completes_commands_options_and_codes() {
    let folder = folder_with(&[("a.ml", "")]);
    for (typed, expected) in [
        ("ver", "verify"),
        ("verify --den", "--deny"),
        ("verify --format sa", "sarif"),
        ("explain not-s", "not-seen"),
    ] {
        let script = format!(
            r#"eval "$("$VANTAGE" completions bash)"
            COMP_WORDS=(vantage {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _vantage vantage "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(
            printed(with_binary("bash", folder.path()).args(["-c", &script])).trim(),
            expected
        );
    }
}

fn a_closed_pipe_ends_every_command_quietly() {
    let folder = folder_with(&[("a.ml", WRONG)]);
    for (line, exit) in [
        ("verify a.ml --format ocaml", 1),
        ("verify a.ml --format sarif", 1),
        ("check a.ml", 0),
        ("explore a.ml", 2),
        ("explain", 0),
        ("explain law", 0),
        ("completions zsh", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = vantage::command(folder.path(), &Vec::from_iter(line.split(' ')));
        let output = command.stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{line}");
        assert_eq!(output.status.code(), Some(exit), "{line}");
    }
}

fn a_failure_names_the_search_that_shows_it() {
    let client = "let check n = (*@ ensures true *) assert (Used.twice n > n)\nlet () = check 0\n";
    let folder =
        folder_with(&[("my src/a.ml", client), ("bob's lib/used.ml", "let twice n = 2 * n\n")]);
    let report = verify(folder.path(), &["-I", "bob's lib", "my src"]);
    let mut notes = report.errors().flat_map(|error| &error.notes);
    let arguments = notes.find_map(|note| note.split_once("`vantage ")?.1.strip_suffix('`'));
    let line = format!("\"$VANTAGE\" {}", arguments.unwrap_or_else(|| panic!("{report}")));
    let found = printed(with_binary("sh", folder.path()).args(["-c", &line]));
    assert!(found.starts_with("error[assertion]") && found.contains("domain 0"), "{line}\n{found}");
}

fn no_search_is_named_without_a_client() {
    let folder = folder_with(&[("a.ml", WRONG), ("b.ml", "let () = assert (1 < 2)\n")]);
    let report = verify(folder.path(), &["."]);
    assert_eq!(report.codes(), ["postcondition"]);
    assert!(!report.errors().any(|error| error.mentions("vantage explore")), "{report}");
}
