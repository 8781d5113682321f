//! The parts of a `ParseError` that need a heap. None grows with the text.

use alloc::format;
use alloc::string::String;
use core::fmt::{self, Display, Write};
use core::ops::Range;

/// The most characters of the text that are shown, and of a cause, which may quote all of the text.
const LONGEST_EXCERPT: usize = 32;
const LONGEST_CAUSE: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    /// Such as `shelves[1].count`.
    path: String,
    excerpt: String,
    cause: String,
    #[cfg(target_has_atomic = "ptr")]
    pub source: Source,
}

/// The field's own error. Its text is in the cause, so it plays no part in a comparison.
#[cfg(target_has_atomic = "ptr")]
#[derive(Clone, Debug)]
pub struct Source(pub Option<alloc::sync::Arc<dyn core::error::Error + Send + Sync>>);

#[cfg(target_has_atomic = "ptr")]
impl PartialEq for Source {
    fn eq(&self, _: &Source) -> bool {
        true
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Eq for Source {}

/// Takes so many characters, and escapes those that a terminal would act on.
struct Shortened {
    text: String,
    room: usize,
}

impl Write for Shortened {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for char in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            match char {
                '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => self.text.extend(char.escape_unicode()),
                _ if char.is_control() => self.text.extend(char.escape_default()),
                _ => self.text.push(char),
            }
        }
        Ok(())
    }
}

fn shortened(room: usize, write: &dyn Fn(&mut Shortened) -> fmt::Result) -> String {
    let mut out = Shortened { text: String::new(), room };
    if write(&mut out).is_ok() { out.text } else { out.text + "…" }
}

impl Details {
    pub fn new(text: &[u8], shown: Range<usize>, cause: &dyn Display) -> Details {
        let shown = crate::text::up_to(text.get(shown).unwrap_or_default(), 4 * LONGEST_EXCERPT + 4);
        let excerpt = shortened(LONGEST_EXCERPT, &|out| {
            shown.utf8_chunks().try_for_each(|chunk| write!(out, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        });
        Details {
            path: String::new(),
            excerpt,
            cause: shortened(LONGEST_CAUSE, &|out| write!(out, "{cause}")),
            #[cfg(target_has_atomic = "ptr")]
            source: Source(None),
        }
    }

    /// Puts a field or an index in front of the path.
    pub fn prepend(&mut self, step: &dyn Display) {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        self.path = format!("{step}{dot}{}", self.path);
    }

    /// With `shows_rest`, the excerpt is what follows `at`.
    pub fn show(&self, at: usize, shows_rest: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { path, excerpt, cause, .. } = self;
        if !path.is_empty() {
            write!(f, "{}{path}: ", if path.starts_with(char::is_numeric) { "field " } else { "" })?;
        }
        match excerpt.as_str() {
            "" if shows_rest => write!(f, "it ends at byte {at}: {cause}"),
            "" => write!(f, "nothing at byte {at}: {cause}"),
            _ => write!(f, "`{excerpt}` at byte {at}: {cause}"),
        }
    }
}
