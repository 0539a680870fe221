//! Terms, sorts and chunks in the notation of the source.

use super::values::Example;
use crate::assertions::Instance;
use crate::heap::{Chunk, Resource, Share};
use crate::values::Shape;
use crate::verifier::Verifier;
use rustc_hash::FxHashMap;
use vantage_encoding::{Op, Sort, Term};
use vantage_frontend::core::{Cell, Program, TypeKind, VarId};

/// Deeper parts of a term are shown as `_`.
const MAX_DEPTH: usize = 5;

#[derive(Clone, Default)]
pub struct Names {
    /// The first variable of the user's file that each value was bound to.
    pub(super) variables: FxHashMap<Term, String>,
    /// For a view, the atomic cell that an assertion says carries it.
    pub carriers: FxHashMap<Term, Term>,
}

impl Names {
    pub fn get(&self, term: Term) -> Option<&str> {
        self.variables.get(&term).map(String::as_str)
    }
}

impl Verifier<'_> {
    pub fn name(&mut self, value: Term, variable: VarId) {
        let (variable, node) = (&self.program[variable], self.terms.node(value));
        let is_literal = node.args.is_empty() && !matches!(node.op, Op::Apply(_));
        if variable.name != "_" && self.program.owns(variable.span) && !is_literal {
            self.names.variables.entry(value).or_insert_with(|| variable.name.clone());
        }
    }

    /// Calls a value that has no name of its own after the element that it was read from.
    pub fn name_contents(&mut self, chunk: &Chunk) {
        let is_unknown = matches!(self.terms.node(chunk.value).op, Op::Apply(_));
        if is_unknown && self.shape(self.terms.sort(chunk.value)).is_some() && chunk.key.len() == 2
        {
            let name = self.show_key(chunk.resource, &chunk.key);
            self.names.variables.entry(chunk.value).or_insert(name);
        }
    }

    pub fn show(&self, term: Term) -> String {
        self.show_within(self.resolve(term), MAX_DEPTH)
    }

    fn show_within(&self, term: Term, depth: usize) -> String {
        let (terms, node) = (self.terms, self.terms.node(term));
        if let Some(name) = self.names.get(term) {
            return name.to_owned();
        }
        let Some(depth) = depth.checked_sub(1) else { return "_".into() };
        let parts = || node.args.iter().map(|&arg| self.show_within(arg, depth));
        let operands = || parts().map(parenthesised).collect::<Vec<_>>();
        match &node.op {
            Op::Bool(value) => value.to_string(),
            Op::Number(value) => value.to_string(),
            Op::Text(bytes) => format!("{:?}", vantage_frontend::core::readable(bytes)),
            Op::Apply(symbol) => match &*terms.name(*symbol) {
                "_" => "_".into(),
                "" => operands().join(" "),
                field if field.starts_with('.') => match node.args[..] {
                    [_, key] => format!("{}{field}.({})", operands()[0], self.show_index(key)),
                    _ => operands().concat() + field,
                },
                name if node.args.len() == 2
                    && name.ends_with(|c: char| c.is_ascii_punctuation() && !"_'".contains(c)) =>
                {
                    operands().join(&format!(" {name} "))
                }
                name => [vec![name.to_owned()], operands()].concat().join(" "),
            },
            Op::Construct(tag) => {
                let shown = self
                    .shape(node.sort)
                    .and_then(|shape| constructed(self.program, shape, *tag, parts().collect()));
                shown.unwrap_or_else(|| "_".into())
            }
            &Op::Select(_, field) => match (self.shape(terms.sort(node.args[0])), field) {
                (Some(Shape::Tuple(2)), _) => {
                    format!("{} {}", ["fst", "snd"][field], operands()[0])
                }
                _ => match self.record_fields(terms.sort(node.args[0])).get(field) {
                    Some(field) => format!("{}.{}", operands()[0], field.name),
                    None => "_".into(),
                },
            },
            Op::Add => parts()
                .collect::<Vec<_>>()
                .join(" + ")
                .replace("+ -1 * ", "- ")
                .replace("+ -", "- "),
            Op::Mul => operands().join(" * ").replace("(-1)", "-1"),
            Op::Bitwise(op) => operands().join(&format!(" {} ", op.name())),
            Op::Size => format!("Array.length {}", operands()[0]),
            Op::Not => format!("not {}", operands()[0]),
            Op::Bottom => "bottom".into(),
            Op::Join => format!("join {}", operands().join(" ")),
            _ => "_".into(),
        }
    }

    fn show_index(&self, index: Term) -> String {
        let shown = self.show(index);
        let is_tuple = matches!(self.shape(self.terms.sort(index)), Some(Shape::Tuple(_)));
        let inner = shown.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inner.filter(|_| is_tuple).unwrap_or(&shown).to_owned()
    }

    pub fn show_instance(&self, instance: &Instance) -> String {
        self.show_key(Resource::Predicate(instance.symbol), &instance.args)
    }

    /// The cell or the predicate that has this key.
    pub fn show_key(&self, resource: Resource, key: &[Term]) -> String {
        let first = || parenthesised(self.show(key[0]));
        match resource {
            Resource::Predicate(symbol)
                if self
                    .instance(self.terms.apply(symbol, key))
                    .is_some_and(|found| found.calls().is_some()) =>
            {
                let is_function =
                    |part: &&Term| self.shape(self.terms.sort(**part)) == Some(Shape::Arrow);
                format!(
                    "calls {} ...",
                    key.iter().find(is_function).map_or("_".into(), |&f| self.show(f))
                )
            }
            Resource::Monotone(cell, _)
            | Resource::Reached(cell, _)
            | Resource::History(cell)
            | Resource::Change(cell) => self.show_key(Resource::Cell(cell), key),
            Resource::BorrowedCell(cell) => {
                let address = &key[..key.len() - 2];
                let cell = self.show_key(Resource::Cell(cell), address);
                format!(
                    "Borrow.shared {} ({cell} ...)",
                    parenthesised(self.show(key[address.len()]))
                )
            }
            Resource::BorrowedProp => {
                format!("Borrow.shared {} {}", parenthesised(self.show(key[1])), first())
            }
            Resource::Cell(cell @ (Cell::Shard(_, index) | Cell::Member(_, index))) => {
                let field = &self.record_fields(self.terms.sort(key[0]))[index].name;
                match (cell, key) {
                    (Cell::Shard(..), &[_, key]) => {
                        format!("{}.{field}.({})", first(), self.show_index(key))
                    }
                    _ => format!("{}.{field}", first()),
                }
            }
            Resource::Predicate(symbol) => {
                self.show_within(self.resolve(self.terms.apply(symbol, key)), MAX_DEPTH)
            }
            Resource::Cell(Cell::Element | Cell::GhostEntry) => {
                format!("{}.({})", first(), self.show_index(key[1]))
            }
            Resource::Cell(Cell::Field(_, index)) => {
                match self.record_fields(self.terms.sort(key[0])) {
                    [only] if only.name == "contents" => self.show(key[0]),
                    fields => format!("{}.{}", first(), fields[index].name),
                }
            }
            Resource::Domain => format!("Domain.joinable {} _", first()),
            Resource::Cell(_) | Resource::Prop => self.show(key[0]),
        }
    }

    pub(super) fn show_chunk(&self, chunk: &Chunk, example: &Example) -> String {
        let what = self.show_key(chunk.resource, &chunk.key);
        let some = if chunk.family.is_some() { " at some indices" } else { "" };
        let arrow = match chunk.resource {
            Resource::Cell(Cell::Atomic) => "|=>",
            Resource::Cell(Cell::Member(..)) => return format!("`{what} |-> _`{some}"),
            Resource::Cell(_) if chunk.blank == Term::TRUE => {
                return format!("`Obj.slot ({what} |-> _)`{some}");
            }
            Resource::Cell(_) => "|->",
            Resource::History(_) => return format!("`{what} |-> history _`{some}"),
            _ => return format!("`{what}`{some}"),
        };
        match chunk.share {
            Share::Fraction(fraction) => match example.value(fraction) {
                Some("1") | None => format!("`{what} {arrow} _`{some}"),
                Some(amount) => format!("`{what} {arrow}{{{amount}}} _`{some}"),
            },
            _ => format!("`{what} {arrow}{{_}} _`{some}"),
        }
    }

    pub fn show_sort(&self, sort: Sort) -> String {
        let args: Vec<_> =
            self.sort_args(sort).into_iter().map(|arg| self.show_sort(arg)).collect();
        match (self.shape(sort), &args[..]) {
            (Some(Shape::Declared(id)), []) => self.program[id].name.clone(),
            (Some(Shape::Declared(id)), [only]) => format!("{only} {}", self.program[id].name),
            (Some(Shape::Declared(id)), _) => {
                format!("({}) {}", args.join(", "), self.program[id].name)
            }
            (Some(Shape::Tuple(_)), _) => format!("({})", args.join(" * ")),
            (Some(Shape::Arrow), _) => format!("({})", args.join(" -> ")),
            (Some(Shape::Variable(_)), _) => "'a".into(),
            (None, _) => match sort {
                Sort::BOOL => "bool".into(),
                Sort::TEXT => "string".into(),
                Sort::VIEW => "view".into(),
                _ => "int".into(),
            },
        }
    }
}

/// A tuple, record or variant with these fields.
pub(super) fn constructed(
    program: &Program,
    shape: Shape,
    tag: usize,
    fields: Vec<String>,
) -> Option<String> {
    let Shape::Declared(id) = shape else { return Some(format!("({})", fields.join(", "))) };
    Some(match &program[id].kind {
        TypeKind::Record(declared) => {
            let named = declared
                .iter()
                .zip(fields)
                .map(|(field, value)| format!("{} = {value}", field.name));
            format!("{{ {} }}", named.collect::<Vec<_>>().join("; "))
        }
        TypeKind::Variant(constructors) => match (&*constructors.get(tag)?.name, &fields[..]) {
            (name, []) => name.to_owned(),
            ("::", [head, tail]) => format!("{} :: {tail}", parenthesised(head.clone())),
            (name, [only]) => format!("{name} {}", parenthesised(only.clone())),
            (name, _) => format!("{name} ({})", fields.join(", ")),
        },
        TypeKind::Abstract => return None,
    })
}

fn parenthesised(text: String) -> String {
    let is_closed = text.starts_with(['(', '{', '"']) && text.ends_with([')', '}', '"']);
    if is_closed || !text.contains(' ') && !text.starts_with('-') {
        text
    } else {
        format!("({text})")
    }
}
