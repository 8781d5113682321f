//! A plan to Rust source. The only pass that knows the runtime's names.
//!
//! The output is text, which the macro turns into tokens in one call. Nothing from the pattern gets
//! into it except through an escaped literal or `groups::identifier`.
//!
//! In the output, `h` is the haystack, `p` the place in it, `s` the slots and `w` the work allowance.
//! A function for some steps returns where they end, or `NO`.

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
mod place;
mod program;
mod run;
mod site;
mod tables;

pub use groups::Field;

use std::collections::HashMap;

use crate::analysis::Pattern;
use crate::automata::encode::Pool;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::plan::Plan;

pub struct Generated {
    pub source: String,
    pub fields: Vec<Field>,
    pub explanation: String,
}

struct Generator<'o> {
    options: &'o Options,
    /// Whether the code being written counts its steps.
    is_metered: bool,
    /// The `Plan::is_large` of that code.
    is_large: bool,
    /// Whether its functions take their slots as an array, so that each is compiled for none and for all.
    has_slot_arrays: bool,
    /// Constants and functions.
    items: String,
    /// The name of each constant, so that it is written once.
    constants: HashMap<tables::Key, String>,
    /// The sets of the automata written so far, and the name that they will have.
    pool: Pool,
    pool_name: Option<String>,
    functions: usize,
    table_bytes: usize,
    next_id: usize,
}

impl Generator<'_> {
    fn new(options: &Options) -> Generator<'_> {
        Generator {
            options,
            is_metered: false,
            is_large: false,
            has_slot_arrays: false,
            items: String::new(),
            constants: HashMap::new(),
            pool: Pool::default(),
            pool_name: None,
            functions: 0,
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

pub fn generate(text: &str, pattern: &Pattern, plan: &Plan, options: &Options) -> Result<Generated, Error> {
    let mut generator = Generator::new(options);
    let program = generator.program(text, pattern, plan, "Anonymous::PROGRAM");
    generator.close_pool();
    let (haystack, mut source) = (generator.haystack(), generator.items);
    let fields = groups::fields(pattern);
    let groups = groups::items(&fields, haystack, &mut source);
    let (wrapper, wrap) =
        if options.is_limited() { ("LimitedRegex", "limited_regex") } else { ("Regex", "plain_regex") };
    line!(
        source,
        "pub struct Anonymous;
        pub const REGEX: &{wrapper}<Anonymous, {haystack}> = &{wrap}(Anonymous);
        impl Compiled for Anonymous {{
        type Text = {haystack}; type Slots = [usize; {}]; type Groups<'h> = {groups};
        const PROGRAM: &'static Program = &{};
        }}",
        2 * pattern.groups.len(),
        program.value,
    );
    limits::SOURCE_BYTES.check(source.len(), None)?;
    Ok(Generated { source, fields, explanation: program.explanation })
}
