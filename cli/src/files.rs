//! Input and output files, where `-` is a standard stream.

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Component, Path, PathBuf};

use express_runtime::{Error, replace_file};

use crate::console::Console;
use crate::guard::Destination;
use crate::interrupt::{self, Interruptible};
use crate::status::Failure;

pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether output goes to standard output, and so may reach a terminal.
pub fn is_standard_output(path: &Path) -> bool {
    is_stream(path) || path == Path::new("/dev/stdout")
}

/// Where the path leads once its folders are made: `new/../a` is `a`, though `new` is not there yet.
pub fn once_created(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for component in path.components() {
        let is_new = || direct.file_name().is_some() && direct.symlink_metadata().is_err();
        if component == Component::ParentDir && is_new() {
            direct.pop();
        } else {
            direct.push(component);
        }
    }
    direct
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stream(path) {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    bytes.map_err(|error| Failure(format!("cannot read {}: {error}", path.display())))
}

/// Replaces the file in one step with what `fill` writes.
pub fn replace(
    destination: Destination<'_>,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> Result<(), Error>,
) -> Result<(), Error> {
    let path = destination.path();
    let write = || replace_file(path, |file| fill(&mut Interruptible(file)));
    // A pipe has no temporary file, and may block for ever.
    if path.exists() && !path.is_file() {
        write()
    } else {
        interrupt::deferred(write)
    }
}

/// Replaces the file in one step.
pub fn write(destination: Destination<'_>, bytes: &[u8]) -> Result<(), Failure> {
    Ok(replace(destination, |file| Ok(file.write_all(bytes)?))?)
}

/// Writes the text that a command made to its `-o`.
pub fn write_output(
    destination: Destination<'_>,
    text: &[u8],
    console: &mut Console,
) -> Result<(), Failure> {
    if !is_standard_output(destination.path()) {
        write(destination, text)
    } else if io::stdout().is_terminal() {
        let text = String::from_utf8_lossy(text);
        text.lines().try_for_each(|line| console.line(line))
    } else {
        console.write(text)
    }
}
