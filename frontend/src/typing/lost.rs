//! Items that use what Vantage gives no meaning. The names of such an item stay in scope, as
//! *lost* ones, so that what uses them is unsupported too, and cannot mean an earlier definition.

use super::lookup::certain;
use super::modules::{Module, ModuleType};
use super::notation::LOST;
use super::scope::{Mark, Member, Names, TypeName, Value};
use super::{Mode, Typer, stdlib_names};
use crate::Origin;
use crate::core::{Demand, Scope, Unsupported};
use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail, not_supported};
use crate::make::plain;
use crate::pipeline::Goal;
use crate::span::{FileId, Span};
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::effects::Effects;
use crate::syntax::modules::{ModuleExpr, ModuleExprKind};
use crate::syntax::names::{Space, definitions, item_names};

/// What there was before an item.
struct Checkpoint {
    scope: Mark,
    own: Mark,
    level: u32,
    mode: Mode,
    lengths: [usize; 10],
}

/// What the library lacks has an empty definition.
pub fn uses_lost<T>(name: impl std::fmt::Display, at: Span, definition: Span) -> Fallible<T> {
    if definition.start == definition.end {
        let message = format!("`{name}` is not in the library that Vantage knows");
        return fail(Code::Unsupported, at, message);
    }
    let error = Diagnostic::error(
        Code::Unsupported,
        at,
        format!("this uses `{name}`, which is not supported"),
    );
    Err(error.related(definition, "it is defined here").into())
}

impl Typer {
    /// Runs `read` on the item, and goes on without the item if it is unsupported.
    pub(super) fn or_lose(
        &mut self,
        item: &Item,
        read: impl FnOnce(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        let (before, outer) = (self.checkpoint(), self.doubt.take());
        let outcome = match (&item.kind, item.extension) {
            (_, Some(span)) => Err(not_supported(span, "extension nodes").into()),
            (ItemKind::Extension, _) => Err(not_supported(item.span, "extension nodes").into()),
            (
                ItemKind::Unsupported(what, _, names) | ItemKind::UnsupportedEffect(what, _, names),
                _,
            ) => Err(not_supported(names.first().map_or(item.span, |name| name.span), what).into()),
            _ => read(self),
        };
        let doubt = std::mem::replace(&mut self.doubt, outer);
        let Err(mut error) = outcome else { return Ok(()) };
        let is_missing = self.missing_module.take() == Some(error.primary.span);
        let demand = match &item.kind {
            _ if item.annotated => Demand::Annotated,
            _ if self.runs_own_code(item) && self.context.effects == Scope::Checked => {
                Demand::Needed
            }
            _ if self.is_matching && !is_plain_member(item) => Demand::Needed,
            _ => Demand::Optional,
        };
        let may_be_missing = matches!(self.goal, Goal::Check | Goal::Erase)
            || demand == Demand::Optional && !binds_any_name(item);
        match (error.code, doubt) {
            _ if self.origin == Origin::Library => return Err(error),
            (Code::Unsupported, _) => {}
            // It may be a slip of the pen as well as a library with no `.mli` here.
            (Code::Type, _) if is_missing && may_be_missing => error.code = Code::Unsupported,
            (Code::Type, Some((span, what))) => {
                *error = not_supported(span, what).related(error.primary.span, error.message)
            }
            _ => return Err(error),
        }
        if self.goal == Goal::Run && Effects::of(item).may_run_code() {
            return Err(error);
        }
        self.roll_back(before);
        self.lost_items.push(item.span);
        self.lose(item);
        self.record_loss(item, *error, demand);
        Ok(())
    }

    /// Whether code of the program, as opposed to that of a library that is unknown, may run in it.
    fn runs_own_code(&self, item: &Item) -> bool {
        let is_own = |functor: &&ModuleExpr| match &functor.kind {
            ModuleExprKind::Path(path) => {
                let first = path.modules.first().unwrap_or(&path.name);
                let found = self.scope.modules.find(&first.text).next();
                certain(&self.scope, first.span).is_err()
                    || found.is_some_and(|found| !found.is_in_library())
            }
            other => !matches!(other, ModuleExprKind::Apply(..)),
        };
        let effects = Effects::of(item);
        effects.evaluates || effects.functors.iter().any(is_own)
    }

    fn checkpoint(&self) -> Checkpoint {
        let program = &self.program;
        let lengths = [
            program.predicates.len(),
            program.logic_functions.len(),
            program.lemmas.len(),
            program.algebras.len(),
            program.definitions.len(),
            program.exports.len(),
            self.claims.len(),
            self.overloads.len(),
            self.choices.len(),
            self.outline.len(),
        ];
        let (scope, own) = (self.scope.mark(), self.own.mark());
        Checkpoint { scope, own, level: self.table.level, mode: self.mode, lengths }
    }

    fn roll_back(&mut self, Checkpoint { scope, own, level, mode, lengths }: Checkpoint) {
        let program = &mut self.program;
        program.predicates.truncate(lengths[0]);
        program.logic_functions.truncate(lengths[1]);
        program.lemmas.truncate(lengths[2]);
        program.algebras.truncate(lengths[3]);
        program.definitions.truncate(lengths[4]);
        program.exports.truncate(lengths[5]);
        self.claims.truncate(lengths[6]);
        self.overloads.truncate(lengths[7]);
        self.choices.truncate(lengths[8]);
        self.outline.truncate(lengths[9]);
        self.aliases.retain(|one, other| one.exists_in(program) && other.exists_in(program));
        self.scope.restore(scope);
        self.own.restore(own);
        self.table.equations.clear();
        self.matched_tags.clear();
        (self.table.level, self.mode, self.open_witnesses) = (level, mode, None);
    }

    fn lose(&mut self, item: &Item) {
        let mut names = Names::default();
        for (space, name) in definitions(item) {
            self.bind_lost(&mut names, space, &name.text, name.span);
        }
        if binds_any_name(item) {
            names.unknown.bind("", item.span);
        }
        self.scope.open(&names);
        if !matches!(item.kind, ItemKind::Open(_) | ItemKind::OpenModule(_)) {
            self.own.open(&names);
        }
    }

    fn bind_lost(&mut self, names: &mut Names, space: Space, text: &str, span: Span) {
        let member = Member { owner: LOST, index: self.lost_members.len() };
        self.lost_members.push(span);
        let (params, meaning) = (Vec::new(), plain(LOST));
        match space {
            Space::Value => names.values.bind(text, Value::Lost(span)),
            Space::Constructor => names.constructors.bind(text, member),
            Space::Field => names.fields.bind(text, member),
            Space::Type => {
                names.types.bind(text, TypeName { params, meaning, ghost: false, span: Some(span) })
            }
            Space::Module => names.modules.bind(text, Module::Lost(span)),
            Space::ModuleType => names.module_types.bind(text, ModuleType::Lost(span)),
        }
    }

    /// Adds what OCaml's module has and the library's lacks, so that an `open` hides those names too.
    pub(super) fn add_lacking(&mut self, names: &mut Names, module: &str, file: FileId) {
        for real in stdlib_names::values_of(module).split_whitespace() {
            if names.values.find(real).next().is_none() {
                names.values.bind(real, Value::Lacking);
            }
        }
        for (space, all) in stdlib_names::others_of(module) {
            for name in all.split_whitespace() {
                self.bind_lost(names, *space, name, Span { file, start: 0, end: 0 });
            }
        }
    }

    fn record_loss(&mut self, item: &Item, mut reason: Diagnostic, demand: Demand) {
        let runs_here = Effects::of(item).may_run_code() && self.context.effects == Scope::Checked;
        if runs_here {
            self.lost_effect.get_or_insert(self.in_module(item.span));
        }
        let is_checked = match self.is_matching {
            true => demand != Demand::Optional && self.context.obligations == Scope::Checked,
            false => self.program.owns(item.span) || runs_here,
        };
        if !is_checked || self.goal == Goal::Run {
            return;
        }
        let place = self.in_module(item.span);
        if !self.program.owns(reason.primary.span) {
            let elsewhere = std::mem::replace(&mut reason.primary.span, place);
            reason = reason.related(elsewhere, "this is the reason");
        }
        for (name, span) in item_names(item) {
            let (name, span) = (name.map(|name| self.qualified(name)), self.in_module(span));
            // A signature or a functor is read at each use.
            match self.program.unsupported.iter_mut().find(|known| known.span == span) {
                Some(known) => known.demand = known.demand.max(demand),
                None => {
                    let reason = reason.clone();
                    self.program.unsupported.push(Unsupported { name, span, reason, demand })
                }
            }
        }
    }

    /// What a later effect finds depends on what each earlier one did.
    pub(super) fn after_supported_effects(&self, item: &Item) -> Fallible<()> {
        match self.lost_effect {
            Some(earlier)
                if self.goal == Goal::Prove
                    && self.context.effects == Scope::Checked
                    && (Effects::of(item).evaluates || matches!(item.kind, ItemKind::Ghost(_))) =>
            {
                let message = "this runs after code that is not supported";
                let error = Diagnostic::error(Code::Unsupported, item.span, message);
                Err(error.related(earlier, "what this does is unknown").into())
            }
            _ => Ok(()),
        }
    }
}

fn binds_any_name(item: &Item) -> bool {
    use ItemKind::*;
    matches!(item.kind, Open(_) | OpenModule(_) | Include(_) | IncludeType(_) | Extension)
}

/// A signature that declares it makes no promise that a proof could rely on.
fn is_plain_member(item: &Item) -> bool {
    !matches!(
        item.kind,
        ItemKind::Exception(_) | ItemKind::DeclaredModule(..) | ItemKind::IncludeType(_)
    )
}
