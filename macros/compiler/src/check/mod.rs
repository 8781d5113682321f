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
use crate::collections::CollectVec;
use crate::error::Error;
use crate::options::Options;
use crate::sort;
use crate::syntax;
use crate::warning::{Lint, Mistake, Warning};

/// Steps for one proof. Real patterns of a few hundred characters fit.
const PROOF_BUDGET: usize = 150_000;

/// `analysis::read`, with the warnings that need no other pattern.
pub fn read(text: &str, options: &Options) -> Result<Pattern, Error> {
    let parsed = syntax::parse(text, options)?;
    let mut pattern = analysis::analyse(&parsed, options)?;
    let all = syntax::with_pieces(text, options);
    let mut warnings: Vec<Warning> = parsed.warning.iter().cloned().collect_vec();
    classes::check(&parsed.ast, &all, options, &mut warnings);
    spelling::check(&parsed.ast, text, &all, options, &mut warnings);
    // After that warning, the pattern is known not to be read as it was meant.
    if parsed.warning.is_none() {
        branches::check(&parsed, text, options, &mut warnings);
    }
    // A piece is written out once for each call.
    sort::by_key(&mut warnings, |warning| (warning.error.offset(), warning.lint != Lint::Inherited));
    warnings.dedup_by_key(|warning| (warning.error.offset(), warning.mistake));
    pattern.warnings = warnings;
    if options.has_fields {
        pattern.texts = fields::texts(&parsed, &all, options);
    }
    pattern.ast = Some(parsed.ast);
    Ok(pattern)
}
