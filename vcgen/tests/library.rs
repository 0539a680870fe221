//! A contract of the library that is not `trusted` is listed in no report, so it must be proved.

use vantage_frontend::core::{Definition, Scope};
use vantage_frontend::{Unit, compile, span::FileId};
use vantage_specs::MODULES;
use vantage_vcgen::{Options, Status, tasks, verify};

#[test]
fn the_library_meets_its_contracts() {
    let units =
        (1..).zip(MODULES).map(|(id, m)| Unit { module: m.name, file: FileId(id), text: m.text });
    let library: Vec<_> = units.collect();
    let mut program =
        compile(&library, Unit { module: "Main", file: FileId(0), text: "" }).program.unwrap();
    let mut verified = Vec::new();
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
            assert_eq!(report.diagnostics, [], "{}", report.name);
            verified.extend((report.status == Status::Verified).then_some(report.name));
        }
    }
    for name in ["List.length", "Auth.t", "Rw.t", "Rw.exc_finish", "Frac.borrow"] {
        assert!(verified.iter().any(|found| found == name), "{name} is not in {verified:?}");
    }
}
