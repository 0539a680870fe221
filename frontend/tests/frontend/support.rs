use vantage_frontend::core::{Definition, Program};
use vantage_frontend::diagnostic::Severity;
use vantage_frontend::span::FileId;
use vantage_frontend::{Compiled, Unit};

pub fn library() -> Vec<Unit<'static>> {
    let modules = vantage_specs::MODULES.iter().zip(1..);
    modules
        .map(|(each, file)| Unit { module: each.name, file: FileId(file), text: each.text })
        .collect()
}

/// Compiles on a stack of the size that the interface asks for, and looks at the result there.
pub fn compiled<T: Send>(text: &str, look: impl FnOnce(Compiled) -> T + Send) -> T {
    let run = || {
        look(vantage_frontend::compile(&library(), Unit { module: "Main", file: FileId(0), text }))
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, run);
        thread.expect("a thread starts").join().unwrap_or_else(|_| panic!("a panic on:\n{text}"))
    })
}

/// The diagnostics must be exactly those marked in the source, each as `«code:place»`.
#[track_caller]
pub fn check(marked: &str) {
    let mut pieces = marked.split('«');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut expected = Vec::new();
    for piece in pieces {
        let (mark, rest) = piece.split_once('»').expect("a mark is closed");
        let (code, place) = mark.split_once(':').expect("a mark has a code");
        expected.push((code, text.len(), place));
        text.extend([place, rest]);
    }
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
