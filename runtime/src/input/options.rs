//! How input is decoded, and how much of it is accepted.

use std::fmt;
use std::str::FromStr;

use crate::finding::printable;

/// Settings for reading, which then [opens](Self::open) the input.
///
/// ```no_run
/// # fn example(schema: &express_runtime::Schema) -> Result<(), Box<dyn std::error::Error>> {
/// use express_runtime::ReadOptions;
///
/// let model = ReadOptions::new().encoding("windows-1251".parse()?).open("part.stp")?.read(schema)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    pub(crate) encoding: Option<Encoding>,
    pub(crate) max_nesting: u32,
    pub(crate) max_decompressed: Option<u64>,
    pub(crate) max_combinations: usize,
    pub(crate) max_findings: usize,
    /// The bytes in a job. The model does not depend on it.
    pub(crate) chunk_size: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            encoding: None,
            max_nesting: 64,
            max_decompressed: None,
            max_combinations: 10_000,
            max_findings: 100_000,
            chunk_size: 256 << 10,
        }
    }
}

impl ReadOptions {
    /// The highest [`max_nesting`](Self::max_nesting), at which a thread's usual stack is still safe.
    pub const NESTING_CEILING: u32 = 256;

    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in this encoding, unless it has a byte-order mark. By default, bytes that are
    /// not UTF-8 are guessed to be windows-1252, with a warning.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// How deep lists and typed values may nest in an attribute: 64 by default, and never more than
    /// [`NESTING_CEILING`](Self::NESTING_CEILING).
    pub fn max_nesting(mut self, depth: u32) -> Self {
        self.max_nesting = depth.min(Self::NESTING_CEILING);
        self
    }

    /// How many bytes a zipped or gzipped file may expand to. The default is 32 MiB more than 100
    /// times its compressed size.
    pub fn max_decompressed(mut self, bytes: u64) -> Self {
        self.max_decompressed = Some(bytes);
        self
    }

    /// How many different combinations of entities the complex instances may have: 10,000 by default.
    pub fn max_combinations(mut self, count: usize) -> Self {
        self.max_combinations = count;
        self
    }

    /// How many findings of one kind reading lists: 100,000 by default. One last finding counts the rest.
    pub fn max_findings(mut self, count: usize) -> Self {
        self.max_findings = count;
        self
    }

    /// For tests that cut a file at every possible place.
    #[doc(hidden)]
    pub fn chunk_size(mut self, bytes: usize) -> Self {
        self.chunk_size = bytes.max(1);
        self
    }

    pub(crate) fn too_deep(&self, line: u32) -> crate::Error {
        crate::Error::OverLimit {
            limit: ReadLimit::Nesting,
            value: self.max_nesting.into(),
            line: Some(line),
        }
    }
}

/// A limit that stops reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadLimit {
    /// [`ReadOptions::max_nesting`]
    Nesting,
    /// [`ReadOptions::max_decompressed`]
    Decompressed,
    /// [`ReadOptions::max_combinations`]
    Combinations,
}

impl ReadLimit {
    pub(crate) fn describe(self, value: u64) -> String {
        let (what, option) = match self {
            Self::Nesting => (
                format!("the nesting of values exceeds the limit of {value} levels"),
                "nesting",
            ),
            Self::Decompressed => (
                format!("the decompressed file exceeds the limit of {value} bytes"),
                "decompressed",
            ),
            Self::Combinations => (
                format!(
                    "the complex instances exceed the limit of {value} different combinations of entities"
                ),
                "combinations",
            ),
        };
        format!("{what}; `--max-{option}` (`ReadOptions::max_{option}`) sets the limit")
    }
}

/// A character encoding, parsed from a name such as `utf-8`, `latin1`, `windows-1251` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let found = find(name)
            .or_else(|| find(&name.replace('_', "-")))
            .or_else(|| find(&name.replace('-', "")));
        found
            .map(Self)
            .ok_or_else(|| UnknownEncoding(printable(name.into())))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// A name that is not that of an [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "`{0}` is not a known encoding; try utf-8, utf-16le, latin1, windows-1251, shift_jis or gbk"
)]
pub struct UnknownEncoding(String);
