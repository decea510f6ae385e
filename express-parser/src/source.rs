use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::encoding::{self, Storage};
use crate::{Diagnostic, ForeignFormat, Span, codes};

/// A file's path and decoded text. Clones share both.
///
/// ```
/// use express_parser::SourceFile;
///
/// let file = SourceFile::new("a.exp", "SCHEMA a;\nEND_SCHEMA;");
/// assert_eq!(file.position(10).to_string(), "2:1");
/// ```
#[derive(Clone)]
pub struct SourceFile(Arc<Contents>);

struct Contents {
    path: PathBuf,
    text: String,
    storage: Storage,
    foreign: Option<ForeignFormat>,
    line_starts: OnceLock<Vec<usize>>,
}

/// A place in a file, as people count it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl SourceFile {
    /// Text that is already decoded. The path is used only in messages.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self::stored(path.into(), text.into(), Storage::default(), None)
    }

    /// Decodes the bytes of a file: UTF-8 or UTF-16, with or without a byte-order mark, and failing
    /// those Windows-1252 (Latin-1) or Windows-1251, whichever fits.
    ///
    /// The text has LF line ends, no byte-order mark and no final Ctrl-Z.
    pub fn from_bytes(path: impl Into<PathBuf>, bytes: &[u8]) -> Self {
        Self::decoded(path.into(), bytes.into())
    }

    fn decoded(path: PathBuf, bytes: Vec<u8>) -> Self {
        let foreign = ForeignFormat::of(&bytes);
        let (text, storage) = encoding::decode(bytes);
        Self::stored(path, text, storage, foreign)
    }

    /// Reads a file and decodes it as [`from_bytes`](Self::from_bytes) does.
    ///
    /// # Errors
    ///
    /// When the file cannot be read.
    pub fn read(path: impl AsRef<Path>) -> std::io::Result<Self> {
        let path = path.as_ref();
        Ok(Self::decoded(path.into(), std::fs::read(path)?))
    }

    /// The bytes to write when `text` replaces this file: the same encoding, byte-order mark and
    /// CRLF line ends. Text that the encoding cannot hold becomes UTF-8.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        self.0.storage.encode(text, self.text())
    }

    /// Like [`encode`](Self::encode), for a text that differs from this file's only in ASCII. Every
    /// other character gets the bytes that it had, or there is no result.
    #[doc(hidden)]
    pub fn encode_exactly(&self, text: &str) -> Option<Vec<u8>> {
        (self.0.storage.keeps_bytes(text, self.text())).then(|| self.encode(text))
    }

    /// The encoding that bytes which are not Unicode were taken to be in, if there are any.
    #[doc(hidden)]
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.0.storage.guess()
    }

    /// What the bytes plainly are, if they are not plain text.
    #[doc(hidden)]
    pub fn foreign_format(&self) -> Option<ForeignFormat> {
        self.0.foreign
    }

    fn stored(
        path: PathBuf,
        text: String,
        storage: Storage,
        foreign: Option<ForeignFormat>,
    ) -> Self {
        Self(Arc::new(Contents {
            path,
            text,
            storage,
            foreign,
            line_starts: OnceLock::new(),
        }))
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The text that spans refer to.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The text under `span`, or nothing if the span does not fit this file.
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    /// The line and column of a byte offset. LF, CRLF and CR each end a line.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.character_start(offset);
        let (line, start) = self.line_at(offset);
        let column = self.text()[start..offset].chars().count() + 1;
        Position { line, column }
    }

    /// A warning if the value of the string at `span` rests on a guess at the file's encoding.
    #[doc(hidden)]
    pub fn warn_of_guess(&self, span: Span) -> Option<Diagnostic> {
        let guess = self
            .guessed_encoding()
            .filter(|_| !self.slice(span).is_ascii())?;
        let message = format!(
            "the file is not Unicode, so this string is read as {guess}, which may be wrong"
        );
        let warning = Diagnostic::warning(codes::GUESSED_ENCODING, message, self, span);
        Some(warning.with_help("save the file as UTF-8"))
    }

    /// The nearest offset at or before `offset` where the text can be cut.
    pub(crate) fn character_start(&self, offset: u32) -> usize {
        self.text().floor_char_boundary(offset as usize)
    }

    /// The number and first offset of the line that holds `offset`.
    pub(crate) fn line_at(&self, offset: usize) -> (usize, usize) {
        let starts = self.0.line_starts.get_or_init(|| {
            let bytes = self.text().as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }
}

/// Files are equal when their paths and texts are.
impl PartialEq for SourceFile {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.path() == other.path() && self.text() == other.text())
    }
}

impl Eq for SourceFile {}

impl fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SourceFile").field(&self.path()).finish()
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
