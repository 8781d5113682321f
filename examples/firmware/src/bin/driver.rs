//! A modem driver. The UART's interrupt passes each byte to a stream in a `static`, whose matches are twenty kinds of reply.
//! One of them announces a binary payload, which the driver takes itself.
#![no_std]
#![no_main]
#![forbid(unsafe_code)]

use core::cell::RefCell;

use critical_section::Mutex;
use regex_kiln::{FromRegex, Stream};

/// Without its `^`, the first would also match the end of "I READ A BOOK".
#[derive(FromRegex)]
#[regex(stream, flags = "m-u", optimize = size)]
#[rustfmt::skip]
enum Reply<'a> {
    #[regex(r"^OK\r\n")] Ok,
    #[regex(r"^ERROR\r\n")] Error,
    #[regex(r"^RING\r\n")] Ring,
    #[regex(r"^BUSY\r\n")] Busy,
    #[regex(r"^NO (?:CARRIER|ANSWER|DIALTONE)\r\n")] NoCall,
    #[regex(r"^CONNECT(?: [0-9]+)?\r\n")] Connect,
    #[regex(r"^> ")] Prompt,
    #[regex(r"\+CM[ES] ERROR: ([^\r]*)\r\n")] Failure(&'a [u8]),
    #[regex(r"\+CSQ: ([0-9]+),[0-9]+\r\n")] Signal(u16),
    #[regex(r"\+CREG: [0-2],([0-5])\r\n")] Registration(&'a [u8]),
    #[regex(r"\+CGATT: ([01])\r\n")] Attached(&'a [u8]),
    #[regex(r"\+CPIN: (READY|SIM PIN|SIM PUK)\r\n")] Pin(&'a [u8]),
    #[regex(r#"\+COPS: [0-4],[0-2],"([^"]*)""#)] Operator(&'a [u8]),
    #[regex(r#"\+CMTI: "(?:SM|ME)",([0-9]+)\r\n"#)] Message(u16),
    #[regex(r#"\+CLIP: "(\+?[0-9]+)""#)] Caller(&'a [u8]),
    #[regex(r"\+CBC: [0-2],([0-9]+),[0-9]+\r\n")] Battery(u16),
    #[regex(r"\+CMGS: ([0-9]+)\r\n")] Sent(u16),
    #[regex(r"\+IPD,([0-9]+):")] Data(u16),
    #[regex(r"^SEND (?:OK|FAIL)\r\n")] SendDone,
    #[regex(r"^NORMAL POWER DOWN\r\n")] PowerDown,
}

/// What the rest of the program gets to see.
#[derive(Clone, Copy, PartialEq)]
struct Status {
    replies: u16,
    /// The sum of the numbers in the replies, and of the lengths of their texts.
    fields: u16,
    payload_sum: u16,
    lost: u16,
    is_down: bool,
}

struct Driver {
    stream: Stream<'static, Reply<'static>, [u8; 48]>,
    payload_left: u16,
    status: Status,
}

static DRIVER: Mutex<RefCell<Driver>> = Mutex::new(RefCell::new(Driver {
    stream: Reply::stream([0; 48]),
    payload_left: 0,
    status: Status { replies: 0, fields: 0, payload_sum: 0, lost: 0, is_down: false },
}));

impl Driver {
    fn receive(&mut self, byte: u8) {
        let (status, mut rest) = (&mut self.status, &[byte][..]);
        if self.payload_left > 0 {
            (self.payload_left, status.payload_sum) = (self.payload_left - 1, status.payload_sum + u16::from(byte));
            return self.stream.skip(1);
        }
        while let Some(next) = self.stream.pull(&mut rest) {
            let Ok(Ok(reply)) = next.map(|found| found.value()) else {
                status.lost += 1;
                continue;
            };
            status.replies += 1;
            match reply {
                Reply::Data(len) => self.payload_left = len,
                Reply::PowerDown => status.is_down = true,
                Reply::Signal(number) | Reply::Message(number) | Reply::Battery(number) | Reply::Sent(number) => {
                    status.fields += number;
                }
                Reply::Failure(text)
                | Reply::Registration(text)
                | Reply::Attached(text)
                | Reply::Pin(text)
                | Reply::Operator(text)
                | Reply::Caller(text) => status.fields += text.len() as u16,
                _ => {}
            }
        }
    }
}

/// Nothing else can hold the driver inside a critical section, so `borrow_mut` would only add the code for its panic.
fn with_driver<T>(run: impl FnOnce(&mut Driver) -> T) -> Option<T> {
    critical_section::with(|section| Some(run(&mut *DRIVER.borrow(section).try_borrow_mut().ok()?)))
}

firmware::on_receive!(|byte| _ = with_driver(|driver| driver.receive(byte)));

#[cortex_m_rt::entry]
fn main() -> ! {
    let (status, stack) = firmware::stack::measure(|| {
        firmware::uart::listen();
        loop {
            if let Some(status @ Status { is_down: true, .. }) = with_driver(|driver| driver.status) {
                break status;
            }
        }
    });
    firmware::uart::report(b"driver: bytes of stack: ", stack);
    // `run` sends the replies.
    firmware::exit(status == Status { replies: 8, fields: 17 + 4 + 6, payload_sum: 432, lost: 1, is_down: true })
}
