//! Writes types as OCaml does.

use super::Typer;
use super::notation::{ABSENT, NO_ARGUMENT, PRESENT};
use super::rows::{Entry, Row};
use crate::core::{Type, TypeVar, VarId};
use crate::make::{type_id, variables};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Tuple,
    Applied,
}

struct Writer<'t> {
    typer: &'t Typer,
    /// The variables that have a letter so far, in order.
    named: Vec<TypeVar>,
    /// If present, any other variable is weak.
    generics: Option<&'t [TypeVar]>,
    /// The variables that stand for a row each time that one is written.
    rows: Vec<TypeVar>,
}

impl Typer {
    /// A variable has the same name in each.
    pub(super) fn show<const N: usize>(&self, types: [&Type; N]) -> [String; N] {
        let mut writer =
            Writer { typer: self, named: Vec::new(), generics: None, rows: Vec::new() };
        types.map(|ty| writer.whole(ty))
    }

    pub(super) fn show_scheme(&self, id: VarId) -> String {
        let generics = Some(&self.program[id].generics[..]);
        Writer { typer: self, named: Vec::new(), generics, rows: Vec::new() }
            .whole(&self.program[id].ty)
    }
}

impl Writer<'_> {
    fn whole(&mut self, ty: &Type) -> String {
        let Ok(ty) = self.typer.table.resolve(ty) else { return "...".to_owned() };
        self.rows.clear();
        self.find_rows(&ty);
        self.write(&ty, Level::Arrow)
    }

    fn find_rows(&mut self, ty: &Type) {
        self.rows.extend(self.typer.row_of(ty).as_ref().and_then(row_variable));
        crate::make::parts(ty).iter().for_each(|part| self.find_rows(part));
    }

    fn list(&mut self, all: &[Type], level: Level, separator: &str) -> String {
        all.iter().map(|ty| self.write(ty, level)).collect::<Vec<_>>().join(separator)
    }

    fn write(&mut self, ty: &Type, around: Level) -> String {
        let (text, level) = match ty {
            Type::Var(var) => return self.variable(*var),
            Type::Named(id, args) => {
                if let Some(row) = self.typer.row_of(ty) {
                    return self.variant(&row);
                }
                let name = &self.typer.program[*id].name;
                return match args.len() {
                    0 => name.clone(),
                    1 => format!("{} {name}", self.list(args, Level::Applied, "")),
                    _ => format!("({}) {name}", self.list(args, Level::Arrow, ", ")),
                };
            }
            Type::Tuple(all) => (self.list(all, Level::Applied, " * "), Level::Tuple),
            Type::Arrow(both) => {
                let from = match self.typer.table.label(&both[0]) {
                    (Some(label), Type::Named(_, inner)) if label.optional => {
                        format!("?{}:{}", label.name, self.list(inner, Level::Tuple, ""))
                    }
                    (Some(label), ty) => format!("{}:{}", label.name, self.write(ty, Level::Tuple)),
                    (None, ty) => self.write(ty, Level::Tuple),
                };
                (format!("{from} -> {}", self.write(&both[1], Level::Arrow)), Level::Arrow)
            }
        };
        if level < around { format!("({text})") } else { text }
    }

    fn variant(&mut self, row: &Row) -> String {
        let table = &self.typer.table;
        let mut entries: Vec<_> =
            row.entries.iter().filter(|entry| type_id(&entry.presence) != Some(ABSENT)).collect();
        entries.sort_by_key(|entry| table.tag_name(entry.tag));
        let is_certain = |entry: &&&Entry| type_id(&entry.presence) == Some(PRESENT);
        let certain: Vec<_> =
            entries.iter().filter(is_certain).map(|it| table.tag_name(it.tag)).collect();
        let tags = entries.iter().map(|entry| match type_id(&entry.argument) {
            Some(NO_ARGUMENT) => table.tag_name(entry.tag).to_owned(),
            _ => format!(
                "{} of {}",
                table.tag_name(entry.tag),
                self.write(&entry.argument, Level::Arrow)
            ),
        });
        let tags = tags.collect::<Vec<_>>().join(" | ");
        let text = match certain.len() {
            _ if !row.is_closed() => format!("[> {tags} ]"),
            count if count == entries.len() => format!("[ {tags} ]"),
            0 => format!("[< {tags} ]"),
            _ => format!("[< {tags} > {} ]", certain.join(" ")),
        };
        let is_repeated =
            |var: &TypeVar| self.rows.iter().filter(|other| *other == var).count() > 1;
        match row_variable(row).filter(is_repeated) {
            Some(var) => format!("({text} as {})", self.variable(var)),
            None => text,
        }
    }

    fn variable(&mut self, var: TypeVar) -> String {
        if let Some(name) = self.typer.table.names.get(&var) {
            return name.clone();
        }
        let index = self.named.iter().position(|known| *known == var).unwrap_or_else(|| {
            self.named.push(var);
            self.named.len() - 1
        });
        let weak = if self.generics.is_none_or(|all| all.contains(&var)) { "" } else { "_" };
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 {
            format!("'{weak}{letter}")
        } else {
            format!("'{weak}{letter}{}", index / 26)
        }
    }
}

/// A variable that tells this row from others, unless the row is wholly known.
fn row_variable(row: &Row) -> Option<TypeVar> {
    let presences = row.entries.iter().map(|entry| &entry.presence);
    match row.rest {
        Type::Var(var) => Some(var),
        _ => variables(presences).into_iter().min(),
    }
}
