//! Writing a model to a file or a stream.

mod pending;
mod replace;

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

pub use replace::replace_file;

use crate::parallel::Pipeline;
use crate::{Error, Finding, FindingKind, Model, part21};

const RECORDS_IN_A_JOB: usize = 4096;

/// The form in which a model is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// ISO 10303-21, as in `.stp` and `.ifc` files.
    #[default]
    Part21,
    /// JSON with attributes by name, which reads back without loss.
    #[cfg(feature = "json")]
    Json,
}

/// Settings for writing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct WriteOptions {
    format: Format,
    pub(crate) short_names: bool,
}

impl WriteOptions {
    /// Part 21 with full names.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form to write.
    pub fn format(mut self, format: Format) -> Self {
        self.format = format;
        self
    }

    /// Whether Part 21 has the short names of entities and types, where the schema gives them.
    pub fn short_names(mut self, short_names: bool) -> Self {
        self.short_names = short_names;
        self
    }
}

impl Model {
    /// Writes the model as Part 21. The same model always gives the same bytes.
    ///
    /// The file is replaced in one step and keeps its permissions. A symbolic link is followed.
    ///
    /// # Errors
    ///
    /// When the file cannot be written, or a real is not finite. The old file is then unchanged.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(path, &WriteOptions::new())
    }

    /// Writes a file as [`write`](Self::write) does, with options.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write).
    pub fn write_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<(), Error> {
        replace_file(path.as_ref(), |file| self.write_to(file, options))
    }

    /// Writes to a stream, which need not be buffered, and flushes it.
    ///
    /// # Errors
    ///
    /// When the stream fails, or a real is not finite.
    pub fn write_to(
        &self,
        mut writer: impl Write + Send,
        options: &WriteOptions,
    ) -> Result<(), Error> {
        match options.format {
            Format::Part21 => part21::write::write(self, &mut writer, options)?,
            #[cfg(feature = "json")]
            Format::Json => crate::json::write(self, &mut writer)?,
        }
        Ok(writer.flush()?)
    }

    /// A warning for each thing that writing with these options leaves out.
    ///
    /// A signature covers the exact bytes of its file, so it does not hold for Part 21 that is
    /// written anew, and is dropped. Comments are dropped in every format.
    pub fn write_warnings(&self, options: &WriteOptions) -> Vec<Finding> {
        let message =
            "a SIGNATURE section is dropped, because it is not valid for the rewritten file";
        let dropped = self
            .sections
            .signatures
            .iter()
            .filter(|_| options.format == Format::Part21);
        let warning = |message| Finding::warning(FindingKind::Syntax, message);
        let comments = (self.sections.first_comment)
            .map(|line| warning("comments are dropped; the first is here").on_line(line));
        dropped.map(|_| warning(message)).chain(comments).collect()
    }
}

/// Writes the text that `push` gives for consecutive ranges of record positions, made on all cores.
pub(crate) fn write_records(
    model: &Model,
    out: &mut (dyn Write + Send),
    encode: fn(&str) -> Cow<'_, [u8]>,
    push: impl Fn(&mut String, Range<usize>) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    #[derive(Default)]
    struct RecordsJob {
        range: Range<usize>,
        text: String,
        error: Option<Error>,
    }
    let end = model.store.capacity();
    let mut next = 0;
    Pipeline {
        new_worker: RecordsJob::default,
        take: |job: &mut RecordsJob| {
            job.range = next..end.min(next + RECORDS_IN_A_JOB);
            next = job.range.end;
            Ok(!job.range.is_empty())
        },
        work: |job: &mut RecordsJob| {
            job.text.clear();
            job.error = push(&mut job.text, job.range.clone()).err();
        },
        finish: |job: &mut RecordsJob| match job.error.take() {
            Some(error) => Err(error),
            None => Ok(out.write_all(&encode(&job.text))?),
        },
    }
    .run()
}
