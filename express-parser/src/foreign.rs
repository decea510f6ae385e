//! Files that people give in place of a schema's text.

/// What a file plainly is, when it is not plain text of a schema or a standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
#[non_exhaustive]
pub enum ForeignFormat {
    GitLfsPointer,
    Html,
    Xml,
    Pdf,
    Word,
    Archive,
}

impl ForeignFormat {
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let text = text.trim_ascii_start();
        let start = text[..text.len().min(1024)].to_ascii_lowercase();
        let has = |text: &[u8], part: &str| memchr::memmem::find(text, part.as_bytes()).is_some();
        Some(match &start[..] {
            [b'%', b'p', b'd', b'f', b'-', ..] => Self::Pdf,
            [b'p', b'k', 3, 4, ..] if has(bytes, "word/document") => Self::Word,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Self::Word,
            [b'p', b'k', 3, 4, ..] | [0x1F, 0x8B, ..] => Self::Archive,
            [b'<', ..] if has(&start, "<!doctype html") || has(&start, "<html") => Self::Html,
            _ if start.starts_with(b"<?xml") => Self::Xml,
            _ if start.starts_with(b"version https://git-lfs.") => Self::GitLfsPointer,
            _ => return None,
        })
    }

    /// Whether nothing in it can be read as text.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Pdf | Self::Word | Self::Archive)
    }

    /// What follows "the file is".
    pub fn name(self) -> &'static str {
        match self {
            Self::GitLfsPointer => "a Git LFS pointer",
            Self::Html => "an HTML page",
            Self::Xml => "XML",
            Self::Pdf => "a PDF document",
            Self::Word => "a Word document (DOCX or DOC)",
            Self::Archive => "a zip or gzip archive",
        }
    }

    /// How to get the text.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::GitLfsPointer => "download its content with `git lfs pull`",
            Self::Html => "download the raw file, or save the page as plain text",
            Self::Xml => "EXPRESS can be read from plain text only",
            Self::Pdf => "convert it to text first, for example with `pdftotext -layout`",
            Self::Word => "save it as plain text first",
            Self::Archive => "unpack it first",
        }
    }
}
