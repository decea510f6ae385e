//! From the bytes of a file to text in which ASCII is itself.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{ReadOptions, Stream};
use crate::Error;

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";
/// A file shows what it is within this many bytes.
const START: u64 = 4096;

fn read_start(stream: &mut Stream<'_>) -> io::Result<Vec<u8>> {
    let mut start = Vec::with_capacity(START as usize);
    stream.take(START).read_to_end(&mut start)?;
    Ok(start)
}

fn rejoin<'a>(start: &[u8], rest: Stream<'a>) -> Stream<'a> {
    // A terminal would wait for a second end of input.
    let has_more = start.len() + UTF_8_MARK.len() >= START as usize;
    Box::new(Cursor::new(start.to_vec()).chain(rest.take(if has_more { u64::MAX } else { 0 })))
}

pub(super) struct DecodedText<'a> {
    pub start: Vec<u8>,
    /// The whole text, with its start.
    pub stream: Stream<'a>,
    /// What Part 21 does not allow about the encoding.
    pub oddity: Option<&'static str>,
}

pub(super) fn to_text<'a>(
    mut stream: Stream<'a>,
    options: &ReadOptions,
) -> Result<DecodedText<'a>, Error> {
    let mut start = read_start(&mut stream)?;
    if let [0x1F, 0x8B, ..] | [b'P', b'K', 3 | 5, 4 | 6, ..] = start[..] {
        stream = decompress(&start, stream, options)?;
        start = read_start(&mut stream)?;
    }
    let mut oddity = None;
    let encoding = match start[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Error::unreadable(
                "the file is in UTF-32; save it as UTF-8",
                None,
            ));
        }
        _ if start.starts_with(UTF_8_MARK) => {
            start.drain(..UTF_8_MARK.len());
            oddity = Some("the file starts with a byte-order mark, which Part 21 does not have");
            None
        }
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => options.encoding.map(|encoding| encoding.0),
    };
    if encoding.is_some_and(|encoding| [UTF_16LE, UTF_16BE].contains(&encoding)) {
        oddity = Some("the file is in UTF-16, which Part 21 does not allow");
    }
    if encoding.is_some() {
        stream = Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .build(rejoin(&start, stream)),
        );
        start = read_start(&mut stream)?;
    }
    let stream = rejoin(&start, stream);
    Ok(DecodedText {
        start,
        stream,
        oddity,
    })
}

#[cfg(feature = "compressed")]
fn decompress<'a>(
    start: &[u8],
    rest: Stream<'a>,
    options: &ReadOptions,
) -> Result<Stream<'a>, Error> {
    let open = if start.starts_with(b"PK") {
        super::compressed::unzip
    } else {
        super::compressed::gunzip
    };
    open(rejoin(start, rest), options.max_decompressed)
}

#[cfg(not(feature = "compressed"))]
fn decompress<'a>(_: &[u8], _: Stream<'a>, _: &ReadOptions) -> Result<Stream<'a>, Error> {
    Err(Error::unreadable(
        "reading a zipped or gzipped file needs the `compressed` feature",
        None,
    ))
}

/// Refuses what is plainly something else, rather than report each of its lines.
pub(super) fn require_part21(start: &[u8]) -> Result<(), Error> {
    let mut visible = start.to_ascii_uppercase();
    visible.retain(|&byte| byte > b' ');
    let has = |word: &str| memchr::memmem::find(&visible, word.as_bytes()).is_some();
    let is_long_preamble = start.len() + UTF_8_MARK.len() >= START as usize
        && (visible.is_empty() || visible.starts_with(b"/*"));
    if has("ISO-10303-21;")
        || visible.starts_with(b"HEADER;")
        || visible.starts_with(b"DATA;")
        || is_long_preamble
    {
        return Ok(());
    }
    let message = match visible.first() {
        None => "the file is empty",
        Some(b'<') => "the file is XML, not Part 21",
        Some(_) => "the file is not Part 21 or JSON: it does not start with `ISO-10303-21;` or `{`",
    };
    Err(Error::unreadable(message, None))
}
