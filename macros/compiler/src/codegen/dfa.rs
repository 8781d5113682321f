//! A tagged DFA as a constant for the interpreter, or as code.
//!
//! In code, the registers are locals, a state that loops on itself is a scan, and a chain of states that each read one byte is
//! one comparison. Rust has no `goto`, so the states stand in order, each after a block that holds all before it. An edge
//! forwards leaves the right block, and one backwards starts over at a `match` that does.

use super::Generator;
use super::program::option;
use super::tables::{Key, literal};
use crate::automata::dfa::table::Table;
use crate::automata::dfa::{Dfa, Edge, Move, Source, State};
use crate::charset::ByteSet;
use crate::charset::table::bounds_table;
use crate::collections::CollectVec;
use crate::sort;
use crate::strategy::tables::DfaTable;
use crate::strategy::tuning::Scan;

struct Printer<'g, 'o, 'd> {
    generator: &'g mut Generator<'o>,
    dfa: &'d Dfa,
    /// The name of its `NonAsciiClasses`.
    classes: Option<String>,
    /// For each state, the edges that lead to it.
    arrivals: Vec<usize>,
    /// The states that are entered through the `match`.
    restarts: Vec<usize>,
    out: String,
}

/// The runtime's function for tables of this layout.
fn interpreter(DfaTable { dfa, table, .. }: &DfaTable) -> String {
    format!("interpreter::<{}, {}>", table.is_wide, !table.has_operands && dfa.alphabet.non_ascii.is_none())
}

impl Generator<'_> {
    fn non_ascii_classes(&mut self, dfa: &Dfa) -> Option<String> {
        let classes = dfa.alphabet.non_ascii.as_ref()?;
        let shared: Vec<String> = classes.shared.iter().map(|name| self.shared_table(name)).collect_vec();
        let (bounds, symbols) = (self.data(&bounds_table(&classes.bounds)), self.data(&classes.symbols));
        let value =
            format!("NonAsciiClasses {{ bounds: {bounds}, shared: &[{}], symbols: {symbols} }}", shared.join(", "));
        Some(self.common("NonAsciiClasses", value))
    }

    /// A `Dfa`.
    pub(super) fn dfa_value(&mut self, table: &DfaTable) -> String {
        self.dfa_with(table, &interpreter(table))
    }

    fn dfa_with(&mut self, DfaTable { dfa, table, .. }: &DfaTable, interpreter: &str) -> String {
        let Table { entries, classes, lowest, first_state, start, context, is_wide, has_operands, .. } = table;
        format!(
            "Dfa {{ entries: {}, classes: {}, lowest: {lowest}, first_state: {first_state}, \
            start: {start}, context: {context}, is_wide: {is_wide}, has_operands: {has_operands}, has_saves: {}, non_ascii: {}, \
            interpreter: {interpreter} }}",
            self.data(entries),
            self.data(classes),
            table.registers > 0,
            option(self.non_ascii_classes(dfa)),
        )
    }

    /// The name of a `&Dfa`.
    pub(super) fn dfa_table(&mut self, table: &DfaTable) -> String {
        // The shared function is then only called with constants, so it is specialised in a program with one table.
        let (own, shared) = (self.dfa_with(table, "read"), interpreter(table));
        let read = format!(
            "fn read(_: &Dfa, h: &[u8], l: usize, r: &mut Reading, s: &mut [usize]) {{ {shared}(T, h, l, r, s) }}"
        );
        self.common("Dfa", format!("*{{ const T: &Dfa = &{own}; {read} T }}"))
    }

    /// Adds an `Attempt`, and returns its name. With `is_metered`, it counts a step for each byte. After a failure, the search
    /// resumes past any run of `leading`.
    pub(super) fn dfa_function(&mut self, dfa: &Dfa, is_metered: bool, leading: Option<ByteSet>) -> String {
        let mut arrivals = vec![0; dfa.states.len()];
        dfa.entries
            .iter()
            .chain(&dfa.states)
            .flat_map(State::all_edges)
            .filter_map(|edge| edge.target)
            .for_each(|target| arrivals[target] += 1);
        let classes = self.non_ascii_classes(dfa);
        let mut printer = Printer { generator: self, dfa, classes, arrivals, restarts: Vec::new(), out: String::new() };
        let body = printer.body(is_metered, leading);
        let key = Key::Value(body.clone());
        if let Some(name) = self.constants.get(&key) {
            return name.clone();
        }
        let name = self.define("inline", "", &body);
        self.constants.insert(key, name.clone());
        name
    }
}

impl Printer<'_, '_, '_> {
    fn body(&mut self, is_metered: bool, leading: Option<ByteSet>) -> String {
        let (dfa, mut blocks) = (self.dfa, String::new());
        let entry = self.entry();
        let mut is_fused = vec![false; dfa.states.len()];
        for index in 0..dfa.states.len() {
            if !is_fused[index] {
                blocks = format!("'s{index}: {{ {blocks}");
                line!(self.out, "}}");
                self.state(index, &mut is_fused);
            }
        }
        let mut body = String::new();
        line!(body, "let (start, mut e, mut k, r) = (p, NO, NO, &mut [UNSET; {}]);", dfa.registers);
        if self.generator.tuning.is_large {
            // This keeps them in memory. As locals, each would need a phi node in each state, which LLVM is very slow with.
            line!(body, "::core::hint::black_box(&mut *r);");
        }
        let restarts: String = self.restarts.iter().map(|state| format!("{state} => break 's{state},")).collect();
        line!(body, "'run: loop {{ {blocks} match k {{ {restarts} _ => {{ {entry} }} }}\n{} }}", self.out);
        if is_metered {
            line!(body, "w.scanned_bytes(start, p);");
        }
        if let Some(run) = leading.map(|symbols| symbols & self.single_bytes()) {
            // The scan keeps to what the attempt has read, which the budget has counted.
            let class = self.generator.bytes(run, Scan::of(run, None));
            line!(body, "if e == NO {{ w.resume = {class}.skip(up_to(h, p), start); }}");
        }
        if dfa.registers > 0 {
            line!(body, "if e != NO && !s.is_empty() {{ keep_slots::<{}, _>(s, r); }}", dfa.slots);
        }
        body + "e"
    }

    /// The statements that go to the first state.
    fn entry(&mut self) -> String {
        let (entry, mut out) = (self.dfa.entry(), String::new());
        let go = |edge: &Edge| edge.target.map_or("break 'run;".into(), |target| format!("break 's{target};"));
        if self.dfa.looks_behind() {
            let symbol = self
                .classes
                .as_ref()
                .map_or("b".into(), |classes| format!("if b < 0x80 {{ b }} else {{ {classes}.before(h, p) }}"));
            line!(out, "if p > 0 {{ let b = peek(h, p - 1); let b = {symbol};");
            for (symbols, edge) in entry.edges.iter().filter(|(_, edge)| *edge != entry.at_end) {
                line!(out, "if {} {{ {} }}", self.test(*symbols), go(edge));
            }
            line!(out, "}}");
        }
        out + &go(&entry.at_end)
    }

    /// The symbols that are bytes of the text.
    fn single_bytes(&self) -> ByteSet {
        if self.classes.is_some() { !ByteSet::NON_ASCII } else { ByteSet::ALL }
    }

    /// Whether the symbol `b` is one of `symbols`.
    fn test(&mut self, symbols: ByteSet) -> String {
        match symbols.ranges()[..] {
            [[only, last]] if only == last => format!("b == {only}"),
            _ => format!("{}.has(b)", self.generator.bytes(symbols, Scan::Scalar)),
        }
    }

    /// The byte and the target, if that is all that `state` can do.
    fn only_byte(&self, state: usize) -> Option<(u8, &Edge)> {
        let state = &self.dfa.states[state];
        let mut live = state.edges.iter().filter(|(_, edge)| !edge.is_dead());
        let (symbols, edge) = live.next().filter(|_| state.at_end.is_dead() && live.next().is_none())?;
        (symbols.count() == 1 && symbols.is_within(self.single_bytes())).then(|| (symbols.first(), edge))
    }

    fn state(&mut self, index: usize, is_fused: &mut [bool]) {
        let state = &self.dfa.states[index];
        // The first edge may have actions. The states after it are only a chain if nothing else leads to them.
        if let Some((byte, edge)) = self.only_byte(index).map(|(byte, edge)| (byte, edge.clone())) {
            let (mut bytes, mut last) = (vec![byte], edge.clone());
            while let Some(next) =
                last.target.filter(|&next| next > index && self.arrivals[next] == 1 && edge.accept.is_none())
            {
                let Some((byte, own)) = self.only_byte(next).filter(|(_, own)| own.is_plain()) else { break };
                (is_fused[next], last) = (true, own.clone());
                bytes.push(byte);
            }
            if bytes.len() > 1 {
                let (actions, go) = (actions(&edge, "p"), self.go(index, last.target));
                return line!(
                    self.out,
                    "'l{index}: loop {{ if !has_literal(h, p, {}) {{ break 'run; }} {actions} p += {}; {go} }}",
                    literal(&bytes),
                    bytes.len()
                );
            }
        }
        line!(self.out, "'l{index}: loop {{");
        let scanned = state
            .edges
            .iter()
            .filter(|(_, edge)| edge.target == Some(index) && is_idempotent(edge))
            .max_by_key(|(symbols, _)| symbols.count());
        let mut passed = ByteSet::EMPTY;
        if let Some((symbols, edge)) = scanned {
            // In a `str`, a run of all non-ASCII characters needs no decoding.
            let is_whole = !self.generator.options.bytes
                && edge.is_plain()
                && (self.dfa.alphabet.all & ByteSet::NON_ASCII).is_within(*symbols);
            passed = if is_whole { *symbols | ByteSet::NON_ASCII } else { *symbols & self.single_bytes() };
            let class = self.generator.bytes(passed, self.generator.tuning.scan(passed, 0, None));
            line!(self.out, "let q = {class}.skip(h, p); if q > p {{ {} }} p = q;", actions(edge, "q - 1"));
        }
        let mut edges: Vec<(ByteSet, &Edge)> =
            state.edges.iter().map(|(symbols, edge)| (*symbols & !passed, edge)).collect_vec();
        edges.retain(|(symbols, edge)| !symbols.is_empty() && **edge != state.at_end);
        sort::by_key(&mut edges, |(symbols, edge)| (edge.is_dead(), !symbols.count()));
        if !edges.is_empty() {
            // An edge that stops is last, so it is spared its test if the end of the text takes no other symbols with it.
            let covered = edges.iter().fold(passed, |all, own| all | own.0);
            let tells_classes_apart = edges.iter().any(|own| !own.0.is_within(self.single_bytes()));
            line!(self.out, "if p < h.len() {{ let (b, q) = (peek(h, p), p + 1);");
            if let Some(classes) = self.classes.as_ref().filter(|_| tells_classes_apart) {
                line!(self.out, "let (b, q) = if b < 0x80 {{ (b, q) }} else {{ {classes}.after(h, p) }};");
            }
            for (rank, (symbols, edge)) in edges.iter().enumerate() {
                let is_rest = rank + 1 == edges.len() && self.dfa.alphabet.all.is_within(covered);
                let test = if is_rest { String::new() } else { format!("if {}", self.test(*symbols)) };
                let (step, go) = (if edge.target.is_some() { "p = q;" } else { "" }, self.go(index, edge.target));
                line!(self.out, "{test} {{ {} {step} {go} }}", actions(edge, "p"));
            }
            line!(self.out, "}}");
        }
        line!(self.out, "{} break 'run; }}", actions(&state.at_end, "p"));
    }

    fn go(&mut self, from: usize, to: Option<usize>) -> String {
        match to {
            None => "break 'run;".into(),
            Some(to) if to > from => format!("break 's{to};"),
            Some(to) if to == from => format!("continue 'l{to};"),
            Some(to) => {
                self.restarts.extend((!self.restarts.contains(&to)).then_some(to));
                format!("k = {to}; continue 'run;")
            }
        }
    }
}

/// Whether to take `edge` many times in a row does the same as to take it for the last symbol alone.
fn is_idempotent(edge: &Edge) -> bool {
    edge.moves.iter().all(|own| edge.moves.iter().all(|other| own.from != Source::Register(other.to)))
}

/// The statements for an edge whose symbol stands at `at`.
fn actions(edge: &Edge, at: &str) -> String {
    let value = |own: &Move| match own.from {
        Source::Offset => format!("{at},"),
        Source::Unset => "UNSET,".into(),
        Source::Register(register) => format!("r[{register}],"),
    };
    let (places, values): (String, String) =
        edge.moves.iter().map(|own| (format!("r[{}],", own.to), value(own))).unzip();
    let moves = if places.is_empty() { String::new() } else { format!("({places}) = ({values});") };
    moves + &edge.accept.map_or(String::new(), |_| format!("e = {at};"))
}
