//! The verdicts on many files, a row for each.

use std::fmt;
use std::path::Path;

use express_catalogue::Area;
use express_runtime::printable;

use super::{SafeLines, counted};
use crate::Assessment;

const IN_DOUBT: &str = "(ok)";

/// The errors of many files by area. It displays as a table that is safe to print on a terminal.
#[derive(Clone, Debug, Default)]
pub struct VerdictTable {
    rows: Vec<TableRow>,
}

#[derive(Clone, Debug)]
struct TableRow {
    file: String,
    /// None if the file could not be checked.
    schema: Option<String>,
    /// By area, where it has a verdict.
    errors: Vec<Option<usize>>,
    in_doubt: Vec<Area>,
}

impl VerdictTable {
    /// A table with no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that was checked.
    pub fn add(&mut self, file: impl AsRef<Path>, assessment: &Assessment<'_>) {
        let edition = assessment.origin.edition.map(|it| it.name());
        let errors = |&area: &Area| {
            let is_judged = assessment.judged_areas().any(|it| it == area);
            is_judged.then(|| assessment.verdict(area).errors)
        };
        self.rows.push(TableRow {
            file: printable(file.as_ref().display().to_string()),
            schema: Some(edition.unwrap_or(assessment.model.schema().name()).into()),
            errors: Area::ALL.iter().map(errors).collect(),
            in_doubt: assessment
                .judged_areas()
                .filter(|&it| assessment.is_in_doubt(it))
                .collect(),
        });
    }

    /// Adds a file that could not be checked.
    pub fn add_failure(&mut self, file: impl AsRef<Path>) {
        self.rows.push(TableRow {
            file: printable(file.as_ref().display().to_string()),
            schema: None,
            errors: vec![None; Area::ALL.len()],
            in_doubt: Vec::new(),
        });
    }
}

impl fmt::Display for VerdictTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |first: &str, second: &str, rest: Vec<String>| {
            [vec![first.to_owned(), second.to_owned()], rest].concat()
        };
        let areas = Area::ALL.iter().map(Area::to_string);
        let mut lines = vec![line("errors in", "schema", areas.collect())];
        for row in &self.rows {
            let cells = row
                .errors
                .iter()
                .zip(Area::ALL)
                .map(|(errors, area)| match errors {
                    None => "-".into(),
                    Some(0) if row.in_doubt.contains(area) => IN_DOUBT.into(),
                    Some(0) => "ok".into(),
                    Some(count) => count.to_string(),
                });
            let schema = row.schema.as_deref().unwrap_or("not checked");
            lines.push(line(&row.file, schema, cells.collect()));
        }
        let clean = |column: usize| {
            let judged = self.rows.iter().filter_map(|it| it.errors[column]);
            match (judged.clone().filter(|&it| it == 0).count(), judged.count()) {
                (_, 0) => "-".into(),
                (clean, all) => format!("{clean} of {all}"),
            }
        };
        let heading = format!("ok, of {}", counted(self.rows.len(), "file"));
        lines.push(line(
            &heading,
            "",
            (0..Area::ALL.len()).map(clean).collect(),
        ));

        let width = |column: usize| lines.iter().map(|it| it[column].chars().count()).max();
        let widths: Vec<_> = (0..lines[0].len()).filter_map(width).collect();
        let mut out = SafeLines::default();
        for cells in &lines {
            let padded = cells.iter().zip(&widths).enumerate();
            let padded = padded.map(|(column, (cell, &width))| match column {
                0 | 1 => format!("{cell:<width$}"),
                _ => format!("{cell:>width$}"),
            });
            out.push(Vec::from_iter(padded).join("  "));
        }
        if lines
            .iter()
            .any(|cells| cells[2..].iter().any(|it| it == IN_DOUBT))
        {
            out.push(format_args!(
                "{IN_DOUBT} No rule is violated, but some rules were skipped, \
                or structure errors may affect this area."
            ));
        }
        f.write_str(&out.0)
    }
}
