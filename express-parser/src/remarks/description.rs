//! The tree of text. Every string in it is the author's: escape it for wherever it goes.

/// All that remarks say about one thing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The main text, and then the notes, examples and figures in the order of the file.
    pub blocks: Vec<Block>,
    /// The parameters of a function or procedure that have tagged remarks.
    pub parameters: Vec<Entry>,
    /// The variables and inner declarations that have tagged remarks.
    pub locals: Vec<Entry>,
    /// The informal propositions, which are the rules that are stated only in words.
    pub propositions: Vec<Entry>,
}

/// A name or label with its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Such as `IP1`.
    pub name: String,
    /// Its text, notes and examples.
    pub blocks: Vec<Block>,
}

/// A piece of text that has its own lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// A paragraph.
    Paragraph(Vec<Inline>),
    /// The title of a section, figure or table.
    Title(Vec<Inline>),
    /// A list with bullets.
    Bullets(Vec<Vec<Block>>),
    /// A list with numbers.
    Numbered(Vec<Vec<Block>>),
    /// Code or a formula, whose lines and spaces matter.
    Listing(String),
    /// Rows with equally many cells. The first row is the head.
    Table(Vec<Vec<Vec<Inline>>>),
    /// A note, example or other text that is set apart.
    Aside(Aside),
}

/// Text that is set apart under a label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Aside {
    /// What sort of text it is.
    pub kind: AsideKind,
    /// Such as `Note` or `Fundamental concepts and assumptions`.
    pub label: String,
    /// The text.
    pub blocks: Vec<Block>,
}

/// The sorts of [`Aside`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AsideKind {
    /// A note or warning.
    Note,
    /// An example.
    Example,
    /// A figure or table.
    Figure,
    /// Anything else, such as where a schema is published.
    Other,
}

/// A piece of a paragraph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inline {
    /// Words. A line feed in them is only a space.
    Text(String),
    /// Bold text.
    Strong(Vec<Inline>),
    /// Italic text.
    Emphasis(Vec<Inline>),
    /// Lowered text.
    Subscript(String),
    /// Raised text.
    Superscript(String),
    /// Code or a formula.
    Code(String),
    /// A link to something in a schema.
    Link(Link),
}

/// `<<express:schema.entity.attribute,text>>`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The dotted name after `express:`.
    pub path: String,
    /// The text to show. Where the author gave none, it is the last name of the path.
    pub text: String,
}

impl Description {
    /// Whether there is nothing to show.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The first paragraph of the main text, on one line and without markup.
    pub fn first_paragraph(&self) -> Option<String> {
        let mut blocks = self
            .blocks
            .iter()
            .skip_while(|it| !matches!(it, Block::Paragraph(_)));
        let mut text = blocks.next()?.to_plain_text();
        // "One of these shall hold:" says nothing without its list.
        if let Some(list @ (Block::Bullets(_) | Block::Numbered(_))) = blocks.next() {
            text.extend([" ", &list.to_plain_text()]);
        }
        Some(Vec::from_iter(text.split_whitespace()).join(" "))
    }
}

impl From<Vec<Block>> for Description {
    fn from(blocks: Vec<Block>) -> Self {
        Self {
            blocks,
            ..Self::default()
        }
    }
}

impl Block {
    /// The words without markup.
    pub fn to_plain_text(&self) -> String {
        let joined =
            |blocks: &[Block]| Vec::from_iter(blocks.iter().map(Self::to_plain_text)).join(" ");
        match self {
            Self::Paragraph(pieces) | Self::Title(pieces) => plain_text(pieces),
            Self::Bullets(items) | Self::Numbered(items) => {
                let mut text = String::new();
                for item in items {
                    if !text.is_empty() {
                        text += if text.ends_with([';', ',', '.']) {
                            " "
                        } else {
                            "; "
                        };
                    }
                    text += &joined(item);
                }
                text
            }
            Self::Listing(text) => text.clone(),
            Self::Table(rows) => {
                Vec::from_iter(rows.iter().flatten().map(|it| plain_text(it))).join(" ")
            }
            Self::Aside(aside) => format!("{}: {}", aside.label, joined(&aside.blocks)),
        }
    }
}

impl Inline {
    /// The words without markup.
    pub fn to_plain_text(&self) -> String {
        match self {
            Self::Text(text) | Self::Code(text) | Self::Link(Link { text, .. }) => text.clone(),
            Self::Strong(pieces) | Self::Emphasis(pieces) => plain_text(pieces),
            Self::Subscript(text) => format!("_{text}"),
            Self::Superscript(text) => format!("^{text}"),
        }
    }
}

pub(super) fn plain_text(pieces: &[Inline]) -> String {
    pieces.iter().map(Inline::to_plain_text).collect()
}

impl Aside {
    /// The last parts of tags that published files use.
    #[doc(hidden)]
    pub const ROLES: [&str; 12] = [
        "__note",
        "__example",
        "__figure",
        "__table",
        "__title",
        "__fund_cons",
        "__expressg",
        "__published_in",
        "__identifier",
        "__supersedes",
        "__status",
        "__schema_file",
    ];

    pub(super) fn new(kind: AsideKind, label: &str, mut blocks: Vec<Block>) -> Self {
        // A `__note` often starts with `NOTE:`, which must not label it twice.
        if let [Block::Aside(inner), ..] = &mut blocks[..]
            && inner.label == label
        {
            let inner = std::mem::take(&mut inner.blocks);
            blocks.splice(..1, inner);
        }
        let label = label.to_owned();
        Self {
            kind,
            label,
            blocks,
        }
    }

    pub(super) fn for_role(role: &str, blocks: Vec<Block>) -> Option<Self> {
        let words = role
            .trim_start_matches('_')
            .to_ascii_lowercase()
            .replace('_', " ");
        let (kind, words) = match words.as_str() {
            // The clickable areas of a picture that is not in the file.
            "expressg" => return None,
            "note" => (AsideKind::Note, "note"),
            "example" => (AsideKind::Example, "example"),
            "figure" | "table" => (AsideKind::Figure, &*words),
            "fund cons" => (AsideKind::Other, "fundamental concepts and assumptions"),
            other => (AsideKind::Other, other),
        };
        let label = words[..1].to_ascii_uppercase() + &words[1..];
        (!blocks.is_empty()).then(|| Self::new(kind, &label, blocks))
    }
}
