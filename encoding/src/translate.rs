//! From terms to Z3's syntax trees. Every sort but the three that Z3 computes with becomes `Value`.

use crate::{Node, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;
use std::str::FromStr;
use z3::ast::{Ast, Bool, Dynamic, Int, Real};

pub(crate) struct Translator<'t> {
    terms: &'t Terms,
    done: FxHashMap<Term, Dynamic>,
    functions: FxHashMap<(Op, Vec<Sort>, Sort), z3::FuncDecl>,
    /// Whether all arithmetic so far is linear, and on integers.
    pub is_linear: bool,
}

/// With more constructors than this, a tag is any integer, and axioms bound it.
const MAX_CHOSEN_TAGS: usize = 8;

const WELL_SORTED: &str = "terms are well sorted";

impl<'t> Translator<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Translator {
            terms,
            done: FxHashMap::default(),
            functions: FxHashMap::default(),
            is_linear: true,
        }
    }

    pub fn formula(&mut self, term: Term) -> Bool {
        self.term(term).as_bool().expect(WELL_SORTED)
    }

    pub fn conjunction(&mut self, formulas: &[Term]) -> Bool {
        Bool::and(&self.each(formulas, Dynamic::as_bool))
    }

    pub fn term(&mut self, term: Term) -> Dynamic {
        if let Some(done) = self.done.get(&term) {
            return done.clone();
        }
        let node = self.terms.node(term);
        let args = &node.args;
        self.is_linear &= match node.op {
            _ if node.sort == Sort::REAL => false,
            Op::Mul => self.terms.as_number(args[0]).is_some(),
            Op::Div | Op::Mod => false,
            _ => true,
        };
        let result = match &node.op {
            Op::Bool(value) => Bool::from_bool(*value).into(),
            Op::Number(value) if node.sort == Sort::INT => {
                Int::from_str(&value.to_string()).expect("a numeral").into()
            }
            Op::Number(value) => {
                let [above, below] = [value.numer(), value.denom()].map(i128::to_string);
                Real::from_rational_str(&above, &below).expect("a numeral").into()
            }
            Op::Not => self.formula(args[0]).not().into(),
            Op::And => self.conjunction(args).into(),
            Op::Or => Bool::or(&self.each(args, Dynamic::as_bool)).into(),
            Op::Ite => self.formula(args[0]).ite(&self.term(args[1]), &self.term(args[2])),
            Op::Eq => self.term(args[0]).eq(self.term(args[1])).into(),
            // Z3 takes two constants of one name for one, and no other name has two `!`.
            Op::Forall => Bool::new_const(format!("forall!!{}", term.0)).into(),
            Op::Le | Op::Add | Op::Mul | Op::Div | Op::Mod => self.arithmetic(&node),
            Op::Tag
                if let count @ 1..=MAX_CHOSEN_TAGS =
                    self.terms.constructor_count(self.terms.sort(args[0])) =>
            {
                self.tag(args[0], count).into()
            }
            _ => self.uninterpreted(&node),
        };
        self.done.insert(term, result.clone());
        result
    }

    fn each<T>(&mut self, args: &[Term], cast: fn(&Dynamic) -> Option<T>) -> Vec<T> {
        args.iter().map(|&arg| cast(&self.term(arg)).expect(WELL_SORTED)).collect()
    }

    fn arithmetic(&mut self, node: &Node) -> Dynamic {
        if self.terms.sort(node.args[0]) == Sort::INT {
            let args = self.each(&node.args, Dynamic::as_int);
            match node.op {
                Op::Le => args[0].le(&args[1]).into(),
                Op::Add => Int::add(&args).into(),
                Op::Mul => Int::mul(&args).into(),
                Op::Div => args[0].div(&args[1]).into(),
                _ => args[0].modulo(&args[1]).into(),
            }
        } else {
            let args = self.each(&node.args, Dynamic::as_real);
            match node.op {
                Op::Le => args[0].le(&args[1]).into(),
                Op::Add => Real::add(&args).into(),
                Op::Mul => Real::mul(&args).into(),
                _ => args[0].div(&args[1]).into(),
            }
        }
    }

    /// A choice among numerals, so that a test of a constructor needs no arithmetic.
    fn tag(&mut self, value: Term, count: usize) -> Int {
        let numeral = |tag: usize| Int::from_u64(tag as u64);
        (0..count - 1).rfold(numeral(count - 1), |later, tag| {
            let test = Node { op: Op::Construct(tag), args: [value].into(), sort: Sort::BOOL };
            self.uninterpreted(&test).as_bool().expect(WELL_SORTED).ite(&numeral(tag), &later)
        })
    }

    /// One function for each operation at each list of sorts.
    fn uninterpreted(&mut self, node: &Node) -> Dynamic {
        let terms = self.terms;
        let args: Vec<_> = node.args.iter().map(|&arg| self.term(arg)).collect();
        let sorts: Vec<_> = node.args.iter().map(|&arg| terms.sort(arg)).collect();
        let number = self.functions.len();
        let key = (node.op.clone(), sorts, node.sort);
        let function = self.functions.entry(key).or_insert_with_key(|(op, sorts, result)| {
            let domain: Vec<_> = sorts.iter().map(|&sort| z3_sort(sort)).collect();
            let name = format!("{}!{number}", readable_name(terms, op));
            z3::FuncDecl::new(name, &domain.iter().collect::<Vec<_>>(), &z3_sort(*result))
        });
        function.apply(&args.iter().map(|arg| arg as &dyn Ast).collect::<Vec<_>>())
    }
}

fn z3_sort(sort: Sort) -> z3::Sort {
    match sort {
        Sort::BOOL => z3::Sort::bool(),
        Sort::INT => z3::Sort::int(),
        Sort::REAL => z3::Sort::real(),
        _ => z3::Sort::uninterpreted("Value".into()),
    }
}

fn readable_name(terms: &Terms, op: &Op) -> String {
    let name = match op {
        Op::Apply(symbol) => terms.name(*symbol).to_string(),
        Op::Text(_) => "text".to_owned(),
        other => format!("{other:?}").to_lowercase(),
    };
    let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    name.chars().filter(|c| !matches!(c, ')' | ' ')).map(plain).collect()
}
