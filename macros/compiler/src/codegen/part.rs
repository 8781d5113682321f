//! Calls from code to the interpreter, for the ways to match a part.

use super::Generator;
use super::site::{Site, Slots, open};
use crate::lower::program::{OutlineTest, Part};

impl Generator<'_> {
    /// Statements that move `p` to the end of the way numbered `way` from `start`, leaving out those that end at `tried`.
    pub(super) fn way(&mut self, part: &Part, [start, way, tried]: [&str; 3], fail: &str, out: &mut String) {
        if let Some(OutlineTest { dfa, max }) = &part.test {
            let test = self.dfa_function(dfa, false, None);
            line!(out, "if {way} == 0 && {test}(up_to(h, {start} + {max}), {start}, &mut [], w) == NO {{ {fail}; }}");
        }
        let slots = &part.program.slots;
        // With its slots counted from its own first, each copy of a part in a pattern has the same bytecode.
        let base = slots.first().copied().unwrap_or(0);
        let bytecode = self.bytecode(&part.program, base);
        let (bytecode, clear) = (self.common("Bytecode", bytecode), self.clear(slots));
        line!(
            out,
            "{clear} p = {bytecode}.way(h, {start}, s.get_mut({base}..).unwrap_or_default(), w, Way {{ skip: {way}, tried: {tried} }});
            if p >= OUT_OF_STACK {{ {clear} if p == NO {{ {fail}; }} return p; }}"
        );
    }

    /// Statements that move `p` to the end of the part's next way, or fail. The first time, they try its code. They use the three
    /// variables that the result declares.
    pub(super) fn next_way(&mut self, part: &Part, fail: &str, out: &mut String) -> String {
        let id = self.id();
        line!(out, "'w{id}: {{");
        if let Some(first) = &part.first {
            line!(out, "if way{id} == 0 && tried{id} == NO {{ {}", open(&format!("'f{id}"), &first.steps));
            self.inline(&first.steps, Site { fail: &format!("break 'f{id}"), slots: Slots::Clear }, out);
            line!(out, "tried{id} = p; break 'w{id}; }} }}");
        }
        self.way(part, [&format!("start{id}"), &format!("way{id}"), &format!("tried{id}")], fail, out);
        line!(out, "way{id} += 1; }}");
        format!("let (start{id}, mut way{id}, mut tried{id}) = (p, 0, NO);")
    }
}
