//! Streams that read and write by themselves.

use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

use super::search::Event;
use super::{Stream, Streaming, matches};
use crate::bytes::{Captures, Replacer};

const CHUNK: usize = 64 * 1024;

impl<P: Streaming, B: AsMut<[u8]>> Stream<'_, P, B> {
    /// [Feeds](Self::feed) the stream all that `reader` has, and then [finishes](Self::finish) it.
    ///
    /// # Errors
    ///
    /// Those of `reader`, except that an interrupted read is tried again. A full buffer is
    /// [`ErrorKind::InvalidData`], with the [`BufferFull`](crate::BufferFull) inside. The stream keeps what it
    /// has read and not taken, so after [`reset`](Self::reset) the next call goes on with that.
    pub fn read_from(&mut self, mut reader: impl Read, callback: impl FnMut(u64, &Captures<'_>)) -> io::Result<()> {
        let (mut chunk, mut tell) = (std::vec![0; CHUNK], matches(callback));
        while self.read_once(&mut reader, &mut chunk, &mut tell)? {}
        Ok(())
    }

    /// Copies `reader` to `writer` with every match replaced, in constant memory.
    ///
    /// ```
    /// let mut out = Vec::new();
    /// let mut stream = regex_kiln::bytes::regex!(r"(pin=)\d+", stream).stream([0; 64]);
    /// stream.replace_all(&b"user=a pin=1234"[..], &mut out, b"$1****").unwrap();
    /// assert_eq!(out, b"user=a pin=****");
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`read_from`](Self::read_from), and those of `writer`. Text that may be part of a match is never written.
    pub fn replace_all(
        &mut self,
        mut reader: impl Read,
        mut writer: impl Write,
        mut replacement: impl Replacer,
    ) -> io::Result<()> {
        let (mut chunk, mut out) = (std::vec![0; CHUNK], Vec::new());
        // The offset up to which the text has been copied or replaced.
        let mut done = self.search.base + self.search.at.min(self.len) as u64;
        loop {
            let goes_on = self.read_once(&mut reader, &mut chunk, &mut |event| {
                let (base, text, end) = match event {
                    Event::Settled(base, text) => (base, text, text.len()),
                    Event::Match(base, found) => (
                        base,
                        found.haystack.get(..found.get_match().start()).unwrap_or_default(),
                        found.get_match().end(),
                    ),
                };
                out.extend_from_slice(text.get(done.saturating_sub(base) as usize..).unwrap_or_default());
                done = done.max(base + end as u64);
                if let Event::Match(_, found) = event {
                    replacement.replace_append(found, &mut out);
                }
            });
            writer.write_all(&out)?;
            out.clear();
            if !goes_on? {
                return writer.flush();
            }
        }
    }

    /// Takes one chunk, or else ends the text. Says whether there may be more.
    fn read_once(&mut self, reader: &mut dyn Read, chunk: &mut [u8], tell: &mut dyn FnMut(Event)) -> io::Result<bool> {
        let unread = core::mem::take(&mut self.unread);
        match if unread.is_empty() { reader.read(chunk) } else { unread.as_slice().read(chunk) } {
            Ok(0) => {
                self.close(tell);
                return Ok(false);
            }
            Ok(len) => self.take(&chunk[..len], tell).map_err(|full| {
                self.unread = chunk[full.taken..len].to_vec();
                io::Error::new(ErrorKind::InvalidData, full)
            })?,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(true)
    }
}
