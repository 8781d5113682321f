//! The fixed length of a look-behind, and what to write instead when it has none.

use super::ast::{Ast, Back, Kind};
use crate::error::{Error, Span, first_chars};
use crate::limits;
use crate::set::Set;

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

/// Each branch with the steps that lead back to its start.
pub fn measure(text: &str, branches: Vec<Ast>, negated: bool) -> Result<Vec<(Vec<Back>, Ast)>, Error> {
    let widths: Result<Vec<_>, _> = branches.iter().map(|branch| width(branch).map(|width| steps(&width))).collect();
    match widths {
        Ok(steps) => Ok(steps.into_iter().zip(branches).collect()),
        Err(Fault::Variable(span, why)) => {
            Err(Error::new(span, format!("a look-behind must have a fixed length, but {why}"))
                .help(rewrite(text, &branches, negated)))
        }
        Err(Fault::Other(error)) => Err(error),
    }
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

fn unit(set: &Set) -> Unit {
    match (set.bytes != 0, set.wide.is_empty()) {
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
        Kind::Assert(_) | Kind::EndBeforeNewline | Kind::Keep | Kind::Look(_) => Ok(Vec::new()),
        Kind::Group { body, .. } | Kind::Atomic(body) => width(body),
        Kind::LineBreak(_) => variable(r"`\R` matches one character or two"),
        Kind::Backref { .. } => variable("a backreference can have any length"),
        Kind::Strings(strings) => agree(
            ast.span,
            "these strings differ in length",
            strings.iter().map(|string| Ok(string.iter().map(unit).collect())),
        ),
        Kind::Alt(branches) => agree(ast.span, "these alternatives differ in length", branches.iter().map(width)),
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
    let spellings: Vec<String> = match &ast.kind {
        Kind::LineBreak(_) => vec![r"\r\n".into(), r"[\n\r]".into()],
        Kind::Group { body, .. } => spell_out(text, body)?,
        Kind::Alt(branches) => {
            branches.iter().map(|branch| spell_out(text, branch)).collect::<Option<Vec<_>>>()?.concat()
        }
        Kind::Concat(items) => items.iter().try_fold(vec![String::new()], |heads, item| {
            let tails = spell_out(text, item).filter(|tails| heads.len() * tails.len() <= MOST_BRANCHES)?;
            Some(heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect())
        })?,
        Kind::Repeat { body, min, max: Some(max), .. } if max - min < MOST_BRANCHES && width(body).is_ok() => {
            let body = &text[body.span.start..body.span.end];
            (*min..=*max)
                .rev()
                .map(|count| if count > 1 { format!("{body}{{{count}}}") } else { body.repeat(count) })
                .collect()
        }
        _ => return None,
    };
    (spellings.len() <= MOST_BRANCHES).then_some(spellings)
}

/// The fitting way to say the same.
fn rewrite(text: &str, branches: &[Ast], negated: bool) -> String {
    let whole = &text[branches[0].span.start..branches[branches.len() - 1].span.end];
    let spellings: Option<Vec<_>> =
        branches.iter().map(|branch| spell_out(text, branch).filter(|_| whole.len() < 200)).collect();
    if let Some(spellings) = spellings {
        return format!(
            "each top-level branch may have its own length, so write `(?<{}{})`",
            if negated { '!' } else { '=' },
            spellings.concat().join("|")
        );
    }
    let body = first_chars(whole);
    if negated {
        return format!(
            "match that text in an optional group, `({body})?`, and skip the matches in which the group is set"
        );
    }
    let wrapped = if branches.len() > 1 { format!("(?:{body})") } else { body };
    format!(r"match that text and then drop it from the match with `{wrapped}\K`, or put the part you want in a group")
}
