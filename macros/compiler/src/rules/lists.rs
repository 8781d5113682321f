//! What a derive asks about a pattern before it compiles it, and where the items of its lists come from.

use crate::analysis;
use crate::check;
use crate::codegen::{RulesWriter, groups};
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::output::Groups;
use crate::strategy::iterations;
use crate::syntax::{self, lists::Occurrence};

/// A place in a pattern that gives items, to lists of `Options::lists`.
#[derive(Debug)]
pub struct ItemSource {
    /// The group around it.
    pub group: usize,
    /// For a repeat, the items of a module whose `REGEX` is the runtime's `Repeat`. Any other place gives the text of its group.
    pub repeat: Option<String>,
    /// The lists that get an item each time.
    pub lists: Vec<Receiver>,
    /// As `Groups::numbers`, for an iteration.
    pub numbers: Vec<usize>,
}

/// A list that gets an item from each iteration.
#[derive(Debug)]
pub struct Receiver {
    /// Its index.
    pub list: usize,
    /// Whether an iteration can leave its group unset.
    pub is_optional: bool,
}

/// The groups alone, which is far cheaper than to compile the pattern.
pub fn read_groups(text: &str, options: &Options, normalised: &dyn Fn(&str) -> String) -> Result<Groups, Error> {
    let mut groups = limits::with_stack_for(text, options, || {
        let parsed = syntax::parse(text, options)?;
        let texts = check::fields::texts(&parsed, text, options);
        Ok::<_, Error>(Groups { texts, ..groups::of(&analysis::analyse(&parsed, options)?) })
    })?;
    groups::name_fields(&mut groups.named, normalised);
    Ok(groups)
}

/// In the order of the text.
pub fn compile_lists(text: &str, options: &Options) -> Result<Vec<ItemSource>, Error> {
    limits::with_stack_for(text, options, || {
        let parsed = syntax::parse(text, options)?;
        let whole = analysis::analyse(&parsed, options)?;
        let source = |occurrence: &Occurrence| match occurrence {
            &Occurrence::Once { list, copy } => Ok(ItemSource {
                group: copy,
                repeat: None,
                lists: vec![Receiver { list, is_optional: false }],
                numbers: Vec::new(),
            }),
            Occurrence::Repeat(repeat) => {
                let ((body, plan), inside) =
                    (iterations::plan(repeat, &parsed, &whole, options)?, repeat.body.groups());
                let lists =
                    options.lists.iter().enumerate().filter(|(_, own)| own.iter().any(|group| inside.contains(group)));
                let lists =
                    lists.map(|(list, own)| Receiver { list, is_optional: !body.always_sets_one(own) }).collect_vec();
                Ok(ItemSource {
                    group: repeat.all,
                    repeat: Some(RulesWriter::new(options).repeat(repeat, &body, &plan)),
                    lists,
                    numbers: plan.numbers,
                })
            }
        };
        parsed.occurrences.iter().map(source).collect()
    })
}
