//! One version of one file, with what has been worked out from its text alone.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use express_mapping::compiler::editing as mapping;
use express_parser::editing::{Lexeme, lexemes, parse_mending};
use express_parser::{Limits, SourceFile, Span, ast, parse_with_limits, schema_names};
use express_semantics::editing::Tree;
use lsp_types::{Location, Uri};

use super::disk::Stamp;
use crate::positions::{ColumnUnit, Positions, line_starts};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Listing,
    Annex,
    Mapping,
}

impl FileKind {
    pub const EXTENSIONS: [(&str, Self); 3] = [
        ("exp", Self::Listing),
        ("annex", Self::Annex),
        ("mapping", Self::Mapping),
    ];

    pub fn of(path: &Path) -> Option<Self> {
        let mut kinds = Self::EXTENSIONS.into_iter();
        kinds.find_map(|(it, kind)| express_semantics::is_listed(path, it).then_some(kind))
    }
}

/// Where the text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keeper {
    Editor { version: i32 },
    Disk(Stamp),
}

/// What to make of a declaration that has a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Keep only its name, as `expressc check` does. Diagnostics need this.
    AsWritten,
    /// Guess the rest, so that the names in it can be found.
    Mended,
}

/// What is the same for every file of a session.
#[derive(Clone, Copy)]
pub(crate) struct TextSettings {
    pub limits: Limits,
    pub unit: ColumnUnit,
}

pub(crate) struct File {
    /// Its path has no symbolic links, so that each file has only one.
    pub source: SourceFile,
    /// As the editor spells it.
    pub uri: Uri,
    pub kind: FileKind,
    pub keeper: Keeper,
    /// The names of the schemas that it declares.
    pub schemas: Vec<String>,
    pub settings: TextSettings,
    line_starts: OnceLock<Vec<usize>>,
    as_written: OnceLock<Arc<Tree>>,
    mended: OnceLock<Arc<Tree>>,
}

impl File {
    pub fn new(source: SourceFile, uri: Uri, keeper: Keeper, settings: TextSettings) -> Self {
        let kind = FileKind::of(source.path()).unwrap_or(FileKind::Listing);
        let names = (kind == FileKind::Listing).then(|| schema_names(source.text()));
        let names = names.into_iter().flatten();
        Self {
            schemas: names.map(|it| it.to_string()).collect(),
            source,
            uri,
            kind,
            keeper,
            settings,
            line_starts: OnceLock::new(),
            as_written: OnceLock::new(),
            mended: OnceLock::new(),
        }
    }

    pub fn with_text(&self, text: String) -> Self {
        let source = SourceFile::new(self.path(), text);
        Self::new(source, self.uri.clone(), self.keeper, self.settings)
    }

    pub fn path(&self) -> &Path {
        self.source.path()
    }

    /// Whether both are versions of one file.
    pub fn is(&self, other: &Self) -> bool {
        self.path().as_os_str() == other.path().as_os_str()
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn slice(&self, span: Span) -> &str {
        self.source.slice(span)
    }

    pub fn version(&self) -> Option<i32> {
        match self.keeper {
            Keeper::Editor { version } => Some(version),
            Keeper::Disk(_) => None,
        }
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions {
            text: self.text(),
            line_starts: self.line_starts.get_or_init(|| line_starts(self.text())),
            unit: self.settings.unit,
        }
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.positions().range(span))
    }

    /// A place in the file, for a message.
    pub fn describe(&self, span: Span) -> String {
        let position = self.source.position(span.start);
        format!("{}:{position}", self.path().display())
    }

    pub fn line_end(&self) -> &'static str {
        match self.text().contains("\r\n") {
            true => "\r\n",
            false => "\n",
        }
    }

    pub fn lexemes(&self) -> Vec<Lexeme> {
        match self.kind {
            FileKind::Mapping => mapping::lexemes(&self.source),
            _ => lexemes(&self.source, self.settings.limits),
        }
    }

    /// For a listing or an annex.
    pub fn tree(&self, reading: Reading) -> &Arc<Tree> {
        let (source, limits) = (&self.source, self.settings.limits);
        match reading {
            Reading::Mended if self.has_broken_declaration() => {
                (self.mended).get_or_init(|| Arc::new(parse_mending(source, limits).into()))
            }
            _ => {
                (self.as_written).get_or_init(|| Arc::new(parse_with_limits(source, limits).into()))
            }
        }
    }

    pub fn has_broken_declaration(&self) -> bool {
        let schemas = self.tree(Reading::AsWritten).schemas.iter();
        let mut declarations = schemas.flat_map(|it| &it.declarations);
        declarations.any(|it| matches!(it, ast::Declaration::Broken(_)))
    }

    pub fn has_syntax_error(&self) -> bool {
        match self.kind {
            FileKind::Mapping => !mapping::syntax_errors(&self.source).is_empty(),
            _ => (self.tree(Reading::AsWritten).diagnostics.iter()).any(|it| it.is_error()),
        }
    }
}
