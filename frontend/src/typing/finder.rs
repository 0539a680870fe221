//! Finds the definition of the name at one place, by listening to lookups.

use super::Typer;
use super::modules::Module;
use super::notation::LOST;
use super::scope::{Member, Value};
use crate::Unit;
use crate::span::{FileId, Span};
use crate::syntax::ast::Name;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Its clones share the answer, which so outlives a typer that fails.
#[derive(Clone)]
pub struct Finder(Rc<Search>);

struct Search {
    file: FileId,
    text: Box<str>,
    offset: u32,
    /// For the name that has the offset, and for one that ends there. A signature or a functor is
    /// read many times, and the first reading is that of the text for its own sake.
    found: [Cell<Option<Span>>; 2],
    members: RefCell<FxHashMap<Member, Span>>,
    modules: RefCell<Vec<(Module, Span)>>,
}

impl Finder {
    pub fn new(within: Unit, offset: u32) -> Self {
        let (found, members, modules) = Default::default();
        let (file, text) = (within.file, within.text.into());
        Finder(Search { file, text, offset, found, members, modules }.into())
    }

    pub fn found(&self) -> Option<Span> {
        self.0.found.iter().find_map(Cell::get)
    }
}

impl Typer {
    pub(super) fn used(&self, name: &Name, definition: impl FnOnce() -> Option<Span>) {
        let Some(Finder(search)) = &self.finder else { return };
        let Span { file, start, end } = name.span;
        // A name that stands for a notation has the span of other text.
        let is_written = || {
            let written = search.text.get(start as usize..end as usize);
            let rest = written
                .and_then(|text| text.trim_matches(['(', ' ', ')']).strip_prefix(&name.text));
            rest.is_some_and(|rest| matches!(rest.trim(), "" | "."))
        };
        if file == search.file && (start..=end).contains(&search.offset) && is_written() {
            let found = &search.found[usize::from(search.offset == end)];
            found.set(found.get().or_else(definition));
        }
    }

    pub(super) fn definition_of(&self, value: &Value) -> Option<Span> {
        match *value {
            Value::Variable(id, _) => Some(self.program[id].span),
            Value::Predicate(id) => Some(self.program[id].signature.span),
            Value::Logic(id) => Some(self.program[id].signature.span),
            Value::Lemma(id) => Some(self.program[id].signature.span),
            Value::Lost(definition) => Some(definition),
            _ => None,
        }
    }

    pub(super) fn declared_member(&self, member: Member, name: &Name) {
        if let Some(Finder(search)) = &self.finder {
            search.members.borrow_mut().insert(member, name.span);
        }
    }

    pub(super) fn used_member(&self, name: &Name, member: Member) {
        self.used(name, || match member.owner {
            LOST => Some(self.lost_members[member.index]),
            _ => self.finder.as_ref()?.0.members.borrow().get(&member).copied(),
        });
    }

    pub(super) fn declared_module(&self, module: &Module, span: Span) {
        if let Some(Finder(search)) = &self.finder {
            search.modules.borrow_mut().push((module.clone(), span));
        }
    }

    pub(super) fn used_module(&self, name: &Name, module: &Module) {
        let is_it = |other: &Module| match (module, other) {
            (Module::Structure(one), Module::Structure(other)) => Rc::ptr_eq(one, other),
            (Module::Functor(one), Module::Functor(other)) => Rc::ptr_eq(one, other),
            _ => false,
        };
        self.used(name, || match module {
            Module::Lost(definition) => Some(*definition),
            _ => {
                let all = self.finder.as_ref()?.0.modules.borrow();
                all.iter().find(|(other, _)| is_it(other)).map(|found| found.1)
            }
        });
    }
}
