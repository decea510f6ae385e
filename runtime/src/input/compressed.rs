//! Zipped and gzipped files.

use std::io::{self, Cursor, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use flate2::read::MultiGzDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::Stream;
use crate::{Error, ReadLimit};

/// Without a stated limit, a file may expand to this, plus [`RATIO`] times its size. Real files
/// shrink 5 to 20 times, and a bomb 1,000 times.
const ALLOWANCE: u64 = 32 << 20;
const RATIO: u64 = 100;

/// The file that edition 3 makes the root of an archive.
const ROOT: &str = "ISO-10303.p21";
const EXTENSIONS: [&str; 6] = [".stp", ".step", ".p21", ".ifc", ".stpnc", ".json"];

/// A decompressor.
trait Expand: Read + Send {
    /// The compressed bytes that it has taken.
    fn taken(&self) -> u64;
}

struct Limited<D> {
    decoder: D,
    given: u64,
    limit: Option<u64>,
}

impl<D: Expand> Read for Limited<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .decoder
            .read(buffer)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => damaged(format!(
                    "it is cut short, after {} bytes of text",
                    self.given
                )),
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => damaged(error),
                _ => error,
            })?;
        self.given += len as u64;
        let value = self
            .limit
            .unwrap_or_else(|| ALLOWANCE + RATIO * self.decoder.taken());
        if self.given > value {
            return Err(io::Error::other(Error::OverLimit {
                limit: ReadLimit::Decompressed,
                value,
                line: None,
            }));
        }
        Ok(len)
    }
}

fn damaged(reason: impl std::fmt::Display) -> io::Error {
    io::Error::other(Error::unreadable(
        format!("the compressed file cannot be read: {reason}"),
        None,
    ))
}

impl Expand for MultiGzDecoder<io::Take<Stream<'_>>> {
    fn taken(&self) -> u64 {
        u64::MAX - self.get_ref().limit()
    }
}

pub(super) fn gunzip(stream: Stream<'_>, limit: Option<u64>) -> Result<Stream<'_>, Error> {
    Ok(Box::new(Limited {
        decoder: MultiGzDecoder::new(stream.take(u64::MAX)),
        given: 0,
        limit,
    }))
}

/// A file in a zip archive.
struct ZipMember {
    content: CrcReader<Stream<'static>>,
    checksum: u32,
    compressed_size: u64,
}

impl Read for ZipMember {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.content.read(buffer)? {
            0 if !buffer.is_empty() && self.content.crc().sum() != self.checksum => {
                Err(damaged("its checksum is wrong"))
            }
            len => Ok(len),
        }
    }
}

impl Expand for ZipMember {
    fn taken(&self) -> u64 {
        self.compressed_size
    }
}

/// An archive's directory is at its end, so the compressed bytes are held in memory.
pub(super) fn unzip(mut stream: Stream<'_>, limit: Option<u64>) -> Result<Stream<'_>, Error> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    let mut archive = ZipArchive::new(Cursor::new(&bytes)).map_err(damaged)?;
    let name = choose(archive.file_names().collect())?;
    let entry = archive
        .by_index_raw(archive.index_for_name(name).unwrap_or_default())
        .map_err(damaged)?;
    if entry.encrypted() {
        return Err(damaged("it is encrypted").into());
    }
    let (method, checksum) = (entry.compression(), entry.crc32());
    let compressed_size = entry.compressed_size().min(bytes.len() as u64);
    let start = entry
        .data_start()
        .ok_or_else(|| damaged("it has no content"))?;
    drop(entry);
    let mut raw = Cursor::new(bytes);
    raw.set_position(start);
    let raw = raw.take(compressed_size);
    let content: Stream<'static> = match method {
        CompressionMethod::STORE => Box::new(raw),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(raw)),
        _ => return Err(damaged("its method is not Deflate").into()),
    };
    let decoder = ZipMember {
        content: CrcReader::new(content),
        checksum,
        compressed_size,
    };
    Ok(Box::new(Limited {
        decoder,
        given: 0,
        limit,
    }))
}

/// The one model among the names in an archive.
fn choose(mut names: Vec<&str>) -> Result<&str, Error> {
    names.retain(|name| !name.ends_with('/') && !name.starts_with("__MACOSX/"));
    let has = |name: &str, extension: &str| name.to_ascii_lowercase().ends_with(extension);
    let preferences: [&dyn Fn(&&str) -> bool; 3] = [
        &|name| *name == ROOT,
        &|name| EXTENSIONS.iter().any(|extension| has(name, extension)),
        &|name| !has(name, ".json"),
    ];
    for is_preferred in preferences {
        if names.iter().any(is_preferred) {
            names.retain(is_preferred);
        }
    }
    match names[..] {
        [name] => Ok(name),
        [] => Err(Error::unreadable("the archive is empty", None)),
        [first, second, ..] => {
            let message = format!(
                "the archive holds {} files, such as {first} and {second}; unpack it and name one",
                names.len()
            );
            Err(Error::unreadable(message, None))
        }
    }
}
