//! The command line.

use crate::{
    editor,
    explain::{CodeParser, Explanation},
    gate::Gate,
    output::Format,
    problem::Problem,
    verify::VerifyArguments,
};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, error::ErrorKind};
use clap_complete::Shell;
use std::{ffi::OsString, num::NonZeroUsize, path::PathBuf, time::Duration};
use vantage_explorer::Options as SearchOptions;

const EXIT_CODES: &str = "\
Exit status:
  0  everything was proved, or the search was complete and found nothing
  1  an obligation failed, the search found a fault, or --deny refused something
  2  the input or the call is wrong, or there was nothing to verify
  3  undecided: a limit was reached, and nothing was refuted";

#[derive(Debug, Parser)]
#[command(about, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// Also look for modules in DIR, after the folder of the file that uses them
    #[arg(short = 'I', long, value_name = "DIR", global = true)]
    pub include: Vec<PathBuf>,

    /// How to write the report [default: human]
    #[arg(long, value_enum, global = true, display_order = 0)]
    format: Option<Format>,

    /// Short for --format json
    #[arg(long, global = true, display_order = 0)]
    json: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Prove that code has no data race, fails no assertion and meets its contracts
    #[command(after_help = EXIT_CODES)]
    Verify {
        #[command(flatten)]
        arguments: VerifyArguments,
        #[command(flatten)]
        gate: Gate,
    },
    /// Run a closed program through every execution that the memory model allows
    #[command(after_help = EXIT_CODES)]
    Explore(ExploreArguments),
    /// Parse and type code, and say which of its items are supported
    Check(CheckArguments),
    /// Explain an error code, with a program that has the error and a mended one
    Explain {
        /// The code, as in `error[not-seen]`. Without one, all are listed
        #[arg(value_parser = CodeParser, hide_possible_values = true)]
        code: Option<Explanation>,
    },
    /// Print a script that completes this command's arguments in a shell
    Completions { shell: Shell },
    #[command(flatten)]
    Editor(editor::Command),
}

#[derive(Debug, Args)]
pub struct Jobs {
    /// How many items to check at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
pub struct CheckArguments {
    /// OCaml files, or folders to search for .ml files
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub jobs: Jobs,
}

#[derive(Debug, Args)]
pub struct ExploreArguments {
    /// OCaml programs, or folders to search for .ml files. Annotations are ignored
    #[arg(value_name = "FILE", required = true)]
    pub paths: Vec<PathBuf>,

    /// Make a data race a warning, and go on through what it may cause
    #[arg(long)]
    allow_races: bool,

    /// The memory model
    #[arg(long, value_enum, default_value_t = Model::Ocaml)]
    model: Model,

    /// Give up on a file after this many states
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(default_value_t = SearchOptions::default().max_states as u64)]
    max_states: u64,

    /// Give up on a file after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    #[arg(default_value = SearchOptions::default().timeout.as_secs_f64().to_string())]
    timeout: Duration,

    /// Draw the execution of the first fault, if there is one
    #[arg(long, value_name = "FILE.svg")]
    pub graph: Option<PathBuf>,

    /// Also report the memory that the states took
    #[arg(long)]
    pub stats: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Model {
    /// OCaml's: a racy read of a plain cell may be stale
    Ocaml,
    /// Sequential consistency: every read sees the latest write
    Sc,
}

impl ExploreArguments {
    pub fn options(&self) -> SearchOptions {
        SearchOptions {
            model: match self.model {
                Model::Ocaml => vantage_explorer::Model::Ocaml,
                Model::Sc => vantage_explorer::Model::SequentiallyConsistent,
            },
            allow_races: self.allow_races,
            max_states: usize::try_from(self.max_states).unwrap_or(usize::MAX),
            timeout: self.timeout,
        }
    }
}

impl Arguments {
    pub fn read(words: &[OsString]) -> Result<Self, clap::Error> {
        let version =
            format!("{} (Z3 {})", env!("CARGO_PKG_VERSION"), vantage_encoding::solver_version());
        let mut definition = Self::command().version(version);
        let arguments = Self::from_arg_matches(&definition.try_get_matches_from_mut(words)?)?;
        match arguments.conflict() {
            Some(message) => Err(definition.error(ErrorKind::ArgumentConflict, message)),
            None => Ok(arguments),
        }
    }

    fn conflict(&self) -> Option<&'static str> {
        let is_text = matches!(self.command, Command::Explain { .. } | Command::Completions { .. });
        if self.json && self.format() != Format::Json {
            Some("`--json` and `--format` ask for different formats")
        } else if is_text && self.format() != Format::Human {
            Some("this command makes no report, so it has no other format than text")
        } else {
            None
        }
    }

    pub fn format(&self) -> Format {
        self.format.unwrap_or(if self.json { Format::Json } else { Format::Human })
    }
}

/// The script that completes a command line in `shell`.
pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    let mut definition = Arguments::command().version(env!("CARGO_PKG_VERSION"));
    clap_complete::generate(shell, &mut definition, env!("CARGO_BIN_NAME"), &mut script);
    script
}

impl Jobs {
    pub fn count(&self) -> NonZeroUsize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    // Z3 counts milliseconds in 32 bits, and takes zero to mean no limit.
    const RANGE: std::ops::RangeInclusive<f64> = 0.001..=1_000_000.0;
    match text.parse() {
        Ok(seconds) if RANGE.contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err(format!("expected a number from {} to {}", RANGE.start(), RANGE.end())),
    }
}

/// The format in which a command line that could not be parsed wants its answer.
pub fn format_asked_for(words: &[OsString]) -> Format {
    let words = words.iter().skip(1).map(|word| word.to_str().unwrap_or_default());
    let words: Vec<&str> = words.take_while(|word| *word != "--").collect();
    let mut asked = words.iter().enumerate().filter_map(|(index, word)| {
        let name = match *word {
            "--json" => "json",
            "--format" => words.get(index + 1)?,
            _ => word.strip_prefix("--format=")?,
        };
        Format::from_str(name, false).ok()
    });
    asked.next_back().unwrap_or(Format::Human)
}

pub fn usage_problem(error: &clap::Error) -> Problem {
    let text = error.to_string();
    let Some(complaint) = text.strip_prefix("error: ") else {
        let message = "`--json` and `--format` report on a run, not on `--help` or `--version`";
        return Problem::usage(message.to_owned()).note(text.trim_end());
    };
    let mut paragraphs = complaint
        .split("\n\n")
        .map(|paragraph| paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" "));
    let headline = Problem::usage(paragraphs.next().unwrap_or_default());
    paragraphs.fold(headline, Problem::note)
}
