//! The feature `defmt`, for the types that cannot derive it.

use defmt::{Format, Formatter, write};

use crate::{Captures, Haystack, Match, SetMatches, Slots, StreamMatch, Streamable};

impl<H: Haystack + ?Sized> Format for Match<'_, H> {
    fn format(&self, f: Formatter<'_>) {
        write!(
            f,
            "Match {{ start: {=usize}, end: {=usize}, text: {=[u8]:a} }}",
            self.start(),
            self.end(),
            self.text().raw()
        );
    }
}

impl<H: Haystack + ?Sized, S: Slots + ?Sized> Format for Captures<'_, H, S> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "Captures(");
        self.iter().enumerate().for_each(|(index, group)| write!(f, "{=usize}: {}, ", index, group));
        write!(f, ")");
    }
}

impl<P: Streamable> Format for StreamMatch<'_, P> {
    fn format(&self, f: Formatter<'_>) {
        write!(
            f,
            "StreamMatch {{ rule: {=usize}, start: {=u64}, bytes: {=[u8]:a} }}",
            self.rule(),
            self.start(),
            self.as_bytes()
        );
    }
}

impl<B: AsRef<[u16]>> Format for SetMatches<B> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "SetMatches(");
        self.iter().for_each(|rule| write!(f, "{=usize}, ", rule));
        write!(f, ")");
    }
}

/// A field of the struct that `groups` returns.
pub trait GroupText {
    /// Its bytes, if it is set.
    fn bytes(&self) -> Option<&[u8]>;
}

impl<H: Haystack + ?Sized> GroupText for &H {
    fn bytes(&self) -> Option<&[u8]> {
        Some(self.raw())
    }
}

impl<H: Haystack + ?Sized> GroupText for Option<&H> {
    fn bytes(&self) -> Option<&[u8]> {
        self.map(H::raw)
    }
}

/// That struct. The macros of `defmt` only work in a crate that depends on it by name, which the user's need not.
pub fn format_fields(f: Formatter<'_>, fields: &[(&str, &dyn GroupText)]) {
    write!(f, "Groups {{ ");
    for (name, text) in fields {
        match text.bytes() {
            Some(bytes) => write!(f, "{=str}: {=[u8]:a}, ", name, bytes),
            None => write!(f, "{=str}: None, ", name),
        }
    }
    write!(f, "}}");
}
