//! Mutates the repository's own programs, byte by byte and token by token. Whatever comes of it,
//! compiling gives a program or errors with sound places.
//!
//! `VANTAGE_FUZZ_RUNS` sets the number of mutants, and `VANTAGE_FUZZ_SEED` chooses others.

use crate::support::library;
use fastrand::Rng;
use std::{env, fs, panic, path::Path, thread};
use vantage_frontend::diagnostic::{Code, Severity};
use vantage_frontend::span::FileId;
use vantage_frontend::{Module, Reader, Unit};

/// Syntax that is parsed but not supported, and so is rare in the programs.
const RARE_CODE: &str = r#"
class virtual ['a] c ?(n = 1) x = object (self : 'b) inherit d 1 as up val mutable v = x
  method private m : 'c. 'c -> 'c = fun y -> y method n = {< v = self#m up#k >} initializer () end
class type t = object method m : < x : int; .. > -> #c constraint 'a = int end
type e = .. type e += A of { x : int [@atomic] } | B = A [@@deriving show] [@@@warning "-3"]
type 'a v = private [< `A of int & 'a | `B > `B ] as 'a and u = U of int [@@unboxed]
let%test f (type a) (module M : S with type t = a) ~x:(lazy y) ?z = [%ext? Some _ when y] ;%e {%q a|x|a}
let g a = let* x = a.%{1; 2} and+ y = new c in let exception E in (x :> int) [@a 1] + 0x1p3 + 1L
let h f = match f () with effect E x, k -> '\xff' | exception _ | 'a' .. 'z' -> "\u{e9}\
  \o101" | #v -> . [%%item let x = 1] module rec A : S = F (val x) () and B : sig end = struct end
"#;

const RARE_INTERFACE: &str = "
type (+'a, !'b) t = private { mutable x : 'a } type _ g = I : int g | P : 'a g * 'b g -> ('a * 'b) g
val f : ?n:int -> x:'a -> [> `A | `B of 'a ] -> 'a [@@alert a] (*@ r = f ?n ~x t ensures r = x *)
class c : int -> object method m : int end external e : int -> int = \"e\" [%%ext: val x : int]
module F (X : sig type t end) : sig include module type of X with type t := int end type u := int
";

const FRAGMENTS: [&str; 24] = [
    "(*",
    "*)",
    "(*@",
    "(* @",
    "(* requires",
    "\"",
    "'",
    "\\",
    "{|",
    "|}",
    "[@",
    "[@@",
    "[%",
    "%",
    "é",
    "😀",
    "\r",
    "\0",
    "\n# 1",
    "`",
    "?",
    "~",
    "4611686018427387904",
    "\u{feff}",
];

struct Sample {
    code: String,
    interface: Option<String>,
}

fn samples(folder: &Path, all: &mut Vec<Sample>) {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            samples(&path, all);
        } else if path.extension().is_some_and(|extension| extension == "ml") {
            let interface = fs::read_to_string(path.with_extension("mli")).ok();
            all.push(Sample { code: fs::read_to_string(path).unwrap(), interface });
        }
    }
}

/// Words, runs of operator signs, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let class = |c: char| {
        usize::from(c.is_alphanumeric() || c == '_') + 2 * usize::from("|-=><*@:".contains(c))
    };
    let (mut all, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c| class(c) == 0 || class(c) != class(first)).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(end.max(first.len_utf8()));
        all.push(piece);
        rest = after;
    }
    all
}

fn mutate(text: &str, donor: &str, random: &mut Rng) -> String {
    let (mut all, donor) = (pieces(text), pieces(donor));
    let kind = |piece: &str| piece.chars().next().map(|c| (c.is_lowercase(), c.is_uppercase()));
    for _ in 0..random.usize(1..=2) {
        let Some(last) = all.len().checked_sub(1) else { break };
        let mut places = std::iter::repeat_with(|| random.usize(..=last)).take(9);
        let at = places.find(|&at| !all[at].trim().is_empty()).unwrap_or(last);
        let (to, from) = ((at + random.usize(1..12)).min(last + 1), random.usize(..donor.len()));
        match random.usize(..12) {
            0 => drop(all.drain(at..to)),
            1 => all[at] = "",
            2 => all[at] = FRAGMENTS[random.usize(..FRAGMENTS.len())],
            3 => all.truncate(at),
            4 => drop(all.splice(at..at, all[at..to].to_vec())),
            5 => drop(all.splice(at..at, donor[from..].iter().copied().take(to - at))),
            // A like piece from near by often parses, and so reaches the typer.
            _ => {
                let near = all[at.saturating_sub(80)..(at + 80).min(last + 1)].iter().copied();
                let like = near.filter(|it| kind(it) == kind(all[at]) && !it.trim().is_empty());
                all[at] = random.choice(like.collect::<Vec<_>>()).unwrap_or("_");
            }
        }
    }
    let text = all.concat();
    if random.usize(..16) > 0 {
        return text;
    }
    [Unit::LATIN_1_MARK].into_iter().chain(text.bytes().map(char::from)).collect()
}

/// Returns whether the sample got past the parser.
fn compile(reader: &Reader, library: &[Unit], sample: &Sample, way: usize) -> bool {
    let unit = |file, text| Unit { module: "Main", file: FileId(file), text };
    let implementation = Some(unit(1000, &sample.code));
    let interface = sample.interface.as_deref().map(|text| unit(1001, text));
    let units = || implementation.iter().chain(&interface);
    let needed = vantage_specs::needed(units().map(|unit| unit.text));
    let used = library.iter().zip(needed).filter_map(|(unit, needed)| needed.then_some(*unit));
    let run = [Reader::compile_module, Reader::check_module, Reader::compile_module_code][way];
    let main = Module { name: "Main", implementation, interface };
    let found = run(reader, &Vec::from_iter(used), &[], main);
    let failed = found.diagnostics.iter().any(|each| each.severity == Severity::Error);
    assert_eq!(found.program.is_none(), failed);
    for each in &found.diagnostics {
        let span = each.primary.span;
        let unit = units().find(|unit| unit.file == span.file);
        let place = unit.and_then(|unit| unit.text.get(span.start as usize..span.end as usize));
        assert!(each.code != Code::Internal && place.is_some(), "{each:?}");
    }
    found.diagnostics.iter().all(|each| each.code != Code::Syntax)
}

fn fuzz() {
    let setting = |name, default| env::var(name).map_or(default, |it| it.parse().expect(name));
    let (runs, seed) = (setting("VANTAGE_FUZZ_RUNS", 1500_u64), setting("VANTAGE_FUZZ_SEED", 1));
    let rare = |code: &str, interface: Option<&str>| Sample {
        code: code.to_owned(),
        interface: interface.map(str::to_owned),
    };
    let (reader, library) = (Reader::default(), library());
    let mut all = vec![rare(RARE_CODE, None), rare("let x = 1", Some(RARE_INTERFACE))];
    assert!(all.iter().all(|sample| compile(&reader, &library, sample, 0)), "a seed must parse");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    samples(&root.join("tests/programs/idioms"), &mut all);
    let newest = all.len();
    for folder in ["examples", "tests/programs", "tests/modules"] {
        samples(&root.join(folder), &mut all);
    }
    all.retain(|sample| !sample.code.is_empty());
    let (mut random, mut parsed, mut faults) = (Rng::with_seed(seed), 0, 0);
    for run in 0..runs {
        let among = if random.bool() { newest } else { all.len() };
        let (sample, donor) = (&all[random.usize(..among)], &all[random.usize(..among)].code);
        let mut mutant = rare(&sample.code, sample.interface.as_deref());
        let text = mutant.interface.as_mut().filter(|_| random.bool()).unwrap_or(&mut mutant.code);
        *text = mutate(text, donor, &mut random);
        let way = random.usize(..4) % 3;
        let attempt = panic::AssertUnwindSafe(|| compile(&reader, &library, &mutant, way));
        match panic::catch_unwind(attempt) {
            Ok(parses) => parsed += u64::from(parses),
            Err(_) => {
                faults += 1;
                let stem =
                    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz_{seed}_{run}"));
                fs::write(stem.with_extension("ml"), mutant.code).unwrap();
                if let Some(text) = mutant.interface {
                    fs::write(stem.with_extension("mli"), text).unwrap();
                }
                println!("the input is in {}.ml", stem.display());
            }
        }
    }
    println!("{runs} mutants, of which {parsed} parsed");
    assert_eq!(faults, 0);
    assert!(parsed >= runs / 5, "too few mutants reach the typer");
}

#[test]
fn mutated_programs_never_panic() {
    thread::Builder::new().stack_size(256 << 20).spawn(fuzz).unwrap().join().unwrap();
}
