//! Cuts a stream where a statement probably ends.

use std::io::{self, Read};

use crate::input::Stream;

/// Text that ends in a `;`, or at the end of the file. The `;` may be in a string or a comment.
#[derive(Default)]
pub(super) struct Chunk {
    pub text: Vec<u8>,
    pub is_last: bool,
}

pub(super) struct Chunks<'a> {
    /// None once it has ended.
    stream: Option<Stream<'a>>,
    /// Read, and not given out yet. None once the last chunk is.
    rest: Option<Vec<u8>>,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(stream: Stream<'a>) -> Self {
        Self {
            stream: Some(stream),
            rest: Some(Vec::new()),
        }
    }

    /// Fills the chunk, reading at least `size` more bytes if there are so many. False at the end.
    pub(super) fn next(&mut self, chunk: &mut Chunk, mut size: usize) -> io::Result<bool> {
        let Some(mut rest) = self.rest.take() else {
            return Ok(false);
        };
        chunk.text.clear();
        chunk.text.append(&mut rest);
        while let Some(stream) = &mut self.stream {
            let from = chunk.text.len();
            chunk.text.try_reserve(size)?;
            if stream.take(size as u64).read_to_end(&mut chunk.text)? < size {
                self.stream = None;
            } else if let Some(cut) = cut(&chunk.text[from..]) {
                rest.extend(chunk.text.drain(from + cut..));
                self.rest = Some(rest);
                break;
            }
            size = size.max(chunk.text.len() / 4);
        }
        chunk.is_last = self.rest.is_none();
        Ok(true)
    }

    /// Gives back the end of the latest chunk.
    pub(super) fn unread(&mut self, text: &[u8]) {
        self.rest
            .get_or_insert_default()
            .splice(..0, text.iter().copied());
    }
}

fn cut(text: &[u8]) -> Option<usize> {
    let ends = || memchr::memrchr_iter(b';', text).map(|semicolon| semicolon + 1);
    let is_likely = |&end: &usize| matches!(text.get(end), Some(b'\n' | b'\r' | b'#'));
    ends().take(64).find(is_likely).or_else(|| ends().next())
}
