//! A plan as the runtime's `Program`, which is all that the loop over starts needs.

use super::Generator;
use crate::analysis::Pattern;
use crate::collections::CollectVec;
use crate::lower::bytecode;
use crate::lower::program::Seq;
use crate::strategy::engines::{Budget, Code, Fallback, LinearEngine, Primary, SMALL_STACK, Stack};
use crate::strategy::machines::Automata;
use crate::strategy::tuning::Metering;
use crate::strategy::{Earliest, Plan};

/// A `Program`, and the text of its `explain()`.
pub struct Written {
    pub value: String,
    pub explanation: String,
}

/// A `Searcher`, and an NFA that can find the earliest end.
struct Engines {
    searcher: String,
    nfa: Option<String>,
}

pub(super) fn option(value: Option<String>) -> String {
    value.map_or("None".into(), |value| format!("Some({value})"))
}

impl Generator<'_> {
    /// `path` will be the way to the value.
    pub(super) fn program(&mut self, text: &str, pattern: &Pattern, plan: &Plan, path: &str) -> Written {
        let table_bytes = self.table_bytes;
        let Engines { searcher, nfa } = self.engines(pattern, plan, path);
        let explanation = plan.explain(pattern, self.table_bytes - table_bytes);
        // A program that does not call `shortest_match` does not link this, so `explain` leaves it out.
        let table_bytes = self.table_bytes;
        let earliest = match &plan.earliest {
            Earliest::Preferred => None,
            Earliest::Bisection => Some("Earliest::Bisection".into()),
            Earliest::Nfa(own) => nfa
                .or_else(|| Some(format!("&{}", self.automata(own.as_ref()?))))
                .map(|nfa| format!("Earliest::Nfa({nfa})")),
        };
        self.table_bytes = table_bytes;
        let layout = self.layout(pattern);
        let value = format!(
            "Program {{\nsource: {text:?},\nexplanation: {explanation:?}, layout: {layout}, slots: {}, reads_slots: {}, origin_test: OriginTest::{}, earliest: {},\nsearcher: {searcher} }}",
            pattern.slots(),
            pattern.reads_slots(),
            match pattern.tests_origin {
                false => "Never",
                true if pattern.tests_origin_late() => "Anywhere",
                true => "AtStart",
            },
            option(earliest),
        );
        if pattern.needs_wide_usize() {
            line!(
                self.items,
                "const _: () = if usize::BITS < 32 {{ ::core::panic!(\"a length or count in this pattern is above 32,767, the most for a 16-bit target\") }};"
            );
        }
        Written { value, explanation }
    }

    /// The name of a `&Layout`.
    pub(super) fn layout(&mut self, pattern: &Pattern) -> String {
        let names: Vec<(&str, usize)> = pattern
            .groups
            .iter()
            .enumerate()
            .filter_map(|(index, group)| Some((group.name.as_deref()?, index)))
            .collect_vec();
        let (len, static_len) = (pattern.visible, pattern.static_len);
        self.common("Layout", format!("Layout {{ len: {len}, static_len: {static_len:?}, names: &{names:?} }}"))
    }

    fn engines(&mut self, pattern: &Pattern, plan: &Plan, path: &str) -> Engines {
        self.tuning = plan.tuning;
        let code = match &plan.strategy.primary {
            Primary::Code(code) => self.code(code, path),
            Primary::DfaCode { dfa, leading } => {
                format!("Code({})", self.dfa_function(dfa, plan.strategy.fallback.is_some(), *leading))
            }
            Primary::DfaTable(table) => {
                format!("Code(|h, p, s, _| {}.end::<{}>(h, p, s))", self.dfa_table(table), table.table.registers)
            }
            Primary::Bytecode(_) | Primary::Linear(_) => String::new(),
        };
        self.tuning.metering = Metering::None;
        let (prefilter, mut nfa) = (self.prefilter(plan), None);
        let primary = match &plan.strategy.primary {
            Primary::Linear(engine) => format!("Linear({})", self.linear_engine(engine, plan, &prefilter, &mut nfa)),
            Primary::Bytecode(program) => format!("Bytecode(&{})", self.bytecode(program, 0)),
            Primary::Code(_) | Primary::DfaCode { .. } | Primary::DfaTable(_) => code,
        };
        let fallback = plan.strategy.fallback.as_ref().map_or("None".into(), |Fallback { engine, budget }| {
            let Budget { head_start, per_byte } = budget;
            let with = |engine| format!("Some(Fallback {{ engine: {engine}, budget: Budget {{ head_start: fit({head_start}), per_byte: {per_byte} }} }})");
            let own = with(self.linear_engine(engine, plan, &prefilter, &mut nfa));
            let LinearEngine::Memo { without_heap, .. } = engine else { return own };
            let stand_in = without_heap.as_ref().map(|automata| with(self.pike_vm(automata, "None", &mut nfa)));
            format!("if_heap!({{ {own} }} else {{ {} }})", stand_in.unwrap_or("None".into()))
        });
        let (min_len, max_steps) =
            (pattern.root.min, option(plan.strategy.max_steps.map(|steps| format!("fit({steps})"))));
        let searcher = format!(
            "Searcher {{ prefilter: {prefilter}, min_len: {min_len}, primary: Primary::{primary},\nfallback: {fallback}, max_steps: {max_steps} }}"
        );
        Engines { searcher, nfa }
    }

    /// A `&dyn LinearEngine`. It leaves in `nfa` the name of any NFA that the Pike VM can run.
    fn linear_engine(
        &mut self,
        engine: &LinearEngine,
        plan: &Plan,
        prefilter: &str,
        nfa: &mut Option<String>,
    ) -> String {
        let seek = option(plan.automata_seek.then(|| prefilter.into()));
        match engine {
            LinearEngine::Dfa(table) => format!(
                "&DfaSearch::<{}> {{ dfa: {}, prefilter: {seek}, whole_chars: {} }}",
                table.table.registers.next_multiple_of(if self.tuning.is_small { 1 } else { 16 }),
                self.dfa_table(table),
                plan.whole_chars
            ),
            LinearEngine::PikeVm(automata) => self.pike_vm(automata, &seek, nfa),
            LinearEngine::Memo { nfa, .. } => {
                format!("&MemoisedBacktracker {{ nfa: {}, prefilter: {prefilter} }}", self.automata(nfa))
            }
        }
    }

    fn pike_vm(&mut self, automata: &Automata, seek: &str, nfa: &mut Option<String>) -> String {
        let value = self.automata(automata);
        format!("&PikeVm {{ nfa: {}, prefilter: {seek} }}", nfa.insert(self.constant("Nfa", &value)))
    }

    /// A `Bytecode`.
    pub(super) fn bytecode(&mut self, program: &Seq, base: usize) -> String {
        let (sets, instructions) = (self.pool_name(), bytecode::encode(program, base, &mut self.pool));
        format!(
            "Bytecode {{ instructions: {}, look_matcher: {} }}",
            self.data(&instructions),
            self.plain_look_matcher(&sets, u16::MAX)
        )
    }

    /// Adds the function for one attempt, and returns a variant of `Primary`.
    fn code(&mut self, Code { program, stack }: &Code, path: &str) -> String {
        let (inline, most) = match *stack {
            Stack::None => return format!("Code({})", self.attempt(&program.steps)),
            Stack::Ring => return format!("Code({})", self.backtracker(program, None)),
            Stack::Fixed { frames, max_bytes: None } => (frames.to_string(), "0".into()),
            Stack::Fixed { frames, max_bytes: Some(bytes) } => {
                (format!("{{ frames_in(fit({bytes}), {frames}) }}"), "0".into())
            }
            Stack::Growing { max_bytes: None } => (SMALL_STACK.to_string(), "usize::MAX".into()),
            Stack::Growing { max_bytes: Some(bytes) } => {
                (format!("{{ inline_frames(fit({bytes})) }}"), format!("frames_in(fit({bytes}), usize::MAX)"))
            }
        };
        let attempt = self.backtracker(program, Some(&format!("Stack<{inline}>")));
        let name = format!("f{}", self.id());
        line!(
            self.items,
            "#[inline] fn {name}(i: Input<'_>, c: &mut Cursor, s: &mut [usize]) -> Outcome {{ let k = &mut Stack::new({most});
            {path}.searcher.attempts(i, c, s, |h, p, s, w| {{ k.cut(0); {attempt}(h, p, s, w, k) }}) }}"
        );
        format!("CodeWithStack({name})")
    }
}
