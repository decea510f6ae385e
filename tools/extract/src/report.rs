use std::fmt;

/// One change to a listing. `Display` gives one line that is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The line of the document, from 1.
    pub line: usize,
    /// What was wrong.
    pub kind: RepairKind,
    /// The text as it was; empty if something was missing.
    pub before: String,
    /// The text as it is now; empty if it was removed.
    pub after: String,
}

/// The kinds of damage that are mended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RepairKind {
    /// A `*)` or `(*` around a listing is missing or misread.
    Marker,
    /// Markdown escapes or HTML entities.
    Markup,
    /// A page number, running head or prose inside a listing.
    Interruption,
    /// `END ENTITY`
    SplitKeyword,
    /// `ENDJTYPE`
    MisreadKeyword,
    /// `:< >:`
    SplitOperator,
    /// `- -`, or a typographic dash.
    Dash,
    /// Typographic or doubled quotes.
    Quotes,
    /// A non-breaking or invisible space.
    Space,
    /// A Cyrillic or Greek letter in a Latin word.
    LookAlikeLetter,
    /// A misread `;` after a closing keyword.
    Semicolon,
    /// Spaces or a line break in a name that the document spells whole elsewhere.
    SplitName,
}

/// Text that may be EXPRESS and was left out. `Display` gives one line that is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// The line of the document where it starts, from 1.
    pub line: usize,
    /// Why it was left out.
    pub kind: OmissionKind,
    /// Its first line.
    pub text: String,
}

/// The reasons to leave text out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OmissionKind {
    /// It has neither marker nor a caption, which is how standards print examples.
    Unmarked,
    /// It is not between a `SCHEMA` and its `END_SCHEMA`.
    OutsideSchema,
}

impl Repair {
    pub(crate) fn new(line: usize, kind: RepairKind, before: &str, after: &str) -> Self {
        Self {
            line,
            kind,
            before: before.to_owned(),
            after: after.to_owned(),
        }
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}: ", self.line, self.kind)?;
        match (shown(&self.before), shown(&self.after)) {
            (before, after) if before.is_empty() => write!(f, "added `{after}`"),
            (before, after) if after.is_empty() => write!(f, "removed `{before}`"),
            (before, after) => write!(f, "`{before}` -> `{after}`"),
        }
    }
}

impl fmt::Display for RepairKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Marker => "listing marker",
            Self::Markup => "markup",
            Self::Interruption => "interruption",
            Self::SplitKeyword => "split keyword",
            Self::MisreadKeyword => "misread keyword",
            Self::SplitOperator => "split operator",
            Self::Dash => "dash",
            Self::Quotes => "quotes",
            Self::Space => "space",
            Self::LookAlikeLetter => "look-alike letter",
            Self::Semicolon => "semicolon",
            Self::SplitName => "split name",
        })
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.kind {
            OmissionKind::Unmarked => "it has no `*)` or `(*` around it",
            OmissionKind::OutsideSchema => "it is outside any schema",
        };
        write!(
            f,
            "line {}: left out `{}`: {reason}",
            self.line,
            shown(&self.text)
        )
    }
}

/// `text` on one line of bounded length, with what cannot be seen spelled out.
pub(crate) fn shown(text: &str) -> String {
    const LONGEST: usize = 120;
    let mut shown = String::new();
    for c in text.chars().take(LONGEST) {
        match c {
            '\'' | '"' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown
}
