//! Names for mutable blocks, and values as OCaml would print them.

use super::Log;
use crate::code::{Code, SiteId};
use crate::state::{Object, Shape, State, Value};
use crate::texts::Texts;
use rustc_hash::FxHashMap;
use vantage_frontend::core::{Field, TypeId, TypeKind};

/// Deeper parts of a value, and later fields of a wide one, are shown as `...`.
const MAX_DEPTH: usize = 3;
const MAX_WIDTH: usize = 4;
const MAX_TEXT: usize = 40;

#[derive(Default)]
pub struct Names {
    of_tag: FxHashMap<u32, String>,
    /// How many blocks have had each name.
    uses: FxHashMap<String, usize>,
}

impl Log {
    /// Names a block after the variable that it was bound to, or else the one that `site` uses.
    pub fn suggest_name(&mut self, code: &Code, object: &Object, site: SiteId) {
        self.name(code, object, code.sites[site as usize].operand);
    }

    pub fn name_element(&mut self, code: &Code, array: &Object, index: usize, element: &Object) {
        let is_cell = element.shape.is_mutable() && !self.names.of_tag.contains_key(&element.tag);
        if is_cell && code.sites[element.site as usize].result.is_none() {
            let name = self.cell_name(code, array, index);
            self.names.of_tag.insert(element.tag, name);
        }
    }

    fn name(&mut self, code: &Code, object: &Object, used_as: Option<&str>) -> String {
        if let Some(number) = self.domains.get(&object.tag) {
            return format!("domain {number}");
        }
        let Names { of_tag, uses } = &mut self.names;
        let name = of_tag.entry(object.tag).or_insert_with(|| {
            let written = code.sites[object.site as usize].result.or(used_as);
            let base = written.unwrap_or(match object.shape {
                Shape::MutableRecord(id) => &code.program[TypeId(id)].name,
                Shape::Array => "array",
                Shape::Mutex => "mutex",
                Shape::Condition => "condition",
                _ => "atomic",
            });
            let count = uses.entry(base.to_owned()).or_default();
            *count += 1;
            if *count == 1 && written.is_some() {
                base.to_owned()
            } else {
                format!("{base}#{count}")
            }
        });
        name.clone()
    }

    pub fn cell_name(&mut self, code: &Code, object: &Object, field: usize) -> String {
        let name = self.name(code, object, None);
        match (object.shape, fields(code, object.shape)) {
            (Shape::Array, _) => format!("{name}.({field})"),
            (_, [only]) if only.name == "contents" => name,
            (_, []) => name,
            (_, declared) => {
                format!("{name}.{}", declared.get(field).map_or("<padding>", |found| &found.name))
            }
        }
    }

    pub fn show(&mut self, code: &Code, state: &State, texts: &Texts, value: Value) -> String {
        Printer { log: self, code, state, texts }.value(value, MAX_DEPTH)
    }
}

fn fields<'p>(code: &Code<'p>, shape: Shape) -> &'p [Field] {
    let (Shape::Record(id) | Shape::MutableRecord(id)) = shape else { return &[] };
    match &code.program[TypeId(id)].kind {
        TypeKind::Record(fields) => fields,
        _ => &[],
    }
}

struct Printer<'a> {
    log: &'a mut Log,
    code: &'a Code<'a>,
    state: &'a State,
    texts: &'a Texts,
}

impl Printer<'_> {
    fn value(&mut self, value: Value, depth: usize) -> String {
        let (heap, block) = match (value, self.state.resolve(self.code, value)) {
            (_, Some(found)) => found,
            (Value::Atom(id), _) => return self.code.constructors[id as usize].name.to_owned(),
            _ => return value.as_int().to_string(),
        };
        let (object, values) = (&heap.objects[block as usize], heap.fields(block));
        let values = values.strip_suffix(&[Value::PADDING]).unwrap_or(values);
        match object.shape {
            _ if value == Value::EMPTY_ARRAY => "[||]".into(),
            shape if shape.is_mutable() => self.log.name(self.code, object, None),
            Shape::Text(id) => {
                let text = self.texts.string(id);
                let more = if text.len() > MAX_TEXT { "..." } else { "" };
                format!("\"{}{more}\"", text[..text.len().min(MAX_TEXT)].escape_ascii())
            }
            Shape::Closure(_) | Shape::Partial => "<fun>".into(),
            _ if depth == 0 => "...".into(),
            Shape::Constructor(id) => {
                match (self.code.constructors[id as usize].name, &self.parts(values, depth)[..]) {
                    ("::", _) => format!("[{}]", self.parts(&self.items(value), depth).join("; ")),
                    (name, [only])
                        if !only.contains([' ', '-']) || only.starts_with(['(', '[', '{', '"']) =>
                    {
                        format!("{name} {only}")
                    }
                    (name, parts) => format!("{name} ({})", parts.join(", ")),
                }
            }
            Shape::Record(_) => {
                let named = fields(self.code, object.shape).iter().zip(self.parts(values, depth));
                format!(
                    "{{{}}}",
                    named
                        .map(|(field, part)| format!("{} = {part}", field.name))
                        .collect::<Vec<_>>()
                        .join("; ")
                )
            }
            _ => format!("({})", self.parts(values, depth).join(", ")),
        }
    }

    fn parts(&mut self, values: &[Value], depth: usize) -> Vec<String> {
        let more = (values.len() > MAX_WIDTH).then(|| "...".to_owned());
        values.iter().take(MAX_WIDTH).map(|&part| self.value(part, depth - 1)).chain(more).collect()
    }

    /// The first items of a list.
    fn items(&self, list: Value) -> Vec<Value> {
        let cell =
            |value| self.state.resolve(self.code, value).map(|(heap, block)| heap.fields(block));
        std::iter::successors(cell(list), |before| cell(before[1]))
            .map(|fields| fields[0])
            .take(MAX_WIDTH + 1)
            .collect()
    }
}
