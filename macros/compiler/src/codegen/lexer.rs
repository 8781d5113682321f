//! The items of a module whose `Rules` is the runtime's `Lexing`.

use std::ops::Range;

use super::{Generator, RulesWriter};
use crate::charset::CharSet;
use crate::strategy::select::Selector;
use crate::strategy::tables::DfaTable;
use crate::strategy::tuning::{Scan, Tuning};

/// The constants of a `Lexing` that are the same in either form.
pub struct LexerFacts {
    pub skips: Range<usize>,
    pub keeps: Vec<usize>,
    pub starts_inside_char: bool,
}

/// The other parts, as source.
struct Form {
    memory_type: String,
    memory: String,
    slots: usize,
    select: String,
}

impl RulesWriter<'_> {
    /// With a selector over the rules that have been added.
    pub fn lexer(self, selector: &Selector, padding: Option<&CharSet>, facts: &LexerFacts) -> String {
        let RulesWriter { mut generator, attempts, .. } = self;
        generator.close_pool();
        generator.selector(selector, &attempts);
        let (memory_type, memory) = (format!("[Cursor; {}]", attempts.cursors), "[const { Cursor::new() }; _]".into());
        let select = "select(h, p, p, m, s)".into();
        generator.lexing(Form { memory_type, memory, slots: attempts.most_slots(), select }, padding, facts)
    }

    pub fn lexer_by_table(mut self, table: &DfaTable, padding: Option<&CharSet>, facts: &LexerFacts) -> String {
        self.generator.tuning = Tuning::plain(self.generator.options);
        let select = format!("{}.attempt_with(h, p, s, m).selected()", self.generator.dfa_table(table));
        let (memory_type, memory) = (format!("DfaStates<{}>", table.failing), "DfaStates::NONE".into());
        self.generator.lexing(Form { memory_type, memory, slots: table.table.registers, select }, padding, facts)
    }
}

impl Generator<'_> {
    fn lexing(
        mut self,
        Form { memory_type, memory, slots, select }: Form,
        padding: Option<&CharSet>,
        facts: &LexerFacts,
    ) -> String {
        let padding = padding.map_or("p".into(), |set| {
            let (class, has_more) = (self.class(set, Scan::Vector), self.next_is(set.first_bytes()));
            if self.options.small {
                return format!("{class}.skip(h, p)");
            }
            // None or one is most common, and a predicted branch is quicker than the latency of a vector.
            format!(
                "match {class}.one(h, p) {{ Some(p) if {has_more} => {class}.skip(h, p), Some(p) => p, None => p }}"
            )
        });
        let LexerFacts { skips, keeps, starts_inside_char } = facts;
        let blank = if self.options.small { "unset_slots()" } else { "[UNSET; _]" };
        line!(
            self.items,
            "pub struct Rules;
            impl Lexing for Rules {{
                type Memory = {memory_type}; const MEMORY: Self::Memory = {memory}; type Slots = [usize; {}];
                const SKIPS: ::core::ops::Range<usize> = {skips:?}; const KEEPS: &'static [usize] = &{keeps:?};
                const STARTS_INSIDE_CHAR: bool = {starts_inside_char};
                #[inline(always)] fn blank() -> Self::Slots {{ {blank} }}
                #[inline(always)] fn after_padding(h: &[u8], p: usize) -> usize {{ {padding} }}
                #[inline(always)] fn select(h: &[u8], p: usize, m: &mut Self::Memory, s: &mut [usize]) -> Selected {{ {select} }}
            }}",
            slots.max(2)
        );
        self.items
    }
}
