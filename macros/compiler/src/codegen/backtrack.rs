//! The backtracker: numbered blocks in one loop, and an explicit stack of the ones to resume. It runs what direct code
//! cannot, such as the loop in `(?:a|ab)*c`, where each iteration leaves a choice open.
//!
//! A frame is `[block, p, x]`. Putting a slot or register back is a block like any other. `r` holds
//! the registers: marks, counters, and what an atomic group or look-around must remember.
//!
//! Invariant: popping frames down to a choice restores the slots and registers as they were when it was made.

use super::Generator;
use super::site::{Next, Site, Slots};
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Map, Set};
use crate::lower::program::{Choice, Repeat, Retry, Run, Seq, Shape, Step, SubKind, slots_of};
use crate::strategy::tuning::crowds_backtracker;

const FAIL: &str = "break 'fail";
const UNDO_SLOT: usize = 0;
const UNDO_REGISTER: usize = 1;
const START: usize = 2;

#[derive(PartialEq, Eq, Hash)]
enum Register {
    Mark(usize),
    Open(usize),
    /// The height of the stack just after the innermost call had saved what it must give back.
    Call,
    /// Used by one step alone.
    Own(usize),
}

struct Backtracker<'g, 'p> {
    generator: &'g mut Generator<'p>,
    blocks: Vec<String>,
    current: usize,
    registers: Map<Register, usize>,
    /// Those that the routine being written has used.
    used: Set<usize>,
    /// The first block of each routine.
    entries: Map<usize, usize>,
    inline_steps: usize,
}

impl Generator<'_> {
    /// Adds the function for one attempt, and returns its name. It is handed a `stack` of that type,
    /// or has a `Ring` of its own.
    pub(super) fn backtracker(&mut self, program: &Seq, stack: Option<&str>) -> String {
        let blocks = vec!["set(s, x, p);".into(), "set(r, x, p);".into(), String::new()];
        let mut writer = Backtracker {
            generator: self,
            blocks,
            current: START,
            registers: Map::default(),
            used: Set::default(),
            entries: Map::default(),
            inline_steps: 0,
        };
        let (steps, routines) = match &program.steps[..] {
            [steps @ .., Step::Routines(routines)] => (steps, &routines[..]),
            steps => (steps, &[][..]),
        };
        writer.seq(steps);
        line!(writer.out(), "return p;");
        routines.iter().enumerate().for_each(|(index, routine)| writer.routine(index, routine));
        let Backtracker { blocks, registers, .. } = writer;
        let mut body = String::new();
        line!(body, "let (mut pc, mut x, r) = ({START}usize, 0usize, &mut [UNSET; {}]);", registers.len());
        if stack.is_none() {
            line!(body, "let k = &mut {{ <Ring>::NEW }};");
        }
        line!(body, "'run: loop {{ 'fail: {{ match pc {{");
        blocks.iter().enumerate().for_each(|(number, block)| line!(body, "{number} => {{\n{block}}}"));
        line!(body, "_ => {{}} }} }}");
        self.charge("1", "0", &mut body);
        line!(body, "[pc, p, x] = match k.pop() {{ Ok(frame) => frame, Err(end) => return end }}; }}");
        self.define("inline(never)", &stack.map_or(String::new(), |stack| format!(", k: &mut {stack}")), &body)
    }
}

fn goto(block: usize) -> String {
    format!("pc = {block}; continue 'run;")
}

fn push(block: usize, p: &str, x: &str) -> String {
    format!("if !k.push([{block}, {p}, {x}]) {{ return OUT_OF_STACK; }}")
}

/// Writes a register so that backtracking undoes it.
fn assign(register: usize, value: &str) -> String {
    format!("{} r[{register}] = {value};", push(UNDO_REGISTER, &format!("r[{register}]"), &register.to_string()))
}

impl<'p> Backtracker<'_, 'p> {
    fn out(&mut self) -> &mut String {
        &mut self.blocks[self.current]
    }

    /// The generator, and the block being written.
    fn parts(&mut self) -> (&mut Generator<'p>, &mut String) {
        (self.generator, &mut self.blocks[self.current])
    }

    fn block(&mut self) -> usize {
        self.blocks.push(String::new());
        self.blocks.len() - 1
    }

    /// Ends the current block with a jump to `target`, and goes on writing `next`.
    fn jump(&mut self, target: usize, next: usize) {
        line!(self.out(), "{}", goto(target));
        self.current = next;
    }

    fn register(&mut self, name: Register) -> usize {
        let fresh = self.registers.len();
        let register = *self.registers.or_insert(name, fresh);
        self.used.insert(register);
        register
    }

    fn own_register(&mut self) -> usize {
        self.register(Register::Own(self.registers.len()))
    }

    fn keep_slots(&mut self, slots: &[usize]) {
        for slot in slots {
            line!(
                self.out(),
                "if !s.is_empty() {{ {} }}",
                push(UNDO_SLOT, &format!("get(s, {slot})"), &slot.to_string())
            );
        }
    }

    /// Counts a step where paths split.
    fn checkpoint(&mut self) {
        let (generator, out) = self.parts();
        generator.charge("1", "p", out);
    }

    fn seq(&mut self, steps: &[Step]) {
        for steps in steps.chunk_by(|a, b| a.shape() == Shape::Inline && b.shape() == Shape::Inline) {
            if steps[0].shape() == Shape::Inline { self.inline(steps) } else { self.step(&steps[0]) }
        }
    }

    fn inline(&mut self, steps: &[Step]) {
        self.keep_slots(&slots_of(steps));
        let size: usize = steps.iter().map(Step::size).sum();
        self.inline_steps += size;
        let is_crowded = crowds_backtracker(self.inline_steps, size);
        let (generator, out) = self.parts();
        if is_crowded {
            let function = generator.function(steps, &Next::Accept, Slots::Restore);
            generator.call(&function, FAIL, out);
        } else {
            generator.inline(steps, Site { fail: FAIL, slots: Slots::Restore }, out);
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Run(run) => self.run(run),
            Step::Strings { trie, .. } => {
                let (trie, again) = (self.generator.trie(trie), self.block());
                line!(self.out(), "x = 0;");
                self.jump(again, again);
                line!(
                    self.out(),
                    "let Some((q, rank)) = {trie}.next(h, p, x) else {{ {FAIL} }}; {} p = q;",
                    push(again, "p", "rank")
                );
                self.checkpoint();
            }
            Step::Part(part) => {
                let again = self.block();
                self.keep_slots(&part.program.slots);
                line!(self.out(), "x = 0;");
                self.jump(again, again);
                let (generator, out) = self.parts();
                line!(out, "let q = p;");
                generator.way(part, ["q", "x", "NO"], FAIL, out);
                line!(out, "{}", push(again, "q", "x + 1"));
            }
            Step::Choice(choice) => self.choice(choice),
            Step::Repeat(repeat) => self.repeat(repeat),
            Step::Sub { kind, body, .. } => self.sub(*kind, body),
            Step::Open(group) => {
                let register = self.register(Register::Open(*group));
                line!(self.out(), "{}", assign(register, "p"));
            }
            Step::Close(group) => {
                let register = self.register(Register::Open(*group));
                self.keep_slots(&[2 * group, 2 * group + 1]);
                line!(self.out(), "set(s, {}, r[{register}]); set(s, {}, p);", 2 * group, 2 * group + 1);
            }
            Step::Visit(mark) | Step::Pass(mark) => {
                let register = self.register(Register::Mark(*mark));
                let if_here = if matches!(step, Step::Visit(_)) { FAIL } else { "" };
                line!(self.out(), "if r[{register}] == p {{ {if_here} }} else {{ {} }}", assign(register, "p"));
            }
            Step::Forget(from, to) => {
                for mark in *from..*to {
                    let register = self.register(Register::Mark(mark));
                    line!(self.out(), "if r[{register}] != UNSET {{ {} }}", assign(register, "UNSET"));
                }
            }
            Step::Call(routine) => {
                let (entry, after) = (self.entry(*routine), self.block());
                self.checkpoint();
                line!(self.out(), "x = {after};");
                self.jump(entry, after);
            }
            _ => unreachable!("the other steps are inline"),
        }
    }

    fn entry(&mut self, routine: usize) -> usize {
        let entry = self.entries.get(&routine).copied().unwrap_or_else(|| self.block());
        self.entries.insert(routine, entry);
        entry
    }

    /// A call leaves on the stack the registers and slots that the routine writes, and then where to return
    /// to. Those frames undo the call if it fails, and the return reads them to give the caller its own back.
    fn routine(&mut self, index: usize, routine: &Seq) {
        let (entry, body, undo, call) = (self.entry(index), self.block(), self.block(), self.register(Register::Call));
        self.blocks[undo] = format!("r[{call}] = p;");
        (self.current, self.used) = (body, Set::default());
        self.seq(&routine.steps);
        let registers = self.used.iter().map(|&register| (UNDO_REGISTER, "r", register));
        // What `\K` has written stays.
        let saved: Vec<_> = registers
            .chain(routine.slots.iter().filter(|&&slot| slot != 0).map(|&slot| (UNDO_SLOT, "s", slot)))
            .collect_vec();
        let save_all: String = saved
            .iter()
            .map(|(block, array, at)| push(*block, &format!("get({array}, {at})"), &at.to_string()))
            .collect();
        let restore_all: String = saved
            .iter()
            .rev()
            .zip(2..)
            .map(|((_, array, at), depth)| format!("set({array}, {at}, k.at(top - {depth})[1]);"))
            .collect();
        let link = push(undo, &format!("r[{call}]"), "x");
        self.blocks[entry] = format!("{save_all} {link} r[{call}] = k.height(); {}", goto(body));
        // With no choice left inside the call, nothing can come back to it, so its frames go.
        line!(
            self.out(),
            "let top = r[{call}]; let is_final = k.height() == top; if !is_final {{ {save_all} {link} }} {restore_all}
            [_, r[{call}], pc] = k.at(top - 1); if is_final {{ k.cut(top - {}); }} continue 'run;",
            saved.len() + 1,
        );
    }

    /// One frame for the whole run, with its bound in `x`.
    fn run(&mut self, run: &Run) {
        let (again, ready) = (self.block(), self.block());
        let (generator, out) = self.parts();
        let bound = generator.scan(run, FAIL, out);
        line!(out, "x = {bound};");
        match &run.retry {
            Retry::Shorter(next) => {
                line!(out, "if !{} {{ {} }}", generator.next_is(*next), goto(again));
                self.jump(ready, again);
                let (generator, out) = self.parts();
                generator.shorten(run, *next, "x", FAIL, out);
                self.jump(ready, ready);
                line!(self.out(), "if p > x {{ {} }}", push(again, "p", "x"));
            }
            Retry::Longer(pass) => {
                self.jump(ready, again);
                let (generator, out) = self.parts();
                generator.lengthen(run, "x", FAIL, out);
                self.jump(ready, ready);
                let (generator, out) = self.parts();
                generator.pass(pass, "x", out);
                line!(out, "{}", push(again, "p", "x"));
            }
            Retry::Never => unreachable!("such a run is inline"),
        }
        self.checkpoint();
    }

    /// Falls through to the preferred way if its guard allows, leaving a frame for `other` if its does.
    fn fork(&mut self, preferred: ByteSet, other: usize, other_guard: ByteSet) {
        let (preferred, other_guard) = (self.generator.next_is(preferred), self.generator.next_is(other_guard));
        line!(self.out(), "if !{preferred} {{ {} }} if {other_guard} {{ {} }}", goto(other), push(other, "p", "0"));
    }

    fn choice(&mut self, choice: &Choice) {
        self.checkpoint();
        let done = self.block();
        for (index, branch) in choice.branches.iter().enumerate() {
            let later = choice.branches[index + 1..].iter().map(|branch| branch.guard).reduce(|a, b| a | b);
            let next = later.map_or(done, |later| {
                let next = self.block();
                self.fork(branch.guard, next, later);
                next
            });
            self.seq(&branch.seq.steps);
            self.jump(done, next);
        }
    }

    fn repeat(&mut self, repeat: &Repeat) {
        let (head, iteration, done) = (self.block(), self.block(), self.block());
        // Past its minimum, a loop without a maximum has no need to count.
        let top = repeat.max.unwrap_or(repeat.min);
        let counter = (repeat.max.is_some() || repeat.min > 1).then(|| self.own_register());
        if let Some(counter) = counter {
            line!(self.out(), "{}", assign(counter, "0"));
        }
        self.jump(if repeat.min > 0 { iteration } else { head }, head);
        if let Some(counter) = counter {
            line!(self.out(), "if r[{counter}] < {} {{ {} }}", repeat.min, goto(iteration));
            if let Some(max) = repeat.max {
                line!(self.out(), "if r[{counter}] == {max} {{ {} }}", goto(done));
            }
        }
        if !repeat.plain.is_empty() {
            let (generator, out) = self.parts();
            generator.pass(&CharSet::raw(repeat.plain), "h.len()", out);
        }
        self.checkpoint();
        if repeat.greedy {
            self.fork(repeat.again, done, repeat.leave);
            self.jump(iteration, iteration);
        } else {
            self.fork(repeat.leave, iteration, repeat.again);
            self.jump(done, iteration);
        }
        if let Some(counter) = counter {
            line!(
                self.out(),
                "if r[{counter}] < {top} {{ {} }}",
                assign(counter, &format!("r[{counter}].wrapping_add(1)"))
            );
        }
        self.seq(&repeat.body.steps);
        self.jump(head, done);
    }

    /// Cutting the stack drops the body's frames, so its slots are kept beforehand.
    fn sub(&mut self, kind: SubKind, body: &Seq) {
        let (height, start, after) = (self.own_register(), self.own_register(), self.block());
        self.keep_slots(&body.slots);
        line!(self.out(), "r[{height}] = k.height(); r[{start}] = p;");
        if kind == SubKind::NegatedLook {
            line!(self.out(), "{}", push(after, "p", "0"));
        }
        self.seq(&body.steps);
        line!(self.out(), "k.cut(r[{height}]);");
        match kind {
            SubKind::Atomic => {}
            SubKind::Look => line!(self.out(), "p = r[{start}];"),
            // The block ends here, which fails.
            SubKind::NegatedLook => self.current = after,
        }
    }
}
