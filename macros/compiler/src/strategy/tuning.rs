//! The choices of form that trade speed, size and build time against each other. None can change an answer.
//!
//! `codegen` asks for them as it prints, so that it holds no thresholds of its own.

use super::Role;
use super::engines::{Primary, Strategy};
use crate::analysis::{Edge, Pattern};
use crate::charset::{ByteSet, CharSet, NonAscii};
use crate::collections::CollectVec;
use crate::lower::program::{self, Branch, Choice, Retry, Run, Step};
use crate::options::Options;
use crate::prefilter::{Starts, frequency};
use crate::sort;

/// Steps, with eight for each choice point, above which inlining would make a build slow.
const LARGE_PROGRAM: usize = 600;
/// A DFA with more states that loop is large. That took the release build of a parser with four `.*` from over 20 s to 3.
const LARGE_DFA: usize = 24;
/// The most steps written into one function in a row. Debug builds give each a part of the frame.
pub const STEPS_IN_A_FUNCTION: usize = 96;
/// In a choice of more steps than this, each branch that is large or has a loop is a function of its own. That keeps
/// rustc's passes quick and debug frames small.
const LARGE_CHOICE: usize = 150;
const LARGE_BRANCH: usize = 4;
/// The share of ordinary text, and the count, from which runs of a class are read with vectors.
const COMMON_CLASS: f64 = 0.2;
const SHORTEST_VECTOR_RUN: usize = 12;
/// The most ranges that a vector scan compares with.
const VECTOR_RANGES: usize = 6;
/// Once a pattern's tables are this large, further classes get no large bitmap.
const ROOM_FOR_BITMAPS: usize = 128 * 1024;
/// A class of up to this many characters is tested by comparing their bytes.
const FEW_CHARACTERS: usize = 4;
/// A class with up to this many characters beyond ASCII, such as `\d`, seldom meets one.
const RARE_CHARACTERS: usize = 1000;
/// The most bytes of a stretch that `optimize = size` tests inline. More are smaller as calls and loops.
const SMALL_WINDOW: usize = 3;
/// A scan of up to this many characters is not counted against the budget.
const FREE_SCAN: usize = 32;

/// A filter that passes less of the offsets than this has found a literal.
const SELECTIVE: f64 = 0.002;

/// What the choices depend on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// Whether to call the small versions of the runtime's functions and tables.
    pub is_small: bool,
    /// The code is too large to have vector loops, its own parts inlined, or a DFA's registers as locals.
    pub is_large: bool,
    /// The code runs at nearly every offset, as a rule of a lexer does.
    is_token: bool,
    /// It runs only where a prefilter has found a literal, so a call for each run of a Unicode class costs little. On 433 real
    /// patterns those calls save an eighth of the code.
    pub is_cold: bool,
    /// It reads the fields of a line, whose lengths no branch predictor can learn.
    reads_fields: bool,
    pub metering: Metering,
}

/// How code counts its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Metering {
    #[default]
    None,
    /// A scan is cheap, and counts for little.
    Budget,
    /// A scan counts a step for each byte, as `max_steps` promises.
    EachByte,
}

/// How runs of a class are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scan {
    Scalar,
    /// Eight bytes in a register, and a call for a longer run.
    Word,
    Vector,
}

/// The fields of the runtime's `Bytes`.
pub struct ByteClass {
    pub ranges: Vec<[u8; 2]>,
    pub negated: bool,
    pub has_table: bool,
    /// Zero for a loop over single bytes.
    pub reach: usize,
}

/// How a `Run` is read.
pub enum RunForm {
    /// One character, by comparing the bytes of each member. For the case variants of a letter, that beats decoding.
    Members,
    /// By one scan, whose count is checked afterwards. That is the least code, and the conversion of a number can share its word.
    Loop,
    /// By the methods of a class.
    Class,
}

impl Scan {
    /// For at most `max` members of `set`. Only a common class has runs that are often longer than a vector.
    pub fn of(set: ByteSet, max: Option<usize>) -> Scan {
        let is_common = frequency(set) > COMMON_CLASS && !set.is_within(ByteSet::range(0, b' '));
        if is_common && max.is_none_or(|max| max >= SHORTEST_VECTOR_RUN) { Scan::Vector } else { Scan::Scalar }
    }
}

/// The bytes that a step reads, if it can share one length check with its neighbours.
pub fn fixed_len(step: &Step) -> Option<usize> {
    match step {
        Step::Save(_) => Some(0),
        Step::Literal(bytes) if bytes.len() <= 32 => Some(bytes.len()),
        Step::Run(Run { set, min, max, is_leading, .. }) if *max == Some(*min) => {
            let is_mostly_bytes = set.non_ascii.is_empty()
                || (set.ascii != 0 && set.bytes == 0 && set.non_ascii.count() <= RARE_CHARACTERS);
            (is_mostly_bytes && *min <= if *is_leading { 4 } else { FREE_SCAN }).then_some(*min)
        }
        _ => None,
    }
}

/// The runtime's `Mixed::leads`. Where most are set, all are, which spares the test.
pub fn leads(set: &CharSet) -> u64 {
    let leads = (set.non_ascii.leads().high >> 64) as u64;
    if leads.count_ones() > 16 { u64::MAX } else { leads }
}

/// Whether a branch is a function of its own.
pub fn is_outlined(choice: &Choice, branch: &Branch) -> bool {
    (branch.seq.size > LARGE_BRANCH || branch.seq.loops() > 0)
        && choice.branches.iter().map(|branch| branch.seq.size).sum::<usize>() > LARGE_CHOICE
}

/// Whether `size` more steps go into a function, in a backtracker that holds `so_far` with them.
pub fn crowds_backtracker(so_far: usize, size: usize) -> bool {
    so_far > 2 * STEPS_IN_A_FUNCTION && size > 1
}

impl Tuning {
    pub fn plain(options: &Options) -> Tuning {
        Tuning { is_small: options.small, ..Tuning::default() }
    }

    pub fn of(strategy: &Strategy, pattern: &Pattern, role: Role, starts: &Starts, options: &Options) -> Tuning {
        let weight = |program| program::choice_points(program, false) * 8 + program.size;
        let metering = match strategy.max_steps {
            Some(_) => Metering::EachByte,
            None if strategy.fallback.is_some() => Metering::Budget,
            None => Metering::None,
        };
        let is_large = match &strategy.primary {
            Primary::Code(code) => weight(&code.program) > LARGE_PROGRAM,
            Primary::DfaCode { dfa, .. } => dfa.loops() > LARGE_DFA,
            _ => false,
        };
        Tuning {
            is_large,
            metering,
            is_cold: matches!(starts, Starts::Filter(filter) if filter.passes < SELECTIVE),
            reads_fields: options.has_fields
                || pattern.is_anchored(Edge::Start)
                || (pattern.visible > 1 && role.searches()),
            is_token: role == Role::Selected || matches!(starts, Starts::Everywhere),
            ..Tuning::plain(options)
        }
    }

    /// The attribute of the function for a whole attempt. The search names it by a pointer, so it needs telling.
    pub fn attempt_inlining(self) -> &'static str {
        if self.is_large { "inline" } else { "inline(always)" }
    }

    /// The attribute of a function for some steps.
    pub fn inlining(self, steps: &[Step]) -> &'static str {
        if self.is_large && steps.iter().map(Step::size).sum::<usize>() < LARGE_PROGRAM {
            "inline(never)"
        } else {
            "inline"
        }
    }

    /// How many of the first `steps` share one length check.
    pub fn window(self, steps: &[Step]) -> usize {
        let is_unicode = |step: &Step| matches!(step, Step::Run(run) if !run.set.non_ascii.is_empty());
        let (mut bytes, most) = (0, if self.is_small { SMALL_WINDOW } else { 128 });
        let fits = |step: &&Step| fixed_len(step).inspect(|len| bytes += len).is_some() && bytes <= most;
        let steps = &steps[..steps.iter().take(48).take_while(fits).count()];
        // A second path for other characters only pays for several.
        let unicode: usize = steps.iter().filter(|step| is_unicode(step)).filter_map(fixed_len).sum();
        let len = steps
            .iter()
            .position(is_unicode)
            .filter(|_| unicode < 2 || self.is_small || self.is_large)
            .unwrap_or(steps.len());
        match steps[..len].iter().filter(|step| !matches!(step, Step::Save(_))).collect_vec()[..] {
            [] => 0,
            // A literal alone checks its own length.
            [Step::Literal(bytes)] if !self.is_small || bytes.len() == 1 => 0,
            _ => len,
        }
    }

    /// Whether a stretch that has these sets in its places is tested a vector at a time.
    pub fn tests_as_vector(self, places: &[ByteSet]) -> bool {
        let has_few_ranges = places.iter().all(|place| (1..=4).contains(&place.cyclic_ranges().len()));
        places.len() >= 4
            && places.iter().filter(|place| place.count() > 1).count() >= 3
            && has_few_ranges
            && !self.is_large
    }

    /// For a run of at least `min` members of `set`, and at most `max`.
    pub fn scan(self, set: ByteSet, min: usize, max: Option<usize>) -> Scan {
        match Scan::of(set, max) {
            _ if min >= 16 => Scan::Vector,
            Scan::Scalar if self.reads_fields && max.is_none_or(|max| max >= min + 2) => {
                // Numbers and codes are short, and one range is cheap to test in a register.
                if matches!(set.ranges()[..], [[1..=u8::MAX, ..0x80]]) { Scan::Word } else { Scan::Vector }
            }
            scan => scan,
        }
    }

    /// Whether a scan of up to `max` characters is counted.
    pub fn counts_scan(self, max: Option<usize>) -> bool {
        self.metering != Metering::None && max.is_none_or(|max| max > FREE_SCAN)
    }

    pub fn run_form(self, Run { set, min, max, retry, is_leading, .. }: &Run) -> RunForm {
        if (*min, *max) == (1, Some(1))
            && set.ascii == 0
            && (1..=FEW_CHARACTERS).contains(&set.count())
            && !self.is_small
        {
            return RunForm::Members;
        }
        let is_plain = matches!(retry, Retry::Never) && !is_leading && self.metering == Metering::None;
        let is_word = self.allowed(self.scan(set.single_bytes(), *min, *max)) == Scan::Word
            && (*min <= 1 || set.non_ascii.is_empty());
        let is_small = self.is_small && set.non_ascii.is_empty() && *max != Some(1);
        if is_plain && (is_word || is_small) { RunForm::Loop } else { RunForm::Class }
    }

    /// `scan`, unless this code has no vector loops.
    pub fn allowed(self, scan: Scan) -> Scan {
        if self.is_small || self.is_large { Scan::Scalar } else { scan }
    }

    pub fn byte_class(self, set: ByteSet, scan: Scan) -> ByteClass {
        let (members, others) = (set.ranges(), (!set).ranges());
        let negated = others.len() < members.len();
        let mut ranges = if negated { others } else { members };
        // With no range it is all bytes or none, and the optimiser removes a scalar loop.
        let scan = if (1..=VECTOR_RANGES).contains(&ranges.len()) { scan } else { Scan::Scalar };
        let has_table = ranges.len() > if self.is_small { 16 } else { 1 + usize::from(set.count() == 2) };
        if has_table && scan == Scan::Scalar {
            ranges.clear();
        }
        let reach = match scan {
            Scan::Scalar => 0,
            Scan::Word => 8,
            // Such a class takes in text up to a delimiter, and its vectors are cheap.
            Scan::Vector if ranges.len() <= 2 && set.count() > 90 => 48,
            Scan::Vector => 16,
        };
        ByteClass { ranges, negated, has_table, reach }
    }

    /// Whether a class with non-ASCII members gets inline code for its ASCII ones.
    pub fn has_ascii_path(self, set: &CharSet) -> bool {
        !self.is_small && set.ascii != 0
    }

    /// The ranges of the runtime's `Mixed::whole_scripts`. Those of two bytes come first, and then the longest.
    /// Without them, a lexer of prose lost a fifth of its speed.
    pub fn whole_scripts(self, set: &CharSet, options: &Options) -> Option<Vec<[u8; 2]>> {
        let is_whole = |&lead: &u8| {
            let (first, count) =
                if lead < 0xE0 { (u32::from(lead & 0x1F) << 6, 64) } else { (u32::from(lead & 0x0F) << 12, 4096) };
            let index = set.non_ascii.bounds().partition_point(|&bound| bound <= first);
            index % 2 == 1 && set.non_ascii.bounds()[index] >= first + count
        };
        let mut ranges =
            (0xC2..0xF0).filter(is_whole).fold(ByteSet::EMPTY, |all, lead| all | ByteSet::one(lead)).ranges();
        sort::by_key(&mut ranges, |&[low, high]| (low >= 0xE0, !(high - low)));
        ranges.truncate(3);
        (!ranges.is_empty() && !options.bytes && !self.is_cold && self.allowed(Scan::Vector) == Scan::Vector).then(
            || {
                ranges.resize(4, [0x80, 0xBF]);
                ranges
            },
        )
    }

    /// Whether the test for one member is inline for characters of two bytes too, which pays if most of those are letters.
    pub fn inlines_pairs(self, set: &CharSet) -> bool {
        self.is_token && !self.is_large && leads(set) == u64::MAX
    }

    /// A class's bitmap covers the code points below this: those of two bytes, and those of three if a binary search
    /// among them would be long.
    pub fn bitmap_end(self, set: &NonAscii, table_bytes_so_far: usize) -> u32 {
        let reach = if set.bounds().len() > 32 && table_bytes_so_far < ROOM_FOR_BITMAPS { 0x1_0000 } else { 0x800 };
        let last = set.ranges().filter(|range| range.0 < reach && !self.is_small && set.count() > 4).last();
        last.map_or(0, |range| reach.min(range.1 + 1))
    }
}
