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
