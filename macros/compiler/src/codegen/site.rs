//! Where a piece of code stands: how it fails, what follows it, and what it may assume of the slots.

use crate::lower::program::{Run, Step};

/// What happens after some steps.
#[derive(Clone)]
pub enum Next {
    Accept,
    Call(String),
}

/// What a part that may fail has to do about the slots that it writes.
#[derive(Clone, Copy, PartialEq)]
pub enum Slots {
    /// They may hold values that matter, as in a loop, so it puts them back.
    Restore,
    /// It unsets them first, since an earlier try may have left some, and again if it fails.
    Clear,
    /// Nothing after it can fail, so no earlier try has left any. It unsets them only if it fails.
    Clean,
}

#[derive(Clone, Copy)]
pub struct Site<'s> {
    /// The statement that fails.
    pub fail: &'s str,
    pub slots: Slots,
}

impl Slots {
    /// For steps that have more after them which can fail.
    pub fn before_more(self) -> Slots {
        if self == Slots::Clean { Slots::Clear } else { self }
    }
}

impl Site<'_> {
    pub fn before_more(self) -> Self {
        Site { slots: self.slots.before_more(), ..self }
    }
}

/// The statements before a part that may fail, and after it has.
pub struct Undo {
    pub before: String,
    pub after: String,
}

/// Opens a block for `steps`, which failure leaves. Where they might have no way to fail, a first line
/// keeps rustc from calling what follows unreachable; an `allow` would clash with a user's `forbid`.
pub fn open(label: &str, steps: &[Step]) -> String {
    let can_fail = |step: &Step| matches!(step, Step::Literal(_) | Step::Assert(_) | Step::Run(Run { min: 1.., .. }));
    match steps.iter().find(|step| !matches!(step, Step::Save(_))) {
        Some(step) if can_fail(step) => format!("{label}: {{"),
        _ => format!("{label}: {{ if false {{ break {label}; }}"),
    }
}
