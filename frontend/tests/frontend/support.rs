use vantage_frontend::core::{Definition, Function, Program, Scope};
use vantage_frontend::diagnostic::Severity;
use vantage_frontend::span::FileId;
use vantage_frontend::{Compiled, Module, Unit};

pub fn library() -> Vec<Unit<'static>> {
    let modules = vantage_specs::MODULES.iter().zip(1..);
    modules
        .map(|(each, file)| Unit { module: each.name, file: FileId(file), text: each.text })
        .collect()
}

/// Counts each unsupported item as an error, so that no test passes by leaving one out.
fn with_losses(mut found: Compiled) -> Compiled {
    if let Some(program) = found.program.take_if(|program| !program.unsupported.is_empty()) {
        found.diagnostics.extend(program.unsupported.into_iter().map(|item| item.reason));
        found.diagnostics.sort_by_key(|each| each.primary.span);
        found.diagnostics.dedup();
    }
    found
}

/// Compiles on a stack of the size that the interface asks for, and looks at the result there.
pub fn compiled<T: Send>(text: &str, look: impl FnOnce(Compiled) -> T + Send) -> T {
    let run = || {
        look(with_losses(vantage_frontend::compile(
            &library(),
            Unit { module: "Main", file: FileId(0), text },
        )))
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, run);
        thread.expect("a thread starts").join().unwrap_or_else(|_| panic!("a panic on:\n{text}"))
    })
}

/// The text without its marks, and the code, start and text of each.
fn unmarked(marked: &str) -> (String, Vec<(&str, usize, &str)>) {
    let mut pieces = marked.split('«');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut expected = Vec::new();
    for piece in pieces {
        let (mark, rest) = piece.split_once('»').expect("a mark is closed");
        let (code, place) = mark.split_once(':').expect("a mark has a code");
        expected.push((code, text.len(), place));
        text.extend([place, rest]);
    }
    (text, expected)
}

/// The diagnostics must be exactly those marked in the source, each as `«code:place»`.
#[track_caller]
pub fn check(marked: &str) {
    let (text, expected) = unmarked(marked);
    let (accepted, diagnostics) =
        compiled(&text, |found| (found.program.is_some(), found.diagnostics));
    let found = diagnostics.iter().map(|each| {
        let place = each.primary.span.start as usize..each.primary.span.end as usize;
        (each.code.name(), place.start, text.get(place).unwrap_or("<library>"))
    });
    let messages: Vec<_> = diagnostics.iter().map(|each| &each.message).collect();
    assert_eq!(found.collect::<Vec<_>>(), expected, "{messages:?} in:\n{text}");
    assert_eq!(accepted, diagnostics.iter().all(|each| each.severity == Severity::Warning));
}

pub const FIRST_FILE: u32 = 1000;

/// Like [`check`] for several files, such as `("Lock.mli", text)`. The last module is the main one.
#[track_caller]
pub fn check_files(files: &[(&str, &str)]) -> Compiled {
    check_files_with(files, vantage_frontend::compile_module)
}

#[track_caller]
pub fn check_files_with(
    files: &[(&str, &str)],
    compile: fn(&[Unit], &[Module], Module) -> Compiled,
) -> Compiled {
    let texts: Vec<_> = files.iter().map(|(_, marked)| unmarked(marked)).collect();
    let (mut modules, mut expected) = (Vec::<Module>::new(), Vec::new());
    for (((path, _), (text, marks)), file) in files.iter().zip(&texts).zip(FIRST_FILE..) {
        let (name, extension) = path.split_once('.').expect("a file has an extension");
        if modules.last().is_none_or(|last| last.name != name) {
            modules.push(Module { name, implementation: None, interface: None });
        }
        let module = modules.last_mut().expect("a module");
        let part =
            if extension == "ml" { &mut module.implementation } else { &mut module.interface };
        *part = Some(Unit { module: name, file: FileId(file), text });
        expected.extend(
            marks.iter().map(|(code, start, place)| (*code, file, *start, start + place.len())),
        );
    }
    let main = modules.pop().expect("a module");
    let compiled = with_losses(compile(&library(), &modules, main));
    let found = compiled.diagnostics.iter().map(|each| {
        let span = each.primary.span;
        (each.code.name(), span.file.0, span.start as usize, span.end as usize)
    });
    assert_eq!(found.collect::<Vec<_>>(), expected, "{:?} in:\n{files:?}", compiled.diagnostics);
    compiled
}

pub fn exports(program: &Program) -> Vec<&str> {
    program.exports.iter().map(|export| export.name.as_str()).collect()
}

/// The names of the functions and lemmas that are to be proved.
pub fn checked(program: &Program) -> Vec<&str> {
    let groups = program.definitions.iter().filter_map(|each| match each {
        Definition::Functions(group, Scope::Checked) => Some(&group.members),
        _ => None,
    });
    let lemmas = program.lemmas.iter().map(|each| &each.signature);
    let lemmas = lemmas.filter(|each| each.scope == Scope::Checked).map(|each| &*each.name);
    groups.flatten().map(|(id, _)| &*program[*id].name).chain(lemmas).collect()
}

/// The last top-level function of this name.
#[track_caller]
pub fn function<'p>(program: &'p Program, name: &str) -> &'p Function {
    let groups = program.definitions.iter().filter_map(|each| match each {
        Definition::Functions(group, _) => Some(&group.members),
        _ => None,
    });
    &groups.flatten().rfind(|(id, _)| program[*id].name == name).expect("the function exists").1
}

/// The notes of all the diagnostics, one to a line.
pub fn notes(text: &str) -> String {
    let all = compiled(text, |found| found.diagnostics);
    all.into_iter().flat_map(|each| each.notes).collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn program(text: &str) -> Program {
    let found = compiled(text, |found| found);
    found.program.unwrap_or_else(|| panic!("{:?} in:\n{text}", found.diagnostics))
}

/// The last definition, written out with no spans.
#[track_caller]
pub fn outline(text: &str) -> String {
    let program = program(text);
    let last: Option<&Definition> = program.definitions.last();
    let full = format!("{last:?}");
    let mut pieces = full.split("Span {");
    let first = pieces.next().into_iter();
    first.chain(pieces.filter_map(|piece| Some(piece.split_once('}')?.1))).collect()
}

/// Each pair gives the same core when put for the `$` of the frame.
#[track_caller]
pub fn same(frame: &str, pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        let [one, other] = [left, right].map(|side| outline(&frame.replace('$', side)));
        assert!(one == other, "`{left}` differs from `{right}`");
    }
}
