//! What the option `stream` adds.

use super::Generator;
use super::program::option;
use crate::strategy::stream::{FastPath, Matcher, Stream};
use crate::strategy::tuning::Scan;

/// The parts of a `Streamed` that differ between one pattern and several.
pub struct Subject {
    /// The type that implements it.
    pub name: &'static str,
    /// How many cursors `search` needs.
    pub cursors: usize,
    /// The layout for each rule.
    pub layouts: Vec<String>,
    /// The body of `Streamed::search`, whose parameters are `i`, `c` and `s`.
    pub search: String,
}

impl Generator<'_> {
    pub(super) fn stream(&mut self, stream: &Stream, Subject { name, cursors, layouts, search }: Subject) {
        let Stream { threads, slots, has_looks, has_origin, has_non_ascii, behind, widest_look_back, min_len, .. } =
            stream;
        let (dfa, nfa, has_assertions, scratch) = match &stream.matcher {
            Matcher::Dfa(table) => (Some(self.dfa_table(table)), "Nfa::NONE".into(), false, 0),
            Matcher::Nfa { nfa, capacities, look_arounds } => {
                let (sets, kinds) = (self.pool_name(), self.kinds(look_arounds));
                let table = self.pool.nfa(nfa, capacities, look_arounds);
                let (table, look_matcher) = (self.data(&table), self.plain_look_matcher(&sets, kinds));
                let nfa = format!("&Nfa {{ table: {table}, look_matcher: {look_matcher}, memory: |_| () }}");
                (None, nfa, look_arounds.len() > 0, capacities.closure())
            }
        };
        let (cursors, search) = match (stream.only_table(), &dfa) {
            (Some(_), Some(dfa)) => (0, format!("attempt_by_table({dfa}, i, s)")),
            _ => (cursors, search),
        };
        let (dfa, marks) = (option(dfa), usize::from(stream.has_marks()));
        let fast_path = option(stream.fast_path.as_ref().map(|fast_path| self.fast_path(fast_path)));
        let others = stream.last.map(|last| self.bytes(!last, Scan::Vector));
        let may_end = option(others.map(|others| format!("|h, p| {others}.skip(h, p) < h.len()")));
        let (layouts, explanation) = (layouts.join(", "), stream.explain());
        let looks_back_at_origin = stream.looks_back_at_origin;
        line!(
            self.items,
            "impl Streamable for {name} {{ type Matcher = Self; }}
            impl Streamed for {name} {{
                type Threads = [Thread; {threads}]; const NO_THREADS: Self::Threads = [Thread::NONE; {threads}];
                type Marks = [Marks; {marks}]; const NO_MARKS: Self::Marks = [Marks::NEW; {marks}];
                type Cursors = [Cursor; {cursors}]; const NO_CURSORS: Self::Cursors = [const {{ Cursor::new() }}; {cursors}];
                type Scratch = [u16; {scratch}]; const NO_SCRATCH: Self::Scratch = [0; {scratch}];
                type Bounds = [usize; {slots}]; const NO_SLOTS: Self::Bounds = [0; {slots}]; const LAYOUTS: &'static [&'static Layout] = &[{layouts}];
                const EXPLANATION: &'static str = {explanation:?};
                const STREAMER: &'static Streamer = &Streamer {{ dfa: {dfa}, nfa: {nfa},
                    has_looks: {has_looks}, has_origin: {has_origin}, has_assertions: {has_assertions}, has_non_ascii: {has_non_ascii}, behind: {behind},
                    widest_look_back: {widest_look_back}, looks_back_at_origin: {looks_back_at_origin},
                    min_len: {min_len}, may_end: {may_end}, fast_path: {fast_path} }};
                #[inline] fn search(i: Input<'_>, c: &mut [Cursor], s: &mut [usize]) -> Option<RuleMatch> {{ {search} }}
            }}"
        );
    }

    fn fast_path(&mut self, FastPath { reaches, margin, waits, first }: &FastPath) -> String {
        let walks = reaches.iter().map(|reach| format!("{}(h, p, q)", self.walk_back(reach)));
        let frontier = walks.reduce(|a, b| format!("Ord::min({a}, {b})")).unwrap_or("q".into());
        let skip = self.skip_function(!*first);
        format!("FastPath {{ frontier: |h, p, q| {frontier}, margin: {margin:?}, waits: {waits}, skip: {skip} }}")
    }
}
