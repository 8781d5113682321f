//! Pulls from a stream of one pattern or of a set, with buffers of several sizes, beside a search of the whole text.

use std::io::{self, Read};

use regex_kiln::bytes::{Regex, RegexSet, Stream, StreamMatch, Streamable};

use crate::{Groups, agree};

/// A rule, and its groups with their offsets in the whole text.
type Found = (usize, Groups);

#[derive(Debug, PartialEq)]
enum Event {
    /// With the stream's offset at that time, which is one past the text for `pull_end`.
    Match(Found, usize),
    Overflow(u64),
}

/// What a stream is for, as it searches a whole text.
pub enum Whole<'w> {
    Regex(&'w Regex),
    Set(&'w RegexSet),
}

impl Whole<'_> {
    fn rule(&self, rule: usize) -> &Regex {
        match self {
            Whole::Regex(regex) => regex,
            Whole::Set(set) => set.get(rule).unwrap(),
        }
    }

    fn has(&self, construct: &str) -> bool {
        match self {
            Whole::Regex(regex) => regex.as_str().contains(construct),
            Whole::Set(set) => set.patterns().concat().contains(construct),
        }
    }

    fn all(&self, text: &[u8]) -> Vec<Found> {
        match self {
            Whole::Regex(regex) => regex.captures_iter(text).map(|captures| (0, groups!(captures))).collect(),
            Whole::Set(set) => set
                .find_iter(text)
                .map(|(rule, found)| (rule, groups!(self.rule(rule).captures_at(text, found.start()).unwrap())))
                .collect(),
        }
    }

    /// Whether this is the match at its offset.
    fn has_match(&self, text: &[u8], (rule, groups): &Found) -> bool {
        let start = groups[0].unwrap().0;
        let own = self.rule(*rule).captures_at(text, start).map(|captures| groups!(captures));
        own.as_ref() == Some(groups) && (0..*rule).all(|lower| self.rule(lower).match_at(text, start).is_none())
    }
}

fn shifted(groups: Groups, shift: usize) -> Groups {
    groups.into_iter().map(|group| group.map(|(start, end)| (start + shift, end + shift))).collect()
}

fn found<P: Streamable>(own: &StreamMatch<P>) -> Found {
    let captures = own.captures();
    (own.rule(), shifted(groups!(captures), own.start() as usize - captures.get_match().start()))
}

fn events<P: Streamable>(stream: &mut Stream<P, Vec<u8>>, chunks: &[&[u8]]) -> Vec<Event> {
    let (mut events, mut given) = (Vec::new(), stream.offset() as usize);
    for mut rest in chunks.iter().copied() {
        given += rest.len();
        while let Some(next) = stream.pull(&mut rest) {
            events.push(
                next.map_or_else(
                    |lost| Event::Overflow(lost.start),
                    |own| Event::Match(found(&own), given - rest.len()),
                ),
            );
            assert_eq!(stream.offset() as usize, given - rest.len());
        }
        assert!(rest.is_empty());
    }
    events.extend(std::iter::from_fn(|| Some(Event::Match(found(&stream.pull_end()?), given + 1))));
    events
}

fn matches(events: &[Event]) -> Vec<Found> {
    events
        .iter()
        .filter_map(|event| if let Event::Match(found, _) = event { Some(found.clone()) } else { None })
        .collect()
}

/// Whatever `replace_all` drops, what it writes is from outside the `matches`.
fn writes_no_match<P: Streamable>(
    mut stream: Stream<P, Vec<u8>>,
    chunks: &[&[u8]],
    matches: &[Found],
) -> Result<(), String> {
    let (mut reader, mut written) = (Chunks(chunks.iter().filter(|chunk| !chunk.is_empty())), Vec::new());
    while stream.replace_all(&mut reader, &mut written, b"").is_err() {}
    let is_outside =
        |at: &usize| !matches.iter().flat_map(|found| found.1[0]).any(|(start, end)| (start..end).contains(at));
    let text = chunks.concat();
    let mut allowed = (0..text.len()).filter(is_outside).map(|at| text[at]);
    let is_within = written.iter().all(|&byte| allowed.any(|own| own == byte));
    is_within.then_some(()).ok_or_else(|| format!("replace_all wrote part of a match: {}", written.escape_ascii()))
}

struct Chunks<I>(I);

impl<'t, I: Iterator<Item = &'t &'t [u8]>> Read for Chunks<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().copied().unwrap_or_default().read(buffer)
    }
}

/// For each match, how many bytes had been taken when it came. Or else the first disagreement.
pub fn check<'r, P: Streamable>(
    new: impl Fn(Vec<u8>) -> Stream<'r, P, Vec<u8>>,
    whole: Whole,
    chunks: &[&[u8]],
) -> Result<Vec<usize>, String> {
    let text = chunks.concat();
    let single_bytes: Vec<&[u8]> = [&[][..]].into_iter().chain(text.chunks(1)).collect();
    let chunks = &[&[&[][..]], chunks].concat();
    let (wanted, roomy) = (whole.all(&text), 2 * text.len() + 500);
    let all = events(&mut new(vec![0; roomy]), chunks);
    agree("pull", &matches(&all), Some(&wanted))?;

    let explanation = new(Vec::new()).explain();
    let enough = explanation.split_once("a buffer of ").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    if let Some(enough) = enough {
        agree("the buffer that is always enough", &events(&mut new(vec![0; enough]), chunks), Some(&all))?;
    }
    let can_work = |&size: &usize| {
        !new(vec![0; size])
            .pull(&mut &b"\0"[..])
            .is_some_and(|next| next.is_err_and(|error| error.to_string().contains("ever")))
    };
    for size in [2 + text.len() % 5, 9 + chunks.len() % 20, roomy].into_iter().filter(can_work) {
        let own = events(&mut new(vec![0; size]), chunks);
        agree(&format!("pull from a buffer of {size}"), &own, Some(&events(&mut new(vec![0; size]), &single_bytes)))?;
        writes_no_match(new(vec![0; size]), chunks, &wanted)?;
        let before_overflow = own.iter().take_while(|event| matches!(event, Event::Match(..))).count();
        let is_sound =
            whole.has(r"\K") || whole.has(r"\G") || matches(&own).iter().all(|found| whole.has_match(&text, found));
        if !is_sound || !all.starts_with(&own[..before_overflow]) || (before_overflow == own.len() && own != all) {
            return Err(format!("a buffer of {size} gave {own:?}, and a large one {all:?}"));
        }
    }

    let (mut stream, (before, after)) = (new(vec![0; roomy]), text.split_at(text.len() / 2));
    let (mut rest, skipped) = (before, after.len() / 3);
    while stream.pull(&mut rest).is_some() {}
    stream.skip(skipped);
    let later =
        whole.all(&after[skipped..]).into_iter().map(|(rule, groups)| (rule, shifted(groups, before.len() + skipped)));
    agree("pull after skip", matches(&events(&mut stream, &[&after[skipped..]])), Some(later.collect()))?;

    Ok(all.iter().filter_map(|event| if let Event::Match(_, taken) = event { Some(*taken) } else { None }).collect())
}
