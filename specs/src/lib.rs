//! The standard library as Vantage knows it, written in annotated OCaml.
//!
//! A function with no contract is run by its callers. One with a `trusted` contract is known by
//! that contract alone. An `external` names a primitive of the core language. A module keeps to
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
        Module {
            name: $name,
            file: concat!("<library>/", $file),
            text: include_str!(concat!("../stdlib/", $file)),
        }
    };
}

/// Each may use those before it. The first is open everywhere.
pub const MODULES: &[Module] = &[
    module!("Stdlib", "stdlib.ml"),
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
];
