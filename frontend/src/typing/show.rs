//! Writes types as OCaml does, for messages.

use super::Typer;
use crate::core::{Type, TypeVar};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Tuple,
    Applied,
}

impl Typer {
    /// A variable has the same name in each.
    pub(super) fn show<const N: usize>(&self, types: [&Type; N]) -> [String; N] {
        let mut named = Vec::new();
        types.map(|ty| match self.table.resolve(ty) {
            Ok(ty) => self.write(&ty, Level::Arrow, &mut named),
            Err(_) => "...".to_owned(),
        })
    }

    fn write(&self, ty: &Type, around: Level, named: &mut Vec<TypeVar>) -> String {
        let mut list = |all: &[Type], level, separator| {
            all.iter().map(|ty| self.write(ty, level, named)).collect::<Vec<_>>().join(separator)
        };
        let (text, level) = match ty {
            Type::Var(var) => return variable_name(*var, named),
            Type::Named(id, args) => {
                let name = &self.program[*id].name;
                return match args.len() {
                    0 => name.clone(),
                    1 => format!("{} {name}", list(args, Level::Applied, "")),
                    _ => format!("({}) {name}", list(args, Level::Arrow, ", ")),
                };
            }
            Type::Tuple(all) => (list(all, Level::Applied, " * "), Level::Tuple),
            Type::Arrow(both) => {
                let from = list(&both[..1], Level::Tuple, "");
                (format!("{from} -> {}", list(&both[1..], Level::Arrow, "")), Level::Arrow)
            }
        };
        if level < around { format!("({text})") } else { text }
    }
}

fn variable_name(var: TypeVar, named: &mut Vec<TypeVar>) -> String {
    let index = named.iter().position(|known| *known == var).unwrap_or_else(|| {
        named.push(var);
        named.len() - 1
    });
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
}
