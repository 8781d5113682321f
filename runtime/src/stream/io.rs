//! Streams that read and write by themselves.

use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

use super::feed::{Event, drain, matches};
use super::found::{BufferFull, Cause};
use super::partial::Ending;
use super::{Stream, Streamable};
use crate::captures::Captures;
use crate::replace::bytes::Replacer;
use crate::text::up_to;

const CHUNK: usize = 64 * 1024;

/// What one call leaves for the next when it returns an error.
pub(super) struct Pending {
    /// What the reader gave, and the buffer had no room for.
    pub unread: Vec<u8>,
    /// What the writer has not taken yet.
    output: Vec<u8>,
    /// Whether that is the end of the text's output.
    is_last: bool,
}

impl Pending {
    pub const NONE: Pending = Pending { unread: Vec::new(), output: Vec::new(), is_last: false };

    pub fn discard_output(&mut self) {
        (self.output, self.is_last) = (Vec::new(), false);
    }

    /// Unlike `write_all`, it keeps count of what was written before an error.
    fn write(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        let (mut rest, mut result) = (&self.output[..], Ok(()));
        while !rest.is_empty() && result.is_ok() {
            match writer.write(rest) {
                Ok(0) => result = Err(ErrorKind::WriteZero.into()),
                Ok(count) => rest = &rest[count..],
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => result = Err(error),
            }
        }
        self.output.drain(..self.output.len() - rest.len());
        result
    }
}

/// What has come of one read.
enum Progress {
    Taken,
    Full(BufferFull),
    Ended,
}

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
    /// and not taken. It gives up the overlong match as [`pull`](Self::pull) does, and the next call goes on.
    pub fn read_from(
        &mut self,
        mut reader: impl Read,
        callback: impl FnMut(u64, &Captures<'_, [u8]>),
    ) -> io::Result<()> {
        let (mut chunk, mut tell, slack) = (std::vec![0; CHUNK], matches(callback), self.buffer.as_mut().len() / 2);
        loop {
            match self.read_once(&mut reader, &mut chunk, slack, &mut tell)? {
                Progress::Taken => {}
                Progress::Full(full) => self.overflow(full)?,
                Progress::Ended => return Ok(()),
            }
        }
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
    /// Those of [`read_from`](Self::read_from), and those of `writer`. Call it again to go on: an error of either changes
    /// nothing in the output. After a full buffer it drops every byte until the overlong attempt has ended, even if that fails, so
    /// no part of a match is ever written.
    pub fn replace_all(
        &mut self,
        mut reader: impl Read,
        mut writer: impl Write,
        mut replacement: impl Replacer,
    ) -> io::Result<()> {
        let mut chunk = std::vec![0; CHUNK];
        self.pending.write(&mut writer)?;
        while !self.pending.is_last {
            // The offset up to which the text has been copied, replaced or dropped.
            let mut done = self.search.base + self.search.settled().min(self.len) as u64;
            let mut output = core::mem::take(&mut self.pending.output);
            // With no slack, what cannot be part of a match is written at once.
            let progress = self.read_once(&mut reader, &mut chunk, 0, &mut |event| {
                let (base, text, end) = match &event {
                    Event::Lost(end) => (0, &[][..], *end),
                    Event::Settled(base, text) => (*base, *text, base + text.len() as u64),
                    Event::Match(found) => {
                        (found.base, up_to(found.text, (found.start() - found.base) as usize), found.end())
                    }
                };
                output.extend_from_slice(text.get(done.saturating_sub(base) as usize..).unwrap_or_default());
                // A match in text that is dropped may lie inside the overlong one, which its groups would give away.
                match event {
                    Event::Match(found) if found.start() >= done => {
                        replacement.replace_append(&found.captures(), &mut output)
                    }
                    _ => {}
                }
                done = done.max(end);
            });
            (self.pending.output, self.pending.is_last) = (output, matches!(progress, Ok(Progress::Ended)));
            self.pending.write(&mut writer)?;
            if let Progress::Full(full) = progress? {
                self.overflow(full)?;
            }
        }
        writer.flush()?;
        self.pending.discard_output();
        Ok(())
    }

    /// Gives up the attempt that fills the buffer. That is an error once for each overflow.
    fn overflow(&mut self, full: BufferFull) -> io::Result<()> {
        self.search.give_up(self.len).map_or(Ok(()), |_| Err(io::Error::new(ErrorKind::InvalidData, full)))
    }

    /// Takes one chunk, or else ends the text.
    fn read_once(
        &mut self,
        reader: &mut dyn Read,
        chunk: &mut [u8],
        slack: usize,
        tell: &mut dyn FnMut(Event<P>),
    ) -> io::Result<Progress> {
        if self.can_never_work() {
            return Err(io::Error::new(
                ErrorKind::InvalidData,
                BufferFull { taken: 0, cause: Cause::BufferCanNeverWork },
            ));
        }
        let mut unread = core::mem::take(&mut self.pending.unread);
        let taken = match if unread.is_empty() { reader.read(chunk) } else { Ok(unread.len()) } {
            Ok(0) => {
                self.close(tell);
                return Ok(Progress::Ended);
            }
            Ok(_) if !unread.is_empty() => self.take(&unread, slack, tell),
            Ok(len) => self.take(&chunk[..len], slack, tell).inspect_err(|_| unread = chunk[..len].to_vec()),
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(()),
            Err(error) => return Err(error),
        };
        let Err(full) = taken else { return Ok(Progress::Taken) };
        unread.drain(..full.taken);
        self.pending.unread = unread;
        // `give_up` needs the attempts as they stand at the end of the buffer.
        drain::<P>(&mut self.search, up_to(self.buffer.as_mut(), self.len), Ending::Open, 0, usize::MAX, tell);
        Ok(if self.search.spent(self.len) == 0 { Progress::Full(full) } else { Progress::Taken })
    }
}
