//! The result of assessing one model.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use express_catalogue::{Area, Published};
use express_runtime::report::RuleTiming;
use express_runtime::{Finding, FindingKind, Model, RuleLimits, Severity};

/// A finding, with what it concerns and means.
#[derive(Clone, Debug)]
pub struct AssessedFinding {
    pub(crate) finding: Finding,
    pub(crate) area: Area,
    pub(crate) explanation: Option<Arc<str>>,
    pub(crate) is_schema_fault: bool,
}

impl AssessedFinding {
    /// The finding. If it is the schema's fault it is a warning, unless the assessor was strict.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }

    /// What it concerns.
    pub fn area(&self) -> Area {
        self.area
    }

    /// What is wrong, in plain words. For a fault of the schema, it is the reason.
    pub fn explanation(&self) -> Option<&str> {
        self.explanation.as_deref()
    }

    /// Whether the file is right and the schema's rule is wrong.
    pub fn is_schema_fault(&self) -> bool {
        self.is_schema_fault
    }

    /// How many findings it stands for.
    pub(crate) fn weight(&self) -> usize {
        self.finding.unlisted().unwrap_or(1)
    }
}

/// How many findings an area has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The errors.
    pub errors: usize,
    /// The warnings.
    pub warnings: usize,
    /// How many of either are the schema's fault.
    pub schema_faults: usize,
}

impl Verdict {
    pub(crate) fn of<'f>(findings: impl IntoIterator<Item = &'f AssessedFinding>) -> Self {
        let mut verdict = Self::default();
        for it in findings {
            match it.finding.severity() {
                Severity::Error => verdict.errors += it.weight(),
                _ => verdict.warnings += it.weight(),
            }
            verdict.schema_faults += usize::from(it.is_schema_fault);
        }
        verdict
    }
}

/// Where a schema came from. A generated one has neither part.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SchemaOrigin {
    /// The file that declares it.
    pub file: Option<PathBuf>,
    /// The published schema that the file is a copy of.
    pub edition: Option<&'static Published>,
}

impl std::fmt::Display for SchemaOrigin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.edition, &self.file) {
            (Some(edition), Some(file)) => write!(f, "{} in {}", edition.name(), file.display()),
            (Some(edition), None) => f.write_str(edition.name()),
            (None, Some(file)) => file.display().fmt(f),
            (None, None) => f.write_str("the built-in schema"),
        }
    }
}

/// Another edition of a file's schema, under which some of its errors vanish.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OtherEdition {
    /// Which it is.
    pub origin: SchemaOrigin,
    /// The errors that the file has under it.
    pub errors: usize,
    /// How many of those are in [`Area::Structure`].
    pub structure_errors: usize,
}

/// What an [`Assessor`](crate::Assessor) found in one model.
#[derive(Clone, Debug)]
#[must_use]
pub struct Assessment<'m> {
    pub(crate) model: &'m Model,
    pub(crate) findings: Vec<AssessedFinding>,
    pub(crate) skipped: Vec<String>,
    pub(crate) timings: Vec<RuleTiming>,
    pub(crate) faulty_records: HashMap<Area, usize>,
    pub(crate) has_notes: bool,
    /// Whether the header asks for another schema or edition.
    pub(crate) is_near_miss: bool,
    pub(crate) naming: Vec<String>,
    pub(crate) limits: RuleLimits,
    pub(crate) origin: SchemaOrigin,
    pub(crate) other_editions: Vec<OtherEdition>,
}

impl Assessment<'_> {
    /// The findings, in the order of a [`Report`](express_runtime::Report), and then those of the
    /// notes' own rules. A global rule has two if only some of its offenders are excused.
    pub fn findings(&self) -> &[AssessedFinding] {
        &self.findings
    }

    /// How many findings an area has.
    pub fn verdict(&self, area: Area) -> Verdict {
        Verdict::of(self.findings.iter().filter(|it| it.area == area))
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        Verdict::of(&self.findings).errors == 0
    }

    /// The rules that apply to the model but that the options left out, sorted.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }

    /// The rules that ran, slowest first, if the options asked for their times.
    pub fn timings(&self) -> &[RuleTiming] {
        &self.timings
    }

    /// Where the schema came from, if a `ModelReader` loaded it.
    pub fn origin(&self) -> &SchemaOrigin {
        &self.origin
    }

    /// The editions under which the file does better, best first, if a `ModelReader` compared them.
    pub fn other_editions(&self) -> &[OtherEdition] {
        &self.other_editions
    }

    /// Whether some of the text could not be parsed.
    pub(crate) fn has_gaps(&self) -> bool {
        let mut findings = self.model.read_findings().iter();
        findings.any(|it| it.kind() == FindingKind::Syntax && it.severity() == Severity::Error)
    }

    /// Whether an area may have faults that its own findings do not show.
    pub(crate) fn is_in_doubt(&self, area: Area) -> bool {
        area != Area::Structure
            && (self.faulty_records.contains_key(&area)
                || !self.skipped.is_empty()
                || self.has_gaps())
    }

    /// The areas that have a verdict. Without notes, no rule is known to be about geometry.
    pub(crate) fn judged_areas(&self) -> impl Iterator<Item = Area> {
        let is_judged = |it: &Area| self.has_notes || matches!(it, Area::Structure | Area::Other);
        Area::ALL.iter().copied().filter(is_judged)
    }
}
