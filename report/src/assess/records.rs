//! Explains why records cannot be read as their schema.

use std::collections::HashMap;
use std::sync::Arc;

use express_catalogue::{Area, Notes};
use express_runtime::{Finding, FindingKind, Model};

use super::{AssessedFinding, common_faults};
use crate::identifier::{named_in, names_older_edition};

/// ISO 10303 gives each entity a short name of at most this many characters.
const SHORT_NAME_LENGTH: usize = 6;

/// The rule, or else the attribute or keyword that the message starts with.
pub(crate) fn subject(finding: &Finding) -> Option<&str> {
    let has_one = finding.kind() == FindingKind::Attribute && finding.unlisted().is_none();
    let attribute = || finding.message().split([' ', '[', ':']).next();
    finding.rule().or_else(|| attribute().filter(|_| has_one))
}

pub(super) struct RecordExplainer<'a> {
    model: &'a Model,
    notes: &'a [&'a Notes],
    is_older: bool,
    /// By the message, which names only keywords.
    of_unknown: HashMap<String, Option<Arc<str>>>,
}

impl<'a> RecordExplainer<'a> {
    pub(super) fn new(model: &'a Model, notes: &'a [&'a Notes]) -> Self {
        Self {
            model,
            notes,
            is_older: names_older_edition(model.header(), model.schema().name()),
            of_unknown: HashMap::new(),
        }
    }

    pub(super) fn assess(&mut self, finding: Finding) -> AssessedFinding {
        let explanation = match finding.kind() {
            FindingKind::Attribute => subject(&finding)
                .and_then(|it| self.noted(it, &finding))
                .map(Arc::from),
            FindingKind::UnknownEntity => match self.of_unknown.get(finding.message()) {
                Some(known) => known.clone(),
                None => {
                    let new = self.on_unknown(&finding).map(Arc::from);
                    self.of_unknown
                        .insert(finding.message().into(), new.clone());
                    new
                }
            },
            _ => None,
        };
        AssessedFinding {
            explanation: explanation.or_else(|| common_faults::sentence(&finding).map(Arc::from)),
            finding,
            area: Area::Structure,
            is_schema_fault: false,
        }
    }

    fn noted(&self, subject: &str, finding: &Finding) -> Option<String> {
        let (schema, mut notes) = (self.model.schema().name(), self.notes.iter());
        let note = notes.find_map(|it| it.on_record(schema, subject, finding.message()))?;
        Some(match note.if_older.as_ref().filter(|_| self.is_older) {
            Some(more) => format!("{} {more}", note.says),
            None => note.says.clone(),
        })
    }

    fn on_unknown(&self, finding: &Finding) -> Option<String> {
        let mut keywords = self.model.instance(finding.instance()?)?.entity_names();
        keywords.retain(|it| !self.model.schema().has_entity(it));
        let noted = keywords.iter().find_map(|it| self.noted(it, finding));
        let cause = noted.or_else(|| {
            let is_short = keywords.iter().any(|it| self.is_like_short_name(it));
            is_short.then(|| SHORT_NAMES.into())
        });
        let sentences: Vec<_> = cause.into_iter().chain(self.unused_schemas()).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// `CRTPNT` is: its letters are among `CRTSNPNT`, which is `cartesian_point` without the vowels
    /// that start no word.
    fn is_like_short_name(&self, keyword: &str) -> bool {
        let abbreviates = |entity: &str| {
            let words = entity.split('_').flat_map(str::char_indices);
            let mut letters = words
                .map(|(position, letter)| (position, letter.to_ascii_uppercase()))
                .filter(|&(position, letter)| position == 0 || !"AEIOU".contains(letter));
            let mut wanted = keyword.chars().map(|it| it.to_ascii_uppercase());
            letters.next().map(|(_, first)| first) == wanted.next()
                && wanted.all(|letter| letters.any(|(_, it)| it == letter))
        };
        (2..=SHORT_NAME_LENGTH).contains(&keyword.len())
            && self.model.schema().entity_names().any(abbreviates)
    }

    fn unused_schemas(&self) -> Option<String> {
        let named = named_in(self.model.header());
        let is_used =
            |name: &str| (self.model.schemas()).any(|it| it.name().eq_ignore_ascii_case(name));
        let mut unused: Vec<_> = named
            .iter()
            .map(|it| it.name)
            .filter(|it| !is_used(it))
            .collect();
        // If no name is the schema's own, the first was taken for it.
        if unused.len() == named.len() && !unused.is_empty() {
            unused.remove(0);
        }
        (!unused.is_empty()).then(|| {
            format!(
                "The header also names {}, which was not used: these records were read with {} alone, \
                 and may belong to the other schema.",
                unused.join(" and "),
                self.model.schema().name()
            )
        })
    }
}

const SHORT_NAMES: &str = "The keyword looks like a short name, and EXPRESS files do not define \
    short names. Export the file with full names, or supply the short names in an .annex file \
    beside the \
    schema, as in `SCHEMA s; USE FROM s (some_entity AS SMENTT); END_SCHEMA;`.";
