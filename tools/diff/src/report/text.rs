//! The report for people: the verdict, the counts, and then the changes from the worst down.

use std::fmt::{self, Display, Formatter};

use express_semantics::text::is_invisible;

use super::{Report, abridged};
use crate::{Change, ChangeKind, Construct, FileImpact, RustImpact};

/// How many schemas or subtypes are named before the rest are counted.
const MOST_NAMED: usize = 3;
const MOST_NOTES: usize = 10;
/// How much of an expression is shown, and how much of that comes before the first difference.
const EXCERPT: usize = 110;
const LEAD: usize = 30;

const IMPACTS: [(FileImpact, &str); 3] = [
    (FileImpact::StopReading, "Old files stop reading"),
    (FileImpact::MayBeInvalid, "Old files may stop being valid"),
    (FileImpact::Unaffected, "Old files are unaffected"),
];

const CONSTRUCTS: [(Construct, &str); 7] = [
    (Construct::Schema, "schemas"),
    (Construct::Entity, "entities"),
    (Construct::Attribute, "attributes"),
    (Construct::Type, "types"),
    (Construct::Rule, "rules"),
    (Construct::Function, "functions"),
    (Construct::Constant, "constants"),
];

/// Writes one line. A schema's strings and a file's name may hold anything.
fn line(f: &mut Formatter<'_>, text: impl Display) -> fmt::Result {
    let text = text.to_string().replace(is_invisible, "\u{fffd}");
    writeln!(f, "{}", text.trim_end())
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.verdict(f)?;
        if !self.changes.is_empty() {
            self.counts(f)?;
        }
        for (files, heading) in IMPACTS.into_iter().filter(|it| self.count(it.0) > 0) {
            writeln!(f, "\n{heading} ({})", self.count(files))?;
            let changes = Vec::from_iter(self.changes.iter().filter(|it| it.files == files));
            for group in changes.chunk_by(|a, b| a.cause == b.cause) {
                match &group[0].cause {
                    Some(cause) => disturbed(f, cause, group)?,
                    None => group.iter().try_for_each(|it| self.entry(f, it))?,
                }
            }
        }
        self.notes(f)
    }
}

impl Report {
    fn verdict(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names = self
            .schemas
            .iter()
            .map(|it| match it.old.eq_ignore_ascii_case(&it.new) {
                true => it.new.clone(),
                false => format!("{} with {}", it.old, it.new),
            });
        if !self.schemas.is_empty() {
            line(
                f,
                format_args!("Compared {}.", abridged(&Vec::from_iter(names), MOST_NAMED)),
            )?;
        }
        let files = match self.files() {
            _ if self.changes.is_empty() => "No changes in meaning.",
            FileImpact::Unaffected => "Every valid old file stays valid.",
            FileImpact::MayBeInvalid => "Old files still read, but some may stop being valid.",
            FileImpact::StopReading => "Some old files stop reading.",
        };
        let rust = match self.rust() {
            RustImpact::Unchanged => "The generated Rust API is unchanged.",
            RustImpact::Extended => "The generated Rust API is only extended.",
            RustImpact::Changed => "The generated Rust API changes.",
        };
        writeln!(f, "{files} {rust}")
    }

    fn counts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let row = |f: &mut Formatter<'_>, name: &str, [a, b, c, d]: [&dyn Display; 4]| {
            writeln!(f, "{name:<12}{a:>14}{b:>16}{c:>12}{d:>14}")
        };
        writeln!(f)?;
        row(
            f,
            "Changes to",
            [
                &"stop reading",
                &"may be invalid",
                &"unaffected",
                &"Rust changed",
            ],
        )?;
        let rows = CONSTRUCTS.map(|(construct, name)| (Some(construct), name));
        for (construct, name) in rows.into_iter().chain([(None, "all")]) {
            let changes = Vec::from_iter(
                self.changes
                    .iter()
                    .filter(|it| construct.is_none_or(|c| it.construct == c)),
            );
            let [a, b, c] =
                IMPACTS.map(|(files, _)| changes.iter().filter(|it| it.files == files).count());
            let d = changes
                .iter()
                .filter(|it| it.rust == RustImpact::Changed)
                .count();
            if !changes.is_empty() {
                row(f, name, [&a, &b, &c, &d])?;
            }
        }
        Ok(())
    }

    fn entry(&self, f: &mut Formatter<'_>, change: &Change) -> fmt::Result {
        writeln!(f)?;
        line(f, format_args!("  {change}"))?;
        let texts =
            [&change.old, &change.new].map(|it| Some(self.shortened(it.as_ref()?.text.as_ref()?)));
        let common = match &texts {
            [Some(old), Some(new)] => common_start(old, new),
            _ => [0, 0],
        };
        for ((sign, text), common) in ['-', '+'].into_iter().zip(texts).zip(common) {
            text.map_or(Ok(()), |it| {
                line(f, format_args!("    {sign} {}", excerpt(&it, common)))
            })?;
        }
        if !change.subtypes.is_empty() {
            line(
                f,
                format_args!(
                    "    inherited by {}",
                    abridged(&change.subtypes, MOST_NAMED)
                ),
            )?;
        }
        let rust = match change.rust {
            RustImpact::Unchanged => "unchanged",
            RustImpact::Extended => "extended",
            RustImpact::Changed => "changed",
        };
        line(f, format_args!("    {}, Rust API {rust}", place(change)))
    }

    /// An expression without the compared schema's name in its strings, which is long and may differ.
    fn shortened(&self, text: &str) -> String {
        let is_compared = |name: &str| {
            let mut names = self.schemas.iter().flat_map(|it| [&it.old, &it.new]);
            names.any(|it| it.eq_ignore_ascii_case(name))
        };
        let pieces = text.split('\'').map(|piece| match piece.split_once('.') {
            Some((schema, rest)) if is_compared(schema) => format!("….{rest}"),
            _ => piece.to_owned(),
        });
        Vec::from_iter(pieces).join("'")
    }

    fn notes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count = self.rust_notes.len();
        if count > 0 {
            writeln!(f, "\nOnly generated Rust changes ({count})\n")?;
        }
        for note in self.rust_notes.iter().take(MOST_NOTES) {
            line(f, format_args!("  {note}"))?;
        }
        if count > MOST_NOTES {
            writeln!(
                f,
                "  and {} more, which the JSON report lists",
                count - MOST_NOTES
            )?;
        }
        Ok(())
    }
}

/// The rules and derived values that one cause disturbs. Their Rust API is unchanged.
fn disturbed(f: &mut Formatter<'_>, cause: &str, changes: &[&Change]) -> fmt::Result {
    writeln!(f)?;
    let these = if changes.len() == 1 { "this" } else { "these" };
    line(
        f,
        format_args!("  Because {cause}, {these} may give another result:"),
    )?;
    (changes.iter()).try_for_each(|it| line(f, format_args!("    {} {}", it.subject, place(it))))
}

fn place(change: &Change) -> String {
    match (change.kind, &change.old, &change.new) {
        (ChangeKind::Removed, Some(old), _) => format!("was at {old}"),
        (_, _, new) => new
            .as_ref()
            .map(|it| format!("at {it}"))
            .unwrap_or_default(),
    }
}

/// How many characters of each text come before the first difference that is more than blanks, letter
/// case or parentheses.
fn common_start(old: &str, new: &str) -> [usize; 2] {
    let significant = |text: &str| {
        let characters = text.chars().map(|it| it.to_ascii_lowercase()).enumerate();
        Vec::from_iter(characters.filter(|it| !matches!(it.1, ' ' | '(' | ')')))
    };
    let (old, new) = (significant(old), significant(new));
    let common = old.iter().zip(&new).take_while(|(a, b)| a.1 == b.1).count();
    [old, new].map(|it| it.get(common).or(it.last()).map_or(0, |it| it.0))
}

fn excerpt(text: &str, difference: usize) -> String {
    let length = text.chars().count();
    let start = difference
        .saturating_sub(LEAD)
        .min(length.saturating_sub(EXCERPT));
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let middle = String::from_iter(text.chars().skip(start).take(EXCERPT));
    format!(
        "{}{middle}{}",
        ellipsis(start > 0),
        ellipsis(start + EXCERPT < length)
    )
}
