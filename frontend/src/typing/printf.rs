//! `Printf` with a literal format, as a concatenation of strings.

use super::Typer;
use super::call::Call;
use super::scope::Value;
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, unsupported};
use crate::make::{apply, binding, plain, var};
use crate::span::Span;
use crate::syntax::ast;

#[derive(Clone, Copy)]
pub enum Output {
    Print,
    Return,
}

enum Piece {
    Text(Vec<u8>),
    /// The type of an argument, and the library's function that makes a string of it.
    Argument(TypeId, Option<&'static str>),
}

fn pieces(format: &[u8], span: Span) -> Fallible<Vec<Piece>> {
    let mut pieces = Vec::new();
    let mut bytes = format.iter().copied();
    while let Some(byte) = bytes.next() {
        let next = match (byte, (byte == b'%').then(|| bytes.next()).flatten()) {
            (_, Some(b'd' | b'i')) => Piece::Argument(TypeId::INT, Some("string_of_int")),
            (_, Some(b'b' | b'B')) => Piece::Argument(TypeId::BOOL, Some("string_of_bool")),
            (_, Some(b'c')) => Piece::Argument(TypeId::CHAR, Some("_string_of_char")),
            (_, Some(b's')) => Piece::Argument(TypeId::STRING, None),
            (_, Some(b'!')) => continue,
            (b'%', Some(b'%')) => Piece::Text(vec![byte]),
            (b'%', _) => {
                return unsupported(span, "conversions other than %d %i %s %b %B %c %% %!");
            }
            _ => Piece::Text(vec![byte]),
        };
        match (pieces.last_mut(), next) {
            (Some(Piece::Text(text)), Piece::Text(more)) => text.extend(more),
            (_, next) => pieces.push(next),
        }
    }
    Ok(pieces)
}

impl Typer {
    pub(super) fn format(&mut self, output: Output, call: &Call, ty: &Type) -> Fallible<ExprKind> {
        let span = call.span;
        let first = call.args.first().map(|format| &format.ungrouped().kind);
        let Some(ast::ExprKind::Literal(ast::Literal::String(format))) = first else {
            return unsupported(span, "formats other than a literal string");
        };
        let pieces = pieces(format, call.args[0].span)?;
        let string = |kind| Expr { kind, ty: plain(TypeId::STRING), span };
        let (mut args, mut bindings, mut strings) = (call.args[1..].iter(), Vec::new(), Vec::new());
        self.nested(pieces.len(), span, |typer| {
            pieces.into_iter().try_for_each(|piece| {
                let kind = match piece {
                    Piece::Text(text) => ExprKind::Literal(Literal::String(text)),
                    Piece::Argument(id, converter) => {
                        let Some(arg) = args.next() else {
                            return unsupported(
                                span,
                                "formats with some of their arguments missing",
                            );
                        };
                        let value = typer.expr(arg, &plain(id))?;
                        let name = typer.variable("_", &value.ty, value.span);
                        let named = var(name, &value.ty, value.span);
                        bindings.push((binding(name, value.span), value));
                        match converter {
                            Some(converter) => typer.call_prelude(converter, named)?,
                            None => named.kind,
                        }
                    }
                };
                strings.push(string(kind));
                Ok(())
            })
        })?;
        if let Some(extra) = args.next() {
            return fail(Code::Type, extra.span, "the format has no place for this argument");
        }
        let join = |left, right| string(ExprKind::Prim(Prim::Concat, vec![left, right]));
        let text = strings.into_iter().reduce(join);
        let text = text.unwrap_or_else(|| string(ExprKind::Literal(Literal::String(Vec::new()))));
        let body = match output {
            Output::Return => text,
            Output::Print => Expr {
                kind: self.call_prelude("print_string", text)?,
                ty: plain(TypeId::UNIT),
                span,
            },
        };
        self.expect(&body.ty, ty, span)?;
        // Arguments run from right to left, and the bindings of a `let` from left to right.
        bindings.reverse();
        Ok(if bindings.is_empty() { body.kind } else { ExprKind::Let(bindings, body.into()) })
    }

    fn call_prelude(&mut self, name: &str, arg: Expr) -> Fallible<ExprKind> {
        let Some(&Value::Variable(id, _)) = self.prelude.get(name) else {
            return fail(Code::Internal, arg.span, format!("the library has no `{name}`"));
        };
        Ok(apply(self.occurrence(id, arg.span)?, vec![arg]))
    }
}
