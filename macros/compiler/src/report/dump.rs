//! A plan as text, for snapshots and for the `expand` tool.

use std::fmt::{self, Display, Formatter};

use crate::automata::dfa::Dfa;
use crate::lower::program::{Retry, Seq, Step};
use crate::prefilter::{Filter, Starts};
use crate::strategy::Plan;
use crate::strategy::engines::{LinearEngine, Primary};
use crate::strategy::machines::{Automata, LookCode};

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "engine: {}\ntime: {:?}", self.engine(), self.time)?;
        match &self.starts {
            Starts::TextStart | Starts::Origin | Starts::Everywhere => writeln!(f, "starts: {:?}", self.starts)?,
            Starts::Filter(scan) => filter(f, "starts", scan)?,
            Starts::Inner { filter: scan, prefix, .. } => {
                writeln!(f, "starts: back over {:?}", prefix.segments)?;
                scan.iter().try_for_each(|scan| filter(f, "inner literal", scan))?;
            }
        }
        if self.also_at_start {
            writeln!(f, "also at the start")?;
        }
        if let crate::strategy::Earliest::Nfa(Some(nfa)) = &self.earliest {
            automata(f, "for shortest_match", nfa)?;
        }
        if let Some(fallback) = &self.strategy.fallback {
            writeln!(f, "{:?}", fallback.budget).and_then(|()| linear(f, &fallback.engine))?;
        }
        match &self.strategy.primary {
            Primary::Code(code) => {
                writeln!(f, "code, with Stack::{:?}:", code.stack).and_then(|()| seq(f, &code.program, 1))
            }
            Primary::Bytecode(program) => writeln!(f, "bytecode:").and_then(|()| seq(f, program, 1)),
            Primary::DfaCode { dfa: own, .. } => dfa(f, "DFA as code", own),
            Primary::DfaTable(table) => dfa(f, "DFA as a table", &table.dfa),
            Primary::Linear(engine) => linear(f, engine),
        }
    }
}

fn filter(f: &mut Formatter<'_>, label: &str, filter: &Filter) -> fmt::Result {
    let probes: String = filter.probes.iter().map(|probe| format!(" {}:{:?}", probe.offset, probe.bytes())).collect();
    writeln!(f, "{label}: {:?}, run {},{probes}", filter.kind, filter.run)
}

fn linear(f: &mut Formatter<'_>, engine: &LinearEngine) -> fmt::Result {
    match engine {
        LinearEngine::Dfa(table) => {
            dfa(f, &format!("DFA as a table, with up to {} failing states", table.failing), &table.dfa)
        }
        LinearEngine::PikeVm(nfa) => automata(f, "Pike VM", nfa),
        LinearEngine::Memo { nfa, .. } => automata(f, "memoised backtracker", nfa),
    }
}

fn dfa(f: &mut Formatter<'_>, label: &str, dfa: &Dfa) -> fmt::Result {
    writeln!(f, "{label}: {} states, {} edges, {} registers", dfa.states.len(), dfa.size(), dfa.registers)
}

fn automata(f: &mut Formatter<'_>, label: &str, automata: &Automata) -> fmt::Result {
    let nfa = &automata.machine.nfa;
    writeln!(f, "{label}: {} NFA states, {} looping", nfa.states.len(), nfa.looping)?;
    automata.look_code.iter().try_for_each(|(number, code)| match code {
        LookCode::Code(code) => writeln!(f, "  look {number}:").and_then(|()| seq(f, code, 2)),
        LookCode::Machines { branches, .. } => writeln!(f, "  look {number}: {} NFAs", branches.len()),
    })
}

fn seq(f: &mut Formatter<'_>, steps: &Seq, depth: usize) -> fmt::Result {
    let indent = "  ".repeat(depth);
    let counts =
        |min: usize, max: Option<usize>| format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string()));
    let flag = |is_set: bool, name: &'static str| if is_set { name } else { "" };
    for step in &steps.steps {
        let line = match step {
            Step::Literal(bytes) => format!("Literal \"{}\"", bytes.escape_ascii()),
            Step::Run(run) => {
                let retry = match run.retry {
                    Retry::Never => "",
                    Retry::Shorter(_) => ", gives back",
                    Retry::Longer(_) => ", takes more",
                };

                format!("Run {:?}{}{retry}{}", run.set, counts(run.min, run.max), flag(run.is_leading, ", leading"))
            }
            Step::Strings { set, possessive, .. } => {
                format!("Strings, {} states{}", set.states.len(), flag(*possessive, ", possessive"))
            }
            Step::Part(part) => format!("Part, {} steps as bytecode", part.program.size),
            Step::Choice(choice) => format!(
                "Choice{}{}",
                flag(choice.possessive, ", possessive"),
                flag(!choice.dispatch.is_empty(), ", by table")
            ),
            Step::Repeat(repeat) => {
                format!(
                    "Repeat {}{}{}",
                    counts(repeat.min, repeat.max),
                    flag(!repeat.greedy, ", lazy"),
                    flag(repeat.possessive, ", possessive")
                )
            }
            Step::Sub { kind, shape, .. } => format!("{kind:?}, {shape:?}"),
            simple => format!("{simple:?}"),
        };
        writeln!(f, "{indent}{line}")?;
        for (index, child) in step.children().into_iter().enumerate() {
            if index > 0 {
                writeln!(f, "{indent}or")?;
            }
            seq(f, child, depth + 1)?;
        }
    }
    Ok(())
}
