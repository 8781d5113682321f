//! An `async fn` that gives a modem's next reply, borrowed from the stream: `cargo run --example modem [FILE]`.
//!
//! `next_reply` needs only `core` and the traits of `embedded-io-async`, so it runs as it is on Embassy.

use std::future::Future;
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_io_async::BufRead;
use regex_kiln::{FromRegex, Stream};
use regex_kiln_examples::{input, say};

#[derive(FromRegex)]
#[regex(stream, flags = "m-u", optimize = size)]
enum Reply<'a> {
    #[regex(r"^OK\r?\n")]
    Done,
    #[regex(r"^\+CSQ: (\d+),\d+\r?\n")]
    Signal(u8),
    #[regex(r"^\+CME ERROR: ([^\r\n]*)\r?\n")]
    Failure(&'a [u8]),
}

type Replies = Stream<'static, Reply<'static>, [u8; 64]>;

/// `None` at the end of the input. A reply that is too long, or whose number is, is passed over.
async fn next_reply<'s, R: BufRead>(uart: &mut R, replies: &'s mut Replies) -> Result<Option<Reply<'s>>, R::Error> {
    loop {
        let mut rest = uart.fill_buf().await?;
        let received = rest.len();
        let next = replies.pull(&mut rest).map(|next| next.is_ok_and(|found| found.value().is_ok()));
        let taken = received - rest.len();
        uart.consume(taken);
        if next == Some(true) || (next.is_none() && received == 0) {
            return Ok(replies.last_match().and_then(|found| found.value().ok()));
        }
    }
}

fn main() {
    let text = input("+CSQ: 17,99\r\nI READ A BOOK\r\nOK\r\n+CME ERROR: no SIM\r\n");
    let (mut uart, mut replies) = (text.as_bytes(), Reply::stream([0; 64]));
    let task = pin!(async {
        while let Ok(Some(reply)) = next_reply(&mut uart, &mut replies).await {
            match reply {
                Reply::Done => say!("done"),
                Reply::Signal(strength) => say!("signal {strength}"),
                Reply::Failure(cause) => say!("failure: {}", cause.escape_ascii()),
            }
        }
    });
    // A slice is always ready, so this stands in for an executor.
    assert!(task.poll(&mut Context::from_waker(Waker::noop())).is_ready());
}
