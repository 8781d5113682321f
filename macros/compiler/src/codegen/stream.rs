//! What the option `stream` adds.

use super::{Generator, OWN_TYPE};
use crate::plan::scan::Scan;
use crate::plan::stream::{Hurry, Stream};

impl Generator<'_> {
    pub(super) fn stream(&mut self, Stream { nfa, room, questions, has_looks, has_wide, behind, hurry }: &Stream) {
        let (sets, kinds) = (self.pool_name(), self.kinds(questions));
        let table = self.pool.nfa(nfa, room, questions);
        let (table, answers, threads) = (
            self.data(&table),
            self.plain_answers(&sets, kinds),
            room.threads.max((room.depth + room.states.div_ceil(16)).div_ceil(2)),
        );
        let has_questions = questions.len() > 0;
        let hurry = hurry.as_ref().map_or("None".into(), |Hurry { reach, margin, first }| {
            let (frontier, others) = (self.walk_back(reach), self.bytes(!*first, Scan::ScalarFirst));
            format!("Some(Hurry {{ frontier: {frontier}, margin: {margin:?}, skip: |h, p| {others}.skip(h, p) }})")
        });
        line!(
            self.items,
            "impl Streamed for {OWN_TYPE} {{
                type Threads = [[usize; 2]; {threads}]; const NO_THREADS: Self::Threads = [[0; 2]; {threads}];
                const STREAMER: &'static Streamer = &Streamer {{ nfa: &Nfa {{ table: {table}, answers: {answers}, memory: |_| () }}, has_looks: {has_looks}, has_questions: {has_questions}, has_wide: {has_wide}, behind: {behind}, hurry: {hurry} }};
            }}"
        );
    }
}
