//! Runs the phases in order.

use crate::core::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{FileId, Span};
use crate::syntax::Annotations;
use crate::typing::{Finder, Parsed, Typer};
use crate::{Compiled, Module, Origin, Outcome, Part, Reader, Unit, checks, lowering};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Prove,
    /// As for a proof, but an unsupported effect leaves later ones supported, and items are listed.
    Check,
    /// To infer the types that OCaml does, which reads signatures but no annotations.
    Erase,
    Run,
}

impl Goal {
    pub fn reads_annotations(self) -> bool {
        matches!(self, Goal::Prove | Goal::Check)
    }
}

pub struct Sources<'a> {
    pub reader: &'a Reader,
    pub library: &'a [Unit<'a>],
    pub imports: &'a [Module<'a>],
    pub main: Module<'a>,
}

impl<'a> Sources<'a> {
    pub fn compile(&self, goal: Goal) -> Compiled {
        let mut diagnostics = Vec::new();
        let outcome = self.program(goal, &mut diagnostics);
        let program = outcome.map_err(|errors| diagnostics.extend(errors)).ok();
        diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
        // A signature or a functor is read at each use, and shows its faults each time.
        diagnostics.dedup_by(|one, other| one.primary == other.primary && one.code == other.code);
        Compiled { program, diagnostics }
    }

    fn program(&self, goal: Goal, warnings: &mut Vec<Diagnostic>) -> Outcome<Program> {
        // With no annotation to check, the types of the library are all that `check` needs of it.
        if goal == Goal::Check && !self.is_annotated() {
            return self.infer(goal, Annotations::Ignore, None, warnings).map(Typer::outline_only);
        }
        let of_library =
            if goal.reads_annotations() { Annotations::Attach } else { Annotations::Ignore };
        let typer = self.infer(goal, of_library, None, warnings)?;
        if goal.reads_annotations() && typer.chose_by_type() {
            typer.agree_with(self.infer(
                Goal::Erase,
                Annotations::Ignore,
                None,
                &mut Vec::new(),
            ))?;
        }
        let mut typed = typer.finish()?;
        let program = &mut typed.program;
        lowering::resolve_aliases(program, &typed.aliases);
        lowering::classify_assertions(program, &typed.witnesses);
        checks::annotations(program)?;
        lowering::lift_assertions(program, typed.unused_type_var);
        lowering::find_recursion(program);
        checks::views_and_domains(program)?;
        checks::signatures(program, &typed.claims)?;
        Ok(typed.program)
    }

    /// Errors are of no interest: the name may be resolved before one, or in spite of it.
    pub fn definition(&self, within: Unit, offset: u32) -> Option<Span> {
        let finder = Finder::new(within, offset);
        let _ = self.infer(Goal::Check, Annotations::Attach, Some(&finder), &mut Vec::new());
        finder.found()
    }

    fn is_annotated(&self) -> bool {
        let parts = |module: &Module<'a>| {
            [(module.implementation, Part::Implementation), (module.interface, Part::Interface)]
        };
        self.imports.iter().chain([&self.main]).flat_map(parts).any(|(unit, part)| {
            let file =
                unit.map(|unit| self.reader.read(unit, part, Origin::User, Annotations::Attach));
            file.is_some_and(|file| file.tree.as_ref().is_ok_and(|tree| tree.is_annotated))
        })
    }

    fn infer(
        &self,
        goal: Goal,
        of_library: Annotations,
        finder: Option<&Finder>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<Typer> {
        let annotations =
            if goal.reads_annotations() { Annotations::Attach } else { Annotations::Ignore };
        let parse = |unit, part, origin, warnings: &mut Vec<_>| {
            let annotations = if origin == Origin::Library { of_library } else { annotations };
            let file = self.reader.read(unit, part, origin, annotations);
            warnings.extend_from_slice(&file.warnings);
            let items = file.tree.as_ref().map_err(Vec::clone)?.items.clone();
            Outcome::Ok(Parsed { unit, items })
        };
        let main = match (self.main.implementation, self.main.interface) {
            (None, Some(unit)) if matches!(goal, Goal::Check | Goal::Erase) => {
                Parsed { unit, items: Vec::new().into() }
            }
            _ => parse(implementation(self.main)?, Part::Implementation, Origin::User, warnings)?,
        };
        let interface = self.main.interface.filter(|_| goal != Goal::Run);
        let interface = interface
            .map(|unit| parse(unit, Part::Interface, Origin::User, warnings))
            .transpose()?;
        let mut typer = Typer::new(
            main.unit.file,
            self.main.interface.map(|unit| unit.file),
            goal,
            finder.cloned(),
        );
        for &unit in self.library {
            typer.library_module(&parse(unit, Part::Implementation, Origin::Library, warnings)?)?;
        }
        typer.end_library();
        for &import in self.imports {
            let parse = |unit, part| parse(unit, part, Origin::User, &mut Vec::new());
            let interface =
                import.interface.map(|unit| parse(unit, Part::Interface)).transpose()?;
            match interface {
                Some(interface) if goal != Goal::Run => {
                    let proved_with = import.implementation.unwrap_or(interface.unit).file;
                    typer.import_interface(import.name, &interface, proved_with)?
                }
                _ => {
                    let code = parse(implementation(import)?, Part::Implementation)?;
                    typer.import_implementation(import.name, &code, interface.as_ref())?
                }
            }
        }
        typer.main_module(self.main.implementation.map(|_| &main), interface.as_ref())?;
        Ok(typer)
    }
}

fn implementation(module: Module) -> Outcome<Unit> {
    module.implementation.ok_or_else(|| {
        let file = module.interface.map_or(FileId(0), |unit| unit.file);
        let message = format!("the module `{}` has no implementation", module.name);
        vec![Diagnostic::error(Code::Unsupported, Span { file, start: 0, end: 0 }, message)]
    })
}
