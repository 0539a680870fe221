//! Declarations of types and exceptions.

use super::constructor::indices;
use super::scope::{Member, TypeName};
use super::types::NewVariables;
use super::{Mode, Typer, distinct, type_error};
use crate::Origin;
use crate::core::{Constructor, Field, FieldKind, Type, TypeId, TypeKind, TypeVar};
use crate::failure::{Fallible, unsupported};
use crate::graph;
use crate::make::{mentions, named, type_id};
use crate::syntax::ast::{self, Recursion, TypeBody};
use rustc_hash::FxHashMap;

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
            if let Some(span) = declaration.constraint {
                return unsupported(span, "constraints on the parameters of types");
            }
            let params: Vec<_> = declaration.params.iter().map(|_| self.table.generic()).collect();
            if let (TypeBody::Alias(body), _) | (_, Some(body)) =
                (&declaration.body, &declaration.original)
            {
                aliases.push((declaration, params, body));
                continue;
            }
            let id = self.add_type(self.qualified(&declaration.name.text), params);
            self.type_spans.insert(id, declaration.name.span);
            match &*self.program[id].name {
                "ref" if self.origin == Origin::Library => self.reference = Some(id),
                "option" if self.origin == Origin::Library => self.option = Some(id),
                _ => {}
            }
            self.program.types[id.0 as usize].unboxed = is_unboxed(declaration)?;
            self.table.opaque.extend(matches!(declaration.body, TypeBody::Abstract).then_some(id));
            self.covariant.extend(declaration.covariant.then_some(id));
            let indices = indices(declaration);
            self.erasure.indices.extend((!indices.is_empty()).then_some((id, indices)));
            self.name_type(recursion, &declaration.name, self.name_of(id), &mut names);
            declared.push((declaration, id));
        }
        let mut repeated = Vec::new();
        let written: Vec<_> = aliases.iter().map(|(alias, _, body)| (&alias.name, *body)).collect();
        for index in alias_order(recursion, &written)? {
            let (declaration, params, body) = &aliases[index];
            self.bind_type_params(&declaration.params, params);
            let meaning = self.written_type(body, NewVariables::Forbidden)?;
            // Messages call a private type of the library by its public name.
            if let Some(id) = type_id(&meaning).filter(|id| self.program[*id].name.contains("._"))
                && self.origin == Origin::Library
            {
                self.program.types[id.0 as usize].name = self.qualified(&declaration.name.text);
            }
            let name = TypeName {
                params: params.clone(),
                meaning,
                ghost: self.mode == Mode::Annotation,
                span: Some(declaration.name.span),
            };
            repeated.extend(declaration.original.as_ref().map(|_| (*declaration, name.clone())));
            self.name_type(recursion, &declaration.name, name, &mut names);
        }
        for (declaration, name) in repeated {
            if name.meaning == crate::make::plain(TypeId::BOOL) {
                return unsupported(declaration.name.span, "redefinitions of `true` and `false`");
            }
            if !self.has_definition(&name, declaration)? {
                return type_error(
                    declaration.name.span,
                    "this differs from the type that it repeats",
                );
            }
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

    fn type_body(&mut self, owner: TypeId, body: &TypeBody) -> Fallible<TypeKind> {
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
                let fields = all.iter().enumerate().map(|(index, field)| {
                    self.scope.fields.bind(&field.name.text, Member { owner, index });
                    self.declared_member(Member { owner, index }, &field.name);
                    self.read_field(field, NewVariables::Forbidden)
                });
                fields.collect::<Fallible<_>>().map(TypeKind::Record)
            }
        }
    }

    pub(super) fn read_field(
        &mut self,
        written: &ast::FieldDecl,
        new: NewVariables,
    ) -> Fallible<Field> {
        let read = |typer: &mut Self| typer.written_type(&written.ty, new);
        let ty =
            if written.kind == FieldKind::Ghost { self.in_annotation(read) } else { read(self) }?;
        if mentions(&ty, &|id| id == TypeId::PROP) {
            return type_error(written.ty.span, "a `prop` cannot be stored in a field");
        }
        let (name, ty) = (written.name.text.clone(), self.resolve(&ty, written.ty.span)?);
        match (written.atomic, written.kind) {
            (false, kind) => Ok(Field { name, ty, kind }),
            (true, FieldKind::Mutable) => {
                Ok(Field { name, ty: named(TypeId::ATOMIC, [ty]), kind: FieldKind::Atomic })
            }
            _ => type_error(written.name.span, "an atomic field must be `mutable`"),
        }
    }

    /// `exception E = M.F`
    pub(super) fn exception_alias(&mut self, name: &ast::Name, path: &ast::Path) -> Fallible<()> {
        let member = self.constructor(path, &crate::make::plain(TypeId::EXN))?;
        if member.owner != TypeId::EXN {
            return type_error(path.span(), format!("`{path}` is not an exception"));
        }
        self.scope.constructors.bind(&name.text, member);
        Ok(())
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

fn is_unboxed(declaration: &ast::TypeDecl) -> Fallible<bool> {
    let is_alone = |all: &[ast::FieldDecl]| {
        let real: Vec<_> = all.iter().filter(|field| field.kind != FieldKind::Ghost).collect();
        matches!(real[..], [field] if field.kind == FieldKind::Immutable)
    };
    let fits = match &declaration.body {
        TypeBody::Record(all) => is_alone(all),
        TypeBody::Variant(all) => matches!(&all[..], [one] if match &one.args {
            ast::Arguments::Types(all) => all.len() == 1,
            ast::Arguments::Record(all, _) => is_alone(all),
        }),
        _ => false,
    };
    if declaration.unboxed && !fits {
        return type_error(
            declaration.name.span,
            "an unboxed type has one immutable field or argument",
        );
    }
    Ok(declaration.unboxed)
}

/// The names of types that are written in these.
pub fn type_paths<'t>(all: impl IntoIterator<Item = &'t ast::Type>) -> Vec<&'t ast::Path> {
    let (mut stack, mut found): (Vec<_>, _) = (all.into_iter().collect(), Vec::new());
    while let Some(ty) = stack.pop() {
        if let ast::TypeKind::Named(path, _) = &ty.kind {
            found.push(path);
        }
        stack.extend(ty.parts());
    }
    found
}

/// Each abbreviation after those that it mentions.
fn alias_order(recursion: Recursion, aliases: &[(&ast::Name, &ast::Type)]) -> Fallible<Vec<usize>> {
    if recursion == Recursion::Plain {
        return Ok((0..aliases.len()).collect());
    }
    let places: FxHashMap<_, _> =
        aliases.iter().zip(0..).map(|((name, _), at)| (&name.text, at)).collect();
    let mentioned = |(_, body): &(_, &ast::Type)| {
        let plain = type_paths([*body]).into_iter().filter(|path| path.modules.is_empty());
        plain.filter_map(|path| places.get(&path.name.text)).copied().collect()
    };
    let edges: Vec<Vec<usize>> = aliases.iter().map(mentioned).collect();
    let order = graph::components(&edges).into_iter().map(|component| {
        let (index, name) = (component.nodes[0], aliases[component.nodes[0]].0);
        let has_tags = |at: &usize| {
            let mut stack = vec![aliases[*at].1];
            std::iter::from_fn(|| stack.pop().inspect(|ty| stack.extend(ty.parts()))).any(|ty| {
                matches!(ty.kind, ast::TypeKind::Variant(..) | ast::TypeKind::Unsupported(_))
            })
        };
        match component.cyclic {
            true if component.nodes.iter().any(has_tags) => {
                unsupported(name.span, "abbreviations that contain themselves")
            }
            true => type_error(name.span, format!("the abbreviation `{}` is cyclic", name.text)),
            false => Ok(index),
        }
    });
    order.collect()
}
