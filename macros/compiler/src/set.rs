//! Many patterns as one set: a scan for their literals, and each rule as code or as bytecode.

use crate::analysis::{self, Edge, Pattern};
use crate::codegen::{self, SetWriter};
use crate::error::Error;
use crate::options::{Engine, Options};
use crate::plan::literals::{self, scanner};
use crate::plan::strategy::Primary;
use crate::plan::{self, Role, Time};
use crate::{limits, syntax};

/// A set of up to this many rules is all code, and a larger one has code for so many that are always tried.
const RULES_AS_CODE: usize = 24;
/// From so many arms that would each search the whole text, one scan for all is faster.
const ARMS_FOR_DISPATCH: usize = 8;
/// How many of the rules that are always tried `explain()` names.
const MOST_NAMED: usize = 100;

/// What the compiler says of one rule, or without a rule of the whole set.
#[derive(Debug)]
pub struct Remark {
    /// Its index.
    pub rule: Option<usize>,
    /// What is wrong.
    pub error: Error,
}

/// A compiled set.
#[derive(Debug, Default)]
pub struct SetOutput {
    /// As for one pattern.
    pub source: String,
    /// The errors to report if the runtime iterations out to have no heap.
    pub without_heap: Vec<Remark>,
    /// What is legal but cannot be what the user meant.
    pub warnings: Vec<Remark>,
}

/// The scan that tells which arms of `regex_match!` can match.
#[derive(Debug)]
pub struct Dispatch {
    /// The items of a module whose `REGEX` is a `&Scanner`.
    pub source: String,
    /// The 16-bit words that it needs.
    pub words: usize,
}

/// What `explain()` says of the rules.
#[derive(Default)]
struct Summary {
    tables: usize,
    always: Vec<usize>,
    time: Option<Time>,
    memory: usize,
}

/// Compiles a set, or reports every bad rule.
pub fn compile_set(texts: &[&str], options: &Options) -> Result<SetOutput, Vec<Remark>> {
    let of_set = |error| vec![Remark { rule: None, error }];
    limits::RULES.check_set(texts.len()).map_err(of_set)?;
    limits::SET_LENGTH.check_set(texts.iter().map(|text| text.len()).sum()).map_err(of_set)?;
    limits::with_large_stack(|| {
        let (mut writer, mut output) = (SetWriter::new(options), SetOutput::default());
        let (mut summary, mut needs, mut errors) = (Summary::default(), Vec::new(), Vec::new());
        for (index, text) in texts.iter().enumerate() {
            let remark = |error| Remark { rule: Some(index), error };
            let mut add = || {
                let parsed = syntax::parse(text, options)?;
                let pattern = analysis::analyse(&parsed, options)?;
                let own = literals::of(&pattern.root);
                summary.always.extend(own.clauses.is_empty().then_some(index));
                let is_code =
                    texts.len() <= RULES_AS_CODE || (own.clauses.is_empty() && summary.always.len() <= RULES_AS_CODE);
                // Tests can have a small set compiled as a large one is. `explain()` tells which rules stayed code.
                let is_code = options.engine.map_or(is_code, |engine| engine != Engine::Table);
                let plan = plan::plan(&pattern, options, if is_code { Role::Rule } else { Role::RareRule })?;
                writer.add(text, &pattern, &plan);
                needs.push(own);
                summary.tables += usize::from(matches!(plan.strategy.primary, Primary::Bytecode(_)));
                (summary.time, summary.memory) =
                    (summary.time.max(Some(plan.time)), summary.memory.max(plan.memory(&pattern, 8)));
                output.without_heap.extend(plan.without_heap.map(remark));
                output.warnings.extend(parsed.warning.map(remark));
                Ok(())
            };
            errors.extend(add().err().map(remark));
            limits::SET_SOURCE_BYTES.check_set(writer.source_len()).map_err(of_set)?;
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let scanner = scanner::build(&needs, options);
        output.source = writer.finish(&scanner, |table_bytes| summary.explain(texts.len(), &scanner, table_bytes));
        Ok(output)
    })
}

/// A scan for these arms, if that is faster than to try each. Bad patterns are left for their arms to report.
pub fn compile_dispatch(texts: &[&str], options: &Options) -> Option<Dispatch> {
    if options.small || !(ARMS_FOR_DISPATCH..=limits::RULES.max).contains(&texts.len()) {
        return None;
    }
    limits::with_large_stack(|| {
        let analyse = |text: &&str| analysis::analyse(&syntax::parse(text, options).ok()?, options).ok();
        // An anchored arm fails sooner by itself.
        let needs = |pattern: Pattern| {
            if pattern.is_anchored(Edge::Start) { Default::default() } else { literals::of(&pattern.root) }
        };
        let all: Vec<literals::Needs> = texts.iter().map(|text| analyse(text).map(needs)).collect::<Option<_>>()?;
        let spared = all.iter().filter(|needs| !needs.clauses.is_empty()).count();
        let scanner = scanner::build(&all, options);
        let pays = spared >= ARMS_FOR_DISPATCH * if scanner.filter.is_some() { 1 } else { 3 };
        pays.then(|| Dispatch { source: codegen::dispatch(&scanner, options), words: scanner.words })
    })
}

impl Summary {
    fn explain(&self, len: usize, scanner: &scanner::Scanner, table_bytes: usize) -> String {
        let named: Vec<String> = self.always.iter().take(MOST_NAMED).map(usize::to_string).collect();
        let always = match self.always.len() {
            0 => "none".into(),
            1..=MOST_NAMED => named.join(", "),
            all => format!("{}, and {} more", named.join(", "), all - MOST_NAMED),
        };
        format!(
            "method: one {} scan for {} literals, then only the rules that can match\nrules: {len}, of which {} are bytecode and the rest code\nalways tried: {always}\nworst-case time: each rule searches once, and the slowest is {}; find_iter can be quadratic\ntables: {table_bytes} bytes\nworking memory: {} bytes of stack, and 32 for each rule in find_iter",
            if scanner.filter.is_some() { "vector" } else { "hashing" },
            scanner.atoms.len() / crate::format::atom::LEN,
            self.tables,
            self.time.unwrap_or(Time::Linear).describe(),
            2 * scanner.words + self.memory,
        )
    }
}
