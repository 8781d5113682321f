//! What the option `stream` adds.

use super::{Generator, OWN_TYPE};
use crate::plan::stream::{FastPath, Stream};
use crate::plan::tuning::Scan;

impl Generator<'_> {
    pub(super) fn stream(
        &mut self,
        Stream { nfa, capacities, look_arounds, has_looks, has_non_ascii, behind, fast_path }: &Stream,
    ) {
        let (sets, kinds) = (self.pool_name(), self.kinds(look_arounds));
        let table = self.pool.nfa(nfa, capacities, look_arounds);
        let (table, look_matcher, threads) =
            (self.data(&table), self.plain_look_matcher(&sets, kinds), capacities.threads);
        let (has_assertions, scratch) = (look_arounds.len() > 0, capacities.closure());
        let fast_path = fast_path.as_ref().map_or("None".into(), |FastPath { reach, margin, first }| {
            let (frontier, others) = (self.walk_back(reach), self.bytes(!*first, Scan::ScalarFirst));
            format!("Some(FastPath {{ frontier: {frontier}, margin: {margin:?}, skip: |h, p| {others}.skip(h, p) }})")
        });
        line!(
            self.items,
            "impl Streamed for {OWN_TYPE} {{
                type Threads = [Thread; {threads}]; const NO_THREADS: Self::Threads = [Thread::NONE; {threads}];
                type Scratch = [u16; {scratch}]; const NO_SCRATCH: Self::Scratch = [0; {scratch}];
                const STREAMER: &'static Streamer = &Streamer {{ nfa: &Nfa {{ table: {table}, look_matcher: {look_matcher}, memory: |_| () }}, has_looks: {has_looks}, has_assertions: {has_assertions}, has_non_ascii: {has_non_ascii}, behind: {behind}, fast_path: {fast_path} }};
            }}"
        );
    }
}
