//! The standard library as Vantage knows it, and the ghost libraries, written in annotated OCaml.
//!
//! A function with no contract is run by its callers. One with a `trusted` contract is known by
//! that contract alone. An `external` names a primitive of the core language, and an
//! `axiom` lemma is a rule of the logic. A module keeps to
//! itself the names that start with `_`, and the `external`s that the core knows nothing of.

/// A module of the library.
pub struct Module {
    pub name: &'static str,
    /// The name to show in messages.
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! module {
    ($name:literal, $file:literal) => {
        module!($name, "stdlib/", $file)
    };
    ($name:literal, $folder:literal, $file:literal) => {
        Module {
            name: $name,
            file: concat!("<library>/", $file),
            text: include_str!(concat!("../", $folder, $file)),
        }
    };
}

/// Each may use those before it. The first is open everywhere.
pub const MODULES: &[Module] = &[
    module!("Stdlib", "stdlib.ml"),
    module!("Obj", "obj.ml"),
    module!("String", "string.ml"),
    module!("Printf", "printf.ml"),
    module!("Option", "option.ml"),
    module!("List", "list.ml"),
    module!("Array", "array.ml"),
    module!("Queue", "queue.ml"),
    module!("Sets", "sets.ml"),
    module!("Maps", "maps.ml"),
    module!("Atomic", "atomic.ml"),
    module!("Domain", "domain.ml"),
    module!("Mutex", "mutex.ml"),
    module!("Condition", "condition.ml"),
    module!("History", "ghost/", "history.ml"),
    module!("Ghost", "ghost/", "ghost.ml"),
    module!("Borrow", "ghost/", "borrow.ml"),
    module!("Store", "ghost/", "store.ml"),
    module!("Excl", "ghost/", "excl.ml"),
    module!("Agree", "ghost/", "agree.ml"),
    module!("Disjoint", "ghost/", "disjoint.ml"),
    module!("Product", "ghost/", "product.ml"),
    module!("Auth", "ghost/", "auth.ml"),
    module!("Frac", "ghost/", "frac.ml"),
    module!("Counting", "ghost/", "counting.ml"),
    module!("Rw", "ghost/", "rw.ml"),
];

/// The words of the annotation language that need a module without naming it.
const NEEDED_BY_WORD: [(&str, &str); 3] =
    [("algebra", "Ghost"), ("history", "History"), ("always", "History")];

/// For each of the [`MODULES`], whether these texts may use it. Leaving the rest out saves reading them.
pub fn needed<'t>(texts: impl IntoIterator<Item = &'t str>) -> Vec<bool> {
    let mut texts: Vec<&str> = texts.into_iter().collect();
    let mut needed = vec![true; MODULES.len()];
    for (module, needed) in MODULES.iter().zip(&mut needed).skip(1).rev() {
        let words = NEEDED_BY_WORD.iter().filter(|pair| pair.1 == module.name).map(|pair| pair.0);
        *needed =
            words.chain([module.name]).any(|word| texts.iter().any(|text| text.contains(word)));
        texts.extend(needed.then_some(module.text));
    }
    needed
}
