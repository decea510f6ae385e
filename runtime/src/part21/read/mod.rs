//! From a stream to a model.
//!
//! The stream is cut into chunks, which threads scan on the guess that each starts between two
//! statements, under the schema that the thread saw last. They are added to the model in order. When
//! a guess turns out wrong, that scan is thrown away and the chunk is scanned again.

mod chunks;
mod editions;
mod governance;
mod loader;
mod log;
mod names;
mod outline;
mod scopes;

use chunks::{Chunk, Chunks};
pub(crate) use loader::ModelLoader;
pub(crate) use outline::Outline;

use super::scan::{Scanner, Stop};
use crate::input::Stream;
use crate::parallel::Pipeline;
use crate::sections::FileSchemas;
use crate::{Error, Finding, FindingKind, Header, Model, ReadOptions, Schema};

const HEADER_CHUNK_SIZE: usize = 4096;

struct ChunkJob<'s> {
    chunk: Chunk,
    scanner: Scanner<'s>,
    /// The schema that the scan started with.
    assumed: Option<&'s Schema>,
}

/// A file that is read as far as it can be without a schema.
pub(crate) struct Head<'a> {
    chunks: Chunks<'a>,
    outline: Outline,
    options: ReadOptions,
}

impl<'a> Head<'a> {
    /// `oddity` is a warning about the file's encoding.
    pub(crate) fn read(
        stream: Stream<'a>,
        oddity: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut head = Self {
            chunks: Chunks::new(stream),
            outline: Outline::new(options),
            options: options.clone(),
        };
        if let Some(message) = oddity {
            head.outline
                .log
                .add(Finding::warning(FindingKind::Syntax, message), 1);
        }
        let mut scanner = Scanner::new(None, options.max_nesting);
        let mut chunk = Chunk::default();
        let mut size = HEADER_CHUNK_SIZE.min(options.chunk_size);
        while !head.outline.is_past_header() && head.chunks.next(&mut chunk, size)? {
            scanner.scan(&chunk.text, chunk.is_last);
            head.outline.absorb(&mut scanner.piece, 0);
            let rest = &chunk.text[scanner.piece.len..];
            if !rest.is_empty() {
                head.chunks.unread(rest);
            }
            match scanner.piece.stop {
                Stop::End => {}
                Stop::Incomplete => size = size.max(rest.len()),
                Stop::Record => break,
                Stop::TooDeep => return Err(options.too_deep(head.outline.line)),
            }
        }
        Ok(head)
    }

    pub(crate) fn header(&self) -> &Header {
        &self.outline.header
    }

    pub(crate) fn load(self, schema: &Schema) -> Result<Model, Error> {
        let schemas = FileSchemas::new(&self.outline.header, schema);
        let mut loader = ModelLoader::new(&schemas, self.outline, &self.options);
        read_body(self.chunks, &mut loader, &schemas, &self.options)?;
        Ok(loader.finish())
    }
}

fn read_body<'s>(
    mut chunks: Chunks<'_>,
    loader: &mut ModelLoader<'s>,
    schemas: &'s FileSchemas,
    options: &ReadOptions,
) -> Result<(), Error> {
    // The text from the start of a statement that no chunk has finished yet.
    let mut unfinished = Vec::new();
    let mut next_try = 0;
    Pipeline {
        new_worker: || ChunkJob {
            chunk: Chunk::default(),
            scanner: Scanner::new(Some(schemas), options.max_nesting),
            assumed: None,
        },
        take: |job: &mut ChunkJob<'s>| Ok(chunks.next(&mut job.chunk, options.chunk_size)?),
        work: |job: &mut ChunkJob<'s>| {
            job.assumed = job.scanner.schema();
            job.scanner.scan(&job.chunk.text, job.chunk.is_last)
        },
        finish: |job: &mut ChunkJob<'s>| {
            let ChunkJob {
                chunk,
                scanner,
                assumed,
            } = job;
            let schema = loader.schema();
            if unfinished.is_empty() && *assumed == Some(schema) {
                unfinished.extend_from_slice(&chunk.text[scanner.piece.len..]);
            } else {
                unfinished.extend_from_slice(&chunk.text);
                if unfinished.len() < next_try && !chunk.is_last {
                    return Ok(());
                }
                scanner.enter(schema);
                scanner.scan(&unfinished, chunk.is_last);
                unfinished.drain(..scanner.piece.len);
            }
            // Doubling keeps the time for one long statement linear.
            next_try = 2 * unfinished.len();
            loader.add(&mut scanner.piece)
        },
    }
    .run()
}
