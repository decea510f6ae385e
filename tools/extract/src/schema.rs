//! Fragments to schemas, and schemas to files.

use std::collections::HashMap;

use crate::fragment::{ListingText, code_only, words};
use crate::report::shown;
use crate::{Extraction, Omission, OmissionKind};

/// Leaves room for a suffix within the 255 bytes that file systems allow.
const LONGEST_STEM: usize = 200;

/// One schema of a document, ready to be written to a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtractedSchema {
    name: String,
    file_name: String,
    line: usize,
    text: String,
}

impl ExtractedSchema {
    /// The name as the document spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A name for the file, such as `pipe_arm.exp`, that no other schema of the document has.
    ///
    /// Before `.exp` it has only lower-case ASCII letters, digits, `_` and `-`, and it is never a
    /// device, so it can safely be joined to a folder.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The line of the document on which the schema starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The fragments, each after a remark that gives its line in the document.
    pub fn text(&self) -> &str {
        &self.text
    }
}

pub(crate) fn assemble(fragments: &[ListingText], document: &str, extraction: &mut Extraction) {
    let mut uses = HashMap::new();
    let mut is_open = false;
    for piece in fragments.iter().flat_map(pieces) {
        if let Some(name) = express_parser::schema_names(&piece.text).first() {
            let file_name = file_name(name.as_str(), &mut uses);
            let schema = ExtractedSchema {
                name: name.to_string(),
                file_name,
                line: piece.first_line,
                text: String::new(),
            };
            extraction.schemas.push(schema);
            is_open = true;
        }
        let Some(schema) = extraction.schemas.last_mut().filter(|_| is_open) else {
            let text = piece
                .text
                .lines()
                .next()
                .unwrap_or_default()
                .trim()
                .to_owned();
            extraction.omissions.push(Omission {
                line: piece.first_line,
                kind: OmissionKind::OutsideSchema,
                text,
            });
            continue;
        };
        if !schema.text.is_empty() {
            schema.text.push('\n');
        }
        // The blank line keeps the remark from becoming the documentation of what follows.
        schema.text += &format!(
            "-- {}, line {}\n\n{}\n",
            shown(document),
            piece.first_line,
            piece.text.trim_end()
        );
        is_open = !has_word(&code_only(&piece.text), "END_SCHEMA");
    }
}

fn has_word(code: &str, keyword: &str) -> bool {
    words(code).any(|word| code[word].eq_ignore_ascii_case(keyword))
}

/// `fragment`, cut before each line that starts a schema once another has been seen or ended.
fn pieces(fragment: &ListingText) -> Vec<ListingText> {
    let code = code_only(&fragment.text);
    let mut pieces: Vec<ListingText> = Vec::new();
    let mut has_code = false;
    for (index, (line, code)) in fragment
        .text
        .split_inclusive('\n')
        .zip(code.split_inclusive('\n'))
        .enumerate()
    {
        match pieces.last_mut() {
            Some(piece) if !(has_code && has_word(code, "SCHEMA")) => piece.text.push_str(line),
            _ => pieces.push(ListingText {
                first_line: fragment.first_line + index,
                text: line.to_owned(),
            }),
        }
        has_code |= words(code).next().is_some();
    }
    pieces
}

/// `name` is an EXPRESS name: ASCII letters, digits and underscores.
fn file_name(name: &str, uses: &mut HashMap<String, usize>) -> String {
    let stem = name[..name.len().min(LONGEST_STEM)].to_ascii_lowercase();
    let without_digit = stem.strip_suffix(|c: char| c.is_ascii_digit());
    let is_device = matches!(stem.as_str(), "con" | "prn" | "aux" | "nul")
        || matches!(without_digit, Some("com" | "lpt"));
    let count = uses.entry(stem.clone()).or_default();
    *count += 1;
    if *count > 1 || is_device {
        format!("{stem}-{count}.exp")
    } else {
        format!("{stem}.exp")
    }
}
