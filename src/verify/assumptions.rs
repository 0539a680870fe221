//! What a run relies on and does not prove.

use crate::{compile::CompiledFile, report::Assumption};
use std::collections::BTreeSet;
use vantage_frontend::span::{FileId, Span};
use vantage_vcgen::{ItemReport, Options};

const UNBOUNDED_INTEGERS: &str = "integers are unbounded in proofs: overflow is not checked";

/// `proved` has the modules that this run checked and found no fault in.
pub fn list(
    items: &[ItemReport],
    files: &[CompiledFile],
    proved: &BTreeSet<FileId>,
    options: &Options,
) -> Vec<Assumption> {
    let contracts = items
        .iter()
        .flat_map(|item| &item.assumptions)
        .filter(|used| used.proved_with.is_none_or(|file| !proved.contains(&file)))
        .map(|used| (used.span, used.message.clone()));
    // A client needs more of a module than the contracts that it calls: that its top-level effects
    // are safe, its logic functions terminate, and its predicates are as they are declared.
    let imports = files.iter().flat_map(|file| &file.imports);
    let modules = imports.filter(|(_, file)| !proved.contains(file)).map(|(name, file)| {
        let message = format!("the module `{name}` verifies, which this run does not show");
        (Span { file: *file, start: 0, end: 0 }, message)
    });
    let used: BTreeSet<_> = contracts.chain(modules).collect();
    let used = used.into_iter().map(|(span, message)| Assumption { message, span: Some(span) });
    let unbounded = Assumption { message: UNBOUNDED_INTEGERS.to_owned(), span: None };
    (!options.check_overflow).then_some(unbounded).into_iter().chain(used).collect()
}
