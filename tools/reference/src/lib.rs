//! Writes a reference site for EXPRESS schemas: a linked page for each declaration, with its
//! diagram, and a search box. It is plain files, and needs no server.
//!
//! ```
//! use express_reference::Site;
//! use express_semantics::Checker;
//!
//! let text = "SCHEMA shop; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;";
//! let program = Checker::new().text("shop.exp", text).check()?.program.expect("no errors");
//!
//! let folder = tempfile::tempdir()?;
//! Site::new(&program).write(&folder)?;
//! assert!(folder.path().join("schema-shop/entity-part.html").is_file());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod address;
mod book;
mod html;
mod mapping;
mod search;
mod syntax;
mod users;
mod words;

use std::path::{Path, PathBuf};
use std::{fs, io};

use express_parser::SourceFile;
pub use express_semantics;
use express_semantics::Program;
use rayon::prelude::*;

use book::Book;

const ASSETS: [(&str, &str); 2] = [
    ("style.css", include_str!("../assets/style.css")),
    ("search.js", include_str!("../assets/search.js")),
];

/// The reference site of a program: every schema in it, imported ones too.
#[derive(Clone, Debug)]
#[must_use]
pub struct Site<'p> {
    program: &'p Program,
    mappings: Vec<SourceFile>,
}

/// What [`Site::write`] wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The page to open first.
    pub index: PathBuf,
    /// How many pages there are.
    pub pages: usize,
}

/// Why a site was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be written.
    #[error("cannot write {path:?}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}

impl<'p> Site<'p> {
    /// A site with no mappings.
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            mappings: Vec::new(),
        }
    }

    /// Shows a module's `.mapping` file beside the entities that it maps.
    ///
    /// The file is shown as it is written; `express-mapping` checks it. It is left out if its ARM
    /// is not in the program, or has a mapping already.
    ///
    /// ```
    /// use express_reference::Site;
    /// use express_semantics::{Checker, SourceFile};
    ///
    /// let text = "SCHEMA arm; ENTITY item; END_ENTITY; END_SCHEMA;
    ///             SCHEMA mim; ENTITY part; END_ENTITY; END_SCHEMA;";
    /// let mapping = "MAPPING 1 FROM arm TO mim; ENTITY item : part; END_ENTITY;";
    /// let program = Checker::new().text("shop.exp", text).check()?.program.ok_or("errors")?;
    ///
    /// let folder = tempfile::tempdir()?;
    /// Site::new(&program).mapping(SourceFile::new("shop.mapping", mapping)).write(&folder)?;
    /// assert!(folder.path().join("schema-arm/mapping.html").is_file());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mapping(mut self, file: SourceFile) -> Self {
        self.mappings.push(file);
        self
    }

    /// Writes the site into a folder, which is created if need be. Files of the same names are
    /// replaced, and nothing is deleted.
    ///
    /// # Errors
    ///
    /// When a file or folder cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<Written, Error> {
        let write = |path: &Path, text: &str| {
            fs::write(path, text).map_err(|source| Error::Io {
                path: path.to_owned(),
                source,
            })
        };
        self.write_through(folder.as_ref(), |_| Ok(()), write)
    }

    /// Like [`write`](Self::write), but `approve` sees every path before `write` gets any file.
    #[doc(hidden)]
    pub fn write_through<E: From<Error> + Send>(
        &self,
        folder: &Path,
        approve: impl Fn(&Path) -> Result<(), E>,
        write: impl Fn(&Path, &str) -> Result<(), E> + Sync,
    ) -> Result<Written, E> {
        let book = Book::new(self.program, &self.mappings);
        let index = search::index(&book);
        let assets = ASSETS.into_iter().chain([("search-index.js", &*index)]);
        let assets: Vec<_> = assets
            .map(|(name, text)| (folder.join(name), text))
            .collect();
        let place = |&page| {
            let link = book.addresses.link(None, page).unwrap_or_default();
            (folder.join(link), page)
        };
        let pages: Vec<_> = book.addresses.pages().iter().map(place).collect();
        assets.iter().try_for_each(|(path, _)| approve(path))?;
        pages.iter().try_for_each(|(path, _)| approve(path))?;

        let schema_folders = book.addresses.folders().iter().map(|it| folder.join(it));
        for path in [folder.to_owned()].into_iter().chain(schema_folders) {
            fs::create_dir_all(&path).map_err(|source| Error::Io { path, source })?;
        }
        assets
            .iter()
            .try_for_each(|(path, text)| write(path, text))?;
        (pages.par_iter()).try_for_each(|(path, page)| write(path, &html::page(&book, *page)))?;
        Ok(Written {
            index: folder.join(address::INDEX),
            pages: pages.len(),
        })
    }
}
