//! A contract of the library that is not `trusted` is listed in no report, so it must be proved.

use vantage_frontend::core::{Definition, Scope};
use vantage_frontend::{Unit, compile, span::FileId};
use vantage_specs::{MODULES, needed};
use vantage_vcgen::{Options, Status, tasks, verify};

#[test]
fn the_library_meets_its_contracts() {
    let units =
        (1..).zip(MODULES).map(|(id, m)| Unit { module: m.name, file: FileId(id), text: m.text });
    let library: Vec<_> = units.collect();
    let mut program =
        compile(&library, Unit { module: "Main", file: FileId(0), text: "" }).program.unwrap();
    let (mut verified, mut faults) = (Vec::new(), Vec::new());
    for unit in &library {
        program.file = unit.file;
        let scope = |file| if file == unit.file { Scope::Checked } else { Scope::Given };
        let lemmas = program.lemmas.iter_mut().map(|lemma| &mut lemma.signature);
        for signature in
            lemmas.chain(program.logic_functions.iter_mut().map(|function| &mut function.signature))
        {
            signature.scope = scope(signature.span.file);
        }
        program.algebras.iter_mut().for_each(|algebra| algebra.scope = scope(algebra.span.file));
        for (_, hint) in program.algebras.iter().flat_map(|algebra| &algebra.hints) {
            program.lemmas[hint.0 as usize].signature.scope = Scope::Given;
        }
        for definition in &mut program.definitions {
            if let Definition::Functions(group, own) = definition {
                *own = scope(group.members[0].1.span.file);
            }
        }
        for report in
            tasks(&program).into_iter().flat_map(|task| verify(&program, task, &Options::default()))
        {
            // A case that a precondition rules out is still there for `explore`.
            let found = report.diagnostics.iter().filter(|it| !it.message.contains("cannot reach"));
            faults.extend(found.map(|fault| {
                let place = &unit.text.get(fault.primary.span.start as usize..).unwrap_or_default();
                format!("{}: {}, at `{place:.40}`", report.name, fault.message)
            }));
            verified.extend((report.status == Status::Verified).then_some(report.name));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let walks = ["List.length", "List.map", "Array.blit", "Semaphore.Counting.acquire"];
    for name in walks.into_iter().chain(["Auth.t", "Rw.t", "Rw.exc_finish", "Frac.borrow"]) {
        assert!(verified.iter().any(|found| found == name), "{name} is not in {verified:?}");
    }
}

/// A part of a module may use another only if `needed` sees that it does.
#[test]
fn each_module_brings_what_it_uses() {
    for module in MODULES {
        let lines = module.text.lines().filter(|line| line.starts_with(['l', 'm']));
        let name =
            lines.flat_map(|line| line.split(' ').skip(1).find(|word| *word != "rec")).last();
        let text = format!("(* {} {} *)", module.name, name.unwrap_or_default());
        let chosen = (1..).zip(MODULES).zip(needed([text.as_str()])).filter(|pair| pair.1);
        let library: Vec<_> = chosen
            .map(|((id, m), _)| Unit { module: m.name, file: FileId(id), text: m.text })
            .collect();
        assert!(library.iter().any(|unit| unit.text == module.text), "{text} leaves it out");
        let compiled = compile(&library, Unit { module: "Main", file: FileId(0), text: &text });
        assert_eq!(compiled.diagnostics, [], "{}", module.file);
    }
}

#[test]
fn a_program_reads_only_what_it_names() {
    let files = |text| {
        let chosen = MODULES.iter().zip(needed([text])).filter(|pair| pair.1);
        Vec::from_iter(chosen.map(|(module, _)| module.file.trim_start_matches("<library>/")))
    };
    assert_eq!(files("Interval.make (Atomic.get c)"), ["stdlib.ml", "atomic.ml"]);
    assert_eq!(files("Array.make (List.length xs)"), ["stdlib.ml", "list.ml", "array.ml"]);
    assert_eq!(files("open List let f = map"), ["stdlib.ml", "list.ml", "list_walks.ml"]);
}
