//! Declarations of types and exceptions.

use super::scope::{Member, TypeName};
use super::types::NewVariables;
use super::{Mode, Typer, distinct, type_error};
use crate::Origin;
use crate::core::{Constructor, Field, FieldKind, Type, TypeId, TypeKind, TypeVar};
use crate::failure::Fallible;
use crate::graph;
use crate::make::mentions;
use crate::syntax::ast::{self, Recursion, TypeBody};
use std::collections::HashMap;

impl Typer {
    pub(super) fn type_declarations(
        &mut self,
        recursion: Recursion,
        all: &[&ast::TypeDecl],
    ) -> Fallible<()> {
        distinct(all.iter().map(|declaration| &declaration.name))?;
        let mut names = Vec::new();
        let mut declared = Vec::new();
        let mut aliases = Vec::new();
        for &declaration in all {
            distinct(&declaration.params)?;
            let params: Vec<_> = declaration.params.iter().map(|_| self.table.generic()).collect();
            if let TypeBody::Alias(body) = &declaration.body {
                aliases.push((declaration, params, body));
                continue;
            }
            let id = self.add_type(self.qualified(&declaration.name.text), params);
            self.type_spans.insert(id, declaration.name.span);
            if self.origin == Origin::Library && self.program[id].name == "ref" {
                self.reference = Some(id);
            }
            self.name_type(recursion, &declaration.name, self.name_of(id), &mut names);
            declared.push((declaration, id));
        }
        let written: Vec<_> = aliases.iter().map(|(alias, _, body)| (&alias.name, *body)).collect();
        for index in alias_order(recursion, &written)? {
            let (declaration, params, body) = &aliases[index];
            self.bind_type_params(&declaration.params, params);
            let meaning = self.written_type(body, NewVariables::Forbidden)?;
            let name = TypeName {
                params: params.clone(),
                meaning,
                ghost: self.mode == Mode::Annotation,
                span: Some(declaration.name.span),
            };
            self.name_type(recursion, &declaration.name, name, &mut names);
        }
        // Where types declared together share a constructor or a field, the first one wins.
        for (declaration, id) in declared.into_iter().rev() {
            self.bind_type_params(&declaration.params, &self.program[id].params.clone());
            self.program.types[id.0 as usize].kind = self.type_body(id, &declaration.body)?;
        }
        names.into_iter().for_each(|(name, meaning)| self.scope.types.bind(name, meaning));
        Ok(())
    }

    /// Under `nonrec` a name comes into scope only after the whole item.
    fn name_type<'d>(
        &mut self,
        recursion: Recursion,
        name: &'d ast::Name,
        meaning: TypeName,
        later: &mut Vec<(&'d str, TypeName)>,
    ) {
        match recursion {
            Recursion::Recursive => self.scope.types.bind(&name.text, meaning),
            Recursion::Plain => later.push((&name.text, meaning)),
        }
    }

    pub(super) fn bind_type_params(&mut self, names: &[ast::Name], params: &[TypeVar]) {
        let names = names.iter().map(|name| name.text.clone());
        self.type_names = names.zip(params.iter().copied().map(Type::Var)).collect();
    }

    pub(super) fn type_body(&mut self, owner: TypeId, body: &TypeBody) -> Fallible<TypeKind> {
        match body {
            TypeBody::Abstract | TypeBody::Alias(_) => Ok(TypeKind::Abstract),
            TypeBody::Variant(all) => {
                distinct(all.iter().map(|constructor| &constructor.name))?;
                let constructors = all.iter().enumerate().map(|(index, constructor)| {
                    self.declare_constructor(Member { owner, index }, constructor)
                });
                constructors.collect::<Fallible<_>>().map(TypeKind::Variant)
            }
            TypeBody::Record(all) => {
                distinct(all.iter().map(|field| &field.name))?;
                let fields = all.iter().enumerate();
                let fields =
                    fields.map(|(index, field)| self.declare_field(Member { owner, index }, field));
                fields.collect::<Fallible<_>>().map(TypeKind::Record)
            }
        }
    }

    pub(super) fn declare_constructor(
        &mut self,
        member: Member,
        written: &ast::ConstructorDecl,
    ) -> Fallible<Constructor> {
        let args = written.args.iter().map(|arg| self.written_type(arg, NewVariables::Forbidden));
        let args: Vec<_> = args.collect::<Fallible<_>>()?;
        if args.iter().any(|ty| mentions(ty, &|id| id == TypeId::PROP)) {
            return type_error(written.name.span, "a `prop` cannot be stored in a constructor");
        }
        self.scope.constructors.bind(&written.name.text, member);
        Ok(Constructor { name: written.name.text.clone(), args })
    }

    fn declare_field(&mut self, member: Member, written: &ast::FieldDecl) -> Fallible<Field> {
        let read = |typer: &mut Self| typer.written_type(&written.ty, NewVariables::Forbidden);
        let ty =
            if written.kind == FieldKind::Ghost { self.in_annotation(read) } else { read(self) }?;
        if mentions(&ty, &|id| id == TypeId::PROP) {
            return type_error(written.ty.span, "a `prop` cannot be stored in a field");
        }
        self.scope.fields.bind(&written.name.text, member);
        Ok(Field { name: written.name.text.clone(), ty, kind: written.kind })
    }

    pub(super) fn exception(&mut self, written: &ast::ConstructorDecl) -> Fallible<()> {
        let index = self.exceptions().len();
        let constructor =
            self.declare_constructor(Member { owner: TypeId::EXN, index }, written)?;
        if let TypeKind::Variant(all) = &mut self.program.types[TypeId::EXN.0 as usize].kind {
            all.push(constructor);
        }
        Ok(())
    }

    pub(super) fn exceptions(&self) -> &[Constructor] {
        if let TypeKind::Variant(all) = &self.program[TypeId::EXN].kind { all } else { &[] }
    }
}

/// The names of types that are written in these.
pub fn type_paths<'t>(all: impl IntoIterator<Item = &'t ast::Type>) -> Vec<&'t ast::Path> {
    let (mut stack, mut found): (Vec<_>, _) = (all.into_iter().collect(), Vec::new());
    while let Some(ty) = stack.pop() {
        match &ty.kind {
            ast::TypeKind::Any | ast::TypeKind::Var(_) => {}
            ast::TypeKind::Tuple(all) => stack.extend(all),
            ast::TypeKind::Arrow(from, to) => stack.extend([&**from, to]),
            ast::TypeKind::Named(path, args) => {
                found.push(path);
                stack.extend(args);
            }
        }
    }
    found
}

/// Each abbreviation after those that it mentions.
fn alias_order(recursion: Recursion, aliases: &[(&ast::Name, &ast::Type)]) -> Fallible<Vec<usize>> {
    if recursion == Recursion::Plain {
        return Ok((0..aliases.len()).collect());
    }
    let places: HashMap<_, _> =
        aliases.iter().zip(0..).map(|((name, _), at)| (&name.text, at)).collect();
    let mentioned = |(_, body): &(_, &ast::Type)| {
        let plain = type_paths([*body]).into_iter().filter(|path| path.modules.is_empty());
        plain.filter_map(|path| places.get(&path.name.text)).copied().collect()
    };
    let edges: Vec<Vec<usize>> = aliases.iter().map(mentioned).collect();
    let order = graph::components(&edges).into_iter().map(|component| {
        let (index, name) = (component.nodes[0], aliases[component.nodes[0]].0);
        match component.cyclic {
            true => type_error(name.span, format!("the abbreviation `{}` is cyclic", name.text)),
            false => Ok(index),
        }
    });
    order.collect()
}
