//! Runs a stream beside `captures_iter`, with the text cut in several ways.

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_kiln::bytes::{Captures, Regex, Streaming};

use crate::pull::{self, Whole};
use crate::random::Random;
use crate::{Case, Dialect, Groups, agree};

/// What a stream has reported, and what `captures_iter` gives for the same text.
pub struct Reports {
    streamed: Vec<Groups>,
    /// For each match, the bytes that had been fed by then. It is one more for `finish`.
    fed: Vec<usize>,
    whole: Vec<Groups>,
    /// The same as `fed`, for `pull`.
    pulled: Result<Vec<usize>, String>,
}

/// A pattern with the option `stream`.
pub trait Run: Sync {
    fn streamed(&self, chunks: &[&[u8]]) -> Reports;
    fn explain(&self) -> &'static str;
    /// Sends `text` through `feed` and through `pull`, in chunks of this size, with a buffer that holds it all.
    fn read(&self, text: &[u8], chunk: usize);
}

impl<P: Streaming> Run for Regex<P> {
    fn streamed(&self, chunks: &[&[u8]]) -> Reports {
        streamed(self, chunks)
    }

    fn explain(&self) -> &'static str {
        self.stream([0; 1]).explain()
    }

    fn read(&self, text: &[u8], chunk: usize) {
        let mut stream = self.stream(vec![0; text.len() + 64]);
        text.chunks(chunk).for_each(|chunk| stream.feed(chunk, |_, _| ()).unwrap());
        stream.finish(|_, _| ());
        text.chunks(chunk).for_each(|mut rest| while stream.pull(&mut rest).is_some() {});
        while stream.pull_end().is_some() {}
    }
}

fn streamed<P: Streaming>(regex: &Regex<P>, chunks: &[&[u8]]) -> Reports {
    let whole = regex.captures_iter(&chunks.concat()).map(|captures| groups!(captures)).collect();
    let pulled = pull::check(|buffer| regex.stream(buffer), Whole::Regex(regex), chunks);
    let mut reports = Reports { streamed: Vec::new(), fed: Vec::new(), whole, pulled };
    // The least buffer, by powers of four, that is enough: it moves its text most often.
    for size in (1..).map(|power| 4_usize.pow(power)) {
        let (mut stream, mut fed) = (regex.stream(vec![0; size]), 0);
        (reports.streamed, reports.fed) = (Vec::new(), Vec::new());
        let mut note = |fed: usize, start: u64, captures: &Captures| {
            let shift = start as usize - captures.get_match().start();
            let groups: Groups = groups!(captures);
            reports
                .streamed
                .push(groups.into_iter().map(|group| group.map(|(start, end)| (start + shift, end + shift))).collect());
            reports.fed.push(fed);
        };
        let fits = chunks.iter().all(|chunk| {
            fed += chunk.len();
            stream.feed(chunk, |start, captures| note(fed, start, captures)).is_ok()
        });
        if fits {
            stream.finish(|start, captures| note(fed + 1, start, captures));
            break;
        }
    }
    reports
}

/// For each match, how many bytes a DFA has read when it knows that no other can be preferred.
fn deadlines(case: &Case, text: &[u8], matches: &[Groups]) -> Option<Vec<usize>> {
    let mut builder = DFA::builder();
    builder.configure(DFA::config().unicode_word_boundary(true));
    builder.syntax(syntax::Config::new().utf8(false)).thompson(thompson::Config::new().utf8(false));
    let dfa = (case.dialect == Dialect::Regex && text.is_ascii() && text.len() < 100)
        .then(|| builder.build(case.reference).ok())??;
    let (mut cache, mut deadlines, mut from, mut latest) = (dfa.create_cache(), Vec::new(), 0, 0);
    for (index, groups) in matches.iter().enumerate() {
        // An empty match where the last one ended is passed over, and a second search follows.
        let (start, end) = groups[0]?;
        for from in (from..=start).take(if index == 0 { 1 } else { 2 }) {
            let mut state =
                dfa.start_state_forward(&mut cache, &regex_automata::Input::new(text).range(from..)).ok()?;
            let read = text[from..].iter().position(|&byte| {
                state = dfa.next_state(&mut cache, state, byte).unwrap();
                state.is_dead()
            });
            latest = latest.max(read.map_or(text.len() + 1, |read| from + read + 1));
        }
        deadlines.push(latest);
        from = end;
    }
    Some(deadlines)
}

pub(crate) fn check(case: &Case, run: &dyn Run, text: &[u8], random: &mut Random) -> Result<(), String> {
    let bytewise = run.streamed(&text.chunks(1).collect::<Vec<_>>());
    agree("single bytes", &bytewise.streamed, Some(&bytewise.whole))?;
    // Only `pull` is also called before the first byte.
    let pulled = bytewise.pulled?.into_iter().map(|taken| taken.max(1)).collect();
    agree("the bytes that pull took", &pulled, Some(&bytewise.fed))?;
    let deadlines = deadlines(case, text, &bytewise.whole).unwrap_or_default();
    if bytewise.fed.iter().zip(&deadlines).any(|(fed, deadline)| fed > deadline) {
        return Err(format!("matches came after {:?} bytes, and were final after {deadlines:?}", bytewise.fed));
    }
    for cuts in [0, 1, 1 + text.len() / 60, text.len() / 4] {
        let mut ends: Vec<usize> = (0..cuts).map(|_| random.below(text.len() + 1)).chain([text.len()]).collect();
        ends.sort_unstable();
        let chunks: Vec<&[u8]> = [0].iter().chain(&ends).zip(&ends).map(|(&start, &end)| &text[start..end]).collect();
        let reports = run.streamed(&chunks);
        agree(&format!("cuts at {ends:?}"), &reports.streamed, Some(&reports.whole))?;
        reports.pulled.map_err(|fault| format!("with cuts at {ends:?}, {fault}"))?;
        let due = |&fed: &usize| ends.iter().copied().find(|&end| end >= fed).unwrap_or(fed);
        if reports.fed.iter().zip(&bytewise.fed).any(|(&fed, bytewise)| fed > due(bytewise)) {
            return Err(format!(
                "with cuts at {ends:?}, matches came after {:?} bytes, and not {:?}",
                reports.fed, bytewise.fed
            ));
        }
    }
    Ok(())
}
