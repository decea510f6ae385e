//! Input and output files, where `-` is a standard stream.

use std::io::{self, Write};
use std::path::Path;

use express_parser::SourceFile;
use express_runtime::{Error, Input, ReadOptions, replace_file};

use crate::console::Console;
use crate::status::Failure;

fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether output goes to standard output, and so may reach a terminal.
pub fn is_standard_output(path: &Path) -> bool {
    is_stream(path) || path == Path::new("/dev/stdout")
}

pub fn open(path: &Path, options: &ReadOptions) -> Result<Input<'static>, Failure> {
    let opened = if is_stream(path) {
        options.open_reader(io::stdin())
    } else {
        options.open(path)
    };
    opened.map_err(|error| unreadable(path, error))
}

pub fn unreadable(path: &Path, error: Error) -> Failure {
    match error {
        Error::Read { .. } => error.into(),
        _ => Failure::from(error).in_file(path),
    }
}

pub fn read_text(path: &Path) -> Result<SourceFile, Failure> {
    SourceFile::read(path)
        .map_err(|error| Failure(format!("cannot read {}: {error}", path.display())))
}

/// Replaces the file in one step.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    Ok(replace_file(path, |file| Ok(file.write_all(bytes)?))?)
}

/// Writes the text that a command made to its `-o`.
pub fn write_output(path: &Path, text: &str, console: &mut Console) -> Result<(), Failure> {
    if !is_standard_output(path) {
        write(path, text.as_bytes())
    } else if io::IsTerminal::is_terminal(&io::stdout()) {
        text.lines().try_for_each(|line| console.line(line))
    } else {
        console.write(text.as_bytes())
    }
}
