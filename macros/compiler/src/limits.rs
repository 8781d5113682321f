//! The limits that keep a build short and a search's memory bounded. `docs/limits.md` lists them.

use crate::error::{Error, Span};
use crate::options::Options;

/// A bound on one thing.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    name: &'static str,
    pub max: usize,
    unit: &'static str,
}

pub const PATTERN_LENGTH: Limit = Limit { name: "pattern length", max: 256 * 1024, unit: "bytes" };
pub const NESTING: Limit = Limit { name: "nesting", max: 250, unit: "levels" };
pub const GROUPS: Limit = Limit { name: "group", max: 1000, unit: "capture groups" };
pub const REPEAT_COUNT: Limit = Limit { name: "repeat count", max: 1_000_000, unit: "turns" };
pub const EXPANDED_SIZE: Limit =
    Limit { name: "expanded size", max: 10_000_000, unit: "items once repeats are written out" };
pub const WRITTEN_OUT: Limit =
    Limit { name: "expanded size", max: 100_000, unit: "items in calls that are written out" };
pub const EMPTY_ITERATIONS: Limit =
    Limit { name: "expanded size", max: 50_000, unit: "items to rule out a loop's empty iterations" };
pub const COPIED: Limit = Limit { name: "expanded size", max: 5000, unit: "items in a part that is needed twice" };
pub const CALL_DEPTH: Limit = Limit { name: "nesting", max: 1000, unit: "nodes once calls are written out" };
pub const CLASS_DATA: Limit = Limit { name: "class data", max: 300_000, unit: "ranges and string characters in all" };
pub const STRING_LENGTH: Limit = Limit { name: "class string length", max: 200, unit: "characters" };
pub const LOOK_BEHIND: Limit = Limit { name: "look-behind length", max: 65_535, unit: "characters" };
pub const CODE_STEPS: Limit = Limit { name: "generated code", max: 4000, unit: "steps" };
pub const CHOICE_POINTS: Limit =
    Limit { name: "generated code", max: 400, unit: "choice points on the backtracker's stack" };
pub const SOURCE_BYTES: Limit = Limit { name: "generated code", max: 8 * 1024 * 1024, unit: "bytes of source" };
pub const NFA_STATES: Limit = Limit { name: "automaton size", max: 60_000, unit: "states" };
pub const NFA_SETS: Limit = Limit { name: "automaton size", max: 2000, unit: "different classes" };
pub const WORKING_MEMORY: Limit = Limit { name: "working memory", max: 512 * 1024, unit: "bytes" };

pub const RULES: Limit = Limit { name: "set size", max: 16_384, unit: "rules" };
pub const SELECTED_RULES: Limit = Limit { name: "set size", max: 2000, unit: "rules in a lexer or a stream" };
pub const SET_LENGTH: Limit = Limit { name: "set size", max: 4 * 1024 * 1024, unit: "bytes of patterns" };
pub const SET_SOURCE_BYTES: Limit = Limit { name: "set size", max: 256 * 1024 * 1024, unit: "bytes of source" };

impl Limit {
    /// `check`, for a limit on a whole set.
    pub fn check_set(self, value: usize) -> Result<(), Error> {
        let message = || format!("the set exceeds the {} limit of {} {}", self.name, self.max, self.unit);
        if value > self.max { Err(Error::of_whole(message()).help("split it into several")) } else { Ok(()) }
    }

    /// The error for going past this limit, at `span` if one place is to blame.
    pub fn error(self, span: Option<Span>) -> Error {
        Error {
            span,
            ..Error::of_whole(format!("the pattern exceeds the {} limit of {} {}", self.name, self.max, self.unit))
        }
    }

    pub fn check(self, value: usize, span: Option<Span>) -> Result<(), Error> {
        if value > self.max { Err(self.error(span)) } else { Ok(()) }
    }
}

/// The passes recurse on the pattern, and unoptimised frames are large. So a pattern that could be
/// deep gets a thread with room for `NESTING` levels many times over, whatever stack the caller has.
pub fn with_stack_for<T: Send>(text: &str, options: &Options, run: impl Fn() -> T + Sync) -> T {
    let is_plain = options.pieces.is_empty() && !text.contains(r"\g");
    // Calls are written out, which multiplies the depth.
    if is_plain && text.bytes().filter(|byte| b"([*+?{<".contains(byte)).nth(24).is_none() {
        return run();
    }
    with_large_stack(run)
}

pub fn with_large_stack<T: Send>(run: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, &run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    })
}
