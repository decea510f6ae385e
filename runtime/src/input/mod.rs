//! Opening a file or a stream, whatever its compression, encoding and format.

#[cfg(feature = "compressed")]
mod compressed;
mod content;
mod decode;
mod options;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use content::Content;
pub use options::{Encoding, ReadLimit, ReadOptions, UnknownEncoding};

use crate::part21::read::Head;
use crate::{Error, Header, Model, Schema};

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// A file whose header has been read, so that its schema can be chosen. Nothing is read twice.
///
/// ```
/// use express_runtime::ReadOptions;
///
/// let text = "ISO-10303-21; HEADER; FILE_SCHEMA(('IFC4')); ENDSEC; DATA; ENDSEC; END-ISO-10303-21;";
/// let input = ReadOptions::new().open_reader(text.as_bytes())?;
/// assert!(input.header().schema_names().eq(["IFC4"]));
/// # Ok::<(), express_runtime::Error>(())
/// ```
pub struct Input<'a> {
    body: OpenedFormat<'a>,
    path: Option<PathBuf>,
}

enum OpenedFormat<'a> {
    Part21(Head<'a>),
    #[cfg(feature = "json")]
    Json(crate::json::Document),
}

impl ReadOptions {
    /// Opens a file and reads its header. The content tells its format, not its name.
    ///
    /// # Errors
    ///
    /// When the file cannot be read, is neither Part 21 nor JSON, or is over a limit.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Input<'static>, Error> {
        let path = path.as_ref();
        let opened = File::open(path)
            .map_err(Error::Io)
            .and_then(|file| self.open_reader(file));
        Ok(Input {
            path: Some(path.into()),
            ..opened.map_err(|error| in_file(error, path))?
        })
    }

    /// Reads the header from a stream or a slice. It need not be buffered.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn open_reader<'a>(&self, reader: impl Read + Send + 'a) -> Result<Input<'a>, Error> {
        let decode::DecodedText {
            start,
            stream,
            oddity,
        } = decode::to_text(Box::new(reader), self)?;
        let body = match Content::of(&start) {
            Content::Part21 => OpenedFormat::Part21(Head::read(stream, oddity, self)?),
            #[cfg(feature = "json")]
            Content::Json => OpenedFormat::Json(crate::json::Document::read(stream, self)?),
            other => return Err(other.refusal()),
        };
        Ok(Input { body, path: None })
    }
}

impl Input<'_> {
    /// The header section.
    pub fn header(&self) -> &Header {
        match &self.body {
            OpenedFormat::Part21(head) => head.header(),
            #[cfg(feature = "json")]
            OpenedFormat::Json(document) => document.header(),
        }
    }

    /// Reads the instances. What is wrong with them becomes [`Model::read_findings`].
    ///
    /// # Errors
    ///
    /// When the rest cannot be read, or is over a limit.
    pub fn read(self, schema: &Schema) -> Result<Model, Error> {
        let model = match self.body {
            OpenedFormat::Part21(head) => head.load(schema),
            #[cfg(feature = "json")]
            OpenedFormat::Json(document) => document.load(schema),
        };
        match self.path {
            Some(path) => model.map_err(|error| in_file(error, &path)),
            None => model,
        }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("path", &self.path)
            .field("header", self.header())
            .finish_non_exhaustive()
    }
}

fn in_file(error: Error, path: &Path) -> Error {
    match error {
        Error::Io(error) => Error::Read {
            path: path.into(),
            error,
        },
        other => other,
    }
}

impl Schema {
    /// Reads a file with the default [`ReadOptions`].
    ///
    /// A faulty record does not stop reading: it is kept, and becomes one of the
    /// [`Model::read_findings`].
    ///
    /// # Errors
    ///
    /// When the file cannot be read, is neither Part 21 nor JSON, or is over a limit.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Model, Error> {
        ReadOptions::new().open(path)?.read(self)
    }

    /// Reads the content of a file, as [`read`](Self::read) does.
    ///
    /// # Errors
    ///
    /// When it is neither Part 21 nor JSON, or is over a limit.
    pub fn read_bytes(&self, bytes: impl AsRef<[u8]>) -> Result<Model, Error> {
        ReadOptions::new().open_reader(bytes.as_ref())?.read(self)
    }
}
