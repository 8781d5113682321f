//! Runs `check` on the starts of a text, beside a search of each.

use regex_kiln::Check;

use crate::{Checker, Compiled, agree};

/// A match is a match, and no start of a text that matches is a mismatch. The exhaustive tests have the converse.
pub fn agrees(check: Checker, regex: Compiled, text: &[u8]) -> Result<(), String> {
    let is_boundary = |&end: &usize| matches!(regex, Compiled::Bytes(_)) || str::from_utf8(&text[..end]).is_ok();
    let (mut fits, mut mismatch) = (0, None);
    for end in (0..=text.len().min(48)).filter(is_boundary) {
        let (verdict, is_match) = (check(&text[..end]), regex.answers(&text[..end], 0).find.is_some());
        agree("check", verdict.is_match(), Some(is_match))?;
        agree("after a mismatch, check", verdict, mismatch)?;
        match verdict {
            Check::Mismatch { at } => mismatch = agree("the mismatch", at, Some(fits)).map(|()| Some(verdict))?,
            _ => fits = end,
        }
    }
    Ok(())
}
