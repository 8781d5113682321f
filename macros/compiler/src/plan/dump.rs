//! A plan as text, for snapshots and for the `expand` tool.

use std::fmt::{self, Display, Formatter};

use super::Plan;
use super::machines::{Answer, Automata, Dfas, Table};
use super::program::{Probe, Retry, Seq, Step};
use super::shortcut::{Filter, Starts};
use super::strategy::Strategy;

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "strategy: {}\ntime: {:?}", self.strategy.name(), self.time)?;
        match &self.starts {
            Starts::Anchored | Starts::Origin | Starts::Everywhere => writeln!(f, "starts: {:?}", self.starts)?,
            Starts::Filter(scan) => filter(f, "starts", scan)?,
            Starts::Before { landmark, head, first } => {
                writeln!(f, "starts: Before, back over {:?}, first {first:?}", head.stretches)?;
                landmark.iter().try_for_each(|scan| filter(f, "landmark", scan))?;
            }
        }
        match &self.strategy {
            Strategy::Alone { earliest, .. } => {
                earliest.iter().try_for_each(|earliest| automata(f, "earliest", earliest))?
            }
            Strategy::Interpreted { table, allowance, automata: backup } => {
                writeln!(f, "{allowance:?}\nlead-in: {:?}", table.lead_in)?;
                automata(f, "automata", backup)?;
                table.filter.iter().try_for_each(|scan| filter(f, "filter", scan))?;
                if let Some(landmark) = &table.landmark {
                    writeln!(f, "back over {:?}, from:", landmark.head.stretches)
                        .and_then(|()| seq(f, &landmark.tail, 1))?;
                }
                writeln!(f, "rows:").and_then(|()| seq(f, &table.program, 1))?;
            }
            Strategy::Automata(only) => automata(f, "automata", only)?,
            Strategy::Backtracking { max_steps, .. } => writeln!(f, "max_steps: {max_steps:?}")?,
            Strategy::Guarded { allowance, automata: backup, .. }
            | Strategy::DfaFirst { allowance, automata: backup, .. }
            | Strategy::Remembering { allowance, automata: backup, .. } => {
                writeln!(f, "{allowance:?}")?;
                automata(f, "automata", backup)?;
            }
        }
        let Some(code) = self.strategy.code() else { return Ok(()) };
        writeln!(f, "code, with Stack::{:?}:", code.stack)?;
        seq(f, &code.program, 1)
    }
}

fn probes(probes: &[Probe]) -> String {
    probes.iter().map(|probe| format!(" {}:{:?}", probe.offset, probe.bytes())).collect()
}

fn filter(f: &mut Formatter<'_>, label: &str, filter: &Filter) -> fmt::Result {
    writeln!(f, "{label}: {:?}, run {},{}", filter.kind, filter.run, probes(&filter.probes))?;
    writeln!(f, "  sieve: {} probes for ASCII, {} for wide text", filter.sieve.ascii.len(), filter.sieve.wide.len())
}

fn automata(f: &mut Formatter<'_>, label: &str, automata: &Automata) -> fmt::Result {
    let nfa = &automata.machine.nfa;
    let rows = |table: &Table| table.dfa.rows.len();
    let dfas = match &automata.dfas {
        None => "none".into(),
        Some(Dfas::Anchored(table)) => format!("Anchored, {} rows", rows(table)),
        Some(Dfas::FixedLength { forward, .. }) => format!("FixedLength, {} rows", rows(forward)),
        Some(Dfas::FromEnd(table)) => format!("FromEnd, {} rows", rows(table)),
        Some(Dfas::BothWays { forward, reverse, .. }) => {
            format!("BothWays, {} and {} rows", rows(forward), rows(reverse))
        }
        Some(Dfas::EachStart { attempt, passes }) => format!("EachStart, {} rows, {passes} passes", rows(attempt)),
    };
    writeln!(f, "{label}: {} NFA states, {} endless; DFAs: {dfas}", nfa.states.len(), nfa.endless)?;
    automata.answers.iter().try_for_each(|(number, answer)| match answer {
        Answer::Code(code) => writeln!(f, "  question {number}:").and_then(|()| seq(f, code, 2)),
        Answer::Machines { branches, .. } => writeln!(f, "  question {number}: {} NFAs", branches.len()),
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
                format!("Run {:?}{}{retry}{}", run.set, counts(run.min, run.max), flag(run.leads, ", leads"))
            }
            Step::Strings { set, commit } => {
                format!("Strings, {} states{}", set.states.len(), flag(*commit, ", committed"))
            }
            Step::Choice(choice) => format!("Choice{}{}", flag(choice.commit, ", committed"), probes(&choice.dispatch)),
            Step::Repeat(repeat) => {
                format!(
                    "Repeat {}{}{}",
                    counts(repeat.min, repeat.max),
                    flag(!repeat.greedy, ", lazy"),
                    flag(repeat.commit, ", committed")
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
