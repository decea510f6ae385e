//! What the common faults of a record mean, in any schema.

use express_runtime::{Finding, FindingKind};

const UNNAMED: &str = "A name or a description is missing. The schema requires one, even if it \
    is empty. Importers usually do not need it.";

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
        "A value that the schema requires is missing. An importer may be unable to use the record.",
    ),
    (
        FindingKind::Attribute,
        ", which does not exist",
        "A record refers to another record that is not in the file, so a part of the model is missing.",
    ),
    (
        FindingKind::Attribute,
        " is derived here, so it must be *",
        "The schema derives an attribute, so a record must have * in its place, but it has \
         something else. Importers usually ignore that value.",
    ),
    (
        FindingKind::Attribute,
        ", but is ",
        "A value has the wrong type for its attribute. An importer may drop the value or the \
         whole record.",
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
        "A record uses an abstract entity. The schema requires one of its subtypes.",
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
