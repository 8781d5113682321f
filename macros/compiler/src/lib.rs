//! The compiler behind `regex-kiln`: a pattern goes in, Rust source comes out.
//!
//! This crate serves the macros, the tests and the fuzzers. Its interface is not stable.
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod analysis;
mod automata;
mod charset;
mod check;
mod codegen;
mod collections;
mod error;
#[allow(dead_code)] // The runtime uses the rest.
mod format;
mod limits;
mod lower;
mod options;
mod output;
mod prefilter;
mod report;
mod rules;
mod sort;
mod strategy;
mod suggest;
mod syntax;
mod warning;

pub use charset::shared::{RuntimeData, fingerprint, runtime_data};
pub use check::fields::FieldKind;
pub use check::template::check_template;
pub use error::Error;
pub use options::{Case, Engine, Options, Piece, Rank, Syntax};
pub use output::{Field, GroupText, Groups, Output, Remark, RuleWarning, RulesOutput};
pub use rules::arms::{Arm, ArmFilter, ArmsOutput, FirstArm, Gate, compile_arms, compile_mismatches};
pub use rules::lexer::{NamedRule, compile_lexer};
pub use rules::lists::{ItemSource, Receiver, compile_lists, read_groups};
pub use rules::set::compile_set;
pub use rules::stream::compile_stream;
pub use suggest::nearest;
pub use syntax::{check_flags, pasted_from_javascript};
pub use warning::{Lint, Mistake, Warning};

/// The source that describes the tables, which the runtime compiles too.
pub const TABLE_FORMATS: &str = include_str!("format.rs");

/// The name of the type that stands for a compiled pattern, in its module.
pub const PATTERN_TYPE: &str = codegen::OWN_TYPE;

/// Compiles a pattern.
pub fn compile(text: &str, options: &Options) -> Result<Output, Error> {
    compile_with(text, options, &str::to_owned)
}

/// The same, given the form in which rustc compares an identifier.
pub fn compile_with(text: &str, options: &Options, normalised: &dyn Fn(&str) -> String) -> Result<Output, Error> {
    let output = limits::with_stack_for(text, options, || passes(text, options))?;
    Ok(codegen::finish(output, options, normalised))
}

fn passes(text: &str, options: &Options) -> Result<Output, Error> {
    let pattern = check::read(text, options)?;
    codegen::generate(text, &pattern, &strategy::plan(&pattern, options, strategy::Role::Alone)?, options)
}

/// The plan for a pattern, as text.
pub fn dump_plan(text: &str, options: &Options) -> Result<String, Error> {
    limits::with_stack_for(text, options, || {
        let pattern = analysis::read(text, options)?;
        Ok(strategy::plan(&pattern, options, strategy::Role::Alone)?.to_string())
    })
}

/// Each strategy that the planner would have preferred, and why it was passed over.
pub fn dump_choices(text: &str, options: &Options) -> Result<String, Error> {
    limits::with_stack_for(text, options, || {
        let plan = strategy::plan(&analysis::read(text, options)?, options, strategy::Role::Alone)?;
        Ok(plan.passed_over.iter().map(|own| format!("not {}: {}\n", own.name, own.reason)).collect())
    })
}

/// Runs the parser alone.
pub fn check_syntax(text: &str, options: &Options) -> Result<(), Error> {
    limits::with_stack_for(text, options, || syntax::parse(text, options).map(drop))
}
