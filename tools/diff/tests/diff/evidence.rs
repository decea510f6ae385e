//! What the real runtime and the real generator show.

use std::collections::BTreeSet;

use express_diff::{FileImpact, RustImpact};
use express_runtime::{Finding, Schema, Severity};

use crate::{checker, public_names};

/// None if the text has errors.
pub fn validator(text: &str, name: &str) -> Option<Schema> {
    let schemas = express_interpreter::load_with(&checker("schema.exp", text)).ok()?;
    schemas.get(name).cloned()
}

pub fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// How a file fares, and its errors.
pub fn observed(schema: &Schema, file: &str) -> (FileImpact, Vec<Finding>) {
    let model = schema.read_bytes(file.as_bytes()).unwrap();
    let is_error = |it: &Finding| it.severity() == Severity::Error;
    let errors = Vec::from_iter(
        model
            .validate()
            .into_findings()
            .into_iter()
            .filter(is_error),
    );
    // The reader is tolerant, and leaves these faults of layout to validation.
    let faults = [
        "must be *",
        "is *",
        "lacks its supertype",
        "are not related",
    ];
    let is_of_layout = |it: &Finding| faults.iter().any(|words| it.message().contains(words));
    let is_unread = model.read_findings().iter().any(is_error) || errors.iter().any(is_of_layout);
    let impact = match errors.is_empty() {
        true => FileImpact::Unaffected,
        false if is_unread => FileImpact::StopReading,
        false => FileImpact::MayBeInvalid,
    };
    (impact, errors)
}

/// What a program can rely on in the generated code.
pub fn public_items(text: &str) -> BTreeSet<String> {
    let builder = express_codegen::Builder::from(checker("schema.exp", text));
    let file = syn::parse_file(&builder.generate().unwrap().code).unwrap();
    public_names::promises(&file).into_iter().collect()
}

/// How the public items of generated code differ.
pub fn observed_rust(old: &BTreeSet<String>, new: &BTreeSet<String>) -> RustImpact {
    match (old.is_subset(new), old == new) {
        (_, true) => RustImpact::Unchanged,
        (true, false) => RustImpact::Extended,
        (false, _) => RustImpact::Changed,
    }
}
