//! One check of some files, and what each name in them stands for.

mod declared;
mod mentions;
mod naming;
mod remarks;
mod search;
mod strings;
mod symbol;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use express_parser::{SourceFile, ast};
use express_semantics::editing::{Seen, Shelf, Survey, Tree};
use express_semantics::{Program, SchemaId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::positions::touches;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};
pub(crate) use mentions::{Mention, MentionForm};
pub(crate) use search::{Group, Search, files_that_spell, with_aliases};
pub(crate) use symbol::{Clause, Place, Symbol};

pub(crate) struct Analysis {
    pub survey: Survey,
    /// The files that the check read.
    files: FxHashMap<PathBuf, Arc<File>>,
    mentions: RefCell<FxHashMap<PathBuf, Rc<[Mention]>>>,
}

struct WorkspaceShelf<'w> {
    viewpoint: Viewpoint<'w>,
    reading: Reading,
    read: RefCell<FxHashMap<PathBuf, Arc<File>>>,
}

impl Shelf for WorkspaceShelf<'_> {
    fn file_of(&self, schema: &str) -> Option<SourceFile> {
        Some(self.viewpoint.file_of(schema)?.source.clone())
    }

    fn annex_of(&self, listing: &Path) -> Option<SourceFile> {
        let annex = (self.viewpoint.workspace).file(&listing.with_extension("annex"))?;
        Some(annex.source.clone())
    }

    fn schema_names(&self) -> Vec<&str> {
        self.viewpoint.schema_names().collect()
    }

    fn tree(&self, source: &SourceFile) -> Arc<Tree> {
        let file = self.viewpoint.workspace.file(source.path());
        let file = file.expect("a survey reads only the files that the shelf gave it");
        (self.read.borrow_mut()).insert(source.path().to_owned(), file.clone());
        file.tree(self.reading).clone()
    }
}

impl Analysis {
    /// Checks the subjects with all that they import. The first decides which files give those.
    pub fn new(workspace: &Workspace, subjects: &[Arc<File>], reading: Reading) -> Self {
        let viewpoint = Viewpoint::new(workspace, &subjects[0]);
        let mut seen = FxHashSet::default();
        let sources = subjects.iter().flat_map(|it| viewpoint.sources_for(it));
        let sources = sources.filter(|&it| seen.insert(it.path()));
        let sources = Vec::from_iter(sources.map(|it| it.source.clone()));
        let shelf = WorkspaceShelf {
            viewpoint,
            reading,
            read: RefCell::default(),
        };
        let survey = workspace.checker.survey(&sources, &shelf);
        let mut files = shelf.read.into_inner();
        files.extend((subjects.iter()).map(|it| (it.path().to_owned(), it.clone())));
        Self {
            survey: survey.expect("the lint codes were checked at the start"),
            files,
            mentions: RefCell::default(),
        }
    }

    pub fn program(&self) -> &Program {
        &self.survey.draft
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values()
    }

    /// The file of a schema or annex in the program.
    pub fn file(&self, source: &SourceFile) -> &Arc<File> {
        &self.files[source.path()]
    }

    /// Whether both readings give the same.
    pub fn is_whole(&self) -> bool {
        let is_whole =
            |it: &Arc<File>| it.kind == FileKind::Mapping || !it.has_broken_declaration();
        self.files().all(is_whole)
    }

    /// The SCHEMA blocks of a listing or an annex.
    pub fn blocks(&self, file: &File) -> Vec<(SchemaId, &ast::Schema)> {
        let blocks = self.program().schemas().filter_map(|(id, schema)| {
            let annex = schema.annex.iter().map(|it| (&it.source, &*it.ast));
            let mut texts = annex.chain([(&schema.source, &*schema.ast)]);
            Some((id, texts.find(|it| it.0.path() == file.path())?.1))
        });
        let mut blocks = Vec::from_iter(blocks);
        blocks.sort_by_key(|it| it.1.span);
        blocks
    }

    /// The block that holds an offset, or else the last before it, or else the first.
    pub fn block_at(&self, file: &File, offset: u32) -> Option<(SchemaId, &ast::Schema)> {
        let blocks = self.blocks(file);
        let next = blocks.partition_point(|it| it.1.span.start <= offset);
        blocks.get(next.saturating_sub(1)).copied()
    }

    /// What the checker took the name at `span` for.
    pub fn seen_at(&self, file: &File, span: Span) -> impl Iterator<Item = &Seen> {
        let all = self.survey.sightings.iter();
        let here = all.filter(move |it| it.span == span && self.is_in(it, file));
        here.map(|it| &it.seen)
    }

    /// Every name in a file that stands for something, in order of position.
    pub fn mentions(&self, file: &File) -> Rc<[Mention]> {
        let mut known = self.mentions.borrow_mut();
        let entry = known.entry(file.path().to_owned());
        Rc::clone(entry.or_insert_with(|| self.find_mentions(file).into()))
    }

    /// There are several where an attribute could be that of several entities.
    pub fn mentions_at(&self, file: &File, offset: u32) -> Vec<Mention> {
        let all = self.mentions(file);
        let before = &all[..all.partition_point(|it| it.span.start <= offset)];
        let span = before.last().map(|it| it.span);
        let span = span.filter(|&it| touches(it, offset));
        let first = before.partition_point(|it| Some(it.span) < span);
        span.map_or(Vec::new(), |_| before[first..].to_vec())
    }
}

/// The declaration of a schema that holds an offset.
pub(crate) fn declaration_at(block: &ast::Schema, offset: u32) -> Option<&ast::Declaration> {
    let declarations = &block.declarations;
    let next = declarations.partition_point(|it| it.span().start <= offset);
    (declarations[..next].last()).filter(|it| touches(it.span(), offset))
}
