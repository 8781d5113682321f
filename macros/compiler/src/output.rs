//! What the compiler gives the macros.

use crate::error::Error;

/// A compiled pattern.
#[derive(Debug)]
pub struct Output {
    /// The items of a module that has `regex_kiln::__private::*` in scope. `REGEX` is the result.
    pub source: String,
    /// The named groups.
    pub fields: Vec<Field>,
    /// For each group, starting with the whole match, whether it can be unset in a match.
    pub optional: Vec<bool>,
    /// What `explain()` returns.
    pub explanation: String,
    /// The error to report if the runtime turns out to have no heap.
    pub without_heap: Option<Error>,
    /// Something that is legal but cannot be what the user meant.
    pub warning: Option<Error>,
}

/// A named group, as a field.
#[derive(Clone, Debug)]
pub struct Field {
    /// The name in the pattern.
    pub name: String,
    /// A valid identifier, once written with `r#`.
    pub identifier: String,
    /// The numbers of the groups with that name. A match sets at most one.
    pub groups: Vec<usize>,
    /// Whether the group can be unset in a match.
    pub optional: bool,
}
