//! A schema and all that it imports in one text, as they are written.

use std::fmt;

use express_parser::{Diagnostic, SourceFile, Span, schema_names};
use express_semantics::{Checker, Program, SchemaId};
use rustc_hash::FxHashMap;

/// The first line, by which a later run knows the file.
const HEADING: &str = "-- A schema and all that it imports, copied from their own files.\n";

/// Several schemas that need no other. `Display` gives the text of their file.
#[derive(Clone, Debug)]
pub struct Concatenation {
    names: Vec<String>,
    listing: String,
    annex: Option<String>,
}

/// A schema, and then those that it imports at any depth in alphabetical order, with their remarks.
///
/// ```
/// use express_semantics::Checker;
///
/// let text = "SCHEMA base; END_SCHEMA; SCHEMA other; END_SCHEMA; SCHEMA shop; USE FROM base; END_SCHEMA;";
/// let program = Checker::new().text("all.exp", text).check()?.program.ok_or("errors")?;
/// let shop = program.schema_named("shop").ok_or("no such schema")?;
///
/// let needed = express_longform::concatenate(&program, shop).to_string();
/// assert!(needed.contains("USE FROM base;") && needed.contains("SCHEMA base;"));
/// assert!(!needed.contains("other"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub fn concatenate(program: &Program, schema: SchemaId) -> Concatenation {
    let imported = program[schema].imported.iter().filter(|&&it| it != schema);
    let schemas = Vec::from_iter(
        [&schema]
            .into_iter()
            .chain(imported)
            .map(|&it| &program[it]),
    );
    let mut ends = SchemaEnds::default();
    let listings = Vec::from_iter(
        schemas
            .iter()
            .map(|it| ends.with_remarks(&it.source, it.ast.span)),
    );
    let annexes = schemas.iter().flat_map(|it| &it.annex);
    let annexes = Vec::from_iter(annexes.map(|it| ends.with_remarks(&it.source, it.ast.span)));
    Concatenation {
        names: schemas.iter().map(|it| it.name.clone()).collect(),
        listing: format!("{HEADING}\n{}\n", listings.join("\n\n")),
        annex: (!annexes.is_empty()).then(|| annexes.join("\n\n") + "\n"),
    }
}

/// Where the schemas of each file end. Remarks may say END_SCHEMA too, so only the parser knows.
#[derive(Default)]
struct SchemaEnds<'p>(FxHashMap<&'p str, Vec<usize>>);

impl<'p> SchemaEnds<'p> {
    /// A schema with the remarks before it, which often hold its copyright, and the tagged remarks on it
    /// that follow it. The last of a file has all that follows it.
    fn with_remarks(&mut self, file: &'p SourceFile, schema: Span) -> String {
        let (text, own) = (file.text(), schema.range());
        let ends = self
            .0
            .entry(text)
            .or_insert_with(|| ends_with_remarks(file));
        let start = ends
            .iter()
            .rfind(|&&end| end <= own.start)
            .map_or(0, |&it| it);
        let mut later = ends.iter().filter(|&&end| end >= own.end);
        let end = match (later.next(), later.next()) {
            (Some(&end), Some(_)) => end,
            _ => text.len(),
        };
        text[start..end].trim().replace("\r\n", "\n")
    }
}

fn ends_with_remarks(file: &SourceFile) -> Vec<usize> {
    let parsed = express_parser::parse(file);
    let mut ends = Vec::from_iter(parsed.schemas.iter().map(|it| it.span.range().end));
    for remark in &parsed.remarks {
        let Some(first) = remark.tag.as_ref().and_then(|tag| tag.split('.').next()) else {
            continue;
        };
        let next = parsed
            .schemas
            .partition_point(|it| it.span.start < remark.span.start);
        let is_on_next = parsed.schemas.get(next).is_some_and(|it| it.name.is(first));
        if let Some(last) = next.checked_sub(1).filter(|_| !is_on_next) {
            ends[last] = ends[last].max(remark.span.range().end);
        }
    }
    ends
}

impl Concatenation {
    /// The text of the `.annex` file that belongs beside it, if any of its schemas has one.
    pub fn annex(&self) -> Option<String> {
        self.annex.clone()
    }

    /// As [`LongForm::errors`](crate::LongForm::errors).
    pub fn errors(&self, limits: &Checker) -> Vec<Diagnostic> {
        let names = Vec::from_iter(self.names.iter().map(String::as_str));
        crate::errors(limits, &names, &self.listing, self.annex.as_deref())
    }

    /// Whether a file is such a file, for the same schema.
    #[doc(hidden)]
    pub fn is_version_of(&self, file: &SourceFile) -> bool {
        let text = file.text();
        let is_same = || {
            schema_names(text)
                .first()
                .is_some_and(|it| it.is(&self.names[0]))
        };
        text.starts_with(HEADING) && is_same()
    }
}

impl fmt::Display for Concatenation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.listing)
    }
}
