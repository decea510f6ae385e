//! What can be wrong with a header.

use std::collections::HashSet;

use super::declarations::{
    FILE_DESCRIPTION, FILE_NAME, HeaderAttribute, HeaderType, REQUIRED, SCHEMA_POPULATION,
    SECTION_CONTEXT, SECTION_LANGUAGE, declaration,
};
use super::time_stamp::is_time_stamp;
use super::{Edition, Header, HeaderEntity, HeaderEntry, HeaderValue, split_identifier};
use crate::{Finding, FindingKind, Schema};

fn error(message: String) -> Finding {
    Finding::error(FindingKind::Header, message)
}

fn warning(message: String) -> Finding {
    Finding::warning(FindingKind::Header, message)
}

/// Checks one entity against the header schema.
pub(crate) fn check_entity(entity: &HeaderEntity) -> Vec<Finding> {
    let HeaderEntity {
        keyword, values, ..
    } = entity;
    let Some(attributes) = declaration(keyword) else {
        return Vec::from_iter(undeclared(entity).map(warning));
    };
    let mut findings = Vec::new();
    if values.len() != attributes.len() {
        let (expected, found) = (attributes.len(), values.len());
        let plural = if expected == 1 { "" } else { "s" };
        findings.push(error(format!(
            "{keyword} takes {expected} value{plural}, but has {found}"
        )));
    }
    findings.extend(
        attributes
            .iter()
            .zip(values)
            .filter_map(|(attribute, value)| {
                Some(error(format!(
                    "{keyword}.{} {}",
                    attribute.name,
                    fault(attribute, value)?
                )))
            }),
    );
    findings.extend(ill_formed_text(entity).map(warning));
    findings
}

fn undeclared(
    HeaderEntity {
        keyword, values, ..
    }: &HeaderEntity,
) -> Option<String> {
    match (&**keyword, &values[..]) {
        (SCHEMA_POPULATION, [HeaderValue::Other(list)]) if list.bytes().starts_with(b"((") => None,
        (SCHEMA_POPULATION, _) => Some(format!(
            "{keyword} takes one list, of lists such as `('other.stp',$,$)`"
        )),
        // Users may define their own.
        _ if keyword.starts_with('!') => None,
        _ => Some(format!("{keyword} is not a header entity")),
    }
}

fn ill_formed_text(entity: &HeaderEntity) -> Option<String> {
    let text = entity.values.get(1)?.text()?;
    let shown: String = text.chars().take(40).collect();
    match &*entity.keyword {
        FILE_DESCRIPTION if Edition::of_level(text).is_none() => Some(format!(
            "FILE_DESCRIPTION.implementation_level is '{shown}', which no edition of Part 21 defines; \
             most files have '2;1'"
        )),
        // A new model has none, so that equal models give equal files.
        FILE_NAME if !text.is_empty() && !is_time_stamp(text) => Some(format!(
            "FILE_NAME.time_stamp is '{shown}', not a date and time such as '2024-05-31T17:05:00'"
        )),
        _ => None,
    }
}

fn fault(attribute: &HeaderAttribute, value: &HeaderValue) -> Option<String> {
    let texts = match (attribute.kind, value) {
        _ if value.is_unset() => {
            return (!attribute.is_optional).then(|| "is missing".into());
        }
        (HeaderType::Text, HeaderValue::Text(text)) => std::slice::from_ref(text),
        (HeaderType::Text, _) => return Some("must be a string".into()),
        (_, HeaderValue::Texts(texts)) => texts,
        _ => return Some("must be a list of strings".into()),
    };
    match texts.iter().map(|text| text.chars().count()).max() {
        None => Some("is an empty list; it needs at least one string, such as `('')`".into()),
        Some(width) if width > attribute.width => Some(format!(
            "has {width} characters; at most {} are allowed",
            attribute.width
        )),
        _ if attribute.kind == HeaderType::Set
            && HashSet::<_>::from_iter(texts).len() < texts.len() =>
        {
            Some("repeats an entry".into())
        }
        _ => None,
    }
}

/// Checks which entities the header has, and their order.
pub(crate) fn check_presence(header: &Header) -> Vec<Finding> {
    let count = |keyword: &str| {
        let is_it = |entry: &&HeaderEntry| match entry {
            HeaderEntry::Entity(entity) => entity.keyword == keyword,
            HeaderEntry::Malformed(text) => text.bytes().starts_with(keyword.as_bytes()),
        };
        header.entries.iter().filter(is_it).count()
    };
    let mut findings: Vec<_> = REQUIRED
        .iter()
        .filter_map(|keyword| match count(keyword) {
            0 => Some(error(format!("the header has no {keyword}"))),
            1 => None,
            _ => Some(error(format!("the header has more than one {keyword}"))),
        })
        .collect();
    let is_whole = findings.is_empty() && header.entities().count() == header.entries.len();
    if is_whole
        && !header
            .entities()
            .map(|entity| &entity.keyword)
            .take(3)
            .eq(REQUIRED)
    {
        findings.push(warning(format!(
            "the header should start with {}",
            REQUIRED.join(", ")
        )));
    }
    for keyword in [SECTION_LANGUAGE, SECTION_CONTEXT] {
        let mut seen = HashSet::new();
        let entities = || header.entities().filter(|entity| entity.keyword == keyword);
        let firsts = || entities().filter_map(|entity| entity.values.first());
        if firsts().filter(|section| section.is_unset()).count() > 1 {
            findings.push(warning(format!(
                "more than one {keyword} gives the default for all sections"
            )));
        }
        let mut sections = firsts().filter_map(HeaderValue::text);
        if let Some(section) = sections.find(|&section| !seen.insert(section)) {
            findings.push(error(format!(
                "section '{section}' has more than one {keyword}"
            )));
        }
    }
    findings
}

/// Checks that FILE_SCHEMA names the schema that the file is read with.
pub(crate) fn check_schema(header: &Header, schema: &Schema) -> Option<Finding> {
    let name = schema.name();
    let mut entries = header
        .schema_identifiers()
        .iter()
        .map(|entry| split_identifier(entry));
    let Some((_, found)) = entries.find(|(found, _)| found.eq_ignore_ascii_case(name)) else {
        let names: Vec<_> = header.schema_names().take(8).collect();
        let named = if names.is_empty() {
            "no schema".into()
        } else {
            names.join(", ")
        };
        let is_given = !header.schema_identifiers().is_empty();
        return is_given.then(|| {
            warning(format!(
                "FILE_SCHEMA names {named}, but the file is read as {name}"
            ))
        });
    };
    let expected = schema.object_identifier()?;
    (!found.is_empty() && !identifier_arcs(found).eq(identifier_arcs(expected))).then(|| {
        warning(format!(
            "FILE_SCHEMA is for {found}, but the file is read as {name} {expected}"
        ))
    })
}

/// The numbers of an object identifier, in which `part(41)` is 41.
pub fn identifier_arcs(identifier: &str) -> impl Iterator<Item = &str> {
    let words = identifier.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_'));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    std::iter::from_fn(move || {
        let word = words.next()?;
        let is_number = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
        Some(match word {
            _ if is_number(&word) => word,
            _ if identifier.contains(&format!("{word}(")) => {
                words.next_if(is_number).unwrap_or(word)
            }
            "iso" => "1",
            "standard" => "0",
            _ => word,
        })
    })
    .take(32)
}
