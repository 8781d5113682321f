//! The flags that follow a JavaScript literal.

use crate::charset::fold::Fold;
use crate::error::{Error, Span};

#[derive(Clone, Copy)]
pub struct Flags {
    pub(super) ignore_case: bool,
    pub(super) multi_line: bool,
    pub(super) dot_all: bool,
    /// `u` or `v`: the strict grammar, and simple case folding.
    pub(super) unicode: bool,
    /// `v`: classes with operators and strings.
    pub(super) sets: bool,
}

impl Flags {
    /// An error's span is in `letters`.
    pub fn read(letters: &str) -> Result<Flags, Error> {
        for (start, letter) in letters.char_indices() {
            let error = |message: String| Error::new(Span { start, end: start + letter.len_utf8() }, message);
            let seen = &letters[..start];
            return Err(match letter {
                'y' => error("the flag `y` is not supported".into())
                    .help("leave it out, and call `match_at` with the offset"),
                _ if !"dgimsuv".contains(letter) => error(format!("unknown flag `{letter}`"))
                    .help("the flags are `i`, `m`, `s`, `u` and `v`; `g` and `d` are ignored"),
                _ if seen.contains(letter) => error(format!("`{letter}` stands twice in these flags")),
                'u' | 'v' if seen.contains(['u', 'v']) => {
                    error("the flags `u` and `v` exclude each other".into()).help("`v` does all that `u` does")
                }
                _ => continue,
            });
        }
        let has = |letter| letters.contains(letter);
        Ok(Flags {
            ignore_case: has('i'),
            multi_line: has('m'),
            dot_all: has('s'),
            unicode: has('u') || has('v'),
            sets: has('v'),
        })
    }

    pub(super) fn fold(self) -> Fold {
        match (self.ignore_case, self.unicode) {
            (false, _) => Fold::None,
            (true, false) => Fold::Upper,
            (true, true) => Fold::Unicode,
        }
    }
}
