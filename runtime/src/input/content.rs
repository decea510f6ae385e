//! What a file is, judged by its start.

use crate::Error;

/// A file shows what it is within this many bytes.
pub(super) const START: usize = 4096;
pub(super) const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Part21,
    Json,
    Zip,
    Gzip,
    /// The name of a kind that is not read.
    OtherArchive(&'static str),
    GitLfsPointer,
    Html,
    IfcXml,
    Xml,
    Pdf,
    Empty,
    Unknown,
}

impl Content {
    pub(super) fn of(start: &[u8]) -> Self {
        match start {
            [0x1F, 0x8B, ..] => Self::Gzip,
            // A zip that was made to be split starts with a marker, even if it fits in one part.
            [b'P', b'K', 3, 4, ..]
            | [b'P', b'K', 5, 6, ..]
            | [b'P', b'K', 7, 8, ..]
            | [b'P', b'K', b'0', b'0', b'P', b'K', ..] => Self::Zip,
            [b'7', b'z', 0xBC, 0xAF, ..] => Self::OtherArchive("7z"),
            [b'R', b'a', b'r', b'!', 0x1A, ..] => Self::OtherArchive("RAR"),
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::OtherArchive("xz"),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::OtherArchive("bzip2"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Self::OtherArchive("Zstandard"),
            [b'%', b'P', b'D', b'F', b'-', ..] => Self::Pdf,
            _ if matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start[99] == 0 => {
                Self::OtherArchive("tar")
            }
            _ => Self::of_text(start.strip_prefix(UTF_8_MARK).unwrap_or(start)),
        }
    }

    fn of_text(start: &[u8]) -> Self {
        let mut visible = start.to_ascii_uppercase();
        visible.retain(|&byte| byte > b' ');
        let has = |word: &str| memchr::memmem::find(&visible, word.as_bytes()).is_some();
        let starts = |word: &str| visible.starts_with(word.as_bytes());
        let is_long_preamble =
            start.len() + UTF_8_MARK.len() >= START && (visible.is_empty() || starts("/*"));
        match visible.first() {
            _ if start.trim_ascii_start().starts_with(b"{") => Self::Json,
            // A page that shows a model has its text too, with entities and tags in it.
            Some(b'<') if has("<!DOCTYPEHTML") || has("<HTML") => Self::Html,
            _ if has("ISO-10303-21;")
                || starts("HEADER;")
                || starts("DATA;")
                || is_long_preamble =>
            {
                Self::Part21
            }
            Some(b'<') if has("IFCXML") || has("<IFC") || has("XMLNS:IFC") => Self::IfcXml,
            Some(b'<') => Self::Xml,
            _ if starts("VERSIONHTTPS://GIT-LFS.") => Self::GitLfsPointer,
            Some(_) => Self::Unknown,
            None => Self::Empty,
        }
    }

    /// Why it is not read, once it has been unpacked as far as it will be.
    pub(super) fn refusal(self) -> Error {
        let message = match self {
            Self::Json => "reading JSON needs the `json` feature",
            Self::Zip | Self::Gzip => "the file is an archive inside an archive; unpack it first",
            Self::OtherArchive(name) => &format!(
                "the file is a {name} archive, but only zip and gzip can be read; unpack it first"
            ),
            Self::GitLfsPointer => {
                "the file is a Git LFS pointer, not the model; download its content with `git lfs pull`"
            }
            Self::Html => "the file is an HTML page, not Part 21; download the raw file",
            Self::IfcXml => "the file is ifcXML, not Part 21; export the model as `.ifc`",
            Self::Xml => "the file is XML, not Part 21",
            Self::Pdf => "the file is a PDF document, not Part 21",
            Self::Empty => "the file is empty",
            Self::Part21 | Self::Unknown => {
                "the file is not Part 21 or JSON: it does not start with `ISO-10303-21;` or `{`"
            }
        };
        Error::unreadable(message, None)
    }
}
