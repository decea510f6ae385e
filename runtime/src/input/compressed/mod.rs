//! Zipped and gzipped files, and the limit on their expansion.

mod gzip;
mod zip;

use std::io::{self, Read};

pub(super) use self::gzip::gunzip;
pub(super) use self::zip::unzip;
use super::Stream;
use crate::{Error, ReadLimit};

/// Without a stated limit, a file may expand to this, plus [`RATIO`] times its size. Real files
/// shrink 5 to 20 times, and a bomb 1,000 times.
const ALLOWANCE: u64 = 32 << 20;
const RATIO: u64 = 100;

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

fn limited<'a>(decoder: impl Expand + 'a, limit: Option<u64>) -> Stream<'a> {
    Box::new(Limited {
        decoder,
        given: 0,
        limit,
    })
}

impl<D: Expand> Read for Limited<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .decoder
            .read(buffer)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => damaged(format!(
                    "it is truncated after {} bytes of text",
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
