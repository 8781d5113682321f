//! A plan as the runtime's `Program`, which is all that the loop over starts needs.

use super::Generator;
use super::direct::call_with_array;
use crate::analysis::Pattern;
use crate::plan::machines::Automata;
use crate::plan::scan::Scan;
use crate::plan::shortcut::{Head, Starts};
use crate::plan::strategy::{Allowance, Code, Race, Stack, Strategy};
use crate::plan::{Plan, Role, SMALL_STACK};
use crate::set::ByteSet;

/// A `Program`, and the text of its `explain()`.
pub struct Written {
    pub value: String,
    pub explanation: String,
}

/// A `Strategy`, and the name of an NFA that can find the earliest end.
struct Engines {
    strategy: String,
    nfa: Option<String>,
}

pub(super) fn option(value: Option<String>) -> String {
    value.map_or("None".into(), |value| format!("Some({value})"))
}

fn allowance_value(Allowance { head_start, per_byte, race }: &Allowance) -> String {
    let race = option(race.map(|Race { per_byte, failed_attempt }| {
        format!("Race {{ per_byte: {per_byte}, failed_attempt: {failed_attempt} }}")
    }));
    format!("Allowance {{ head_start: {head_start}, per_byte: {per_byte}, race: {race} }}")
}

fn limit(max_steps: Option<u64>) -> String {
    option(max_steps.map(|steps| format!("fit({steps})")))
}

impl Generator<'_> {
    /// `path` will be the way to the value.
    pub(super) fn program(&mut self, text: &str, pattern: &Pattern, plan: &Plan, path: &str) -> Written {
        let table_bytes = self.table_bytes;
        self.is_large = plan.is_large;
        let starts = self.starts(plan);
        let Engines { strategy, nfa } = self.strategy(pattern, plan, &starts, path);
        let explanation = plan.explain(pattern, self.table_bytes - table_bytes, self.role);
        let names: Vec<(&str, usize)> = pattern
            .groups
            .iter()
            .enumerate()
            .filter_map(|(index, group)| Some((group.name.as_deref()?, index)))
            .collect();
        let layout =
            format!("Layout {{ len: {}, static_len: {:?}, names: &{names:?} }}", pattern.visible, pattern.static_len);
        let layout = self.common("Layout", layout);
        let value = format!(
            "Program {{\nsource: {text:?},\nexplanation: {explanation:?}, layout: {layout}, slots: {}, reads_slots: {}, origin_test: OriginTest::{}, earliest: {},\nsearcher: Searcher {{ starts: {starts}, min_len: {}, strategy: {strategy} }} }}",
            pattern.slots(),
            pattern.reads_slots(),
            match pattern.tests_origin {
                false => "Never",
                true if pattern.tests_origin_late() => "Anywhere",
                true => "AtStart",
            },
            option(nfa.filter(|_| pattern.keeps == 0)),
            pattern.root.min,
        );
        if pattern.needs_wide_usize() {
            line!(
                self.items,
                "const _: () = if usize::BITS < 32 {{ ::core::panic!(\"a length or count in this pattern is above 32,767, the most for a 16-bit target\") }};"
            );
        }
        Written { value, explanation }
    }

    fn starts(&mut self, plan: &Plan) -> String {
        let places = match &plan.starts {
            Starts::Anchored => "TextStart".into(),
            Starts::Origin => "Origin".into(),
            Starts::Everywhere => "Everywhere".into(),
            Starts::Filter(filter) => format!("Filter({})", self.filter(filter)),
            Starts::Before { landmark, head, first } => {
                let filter = option(landmark.as_ref().map(|filter| self.filter(filter)));
                format!("Before(&Landmark {{ filter: {filter}, {} }})", self.way_back(head, *first))
            }
        };
        let value = format!("Starts {{ places: Places::{places}, whole_chars: {} }}", plan.whole_chars);
        if matches!(plan.strategy, Strategy::Interpreted { .. })
            || (plan.automata_seek && plan.strategy.lock_step().is_some())
        {
            self.common("Starts", value)
        } else {
            format!("&{value}")
        }
    }

    /// Adds the function that leads back over `head`, and returns its name.
    pub(super) fn walk_back(&mut self, head: &Head) -> String {
        let mut body = String::new();
        for &(bytes, max) in &head.stretches {
            let floor = max.map_or("p".into(), |max| format!("p.max(q.saturating_sub({max}))"));
            line!(body, "let q = {}.skip_back(h, {floor}, q);", self.bytes(bytes, Scan::of(bytes, max)));
        }
        let walk_back = format!("f{}", self.id());
        line!(self.items, "#[inline(always)] fn {walk_back}(h: &[u8], p: usize, q: usize) -> usize {{\n{body} q }}");
        walk_back
    }

    /// The other fields of a `Landmark`.
    fn way_back(&mut self, head: &Head, first: Option<ByteSet>) -> String {
        let walk_back = self.walk_back(head);
        // NUL also stands for the end of the text, where the skip stops anyway.
        let skip =
            first.map(|first| format!("#[inline(always)] |h, p| {}.skip(h, p)", self.bytes(!first, Scan::ScalarFirst)));
        format!("min: {}, walk_back: {walk_back}, skip: {}", head.min, option(skip))
    }

    fn strategy(&mut self, pattern: &Pattern, plan: &Plan, starts: &str, path: &str) -> Engines {
        (self.is_metered, self.has_slot_arrays) = (plan.strategy.is_metered(), true);
        let code = plan.strategy.code().map_or(String::new(), |code| self.code(code, pattern, path));
        (self.is_metered, self.has_slot_arrays) = (false, false);
        let guard = |allowance| format!("code: {code}, allowance: {}", allowance_value(allowance));
        let mut nfa = None;
        let mut lock_step = |this: &mut Self, automata: &Automata| {
            let [value, dfas] = this.automata(automata);
            let name = nfa.insert(this.constant("Nfa", &value));
            format!(
                "&Automata {{ nfa: {name}, dfas: {dfas}, starts: {} }}",
                option(plan.automata_seek.then(|| starts.into()))
            )
        };
        let fields = match &plan.strategy {
            Strategy::Alone { earliest, .. } => {
                // A program that does not call `shortest_match` does not link these.
                let table_bytes = self.table_bytes;
                // A set links all of its rules whole, so one that is to be small does without.
                nfa = earliest
                    .as_ref()
                    .filter(|_| self.role == Role::Alone || !self.options.small)
                    .map(|earliest| format!("&{}", self.automata(earliest)[0]));
                self.table_bytes = table_bytes;
                format!("({code})")
            }
            Strategy::Guarded { allowance, automata, .. } | Strategy::DfaFirst { allowance, automata, .. } => {
                format!(" {{ {}, automata: {} }}", guard(allowance), lock_step(self, automata))
            }
            Strategy::Interpreted { table, allowance, automata } => {
                format!(
                    " {{ rows: {}, allowance: {}, automata: {} }}",
                    self.rows(table),
                    allowance_value(allowance),
                    lock_step(self, automata)
                )
            }
            Strategy::Automata(automata) => format!("({})", lock_step(self, automata)),
            Strategy::Remembering { allowance, automata, max_steps, .. } => {
                format!(
                    " {{ {}, nfa: &{}, max_steps: {} }}",
                    guard(allowance),
                    self.automata(automata)[0],
                    limit(*max_steps)
                )
            }
            Strategy::Backtracking { max_steps, .. } => {
                format!(" {{ code: {code}, max_steps: {} }}", limit(*max_steps))
            }
        };
        Engines { strategy: format!("Strategy::{}{fields}", plan.strategy.name()), nfa }
    }

    /// Adds the function for one attempt, and returns a `Code`.
    fn code(&mut self, Code { program, stack }: &Code, pattern: &Pattern, path: &str) -> String {
        let (inline, most) = match *stack {
            Stack::None => return format!("Code::Plain({})", self.attempt(&program.steps, pattern)),
            Stack::Ring => {
                let function = self.backtracker(program, None);
                return format!("Code::Plain({})", self.entry(&function, pattern));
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
        format!("Code::Stacked({name})")
    }
}
