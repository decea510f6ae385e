//! Standard output and standard error. All text passes through here, and is made safe for a terminal.

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use express_parser::{Diagnostic, Style};
use express_runtime::printable;
use express_semantics::DUPLICATE_SCHEMA;
use serde::Serialize;

use crate::status::{Failure, Status};

pub struct Console {
    out: BufWriter<Stdout>,
    /// The reader has gone, as `head` does. The command goes on, so that its status stays true.
    is_closed: bool,
}

impl Console {
    pub fn new() -> Self {
        Self {
            out: BufWriter::new(io::stdout()),
            is_closed: false,
        }
    }

    /// One line of the command's result.
    pub fn line(&mut self, text: impl Display) -> Result<(), Failure> {
        self.write((printable(text.to_string()) + "\n").as_bytes())
    }

    /// One object on one line.
    pub fn json(&mut self, value: &impl Serialize) -> Result<(), Failure> {
        let text = escaped(&serde_json::to_string(value)?);
        self.write((text + "\n").as_bytes())
    }

    /// Bytes that are known to be safe.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.attempt(|out| out.write_all(bytes))
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.attempt(Write::flush)
    }

    fn attempt(
        &mut self,
        action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if !self.is_closed
            && let Err(error) = action(&mut self.out)
        {
            self.is_closed = true;
            if error.kind() != io::ErrorKind::BrokenPipe {
                return Err(Failure(format!("cannot write to standard output: {error}")));
            }
        }
        Ok(())
    }

    /// One line on standard error. If that fails there is nowhere left to say so.
    pub fn note(&self, text: impl Display) {
        note(text);
    }

    pub fn fail(&self, failure: &Failure) -> Status {
        self.note(format_args!("error: {}", failure.0));
        Status::CouldNotRun
    }

    /// Leaves out the warnings, which are for the schema's author, who sees them with `check`. The
    /// exception is that on the choice between two files, which only the user can judge.
    pub fn errors(&self, diagnostics: &[Diagnostic]) {
        self.diagnostics(
            diagnostics
                .iter()
                .filter(|it| it.is_error() || it.code == DUPLICATE_SCHEMA),
        );
    }

    pub fn diagnostics<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        let style = match AutoStream::choice(&io::stderr()) {
            ColorChoice::Never => Style::Plain,
            _ => Style::Colored,
        };
        let mut err = anstream::stderr().lock();
        let _ = diagnostics.into_iter().try_for_each(|diagnostic| {
            err.write_all((diagnostic.render(style) + "\n\n").as_bytes())
        });
    }
}

/// [`Console::note`], for a callback that has no console.
pub fn note(text: impl Display) {
    let _ = io::stderr().write_all((printable(text.to_string()) + "\n").as_bytes());
}

/// Escapes, in JSON, what could move a terminal's cursor or reorder its text.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 1);
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            let _ = write!(out, "\\u{:04x}", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out
}

/// `1 error`, `2 errors`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
