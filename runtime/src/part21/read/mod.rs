//! From a stream to a model.
//!
//! The stream is cut into chunks, which threads scan on the guess that each starts between two
//! statements. They are added to the model in order. When one turns out to end inside a statement,
//! the scan of the next is thrown away and its text is scanned again behind that statement.

mod chunks;
mod log;
mod outline;

use std::collections::HashSet;

use chunks::{Chunk, Chunks};
pub(crate) use outline::Outline;

use super::scan::{Piece, Scanner, Stop};
use crate::input::Stream;
use crate::parallel::Pipeline;
use crate::store::Unlinked;
use crate::{Error, Finding, FindingKind, Header, Model, ReadOptions, Schema};

const HEADER_CHUNK_SIZE: usize = 4096;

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

    pub(crate) fn load(mut self, schema: &Schema) -> Result<Model, Error> {
        let options = &self.options;
        let mut loader = ModelLoader::new(schema, self.outline, options);
        // The text from the start of a statement that no chunk has finished yet.
        let mut unfinished = Vec::new();
        let mut next_try = 0;
        Pipeline {
            new_worker: || {
                (
                    Chunk::default(),
                    Scanner::new(Some(schema), options.max_nesting),
                )
            },
            take: |(chunk, _): &mut (Chunk, _)| Ok(self.chunks.next(chunk, options.chunk_size)?),
            work: |(chunk, scanner): &mut (Chunk, Scanner<'_>)| {
                scanner.scan(&chunk.text, chunk.is_last)
            },
            finish: |(chunk, scanner): &mut (Chunk, Scanner<'_>)| {
                if unfinished.is_empty() {
                    unfinished.extend_from_slice(&chunk.text[scanner.piece.len..]);
                } else {
                    unfinished.extend_from_slice(&chunk.text);
                    if unfinished.len() < next_try && !chunk.is_last {
                        return Ok(());
                    }
                    scanner.scan(&unfinished, chunk.is_last);
                    unfinished.drain(..scanner.piece.len);
                }
                // Doubling keeps the time for one long statement linear.
                next_try = 2 * unfinished.len();
                loader.add(&mut scanner.piece)
            },
        }
        .run()?;
        Ok(loader.finish())
    }
}

/// Makes a model of pieces, given in order.
pub(crate) struct ModelLoader<'s> {
    pub outline: Outline,
    schema: &'s Schema,
    options: &'s ReadOptions,
    store: Unlinked<'s>,
}

impl<'s> ModelLoader<'s> {
    pub(crate) fn new(schema: &'s Schema, outline: Outline, options: &'s ReadOptions) -> Self {
        Self {
            outline,
            schema,
            options,
            store: Unlinked::new(schema, options.max_combinations),
        }
    }

    pub(crate) fn add(&mut self, piece: &mut Piece) -> Result<(), Error> {
        let first_record = self.store.len();
        self.store.append(&piece.batch, self.outline.line)?;
        self.outline.absorb(piece, first_record);
        match piece.stop {
            Stop::TooDeep => Err(self.options.too_deep(self.outline.line)),
            _ => Ok(()),
        }
    }

    pub(crate) fn finish(self) -> Model {
        let mut outline = self.outline;
        let Outline {
            log,
            sections,
            external,
            anchor_lines,
            ..
        } = &mut outline;
        let outside: HashSet<_> = external.iter().map(|&(number, _)| number).collect();
        let error = |message: String| Finding::error(FindingKind::Syntax, message);
        let store = self.store.link(external.iter().map(|&(number, _)| number), &sections.anchored, |store, index| {
            let number = store.number(index);
            let first = store.find(number).and_then(|first| store.line(first)).unwrap_or_default();
            let message = format!("#{number} is already defined on line {first}, which is the one that references reach");
            log.add(error(message).on_instance(number), store.line(index));
        });
        for &(number, line) in external
            .iter()
            .filter(|&&(number, _)| store.find(number).is_some())
        {
            log.add(
                error(format!(
                    "#{number} is both an external reference and an instance"
                ))
                .on_instance(number),
                line,
            );
        }
        for (number, &line) in sections.anchored.iter().zip(&*anchor_lines) {
            if store.find(*number).is_none() && !outside.contains(number) {
                log.add(
                    error(format!(
                        "an anchor refers to #{number}, which is not in the file"
                    )),
                    line,
                );
            }
        }
        let (header, sections, read_findings) = outline.finish(self.schema);
        Model::from_parts(self.schema, store, header, sections, read_findings)
    }
}
