//! What a report opens with, in words.

use express_catalogue::Area;
use express_runtime::{FindingKind, Schema};

use super::counted;
use crate::{Assessment, OtherEdition, SchemaOrigin, Verdict};

const NEAR_MISS: &str = "The header names a different schema or edition from the one that was \
    used. This may be the cause of some errors.";

const GAPS: &str = "Some of the text could not be parsed. Parts of the model may be missing, and other errors may follow from that.";

fn with_blame(count: usize, noun: &str, schema_faults: usize) -> String {
    let (words, verb) = (
        counted(count, noun),
        if schema_faults == 1 { "is" } else { "are" },
    );
    match schema_faults {
        0 => words,
        all if all == count => format!("{words} that {verb} the schema's fault"),
        some => format!("{words}, of which {some} {verb} the schema's fault"),
    }
}

impl Assessment<'_> {
    /// `sound`, `readable; 1 warning`, `3 errors; 2 warnings that are the schema's fault`
    pub(super) fn verdict_in_words(&self, area: Area) -> String {
        let faults = self
            .findings
            .iter()
            .filter(|it| it.area == area && it.is_schema_fault);
        let (all, excused) = (self.verdict(area), Verdict::of(faults));
        let words = match (all.errors, self.faulty_records.get(&area)) {
            (0, Some(&count)) => format!(
                "no rule is violated, but there are structure errors in {}",
                counted(count, "record")
            ),
            (0, None) if area == Area::Structure => "readable".into(),
            (0, None) if self.is_in_doubt(area) => "no errors".into(),
            (0, None) => "valid".into(),
            (errors, _) => with_blame(errors, "error", excused.errors),
        };
        match all.warnings {
            0 => words,
            warnings => format!(
                "{words}; {}",
                with_blame(warnings, "warning", excused.warnings)
            ),
        }
    }

    /// What a reader must know to trust the verdicts. `describe` names a schema.
    pub(super) fn notices(&self, describe: impl Fn(&SchemaOrigin) -> String) -> Vec<String> {
        let mut notices = Vec::new();
        let findings = self.findings.iter();
        let unknown = findings.filter(|it| it.finding.kind() == FindingKind::UnknownEntity);
        let unknown: usize = unknown.map(|it| it.weight()).sum();
        if unknown > 0 {
            let records = counted(unknown, "record");
            notices.push(format!(
                "No rule was run on {records} with an entity that the schema does not have."
            ));
        }
        if self.has_gaps() {
            notices.push(GAPS.into());
        }
        if self.is_near_miss && self.verdict(Area::Structure).errors > 0 {
            notices.push(NEAR_MISS.into());
        }
        if !self.skipped.is_empty() {
            notices.push(format!(
                "The options skipped {}.",
                counted(self.skipped.len(), "rule")
            ));
        }
        let (all, structure) = (Verdict::of(&self.findings), self.verdict(Area::Structure));
        let comparison = |other: &OtherEdition| {
            let mut changes = Vec::new();
            if other.structure_errors < structure.errors {
                let count = counted(other.structure_errors, "error");
                changes.push(format!("{count} of structure, not {}", structure.errors));
            }
            changes.push(format!(
                "{} in all, not {}",
                counted(other.errors, "error"),
                all.errors
            ));
            let (edition, changes) = (describe(&other.origin), changes.join(", and "));
            let which = if other.errors == 0 { "The" } else { "Some" };
            format!(
                "{which} errors disappear with another edition: with {edition}, the file has {changes}."
            )
        };
        notices.extend(self.other_editions.iter().map(comparison));
        notices
    }

    /// `2 instances of shop, 1 error, 0 warnings`
    pub(super) fn totals(&self) -> String {
        let schemas: Vec<_> = self.model.schemas().map(Schema::name).collect();
        let verdict = Verdict::of(&self.findings);
        let skipped = match self.skipped.len() {
            0 => String::new(),
            count => format!(", {} skipped", counted(count, "rule")),
        };
        format!(
            "{} of {}, {}, {}{skipped}",
            counted(self.model.len(), "instance"),
            schemas.join(" and "),
            counted(verdict.errors, "error"),
            counted(verdict.warnings, "warning"),
        )
    }
}

/// `AP242 edition 2 (ap242e2), from x.exp`
pub(super) fn schema_in_words(schema: &Schema, origin: &SchemaOrigin) -> String {
    let name = match origin.edition {
        Some(edition) => format!("{} ({})", edition.title(), edition.name()),
        None => schema.name().into(),
    };
    match &origin.file {
        Some(file) => format!("{name}, from {}", file.display()),
        None => format!("{name}, built in"),
    }
}
