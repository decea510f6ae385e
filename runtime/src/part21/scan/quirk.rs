//! Departures from the standard whose meaning is clear.

use crate::{Finding, FindingKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    LowerCaseName,
    LowerCaseHex,
    RealForm,
    StrayBackslash,
    SurrogatePair,
    LostCharacter,
    ControlCharacter,
    Utf8,
    GuessedEncoding,
    PartOrder,
    EmptyStatement,
    Underflow,
    DirectiveAfterDrive,
    EmptyEscape,
    BinaryPadding,
    LooseMarker,
    Uri,
    AnchorForm,
}

const MESSAGES: [(Quirk, &str); 18] = [
    (
        Quirk::LowerCaseName,
        "a keyword or enumeration item is not in upper case",
    ),
    (
        Quirk::LowerCaseHex,
        "hexadecimal digits are not in upper case",
    ),
    (
        Quirk::RealForm,
        "a real number needs a digit and a decimal point, and an upper-case E before any \
         exponent, as in `1.E5`",
    ),
    (
        Quirk::StrayBackslash,
        "a backslash in a string must be doubled, unless it starts an escape sequence; it is \
         read as one backslash",
    ),
    (
        Quirk::SurrogatePair,
        r"`\X2\` contains a surrogate pair; such a character needs `\X4\`",
    ),
    (
        Quirk::LostCharacter,
        "a string contains a code that is not a character in its encoding; it is read as U+FFFD",
    ),
    (
        Quirk::ControlCharacter,
        "a string contains a control character that is not escaped",
    ),
    (
        Quirk::Utf8,
        "a string contains characters outside ASCII that are not escaped, which only edition 3 \
         of Part 21 allows",
    ),
    (
        Quirk::GuessedEncoding,
        "a string is not ASCII or UTF-8, so its encoding is guessed to be windows-1252; \
         `--encoding` (`ReadOptions::encoding`) sets another encoding",
    ),
    (
        Quirk::PartOrder,
        "the parts of a complex instance are not in alphabetical order",
    ),
    (Quirk::EmptyStatement, "there is an extra `;`"),
    (
        Quirk::Underflow,
        "a real number is too small for 64 bits; it is read as zero",
    ),
    (
        Quirk::DirectiveAfterDrive,
        r"a string looks like a path, but `\N\` and `\F\` are print directives and are removed; write each backslash of a path twice",
    ),
    (
        Quirk::EmptyEscape,
        r"`\X2\` or `\X4\` contains no character",
    ),
    (
        Quirk::BinaryPadding,
        "the bits that pad a binary are not zero; they are ignored",
    ),
    (
        Quirk::LooseMarker,
        "a word such as `ENDSEC` is not directly followed by its `;`",
    ),
    (
        Quirk::Uri,
        "a name between `<` and `>` is empty, or has a character that a URI must escape",
    ),
    (
        Quirk::AnchorForm,
        "an anchor contains `*` or a typed value, or has a tag that starts with `!`",
    ),
];

/// The quirks of one statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Quirks(u32);

impl Quirks {
    #[inline]
    pub(crate) fn add(&mut self, quirk: Quirk) {
        self.0 |= 1 << quirk as u32;
    }

    fn has(self, quirk: Quirk) -> bool {
        self.0 & 1 << quirk as u32 != 0
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.0 |= other.0;
    }

    /// Whether a string with these quirks may not mean what it was read as.
    pub(crate) fn leave_doubt(self) -> bool {
        use Quirk::{DirectiveAfterDrive, GuessedEncoding, LostCharacter, Utf8};
        [Utf8, GuessedEncoding, LostCharacter, DirectiveAfterDrive]
            .into_iter()
            .any(|quirk| self.has(quirk))
    }
}

#[derive(Clone, Copy, Debug)]
struct Sightings {
    line: u32,
    instance: Option<u64>,
    count: u64,
}

/// Where each quirk was first seen, and in how many statements.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally([Option<Sightings>; MESSAGES.len()]);

impl Tally {
    #[inline]
    pub(crate) fn count(&mut self, quirks: Quirks, line: u32, instance: Option<u64>) {
        if quirks == Quirks::default() {
            return;
        }
        for (quirk, _) in MESSAGES.iter().filter(|(quirk, _)| quirks.has(*quirk)) {
            self.0[*quirk as usize]
                .get_or_insert(Sightings {
                    line,
                    instance,
                    count: 0,
                })
                .count += 1;
        }
    }

    /// Adds the tally of later text, whose lines count from `first_line`.
    pub(crate) fn absorb(&mut self, later: &Self, first_line: u32) {
        for (own, later) in self.0.iter_mut().zip(later.0) {
            if let Some(later) = later {
                let line = first_line.saturating_add(later.line);
                own.get_or_insert(Sightings {
                    line,
                    count: 0,
                    ..later
                })
                .count += later.count;
            }
        }
    }

    pub(crate) fn forgive(&mut self, quirk: Quirk) {
        self.0[quirk as usize] = None;
    }

    /// One warning for each quirk.
    pub(crate) fn findings(&self) -> impl Iterator<Item = Finding> {
        MESSAGES.iter().filter_map(|&(quirk, message)| {
            let Sightings {
                line,
                instance,
                count,
            } = self.0[quirk as usize]?;
            let message = match count - 1 {
                0 => message.to_owned(),
                1 => format!("{message} (also in 1 later record)"),
                more => format!("{message} (also in {more} later records)"),
            };
            let finding = Finding::warning(FindingKind::Syntax, message);
            Some(finding.on_line(line).on_instance(instance))
        })
    }
}
