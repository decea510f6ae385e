//! Notes on a schema's rules.

mod area;
mod condition;
mod entries;
mod shipped;

pub use area::Area;
pub use condition::{Condition, Hop, Mention, Quantifier, Route, ValueTest};
use entries::NotesFile;
pub use entries::{ProseRule, RecordNote, RuleKey, RuleNote, RuleSelection, SchemaFault};
pub(crate) use shipped::Family;

use crate::{Error, Published, pattern};

/// Notes on a schema's rules: the area of each, what breaking it means, and which are themselves
/// wrong. `express-report` applies them to findings.
///
/// ```
/// use express_catalogue::Notes;
///
/// let text = r#"
///     [[note]]
///     rules = ["part.positive"]
///     area = "product"
///     says = "A part has no mass."
/// "#;
/// let own = Notes::parse(text)?;
/// assert!(Notes::published("IFC4").is_some() && Notes::published("shop").is_none());
/// # Ok::<(), express_catalogue::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Notes {
    files: Vec<NotesFile>,
}

impl Notes {
    /// Reads the text of a `.notes.toml` file.
    ///
    /// # Errors
    ///
    /// If it has a mistake.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let file = toml::from_str(text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let before = text.bytes().take(span.start);
            Error::Notes {
                line: before.filter(|&byte| byte == b'\n').count() + 1,
                span,
                message: error.message().into(),
            }
        })?;
        Ok(Self { files: vec![file] })
    }

    /// The catalogue's notes for a schema of this name, in any letter case. They serve all of its
    /// editions and their short forms, and each applies only to a rule whose text is one that it was written for.
    pub fn published(schema_name: &str) -> Option<&'static Self> {
        let mut all = Published::all().iter();
        let entry = all.find(|it| it.is_form_of(schema_name))?;
        entry.notes.map(Family::notes)
    }
}

#[doc(hidden)]
impl Notes {
    pub fn rule_notes(&self) -> impl Iterator<Item = &RuleNote> + Clone {
        self.files.iter().flat_map(|it| &it.note)
    }

    pub fn faults(&self) -> impl Iterator<Item = &SchemaFault> {
        self.files.iter().flat_map(|it| &it.fault)
    }

    pub fn prose_rules(&self) -> impl Iterator<Item = &ProseRule> {
        self.files.iter().flat_map(|it| &it.prose)
    }

    /// The attributes by which people know an instance.
    pub fn naming(&self) -> impl Iterator<Item = &str> {
        (self.files.iter().flat_map(|it| &it.naming)).map(String::as_str)
    }

    /// Each area, with an entity or a pattern that belongs to it.
    fn area_members(&self) -> impl Iterator<Item = (Area, &str)> {
        let areas = self.files.iter().flat_map(|it| &it.areas);
        areas.flat_map(|(&area, names)| names.iter().map(move |name| (area, name.as_str())))
    }

    /// A note that gives the rule's whole name wins over one that gives a pattern.
    pub fn on_rule(&self, rule: &RuleKey<'_>) -> Option<&RuleNote> {
        let mut notes = self
            .rule_notes()
            .filter(|it| it.when.is_empty() && it.selection().takes(rule));
        let names_it = |note: &&RuleNote| {
            (note.selection().names.iter()).any(|it| it.get_ref().eq_ignore_ascii_case(rule.name))
        };
        notes.clone().find(names_it).or_else(|| notes.next())
    }

    /// The notes that are for only some of a rule's violations.
    pub fn on_cases_of(&self, rule: &RuleKey<'_>) -> Vec<&RuleNote> {
        let notes = self.rule_notes().filter(|it| !it.when.is_empty());
        notes.filter(|it| it.selection().takes(rule)).collect()
    }

    /// The names that it expects a schema to have, other than those of rules.
    pub fn mentions(&self) -> Vec<Mention<'_>> {
        let declarations = self.area_members().map(|(_, name)| name);
        let general = self
            .files
            .iter()
            .flat_map(|it| &it.general)
            .map(String::as_str);
        let mut all = Vec::from_iter(declarations.chain(general).map(Mention::Declaration));
        all.extend(self.naming().map(Mention::Attribute));
        let of_notes = self.rule_notes().flat_map(|it| &it.when);
        for condition in of_notes.chain(self.faults().flat_map(|it| &it.when)) {
            condition.add_mentions(&mut all);
        }
        all
    }

    /// `subject` is an unknown keyword, or `entity.attribute`.
    pub fn on_record(&self, schema: &str, subject: &str, message: &str) -> Option<&RecordNote> {
        let mut notes = self.files.iter().flat_map(|it| &it.record);
        notes.find(|it| it.is_about(schema, subject, message))
    }

    /// Whether a declaration's rules take their area from the instance that breaks them.
    pub fn is_general(&self, declaration: &str) -> bool {
        let mut patterns = self.files.iter().flat_map(|it| &it.general);
        patterns.any(|it| pattern::fits(it, declaration))
    }

    /// The area of the first of these declarations that has one.
    pub fn area_of(&self, declarations: &[&str]) -> Option<Area> {
        declarations.iter().find_map(|name| {
            let mut members = self.area_members();
            Some(members.find(|(_, member)| pattern::fits(member, name))?.0)
        })
    }
}
