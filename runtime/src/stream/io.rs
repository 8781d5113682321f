//! Streams that read and write by themselves.

use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

use super::feed::{Event, matches};
use super::found::{BufferFull, Overflow};
use super::{Stream, Streamable};
use crate::bytes::{Captures, Replacer};

const CHUNK: usize = 64 * 1024;

impl<P: Streamable, B: AsMut<[u8]>> Stream<'_, P, B> {
    /// [Feeds](Self::feed) the stream all that `reader` has, and then [finishes](Self::finish) it.
    ///
    /// ```
    /// let (mut stream, mut count) = (regex_kiln::bytes::regex!("ERROR", stream).stream([0; 64]), 0);
    /// stream.read_from(&b"ok\nERROR\nok\n"[..], |_, _| count += 1).unwrap();
    /// assert_eq!(count, 1);
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `reader`, except that an interrupted read is tried again. A full buffer is
    /// [`ErrorKind::InvalidData`], with the [`BufferFull`](crate::BufferFull) inside. The stream keeps what it has read
    /// and not taken. The next call gives up the overlong match as [`pull`](Self::pull) does, and goes on with that.
    pub fn read_from(&mut self, mut reader: impl Read, mut callback: impl FnMut(u64, &Captures<'_>)) -> io::Result<()> {
        self.recover(&mut callback)?;
        let (mut chunk, mut tell, slack) = (std::vec![0; CHUNK], matches(callback), self.buffer.as_mut().len() / 2);
        while self.read_once(&mut reader, &mut chunk, slack, &mut tell)? {}
        Ok(())
    }

    /// Pulls from what was left unread when the buffer proved full. That first overflow has been reported.
    fn recover(&mut self, callback: &mut dyn FnMut(u64, &Captures<'_>)) -> io::Result<()> {
        let (unread, reported) = (core::mem::take(&mut self.unread), self.search.base + self.search.at as u64);
        let (mut rest, is_full) = (&unread[..], self.len > 0 && !unread.is_empty());
        while let Some(next) = if is_full { self.pull(&mut rest) } else { None } {
            match next {
                Ok(found) => callback(found.start(), &found.captures()),
                Err(overflow) if overflow.start == reported => {}
                Err(Overflow { cause, .. }) => {
                    self.unread = rest.to_vec();
                    return Err(io::Error::new(
                        ErrorKind::InvalidData,
                        BufferFull { taken: unread.len() - rest.len(), cause },
                    ));
                }
            }
        }
        self.unread = rest.to_vec();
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
            // With no slack, what cannot be part of a match is written at once.
            let goes_on = self.read_once(&mut reader, &mut chunk, 0, &mut |event| {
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
    fn read_once(
        &mut self,
        reader: &mut dyn Read,
        chunk: &mut [u8],
        slack: usize,
        tell: &mut dyn FnMut(Event),
    ) -> io::Result<bool> {
        let unread = core::mem::take(&mut self.unread);
        match if unread.is_empty() { reader.read(chunk) } else { unread.as_slice().read(chunk) } {
            Ok(0) => {
                self.close(tell);
                return Ok(false);
            }
            Ok(len) => self.take(&chunk[..len], slack, tell).map_err(|full| {
                self.unread = chunk[full.taken..len].to_vec();
                io::Error::new(ErrorKind::InvalidData, full)
            })?,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(true)
    }
}
