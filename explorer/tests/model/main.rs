//! Seeded random programs, explored and also run through a plain exhaustive search.

mod exhaustive;
mod programs;

use exhaustive::Behaviour;
use programs::Program;
use vantage_explorer::{Model, Options, explore};
use vantage_frontend::diagnostic::{Code, Severity};
use vantage_frontend::{Unit, compile_code, span::FileId};

const SEEDS: u64 = 600;

fn reduced(source: &str, model: Model, allow_races: bool) -> Behaviour {
    let modules = (1..).zip(vantage_specs::MODULES).zip(vantage_specs::needed([source]));
    let modules = modules.filter_map(|(module, needed)| needed.then_some(module));
    let library: Vec<_> =
        modules.map(|(id, m)| Unit { module: m.name, file: FileId(id), text: m.text }).collect();
    let program = compile_code(&library, Unit { module: "Main", file: FileId(0), text: source })
        .program
        .unwrap();
    let options =
        Options { model, allow_races, timeout: std::time::Duration::MAX, ..Options::default() };
    let found = explore(&program, &options, &mut |_| {}).unwrap();
    let bound = found.bound;
    let mut behaviour = Behaviour::default();
    behaviour
        .outcomes
        .extend(found.outcomes.into_iter().map(|text| String::from_utf8(text).unwrap()));
    for diagnostic in found.findings.into_iter().map(|finding| finding.diagnostic) {
        match diagnostic.code {
            Code::DataRace => {
                assert_eq!(diagnostic.severity == Severity::Warning, allow_races);
                behaviour.races = true;
            }
            Code::Deadlock => behaviour.deadlocks = true,
            _ => drop(
                behaviour
                    .assertions
                    .insert(source[..diagnostic.primary.span.start as usize].lines().count()),
            ),
        }
    }
    assert_eq!(bound.is_some(), behaviour.races && !allow_races, "{source}");
    behaviour
}

#[test]
fn the_reduced_search_agrees_with_the_exhaustive_one() {
    let (mut weak, mut deadlocks, mut assertions) = (0, 0, 0);
    for seed in 0..SEEDS {
        let program = Program::random(seed);
        let source = program.source();
        let [ocaml, sc] = [Model::Ocaml, Model::SequentiallyConsistent].map(|model| {
            let expected = exhaustive::search(&program, model);
            assert_eq!(
                reduced(&source, model, true),
                expected,
                "seed {seed}, {model:?}:\n{source}"
            );
            expected
        });
        weak += usize::from(ocaml != sc);
        deadlocks += usize::from(ocaml.deadlocks);
        assertions += ocaml.assertions.len();
    }
    assert!(
        weak > 20 && deadlocks > 3 && assertions > 10,
        "too few: {weak}, {deadlocks}, {assertions}"
    );
}

#[test]
fn a_program_with_no_race_behaves_as_if_sequentially_consistent() {
    let mut race_free = 0;
    for seed in SEEDS..2 * SEEDS {
        let program = Program::random(seed);
        let source = program.source();
        let [ocaml, sc] = [Model::Ocaml, Model::SequentiallyConsistent]
            .map(|model| reduced(&source, model, false));
        let expected = exhaustive::search(&program, Model::Ocaml);
        assert_eq!(
            (ocaml.races, sc.races),
            (expected.races, expected.races),
            "seed {seed}:\n{source}"
        );
        if !expected.races {
            assert_eq!((&ocaml, &sc), (&expected, &expected), "seed {seed}:\n{source}");
            race_free += 1;
        }
    }
    assert!(race_free > SEEDS / 5, "only {race_free} programs have no race");
}
