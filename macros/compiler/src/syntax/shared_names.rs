//! Groups can share a name if they stand in different branches of one alternation.

use crate::error::{Error, Span};

/// Where a branch starts, and where the first of its alternation does.
#[derive(Clone, Copy)]
pub struct Branch {
    pub alternation: usize,
    pub start: usize,
}

#[derive(Default)]
pub struct SharedNames {
    /// The branches that the parser is in, from the outermost.
    pub open: Vec<Branch>,
    /// Each name so far, with the branches that hold it.
    seen: Vec<(String, Vec<Branch>)>,
}

impl SharedNames {
    /// Notes the name of a group in the open branches, unless one match could set it twice.
    pub fn add(&mut self, name: &str, span: Span) -> Result<(), Error> {
        let is_apart = |theirs: &[Branch]| {
            theirs
                .iter()
                .zip(&self.open)
                .any(|(theirs, ours)| theirs.alternation == ours.alternation && theirs.start != ours.start)
        };
        if self.seen.iter().any(|(known, branches)| known == name && !is_apart(branches)) {
            return Err(Error::new(span, format!("there is already a group named `{name}`")));
        }
        self.seen.push((name.into(), self.open.clone()));
        Ok(())
    }
}
