//! Runs compiled patterns beside a reference engine.

/// Evaluates `$body` with the regex and the text in whichever types they have.
macro_rules! with {
    ($compiled:expr, $text:ident, |$regex:ident| $body:expr) => {
        match $compiled {
            Self::Bytes($regex) => $body,
            Self::Text($regex) => {
                let $text = std::str::from_utf8($text).unwrap();
                $body
            }
        }
    };
}

macro_rules! groups {
    ($captures:expr) => {
        $crate::trimmed($captures.iter().map(|group| group.map(|group| (group.start(), group.end()))).collect())
    };
}

mod checks;
pub mod lexers;
pub mod pull;
pub mod random;
mod reference;
pub mod sets;
pub mod streams;
mod texts;

use random::Random;
use reference::Reference;

/// The spans of a match's groups, without the unset ones at the end.
pub type Groups = Vec<Option<(usize, usize)>>;

#[derive(Clone, Copy)]
pub enum Compiled {
    Text(&'static regex_kiln::Regex),
    Bytes(&'static regex_kiln::bytes::Regex),
}

/// A pattern with limits that some texts reach.
#[derive(Clone, Copy)]
pub enum Limited {
    Text(&'static regex_kiln::LimitedRegex),
    Bytes(&'static regex_kiln::bytes::LimitedRegex),
}

/// The method `check`.
pub type Checker = fn(&[u8]) -> regex_kiln::Check;

/// Whose pattern it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dialect {
    Regex,
    Perl,
    Javascript,
}

/// One pattern, compiled in several ways.
pub struct Case {
    /// The pattern for the reference engine.
    pub reference: &'static str,
    pub dialect: Dialect,
    /// JavaScript's.
    pub flags: &'static str,
    /// Grows with how much it can backtrack.
    pub loops: usize,
    pub has_nullable_loop: bool,
    /// Whether `shortest_match` must give the earliest end, which a large automaton is excused from.
    pub finds_earliest: bool,
    pub samples: &'static [&'static str],
    pub variants: &'static [(&'static str, Compiled)],
    pub limited: Option<Limited>,
    /// The plain backtracker with a limit. A text on which it gives up is too hard for a variant that is not linear.
    pub gauge: Option<Limited>,
    pub check: Option<Checker>,
    pub stream: Option<&'static dyn streams::Run>,
}

/// For each dialect and variant, the texts on which it was compared with an outside reference.
pub type Tally = std::collections::BTreeMap<(Dialect, &'static str), usize>;

/// What a pattern says about one text from one offset.
#[derive(Debug, PartialEq)]
struct Answers {
    captures: Option<Groups>,
    find: Option<(usize, usize)>,
    match_at: Option<(usize, usize)>,
}

fn trimmed(mut groups: Groups) -> Groups {
    while groups.last() == Some(&None) {
        groups.pop();
    }
    groups
}

impl Compiled {
    fn answers(self, text: &[u8], at: usize) -> Answers {
        with!(self, text, |regex| Answers {
            captures: regex.captures_at(text, at).map(|captures| groups!(captures)),
            find: regex.find_at(text, at).map(|found| (found.start(), found.end())),
            match_at: regex.match_at(text, at).map(|found| (found.start(), found.end())),
        })
    }

    fn match_at(self, text: &[u8], at: usize) -> Option<std::ops::Range<usize>> {
        with!(self, text, |regex| regex.match_at(text, at).map(|found| found.range()))
    }

    /// `captures_iter`, once `find_iter` is seen to agree with it.
    fn all(self, text: &[u8]) -> Result<Vec<Groups>, String> {
        with!(self, text, |regex| {
            let all: Vec<Groups> = regex.captures_iter(text).map(|captures| groups!(captures)).collect();
            let spans: Vec<_> = regex.find_iter(text).map(|found| Some((found.start(), found.end()))).collect();
            if all.iter().map(|groups| groups[0]).eq(spans.iter().copied()) {
                Ok(all)
            } else {
                Err(format!("find_iter gave {spans:?}, captures_iter {all:?}"))
            }
        })
    }

    fn shortest(self, text: &[u8]) -> Option<usize> {
        with!(self, text, |regex| regex.shortest_match(text))
    }

    fn explain(self) -> &'static str {
        match self {
            Compiled::Text(regex) => regex.explain(),
            Compiled::Bytes(regex) => regex.explain(),
        }
    }

    fn is_linear(self) -> bool {
        self.explain().contains("worst-case time: linear")
    }

    fn source(self) -> &'static str {
        match self {
            Compiled::Text(regex) => regex.as_str(),
            Compiled::Bytes(regex) => regex.as_str(),
        }
    }
}

impl Limited {
    fn gives_up(self, text: &[u8], offsets: &[usize]) -> bool {
        with!(self, text, |regex| offsets
            .iter()
            .any(|&at| regex.find_at(text, at).and(regex.match_at(text, at)).is_err())
            || regex.find_iter(text).any(|found| found.is_err()))
    }

    /// The first match, unless a limit is reached.
    fn captures(self, text: &[u8]) -> Option<Option<Groups>> {
        with!(self, text, |regex| Some(regex.captures(text).ok()?.map(|captures| groups!(captures))))
    }
}

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, got: T, wanted: Option<T>) -> Result<(), String> {
    match wanted {
        Some(wanted) if got != wanted => Err(format!("{what} gave {got:?}, expected {wanted:?}")),
        _ => Ok(()),
    }
}

impl Case {
    /// Adds the comparisons to `tally`, or describes the first disagreement.
    pub fn check(&self, seed: u64, tally: &mut Tally) -> Result<(), String> {
        let mut random = Random(seed);
        let is_bytes = matches!(self.variants[0].1, Compiled::Bytes(_));
        let reference = Reference::new(self, is_bytes);
        for text in texts::texts(self, is_bytes, &mut random) {
            let offsets = [0, random.below(text.len() + 1), random.below(text.len() + 1)];
            // A hard text is just what the linear engines are for, but the others would take too long.
            let is_hard = self.gauge.is_some_and(|gauge| gauge.gives_up(&text, &offsets));
            let variants: Vec<_> =
                self.variants.iter().filter(|(_, compiled)| !is_hard || compiled.is_linear()).collect();
            // Where the reference has no answer, the variants must still agree with each other.
            let Some(&&(_, baseline)) = variants.first() else { continue };
            let reference = if is_hard && !reference.is_linear() { &Reference::None } else { &reference };
            let wanted = offsets.map(|at| reference.answers(&text, at));
            let wanted_all = reference.all(&text);
            let mut count =
                |variant| *tally.entry((self.dialect, variant)).or_default() += usize::from(wanted[0].is_some());
            if let Some(got) = self.limited.and_then(|limited| limited.captures(&text)) {
                agree("with limits, captures", got, Some(baseline.answers(&text, 0).captures))
                    .map_err(|fault| format!("{:?} on \"{}\": {fault}", baseline.source(), text.escape_ascii()))?;
            }
            if let Some(check) = self.check {
                checks::agrees(check, baseline, &text)
                    .map_err(|fault| format!("{:?} on \"{}\": {fault}", baseline.source(), text.escape_ascii()))?;
            }
            if let Some(run) = self.stream.filter(|_| random.one_in(1 + text.len() / 64)) {
                streams::check(self, run, &text, &mut random).map_err(|fault| {
                    format!(
                        "{:?} /{} as a stream of \"{}\": {fault}",
                        baseline.source(),
                        self.flags,
                        text.escape_ascii()
                    )
                })?;
                count("stream");
            }
            for &(variant, compiled) in variants {
                let check = || {
                    for (&at, wanted) in offsets.iter().zip(&wanted) {
                        let got = compiled.answers(&text, at);
                        agree(&format!("from {at}, this"), &got, Some(&baseline.answers(&text, at)))?;
                        agree("find", got.find, Some(got.captures.as_ref().and_then(|groups| groups[0])))?;
                        agree(&format!("captures from {at}"), &got.captures, wanted.as_ref().map(|wanted| &wanted.0))?;
                        agree(&format!("match_at {at}"), got.match_at, wanted.as_ref().and_then(|wanted| wanted.1))?;
                    }
                    agree(
                        "iteration",
                        &compiled.all(&text)?,
                        Some(&wanted_all.clone().map_or_else(|| baseline.all(&text), Ok)?),
                    )?;
                    // `shortest_match` searches beginnings of the text, on which the gauge has not tried a forced backtracker.
                    if variant.starts_with("__engine") && !compiled.is_linear() {
                        return Ok(());
                    }
                    let is_planned = variant == "optimize = speed" && self.finds_earliest;
                    agree("shortest_match", compiled.shortest(&text), reference.shortest(&text).filter(|_| is_planned))
                };
                check().map_err(|fault| {
                    format!(
                        "{:?} /{} (bytes: {is_bytes}, {variant}) on \"{}\": {fault}",
                        compiled.source(),
                        self.flags,
                        text.escape_ascii()
                    )
                })?;
                count(variant);
            }
        }
        Ok(())
    }
}
