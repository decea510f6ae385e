//! Lets a write that is interrupted remove its temporary file before the process ends.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct Signals {
    /// While it is true, a signal ends the process as usual.
    is_idle: Arc<AtomicBool>,
    /// The signal that came during a write, or zero.
    received: Arc<AtomicUsize>,
    writes: Mutex<usize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals {
        is_idle: Arc::new(AtomicBool::new(true)),
        received: Arc::default(),
        writes: Mutex::new(0),
    };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the write still works, and is only less tidy.
        let _ = flag::register_conditional_default(signal, Arc::clone(&signals.is_idle));
        let _ = flag::register_usize(signal, Arc::clone(&signals.received), signal as usize);
    }
    signals
});

impl Signals {
    fn count_writes(&self, change: isize) {
        let mut writes = self.writes.lock().unwrap_or_else(PoisonError::into_inner);
        *writes = writes.saturating_add_signed(change);
        self.is_idle.store(*writes == 0, Ordering::SeqCst);
        if let (0, signal @ 1..) = (*writes, self.received.load(Ordering::SeqCst)) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Holds Ctrl-C and `kill` back until `write` returns, which it soon does if it writes through
/// [`Interruptible`].
pub fn deferred<T>(write: impl FnOnce() -> T) -> T {
    SIGNALS.count_writes(1);
    let result = write();
    SIGNALS.count_writes(-1);
    result
}

/// A writer that fails once a signal is being held back.
pub struct Interruptible<W>(pub W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match SIGNALS.received.load(Ordering::SeqCst) {
            0 => self.0.write(bytes),
            _ => Err(io::Error::other("interrupted")),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
