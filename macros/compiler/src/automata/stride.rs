//! The multi-byte stride: four steps of a DFA at once, as `format::stride` describes.
//!
//! A DFA waits for each step's result before it can look up the next. Where ASCII has few equivalence classes, one
//! look-up can stand for four. It is only the product of single steps, so it cannot change an answer.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Row};
use crate::format::stride::{CLASSES, STOP};

/// Keeps the table within a core's first cache.
const MOST_STATES: usize = 48;

/// The table, if `dfa` is small enough for one.
pub fn build(dfa: &Dfa, alphabet: &Alphabet) -> Option<Vec<u8>> {
    let width = dfa.edge + 1;
    let mut classes = Vec::new();
    let mut table = Vec::new();
    for &class in &alphabet.bytes[..128] {
        if !classes.contains(&class) {
            classes.push(class);
        }
        table.push(classes.iter().position(|&known| known == class)? as u8);
    }
    let plain = &dfa.rows[dfa.rows.len() - (dfa.len - dfa.plain) / width..];
    if classes.len() > CLASSES || plain.len() > MOST_STATES || (1..dfa.plain).contains(&dfa.idle) {
        return None;
    }
    let step = |row: u8, class: usize| match (plain.get(usize::from(row)), classes.get(class)) {
        (Some(Row::Exits(exits)), Some(&class)) if exits[class] >= dfa.plain => {
            ((exits[class] - dfa.plain) / width) as u8
        }
        _ => STOP,
    };
    let mut rows: Vec<u8> = (0..plain.len() as u8).collect();
    for _ in 0..4 {
        rows = rows.iter().flat_map(|&row| (0..CLASSES).map(move |class| step(row, class))).collect();
    }
    table.append(&mut rows);
    Some(table)
}
