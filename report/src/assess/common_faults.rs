//! What the common faults of a record mean, in any schema.

use express_runtime::{Finding, FindingKind};

const UNNAMED: &str = "A name or a description is left out, where the schema wants at least an empty one. Importers usually do without it.";

/// The first whose words the message has, in any letter case. The words are the runtime's, and are tested against it.
const ON_MESSAGES: [(FindingKind, &str, &str); 10] = [
    (
        FindingKind::Attribute,
        ".name is required, but is $",
        UNNAMED,
    ),
    (
        FindingKind::Attribute,
        ".description is required, but is $",
        UNNAMED,
    ),
    (
        FindingKind::Attribute,
        " is required, but is $",
        "A value that the schema requires is left out. An importer may be unable to use the record.",
    ),
    (
        FindingKind::Attribute,
        ", which does not exist",
        "A record refers to one that is not in the file, so a part of the model is missing.",
    ),
    (
        FindingKind::Attribute,
        " is derived here, so it must be *",
        "A record lacks the * for a value that the schema works out itself. Importers usually ignore what stands there.",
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
        " is abstract",
        "A record is of a general entity, where the schema wants one of its more specific kinds.",
    ),
    (
        FindingKind::Header,
        "file_schema ",
        "The header does not name exactly the schema that the file was checked against.",
    ),
];

pub(super) fn sentence(finding: &Finding) -> Option<&'static str> {
    let message = finding.message().to_ascii_lowercase();
    let mut known = ON_MESSAGES.iter();
    Some(
        known
            .find(|it| it.0 == finding.kind() && message.contains(it.1))?
            .2,
    )
}
