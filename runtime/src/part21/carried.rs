//! Text that is carried from one file to the next, in an encoding that may be unknown.
//!
//! The bytes `D6 A7 BC DC` are two Chinese characters in GBK, but nothing in a file says that it is
//! in GBK. Rules and programs get the guess `Ö§¼Ü`, and the writer gets the four bytes.
//!
//! Part 21 text is put together in a `String`, where it is ASCII but for such bytes. There each is
//! the character of the same number ([`push_bytes`]), until [`to_bytes`] undoes that.

use std::borrow::Cow;

/// Text that is written back as it came.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Carried(Vec<u8>);

impl Carried {
    /// Without the blanks around it, and with LF line ends.
    pub(crate) fn new(text: &[u8]) -> Self {
        let text = text.trim_ascii();
        let bytes = text
            .iter()
            .enumerate()
            .filter_map(|(at, &byte)| match byte {
                b'\r' => (text.get(at + 1) != Some(&b'\n')).then_some(b'\n'),
                _ => Some(byte),
            });
        Self(bytes.collect())
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub(crate) fn push_to(&self, out: &mut String) {
        push_bytes(out, &self.0);
    }
}

/// What stood between the apostrophes of a string whose value is only a guess.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spelling(pub Box<[u8]>);

impl Spelling {
    pub(crate) fn push_to(&self, out: &mut String) {
        out.push('\'');
        push_bytes(out, &self.0);
        out.push('\'');
    }

    /// Whether the value is still a guess in a file that proves to be UTF-8 throughout.
    pub(crate) fn is_needed_in_utf8(&self) -> bool {
        self.0.is_ascii()
    }
}

/// Each run of bytes beyond ASCII as UTF-8 if it is that, and else as windows-1252.
pub(crate) fn guess(bytes: &[u8]) -> Cow<'_, str> {
    let of_run = |run| {
        let as_windows = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(run).0;
        str::from_utf8(run).map_or_else(as_windows, Cow::Borrowed)
    };
    str::from_utf8(bytes).map_or_else(
        |_| {
            let runs = bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii());
            Cow::Owned(runs.map(of_run).collect())
        },
        Cow::Borrowed,
    )
}

pub(crate) fn push_bytes(out: &mut String, bytes: &[u8]) {
    out.push_str(&encoding_rs::mem::decode_latin1(bytes));
}

pub(crate) fn to_bytes(text: &str) -> Cow<'_, [u8]> {
    encoding_rs::mem::encode_latin1_lossy(text)
}
