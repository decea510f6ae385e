//! What the language server needs beyond a check. It can change in any release.

use std::path::Path;
use std::sync::Arc;

use express_parser::{Diagnostic, Parsed, SourceFile, Span, ast};

use crate::{AttributeId, Named, Program, SchemaId, Type};

/// Files that are already in memory, which take the place of the include folders.
pub trait Shelf {
    /// The file that gives the schema of this name, in any letter case.
    fn file_of(&self, schema: &str) -> Option<SourceFile>;

    /// The annex beside a schema's file.
    fn annex_of(&self, listing: &Path) -> Option<SourceFile>;

    /// The names of all its schemas.
    fn schema_names(&self) -> Vec<&str>;

    /// What a parse of one of its files gives.
    fn tree(&self, file: &SourceFile) -> Arc<Tree>;
}

/// A parsed file, whose schemas several checks can share.
#[derive(Clone, Debug)]
pub struct Tree {
    /// See [`Parsed::schemas`].
    pub schemas: Vec<Arc<ast::Schema>>,
    /// See [`Parsed::remarks`].
    pub remarks: Vec<ast::Remark>,
    /// See [`Parsed::diagnostics`].
    pub diagnostics: Vec<Diagnostic>,
}

impl From<Parsed> for Tree {
    fn from(parsed: Parsed) -> Self {
        Self {
            schemas: parsed.schemas.into_iter().map(Arc::new).collect(),
            remarks: parsed.remarks,
            diagnostics: parsed.diagnostics,
        }
    }
}

/// What [`Checker::survey`](crate::Checker::survey) found.
#[derive(Debug)]
pub struct Survey {
    /// As much as could be resolved, whatever the errors. If there are any, a type may be GENERIC
    /// in place of the faulty one, and no back end may be given this.
    pub draft: Program,
    /// Errors and warnings, in order of file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// The uses of attributes and variables, which a schema's references leave out. There is no
    /// order, and one may come twice.
    pub sightings: Vec<Sighting>,
}

/// A name in the text of a schema, and what it was taken for.
#[derive(Debug)]
pub struct Sighting {
    /// The schema.
    pub schema: SchemaId,
    /// Which of its texts.
    pub text: SchemaText,
    /// The name.
    pub span: Span,
    /// What it was taken for. A reference at the same span overrules this.
    pub seen: Seen,
}

/// One of the two files that can have text of a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemaText {
    /// The schema's own file.
    Listing,
    /// The `.annex` file beside it.
    Annex,
}

/// What a [`Sighting`] was taken for.
#[derive(Debug)]
pub enum Seen {
    /// An attribute. Where the type before the dot allows several, each has a sighting.
    Attribute(AttributeId),
    /// One of the attributes of this name in the build, after a value whose type says nothing.
    PossibleAttribute(AttributeId),
    /// A use of the variable that is declared at this span.
    Variable(Span),
    /// The declaration of a parameter or variable, with its type as EXPRESS text.
    Declaration(String),
    /// An unknown name after `.` or `\`, on a value of this type.
    UnknownMember(Type),
    /// An unknown name where a value or a statement belongs.
    UnknownValue {
        /// What `SELF` is there.
        this: Option<Named>,
        /// Where the variables that are visible there are declared.
        variables: Vec<Span>,
    },
}
