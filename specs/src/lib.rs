//! The standard library as Vantage knows it, and the ghost libraries, written in annotated OCaml.
//!
//! A function with no contract is run by its callers. One with a `trusted` contract is known by
//! that contract alone. An `external` names a primitive of the core language, and an
//! `axiom` lemma is a rule of the logic. A module keeps to
//! itself the names that start with `_`, and the `external`s that the core knows nothing of.
//!
//! Two kinds of `external` have no behaviour. `"unsupported: WHAT"` is refused by a proof and by a search
//! that reach it. `"unknown: WHAT"` gives a value that a search may pass around, and refuses to look at.

use std::collections::HashSet;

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
    module!("Sys", "sys.ml"),
    module!("Printexc", "printexc.ml"),
    module!("Fun", "fun.ml"),
    module!("Bool", "bool.ml"),
    module!("Int", "int.ml"),
    module!("Hashtbl", "hashtbl.ml"),
    module!("Int64", "int64.ml"),
    module!("Random", "random.ml"),
    module!("Either", "either.ml"),
    module!("Atomic", "atomic.ml"),
    module!("Atomic", "atomic_loc.ml"),
    module!("Seq", "seq.ml"),
    module!("Seq", "seq_more.ml"),
    module!("Option", "option.ml"),
    module!("Result", "result.ml"),
    module!("List", "list.ml"),
    module!("List", "list_walks.ml"),
    module!("List", "list_more.ml"),
    module!("Array", "array.ml"),
    module!("Array", "array_walks.ml"),
    module!("Array", "array_more.ml"),
    module!("Random", "random_more.ml"),
    module!("Queue", "queue.ml"),
    module!("Queue", "queue_walks.ml"),
    module!("Stack", "stack.ml"),
    module!("Sets", "sets.ml"),
    module!("Maps", "maps.ml"),
    module!("Domain", "domain.ml"),
    module!("Domain", "domain_identity.ml"),
    module!("Domain", "domain_local.ml"),
    module!("Mutex", "mutex.ml"),
    module!("Condition", "condition.ml"),
    module!("Semaphore", "semaphore.ml"),
    module!("Backoff", "packages/", "backoff.ml"),
    module!("Multicore_magic", "packages/", "multicore_magic.ml"),
    module!("Multicore_magic", "packages/", "multicore_magic_arrays.ml"),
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
    let mut written: HashSet<&str> = texts.into_iter().flat_map(words).collect();
    // The library opens no module, so it uses only what it names in full.
    let mut users: Vec<&str> = Vec::new();
    let mut needed = vec![true; MODULES.len()];
    for (index, module) in MODULES.iter().enumerate().skip(1).rev() {
        let implied = NEEDED_BY_WORD.iter().filter(|pair| pair.1 == module.name).map(|pair| pair.0);
        let qualifier = format!("{}.", module.name);
        let mut used = users
            .iter()
            .flat_map(|text| text.split(&qualifier).skip(1).filter_map(|rest| words(rest).next()));
        needed[index] = if module.is_extension() {
            let defined: Vec<_> = module.definitions().collect();
            written.contains(module.name) && defined.iter().any(|name| written.contains(name))
                || used.any(|name| defined.contains(&name))
        } else {
            let mut parts = MODULES.iter().zip(&needed).skip(index + 1);
            implied.chain([module.name]).any(|word| written.contains(word))
                || used.next().is_some()
                || parts.any(|(part, &needed)| needed && part.name == module.name)
        };
        if needed[index] {
            users.push(module.text);
            let implying = NEEDED_BY_WORD.iter().map(|pair| pair.0);
            written.extend(implying.filter(|word| module.text.contains(word)));
        }
    }
    needed
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Module {
    /// Whether it adds to an earlier module of the same name. It is then read only for the names that
    /// it defines, so what few programs use costs the others nothing.
    fn is_extension(&self) -> bool {
        self.text.starts_with("include ")
    }

    /// The first name that each top-level item of code defines, and the names of its predicates.
    fn definitions(&self) -> impl Iterator<Item = &'static str> {
        const KEYWORDS: [&str; 7] =
            ["let", "rec", "and", "external", "exception", "module", "type"];
        let starts_item =
            |line: &&str| line.split_once(' ').is_some_and(|(first, _)| KEYWORDS.contains(&first));
        let predicates = self.text.split("predicate ").skip(1);
        let items = self.text.lines().filter(starts_item).chain(predicates);
        items.filter_map(|item| words(item).find(|word| !KEYWORDS.contains(word) && word.len() > 1))
    }
}
