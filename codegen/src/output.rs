//! From tokens to formatted text.
//!
//! Each item is formatted alone, which leaves a blank line between items, keeps memory small, and
//! lets all cores share the work of an unoptimised build script.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use proc_macro2::TokenStream;
use quote::quote;

use crate::Error;
use crate::docs::DOC_BREAK;

/// `syn` and `prettyplease` recurse as deep as the longest expression. Unused stack costs nothing.
const STACK: usize = 256 << 20;
const INDENT: &str = "    ";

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
    pub(crate) fn render(&self, header: &str) -> Result<String, Error> {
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
            for block in blocks.map_err(|error| Error::Internal(error.to_string()))? {
                if !(text.ends_with("{\n") || block.trim() == "}") {
                    text.push('\n');
                }
                text.push_str(&block);
            }
        }
        Ok(text)
    }
}

impl Job<'_> {
    fn render(&self) -> syn::Result<Vec<String>> {
        let mut depth = self.depth;
        let mut blocks = Vec::new();
        for piece in (self.pieces)() {
            match piece {
                OutputPiece::Items(items) if items.is_empty() => {}
                OutputPiece::Items(items) => blocks.push(indented(&formatted(items)?, depth)),
                OutputPiece::Open(head) => {
                    let empty = formatted(quote!(#head {}))?;
                    blocks.push(indented(empty.trim_end().trim_end_matches('}'), depth));
                    depth += 1;
                }
                OutputPiece::Close => {
                    depth -= 1;
                    blocks.push(indented("}", depth));
                }
            }
        }
        Ok(blocks)
    }
}

fn formatted(items: TokenStream) -> syn::Result<String> {
    Ok(prettyplease::unparse(&syn::parse2(items)?))
}

/// No literal of ours spans lines, so every line can be moved.
fn indented(text: &str, depth: usize) -> String {
    let margin = INDENT.repeat(depth);
    let mut moved = String::with_capacity(text.len() * 2);
    let mut follows_method = false;
    for line in text.lines() {
        if follows_method && line != "}" && line.starts_with(INDENT) {
            moved.push('\n');
        }
        follows_method = line == "    }" && text.starts_with("impl");
        match line
            .split_once("/// ")
            .filter(|(before, _)| before.trim().is_empty())
        {
            Some((before, comment)) => {
                for part in comment.split(DOC_BREAK) {
                    let blank = if part.is_empty() { "" } else { " " };
                    moved.extend([&margin, before, "///", blank, part.trim_end(), "\n"]);
                }
            }
            None => moved.extend([&margin, line, "\n"]),
        }
    }
    moved
}
