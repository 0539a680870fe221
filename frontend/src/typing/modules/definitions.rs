//! Whether a type has the definition that is written again for it, in a signature or after `=`.

use super::match_types::at;
use crate::core::{Field, FieldKind, Type, TypeId, TypeKind};
use crate::failure::Fallible;
use crate::make::{components, fields, parts, same_head, substitute, type_id, variables};
use crate::syntax::ast::{ConstructorDecl, TypeBody, TypeDecl};
use crate::typing::Typer;
use crate::typing::constructor::Scheme;
use crate::typing::scope::{Member, TypeName};
use crate::typing::types::NewVariables;

impl Typer {
    /// If so, its constructors or fields come into scope.
    pub(in crate::typing) fn has_definition(
        &mut self,
        actual: &TypeName,
        written: &TypeDecl,
    ) -> Fallible<bool> {
        let Some(owner) = type_id(&actual.meaning).filter(|id| *id != TypeId::EXN) else {
            return Ok(false);
        };
        let declared = self.name_of(owner);
        if declared.ghost != actual.ghost
            || declared.params.len() != actual.params.len()
            || at(actual, &declared) != declared.meaning
            || self.program[owner].unboxed != written.unboxed
        {
            return Ok(false);
        }
        self.bind_type_params(&written.params, &declared.params);
        let mut same = true;
        match (&written.body, &self.program[owner].kind) {
            (TypeBody::Variant(all), TypeKind::Variant(known))
                if known
                    .iter()
                    .map(|each| &each.name)
                    .eq(all.iter().map(|each| &each.name.text)) =>
            {
                for (index, constructor) in all.iter().enumerate() {
                    same &= self.has_constructor(Member { owner, index }, constructor)?;
                }
            }
            (TypeBody::Record(all), TypeKind::Record(known)) if known.len() == all.len() => {
                for (index, written) in all.iter().enumerate() {
                    let field = self.read_field(written, NewVariables::Forbidden)?;
                    same &= field == fields(&self.program.types, owner)[index];
                    self.scope.fields.bind(&field.name, Member { owner, index });
                }
            }
            _ => return Ok(false),
        }
        Ok(same)
    }

    pub(super) fn has_constructor(
        &mut self,
        member: Member,
        written: &ConstructorDecl,
    ) -> Fallible<bool> {
        let (_, scheme) = self.read_constructor(member.owner, written)?;
        self.scope.constructors.bind(&written.name.text, member);
        let (ours, our_fields) = self.spelt_out(&scheme);
        let (theirs, their_fields) = self.spelt_out(&self.constructor_scheme(member));
        let (from, to) = (variables([&ours]), variables([&theirs]));
        let to: Vec<_> = to.into_iter().map(Type::Var).collect();
        Ok(our_fields == their_fields
            && from.len() == to.len()
            && same_head(&ours, &theirs)
            && parts(&substitute(&ours, &from, &to)) == parts(&theirs))
    }

    /// The result and the arguments as one tuple, with an inline record spelt out.
    fn spelt_out(&self, scheme: &Scheme) -> (Type, Vec<(&str, FieldKind)>) {
        let inline = scheme
            .args
            .first()
            .and_then(|ty| Some((ty, type_id(ty).filter(|id| self.inline_records.contains(id))?)));
        let (args, all): (_, &[Field]) = match inline {
            Some((ty, id)) => {
                (components(&self.program.types, ty, 0), fields(&self.program.types, id))
            }
            None => (scheme.args.clone(), &[]),
        };
        let types = [scheme.result.clone()].into_iter().chain(args).collect();
        (Type::Tuple(types), all.iter().map(|field| (&*field.name, field.kind)).collect())
    }
}
