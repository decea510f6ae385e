//! Undoing what a conversion to Markdown does to a listing.

use crate::fragment::code_only;

const ENTITIES: [(&str, &str); 7] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&nbsp;", " "),
    ("&#39;", "'"),
    ("&quot;", "\""),
    ("<br>", ""),
    ("&amp;", "&"),
];

/// Whether `line` has markup where EXPRESS cannot. Inside a string, `\_` may be a `LIKE` pattern.
pub(crate) fn is_marked_up(line: &str) -> bool {
    let code = code_only(line);
    unescaped(&code) != code
}

pub(crate) fn unescaped(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    let mut rest = line;
    while let Some(at) = rest.find(['\\', '&', '<']) {
        plain.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, replacement) =
            match ENTITIES.iter().find(|(entity, _)| rest.starts_with(entity)) {
                Some((entity, text)) => (entity.len(), *text),
                None if rest.starts_with('\\')
                    && rest[1..].starts_with(|c: char| c.is_ascii_punctuation()) =>
                {
                    (2, &rest[1..2])
                }
                None => (1, &rest[..1]),
            };
        plain.push_str(replacement);
        rest = &rest[length..];
    }
    plain + rest
}
