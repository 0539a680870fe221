//! Functions: first the parameters and the precondition, then the body and the rest.

use super::contract::{Owner, Precondition};
use super::modules::Inherited;
use super::mutable_pattern::{Read, after_reads, refusal};
use super::pattern::{Binders, Matches};
use super::scope::{Bindings, TypeName, Value};
use super::{Typer, type_error};
use crate::core::*;
use crate::failure::{Fallible, unsupported};
use crate::make::{binding, var, wildcard};
use crate::pipeline::Goal;
use crate::span::Span;
use crate::syntax::ast;

/// What a call must know of a named function.
pub struct Callee {
    pub arity: usize,
    pub has_contract: bool,
    pub given: Vec<VarId>,
    /// A parameter other than the last that reads a mutable field.
    early_read: Option<Span>,
}

impl Callee {
    pub fn of(function: &Function) -> Self {
        let given = function.contract.iter().flat_map(|found| &found.given).copied().collect();
        Callee {
            arity: function.params.len(),
            has_contract: function.contract.is_some(),
            given,
            early_read: None,
        }
    }

    /// Some versions of OCaml match a parameter when they get its argument, and others wait for all.
    pub fn allow_partial_application(&self) -> Fallible<()> {
        let place = "before the last parameter of a function that may be partly applied";
        self.early_read.map_or(Ok(()), |span| Err(refusal(span, place).into()))
    }
}

pub struct Header<'e> {
    params: Vec<Pattern>,
    precondition: Option<Precondition<'e>>,
    /// The contract of its `val`, if it has none of its own.
    inherited: Option<Contract>,
    /// What the parameters and the precondition bind.
    names: Bindings<Value>,
    /// The locally abstract types, and those of them that end with the function.
    types: (Bindings<TypeName>, Vec<TypeVar>),
    reading: Reading,
    body: Body<'e>,
    result: Type,
    span: Span,
}

/// What the parameters take from mutable fields and from defaults. The contract cannot see it.
#[derive(Default)]
struct Reading {
    reads: Vec<Read>,
    names: Bindings<Value>,
    early: Option<Span>,
    /// The latest parameter that has a read.
    latest: Option<Span>,
    /// A default for which it matters when it is evaluated. Versions of OCaml differ on that.
    effect: Option<Span>,
}

enum Body<'e> {
    Expr(&'e ast::Expr),
    /// The arms of a `function`, with the parameter that they match.
    Cases(Expr, &'e [ast::Arm<ast::Expr>]),
}

impl Header<'_> {
    pub fn callee(&self) -> Callee {
        let given = self.precondition.as_ref().map(|found| found.given.clone());
        Callee {
            arity: self.params.len(),
            has_contract: self.precondition.is_some() || self.inherited.is_some(),
            given: given
                .or_else(|| Some(self.inherited.as_ref()?.given.clone()))
                .unwrap_or_default(),
            early_read: self.reading.early,
        }
    }
}

fn may_fail(pattern: &Pattern) -> bool {
    !matches!(&pattern.kind, PatternKind::Bind(_, inner) if matches!(inner.kind, PatternKind::Any))
}

/// Whether it has the same value whenever it is evaluated, and cannot raise.
fn is_constant(expr: &Expr) -> bool {
    use Prim::*;
    match &expr.kind {
        ExprKind::Var(..) | ExprKind::Literal(_) | ExprKind::Function(_) => true,
        ExprKind::Field(record, _) => is_constant(record),
        ExprKind::Prim(Add | Sub | Mul | Neg | Not | Bits(_) | Cast, all)
        | ExprKind::Tuple(all)
        | ExprKind::Construct(_, all) => all.iter().all(is_constant),
        _ => false,
    }
}

impl Typer {
    pub(super) fn closure(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        let header = self.header(expr, ty, Vec::new())?;
        if header.params.is_empty() {
            if header.precondition.is_some() {
                return type_error(expr.span, "only a function can have a contract");
            }
            return Ok(self.function_body(header)?.body.kind);
        }
        header.callee().allow_partial_application()?;
        Ok(ExprKind::Function(self.function_body(header)?.into()))
    }

    /// Reads through directly nested functions, as far as the first that has a contract or whose
    /// parameters read a mutable field.
    pub(super) fn header<'e>(
        &mut self,
        expr: &'e ast::Expr,
        ty: &Type,
        types: Bindings<TypeName>,
    ) -> Fallible<Header<'e>> {
        let (mark, type_mark) = (self.scope.values.mark(), self.scope.types.mark());
        self.scope.types.extend(types);
        let mut rigid = Vec::new();
        let (mut params, mut result, mut precondition) = (Vec::new(), ty.clone(), None);
        let (mut next, mut reading) = (expr, Reading::default());
        let body = loop {
            let (span, open) = (next.span, precondition.is_none());
            let is_cases = matches!(next.ungrouped().kind, ast::ExprKind::Cases(_));
            if let Some(default) =
                reading.effect.filter(|_| next.bare().is_function() && !(open && is_cases))
            {
                return unsupported(
                    default,
                    "defaults that have an effect or may not match, before another `fun` or `function`,",
                );
            }
            // A search must raise `Match_failure` as soon as OCaml does.
            let may_fail = self.goal == Goal::Run && params.iter().any(may_fail);
            match &next.ungrouped().kind {
                ast::ExprKind::Function(function)
                    if open && reading.latest.is_none() && !may_fail =>
                {
                    for param in &function.params {
                        let (label, inner, default) = match &param.kind {
                            ast::PatternKind::Types(names) => {
                                rigid.extend(self.locally_abstract(names));
                                continue;
                            }
                            ast::PatternKind::Labelled(label, inner, default) => {
                                (Some(label), &**inner, default.as_deref())
                            }
                            _ => (None, param, None),
                        };
                        let ty = self.parameter(&mut result, label, span)?;
                        params.push(match (label, default) {
                            (Some(label), Some(default)) => {
                                self.bind_default((label, inner, default), &ty, &mut reading)?
                            }
                            _ => self.bind_parameter(inner, &ty, &mut reading)?,
                        });
                    }
                    if let Some(written) = &function.result {
                        self.constrain(written, &result, written.span)?;
                    }
                    if let Some(first) = function.contract.first() {
                        precondition = Some(self.precondition(&function.contract, first.span)?);
                    }
                    next = &function.body;
                }
                ast::ExprKind::Cases(arms) if open => {
                    let param_type = self.parameter(&mut result, None, span)?;
                    let param = self.variable("_", &param_type, span);
                    reading.early = reading.latest;
                    params.push(binding(param, span));
                    break Body::Cases(var(param, &param_type, span), arms);
                }
                _ => break Body::Expr(next),
            }
        };
        let names = self.scope.values.take_since(mark);
        Ok(Header {
            params,
            precondition,
            inherited: None,
            names,
            types: (self.scope.types.take_since(type_mark), rigid),
            reading,
            body,
            result,
            span: expr.span,
        })
    }

    /// Gives the function the contract of its `val`, unless it has one or its arity differs.
    pub(super) fn inherit(
        &mut self,
        header: &mut Header,
        ty: &Type,
        source: Inherited,
    ) -> Fallible<()> {
        if header.precondition.is_some() || header.params.len() != source.arity() {
            return Ok(());
        }
        let (mut rest, mut params) = (ty.clone(), Vec::new());
        for pattern in &mut header.params {
            let span = pattern.span;
            let Some((param, result)) = self.as_arrow(&rest, None, span) else { return Ok(()) };
            let ty = self.table.label(&param).1.clone();
            rest = result;
            if let PatternKind::Bind(id, _) = pattern.kind {
                params.push(id);
                continue;
            }
            let id = self.variable("_", &ty, span);
            let inner = std::mem::replace(pattern, wildcard(span));
            pattern.kind = PatternKind::Bind(id, inner.into());
            params.push(id);
        }
        let (contract, binders) =
            self.inherited_contract(source, ty, &params, &rest, header.span)?;
        header.inherited = contract;
        // The parameters shadow the binders, whose names were chosen in another place.
        header.names.splice(..0, binders);
        Ok(())
    }

    fn bind_parameter(
        &mut self,
        param: &ast::Pattern,
        ty: &Type,
        reading: &mut Reading,
    ) -> Fallible<Pattern> {
        let mark = self.scope.values.mark();
        let (pattern, reads) = self.bind_pattern(param, ty, Matches::Value)?;
        for (name, value) in self.scope.values.take_since(mark) {
            reading.names.retain(|(shadowed, _)| *shadowed != name);
            match value {
                Value::Variable(id, _) if reads.iter().any(|read| read.binds.contains(&id)) => {
                    reading.names.push((name, value));
                }
                _ => self.scope.values.extend([(name, value)]),
            }
        }
        reading.early = reading.latest;
        if !reads.is_empty() {
            reading.latest = Some(param.span);
        }
        reading.reads.extend(reads);
        Ok(pattern)
    }

    /// `?(x = e)`. In the contract `x` is the option that was passed.
    fn bind_default(
        &mut self,
        (label, written, default): (&ast::Label, &ast::Pattern, &ast::Expr),
        option: &Type,
        reading: &mut Reading,
    ) -> Fallible<Pattern> {
        let (ty, span) = (self.table.fresh(), written.span);
        self.expect(&self.option_of(ty.clone(), span)?, option, span)?;
        let mut binders = Binders::default();
        let pattern = self.whole_pattern(written, &ty, &mut binders)?;
        super::mutable_pattern::forbid(&binders.reads, "in a parameter with a default")?;
        let default = self.scoped(|typer| {
            typer.scope.values.extend(reading.names.iter().cloned());
            typer.expr(default, &ty)
        })?;
        let matches =
            crate::checks::irrefutable(&self.program, &pattern, &self.resolve(&ty, span)?);
        let effect = (!is_constant(&default)).then_some(default.span);
        reading.effect = reading.effect.or(effect).or(matches.is_err().then_some(span));
        reading.early = reading.latest;
        let param = self.variable(&label.name, option, span);
        self.bind(param, super::scope::Role::Ghost);
        for id in &binders.found {
            let name = self.program[*id].name.as_str().into();
            reading.names.push((name, Value::Variable(*id, self.role())));
        }
        let value = self.or_default(var(param, option, span), default);
        reading.reads.push(Read::new(pattern, value, binders.found));
        Ok(binding(param, span))
    }

    /// Remembers a contract that may have been meant for the function after it.
    fn note_function_result(&mut self, precondition: &Precondition, body: &ast::Expr) {
        let advice = match body.ungrouped().kind {
            ast::ExprKind::Cases(_) => {
                "in place of `function`, name the argument and `match` on it"
            }
            ast::ExprKind::Function(_) => "to cover the next argument too, put it after the `->`",
            _ => return,
        };
        self.function_results.extend(precondition.postconditions().map(|span| (span, advice)));
    }

    /// Takes the first parameter off a function's type.
    fn parameter(
        &mut self,
        ty: &mut Type,
        label: Option<&ast::Label>,
        span: Span,
    ) -> Fallible<Type> {
        let Some((param, rest)) = self.as_arrow(ty, label, span) else {
            let [expected] = self.show([ty]);
            return type_error(span, format!("this is a function, but `{expected}` is expected"));
        };
        let (expected, param) = self.table.label(&param);
        if expected != label {
            let [expected] = self.show([ty]);
            return type_error(
                span,
                format!("the labels of this function are not those of `{expected}`"),
            );
        }
        *ty = rest;
        Ok(param.clone())
    }

    pub(super) fn function_body(&mut self, header: Header) -> Fallible<Function> {
        let Header { params, precondition, inherited, names, types, reading, body, result, span } =
            header;
        if let (Some(precondition), Body::Expr(body)) = (&precondition, &body) {
            self.note_function_result(precondition, body);
        }
        let is_atomic = precondition.as_ref().is_some_and(Precondition::is_atomic)
            || inherited.as_ref().is_some_and(|contract| contract.atomic.is_some());
        let outer = std::mem::replace(&mut self.commits, is_atomic.then(|| result.clone()));
        let function = self.scoped(|typer| {
            typer.scope.values.extend(names);
            typer.scope.types.extend(types.0);
            let mark = typer.scope.values.mark();
            typer.scope.values.extend(reading.names);
            let body = typer.nested(1 + reading.reads.len(), span, |typer| match body {
                Body::Expr(body) => typer.expr(body, &result),
                Body::Cases(subject, arms) => {
                    let arms = typer.cases(arms, (&subject.ty, Matches::Value), &result)?;
                    let span = subject.span;
                    Ok(Expr {
                        kind: ExprKind::Match(subject.into(), arms),
                        ty: result.clone(),
                        span,
                    })
                }
            })?;
            typer.scope.values.take_since(mark);
            let body = after_reads(reading.reads, body);
            let contract =
                precondition.map(|found| typer.contract(found, &result, Owner::Function));
            Ok(Function { params, contract: contract.transpose()?.or(inherited), body, span })
        });
        self.commits = outer;
        types.1.into_iter().for_each(|var| self.table.release(var));
        function
    }
}
