//! One difference between two editions, and what follows from it.

use std::fmt;
use std::path::PathBuf;

use express_semantics::SourceFile;
use serde::{Serialize, Serializer};

/// One difference between two editions. It displays as its subject and its message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// What kind of thing changed.
    pub construct: Construct,
    /// Its name, such as `part` or `part.mass`.
    pub subject: String,
    /// Whether it came, went or changed.
    pub kind: ChangeKind,
    /// What happened, as words that follow the subject.
    pub message: String,
    /// What becomes of the files that were valid under the old edition.
    pub files: FileImpact,
    /// What becomes of the generated Rust.
    pub rust: RustImpact,
    /// For a rule that is written as before: what changed beneath it.
    pub cause: Option<String>,
    /// For a change to a list, such as the members of a SELECT: all the names that it concerns.
    pub items: Vec<String>,
    /// The subtypes that inherit the change, in order of name.
    pub subtypes: Vec<String>,
    /// The compared schemas under which it shows, by their old names.
    pub schemas: Vec<String>,
    /// Where the old edition has it.
    pub old: Option<Place>,
    /// Where the new edition has it.
    pub new: Option<Place>,
}

/// What becomes of the files that were valid under the old edition. The worst is the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileImpact {
    /// They all stay valid.
    #[default]
    Unaffected,
    /// They all read, but some may break a rule, a bound or a type.
    MayBeInvalid,
    /// Some records no longer fit the Part 21 layout: their names, or the number, order or form of
    /// their parameters.
    StopReading,
}

/// What becomes of the public items of the generated Rust. The worst is the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum RustImpact {
    /// They stay as they are. Private code and documentation may differ.
    #[default]
    Unchanged,
    /// There are new ones, and the old ones stay as they are.
    Extended,
    /// Some change or go, so a program may no longer compile.
    Changed,
}

/// Whether something came, went or changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the old edition has it.
    Removed,
    /// Both have it.
    Changed,
    /// Only the new edition has it.
    Added,
}

/// What kind of thing changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Construct {
    /// A schema, or what it imports.
    Schema,
    /// An entity, its supertypes, or the constraints on its subtypes.
    Entity,
    /// An explicit, derived or inverse attribute.
    Attribute,
    /// A defined type, SELECT or ENUMERATION.
    Type,
    /// A WHERE or UNIQUE rule, or a clause of a global rule.
    Rule,
    /// A function or procedure.
    Function,
    /// A constant.
    Constant,
}

/// A position in a schema's file. It displays as `path:line:column`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The file.
    #[serde(serialize_with = "lossy")]
    pub file: PathBuf,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The expression on one line, for a rule, constraint, derived attribute or constant that is written anew.
    pub text: Option<String>,
}

fn lossy<S: Serializer>(path: &std::path::Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

impl Place {
    pub(crate) fn new(source: &SourceFile, offset: u32) -> Self {
        let position = source.position(offset);
        Self {
            file: source.path().to_owned(),
            line: position.line,
            column: position.column,
            text: None,
        }
    }

    pub(crate) fn quoting(self, text: &str) -> Self {
        let text = Some(express_semantics::text::on_one_line(text));
        Self { text, ..self }
    }
}

impl Change {
    /// A change that affects nothing yet. Its places tell its kind.
    pub(crate) fn new(
        construct: Construct,
        subject: impl Into<String>,
        message: impl Into<String>,
        old: impl Into<Option<Place>>,
        new: impl Into<Option<Place>>,
    ) -> Self {
        let (old, new) = (old.into(), new.into());
        Self {
            construct,
            subject: subject.into(),
            kind: match (&old, &new) {
                (None, _) => ChangeKind::Added,
                (_, None) => ChangeKind::Removed,
                _ => ChangeKind::Changed,
            },
            message: message.into(),
            files: FileImpact::Unaffected,
            rust: RustImpact::Unchanged,
            cause: None,
            items: Vec::new(),
            subtypes: Vec::new(),
            schemas: Vec::new(),
            old,
            new,
        }
    }

    pub(crate) fn with_files(self, files: FileImpact) -> Self {
        Self { files, ..self }
    }

    pub(crate) fn with_rust(self, rust: RustImpact) -> Self {
        Self { rust, ..self }
    }

    /// Takes in the same change as it was seen from elsewhere.
    pub(crate) fn absorb(&mut self, other: Self) {
        if other.files > self.files {
            (self.files, self.message) = (other.files, other.message);
        }
        self.rust = self.rust.max(other.rust);
        self.subtypes.extend(other.subtypes);
        self.schemas.extend(other.schemas);
    }
}

impl FileImpact {
    /// This if the condition holds, or else none.
    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::Unaffected }
    }
}

impl RustImpact {
    /// For a change that brings new items, and may also disturb old ones.
    pub(crate) fn of_addition(disturbs: bool) -> Self {
        if disturbs {
            Self::Changed
        } else {
            Self::Extended
        }
    }

    /// This if the condition holds, or else none.
    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::Unchanged }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject, self.message)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.display(), self.line, self.column)
    }
}
