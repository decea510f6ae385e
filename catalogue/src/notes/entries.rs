//! The tables of a file of notes. `docs/notes.md` describes them.

use std::collections::BTreeMap;

use regex_lite::Regex;
use serde::Deserialize;
use toml::Spanned;

use super::{Area, Condition};
use crate::{Published, digest, pattern};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct NotesFile {
    pub naming: Vec<String>,
    pub general: Vec<String>,
    pub areas: BTreeMap<Area, Vec<String>>,
    pub note: Vec<RuleNote>,
    pub fault: Vec<SchemaFault>,
    pub record: Vec<RecordNote>,
    pub prose: Vec<ProseRule>,
}

/// A rule, as notes know it.
#[derive(Debug)]
pub struct RuleKey<'a> {
    /// `Declaration.Label`
    pub name: &'a str,
    pub fingerprint: String,
    /// Under a published short form, the fingerprint that the rule has in the long form.
    flattened: Option<String>,
}

impl<'a> RuleKey<'a> {
    pub fn new(schema: &str, name: &'a str, text: &str) -> Self {
        let declaration = name.split('.').next().unwrap_or(name);
        let is_short_form = Published::short_forms().any(|it| it.eq_ignore_ascii_case(schema));
        Self {
            name,
            flattened: is_short_form.then(|| digest::of_flattened_rule(declaration, text)),
            fingerprint: digest::of_rule(schema, declaration, text),
        }
    }
}

/// The rules that a note or a fault is about.
#[derive(Clone, Copy, Debug)]
pub struct RuleSelection<'n> {
    pub names: &'n [Spanned<String>],
    /// The fingerprints of the texts for which it was written. Without any, it is for all.
    pub texts: Option<&'n str>,
}

impl RuleSelection<'_> {
    pub fn takes(self, rule: &RuleKey<'_>) -> bool {
        (self.names.iter()).any(|name| self.takes_as(name.get_ref(), rule))
    }

    /// Whether it takes the rule by this one of its names.
    pub fn takes_as(self, name: &str, rule: &RuleKey<'_>) -> bool {
        let has_text = |texts: &str| {
            let mut texts = texts.split_whitespace();
            texts.any(|it| it == rule.fingerprint || Some(it) == rule.flattened.as_deref())
        };
        self.texts.is_none_or(has_text) && pattern::fits(name, rule.name)
    }
}

/// What a violation of a rule means.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleNote {
    rules: Vec<Spanned<String>>,
    texts: Option<String>,
    pub area: Option<Area>,
    pub says: Option<String>,
    /// With any, it is only for the violations where all hold.
    #[serde(default)]
    pub when: Vec<Condition>,
}

impl RuleNote {
    pub fn selection(&self) -> RuleSelection<'_> {
        RuleSelection {
            names: &self.rules,
            texts: self.texts.as_deref(),
        }
    }
}

/// A way in which a rule rejects correct files.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SchemaFault {
    rules: Vec<Spanned<String>>,
    texts: Option<String>,
    /// For a fault outside the rule's own text, such as in a function. Without any, it is in all.
    pub schemas: Option<Vec<String>>,
    pub reason: String,
    /// A violation is excused if all of these hold.
    #[serde(default)]
    pub when: Vec<Condition>,
}

impl SchemaFault {
    pub fn is_in(&self, schema: &str, rule: &RuleKey<'_>) -> bool {
        let has_schema = |names: &Vec<String>| names.iter().any(|it| pattern::fits(it, schema));
        self.schemas.as_ref().is_none_or(has_schema) && self.selection().takes(rule)
    }

    pub fn selection(&self) -> RuleSelection<'_> {
        RuleSelection {
            names: &self.rules,
            texts: self.texts.as_deref(),
        }
    }
}

/// What an unknown entity, or a faulty attribute, means.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecordNote {
    pub schemas: Vec<String>,
    /// Keywords, or `entity.attribute`.
    pub about: Vec<String>,
    /// What the finding's message must have in it.
    #[serde(default)]
    containing: String,
    pub says: String,
    /// Added when the header names an older edition than any that the catalogue has.
    pub if_older: Option<String>,
}

impl RecordNote {
    pub(super) fn is_about(&self, schema: &str, subject: &str, message: &str) -> bool {
        self.schemas.iter().any(|it| pattern::fits(it, schema))
            && self.about.iter().any(|it| pattern::fits(it, subject))
            && message.contains(&self.containing)
    }
}

/// A form that a standard gives for a string only in prose.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProseRule {
    pub entity: Spanned<String>,
    pub attribute: String,
    form: TextForm,
    pub area: Area,
    pub says: String,
}

impl ProseRule {
    /// `Entity.attribute`
    pub fn name(&self) -> String {
        format!("{}.{}", self.entity.get_ref(), self.attribute)
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.form.0.is_match(text)
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct TextForm(Regex);

impl TryFrom<String> for TextForm {
    type Error = regex_lite::Error;

    fn try_from(pattern: String) -> Result<Self, Self::Error> {
        Regex::new(&format!("^(?:{pattern})$")).map(Self)
    }
}
