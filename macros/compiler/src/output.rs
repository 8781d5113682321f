//! What the compiler gives the macros.

use crate::charset::ByteSet;
use crate::error::{Error, Span};
use crate::warning::Warning;

/// A compiled pattern.
#[derive(Debug)]
pub struct Output {
    /// The items of a module that has `regex_kiln::__private::*` in scope. `REGEX` is the result.
    pub source: String,
    /// Its groups.
    pub groups: Groups,
    /// Whether each match is the whole text.
    pub is_whole: bool,
    /// Whether a match can be empty.
    pub is_nullable: bool,
    /// What `explain()` returns.
    pub explanation: String,
    /// The error to report if the runtime turns out to have no heap.
    pub without_heap: Option<Error>,
    /// What is legal but cannot be what the user meant.
    pub warnings: Vec<Warning>,
}

/// A pattern's groups.
#[derive(Clone, Debug)]
pub struct Groups {
    /// Those with names.
    pub named: Vec<Field>,
    /// For each group, starting with the whole match, whether it can be unset in a match.
    pub optional: Vec<bool>,
    /// With `Options::has_fields`, what each can hold.
    pub texts: Vec<GroupText>,
    /// Those of `Options::numbers` that have their value in the slot for their end.
    pub numbers: Vec<usize>,
}

/// What a group can hold. `check::fields` works it out, and judges a field by it.
#[derive(Clone, Debug, Default)]
pub struct GroupText {
    /// The bytes of its texts, and perhaps more.
    pub(crate) bytes: ByteSet,
    /// Those of them that it names, and does not just have in a wide class.
    pub(crate) spelt: ByteSet,
    /// All its texts, if they are few and ASCII.
    pub(crate) texts: Option<Vec<String>>,
    /// The texts of those of its branches that have few, such as the `-` of `[0-9]+|-`.
    pub(crate) words: Vec<String>,
    pub(crate) span: Option<Span>,
    pub(crate) has_catch_all: bool,
    /// The fewest characters.
    pub fewest: usize,
    /// The most.
    pub most: usize,
    /// Whether it stands in a repeat anywhere.
    pub has_iterations: bool,
    /// Whether it does so in its first place, so that a plain field only gets the last iteration.
    pub is_repeated: bool,
    pub(crate) before: Before,
    /// A class such as `.` that takes every character, but by default no byte that is not UTF-8.
    pub(crate) implicit_unicode: Option<Span>,
}

/// What a pattern reads just before a group, outside any.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Before {
    #[default]
    Other,
    OptionalSign,
    /// That, and then the `0` of a prefix such as `0x`, or all of it.
    SignAndZero,
    SignAndPrefix,
    Digits,
    DigitsAndPoint,
}

/// What the compiler says of one of several rules, or without a rule of them all.
#[derive(Debug)]
pub struct Remark {
    /// Its index.
    pub rule: Option<usize>,
    /// What is wrong.
    pub error: Error,
}

/// A warning for one of several rules.
#[derive(Debug)]
pub struct RuleWarning {
    /// Its index.
    pub rule: usize,
    /// What is likely to be wrong.
    pub warning: Warning,
}

impl Remark {
    /// The value for each rule, or else all errors.
    pub(crate) fn gather<T>(results: impl Iterator<Item = Result<T, Error>>) -> Result<Vec<T>, Vec<Remark>> {
        let (mut values, mut remarks) = (Vec::new(), Vec::new());
        for (rule, result) in results.enumerate() {
            match result {
                Ok(value) => values.push(value),
                Err(error) => remarks.push(Remark { rule: Some(rule), error }),
            }
        }
        if remarks.is_empty() { Ok(values) } else { Err(remarks) }
    }
}

/// Several rules, compiled together.
#[derive(Debug, Default)]
pub struct RulesOutput {
    /// As for one pattern.
    pub source: String,
    /// The errors to report if the runtime turns out to have no heap.
    pub without_heap: Vec<Remark>,
    /// What is legal but cannot be what the user meant.
    pub warnings: Vec<RuleWarning>,
    /// Those of each rule, for a derive.
    pub groups: Vec<Groups>,
}

/// A named group, as a field.
#[derive(Clone, Debug)]
pub struct Field {
    /// The name in the pattern.
    pub name: String,
    /// A valid identifier, once written with `r#`.
    pub identifier: String,
    /// The numbers of the groups with that name.
    pub groups: Vec<usize>,
    /// Whether the group can be unset in a match.
    pub optional: bool,
}
