//! Streams that read and write by themselves.

use core::cell::Cell;
use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

use super::feed::{Event, drain, matches};
use super::found::{BufferFull, Overflow};
use super::search::Ending;
use super::{Stream, Streamable};
use crate::captures::Captures;
use crate::replace::bytes::Replacer;
use crate::text::up_to;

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
    pub fn read_from(
        &mut self,
        mut reader: impl Read,
        mut callback: impl FnMut(u64, &Captures<'_, [u8]>),
    ) -> io::Result<()> {
        self.recover(&mut callback)?;
        let (mut chunk, mut tell, slack) = (std::vec![0; CHUNK], matches(callback), self.buffer.as_mut().len() / 2);
        while self.read_once(&mut reader, &mut chunk, slack, &mut tell)? {}
        Ok(())
    }

    /// Pulls from what was left unread when the buffer proved full. That first overflow has been reported.
    fn recover(&mut self, callback: &mut dyn FnMut(u64, &Captures<'_, [u8]>)) -> io::Result<()> {
        let (unread, reported) = (core::mem::take(&mut self.unread), self.search.base + self.search.at() as u64);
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
    /// After a full buffer, the next call drops every byte until the overlong attempt has ended, even if that fails, and goes on.
    pub fn replace_all(
        &mut self,
        mut reader: impl Read,
        mut writer: impl Write,
        mut replacement: impl Replacer,
    ) -> io::Result<()> {
        let (mut chunk, mut out, mut empty) = (std::vec![0; CHUNK], Vec::new(), io::empty());
        // The offset up to which the text has been copied or replaced.
        let done =
            Cell::new(self.search.base + self.search.at().min(self.len) as u64).max(Cell::new(self.dropped_until));
        loop {
            let mut tell = |event: Event<P>| {
                let (base, text, end) = match &event {
                    Event::Settled(base, text) => (*base, *text, base + text.len() as u64),
                    Event::Match(found) => {
                        (found.base, up_to(found.text, (found.start() - found.base) as usize), found.end())
                    }
                };
                out.extend_from_slice(text.get(done.get().saturating_sub(base) as usize..).unwrap_or_default());
                done.set(done.get().max(end));
                if let Event::Match(found) = event {
                    replacement.replace_append(&found.captures(), &mut out);
                }
            };
            let goes_on = self.drop_overlong(&mut reader, &mut chunk, &mut tell).and_then(|has_more| {
                if self.dropped_until > done.get() {
                    done.set(self.dropped_until);
                    // The byte that ended the attempt is still to be written.
                    drain::<P>(
                        &mut self.search,
                        up_to(self.buffer.as_mut(), self.len),
                        Ending::Open { slack: 0 },
                        usize::MAX,
                        &mut tell,
                    );
                }
                // With no slack, what cannot be part of a match is written at once.
                self.read_once(if has_more { &mut reader } else { &mut empty }, &mut chunk, 0, &mut tell)
            });
            writer.write_all(&out)?;
            out.clear();
            if !goes_on? {
                return writer.flush();
            }
        }
    }

    /// If the buffer has proved full, gives up the attempt that fills it, and takes bytes until that has ended. It says whether the
    /// reader may have more.
    fn drop_overlong(
        &mut self,
        reader: &mut dyn Read,
        chunk: &mut [u8],
        tell: &mut dyn FnMut(Event<P>),
    ) -> io::Result<bool> {
        if self.len > 0 && !self.unread.is_empty() && !self.search.has_lost() {
            drain::<P>(
                &mut self.search,
                up_to(self.buffer.as_mut(), self.len),
                Ending::Open { slack: 0 },
                usize::MAX,
                tell,
            );
            self.make_room_by_dropping();
        }
        while self.search.has_lost() {
            let mut unread = core::mem::take(&mut self.unread);
            if unread.is_empty() {
                match reader.read(chunk) {
                    Ok(0) => return Ok(false),
                    Ok(len) => unread.extend_from_slice(&chunk[..len]),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            let mut rest = &unread[..];
            while let (true, [byte, later @ ..]) = (self.search.has_lost(), rest) {
                self.make_room_by_dropping();
                let count = self.copy_in(&[*byte]);
                (self.len, rest) = (self.len + count, later);
                self.search.follow_lost(up_to(self.buffer.as_mut(), self.len));
                // The byte on which an attempt dies is no part of it.
                self.dropped_until = self.dropped_until.max(self.offset() - u64::from(!self.search.has_lost()));
            }
            self.unread = rest.to_vec();
        }
        Ok(true)
    }

    /// Gives up attempts until the buffer has room for a byte.
    fn make_room_by_dropping(&mut self) {
        while self.len == self.buffer.as_mut().len() && self.search.spent(self.len) == 0 && self.search.at() < self.len
        {
            self.search.give_up(self.len);
            self.dropped_until = self.offset();
        }
    }

    /// Takes one chunk, or else ends the text. Says whether there may be more.
    fn read_once(
        &mut self,
        reader: &mut dyn Read,
        chunk: &mut [u8],
        slack: usize,
        tell: &mut dyn FnMut(Event<P>),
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
