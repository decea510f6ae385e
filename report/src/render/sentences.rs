//! What to say of a finding that has no explanation.

use express_runtime::{Finding, FindingKind, Severity};

pub(super) fn fallback(finding: &Finding) -> &'static str {
    match finding.kind() {
        FindingKind::Syntax => "The text departs from the format of an exchange file.",
        FindingKind::Header if finding.severity() == Severity::Error => "The header is faulty.",
        FindingKind::Header => "The header is unusual.",
        FindingKind::UnknownEntity => {
            "Some records are of entities that the schema lacks, so an importer may drop them. \
             The file may have been written for another schema or edition."
        }
        FindingKind::Attribute if finding.rule().is_some() => {
            "A value that the schema works out from a record does not fit its declared type. \
             The record or the schema may be at fault."
        }
        FindingKind::Attribute => "A record's values are not those that its entity takes.",
        FindingKind::Subtype => {
            "A record combines entities, or stands alone, in a way that the schema does not allow."
        }
        FindingKind::Unique => "Two records have the same values where they must differ.",
        FindingKind::Inverse => "Too few or too many records refer to a record.",
        FindingKind::Global => "The file as a whole breaks a rule of the schema.",
        FindingKind::NotEvaluated => "A check could not be finished.",
        _ => "A record breaks a rule of the schema.",
    }
}
