//! What patterns match, and the interface around them.

/// The text of each match.
macro_rules! all {
    ($pattern:expr, $text:expr $(, $($option:tt)*)?) => {
        regex_kiln::regex!($pattern $(, $($option)*)?).find_iter($text).map(|found| found.as_str()).collect::<Vec<_>>()
    };
}

/// The text of each group of the first match, with `-` for one that is unset.
macro_rules! groups {
    ($pattern:expr, $text:expr $(, $($option:tt)*)?) => {
        regex_kiln::regex!($pattern $(, $($option)*)?).captures($text).map_or(Vec::new(), |captures| captures.iter().map(|group| group.map_or("-", |group| group.as_str())).collect::<Vec<_>>())
    };
}

const NONE: [&str; 0] = [];

mod bytes;
mod callbacks;
mod check;
mod derive;
mod fields;
mod interface;
mod javascript;
mod large;
mod lazy;
mod lexers;
mod limited;
mod lookaround;
mod loops;
mod overflow;
mod parsing;
mod perl;
mod pieces;
mod porting;
mod raku;
mod replace;
mod sets;
mod streams;
mod strings;
mod typed;
