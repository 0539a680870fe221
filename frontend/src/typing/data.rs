//! Tuples, constructors, lists, records and arrays.

use super::constructor::{Argument, Constructed, Usage};
use super::notation::LOST;
use super::overload::Overload;
use super::primitive::Primitive;
use super::scope::{Member, Value};
use super::{Mode, Typer, arity_error, distinct, type_error};
use crate::core::*;
use crate::diagnostic::Code;
use crate::failure::{Fallible, fail, unsupported};
use crate::make::{binding, cast, components, fields, named, parts, plain, var};
use crate::span::Span;
use crate::syntax::ast::{self, Name, Path};

pub struct List {
    pub nil: usize,
    pub cons: usize,
    pub element: Type,
}

/// How many of a record's real fields some labels should be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    All,
    Some,
}

/// A field or an element.
pub enum Place {
    Cell(Cell, Vec<Expr>),
    Constant(Box<Expr>, usize),
}

impl Place {
    pub fn read(self) -> ExprKind {
        match self {
            Place::Cell(cell, address) => ExprKind::Prim(Prim::Load(cell), address),
            Place::Constant(record, index) => ExprKind::Field(record, index),
        }
    }
}

fn new_atomic(value: Expr, cell: Type) -> Expr {
    Expr { span: value.span, kind: ExprKind::Prim(Prim::AtomicMake, vec![value]), ty: cell }
}

impl Typer {
    pub(super) fn expect_tuple(
        &mut self,
        size: usize,
        ty: &Type,
        span: Span,
    ) -> Fallible<Vec<Type>> {
        let types = self.table.several(size);
        self.expect(&Type::Tuple(types.as_slice().into()), ty, span)?;
        Ok(types)
    }

    /// Brackets stand for whichever `[]` and `::` are in scope.
    pub(super) fn expect_list(&mut self, ty: &Type, span: Span) -> Fallible<List> {
        let path = |text: &str| Path::from(Name { text: text.to_owned(), span });
        let cons = self.expect_constructor((&path("::"), true), Usage::Build, ty, span)?;
        if cons.narrows {
            return unsupported(span, "brackets around the elements of a GADT");
        }
        let nil = self.expect_constructor((&path("[]"), false), Usage::Build, ty, span)?;
        let ([element, rest], []) = (&cons.args[..], &nil.args[..]) else {
            return type_error(span, "the `[]` and `::` in scope are not those of a list");
        };
        self.expect(&rest.ty, ty, span)?;
        Ok(List { nil: nil.index, cons: cons.index, element: element.ty.clone() })
    }

    pub(super) fn construct(
        &mut self,
        path: &Path,
        arg: Option<&ast::Expr>,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let Constructed { index, args: types, .. } =
            self.expect_constructor((path, arg.is_some()), Usage::Build, ty, span)?;
        let args = match arg.map(ast::Expr::ungrouped) {
            Some(ast::Expr { kind: ast::ExprKind::Tuple(all), .. }) if types.len() > 1 => all,
            Some(alone) => std::slice::from_ref(alone),
            None => &[],
        };
        if args.len() != types.len() {
            return arity_error(span, path, types.len(), args.len());
        }
        let each = |(arg, Argument { ty, boxed }): (_, Argument)| {
            let value = self.expr(arg, &ty)?;
            Ok(if boxed { cast(value, plain(TypeId::BOXED)) } else { value })
        };
        Ok(ExprKind::Construct(index, args.iter().zip(types).map(each).collect::<Fallible<_>>()?))
    }

    pub(super) fn list(&mut self, all: &[ast::Expr], ty: &Type, span: Span) -> Fallible<ExprKind> {
        let list = self.expect_list(ty, span)?;
        let types = std::iter::repeat(&list.element);
        let items = self.nested(all.len(), span, |typer| typer.exprs(all, types))?;
        Ok(items.into_iter().rev().fold(ExprKind::Construct(list.nil, Vec::new()), |kind, item| {
            ExprKind::Construct(list.cons, vec![item, Expr { kind, ty: ty.clone(), span }])
        }))
    }

    pub(super) fn array(&mut self, all: &[ast::Expr], ty: &Type, span: Span) -> Fallible<ExprKind> {
        let array = self.expect_declared(TypeId::ARRAY, ty, span)?;
        self.exprs(all, parts(&array).iter().cycle()).map(ExprKind::Array)
    }

    /// The record type that has these labels, of which there is at least one.
    pub(super) fn record_of(
        &mut self,
        labels: &[&Path],
        wanted: Labels,
        ty: &Type,
    ) -> Fallible<TypeId> {
        distinct(labels.iter().map(|label| &label.name))?;
        let first = labels.iter().find(|label| !label.modules.is_empty()).unwrap_or(&labels[0]);
        let fits = |typer: &Self, owner| {
            if owner == LOST {
                return labels.iter().all(|label| typer.may_be_lost_field(label, first));
            }
            let all = fields(&typer.program.types, owner);
            let real = all.iter().filter(|field| field.kind != FieldKind::Ghost).count();
            (wanted == Labels::Some || real <= labels.len())
                && labels.iter().all(|label| typer.field_of(owner, label).is_ok())
        };
        Ok(self.field(first, ty, fits)?.owner)
    }

    pub(super) fn field_of(&self, owner: TypeId, label: &Path) -> Fallible<Member> {
        let all = fields(&self.program.types, owner);
        let Some(index) = all.iter().position(|field| field.name == label.name.text) else {
            let record = &self.program[owner].name;
            return type_error(
                label.span(),
                format!("the record `{record}` has no field `{label}`"),
            );
        };
        if self.mode == Mode::Code && all[index].kind == FieldKind::Ghost {
            let message = format!("`{label}` is a ghost field, so only annotations can use it");
            return fail(Code::Ghost, label.span(), message);
        }
        self.used_member(&label.name, Member { owner, index });
        Ok(Member { owner, index })
    }

    /// OCaml types the fields of a record in this order, so that an earlier one may tell a later's type.
    pub(super) fn in_declared_order<'f, T>(
        &self,
        owner: TypeId,
        all: &'f [(Path, T)],
    ) -> Fallible<Vec<(Member, &'f Path, &'f T)>> {
        let each = |(label, value): &'f (Path, T)| Ok((self.field_of(owner, label)?, label, value));
        let mut found: Vec<_> = all.iter().map(each).collect::<Fallible<_>>()?;
        found.sort_by_key(|(field, ..)| field.index);
        Ok(found)
    }

    pub(super) fn record(
        &mut self,
        record: &ast::Record,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        let base = record.base.as_ref().map(|base| self.infer(base)).transpose()?;
        let labels: Vec<_> = record.fields.iter().map(|(label, _)| label).collect();
        let owner = match &base {
            Some(base) if self.head(ty).is_none() => {
                self.record_of(&labels, Labels::Some, &base.ty)
            }
            Some(_) => self.record_of(&labels, Labels::Some, ty),
            None => self.record_of(&labels, Labels::All, ty),
        }?;
        if fields(&self.program.types, owner)
            .iter()
            .any(|each| matches!(each.kind, FieldKind::Shard(_)))
        {
            return fail(Code::Ghost, span, "only an `init` of a machine can make one");
        }
        let built = self.expect_declared(owner, ty, span)?;
        let types = components(&self.program.types, &built, 0);
        let values = self.field_values(record, owner, &types)?;
        let Some(base) = base else {
            return self.all_fields(values, owner, span).map(ExprKind::Record);
        };
        // The copy may have other type arguments, where only the fields given mention them.
        let old = self.expect_declared(owner, &base.ty, base.span)?;
        let old_types = components(&self.program.types, &old, 0);
        let original = self.variable("_", &old, base.span);
        let mut all = Vec::new();
        for (index, (value, ty)) in values.into_iter().zip(types).enumerate() {
            if value.is_none() {
                self.expect(&old_types[index], &ty, base.span)?;
            }
            all.push(value.unwrap_or_else(|| {
                let place =
                    self.field_place(var(original, &old, base.span), Member { owner, index });
                let value = Expr { kind: place.read(), ty, span: base.span };
                match self.atomic_content(Member { owner, index }, &value.ty) {
                    Some(ty) => {
                        let (cell, span) = (value.ty.clone(), value.span);
                        let kind = ExprKind::Prim(Prim::Load(Cell::Atomic), vec![value]);
                        new_atomic(Expr { kind, ty, span }, cell)
                    }
                    None => value,
                }
            }));
        }
        let copy = Expr { kind: ExprKind::Record(all), ty: built, span };
        Ok(ExprKind::Let(vec![(binding(original, base.span), base)], copy.into()))
    }

    fn field_values(
        &mut self,
        record: &ast::Record,
        owner: TypeId,
        types: &[Type],
    ) -> Fallible<Vec<Option<Expr>>> {
        let mut values: Vec<_> = types.iter().map(|_| None).collect();
        for (field, _, value) in self.in_declared_order(owner, &record.fields)? {
            let ty = &types[field.index];
            values[field.index] = Some(match self.atomic_content(field, ty) {
                Some(content) => new_atomic(self.expr(value, &content)?, ty.clone()),
                None => self.expr(value, ty)?,
            });
        }
        distinct(record.ghost_fields.iter().map(|(label, _)| &label.name))?;
        for (label, value) in &record.ghost_fields {
            self.in_annotation(|typer| {
                let field = typer.field_of(owner, label)?;
                if typer.field_kind(field) != FieldKind::Ghost {
                    let message =
                        format!("`{label}` is a real field, which an annotation cannot set");
                    return fail(Code::Ghost, label.span(), message);
                }
                values[field.index] = Some(typer.expr(value, &types[field.index])?);
                Ok(())
            })?;
        }
        Ok(values)
    }

    fn all_fields(
        &self,
        values: Vec<Option<Expr>>,
        owner: TypeId,
        span: Span,
    ) -> Fallible<Vec<Expr>> {
        let given = |(value, Field { name, kind, .. }): (Option<Expr>, &Field)| match (value, kind)
        {
            (Some(value), _) => Ok(value),
            (None, FieldKind::Ghost) => {
                type_error(span, format!("this record lacks `(*@ field {name} = ... *)`"))
            }
            (None, _) => type_error(span, format!("this record lacks the field `{name}`")),
        };
        values.into_iter().zip(fields(&self.program.types, owner)).map(given).collect()
    }

    /// What an `[@atomic]` field holds, given the type of its cell.
    fn atomic_content(&self, field: Member, cell: &Type) -> Option<Type> {
        (self.field_kind(field) == FieldKind::Atomic).then(|| parts(cell)[0].clone())
    }

    /// `[%atomic.loc r.f]` is the field's cell, which is what `r.f` means in an annotation.
    pub(super) fn location(&mut self, field: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        if let ast::ExprKind::Field(record, label) = &field.ungrouped().kind
            && let (place, FieldKind::Atomic, cell) = self.selected(record, label)?
        {
            self.has_locations.set(true);
            return self.expect(&cell, ty, field.span).map(|()| place.read());
        }
        type_error(field.span, "this is not an `[@atomic]` field")
    }

    /// `a.(i)` stands for whichever `Array.get` or `Array.set` is in scope.
    fn is_library_array(&self, span: Span) -> bool {
        let path = |text: &str| {
            let name = |text: &str| Name { text: text.to_owned(), span };
            Path { modules: vec![name("Array")], name: name(text) }
        };
        let is = |name, prim| {
            matches!(self.value(&path(name)), Ok(Value::External(found))
            if matches!(&found.primitive, Primitive::Core(core) if *core == prim))
        };
        self.origin == crate::Origin::Library
            || self.scope.modules.find("Array").next().is_none()
            || is("get", Prim::Load(Cell::Element)) && is("set", Prim::Store(Cell::Element))
    }

    fn field_place(&self, record: Expr, field: Member) -> Place {
        match self.field_kind(field) {
            FieldKind::Mutable => Place::Cell(Cell::Field(field.owner, field.index), vec![record]),
            FieldKind::Shard(Sharding::Bag) => {
                Place::Cell(Cell::Member(field.owner, field.index), vec![record])
            }
            FieldKind::Shard(_) => Place::Cell(Cell::Shard(field.owner, field.index), vec![record]),
            FieldKind::Immutable | FieldKind::Atomic | FieldKind::Ghost => {
                Place::Constant(record.into(), field.index)
            }
        }
    }

    /// `record.label`, with the kind and the type of the field.
    fn selected(&mut self, record: &ast::Expr, label: &Path) -> Fallible<(Place, FieldKind, Type)> {
        let record = self.infer(record)?;
        let field = self.field(label, &record.ty, |_, _| true)?;
        let wanted = self.table.fresh();
        let wanted = self.expect_declared(field.owner, &wanted, record.span)?;
        self.expect(&record.ty, &wanted, record.span)?;
        let ty = components(&self.program.types, &wanted, 0).swap_remove(field.index);
        Ok((self.field_place(record, field), self.field_kind(field), ty))
    }

    /// `container.(key)` in an annotation. The key of a bag is the value of some of its tokens.
    fn entry(&mut self, container: &ast::Expr, key: &ast::Expr) -> Fallible<(Place, Type)> {
        let container = match &container.ungrouped().kind {
            ast::ExprKind::Field(record, label) => match self.selected(record, label)? {
                (
                    Place::Cell(cell, mut address),
                    FieldKind::Shard(Sharding::Keyed),
                    Type::Arrow(sides),
                ) => {
                    address.push(self.expr(key, &sides[0])?);
                    return Ok((Place::Cell(cell, address), sides[1].clone()));
                }
                (Place::Cell(cell, mut address), FieldKind::Shard(Sharding::Bag), ty) => {
                    address.push(self.expr(key, &ty)?);
                    return Ok((Place::Cell(cell, address), plain(TypeId::INT)));
                }
                (place, _, ty) => Expr { kind: place.read(), ty, span: container.ungrouped().span },
            },
            _ => self.infer(container)?,
        };
        let (key_type, content) = (self.table.fresh(), self.table.fresh());
        let types = [container.ty.clone(), key_type.clone(), content.clone()];
        self.require(Overload::Indexed(types), container.span)?;
        Ok((Place::Cell(Cell::Element, vec![container, self.expr(key, &key_type)?]), content))
    }

    /// The place that `e.f` or `e.(i)` names, with the type of its contents.
    pub(super) fn place(&mut self, expr: &ast::Expr) -> Fallible<Option<(Place, Type)>> {
        match &expr.kind {
            ast::ExprKind::Field(record, label) => match self.selected(record, label)? {
                (_, FieldKind::Shard(Sharding::Keyed), _) => type_error(
                    expr.span,
                    format!("`{label}` has a token for each key: write `.(key)` after it"),
                ),
                (place, FieldKind::Atomic, ty) if self.mode == Mode::Code => {
                    let content = parts(&ty)[0].clone();
                    let cell = Expr { kind: place.read(), ty, span: expr.span };
                    Ok(Some((Place::Cell(Cell::Atomic, vec![cell]), content)))
                }
                (place, _, ty) => Ok(Some((place, ty))),
            },
            ast::ExprKind::Index(container, key) if self.mode == Mode::Annotation => {
                self.entry(container, key).map(Some)
            }
            ast::ExprKind::Index(..) if !self.is_library_array(expr.span) => {
                unsupported(expr.span, "indices where `Array` is another module")
            }
            ast::ExprKind::Index(container, key) => {
                let content = self.table.fresh();
                let array = self.expr(container, &named(TypeId::ARRAY, [content.clone()]))?;
                let address = vec![array, self.expr(key, &plain(TypeId::INT))?];
                Ok(Some((Place::Cell(Cell::Element, address), content)))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn read(&mut self, expr: &ast::Expr, ty: &Type) -> Fallible<ExprKind> {
        let Some((place, content)) = self.place(expr)? else {
            return fail(Code::Internal, expr.span, "this is neither a field nor an element");
        };
        let is_count = matches!(place, Place::Cell(Cell::Member(..), _));
        self.expect(&if is_count { plain(TypeId::INT) } else { content }, ty, expr.span)?;
        Ok(place.read())
    }

    pub(super) fn assign(
        &mut self,
        target: &ast::Expr,
        value: &ast::Expr,
        ty: &Type,
        span: Span,
    ) -> Fallible<ExprKind> {
        match self.place(target)? {
            Some((Place::Cell(cell, mut operands), content)) => {
                operands.push(self.expr(value, &content)?);
                self.expect_plain(TypeId::UNIT, ty, span)?;
                Ok(ExprKind::Prim(Prim::Store(cell), operands))
            }
            Some((Place::Constant(..), _)) => type_error(target.span, "this field is not mutable"),
            None => match target.kind {
                ast::ExprKind::Unsupported(what) => unsupported(target.span, what),
                _ => {
                    fail(Code::Syntax, target.span, "`<-` needs a field or an element on its left")
                }
            },
        }
    }
}
