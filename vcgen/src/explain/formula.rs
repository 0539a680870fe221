//! Formulas in the notation of the source. `show` knows only the terms that name cells.

use crate::values::Shape;
use crate::verifier::Verifier;
use vantage_encoding::{Op, Sort, Term};
use vantage_frontend::core::TypeKind;

/// Terms share their parts and text does not, so a longer part is shown as `...`.
const MAX_LENGTH: usize = 400;

pub(super) const ELISION: &str = "...";

impl Verifier<'_> {
    pub(super) fn formula(&mut self, term: Term) -> String {
        let text = self.with_notation(&[term], |this| this.show(term));
        unbracketed(&text).to_owned()
    }

    /// In brackets if it binds less tightly than a comparison.
    pub(super) fn operand(&mut self, term: Term) -> String {
        self.with_notation(&[term], |this| this.show(term))
    }

    /// Whether it is free of the views and timestamps that no annotation can name.
    pub(super) fn has_notation(&self, term: Term) -> bool {
        let (mut pending, mut met) = (vec![term], rustc_hash::FxHashSet::default());
        while let Some(part) = pending.pop() {
            let node = self.terms.node(part);
            match node.op {
                _ if self.names.get(part).is_some() || !met.insert(part) => {}
                Op::Covers => return false,
                Op::Apply(_) if node.sort == Sort::VIEW && node.args.is_empty() => return false,
                _ => pending.extend(&node.args),
            }
        }
        true
    }

    /// Runs `body` while each part of `roots` has its text for a name.
    pub(super) fn with_notation<T>(&mut self, roots: &[Term], body: impl FnOnce(&Self) -> T) -> T {
        let parts = roots.iter().flat_map(|&root| self.terms.parts_since(root, Term::FALSE));
        let mut parts = Vec::from_iter(parts.filter(|&part| self.names.get(part).is_none()));
        parts.sort();
        parts.dedup();
        for &part in &parts {
            let text = self.notation(part).unwrap_or_else(|| self.show(part));
            let text = if text.len() > MAX_LENGTH { ELISION.into() } else { text };
            self.names.variables.insert(part, text);
        }
        let outcome = body(self);
        self.names.variables.retain(|term, _| parts.binary_search(term).is_err());
        outcome
    }

    /// The parts of `term` have names. What binds less tightly than a sum gets brackets.
    fn notation(&self, term: Term) -> Option<String> {
        let (terms, node) = (self.terms, self.terms.node(term));
        let text = |index: usize| self.show(node.args[index]);
        let bare = |index: usize| unbracketed(&text(index)).to_owned();
        let atom = |index: usize| bracketed(text(index));
        let joined = |operator: &str| {
            let operands = node.args.iter().map(|&arg| match terms.node(arg).op {
                Op::Or | Op::Ite | Op::Forall => self.show(arg),
                _ => unbracketed(&self.show(arg)).to_owned(),
            });
            format!("({})", Vec::from_iter(operands).join(operator))
        };
        Some(match node.op {
            Op::Join | Op::Ite
                if node.sort == Sort::VIEW && (0..node.args.len()).any(|it| text(it) == "_") =>
            {
                "_".into()
            }
            Op::And => joined(" && "),
            Op::Or => joined(" || "),
            Op::Ite => format!("(if {} then {} else {})", bare(0), text(1), text(2)),
            Op::Forall => format!("(forall {}. {})", text(0), bare(1)),
            Op::Eq | Op::Le => self.comparison(term, true)?,
            Op::Not if self.is_spelt_out(node.args[0]) => self.comparison(node.args[0], false)?,
            Op::Included => format!("({} <= {})", text(0), text(1)),
            Op::Add => {
                let (plus, minus) = self.signed_parts(term);
                let first = if plus.is_empty() { "0".into() } else { plus.join(" + ") };
                [vec![first], minus].concat().join(" - ")
            }
            Op::Div => format!("{} / {}", atom(0), atom(1)),
            Op::Mod | Op::Rem => format!("{} mod {}", atom(0), atom(1)),
            Op::PowerOfTwo => format!("(1 lsl {})", atom(0)),
            Op::Concat => format!("({} ^ {})", text(0), text(1)),
            Op::TextLength => format!("String.length {}", atom(0)),
            Op::Apply(_) if node.sort == Sort::VIEW && node.args.is_empty() => "_".into(),
            Op::Select(tag, field) => {
                let sort = terms.sort(node.args[0]);
                let mut fields = vec!["_"; terms.constructors(sort)[tag].fields.len()];
                fields[field] = "it";
                match (self.constructor_name(sort, tag), field) {
                    (Some("Some"), _) => format!("Option.get {}", atom(0)),
                    (Some("::"), 0) => format!("List.hd {}", atom(0)),
                    (Some("::"), _) => format!("List.tl {}", atom(0)),
                    (Some(name), _) => {
                        format!("(match {} with {name} ({}) -> it)", bare(0), fields.join(", "))
                    }
                    _ if matches!(self.shape(sort), Some(Shape::Tuple(3..))) => {
                        format!("(let ({}) = {} in it)", fields.join(", "), text(0))
                    }
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    /// Whether no variable stands for it.
    fn is_spelt_out(&self, term: Term) -> bool {
        self.names.get(term).is_none_or(|text| text.contains(' '))
    }

    /// That the comparison `term` holds, or that it does not, with no negative term on either side.
    fn comparison(&self, term: Term, holds: bool) -> Option<String> {
        let node = self.terms.node(term);
        let (Op::Eq | Op::Le, &[left, right]) = (&node.op, &node.args[..]) else { return None };
        let equals = if holds { "=" } else { "<>" };
        for (one, other) in [(left, right), (right, left)] {
            let (one, other) = (self.terms.node(one), self.terms.node(other));
            if let (Op::Eq, Op::Tag, Op::Number(tag)) = (&node.op, &one.op, &other.op) {
                let (sort, tag) =
                    (self.terms.sort(one.args[0]), usize::try_from(*tag.numer()).ok()?);
                let is_constant = self.terms.constructors(sort).get(tag)?.fields.is_empty();
                let pattern = match self.constructor_name(sort, tag)? {
                    name if is_constant => name.to_owned(),
                    "::" => "_ :: _".to_owned(),
                    name => format!("{name} _"),
                };
                return Some(format!("({} {equals} {pattern})", self.show(one.args[0])));
            }
        }
        let (left, right) = (self.signed_parts(left), self.signed_parts(right));
        let [left, right] = [[left.0, right.1], [right.0, left.1]]
            .map(|parts| parts.concat())
            .map(|parts| if parts.is_empty() { "0".to_owned() } else { parts.join(" + ") });
        Some(match node.op {
            Op::Eq => format!("({left} {equals} {right})"),
            _ if holds => format!("({left} <= {right})"),
            _ => format!("({right} < {left})"),
        })
    }

    /// What a sum adds, and what it takes away.
    fn signed_parts(&self, sum: Term) -> (Vec<String>, Vec<String>) {
        let node = self.terms.node(sum);
        let is_sum = node.op == Op::Add && self.is_spelt_out(sum);
        let (mut plus, mut minus) = (Vec::new(), Vec::new());
        for text in if is_sum { &node.args[..] } else { std::slice::from_ref(&sum) } {
            let text = self.show(*text);
            let text = text.replacen("(-", "-", usize::from(is_scaled(&text))).replacen(
                ") * ",
                " * ",
                usize::from(is_scaled(&text)),
            );
            match text.strip_prefix("-1 * ").or(text.strip_prefix('-')) {
                Some(negated) => minus.push(negated.to_owned()),
                None if text == "0" => {}
                None => plus.push(text),
            }
        }
        (plus, minus)
    }

    fn constructor_name(&self, sort: Sort, tag: usize) -> Option<&str> {
        let Shape::Declared(id) = self.shape(sort)? else { return None };
        let TypeKind::Variant(constructors) = &self.program[id].kind else { return None };
        Some(&constructors.get(tag)?.name)
    }
}

/// Whether it is like `(-2) * x`.
fn is_scaled(text: &str) -> bool {
    let factor = text.strip_prefix("(-").and_then(|rest| rest.split_once(") * "));
    factor.is_some_and(|(factor, _)| factor.chars().all(|c| c.is_ascii_digit() || c == '/'))
}

pub(super) fn bracketed(text: String) -> String {
    if text.contains(' ') && unbracketed(&text) == text { format!("({text})") } else { text }
}

/// Without the brackets around the whole of it, unless they make a tuple.
fn unbracketed(text: &str) -> &str {
    let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
        return text;
    };
    let depth = inner.chars().try_fold(0_usize, |depth, character| match character {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        ',' if depth == 0 => None,
        _ => Some(depth),
    });
    if depth.is_some() && !inner.is_empty() { inner } else { text }
}
