//! Downloads a published schema, and tells the user of it.

use std::io;
use std::path::PathBuf;

use express_catalogue::{Cache, CacheState, Error, Fetcher, Published};
use indicatif::{ProgressBar, ProgressStyle};

use crate::console::note;

/// Asks on the terminal. Anything but a yes is a no.
pub fn is_agreed(edition: &Published) -> bool {
    eprint!(
        "The schema for {} is not on this computer. Download it? [y/N] ",
        edition.title()
    );
    let mut answer = String::new();
    let _ = io::stdin().read_line(&mut answer);
    if !answer.ends_with('\n') {
        eprintln!();
    }
    matches!(&*answer.trim().to_ascii_lowercase(), "y" | "yes")
}

/// Stores the schema in a folder, and shows its terms.
pub fn into(folder: &Cache, edition: &Published) -> Result<PathBuf, Error> {
    if folder.state(edition) == CacheState::Damaged {
        let path = folder.path(edition);
        note(format_args!(
            "{} is damaged, and is downloaded again",
            path.display()
        ));
    }
    note(format_args!(
        "Downloading {} ({})",
        edition.name(),
        edition.title()
    ));
    let bar = ProgressBar::no_length();
    if let Ok(style) = ProgressStyle::with_template("{wide_msg} {bytes}/{total_bytes}") {
        bar.set_style(style);
    }
    let shown = bar.clone();
    let fetcher = Fetcher::from_env().on_progress(move |progress| {
        shown.set_length(progress.total.unwrap_or(progress.received));
        shown.set_position(progress.received);
        shown.set_message(express_runtime::printable(progress.address.into()));
    });
    let download = fetcher.fetch(edition);
    bar.finish_and_clear();
    let download = download?;
    let path = folder.store(edition, &download.bytes)?;
    note(format_args!("  from {}", download.address));
    note(format_args!("  to {}", path.display()));
    note(format_args!("  Terms: {}", edition.terms()));
    Ok(path)
}
