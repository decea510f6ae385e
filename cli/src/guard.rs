//! Keeps a command from writing over what it reads.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use express_semantics::Checker;
use file_id::FileId;

use crate::files::{is_stream, once_created};
use crate::status::Failure;

/// The inputs of one command. Files are compared by identity, so no name or link gets past it.
#[derive(Default)]
pub struct Guard {
    files: Vec<PathBuf>,
    checkers: Vec<Checker>,
    /// Folders are only searched once an output turns out to exist.
    by_identity: OnceLock<HashMap<FileId, PathBuf>>,
}

/// A path that the [`Guard`] has let through. Nothing is written without one.
#[derive(Clone, Copy)]
pub struct Destination<'p>(&'p Path);

impl<'p> Destination<'p> {
    /// For a command whose job is to rewrite this file.
    pub fn in_place(path: &'p Path) -> Self {
        Self(path)
    }

    pub fn path(self) -> &'p Path {
        self.0
    }
}

impl Guard {
    /// Protects a file, or whatever is redirected to standard input if it is `-`.
    pub fn file(mut self, path: &Path) -> Self {
        self.files.push(path.to_owned());
        self
    }

    /// Protects every schema, annex and mapping file that the checker may read.
    pub fn schemas(mut self, checker: &Checker) -> Self {
        self.checkers.push(checker.clone());
        self
    }

    /// Refuses an output that is one of the inputs.
    pub fn allow<'p>(&self, output: &'p Path) -> Result<Destination<'p>, Failure> {
        let input = identity(output, STANDARD_OUTPUT).and_then(|id| self.inputs().get(&id));
        let alias = match input {
            None => return Ok(Destination(output)),
            Some(input) if is_stream(input) => " (it is standard input)".into(),
            Some(input) if input != output => format!(" (it is {})", input.display()),
            Some(_) => String::new(),
        };
        let message = format!(
            "this file is an input{alias}, so the output must not replace it; choose another \
             output file"
        );
        Err(Failure(message).in_file(output))
    }

    fn inputs(&self) -> &HashMap<FileId, PathBuf> {
        self.by_identity.get_or_init(|| {
            let searched = self.checkers.iter().flat_map(Checker::possible_inputs);
            let paths = searched.chain(self.files.iter().cloned());
            paths
                .filter_map(|path| Some((identity(&path, STANDARD_INPUT)?, path)))
                .collect()
        })
    }
}

const STANDARD_INPUT: &str = "/dev/stdin";
const STANDARD_OUTPUT: &str = "/dev/stdout";

/// Only a regular file has content to lose: one terminal is often both input and output.
fn identity(path: &Path, stream: &str) -> Option<FileId> {
    let path = if is_stream(path) {
        stream.into()
    } else {
        once_created(path)
    };
    file_id::get_file_id(&path).ok().filter(|_| path.is_file())
}
