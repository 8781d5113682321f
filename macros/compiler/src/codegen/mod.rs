//! A plan to Rust source. It decides nothing, and is the only pass that knows the runtime's names.
//!
//! The output is text, which the macro turns into tokens in one call. Nothing from the pattern gets
//! into it except through an escaped literal or `groups::identifier`.
//!
//! In the output, `h` is the haystack, `p` the offset in it, `s` the slots and `w` the count of steps.
//! A function for some steps returns where they end, or `NO`.

/// Appends a line of source.
macro_rules! line {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        let _ = writeln!($out, $($format)*);
    }};
}

mod arms;
mod assertion;
mod automata;
mod backtrack;
mod choice;
mod dfa;
mod direct;
pub mod groups;
mod inline;
mod lexer;
mod part;
mod prefilter;
mod program;
mod run;
mod select;
mod set;
mod site;
mod stream;
mod tables;
mod window;

pub use lexer::LexerFacts;
pub use set::RulesWriter;

use crate::analysis::{Edge, Pattern};
use crate::automata::encode::Pool;
use crate::collections::Map;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::output::{Groups, Output};
use crate::strategy::Plan;
use crate::strategy::tuning::Tuning;

/// rustc shows this name when two patterns meet in one array or variable, so it says what to do.
pub const OWN_TYPE: &str = "EachPatternHasItsOwnTypeSoWriteRefRegex";

struct Generator<'o> {
    options: &'o Options,
    /// For the code being written.
    tuning: Tuning,
    /// Constants and functions.
    items: String,
    /// The name of each constant, so that it is written once.
    constants: Map<tables::Key, String>,
    /// The sets of the automata written so far, and the name that they will have.
    pool: Pool,
    pool_name: Option<String>,
    table_bytes: usize,
    next_id: usize,
}

impl Generator<'_> {
    fn new(options: &Options) -> Generator<'_> {
        Generator {
            options,
            tuning: Tuning::plain(options),
            items: String::new(),
            constants: Map::default(),
            pool: Pool::default(),
            pool_name: None,
            table_bytes: 0,
            next_id: 0,
        }
    }

    /// A number for a name or a label.
    fn id(&mut self) -> usize {
        self.next_id += 1;
        self.next_id
    }

    fn haystack(&self) -> &'static str {
        if self.options.bytes { "[u8]" } else { "str" }
    }
}

/// All of the output but the struct of groups, which `finish` adds.
pub fn generate(text: &str, pattern: &Pattern, plan: &Plan, options: &Options) -> Result<Output, Error> {
    let mut generator = Generator::new(options);
    let program = generator.program(text, pattern, plan, &format!("{OWN_TYPE}::PROGRAM"));
    if let Some(stream) = &plan.stream {
        let (layouts, search) = (vec![generator.layout(pattern)], "search_alone(&Self, i, c, s)".into());
        generator.stream(stream, stream::Subject { name: OWN_TYPE, cursors: 1, layouts, search });
    }
    if let Some(table) = &plan.check {
        let dfa = generator.dfa_table(table);
        line!(generator.items, "impl Checked for {OWN_TYPE} {{ const EXISTS: &'static Dfa = {dfa}; }}");
    }
    generator.close_pool();
    let (haystack, mut source) = (generator.haystack(), generator.items);
    let (wrapper, wrap) =
        if options.is_limited() { ("LimitedRegex", "limited_regex") } else { ("Regex", "plain_regex") };
    line!(
        source,
        "pub struct {OWN_TYPE};
        pub type Own = {wrapper}<{OWN_TYPE}, {haystack}>;
        pub const REGEX: &Own = &{wrap}({OWN_TYPE});
        impl Compiled for {OWN_TYPE} {{
            type Text = {haystack}; type Slots = [usize; {}]; type Groups<'h> = Groups<'h>; type Tuple<'h> = {};
            const PROGRAM: &'static Program = &{};
        }}",
        2 * pattern.groups.len(),
        groups::tuple(pattern, haystack),
        program.value,
    );
    limits::SOURCE_BYTES.check(source.len(), None)?;
    Ok(Output {
        source,
        groups: Groups { numbers: plan.numbers.clone(), ..groups::of(pattern) },
        is_whole: pattern.is_anchored(Edge::Start) && pattern.is_anchored(Edge::End),
        is_nullable: pattern.root.is_nullable(),
        explanation: program.explanation,
        without_heap: plan.without_heap.clone(),
        warnings: pattern.warnings.clone(),
    })
}

/// A step of its own, since a macro can only ask rustc about names from the thread that it was called on.
pub fn finish(mut output: Output, options: &Options, normalised: &dyn Fn(&str) -> String) -> Output {
    groups::name_fields(&mut output.groups.named, normalised);
    groups::items(&output.groups.named, Generator::new(options).haystack(), &mut output.source);
    output
}
