//! From text to a syntax tree with its annotations in place.

pub mod ast;
mod attach;
mod attributes;
mod build;
mod comment;
mod context;
mod dependencies;
mod depth;
pub mod effects;
mod encoding;
mod keywords;
mod lexer;
mod literal;
pub mod logic;
mod machine;
pub mod modules;
pub mod names;
mod near_miss;
mod operators;
mod outline;
mod spelling;
mod token;
mod unexpected;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/syntax/grammar.rs"
);

pub use lexer::lex;
pub use spelling::misspelt_keyword;

use crate::diagnostic::{Code, Diagnostic};
use crate::failure::{Fallible, fail};
use crate::span::Span;
use crate::{Origin, Outcome, Part, Unit, limits};
use attach::Gaps;
use attributes::Marks;
use build::Parsed;
use lalrpop_util::ParseError;
use logic::{Annotation, Binder, TopLevel};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use token::{Language, Spanned, Token};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Annotations {
    Attach,
    /// Gives the program that OCaml sees.
    Ignore,
}

pub struct Tree {
    pub items: Arc<Vec<ast::Item>>,
    pub is_annotated: bool,
    /// The top-level modules that it may need, each with its first mention.
    pub dependencies: Vec<(String, Span)>,
}

pub fn parse(
    unit: Unit,
    part: Part,
    origin: Origin,
    annotations: Annotations,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome<Tree> {
    let alone = |error: Box<Diagnostic>| vec![*error];
    let lexed = lex(unit.file, unit.text, annotations).map_err(alone)?;
    if origin == Origin::User && annotations == Annotations::Attach {
        let comments =
            lexed.suspects.iter().filter_map(|&span| near_miss::comment(unit, span, &lexed.code));
        warnings.extend(comments.chain(near_miss::attributes(&lexed.code)).take(limits::MESSAGES));
    }
    let (code, marks) = context::prepare_code(lexed.code).map_err(alone)?;
    let whole = Span { file: unit.file, start: 0, end: unit.text.len() as u32 };
    let marker = if part == Part::Interface { "<interface>" } else { "<code>" };
    let Parsed::Code(items) = run(unit, (&code, &marks), marker, whole).map_err(alone)? else {
        return Err(vec![Diagnostic::error(Code::Internal, whole, "code parsed as an annotation")]);
    };
    let (mut mentions, is_annotated) =
        (dependencies::mentions(&code), !lexed.annotations.is_empty());
    let tree = |items: Vec<ast::Item>, mentions| Tree {
        dependencies: dependencies::free(&items, mentions),
        items: items.into(),
        is_annotated,
    };
    if !is_annotated {
        return Ok(tree(items, mentions));
    }
    let mut gaps = Gaps::new();
    let mut errors = Vec::new();
    let in_val = context::in_val(&code);
    let mut names = spelling::Names::default();
    let mut prepared = Vec::new();
    for found in lexed.annotations {
        let next = code.partition_point(|token| token.span.start < found.span.start);
        let mut tokens = context::prepare_annotation(found.tokens, &code[..next], origin);
        mentions.extend(dependencies::mentions(&tokens));
        if in_val[..next].last() == Some(&true) {
            context::mark_header(&mut tokens);
        }
        if origin == Origin::User {
            names.add_annotation(&tokens);
        }
        prepared.push((tokens, found.span, next));
    }
    if origin == Origin::User {
        names.add_code(&code);
    }
    for (tokens, span, next) in prepared {
        let previous = code[..next].last();
        let mut slips = names.slips(if origin == Origin::User { &tokens } else { &[] });
        match annotation(unit, &tokens, span) {
            Ok(annotation) => {
                // A first word that is unknown gets its suggestion where it is looked up.
                let is_call = matches!(annotation, Annotation::Statements(_));
                let slips = slips.filter(|slip| !is_call || slip.span != tokens[0].span);
                let room = limits::MESSAGES.saturating_sub(warnings.len());
                warnings.extend(slips.take(room).map(near_miss::slip));
                let end = code.get(next).map_or(u32::MAX, |token| token.span.start);
                let gap = gaps.entry(end).or_default();
                gap.start = previous.map_or(0, |token| token.span.end);
                gap.annotations.push((annotation, span));
            }
            Err(_) if errors.len() == limits::MESSAGES => break,
            Err(mut error) => {
                error.notes.extend(slips.next().map(|slip| slip.advice));
                errors.push(*error);
            }
        }
    }
    if errors.is_empty() { Ok(tree(outline::attach(items, gaps)?, mentions)) } else { Err(errors) }
}

fn annotation(unit: Unit, tokens: &[Spanned], span: Span) -> Fallible<Annotation> {
    let input = (tokens, &Marks::default());
    let Parsed::Annotation(mut annotation) = run(unit, input, "<annotation>", span)? else {
        return fail(Code::Internal, span, "an annotation parsed as code");
    };
    if let Annotation::TopLevel(all) = &mut annotation {
        let declarations = all.iter_mut().flat_map(|entry| match entry {
            TopLevel::Declaration(declaration) => std::slice::from_mut(&mut **declaration),
            TopLevel::Algebra(_, all, _) => all,
            _ => &mut [],
        });
        for declaration in declarations {
            let from = tokens.partition_point(|found| found.span.end <= declaration.name.span.end);
            let to = tokens.partition_point(|found| found.span.end <= declaration.span.end);
            let words = tokens[from..to].iter().filter_map(|found| match found.token {
                Token::Lower(text) | Token::Infix(text) | Token::Prefix(text) => Some(text),
                Token::Fixed(text @ ("+" | "-" | "*" | "=" | ":=")) => Some(text),
                _ => None,
            });
            declaration.mentions = words.map(str::to_owned).collect();
            declaration.uses = uses(&tokens[from - 1..to], &declaration.params);
        }
    }
    Ok(annotation)
}

/// The first token is the end of the declaration's own name.
fn uses(tokens: &[Spanned], params: &[Binder]) -> Vec<String> {
    let mut bound: FxHashSet<_> = params.iter().map(|param| param.name.text.as_str()).collect();
    let mut found = Vec::new();
    for pair in tokens.windows(2) {
        match (&pair[0].token, &pair[1].token) {
            (Token::Qualifier(_) | Token::Fixed("'"), _) => {}
            (Token::Fixed("?"), Token::Lower(word)) => drop(bound.insert(word)),
            // A parameter may share its name with its type.
            (Token::Fixed(":"), Token::Lower(word)) => found.push((*word).to_owned()),
            (_, Token::Lower(word) | Token::Upper(word) | Token::Qualifier(word))
            | (_, Token::Infix(word) | Token::Prefix(word))
                if !bound.contains(word) =>
            {
                found.push((*word).to_owned())
            }
            _ => {}
        }
    }
    found
}

fn run(
    unit: Unit,
    (tokens, marks): (&[Spanned], &Marks),
    marker: &'static str,
    whole: Span,
) -> Fallible<Parsed> {
    let (language, name) = match marker {
        "<annotation>" => (Language::Annotation, "annotation"),
        _ => (Language::Code, "file"),
    };
    depth::check(tokens)?;
    let rest = tokens.iter().map(|found| (found.span.start, found.token.clone(), found.span.end));
    let input = [(whole.start, Token::Fixed(marker), whole.start)].into_iter().chain(rest);
    grammar::StartParser::new().parse(unit.file, marks, input.map(Ok)).map_err(
        |error| match error {
            ParseError::User { error } => error,
            ParseError::UnrecognizedToken { token: (start, ..), .. }
            | ParseError::ExtraToken { token: (start, ..) }
            | ParseError::InvalidToken { location: start } => {
                let index = tokens.partition_point(|found| found.span.start < start);
                unexpected::explain(tokens, index, unit.text, language).into()
            }
            ParseError::UnrecognizedEof { .. } => {
                let span = tokens.last().map_or(whole, |last| last.span);
                let error =
                    Diagnostic::error(Code::Syntax, span, format!("the {name} ends too early"));
                unexpected::hint(tokens, error).into()
            }
        },
    )
}
