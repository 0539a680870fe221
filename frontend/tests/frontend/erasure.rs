use crate::support::library;
use vantage_frontend::core::*;
use vantage_frontend::span::FileId;
use vantage_frontend::{Unit, compile_code};

#[test]
fn code_alone_has_nothing_of_the_annotations() {
    let text = "type t = { a : int (*@ field g : int *) }
        (*@ predicate p = true  ghost let g = 1 *) (* @ requires *) (*@ ) 12ab é (*@ *) *)
        let f m = (*@ ensures nonsense *) Mutex.lock m; (*@ assert false *) { a = 1 }";
    let compiled = compile_code(&library(), Unit { module: "Main", file: FileId(0), text });
    assert_eq!(compiled.diagnostics, []);
    let program = compiled.program.expect("there is no error");
    assert!(program.predicates.is_empty() && program.logic_functions.is_empty());
    let Some(TypeKind::Record(fields)) = program.types.last().map(|last| &last.kind) else {
        panic!("`t` is the last type")
    };
    assert_eq!(fields.len(), 1);
    let core = format!("{:?}", program.definitions);
    assert!(!core.contains("Contract") && !core.contains("Ghost"));
}
