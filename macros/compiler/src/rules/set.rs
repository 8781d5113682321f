//! Many patterns as one set: a scan for their literals, a selector, and each rule as code or as bytecode.

use crate::analysis::Pattern;
use crate::check;
use crate::codegen::RulesWriter;
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;
use crate::options::{Engine, Options};
use crate::output::{Remark, RuleWarning, RulesOutput};
use crate::prefilter::literals::{self, scanner};
use crate::rules::stream;
use crate::strategy::Time;
use crate::strategy::engines::Primary;
use crate::strategy::select::{Policy, Rule, Selector};
use crate::strategy::{self, Role, planner};

/// A set of up to this many rules is all code, and a larger one has code for so many that are always tried.
const RULES_AS_CODE: usize = 24;
/// A set gets a selector if it is of the size of a lexer: at most so many rules, and so many that are not literals.
const SELECTED_RULES: usize = 300;
const SELECTED_ENGINES: usize = 48;
/// The most rules that carry a cursor in `find_iter`. Each takes about 250 bytes of the iterator.
const MOST_CARRIED: usize = 48;
/// How many of the rules that are always tried `explain()` names.
const MOST_NAMED: usize = 100;

/// What `explain()` says of the rules.
#[derive(Default)]
struct Summary {
    tables: usize,
    always: Vec<usize>,
    time: Option<Time>,
    memory: usize,
    carried: usize,
}

/// Compiles a set, or reports every bad rule.
pub fn compile_set(texts: &[&str], options: &Options) -> Result<RulesOutput, Vec<Remark>> {
    let of_set = |error| vec![Remark { rule: None, error }];
    limits::RULES.check_set(texts.len()).map_err(of_set)?;
    limits::SET_LENGTH.check_set(texts.iter().map(|text| text.len()).sum()).map_err(of_set)?;
    limits::with_large_stack(|| {
        let (mut writer, mut output) = (RulesWriter::new(options), RulesOutput::default());
        let (mut summary, mut needs, mut errors) = (Summary::default(), Vec::new(), Vec::new());
        // A large set is read one rule at a time, so that only one tree is in memory.
        let mut unread = texts.iter().map(|text| check::read(text, options));
        let small: Vec<_> =
            unread.by_ref().take(if texts.len() <= SELECTED_RULES { usize::MAX } else { 0 }).collect_vec();
        let selector = selector(&small, options);
        let read: Vec<&Pattern> = small.iter().flatten().collect_vec();
        let exists = (read.len() == texts.len()).then(|| planner::rules::for_set(&read, options)).flatten();
        let mut deserving = 0;
        let attempted =
            selector.as_ref().map(|selector| (0..texts.len()).filter(|&rule| selector.attempts(rule)).count());
        let has_room = attempted.is_some_and(|count| count <= RULES_AS_CODE);
        for (index, (text, pattern)) in texts.iter().zip(small.into_iter().chain(unread)).enumerate() {
            let remark = |error| Remark { rule: Some(index), error };
            let add = || {
                let pattern = pattern?;
                let own = literals::of(&pattern.root);
                summary.always.extend(own.clauses.is_empty().then_some(index));
                // A selector compares literals itself, which leaves the room for code to the other rules.
                let is_attempted = selector.as_ref().map(|selector| selector.attempts(index));
                let deserves_code = (has_room || own.clauses.is_empty()) && is_attempted != Some(false);
                deserving += usize::from(deserves_code);
                let is_code = texts.len() <= RULES_AS_CODE || (deserves_code && deserving <= RULES_AS_CODE);
                // Tests can have a small set compiled as a large one is. `explain()` tells which rules stayed code.
                let is_code = options.engine.map_or(is_code, |engine| engine != Engine::Bytecode);
                let plan = strategy::plan(&pattern, options, if is_code { Role::Rule } else { Role::RareRule })?;
                writer.add(index, text, &pattern, &plan);
                if is_attempted == Some(true) {
                    writer.add_attempt(index, &pattern, &plan, false);
                }
                if summary.carried < MOST_CARRIED && plan.can_overrun(&pattern, options) {
                    summary.carried += 1;
                    writer.carry(index);
                }
                needs.push(own);
                summary.tables += usize::from(matches!(plan.strategy.primary, Primary::Bytecode(_)));
                (summary.time, summary.memory) =
                    (summary.time.max(Some(plan.time)), summary.memory.max(plan.memory(&pattern, 8)));
                output.without_heap.extend(plan.without_heap.map(remark));
                output
                    .warnings
                    .extend(pattern.warnings.into_iter().map(|warning| RuleWarning { rule: index, warning }));
                Ok(())
            };
            errors.extend(add().err().map(remark));
            limits::SET_SOURCE_BYTES.check_set(writer.source_len()).map_err(of_set)?;
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let scanner = scanner::build(&needs, options);
        let rules: Vec<_> = texts.iter().map(|&text| (text, options)).collect_vec();
        let stream = options.stream.then(|| stream::passes(&rules, options)).transpose()?;
        let explain = |table_bytes| {
            let of_stream = stream.as_ref().map_or(String::new(), |stream| format!("\n{}", stream.explanation));
            summary.explain(texts.len(), &scanner, table_bytes) + &of_stream
        };
        output.source = writer.set(
            &scanner,
            selector.as_ref(),
            stream.as_ref().map(|stream| &*stream.output.source),
            exists.as_deref(),
            explain,
        );
        Ok(output)
    })
}

/// A selector does not say where a match starts, so a set with `\K` has none.
fn selector(patterns: &[Result<Pattern, Error>], options: &Options) -> Option<Selector> {
    if options.small || options.engine == Some(Engine::Bytecode) || patterns.is_empty() {
        return None;
    }
    let patterns = patterns.iter().map(|pattern| pattern.as_ref().ok().filter(|pattern| pattern.keeps == 0));
    let rules: Vec<Rule> = patterns
        .enumerate()
        .map(|(number, pattern)| Some(Rule::new(number, pattern?, false)))
        .collect::<Option<_>>()?;
    let engines = rules.iter().filter(|rule| !rule.is_literal()).count();
    (engines <= SELECTED_ENGINES).then(|| Selector::new(&rules, Policy::First, options))
}

impl Summary {
    fn explain(&self, len: usize, scanner: &scanner::Scanner, table_bytes: usize) -> String {
        let named: Vec<String> = self.always.iter().take(MOST_NAMED).map(usize::to_string).collect_vec();
        let always = match self.always.len() {
            0 => "none".into(),
            1..=MOST_NAMED => named.join(", "),
            all => format!("{}, and {} more", named.join(", "), all - MOST_NAMED),
        };
        format!(
            "method: one {} scan for {} literals, then only the rules that can match\nrules: {len}, of which {} are bytecode and the rest code\nalways tried: {always}\nworst-case time: each rule searches once, and the slowest is {}; find_iter can be quadratic\ntables: {table_bytes} bytes\nworking memory: {} bytes of stack, and {} more in find_iter",
            if scanner.filter.is_some() { "vector" } else { "hashing" },
            scanner.atoms.len() / crate::format::atom::LEN,
            self.tables,
            self.time.unwrap_or(Time::Linear).describe(),
            2 * scanner.words + self.memory,
            32 * len + 256 * self.carried,
        )
    }
}
