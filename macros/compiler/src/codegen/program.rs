//! A plan as the runtime's `Program`, which is all that the loop over starts needs.

use super::Generator;
use super::direct::call_with_array;
use crate::analysis::Pattern;
use crate::lower::bytecode;
use crate::lower::program::Seq;
use crate::strategy::Plan;
use crate::strategy::engines::{Budget, Code, FallbackEngine, Primary, SMALL_STACK, Stack};
use crate::strategy::machines::Automata;
use crate::strategy::tuning::Metering;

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

fn budget(Budget { head_start, per_byte, per_attempt, carries_debt }: Budget) -> String {
    format!(
        "Budget {{ head_start: {head_start}, per_byte: {per_byte}, per_attempt: {per_attempt}, carries_debt: {carries_debt} }}"
    )
}

impl Generator<'_> {
    /// `path` will be the way to the value.
    pub(super) fn program(&mut self, text: &str, pattern: &Pattern, plan: &Plan, path: &str) -> Written {
        let table_bytes = self.table_bytes;
        let Engines { searcher, nfa } = self.engines(pattern, plan, path);
        let explanation = plan.explain(pattern, self.table_bytes - table_bytes);
        // A program that does not call `shortest_match` does not link this, so `explain` leaves it out.
        let table_bytes = self.table_bytes;
        let nfa = nfa.or_else(|| Some(format!("&{}", self.automata(plan.for_shortest_match.as_ref()?).nfa)));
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
            option(nfa.filter(|_| pattern.keeps == 0)),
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
            .collect();
        let (len, static_len) = (pattern.visible, pattern.static_len);
        self.common("Layout", format!("Layout {{ len: {len}, static_len: {static_len:?}, names: &{names:?} }}"))
    }

    fn engines(&mut self, pattern: &Pattern, plan: &Plan, path: &str) -> Engines {
        (self.tuning, self.has_slot_arrays) = (plan.tuning, true);
        let code = plan.strategy.code().map(|code| self.code(code, pattern, path));
        (self.tuning.metering, self.has_slot_arrays) = (Metering::None, false);
        let (prefilter, mut nfa) = (self.prefilter(plan), None);
        let mut automata = |this: &mut Self, automata: &Automata| {
            let written = this.automata(automata);
            let (name, prefilter) =
                (nfa.insert(this.constant("Nfa", &written.nfa)), plan.automata_seek.then(|| prefilter.clone()));
            format!("&Automata {{ nfa: {name}, dfas: {}, prefilter: {} }}", written.dfas, option(prefilter))
        };
        let primary = match &plan.strategy.primary {
            Primary::Code(_) => code.unwrap_or_default(),
            Primary::Automata(only) => format!("Automata({})", automata(self, only)),
            Primary::Bytecode(program) => format!("Bytecode(&{})", self.bytecode(program, 0)),
        };
        let fallback = plan.strategy.fallback.as_ref().map_or("None".into(), |fallback| {
            let [budget, budget_with_groups] = [fallback.budget, fallback.budget_with_groups].map(budget);
            let with = |engine| {
                format!(
                    "Some(Fallback {{ engine: {engine}, budget: {budget}, budget_with_groups: {budget_with_groups} }})"
                )
            };
            if fallback.engine == FallbackEngine::Automata {
                return with(automata(self, &fallback.automata));
            }
            let memo = with(format!(
                "&MemoisedBacktracker {{ nfa: {}, prefilter: {prefilter} }}",
                self.automata(&fallback.automata).nfa
            ));
            format!("if_heap!({{ {memo} }} else {{ None }})")
        });
        let (min_len, max_steps) =
            (pattern.root.min, option(plan.strategy.max_steps.map(|steps| format!("fit({steps})"))));
        let searcher = format!(
            "Searcher {{ prefilter: {prefilter}, min_len: {min_len}, primary: Primary::{primary},\nfallback: {fallback}, max_steps: {max_steps} }}"
        );
        Engines { searcher, nfa }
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
    fn code(&mut self, Code { program, stack }: &Code, pattern: &Pattern, path: &str) -> String {
        let (inline, most) = match *stack {
            Stack::None => return format!("Code({})", self.attempt(&program.steps, pattern)),
            Stack::Ring => {
                let function = self.backtracker(program, None);
                return format!("Code({})", self.entry(&function, pattern));
            }
            Stack::Fixed { frames, max_bytes: None } => (frames.to_string(), "0".into()),
            Stack::Fixed { frames, max_bytes: Some(bytes) } => {
                (format!("{{ frames_in(fit({bytes}), {frames}) }}"), "0".into())
            }
            Stack::Growing { max_bytes: None } => (SMALL_STACK.to_string(), "usize::MAX".into()),
            Stack::Growing { max_bytes: Some(bytes) } => {
                (format!("{{ inline_frames(fit({bytes})) }}"), format!("frames_in(fit({bytes}), usize::MAX)"))
            }
        };
        let attempt = call_with_array(&self.backtracker(program, Some(&format!("Stack<{inline}>"))), pattern, ", k");
        let name = format!("f{}", self.id());
        line!(
            self.items,
            "#[inline] fn {name}(i: Input<'_>, c: &mut Cursor, s: &mut [usize]) -> Outcome {{ let k = &mut Stack::new({most});
            {path}.searcher.attempts(i, c, s, |h, p, s, w| {{ k.cut(0); {attempt} }}) }}"
        );
        format!("CodeWithStack({name})")
    }
}
