//! A gzip file: members one after another, perhaps with padding.

use std::io::{self, BufRead, BufReader, Read, Take};

use flate2::bufread::GzDecoder;

use super::{Expand, Stream, damaged, limited};
use crate::Error;

/// The limit counts what has been taken.
type GzipSource<'a> = BufReader<Take<Stream<'a>>>;

struct GzipMembers<'a> {
    /// None after the last.
    current: Option<GzDecoder<GzipSource<'a>>>,
    taken: u64,
}

impl Read for GzipMembers<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let len = member.read(buffer)?;
            self.taken = u64::MAX - member.get_ref().get_ref().limit();
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let has_more = reach_member(member.get_mut())?;
            let source = self.current.take().filter(|_| has_more);
            self.current = source.map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

impl Expand for GzipMembers<'_> {
    fn taken(&self) -> u64 {
        self.taken
    }
}

/// Skips the zeros that fill a block, and the line end that a transfer adds. False at the end.
fn reach_member(source: &mut GzipSource<'_>) -> io::Result<bool> {
    loop {
        match source.fill_buf()? {
            [] => return Ok(false),
            [0x1F, ..] => return Ok(true),
            [0 | 0x1A | b' ' | b'\r' | b'\n', ..] => source.consume(1),
            _ => return Err(damaged("other data follows its end")),
        }
    }
}

pub(in crate::input) fn gunzip(
    stream: Stream<'_>,
    limit: Option<u64>,
) -> Result<Stream<'_>, Error> {
    let source = BufReader::with_capacity(32 << 10, stream.take(u64::MAX));
    let members = GzipMembers {
        current: Some(GzDecoder::new(source)),
        taken: 0,
    };
    Ok(limited(members, limit))
}
