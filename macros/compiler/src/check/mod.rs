//! Warnings for patterns that are valid, but almost surely not what their author meant. `docs/warnings.md` lists them.
//!
//! Invariant: "never" is only said with a proof, which is a question about a DFA. A proof costs far more than a parse, so it is
//! only tried where a `sample` text has failed to refute the claim. Over its budget, nothing is said.

mod branches;
mod classes;
pub mod fields;
pub mod rules;
mod sample;
mod spelling;
pub mod template;

use crate::analysis::{self, Pattern};
use crate::error::Error;
use crate::options::Options;
use crate::syntax;

/// Steps for one proof. Real patterns of a few hundred characters fit.
const PROOF_BUDGET: usize = 150_000;

/// The kinds of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)] // The manual has a section for each.
pub enum Mistake {
    NeverMatches,
    DeadBranch,
    DeadRule,
    OddRange,
    ClassForGroup,
    LoneAnchor,
    FieldCannotParse,
    PartialField,
    HiddenSpace,
    ImplicitUnicode,
}

impl Mistake {
    /// Each with its name in `allow` and `deny`.
    pub const ALL: [(&str, Mistake); 10] = [
        ("never_matches", Mistake::NeverMatches),
        ("dead_branch", Mistake::DeadBranch),
        ("dead_rule", Mistake::DeadRule),
        ("odd_range", Mistake::OddRange),
        ("class_for_group", Mistake::ClassForGroup),
        ("lone_anchor", Mistake::LoneAnchor),
        ("field_cannot_parse", Mistake::FieldCannotParse),
        ("partial_field", Mistake::PartialField),
        ("hidden_space", Mistake::HiddenSpace),
        ("implicit_unicode", Mistake::ImplicitUnicode),
    ];

    /// Its name.
    pub fn name(self) -> &'static str {
        Mistake::ALL[self as usize].0
    }

    pub(crate) fn at(self, error: Error) -> Warning {
        Warning { mistake: Some(self), lint: Lint::Own, error }
    }
}

/// Something that is legal but cannot be what the user meant.
#[derive(Clone, Debug)]
pub struct Warning {
    /// Without one, only `all` names it.
    pub mistake: Option<Mistake>,
    /// What decides its level in rustc.
    pub lint: Lint,
    /// The message.
    pub error: Error,
}

/// A macro can only warn through rustc's lint `deprecated`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lint {
    /// The level around the macro holds. Programs rely on that for the warnings that are older than their names.
    Inherited,
    /// It is a warning at any level, so that a new check never stops a build.
    Own,
}

impl Warning {
    /// With `Lint::Inherited`.
    pub fn inheriting(mistake: Option<Mistake>, error: Error) -> Warning {
        Warning { mistake, lint: Lint::Inherited, error }
    }
}

/// `analysis::read`, with the warnings that need no other pattern.
pub fn read(text: &str, options: &Options) -> Result<Pattern, Error> {
    let parsed = syntax::parse(text, options)?;
    let mut pattern = analysis::analyse(&parsed, options)?;
    let all = syntax::with_pieces(text, options);
    let mut warnings: Vec<Warning> = parsed.warning.iter().cloned().collect();
    classes::check(&parsed.ast, &all, options, &mut warnings);
    spelling::check(&parsed.ast, &all, options, &mut warnings);
    // After that warning, the pattern is known not to be read as it was meant.
    if parsed.warning.is_none() {
        branches::check(&parsed, text, options, &mut warnings);
    }
    // A piece is written out once for each call.
    warnings.sort_by_key(|warning| (warning.error.offset(), warning.lint == Lint::Own));
    warnings.dedup_by_key(|warning| (warning.error.offset(), warning.mistake));
    pattern.warnings = warnings;
    if options.has_fields {
        pattern.texts = fields::texts(&parsed, &all, options);
    }
    pattern.ast = Some(parsed.ast);
    Ok(pattern)
}
