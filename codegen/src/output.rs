//! From tokens to formatted text.
//!
//! Each item is formatted alone, which leaves a blank line between items, keeps memory small, and
//! lets all cores share the work of an unoptimised build script.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use proc_macro2::TokenStream;
use quote::quote;

use crate::print::{self, INDENT};

/// The writers recurse as deep as the longest expression. Unused stack costs nothing.
const STACK: usize = 256 << 20;

/// A piece of the output, in order.
pub(crate) enum OutputPiece {
    /// Items that stand together, without blank lines.
    Items(TokenStream),
    /// The attributes, visibility and name of a module, whose pieces follow.
    Open(TokenStream),
    Close,
}

/// Makes some pieces, at a known depth of modules, on any thread.
pub(crate) struct Job<'a> {
    depth: usize,
    pieces: Box<dyn Fn() -> Vec<OutputPiece> + Sync + 'a>,
}

#[derive(Default)]
pub(crate) struct Output<'a> {
    jobs: Vec<Job<'a>>,
    depth: usize,
}

impl<'a> Output<'a> {
    /// Adds pieces that close every module that they open.
    pub(crate) fn add(&mut self, pieces: impl Fn() -> Vec<OutputPiece> + Sync + 'a) {
        self.jobs.push(Job {
            depth: self.depth,
            pieces: Box::new(pieces),
        });
    }

    pub(crate) fn items(&mut self, items: impl Fn() -> TokenStream + Sync + 'a) {
        self.add(move || vec![OutputPiece::Items(items())]);
    }

    pub(crate) fn module(
        &mut self,
        head: impl Fn() -> TokenStream + Sync + 'a,
        contents: impl FnOnce(&mut Self),
    ) {
        self.add(move || vec![OutputPiece::Open(head())]);
        self.depth += 1;
        contents(self);
        self.add(|| vec![OutputPiece::Close]);
        self.depth -= 1;
    }

    /// The text after `header`. It does not depend on the number of threads.
    pub(crate) fn render(&self, header: &str) -> String {
        let next = AtomicUsize::new(0);
        let work = || {
            let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            positions
                .map_while(|at| Some((at, self.jobs.get(at)?.render())))
                .collect::<Vec<_>>()
        };
        let mut done = thread::scope(|scope| {
            let threads = thread::available_parallelism()
                .map_or(1, usize::from)
                .min(8);
            let spawn = |_| {
                thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, work)
                    .ok()
            };
            let workers: Vec<_> = (0..threads).filter_map(spawn).collect();
            let mut done = if workers.is_empty() {
                work()
            } else {
                Vec::new()
            };
            for worker in workers {
                done.extend(
                    worker
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                );
            }
            done
        });
        done.sort_unstable_by_key(|(position, _)| *position);
        let mut text = header.to_owned();
        for (_, blocks) in done {
            for block in blocks {
                if !(text.ends_with("{\n") || block.trim() == "}") {
                    text.push('\n');
                }
                text.push_str(&block);
            }
        }
        text
    }
}

impl Job<'_> {
    fn render(&self) -> Vec<String> {
        let mut margin = self.depth * INDENT;
        let mut blocks = Vec::new();
        for piece in (self.pieces)() {
            match piece {
                OutputPiece::Items(items) if items.is_empty() => {}
                OutputPiece::Items(items) => blocks.push(print::items(items, margin)),
                OutputPiece::Open(head) => {
                    let empty = print::items(quote!(#head {}), margin);
                    blocks.push(format!("{}\n", empty.trim_end().trim_end_matches('}')));
                    margin += INDENT;
                }
                OutputPiece::Close => {
                    margin -= INDENT;
                    blocks.push(format!("{:margin$}}}\n", ""));
                }
            }
        }
        blocks
    }
}
