//! From the bytes of a file to text in which ASCII is itself.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::content::{Content, START, UTF_8_MARK};
use super::{ReadOptions, Stream};
use crate::Error;

fn read_start(stream: &mut Stream<'_>) -> io::Result<Vec<u8>> {
    let mut start = Vec::with_capacity(START);
    stream.take(START as u64).read_to_end(&mut start)?;
    Ok(start)
}

fn rejoin<'a>(start: &[u8], rest: Stream<'a>) -> Stream<'a> {
    // A terminal would wait for a second end of input.
    let has_more = start.len() + UTF_8_MARK.len() >= START;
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
    if let Content::Zip | Content::Gzip = Content::of(&start) {
        stream = decompress(&start, stream, options)?;
        start = read_start(&mut stream)?;
    }
    // Decoding would hide what these are.
    if let content @ (Content::Zip | Content::Gzip | Content::OtherArchive(_)) = Content::of(&start)
    {
        return Err(content.refusal());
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
            oddity = Some("the file starts with a byte-order mark, which Part 21 does not allow");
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
