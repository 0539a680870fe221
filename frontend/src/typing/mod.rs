//! Resolves names and infers types (Hindley-Milner, with levels), building the core as it goes.
//!
//! Until [`Typer::finish`], the types in the core may contain solved variables, and an overloaded
//! operation has its form for real references, arrays and integers.

mod agreement;
mod algebra;
mod arms;
mod assertion;
mod binding;
mod builtin;
mod call;
mod cell;
mod closing;
mod constructor;
mod contract;
mod control;
mod data;
mod declaration;
mod erase;
mod expr;
mod finder;
mod finish;
mod function;
mod ghost_type;
mod higher_order;
mod history;
mod item;
mod labels;
mod lookup;
mod lost;
mod machine;
mod modules;
mod mutable_pattern;
mod notation;
mod outline;
mod overload;
mod padding;
mod pattern;
mod polymorphism;
mod possible;
mod primitive;
mod printf;
mod rows;
mod scope;
mod show;
mod split_tuple;
mod statement;
mod stdlib_names;
mod table;
mod tags;
mod type_decl;
mod types;

pub use finder::Finder;
pub use modules::Parsed;

use crate::checks::Claim;
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, too_deep};
use crate::lowering::Declared;
use crate::pipeline::Goal;
use crate::span::{FileId, Span};
use crate::{Origin, limits};
use function::Callee;
use modules::{Context, Inherited, Units};
use overload::Overload;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::{Member, Names, Role, Value};
use std::rc::Rc;
use table::Table;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Code,
    Annotation,
}

pub struct Typer {
    program: Program,
    table: Table,
    scope: Names,
    /// What the current structure or signature has defined so far.
    own: Names,
    context: Context,
    units: Units,
    goal: Goal,
    /// The functors and module types that have been read once for their own sake.
    examined: FxHashSet<Span>,
    /// The contracts that functions of the current item may take, by the span of their names.
    inherited: FxHashMap<Span, Inherited>,
    /// The declarations of signatures that stand for those of structures.
    aliases: FxHashMap<Declared, Declared>,
    claims: Vec<Claim>,
    /// The values of the library's first module, private ones too, whatever shadows them.
    prelude: FxHashMap<String, Value>,
    /// The library's `'a ref`.
    reference: Option<TypeId>,
    option: Option<TypeId>,
    notations: FxHashMap<notation::Notation, TypeId>,
    erasure: erase::Erasure,
    /// Of the constructors of GADTs.
    schemes: FxHashMap<Member, Rc<constructor::Scheme>>,
    inline_records: FxHashSet<TypeId>,
    /// Generics of variables that the core does not have.
    row_generics: FxHashMap<VarId, Vec<TypeVar>>,
    refinements: FxHashMap<VarId, arms::Refinement>,
    /// The patterns of tags in the matches being read, with their types.
    matched_tags: Vec<(Span, Type)>,
    /// Where this item has something that is typed less finely than in OCaml, and what that is. A
    /// type error may then be no fault of the program.
    doubt: Option<(Span, &'static str)>,
    /// Where the last module was named that could not be found.
    missing_module: std::cell::Cell<Option<Span>>,
    /// For [`Program::has_locations`].
    has_locations: std::cell::Cell<bool>,
    /// Whether a signature is being matched, and not declared.
    is_matching: bool,
    /// In this module and in others.
    lost_items: Vec<Span>,
    /// Where each lost constructor or field was declared, by its index.
    lost_members: Vec<Span>,
    /// The first item of the module that may have an effect, and is unsupported.
    lost_effect: Option<Span>,
    outline: Vec<outline::Listed>,
    origin: Origin,
    mode: Mode,
    /// The variables such as `'a` written in the current item.
    type_names: FxHashMap<String, Type>,
    overloads: Vec<(Overload, Span)>,
    /// The `?x` and `_` of the nearest scope for them, if there is one.
    open_witnesses: Option<Vec<VarId>>,
    witnesses: FxHashSet<VarId>,
    /// Every variable that an annotation has bound, in order.
    ghosts: Vec<VarId>,
    callees: FxHashMap<VarId, Callee>,
    choices: Vec<(Span, agreement::Choice)>,
    /// The calls that leave out their labels, by their function and first argument. One in a functor
    /// does so in each copy too, where the result may turn out to be a function.
    unlabelled_calls: FxHashSet<[Span; 2]>,
    /// The abstract types that have a parameter marked with `+`.
    covariant: FxHashSet<TypeId>,
    type_spans: FxHashMap<TypeId, Span>,
    /// The result type of the innermost function, if its contract is atomic.
    commits: Option<Type>,
    /// The `ensures` clauses of this item whose `result` is a function written just after them,
    /// with what to do if that was not meant.
    function_results: Vec<(Span, &'static str)>,
    finder: Option<Finder>,
    depth: usize,
    size: usize,
}

impl Typer {
    pub fn new(
        file: FileId,
        interface: Option<FileId>,
        goal: Goal,
        finder: Option<Finder>,
    ) -> Self {
        let mut typer = Typer {
            program: Program::new(file, interface),
            table: Table::default(),
            scope: Names::default(),
            own: Names::default(),
            context: Context::given(String::new(), None),
            units: Units::default(),
            goal,
            examined: FxHashSet::default(),
            inherited: FxHashMap::default(),
            aliases: FxHashMap::default(),
            claims: Vec::new(),
            prelude: FxHashMap::default(),
            reference: None,
            option: None,
            notations: FxHashMap::default(),
            erasure: erase::Erasure::default(),
            schemes: FxHashMap::default(),
            inline_records: FxHashSet::default(),
            row_generics: FxHashMap::default(),
            refinements: FxHashMap::default(),
            matched_tags: Vec::new(),
            has_locations: false.into(),
            doubt: None,
            missing_module: None.into(),
            is_matching: false,
            lost_items: Vec::new(),
            lost_members: Vec::new(),
            lost_effect: None,
            outline: Vec::new(),
            origin: Origin::Library,
            mode: Mode::Code,
            type_names: FxHashMap::default(),
            overloads: Vec::new(),
            open_witnesses: None,
            witnesses: FxHashSet::default(),
            ghosts: Vec::new(),
            callees: FxHashMap::default(),
            choices: Vec::new(),
            unlabelled_calls: FxHashSet::default(),
            covariant: FxHashSet::default(),
            type_spans: FxHashMap::default(),
            commits: None,
            function_results: Vec::new(),
            finder,
            depth: 0,
            size: 0,
        };
        typer.declare_builtins();
        typer
    }

    /// Makes a variable, without bringing its name into scope.
    fn variable(&mut self, name: &str, ty: &Type, span: Span) -> VarId {
        let id = VarId(self.program.variables.len() as u32);
        let variable =
            Variable { name: name.to_owned(), ty: ty.clone(), generics: Vec::new(), span };
        self.program.variables.push(variable);
        match self.mode {
            Mode::Annotation => self.ghosts.push(id),
            Mode::Code => self.table.mark_real(ty),
        }
        id
    }

    fn bind(&mut self, id: VarId, role: Role) {
        self.scope.values.bind(&self.program[id].name, Value::Variable(id, role));
    }

    /// The role of a variable that a pattern binds here.
    fn role(&self) -> Role {
        if self.mode == Mode::Code { Role::Real } else { Role::Ghost }
    }

    /// A function and its model in the logic may share a name, if one module has both. The model
    /// then stays on top, and code looks past it.
    fn bind_beneath_model(&mut self, name: &str, id: VarId) {
        self.scope.values.bind(name, Value::Variable(id, Role::Real));
        if let Some(model) = self.own.declaration(name) {
            self.scope.values.bind(name, model.clone());
        }
    }

    fn qualified(&self, name: &str) -> String {
        format!("{}{name}", self.context.qualifier)
    }

    /// The names that `inner` binds end with it.
    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let mark = self.scope.mark();
        let result = inner(self);
        self.scope.restore(mark);
        result
    }

    fn in_annotation<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let outer = std::mem::replace(&mut self.mode, Mode::Annotation);
        let result = inner(self);
        self.mode = outer;
        result
    }

    /// What `inner` builds will lie this many levels further down in the core.
    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        self.size += 1;
        if self.size > limits::PROGRAM_SIZE {
            return fail(Code::Limit, span, "this program is too large");
        }
        if self.depth + levels > limits::NESTING {
            return too_deep(span);
        }
        self.depth += levels;
        let result = inner(self);
        self.depth -= levels;
        result
    }
}

fn type_error<T>(span: Span, message: impl Into<String>) -> Fallible<T> {
    fail(Code::Type, span, message)
}

fn arity_error<T>(
    span: Span,
    name: impl std::fmt::Display,
    wanted: usize,
    given: usize,
) -> Fallible<T> {
    let noun = if wanted == 1 { "argument" } else { "arguments" };
    type_error(span, format!("`{name}` takes {wanted} {noun}, but is given {given}"))
}

fn distinct<'n>(names: impl IntoIterator<Item = &'n crate::syntax::ast::Name>) -> Fallible<()> {
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|name| name.text != "_" && !seen.insert(&name.text)) {
        Some(name) => type_error(name.span, format!("`{}` appears twice here", name.text)),
        None => Ok(()),
    }
}
