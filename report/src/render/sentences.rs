//! What to say of a finding that has no explanation.

use express_runtime::{Finding, FindingKind, Severity};

pub(super) fn fallback(finding: &Finding) -> &'static str {
    match finding.kind() {
        FindingKind::Syntax => {
            "The text does not follow the format of an exchange file (ISO 10303-21)."
        }
        FindingKind::Header if finding.severity() == Severity::Error => "The header has an error.",
        FindingKind::Header => "The header is unusual.",
        FindingKind::UnknownEntity => {
            "Some records use entities that the schema does not have, so an importer may drop them. \
             The file may have been written for another schema or edition."
        }
        FindingKind::Attribute if finding.rule().is_some() => {
            "A value that the schema derives from a record does not match its declared type. \
             The record or the schema may be at fault."
        }
        FindingKind::Attribute => "A record's values do not match the attributes of its entity.",
        FindingKind::Subtype => {
            "A record has a combination of entities that the schema does not allow, or it may \
             exist only when another record refers to it."
        }
        FindingKind::Unique => {
            "Two records have the same values in attributes that must be unique."
        }
        FindingKind::Inverse => "Too few or too many records refer to a record.",
        FindingKind::Global => "The file as a whole violates a rule of the schema.",
        FindingKind::NotEvaluated => "A check could not be finished.",
        _ => "A record violates a rule of the schema.",
    }
}
