//! Counts the memory that computed values hold.
//!
//! Values never leave their thread, so a counter for each thread is exact.

use std::cell::Cell;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
}

/// The bytes that computed values hold on this thread.
#[inline]
pub(super) fn live() -> usize {
    LIVE.get()
}

/// Bytes that count as live until this is dropped.
#[derive(Debug)]
pub(super) struct Charge(usize);

impl Charge {
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        LIVE.set(LIVE.get() + bytes);
        Self(bytes)
    }

    #[inline]
    pub(super) fn set(&mut self, bytes: usize) {
        LIVE.set(LIVE.get() - self.0 + bytes);
        self.0 = bytes;
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        LIVE.set(LIVE.get() - self.0);
    }
}
