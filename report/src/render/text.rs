//! The report for a terminal.

use std::path::Path;

use express_runtime::FindingKind;

use super::groups::{FindingGroup, Occurrence, groups_of};
use super::timings::push_timings;
use super::verdicts::schema_in_words;
use super::{Detail, SafeLines, shortened};
use crate::{Assessment, SchemaOrigin};

const FIRST_FEW: usize = 3;
const MOST_KEYWORDS: usize = 12;
/// How many offenders of a global rule are given by their numbers alone.
const MOST_NUMBERS: usize = 40;
const MOST_EXCUSED: usize = 10;
/// Once a group has shown this many, those of its next findings would only repeat them.
const ENOUGH_VALUES: usize = 8;
const WIDTH: usize = 96;

impl Assessment<'_> {
    /// The report for people: a verdict for each area, and then the findings in groups, worst
    /// first. `file` is what to call the model. The text is safe to print on a terminal.
    pub fn to_text(&self, file: impl AsRef<Path>, detail: Detail) -> String {
        self.text_with_origins(file.as_ref(), detail, &SchemaOrigin::clone)
    }

    /// `shown` gives a schema's origin as the reader is to see it.
    pub(super) fn text_with_origins(
        &self,
        file: &Path,
        detail: Detail,
        shown: &dyn Fn(&SchemaOrigin) -> SchemaOrigin,
    ) -> String {
        let mut out = SafeLines::default();
        let schema = schema_in_words(self.model.schema(), &shown(&self.origin));
        out.push(format_args!("{}: checked against {schema}", file.display()));
        for area in self.judged_areas() {
            out.push(format_args!("  {area:<13} {}", self.verdict_in_words(area)));
        }
        for notice in self.notices(|it| shown(it).to_string()) {
            out.push(format_args!("  {notice}"));
        }
        out.push("");
        for group in groups_of(self) {
            push_group(&mut out, file, &group, detail);
        }
        push_timings(&mut out, &self.timings, detail);
        out.push(format_args!("{}: {}", file.display(), self.totals()));
        out.0
    }
}

fn push_group(out: &mut SafeLines, file: &Path, group: &FindingGroup<'_>, detail: Detail) {
    let first = group.first();
    let blame = if first.is_schema_fault {
        ", the schema's fault"
    } else {
        ""
    };
    out.push(format_args!("[{}{blame}] {}", first.area, group.sentence()));
    out.push(format_args!("  {}", group.title()));

    let occurrences = group.occurrences();
    let few = match first.finding.kind() {
        // There is nothing in these for the reader to mend.
        _ if first.is_schema_fault => 1,
        FindingKind::UnknownEntity => keywords(&occurrences).max(FIRST_FEW),
        _ => FIRST_FEW,
    };
    let (shown, rest) = occurrences.split_at(detail.most(few).min(occurrences.len()));
    let mut lines_of_values = 0;
    for &occurrence in shown {
        out.push(format_args!("  {}", located(file, occurrence)));
        if lines_of_values < detail.most(ENOUGH_VALUES) {
            for value in occurrence.values() {
                out.push(format_args!("      {value}"));
                lines_of_values += 1;
            }
        }
    }
    push_rest(
        out,
        rest,
        if first.is_schema_fault {
            MOST_EXCUSED
        } else {
            MOST_NUMBERS
        },
    );

    let rule = first.finding.rule_text().unwrap_or_default();
    if detail == Detail::Brief && rule.chars().nth(WIDTH).is_some() {
        out.push(format_args!(
            "  | {} (--all shows the rest)",
            shortened(rule, WIDTH - 24)
        ));
    } else if !rule.is_empty() {
        wrapped(rule)
            .iter()
            .for_each(|line| out.push(format_args!("  | {line}")));
    }
    out.push("");
}

/// How many different messages the list starts with.
fn keywords(occurrences: &[Occurrence<'_>]) -> usize {
    let messages = occurrences
        .iter()
        .take(MOST_KEYWORDS)
        .map(|it| it.message());
    std::collections::HashSet::<String>::from_iter(messages).len()
}

fn push_rest(out: &mut SafeLines, rest: &[Occurrence<'_>], most: usize) {
    let offenders = rest.iter().filter(|it| it.is_offender()).take(most);
    let numbers: Vec<_> = offenders
        .filter_map(|it| Some(format!("#{}", it.number()?)))
        .collect();
    if !numbers.is_empty() {
        for line in wrapped(&format!("and {}", numbers.join(", "))) {
            out.push(format_args!("  {line}"));
        }
    }
    if rest.len() > numbers.len() {
        let count = rest.len() - numbers.len();
        out.push(format_args!("  ... and {count} more (--all lists them)"));
    }
}

/// `file:line: #n (names): message`, which editors can follow.
fn located(file: &Path, occurrence: Occurrence<'_>) -> String {
    let line = occurrence
        .line()
        .map(|it| format!(":{it}"))
        .unwrap_or_default();
    let instance = match (occurrence.number(), occurrence.names()) {
        (None, _) => String::new(),
        (Some(number), names) if names.is_empty() => format!(" #{number}:"),
        (Some(number), names) => format!(" #{number} ({names}):"),
    };
    format!(
        "{}{line}:{instance} {}",
        file.display(),
        occurrence.message()
    )
}

/// Published rules run to thousands of characters. A string is not broken, or it would look changed.
fn wrapped(text: &str) -> Vec<String> {
    let mut is_in_string = false;
    let words = text.split(|c| {
        is_in_string ^= c == '\'';
        c == ' ' && !is_in_string
    });
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
