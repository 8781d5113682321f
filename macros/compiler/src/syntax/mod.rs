//! Pattern text to a tree with spans. The only pass that reads the text.
//!
//! Each syntax is a folder with one function, `parse`, which builds the tree of `ast`. To add one, copy
//! `raku`. What follows is the same for all: `calls` writes out pieces, and `lookbehind` measures.

pub mod ast;
mod calls;
mod class_set;
mod default;
mod ecmascript;
mod first_set;
mod grapheme;
pub mod lists;
mod lookbehind;
mod property;
mod raku;
mod references;
mod scanner;
mod shared_names;
mod walk;

use ast::{Assertion, Ast, Kind, Parsed};
pub use default::pasted_from_javascript;
use scanner::Scanner;

use crate::error::{Error, Span};
use crate::limits;
use crate::options::{Options, Syntax};

/// The pattern or one piece, with its own numbers for its groups.
struct Part {
    ast: Ast,
    names: Vec<Option<String>>,
}

/// The text that spans count through.
pub fn with_pieces(text: &str, options: &Options) -> String {
    options.pieces.iter().fold(text.into(), |all, piece| all + "\n" + &piece.text)
}

pub fn parse(text: &str, options: &Options) -> Result<Parsed, Error> {
    check_flags(options)?;
    let texts = || std::iter::once(text).chain(options.pieces.iter().map(|piece| piece.text.as_str()));
    let all = &with_pieces(text, options);
    limits::PATTERN_LENGTH.check(all.len(), None)?;
    let mut scanner =
        Scanner { text: "", at: 0, options, names: Vec::new(), depth: 0, deepest: 0, class_data: 0, warning: None };
    let mut parts = Vec::new();
    for text in texts() {
        (scanner.text, scanner.names) = (&all[..scanner.at + text.len()], vec![None]);
        let ast = match options.syntax {
            Syntax::Default => default::parse(&mut scanner),
            Syntax::Ecmascript => ecmascript::parse(&mut scanner),
            Syntax::Raku => raku::parse(&mut scanner),
        }?;
        parts.push(Part { ast, names: std::mem::take(&mut scanner.names) });
        scanner.at += 1;
    }
    let visible = parts[0].names.len();
    // JavaScript unsets the groups of an iteration before the next, so there only one of them is ever set.
    parts.iter_mut().filter(|_| options.syntax != Syntax::Ecmascript).for_each(shared_names::track_in_loops);
    let own_groups = parts[0].names.len();
    let mut parsed = calls::write_out(references::resolve(parts, options)?, own_groups)?;
    let keeping = lookbehind::routines_that_keep(&parsed.routines);
    for ast in std::iter::once(&mut parsed.ast).chain(&mut parsed.routines) {
        if options.syntax == Syntax::Raku {
            raku::order_branches(ast)?;
        }
        lookbehind::measure_all(all, ast, &keeping, options)?;
    }
    lists::mark(&mut parsed, &options.lists)?;
    if options.whole {
        let anchor = |assertion, at| Ast { kind: Kind::Assert(assertion), span: Span { start: at, end: at } };
        let items = vec![anchor(Assertion::TextStart, 0), parsed.ast, anchor(Assertion::TextEnd, text.len())];
        parsed.ast = Ast { kind: Kind::Concat(items), span: Span { start: 0, end: text.len() } };
    }
    Ok(Parsed { warning: scanner.warning, visible, ..parsed })
}

/// Refuses `flags` that the syntax does not have. The error is about their text.
pub fn check_flags(options: &Options) -> Result<(), Error> {
    match options.syntax {
        Syntax::Default => default::Flags::read(&options.flags).map(drop),
        Syntax::Ecmascript => ecmascript::Flags::read(&options.flags).map(drop),
        Syntax::Raku if options.flags.is_empty() => Ok(()),
        Syntax::Raku => {
            Err(Error::of_whole("Raku has no `flags`").help("write an adverb in the pattern, such as `:i`"))
        }
    }
}
