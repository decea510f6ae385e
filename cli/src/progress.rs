//! The progress of a long validation, on a terminal.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use express_runtime::{ValidateOptions, printable};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::status::Failure;

/// The time before the bar is first drawn, and between draws.
const INTERVAL: Duration = Duration::from_millis(300);

pub fn shown<T>(
    path: &Path,
    options: ValidateOptions,
    validate: impl FnOnce(ValidateOptions) -> T,
) -> Result<T, Failure> {
    if ProgressDrawTarget::stderr().is_hidden() {
        return Ok(validate(options));
    }
    let style = ProgressStyle::with_template("{wide_msg} [{bar:30}] {percent:>3}% {elapsed}")?;
    let bar = ProgressBar::hidden()
        .with_style(style.progress_chars("=> "))
        .with_message(printable(path.display().to_string()));
    let counter = bar.clone();
    let options = options.on_progress(move |done, total| {
        counter.set_length(total as u64);
        counter.set_position(done as u64);
    });
    let (running, ended) = mpsc::channel::<()>();
    Ok(std::thread::scope(|scope| {
        // One rule can take many seconds, so drawing does not wait for progress.
        scope.spawn(move || {
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if bar.is_hidden() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _running = running;
        validate(options)
    }))
}
