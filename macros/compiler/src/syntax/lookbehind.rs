//! The fixed length of a look-behind, and what to write instead when it has none.

use super::ast::{Ast, Back, Direction, Kind, Look};
use crate::charset::CharSet;
use crate::collections::CollectVec;
use crate::error::{Error, Span, first_chars};
use crate::limits;
use crate::options::{Options, Syntax};

/// What one step back passes over.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    /// Either of the others will do.
    Ascii,
    Byte,
    Char,
}

/// A unit for each step, in the order of the text.
type Width = Vec<Unit>;

/// Why there is no width.
enum Fault {
    Variable(Span, &'static str),
    Other(Error),
}

/// For each routine, whether a call of it can reach `\K`.
pub fn routines_that_keep(routines: &[Ast]) -> Vec<bool> {
    let mut keeping = vec![false; routines.len()];
    let reaches = |keeping: &[bool], routine: usize| routines[routine].find(&|kind| keeps(kind, keeping)).is_some();
    while let Some(routine) = (0..routines.len()).rev().find(|&routine| !keeping[routine] && reaches(&keeping, routine))
    {
        keeping[routine] = true;
    }
    keeping
}

fn keeps(kind: &Kind, keeping: &[bool]) -> bool {
    matches!(kind, Kind::Keep) || matches!(kind, Kind::Recurse(routine) if keeping[routine.index])
}

/// Works out the steps back of each look-behind, and refuses what no look-around may hold.
pub fn measure_all(text: &str, ast: &mut Ast, keeping: &[bool], options: &Options) -> Result<(), Error> {
    ast.walk_mut(&mut |ast| {
        let Some(look) = ast.look_mut() else { return Ok(()) };
        let inside =
            |test: &dyn Fn(&Kind) -> bool| look.branches.iter().find_map(|(_, body)| Some(body.find(test)?.span));
        if let Some(span) = inside(&|kind| matches!(kind, Kind::Keep)) {
            return Err(Error::new(span, r"`\K` cannot stand in a look-ahead or look-behind"));
        }
        if let Some(span) = inside(&|kind| keeps(kind, keeping)) {
            return Err(Error::new(
                span,
                r"`\K` cannot stand in a look-ahead or look-behind, and this call reaches one",
            ));
        }
        // Having stepped back, it could come to the same offset again.
        if let Some(span) = inside(&|kind| look.direction != Direction::Ahead && matches!(kind, Kind::Recurse(_))) {
            return Err(Error::new(
                span,
                "a look-behind must have a fixed length, so it cannot hold a call that recurses or reads groups",
            ));
        }
        if look.direction == Direction::Behind { measure(text, look, options) } else { Ok(()) }
    })
}

fn measure(text: &str, look: &mut Look, options: &Options) -> Result<(), Error> {
    let branches: Vec<&Ast> = look.branches.iter().map(|(_, body)| body).collect_vec();
    let widths = match branches.iter().map(|branch| width(branch)).collect::<Result<Vec<_>, _>>() {
        Ok(widths) => widths,
        Err(Fault::Variable(span, why)) => {
            let help = rewrite(text, &branches, look.negated, options);
            return Err(Error::new(span, format!("a look-behind must have a fixed length, but {why}")).help(help));
        }
        Err(Fault::Other(error)) => return Err(error),
    };
    if let (Some(odd), true) =
        (widths.iter().position(|width| width.len() != widths[0].len()), options.uniform_look_behind)
    {
        let lengths = format!("this one has {} and the first {}", widths[odd].len(), widths[0].len());
        return Err(Error::new(
            branches[odd].span,
            format!("with `look_behind = uniform`, the branches of a look-behind must have one length, but {lengths}"),
        )
        .help("give each length a look-behind of its own"));
    }
    look.branches.iter_mut().zip(widths).for_each(|((back, _), width)| *back = steps(&width));
    Ok(())
}

fn steps(width: &[Unit]) -> Vec<Back> {
    let mut steps = Vec::new();
    for unit in width.iter().rev() {
        match (steps.last_mut(), unit) {
            (Some(Back::Bytes(count)), Unit::Ascii | Unit::Byte)
            | (Some(Back::Chars(count)), Unit::Ascii | Unit::Char) => *count += 1,
            (_, Unit::Char) => steps.push(Back::Chars(1)),
            _ => steps.push(Back::Bytes(1)),
        }
    }
    steps
}

fn unit(set: &CharSet) -> Unit {
    match (set.bytes != 0, set.non_ascii.is_empty()) {
        (true, _) => Unit::Byte,
        (false, true) => Unit::Ascii,
        (false, false) => Unit::Char,
    }
}

fn width(ast: &Ast) -> Result<Width, Fault> {
    let variable = |why| Err(Fault::Variable(ast.span, why));
    let within_limit = |len| limits::LOOK_BEHIND.check(len, Some(ast.span)).map_err(Fault::Other);
    match &ast.kind {
        Kind::Set(set) => Ok(vec![unit(set)]),
        Kind::Assert(_) | Kind::EndBeforeNewline | Kind::Keep | Kind::Look(_) | Kind::Define(_) | Kind::Clear(_) => {
            Ok(Vec::new())
        }
        Kind::Call(_) | Kind::Recurse(_) => variable("recursion can have any length"),
        Kind::Group { body, .. } | Kind::Atomic(body) => width(body),
        Kind::LineBreak(_) => variable(r"`\R` matches one character or two"),
        Kind::Backref { .. } => variable("a backreference can have any length"),
        Kind::Strings(strings) => agree(
            ast.span,
            "these strings differ in length",
            strings.iter().map(|string| Ok(string.iter().map(unit).collect_vec())),
        ),
        Kind::Alt(branches) | Kind::Longest(branches) => {
            agree(ast.span, "these alternatives differ in length", branches.iter().map(width))
        }
        Kind::Conditional { yes, no, .. } => {
            agree(ast.span, "these branches differ in length", [width(yes), width(no)].into_iter())
        }
        Kind::Concat(items) => items.iter().try_fold(Vec::new(), |mut all, item| {
            all.extend(width(item)?);
            within_limit(all.len()).map(|()| all)
        }),
        Kind::Repeat { body, min, max, .. } => {
            let body = width(body)?;
            if *max != Some(*min) && !body.is_empty() {
                return variable("this repeats a varying number of times");
            }
            within_limit(body.len().saturating_mul(*min))?;
            Ok(body.repeat(*min))
        }
    }
}

/// The width that all alternatives share.
fn agree(
    span: Span,
    why: &'static str,
    mut widths: impl Iterator<Item = Result<Width, Fault>>,
) -> Result<Width, Fault> {
    let mut shared = widths.next().unwrap_or(Ok(Vec::new()))?;
    for width in widths {
        let width = width?;
        if width.len() != shared.len() {
            return Err(Fault::Variable(span, why));
        }
        for (shared, unit) in shared.iter_mut().zip(width) {
            if *shared == Unit::Ascii {
                *shared = unit;
            } else if unit != Unit::Ascii && unit != *shared {
                return Err(Fault::Variable(span, "one alternative counts bytes where another counts characters"));
            }
        }
    }
    Ok(shared)
}

const MOST_BRANCHES: usize = 6;

/// Fixed-length branches that together match what `ast` does, if there are only a few.
fn spell_out(text: &str, ast: &Ast) -> Option<Vec<String>> {
    if width(ast).is_ok() {
        return Some(vec![text[ast.span.start..ast.span.end].into()]);
    }
    let encodings: Vec<String> = match &ast.kind {
        Kind::LineBreak(_) => vec![r"\r\n".into(), r"[\n\r]".into()],
        Kind::Group { body, .. } => spell_out(text, body)?,
        Kind::Alt(branches) => {
            branches.iter().map(|branch| spell_out(text, branch)).collect::<Option<Vec<_>>>()?.concat()
        }
        Kind::Concat(items) => items.iter().try_fold(vec![String::new()], |heads, item| {
            let tails = spell_out(text, item).filter(|tails| heads.len() * tails.len() <= MOST_BRANCHES)?;
            Some(heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect_vec())
        })?,
        Kind::Repeat { body, min, max: Some(max), .. } if max - min < MOST_BRANCHES && width(body).is_ok() => {
            let body = &text[body.span.start..body.span.end];
            (*min..=*max)
                .rev()
                .map(|count| if count > 1 { format!("{body}{{{count}}}") } else { body.repeat(count) })
                .collect_vec()
        }
        _ => return None,
    };
    (encodings.len() <= MOST_BRANCHES).then_some(encodings)
}

/// The fitting way to say the same.
fn rewrite(text: &str, branches: &[&Ast], negated: bool, options: &Options) -> String {
    let in_group = "match that text too, and put the part you want in a group";
    if options.syntax == Syntax::Raku {
        return format!("{in_group}, or mark where the match starts with `<(`");
    }
    let whole = &text[branches[0].span.start..branches[branches.len() - 1].span.end];
    let encodings: Option<Vec<_>> =
        branches.iter().map(|branch| spell_out(text, branch).filter(|_| whole.len() < 200)).collect();
    if let (Some(encodings), false) = (encodings, options.uniform_look_behind) {
        return format!(
            "each top-level branch may have its own length, so write `(?<{}{})`",
            if negated { '!' } else { '=' },
            encodings.concat().join("|")
        );
    }
    let body = first_chars(whole);
    if negated {
        return format!(
            "match that text in an optional group, `({body})?`, and skip the matches in which the group is set"
        );
    }
    if options.syntax == Syntax::Ecmascript {
        return in_group.into();
    }
    let wrapped = if branches.len() > 1 { format!("(?:{body})") } else { body };
    format!(r"match that text and then drop it from the match with `{wrapped}\K`, or put the part you want in a group")
}
