//! Constructors: their declarations, and their types where they are used.
//!
//! A parameter of a GADT that some constructor fixes is an *index*, which the core leaves out. An
//! argument whose type the other parameters do not determine is boxed there.

use super::scope::Member;
use super::types::NewVariables;
use super::{Mode, Typer, distinct, type_error};
use crate::core::*;
use crate::failure::{Fallible, unsupported};
use crate::make::{components, mentions, parts, plain, substitute, type_id, variables};
use crate::span::Span;
use crate::syntax::ast::{self, Arguments, Path, TypeBody};
use std::rc::Rc;

/// The type of a constructor of a GADT.
pub struct Scheme {
    pub generics: Vec<TypeVar>,
    pub args: Vec<Type>,
    pub result: Type,
}

/// A constructor at the type where it is used.
pub struct Constructed {
    pub index: usize,
    pub args: Vec<Argument>,
    /// Whether that type may rule out some of the other constructors.
    pub narrows: bool,
}

pub struct Argument {
    pub ty: Type,
    pub boxed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Build,
    Match,
}

/// For each parameter, whether it is an index. It is empty unless the type is a GADT.
pub fn indices(declaration: &ast::TypeDecl) -> Vec<bool> {
    let TypeBody::Variant(all) = &declaration.body else { return Vec::new() };
    let results: Vec<_> = all.iter().filter_map(|each| each.result.as_ref()).collect();
    let is_fixed_in = |result: &ast::Type, index: usize| {
        let ast::TypeKind::Named(_, args) = &result.kind else { return true };
        match args.get(index).map(|arg| &arg.kind) {
            Some(ast::TypeKind::Any) => false,
            Some(ast::TypeKind::Var(name)) => args[..index]
                .iter()
                .any(|arg| matches!(&arg.kind, ast::TypeKind::Var(other) if other == name)),
            _ => true,
        }
    };
    let count = if results.is_empty() { 0 } else { declaration.params.len() };
    (0..count).map(|index| results.iter().any(|result| is_fixed_in(result, index))).collect()
}

impl Typer {
    /// Reads the declaration, and leaves its name and its scheme for the caller to record.
    pub(super) fn read_constructor(
        &mut self,
        owner: TypeId,
        written: &ast::ConstructorDecl,
    ) -> Fallible<(Constructor, Scheme)> {
        let span = written.name.span;
        if matches!(&*written.name.text, "true" | "false") {
            return unsupported(span, "redefinitions of `true` and `false`");
        }
        if written.result.is_some() && self.mode == Mode::Annotation {
            return unsupported(span, "ghost GADTs");
        }
        let params = self.program[owner].params.clone();
        let (mut result, mut new) = (self.name_of(owner).meaning, NewVariables::Forbidden);
        let outer = written.result.is_some().then(|| std::mem::take(&mut self.type_names));
        let args = self.deeper(|typer| {
            if let Some(written) = &written.result {
                new = NewVariables::Inferred;
                result = typer.written_type(written, new)?;
                if type_id(&result) != Some(owner) {
                    let name = &typer.program[owner].name;
                    return type_error(written.span, format!("this must be a type `{name}`"));
                }
            }
            match &written.args {
                Arguments::Types(all) => {
                    all.iter().map(|arg| typer.written_type(arg, new)).collect()
                }
                Arguments::Record(all, _) => {
                    let record = typer.inline_record(&written.name, all, new)?;
                    if let Some(id) = type_id(&record) {
                        typer.program.types[id.0 as usize].unboxed = typer.program[owner].unboxed;
                    }
                    Ok(vec![record])
                }
            }
        })?;
        self.type_names = outer.unwrap_or_else(|| std::mem::take(&mut self.type_names));
        if args.iter().any(|ty| mentions(ty, &|id| id == TypeId::PROP)) {
            return type_error(span, "a `prop` cannot be stored in a constructor");
        }
        let args: Vec<_> =
            args.iter().map(|arg| self.resolve(arg, span)).collect::<Fallible<_>>()?;
        let result = self.resolve(&result, span)?;
        let generics = variables([&result].into_iter().chain(&args));
        self.table.generalise(&generics);

        let regular = parts(&result).iter().zip(&params).enumerate();
        let (from, to): (Vec<_>, Vec<_>) = regular
            .filter(|(index, _)| !self.erasure.is_index(owner, *index))
            .filter_map(|(_, (arg, param))| Some((*variables([arg]).first()?, Type::Var(*param))))
            .unzip();
        let stored = |arg: &Type| {
            let kept = variables([&self.erasure.erase(&self.table, arg)]);
            match kept.iter().all(|var| from.contains(var)) {
                true => substitute(arg, &from, &to),
                false => plain(TypeId::BOXED),
            }
        };
        let transparent =
            self.program[owner].unboxed || matches!(written.args, Arguments::Record(..));
        let name = written.name.text.clone();
        let constructor =
            Constructor { name, args: args.iter().map(stored).collect(), transparent };
        Ok((constructor, Scheme { generics, args, result }))
    }

    pub(super) fn declare_constructor(
        &mut self,
        member: Member,
        written: &ast::ConstructorDecl,
    ) -> Fallible<Constructor> {
        let (constructor, scheme) = self.read_constructor(member.owner, written)?;
        if written.result.is_some() || self.erasure.indices.contains_key(&member.owner) {
            self.schemes.insert(member, scheme.into());
        }
        self.scope.constructors.bind(&written.name.text, member);
        self.declared_member(member, &written.name);
        Ok(constructor)
    }

    /// The record is a type of its own, whose fields are found only by that type.
    fn inline_record(
        &mut self,
        name: &ast::Name,
        all: &[ast::FieldDecl],
        new: NewVariables,
    ) -> Fallible<Type> {
        distinct(all.iter().map(|field| &field.name))?;
        let fields: Vec<_> =
            all.iter().map(|each| self.read_field(each, new)).collect::<Fallible<_>>()?;
        let params = variables(fields.iter().map(|field| &field.ty));
        let erased: Vec<_> =
            fields.iter().map(|it| self.erasure.erase(&self.table, &it.ty)).collect();
        let kept = variables(&erased);
        let id = self.add_type(self.qualified(&name.text), params.clone());
        self.program.types[id.0 as usize].kind = TypeKind::Record(fields);
        self.type_spans.insert(id, name.span);
        self.inline_records.insert(id);
        for (index, field) in all.iter().enumerate() {
            self.declared_member(Member { owner: id, index }, &field.name);
        }
        self.erasure.indices.insert(id, params.iter().map(|var| !kept.contains(var)).collect());
        Ok(self.name_of(id).meaning)
    }

    pub(super) fn constructor_scheme(&self, member: Member) -> Rc<Scheme> {
        self.schemes.get(&member).cloned().unwrap_or_else(|| {
            let result = self.name_of(member.owner).meaning;
            let args = components(&self.program.types, &result, member.index);
            Scheme { generics: variables([&result]), args, result }.into()
        })
    }

    /// The type of `x` in `p as x`, where `p` is these constructors at the type `ty`. It is free in
    /// what they do not determine, so that `Error _ as e` can be returned at another type.
    pub(super) fn loosened(&mut self, all: &[&Path], ty: &Type, span: Span) -> Fallible<Type> {
        let known = self.table.known(ty).clone();
        let Type::Named(owner, args) = &known else { return Ok(known) };
        let loose = Type::Named(*owner, self.table.several(args.len()).into());
        for path in all.iter().filter(|_| !args.is_empty()) {
            let mark = self.choices.len();
            let member = self.constructor(path, ty)?;
            self.choices.truncate(mark);
            let scheme = self.constructor_scheme(member);
            let (used, types) =
                (variables(&scheme.args), self.table.several(scheme.generics.len()));
            let result = substitute(&scheme.result, &scheme.generics, &types);
            let pairs = parts(&scheme.result).iter().zip(parts(&result)).zip(args.iter());
            for (at, ((written, fresh), old)) in pairs.enumerate() {
                let is_used = variables([written]).iter().any(|var| used.contains(var));
                if is_used
                    && (self.erasure.is_index(*owner, at) || self.expect(fresh, old, span).is_err())
                {
                    return Ok(known);
                }
            }
            if self.table.unify(&result, &loose).is_err() {
                return Ok(known);
            }
        }
        Ok(loose)
    }

    pub(super) fn expect_constructor(
        &mut self,
        (path, has_argument): (&Path, bool),
        usage: Usage,
        ty: &Type,
        span: Span,
    ) -> Fallible<Constructed> {
        if path.name.is_tag() {
            let presence = match usage {
                Usage::Build => plain(super::notation::PRESENT),
                Usage::Match => self.table.fresh(),
            };
            return self.expect_tag((&path.name, has_argument), presence, ty, span);
        }
        let member @ Member { owner, index } = self.constructor(path, ty)?;
        let variant = self.expect_declared(owner, ty, span)?;
        let stored = components(&self.program.types, &variant, index);
        let Some(scheme) = self.schemes.get(&member).cloned() else {
            let args = stored.into_iter().map(|ty| Argument { ty, boxed: false }).collect();
            return Ok(Constructed { index, args, narrows: false });
        };
        let first = self.table.unused();
        let mut types = self.table.several(scheme.generics.len());
        let result = substitute(&scheme.result, &scheme.generics, &types);
        if usage == Usage::Match {
            let known = variables([&scheme.result]);
            for (var, ty) in scheme.generics.iter().zip(&mut types) {
                if !known.contains(var) {
                    *ty = Type::Var(self.table.rigid(None));
                }
            }
            self.table.refining = Some(first);
        }
        let outcome = self.expect(&result, &variant, span);
        self.table.refining = None;
        outcome?;
        if std::mem::take(&mut self.table.skipped_equation) {
            self.doubt = Some((span, "equations of abstract types"));
        }
        let args = scheme.args.iter().zip(stored).map(|(arg, stored)| Argument {
            ty: substitute(arg, &scheme.generics, &types),
            boxed: stored == plain(TypeId::BOXED),
        });
        Ok(Constructed { index, args: args.collect(), narrows: true })
    }
}
