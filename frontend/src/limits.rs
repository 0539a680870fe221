//! Bounds on the input, which keep every phase within its stack and a short time.

pub const FILE_BYTES: usize = 16 << 20;

/// It also bounds the depth of a syntax tree before `NESTING` is checked.
pub const FILE_TOKENS: usize = 500_000;

/// Each step of a sequence, `let` of a chain and element of a list is one level.
pub const NESTING: usize = 10_000;

/// Of an operator in an annotation.
pub const OPERATOR_BYTES: usize = 100;

/// Errors in annotations, and near misses, that are reported of one file.
pub const MESSAGES: usize = 100;

/// Nodes in one type, with abbreviations expanded.
pub const TYPE_SIZE: usize = 10_000;

/// Nodes of the core. The middle terms of a chain such as `a < b < c` count twice.
pub const PROGRAM_SIZE: usize = 2_000_000;

/// Rows of patterns looked at in deciding whether one match is exhaustive.
pub const MATCH_STEPS: usize = 1_000_000;
