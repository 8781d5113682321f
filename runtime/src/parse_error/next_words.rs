//! What could have come next where a text stops fitting, read off the tables of the option `check`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::check::fitting_len;
use crate::engine::budget::NO;
use crate::engine::dfa::{Dfa, Reading, STOPPED};
use crate::table::format::dfa::END;

/// The most that are listed, the most characters of one word, and the most letters that can go on from a word which is spelt out.
const MOST_LISTED: usize = 12;
const LONGEST_WORD: usize = 24;
const MOST_FORKS: u32 = 4;

/// A bit for each ASCII character.
type Ascii = u128;

const fn range(low: u8, high: u8) -> Ascii {
    (u128::MAX >> (127 - high)) & (u128::MAX << low)
}

const DIGITS: Ascii = range(b'0', b'9');
const UPPER: Ascii = range(b'A', b'Z');
const LOWER: Ascii = range(b'a', b'z');
const PRINTABLE: Ascii = range(b' ', b'~');
const KINDS: [(Ascii, &str); 9] = [
    (UPPER | LOWER, "a letter"),
    (LOWER, "a lower-case letter"),
    (UPPER, "an upper-case letter"),
    (DIGITS | range(b'a', b'f') | range(b'A', b'F'), "a hexadecimal digit"),
    (DIGITS | range(b'a', b'f'), "a lower-case hexadecimal digit"),
    (DIGITS | range(b'A', b'F'), "an upper-case hexadecimal digit"),
    (DIGITS, "a digit"),
    (range(b'1', b'9'), "a digit other than 0"),
    (range(b'\t', b'\r') | 1 << b' ', "white space"),
];

/// The state after a symbol of this class, if some text leads from there to a match. It is `STOPPED` if the match is certain.
fn after(dfa: &Dfa, state: usize, class: u8) -> Option<usize> {
    let mut reading = Reading::new(dfa.edge(state, class), 0);
    (state != STOPPED && (dfa.act(&mut reading, 0, &mut []) || reading.end != NO)).then_some(reading.state)
}

fn next_ascii(dfa: &Dfa, state: usize) -> Ascii {
    (0..128).filter(|&byte| after(dfa, state, dfa.class(byte)).is_some()).fold(0, |all, byte| all | 1 << byte)
}

fn members(set: Ascii) -> impl Iterator<Item = u8> {
    (0..128).filter(move |byte| set >> byte & 1 != 0)
}

/// Adds the words that go on from `start`, which leads to `state`.
fn spell(dfa: &Dfa, state: usize, start: String, words: &mut Vec<String>) {
    let next = next_ascii(dfa, state);
    // Where case is ignored, one spelling will do.
    let next = next & !(UPPER & (next & LOWER) >> 32);
    let is_word =
        start.ends_with(char::is_alphabetic) && next & !(UPPER | LOWER) == 0 && next.count_ones() <= MOST_FORKS;
    let goes_on = next != 0 && (is_word || next.count_ones() == 1) && after(dfa, state, END).is_none();
    if !goes_on || start.len() >= LONGEST_WORD || words.len() > MOST_LISTED {
        return words.push(format!("`{start}`"));
    }
    for byte in members(next) {
        spell(
            dfa,
            after(dfa, state, dfa.class(byte)).unwrap_or(STOPPED),
            format!("{start}{}", char::from(byte)),
            words,
        );
    }
}

/// Such as "`mugs` or a digit", for those of `patterns` that `text` fits as far as `at`.
pub fn of(patterns: &[Dfa], text: &[u8], at: usize) -> Option<String> {
    let mut states = Vec::new();
    for dfa in patterns.iter().filter(|dfa| fitting_len(dfa, text) == at) {
        let mut reading = Reading::new(dfa.start.into(), 0);
        dfa.read(text, at, &mut reading, &mut []);
        states.push((dfa, reading.state));
    }
    let (mut rest, mut words) = (states.iter().fold(0, |all, &(dfa, state)| all | next_ascii(dfa, state)), Vec::new());
    let takes = |class: &dyn Fn(&Dfa) -> u8| states.iter().any(|&(dfa, state)| after(dfa, state, class(dfa)).is_some());
    if rest == 0 && (0x80..=0xFF).any(|symbol| takes(&|dfa| dfa.class(symbol))) {
        words.push("a character outside ASCII".into());
    }
    if (PRINTABLE & !rest).count_ones() <= 6 {
        let others: Vec<String> = members(PRINTABLE & !rest).map(|byte| format!("`{}`", char::from(byte))).collect();
        words.push(format!("any character{}", list(others).map_or(String::new(), |others| format!(" but {others}"))));
        rest = 0;
    }
    for (kind, name) in KINDS {
        if rest & kind == kind {
            words.push(name.into());
            rest &= !kind;
        }
    }
    for byte in members(rest & !(UPPER & (rest & LOWER) >> 32)) {
        for (dfa, state) in states.iter().filter_map(|&(dfa, state)| Some((dfa, after(dfa, state, dfa.class(byte))?))) {
            spell(dfa, state, char::from(byte).into(), &mut words);
        }
    }
    let mut listed: Vec<String> = Vec::new();
    for word in words {
        listed.extend((!listed.contains(&word)).then_some(word));
    }
    if listed.len() > MOST_LISTED {
        listed.truncate(MOST_LISTED - 1);
        listed.push("something else".into());
    }
    listed.extend(takes(&|_| END).then(|| "the end".into()));
    list(listed)
}

fn list(mut words: Vec<String>) -> Option<String> {
    let last = words.pop()?;
    Some(if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) })
}
