//! A plan to Rust source. The only pass that knows the runtime's names.
//!
//! The output is text, which the macro turns into tokens in one call. Nothing from the pattern gets
//! into it except through an escaped literal or `groups::identifier`.
//!
//! In the output, `h` is the haystack, `p` the place in it, `s` the slots, `w` the work allowance
//! and `c` the prefilter's cursor. A function for some steps returns where they end, or `NO`.

/// Appends a line of source.
macro_rules! line {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        let _ = writeln!($out, $($format)*);
    }};
}

mod automata;
mod backtrack;
mod choice;
mod direct;
mod filter;
mod groups;
mod inline;
mod run;
mod search;
mod tables;

pub use groups::Field;

use std::collections::HashMap;

use crate::analysis::Pattern;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::plan::program::choice_points;
use crate::plan::{Metering, Plan};

pub struct Generated {
    pub source: String,
    pub fields: Vec<Field>,
    pub explanation: String,
}

/// Inlined always, except in debug builds, where that only makes the build slow and frames large.
const HOT: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

const LARGE_PROGRAM: usize = 600;

struct Generator<'p> {
    pattern: &'p Pattern,
    options: &'p Options,
    /// For the code being written.
    metering: Metering,
    /// The program is so large that inline vector code, or inlining its parts, would make its build slow.
    is_large: bool,
    /// Constants and functions.
    items: String,
    /// The name of each constant, so that it is written once.
    constants: HashMap<tables::Key, String>,
    table_bytes: usize,
    next_id: usize,
}

impl Generator<'_> {
    /// A number for a name or a label.
    fn id(&mut self) -> usize {
        self.next_id += 1;
        self.next_id
    }
}

pub fn generate(text: &str, pattern: &Pattern, plan: &Plan, options: &Options) -> Result<Generated, Error> {
    let is_large = plan
        .code
        .as_ref()
        .is_some_and(|code| code.program.size + 8 * choice_points(&code.program, false) > LARGE_PROGRAM);
    let mut generator = Generator {
        pattern,
        options,
        metering: Metering::None,
        is_large,
        items: String::new(),
        constants: HashMap::new(),
        table_bytes: 0,
        next_id: 0,
    };
    let methods = generator.search_methods(plan);
    let explanation = plan.explain(pattern, options, generator.table_bytes);
    let mut source = generator.items;
    let haystack = if options.bytes { "[u8]" } else { "str" };
    let fields = groups::fields(pattern);
    let groups = groups::items(&fields, haystack, &mut source);
    let slots = 2 * pattern.groups.len();
    let names: Vec<(&str, usize)> =
        pattern.groups.iter().enumerate().filter_map(|(index, group)| Some((group.name.as_deref()?, index))).collect();
    let (wrapper, wrap) =
        if options.is_limited() { ("LimitedRegex", "limited_regex") } else { ("Regex", "plain_regex") };
    line!(source, "pub struct Anonymous;");
    line!(source, "pub const REGEX: &{wrapper}<Anonymous, {haystack}> = &{wrap}(Anonymous);");
    line!(source, "impl Compiled for Anonymous {{");
    line!(
        source,
        "type Text = {haystack}; type Slots = [usize; {slots}]; const BLANK: [usize; {slots}] = [UNSET; {slots}];"
    );
    line!(source, "const SOURCE: &'static str = {text:?};");
    line!(source, "const EXPLAIN: &'static str = {explanation:?};");
    line!(
        source,
        "const LAYOUT: &'static Layout = &Layout {{ len: {}, static_len: {:?}, names: &{names:?} }};",
        pattern.groups.len(),
        pattern.static_len
    );
    line!(source, "const READS_SLOTS: bool = {};", pattern.has_references() || pattern.keeps > 0);
    line!(source, "{methods}{groups}}}");
    limits::SOURCE_BYTES.check(source.len(), None)?;
    Ok(Generated { source, fields, explanation })
}
