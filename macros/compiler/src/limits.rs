//! The limits that keep a build short and a search's memory bounded. `docs/limits.md` lists them.

use crate::error::{Error, Span};
use crate::options::Options;

/// A bound on one thing.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    name: &'static str,
    pub max: usize,
    unit: &'static str,
    help: &'static str,
}

pub const PATTERN_LENGTH: Limit =
    Limit { name: "pattern length", max: 256 * 1024, unit: "bytes", help: "split it into the rules of a `regex_set!`" };
pub const NESTING: Limit =
    Limit { name: "nesting", max: 250, unit: "levels", help: "take out the groups that are not needed" };
pub const GROUPS: Limit = Limit {
    name: "group",
    max: 1000,
    unit: "capture groups",
    help: "write `(?:…)` for the groups that you do not read",
};
pub const REPEAT_COUNT: Limit = Limit {
    name: "repeat count",
    max: 1_000_000,
    unit: "turns",
    help: "repeat without a bound, and check the length of the match",
};
pub const EXPANDED_SIZE: Limit = Limit {
    name: "expanded size",
    max: 10_000_000,
    unit: "items once repeats are written out",
    help: "lower its counts, or repeat without a bound and check the length of the match",
};
pub const WRITTEN_OUT: Limit = Limit {
    name: "expanded size",
    max: 100_000,
    unit: "items in calls that are written out",
    help: "call its pieces fewer times, or split it into several patterns",
};
pub const EMPTY_ITERATIONS: Limit = Limit {
    name: "expanded size",
    max: 50_000,
    unit: "items to rule out a loop's empty iterations",
    help: "make the body of the loop read at least one character",
};
pub const COPIED: Limit = Limit {
    name: "expanded size",
    max: 5000,
    unit: "items in a part that is needed twice",
    help: "make that part smaller",
};
pub const CALL_DEPTH: Limit = Limit {
    name: "nesting",
    max: 1000,
    unit: "nodes once calls are written out",
    help: "call through fewer levels of pieces",
};
pub const CLASS_DATA: Limit = Limit {
    name: "class data",
    max: 300_000,
    unit: "ranges and string characters in all",
    help: "use fewer different large classes, or `(?-u)` where ASCII is enough",
};
pub const STRING_LENGTH: Limit = Limit {
    name: "class string length",
    max: 200,
    unit: "characters",
    help: "write the string as a branch of an alternation",
};
pub const LOOK_BEHIND: Limit = Limit {
    name: "look-behind length",
    max: 65_535,
    unit: "characters",
    help: "match that text, and put `\\K` after it",
};
pub const CODE_STEPS: Limit =
    Limit { name: "generated code", max: 8000, unit: "steps", help: "split it into several patterns" };
pub const CHOICE_POINTS: Limit = Limit {
    name: "generated code",
    max: 1600,
    unit: "choice points on the backtracker's stack",
    help: "split it into several patterns, or do without backreferences and recursion",
};
pub const SOURCE_BYTES: Limit = Limit {
    name: "generated code",
    max: 8 * 1024 * 1024,
    unit: "bytes of source",
    help: "split it into several patterns",
};
pub const NFA_STATES: Limit = Limit {
    name: "automaton size",
    max: 60_000,
    unit: "states",
    help: "lower its counts, or split it into the rules of a `regex_set!`",
};
pub const NFA_SETS: Limit = Limit {
    name: "automaton size",
    max: 2000,
    unit: "different classes",
    help: "split it into the rules of a `regex_set!`",
};
pub const WORKING_MEMORY: Limit = Limit {
    name: "working memory",
    max: 512 * 1024,
    unit: "bytes",
    help: "lower its counts, or split it into several patterns",
};

pub const RULES: Limit = Limit { name: "set size", max: 16_384, unit: "rules", help: "split it into several" };
pub const SELECTED_RULES: Limit =
    Limit { name: "set size", max: 2000, unit: "rules in a lexer or a stream", help: "split it into several" };
pub const SET_LENGTH: Limit =
    Limit { name: "set size", max: 4 * 1024 * 1024, unit: "bytes of patterns", help: "split it into several" };
pub const SET_SOURCE_BYTES: Limit =
    Limit { name: "set size", max: 256 * 1024 * 1024, unit: "bytes of source", help: "split it into several" };

impl Limit {
    /// `check`, for a limit on a whole set.
    pub fn check_set(self, value: usize) -> Result<(), Error> {
        let message = || format!("the set exceeds the {} limit of {} {}", self.name, self.max, self.unit);
        if value > self.max { Err(Error::of_whole(message()).help(self.help)) } else { Ok(()) }
    }

    /// The error for going past this limit, at `span` if one place is to blame.
    pub fn error(self, span: Option<Span>) -> Error {
        Error {
            span,
            help: Some(self.help.into()),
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
    let result = std::sync::Mutex::new(None);
    on_large_stack(&|| _ = result.lock().map(|mut result| *result = Some(run())));
    result.into_inner().ok().flatten().unwrap_or_else(run)
}

/// It is not generic, since each instance of a thread takes long to compile. Where there can be no thread, it does nothing.
fn on_large_stack(run: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        if let Ok(thread) = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, run) {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }
    })
}
