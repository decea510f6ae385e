//! The progress of a long validation, on a terminal.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use express_runtime::{Model, Report, ValidateOptions};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::console::printable;
use crate::status::Failure;

/// The time before the bar is first drawn, and between draws.
const INTERVAL: Duration = Duration::from_millis(300);

pub fn validate(path: &Path, model: &Model, options: ValidateOptions) -> Result<Report, Failure> {
    if ProgressDrawTarget::stderr().is_hidden() {
        return Ok(model.validate_with(&options));
    }
    let style = ProgressStyle::with_template("{wide_msg} [{bar:30}] {percent:>3}% {elapsed}")?;
    let bar = ProgressBar::hidden()
        .with_style(style.progress_chars("=> "))
        .with_message(printable(&path.to_string_lossy()));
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
        model.validate_with(&options)
    }))
}
