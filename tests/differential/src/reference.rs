//! The engines that say what is right.

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use crate::{Case, Dialect, Groups, trimmed};

pub enum Reference {
    /// The engine that defines the `regex` crate's answers, and whether the text is bytes.
    Automata(Box<PikeVM>, bool),
    #[cfg(feature = "pcre2")]
    Pcre2(pcre2::bytes::Regex, bool),
    Regress {
        engine: regress::Regex,
        is_bytes: bool,
        /// Without `u` it still takes the long s and the Kelvin sign for ASCII letters, which a browser does not.
        misfolds: bool,
        /// It has no limit on its steps, so it is only shown texts up to this length.
        longest: usize,
    },
    None,
}

/// The first match, and if it is known, the span of the one that starts at the offset.
type Known = (Option<Groups>, Option<Option<(usize, usize)>>);

fn groups(captures: &regex_automata::util::captures::Captures) -> Groups {
    trimmed(captures.iter().map(|span| span.map(|span| (span.start, span.end))).collect())
}

impl Reference {
    pub fn new(case: &Case, is_bytes: bool) -> Reference {
        if case.dialect == Dialect::Javascript {
            // It has two flags for what `v` is.
            let flags = regress::Flags { unicode: case.flags.contains(['u', 'v']), no_opt: true, ..case.flags.into() };
            let misfolds = !flags.unicode && (case.flags.contains('i') || case.reference.contains("(?i:"));
            // Node agrees with us on these, each under the flags that come with it.
            let faults = [(r"[^\W", "i"), (r"\P{Ll}", "iv"), (r"[\w--", "iv"), ("|}k]", "v"), ("&&[^é]", "iv")];
            let is_faulty =
                faults.iter().any(|(part, flags)| case.reference.contains(part) && case.flags.contains(flags));
            if is_faulty || (misfolds && ["ſ", r"\u212A"].iter().any(|part| case.reference.contains(part))) {
                return Reference::None;
            }
            // Among many empty branches it does not finish even on the shortest texts.
            if case.has_nullable_loop && case.reference.matches('|').count() > 5 {
                return Reference::None;
            }
            let engine = regress::Regex::with_flags(case.reference, flags)
                .unwrap_or_else(|error| panic!("{}: {error}", case.reference));
            let longest = match case.loops {
                ..=2 => usize::MAX,
                3..=5 => 40,
                6..=12 => 12,
                _ => 5,
            };
            return Reference::Regress { engine, is_bytes, misfolds, longest };
        }
        if case.dialect == Dialect::Regex {
            let mut builder = PikeVM::builder();
            builder.syntax(syntax::Config::new().utf8(!is_bytes)).thompson(thompson::Config::new().utf8(!is_bytes));
            return Reference::Automata(Box::new(builder.build(case.reference).unwrap()), is_bytes);
        }
        #[cfg(feature = "pcre2")]
        if !case.has_nullable_loop {
            // It hides the text before an offset beyond its longest look-behind, not counting nested ones.
            const SEE_BEHIND: &str = "(?!(?!)(?<=.{99}))";
            // Without its optimisations, which have changed its answers in the past.
            let pattern = format!(
                "(*UTF)(*UCP)(*NO_AUTO_POSSESS)(*NO_START_OPT)(*NO_DOTSTAR_ANCHOR)(*LIMIT_MATCH=200000){SEE_BEHIND}{}",
                case.reference
            );
            return Reference::Pcre2(pcre2::bytes::Regex::new(&pattern).unwrap(), is_bytes);
        }
        Reference::None
    }

    pub fn is_linear(&self) -> bool {
        matches!(self, Reference::Automata(..))
    }

    pub fn answers(&self, text: &[u8], at: usize) -> Option<Known> {
        match self {
            Reference::Automata(engine, is_bytes) => {
                let (mut cache, mut captures) = (engine.create_cache(), engine.create_captures());
                let input = Input::new(text).range(at..);
                let at_boundary = *is_bytes || input.is_char_boundary(at);
                engine.search(&mut cache, &input, &mut captures);
                let first = captures.is_match().then(|| groups(&captures));
                let exact = engine.find(&mut cache, input.anchored(Anchored::Yes)).filter(|_| at_boundary);
                Some((first, Some(exact.map(|found| (found.start(), found.end())))))
            }
            #[cfg(feature = "pcre2")]
            Reference::Pcre2(engine, is_bytes) => {
                // In bytes we can also match inside a character, and PCRE2 cannot.
                std::str::from_utf8(text)
                    .ok()
                    .filter(|text| text.is_char_boundary(at) && (text.is_ascii() || !is_bytes))?;
                let mut locations = engine.capture_locations();
                let found = engine.captures_read_at(&mut locations, text, at).ok()?;
                Some((found.map(|_| trimmed((0..locations.len()).map(|group| locations.get(group)).collect())), None))
            }
            Reference::Regress { longest, .. } if text.len() > *longest => None,
            Reference::Regress { engine, is_bytes, misfolds, .. } => {
                let text = std::str::from_utf8(text)
                    .ok()
                    .filter(|text| text.is_char_boundary(at) && (text.is_ascii() || !is_bytes))?;
                let found = engine
                    .find_from(Some(text).filter(|text| !misfolds || !text.contains(['ſ', '\u{212A}']))?, at)
                    .next();
                Some((
                    found.map(|found| {
                        trimmed(found.groups().map(|group| group.map(|group| (group.start, group.end))).collect())
                    }),
                    None,
                ))
            }
            Reference::None => None,
        }
    }

    pub fn all(&self, text: &[u8]) -> Option<Vec<Groups>> {
        let Reference::Automata(engine, _) = self else { return None };
        Some(engine.captures_iter(&mut engine.create_cache(), text).map(|captures| groups(&captures)).collect())
    }

    pub fn shortest(&self, text: &[u8]) -> Option<Option<usize>> {
        // For a `str`, its answer depends on how it skips empty matches inside characters.
        let Reference::Automata(engine, is_bytes) = self else { return None };
        (*is_bytes || text.is_ascii())
            .then(|| engine.find(&mut engine.create_cache(), Input::new(text).earliest(true)).map(|found| found.end()))
    }
}
