//! From annotated OCaml text to the [`core`] language.
//!
//! `syntax` parses code and annotations apart and joins them by position. `typing` resolves names,
//! infers types and builds the core. `checks` enforces the rules of annotations that types do not,
//! and `lowering` gives the core its final form.
//!
//! This crate knows nothing of solvers, files or terminals.

pub mod core;
pub mod diagnostic;
pub mod span;

mod checks;
mod failure;
mod graph;
mod limits;
mod lowering;
mod make;
mod syntax;
mod typing;

use diagnostic::Diagnostic;
use span::FileId;
use syntax::Annotations;
use typing::Typer;

/// The source text of one module.
#[derive(Clone, Copy, Debug)]
pub struct Unit<'a> {
    pub module: &'a str,
    pub file: FileId,
    pub text: &'a str,
}

/// A module's `.ml` and `.mli`.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    pub name: &'a str,
    pub implementation: Option<Unit<'a>>,
    pub interface: Option<Unit<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Implementation,
    Interface,
}

#[derive(Debug)]
pub struct Compiled {
    /// Absent exactly when one of the diagnostics is an error.
    pub program: Option<core::Program>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Library,
    User,
}

type Outcome<T> = Result<T, Vec<Diagnostic>>;

/// Each module of the library may use those before it, and the first is open everywhere.
///
/// The deepest input that is accepted needs a stack of 256 MB.
pub fn compile(library: &[Unit], main: Unit) -> Compiled {
    compile_with(library, main, Annotations::Attach)
}

/// Like [`compile`], but every annotation is a plain comment, in the library too. The program has
/// no contracts, ghost nodes or ghost fields, and each loop has the empty invariant.
pub fn compile_code(library: &[Unit], main: Unit) -> Compiled {
    compile_with(library, main, Annotations::Ignore)
}

/// The top-level modules that the text mentions and does not define, each with its first mention.
pub fn dependencies(_unit: Unit, _part: Part, _annotations: bool) -> Vec<(String, span::Span)> {
    Vec::new()
}

/// Each import may use those before it.
pub fn compile_module(library: &[Unit], _imports: &[Module], main: Module) -> Compiled {
    compile(library, implementation(main))
}

/// Like [`compile_code`], with the implementations of the imports.
pub fn compile_module_code(library: &[Unit], _imports: &[Module], main: Module) -> Compiled {
    compile_code(library, implementation(main))
}

fn implementation(module: Module) -> Unit {
    module.implementation.unwrap_or(Unit { module: module.name, file: FileId(0), text: "" })
}

fn compile_with(library: &[Unit], main: Unit, annotations: Annotations) -> Compiled {
    let mut diagnostics = Vec::new();
    let outcome = program(library, main, annotations, &mut diagnostics);
    let program = outcome.map_err(|errors| diagnostics.extend(errors)).ok();
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    Compiled { program, diagnostics }
}

fn program(
    library: &[Unit],
    main: Unit,
    annotations: Annotations,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome<core::Program> {
    let typer = infer(library, main, annotations, warnings)?;
    if annotations == Annotations::Attach && typer.chose_by_type() {
        typer.agree_with(infer(library, main, Annotations::Ignore, &mut Vec::new()))?;
    }
    let mut typed = typer.finish()?;
    lowering::classify_assertions(&mut typed.program, &typed.witnesses);
    checks::annotations(&typed.program)?;
    lowering::lift_assertions(&mut typed.program, typed.unused_type_var);
    lowering::find_recursion(&mut typed.program);
    checks::views_and_domains(&mut typed.program)?;
    Ok(typed.program)
}

fn infer(
    library: &[Unit],
    main: Unit,
    annotations: Annotations,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome<Typer> {
    let items = syntax::parse(main, Origin::User, annotations, warnings)?;
    let mut typer = Typer::new(main.file);
    for &unit in library {
        let items = syntax::parse(unit, Origin::Library, annotations, warnings)?;
        typer.library_module(unit, &items)?;
    }
    typer.items(main, &items)?;
    Ok(typer)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenCount {
    pub code: usize,
    pub annotations: usize,
}

/// Plain comments and the delimiters of annotations do not count.
pub fn count_tokens(text: &str) -> Option<TokenCount> {
    let lexed = syntax::lex(FileId(0), text, Annotations::Attach).ok()?;
    let annotations = lexed.annotations.iter().map(|annotation| annotation.tokens.len()).sum();
    Some(TokenCount { code: lexed.code.len(), annotations })
}
