//! What to say of a finding that has no note and no remark.

use express_runtime::{Finding, FindingKind, Severity};

/// The first whose words the message has. The words are the runtime's, and are tested against it.
const ON_MESSAGES: [(FindingKind, &str, &str); 8] = [
    (
        FindingKind::Attribute,
        " is required, but is $",
        "A value that the schema requires is left out. Importers often do without a name or a description.",
    ),
    (
        FindingKind::Attribute,
        ", which does not exist",
        "A record refers to one that is not in the file, so a part of the model is missing.",
    ),
    (
        FindingKind::Attribute,
        " is derived here, so it must be *",
        "A record states a value that the schema works out itself. Importers usually ignore it.",
    ),
    (
        FindingKind::Attribute,
        ", but is ",
        "A value is of another type than its attribute takes. An importer may drop it, or the record.",
    ),
    (
        FindingKind::Attribute,
        ", but must have ",
        "A list or a text is longer or shorter than the schema allows.",
    ),
    (
        FindingKind::Attribute,
        ", but has ",
        "A record has too many or too few values, which is usual when it was written for another edition of the schema.",
    ),
    (
        FindingKind::Subtype,
        " is ABSTRACT",
        "A record is of a general entity, where the schema wants one of its more specific kinds.",
    ),
    (
        FindingKind::Header,
        "FILE_SCHEMA ",
        "The header does not name exactly the schema that the file was checked against.",
    ),
];

pub(super) fn fallback(finding: &Finding) -> &'static str {
    let (kind, message) = (finding.kind(), finding.message());
    let mut known = ON_MESSAGES.iter();
    if let Some((.., sentence)) = known.find(|it| it.0 == kind && message.contains(it.1)) {
        return sentence;
    }
    match kind {
        FindingKind::Syntax => "The text departs from the format of an exchange file.",
        FindingKind::Header if finding.severity() == Severity::Error => "The header is faulty.",
        FindingKind::Header => "The header is unusual.",
        FindingKind::UnknownEntity => {
            "Some records are of entities that the schema lacks, so an importer may drop them. \
             The file may have been written for another schema or edition."
        }
        FindingKind::Attribute => "A record's values are not those that its entity takes.",
        FindingKind::Subtype => {
            "A record combines entities in a way that the schema does not allow."
        }
        FindingKind::Unique => "Two records have the same values where they must differ.",
        FindingKind::Inverse => "Too few or too many records refer to a record.",
        FindingKind::Global => "The file as a whole breaks a rule of the schema.",
        FindingKind::NotEvaluated => "A check could not be finished.",
        _ => "A record breaks a rule of the schema.",
    }
}
