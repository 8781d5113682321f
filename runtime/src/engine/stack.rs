//! The backtracker's explicit stacks.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::budget::{NO, OUT_OF_STEPS};

/// A block of generated code or an instruction, and two values whose meaning it knows.
pub type Frame = [usize; 3];

/// How many frames fit in `bytes`, up to `most`.
pub const fn frames_in(bytes: usize, most: usize) -> usize {
    let frames = bytes / size_of::<Frame>();
    if frames < most { frames } else { most }
}

/// How many frames of a `max_stack` of `bytes` to keep off the heap. With a heap, a large
/// budget is not taken from the thread's stack, nor cleared before each search.
pub const fn inline_frames(bytes: usize) -> usize {
    frames_in(bytes, if cfg!(feature = "alloc") && bytes > 16 * 1024 { 16 } else { usize::MAX })
}

/// A stack of `N` frames in place that continues on the heap, if there is one, up to a limit.
pub struct Stack<const N: usize> {
    inline: [Frame; N],
    len: usize,
    #[cfg(feature = "alloc")]
    spilled: Vec<Frame>,
    #[cfg(feature = "alloc")]
    limit: usize,
}

impl<const N: usize> Stack<N> {
    /// An empty stack that will hold at most `limit` frames.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn new(limit: usize) -> Self {
        Stack {
            inline: const { [[0; 3]; N] },
            len: 0,
            #[cfg(feature = "alloc")]
            spilled: Vec::new(),
            #[cfg(feature = "alloc")]
            limit,
        }
    }

    /// Pushes a frame, and says whether there was room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, frame: Frame) -> bool {
        if self.len < N {
            self.inline[self.len] = frame;
            self.len += 1;
            return true;
        }
        #[cfg(feature = "alloc")]
        if self.len < self.limit {
            self.spilled.push(frame);
            self.len += 1;
            return true;
        }
        false
    }

    /// The newest frame, or how the attempt ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Result<Frame, usize> {
        self.len = self.len.checked_sub(1).ok_or(NO)?;
        if self.len < N {
            return Ok(self.inline[self.len]);
        }
        #[cfg(feature = "alloc")]
        return self.spilled.pop().ok_or(NO);
        #[cfg(not(feature = "alloc"))]
        Err(NO)
    }

    /// The frame that has `index` others below it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, index: usize) -> Frame {
        #[cfg(feature = "alloc")]
        if index >= N {
            return self.spilled.get(index - N).copied().unwrap_or_default();
        }
        self.inline.get(index).copied().unwrap_or_default()
    }

    /// The number of frames.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(&self) -> usize {
        self.len
    }

    /// Drops the frames above an earlier `height`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut(&mut self, height: usize) {
        debug_assert!(height <= self.len);
        self.len = height;
        #[cfg(feature = "alloc")]
        self.spilled.truncate(height.saturating_sub(N));
    }
}

/// A stack that forgets its oldest frames, for a backtracker that has a fallback. Most
/// matches never return to them; an attempt that does is handed over.
pub struct Ring<const RING: usize = 16> {
    frames: [Frame; RING],
    len: usize,
    kept: usize,
}

impl<const RING: usize> Ring<RING> {
    /// An empty stack.
    pub const NEW: Self = Ring { frames: [[0; 3]; RING], len: 0, kept: 0 };

    /// Pushes a frame. There is always room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, frame: Frame) -> bool {
        self.frames[self.len % RING] = frame;
        self.len += 1;
        self.kept = RING.min(self.kept + 1);
        true
    }

    /// The newest frame, or how the attempt ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Result<Frame, usize> {
        if self.kept == 0 {
            return Err(if self.len == 0 { NO } else { OUT_OF_STEPS });
        }
        self.len -= 1;
        self.kept -= 1;
        Ok(self.frames[self.len % RING])
    }

    /// The number of frames, forgotten ones included.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(&self) -> usize {
        self.len
    }

    /// Drops the frames above an earlier `height`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut(&mut self, height: usize) {
        self.kept = self.kept.saturating_sub(self.len - height);
        self.len = height;
    }
}
