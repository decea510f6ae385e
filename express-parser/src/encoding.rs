//! The bytes of a schema file to text, and back.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const CTRL_Z: char = '\u{1A}';

/// How a file was stored, so that an edited text can be stored alike.
#[derive(Default)]
pub(crate) struct Storage {
    encoding: SourceEncoding,
    byte_order_mark: bool,
    crlf: bool,
    /// Whether decoding put U+FFFD in place of some bytes.
    is_damaged: bool,
}

#[derive(Default)]
enum SourceEncoding {
    #[default]
    Utf8,
    /// UTF-8 into which an older editor has put a few bytes of its own, or a legacy encoding in
    /// which some pairs happen to be UTF-8. It has the bytes of each character beyond ASCII, in order.
    Mixed(Vec<Box<[u8]>>),
    Utf16Le,
    Utf16Be,
    SingleByte(&'static encoding_rs::Encoding),
}

pub(crate) fn decode(bytes: Vec<u8>) -> (String, Storage) {
    let wide = |encoding: &'static encoding_rs::Encoding, name| {
        let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
        ((text.into_owned(), name), is_damaged)
    };
    let ((mut text, encoding), is_damaged) = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => wide(UTF_16LE, SourceEncoding::Utf16Le),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => wide(UTF_16BE, SourceEncoding::Utf16Be),
        _ => match String::from_utf8(bytes) {
            Ok(text) => ((text, SourceEncoding::Utf8), false),
            Err(error) => (decode_legacy(error.as_bytes()), false),
        },
    };
    let byte_order_mark = text.starts_with(BYTE_ORDER_MARK);
    if byte_order_mark {
        text.remove(0);
    }
    if text.trim_end().ends_with(CTRL_Z) {
        text.truncate(text.trim_end().trim_end_matches(CTRL_Z).len());
    }
    let carriage_return = memchr::memchr(b'\r', text.as_bytes());
    let crlf = carriage_return.is_some_and(|at| text[at..].starts_with("\r\n"));
    if carriage_return.is_some() {
        text = with_line_feeds(text);
    }
    (
        text,
        Storage {
            encoding,
            byte_order_mark,
            crlf,
            is_damaged,
        },
    )
}

/// `text` with LF for every CRLF and CR.
pub(crate) fn with_line_feeds(text: impl Into<String>) -> String {
    let mut bytes = text.into().into_bytes();
    let (mut start, mut length) = (0, 0);
    while let Some(end) = memchr::memchr(b'\r', &bytes[start..]).map(|it| start + it) {
        bytes[end] = b'\n';
        bytes.copy_within(start..=end, length);
        length += end + 1 - start;
        start = end + 1 + usize::from(bytes.get(end + 1) == Some(&b'\n'));
    }
    bytes.drain(length..start);
    String::from_utf8(bytes).expect("only ASCII has changed")
}

fn decode_as(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

fn beyond_ascii(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !c.is_ascii())
}

fn decode_legacy(bytes: &[u8]) -> (String, SourceEncoding) {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().len() - chunk.valid().chars().count();
        invalid += chunk.invalid().len();
    }
    if valid < invalid && !bytes.starts_with(b"\xEF\xBB\xBF") {
        let code_page = guess_code_page(bytes);
        return (
            decode_as(code_page, bytes),
            SourceEncoding::SingleByte(code_page),
        );
    }
    let text = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &decode_as(WINDOWS_1252, chunk.invalid()))
        .collect();
    let mut spellings = Vec::new();
    for chunk in bytes.utf8_chunks() {
        spellings.extend(beyond_ascii(chunk.valid()).map(|c| c.to_string().into_bytes().into()));
        spellings.extend(chunk.invalid().chunks(1).map(Box::from));
    }
    (text, SourceEncoding::Mixed(spellings))
}

/// Cyrillic words are runs of high bytes, whereas accented letters sit among ASCII ones.
fn guess_code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let (mut together, mut mixed) = (0_usize, 0_usize);
    for pair in bytes.windows(2) {
        match *pair {
            [0xC0..=0xFF, 0xC0..=0xFF] => together += 1,
            [0xC0..=0xFF, other] | [other, 0xC0..=0xFF] if other.is_ascii_alphabetic() => {
                mixed += 1
            }
            _ => {}
        }
    }
    if together > mixed {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    }
}

impl Storage {
    /// The name of the encoding that bytes which are not Unicode were taken to be in.
    pub(crate) fn guess(&self) -> Option<&'static str> {
        match self.encoding {
            SourceEncoding::Utf8 | SourceEncoding::Utf16Le | SourceEncoding::Utf16Be => None,
            SourceEncoding::Mixed(_) => Some(WINDOWS_1252.name()),
            SourceEncoding::SingleByte(code_page) => Some(code_page.name()),
        }
    }

    /// Whether encoding `text` gives back the bytes of every character of `original` beyond ASCII.
    pub(crate) fn keeps_bytes(&self, text: &str, original: &str) -> bool {
        !self.is_damaged && beyond_ascii(text).eq(beyond_ascii(original))
    }

    pub(crate) fn encode(&self, text: &str, original: &str) -> Vec<u8> {
        let keeps_bytes = self.keeps_bytes(text, original);
        let mut text = if self.crlf {
            with_line_feeds(text).replace('\n', "\r\n")
        } else {
            text.to_owned()
        };
        if self.byte_order_mark {
            text.insert(0, BYTE_ORDER_MARK);
        }
        match &self.encoding {
            SourceEncoding::Mixed(spellings) if keeps_bytes => {
                let (mut bytes, mut spellings) = (Vec::new(), spellings.iter());
                for c in text.chars() {
                    match c.is_ascii() {
                        true => bytes.push(c as u8),
                        false => bytes.extend(spellings.next().into_iter().flatten()),
                    }
                }
                bytes
            }
            SourceEncoding::Utf8 | SourceEncoding::Mixed(_) => text.into_bytes(),
            SourceEncoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            SourceEncoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            SourceEncoding::SingleByte(code_page) => match code_page.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                (_, _, true) => text.as_bytes().to_vec(),
            },
        }
    }
}
