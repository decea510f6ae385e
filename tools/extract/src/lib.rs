//! Takes the EXPRESS listings out of the text of a standard.
//!
//! An ISO 10303 part prints its schemas in fragments, each between `*)` and `(*`. [`extract`] finds
//! them in plain text or Markdown, mends the damage from printing and scanning that has only one
//! reading, and gives the text of one file for each schema. It reads and writes no files.
//! [`extract_mapping`] does the like for the mapping table in a module's XML source.
//!
//! ```
//! use express_extract::{SourceFile, extract};
//!
//! let text = "Clause 4.\n*)\nSCHEMA Pipe_arm;\n(*\nMore prose.\n*)\nEND SCHEMA;\n(*\n";
//! let extraction = extract(&SourceFile::new("part.txt", text));
//!
//! assert_eq!(extraction.schemas[0].file_name(), "pipe_arm.exp");
//! assert!(extraction.schemas[0].text().contains("END_SCHEMA;"));
//! assert_eq!(extraction.repairs[0].to_string(), "line 7: split keyword: `END SCHEMA` -> `END_SCHEMA`");
//! ```

mod fragment;
mod line;
mod listing;
mod markup;
mod misprint;
mod report;
mod schema;
mod table;
mod underscore;

pub use express_parser::{Diagnostic, Position, SourceFile, Span};
pub use report::{Omission, OmissionKind, Repair, RepairKind};
pub use schema::ExtractedSchema;
pub use table::{ExtractedMapping, Prose, extract_mapping};

/// What was found in one document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extraction {
    /// The schemas, in the document's order; none if it has no listing.
    pub schemas: Vec<ExtractedSchema>,
    /// Every change made to the listings, by line.
    pub repairs: Vec<Repair>,
    /// What looks like EXPRESS but is in none of the schemas, by line.
    pub omissions: Vec<Omission>,
}

/// Finds the schemas that `document` prints.
///
/// Damage with more than one reading stays in the text, for the checker to point at.
#[must_use]
pub fn extract(document: &SourceFile) -> Extraction {
    let text = document.text().replace("\r\n", "\n").replace('\r', "\n");
    let mut extraction = Extraction::default();
    let mut fragments = listing::find_fragments(&text, &mut extraction);
    let vocabulary = underscore::Vocabulary::of(&text);
    for fragment in &mut fragments {
        misprint::repair(fragment, &mut extraction.repairs);
        underscore::repair(fragment, &vocabulary, &mut extraction.repairs);
    }
    let name = document
        .path()
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    schema::assemble(&fragments, &name, &mut extraction);
    extraction.repairs.sort_by_key(|repair| repair.line);
    extraction.omissions.sort_by_key(|omission| omission.line);
    extraction
}
