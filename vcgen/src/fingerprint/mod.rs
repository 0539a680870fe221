//! All that the proof of a task can read of the program, as bytes that edits elsewhere leave alone.
//!
//! It is the task's own definition and, transitively, the definition of each name in it. Names and
//! places are numbered as they first occur. Only one thing is left out: the body of a top-level
//! function that has a contract, of which callers see just the [`Trait`]s.

mod tokens;

use crate::catalogue::{Catalogue, Global, Trait};
use crate::report::ItemReport;
use indexmap::IndexSet;
use serde::Serialize;
use tokens::{Token, tokens_of};
use vantage_frontend::core::*;
use vantage_frontend::span::{FileId, Span};

pub struct Fingerprint {
    pub bytes: Vec<u8>,
    spans: IndexSet<Span>,
    files: IndexSet<FileId>,
}

struct Builder<'a, 'c> {
    program: &'a Program,
    catalogue: &'c Catalogue<'a>,
    /// Each with the name of its type.
    names: IndexSet<(&'static str, u32)>,
    fingerprint: Fingerprint,
}

impl Fingerprint {
    pub(crate) fn new<'a>(
        program: &'a Program,
        catalogue: &Catalogue<'a>,
        root: &impl Serialize,
    ) -> Self {
        let fingerprint =
            Fingerprint { bytes: Vec::new(), spans: IndexSet::new(), files: IndexSet::new() };
        let mut builder = Builder { program, catalogue, names: IndexSet::new(), fingerprint };
        // Rules make exceptions and tags where the text names neither type.
        builder.add(&(
            root,
            catalogue.has_fillers(),
            program.has_locations,
            TypeId::EXN,
            TypeId::TAGS,
        ));
        let mut defined = 0;
        while let Some(&(kind, id)) = builder.names.get_index(defined) {
            builder.define(kind, id);
            defined += 1;
        }
        builder.fingerprint
    }

    /// The report with numbers for its places, unless it names one that is not in the fingerprint.
    pub fn unplace(&self, report: ItemReport) -> Option<ItemReport> {
        let number = |index: Option<usize>| u32::try_from(index?).ok();
        let span = |span| {
            Some(Span { file: FileId(0), start: number(self.spans.get_index_of(&span))?, end: 0 })
        };
        report.moved(span, |file| number(self.files.get_index_of(&file)).map(FileId))
    }

    /// Undoes what [`Self::unplace`] did for a fingerprint with the same bytes.
    pub fn place(&self, report: ItemReport) -> Option<ItemReport> {
        let span = |span: Span| self.spans.get_index(span.start as usize).copied();
        report.moved(span, |file| self.files.get_index(file.0 as usize).copied())
    }
}

impl Builder<'_, '_> {
    fn add(&mut self, part: &impl Serialize) {
        use Token::*;
        let tokens = tokens_of(part);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match rest {
                [Name("Span"), _, Number(file), Number(start), Number(end), End, after @ ..] => {
                    let span =
                        Span { file: FileId(*file as u32), start: *start as u32, end: *end as u32 };
                    let index = self.fingerprint.spans.insert_full(span).0;
                    self.put(b's', index as u128);
                    self.add_file(span.file);
                    after
                }
                [Name("FileId"), Number(file), after @ ..] => {
                    self.add_file(FileId(*file as u32));
                    after
                }
                [Name(kind), Number(id), after @ ..]
                    if kind.ends_with("Id") || *kind == "TypeVar" =>
                {
                    let index = self.names.insert_full((kind, *id as u32)).0;
                    self.put(b'i', index as u128);
                    after
                }
                _ => {
                    self.add_token(first);
                    after
                }
            };
        }
    }

    fn add_token(&mut self, token: &Token) {
        match token {
            Token::Name(name) => self.put_bytes(b'n', name.as_bytes()),
            Token::Bytes(bytes) => self.put_bytes(b'b', bytes),
            Token::Case(index) => self.put(b'c', (*index).into()),
            Token::Number(number) => self.put(b'#', *number as u128),
            Token::End => self.fingerprint.bytes.push(b'e'),
        }
    }

    fn add_file(&mut self, file: FileId) {
        let Program { file: own, interface, library, .. } = self.program;
        let role = match file {
            _ if file == *own => b'M',
            _ if Some(file) == *interface => b'I',
            _ if library.contains(&file) => b'L',
            _ => b'O',
        };
        let index = self.fingerprint.files.insert_full(file).0;
        self.put(role, index as u128);
    }

    /// The number goes in groups of seven bits, and the top bit says that more follow.
    fn put(&mut self, tag: u8, mut number: u128) {
        let bytes = &mut self.fingerprint.bytes;
        bytes.push(tag);
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }

    fn put_bytes(&mut self, tag: u8, bytes: &[u8]) {
        self.put(tag, bytes.len() as u128);
        self.fingerprint.bytes.extend(bytes);
    }

    /// An index stays in where rules compare it with others.
    fn define(&mut self, kind: &str, id: u32) {
        let program = self.program;
        match kind {
            "VarId" => self.define_variable(VarId(id)),
            "TypeId" => {
                let algebra = program.algebras.iter().find(|it| it.carrier == TypeId(id));
                let built_in = (TypeId(id) <= TypeId::BOXED).then_some(id);
                self.add(&(&program[TypeId(id)], built_in, algebra));
            }
            "PredicateId" => {
                let predicate = &program[PredicateId(id)];
                let may_be_open = matches!(
                    predicate.kind,
                    PredicateKind::Invariant(_) | PredicateKind::Abstract { .. }
                );
                self.add(&(predicate, may_be_open.then_some(id)));
            }
            "LogicFunctionId" => self.add(&(&program[LogicFunctionId(id)], id)),
            "LemmaId" => self.add(&program[LemmaId(id)]),
            "TypeVar" => {}
            _ => unreachable!("`{kind}` is an index into no known table"),
        }
    }

    fn define_variable(&mut self, id: VarId) {
        self.add(&self.program[id]);
        match self.catalogue.global(id) {
            None => self.add(&0),
            Some(Global::Value(pattern, value)) => self.add(&(1, pattern, value)),
            Some(Global::Function(group, index)) => {
                let function @ Function { params, contract, body, span } = &group.members[index].1;
                let traits = self.catalogue.traits(&[Node::Function(function)]);
                // In these cases a call may run the body.
                let is_run = contract.is_none()
                    || self.program.is_in_library(*span)
                    || traits.contains(&Trait::Forbids);
                // The names of a recursive group are bound together.
                let peers = Vec::from_iter(group.members.iter().map(|it| it.0).filter(|_| is_run));
                self.add(&(
                    2,
                    group.recursive,
                    peers,
                    params,
                    contract,
                    span,
                    traits,
                    is_run.then_some(body),
                ));
            }
        }
    }
}
