//! What is in a model.

use std::cmp::Reverse;
use std::path::Path;

use express_catalogue::Notes;
use express_runtime::{Data, Instance, Model, Severity};

use super::names::names_of;
use super::verdicts::schema_in_words;
use super::{Detail, SafeLines, counted, shortened};
use crate::SchemaOrigin;

const MOST_USERS: usize = 20;
const MOST_CHARACTERS: usize = 400;

/// Describes a model, or its instances, in text that is safe to print on a terminal.
#[derive(Clone, Debug)]
#[must_use]
pub struct Overview<'m> {
    model: &'m Model,
    origin: SchemaOrigin,
    naming: Vec<String>,
}

impl<'m> Overview<'m> {
    /// For a model with any schema.
    pub fn new(model: &'m Model) -> Self {
        let notes = Notes::published(model.schema().name()).into_iter();
        Self {
            model,
            origin: SchemaOrigin::default(),
            naming: notes.flat_map(Notes::naming).map(String::from).collect(),
        }
    }

    #[cfg(feature = "load")]
    pub(crate) fn loaded_from(
        mut self,
        origin: &SchemaOrigin,
        notes: &[std::sync::Arc<Notes>],
    ) -> Self {
        self.origin = origin.clone();
        (self.naming).splice(
            ..0,
            notes.iter().flat_map(|it| it.naming()).map(String::from),
        );
        self
    }

    /// The header, the exporter, and the number of instances of each entity. `file` is what to call
    /// the model.
    pub fn summary(&self, file: impl AsRef<Path>) -> String {
        let (model, header) = (self.model, self.model.header());
        let joined = |texts: &[String]| {
            let texts = texts.iter().map(|it| it.trim()).filter(|it| !it.is_empty());
            Vec::from_iter(texts).join("; ")
        };
        let fields = [
            ("FILE_SCHEMA", joined(header.schema_identifiers())),
            ("read with", schema_in_words(model.schema(), &self.origin)),
            ("exported from", header.originating_system().into()),
            ("written by", header.preprocessor_version().into()),
            ("time", header.time_stamp().into()),
            ("name", header.name().into()),
            ("description", joined(header.description())),
            ("author", joined(header.author())),
            ("organization", joined(header.organization())),
            ("authorization", header.authorization().into()),
            ("level", header.implementation_level().into()),
        ];
        let mut out = SafeLines::default();
        out.push(file.as_ref().display());
        for (label, value) in fields.iter().filter(|(_, it)| !it.trim().is_empty()) {
            out.push(format_args!("  {label:<14} {}", value.trim()));
        }
        out.push("");

        let mut counts = model.entity_counts();
        counts.sort_by_cached_key(|(name, count)| (Reverse(*count), name.to_ascii_lowercase()));
        out.push(counted(model.len(), "instance"));
        let width = counts.first().map_or(0, |(_, most)| most.to_string().len());
        for (name, count) in counts {
            let is_known = |part| model.schemas().any(|it| it.has_entity(part));
            let mark = if name.split('+').all(is_known) {
                ""
            } else {
                " (not in the schema)"
            };
            out.push(format_args!("  {count:>width$}  {name}{mark}"));
        }
        let errors = (model.read_findings().iter()).filter(|it| it.severity() == Severity::Error);
        let errors: usize = errors.map(|it| it.unlisted().unwrap_or(1)).sum();
        if errors > 0 {
            out.push("");
            out.push(format_args!(
                "Reading found {}; `expressc validate` lists them.",
                counted(errors, "error")
            ));
        }
        out.0
    }

    /// The attributes of the instance with this number, and the instances that refer to it. `None`
    /// if there is no such instance.
    pub fn instance(&self, number: u64, detail: Detail) -> Option<String> {
        let instance = self.model.instance(number)?;
        let most = detail.most(MOST_CHARACTERS);
        let mut out = SafeLines::default();
        let line = instance.line().map(|it| format!(", on line {it}"));
        out.push(format_args!(
            "{instance} = {}{}",
            instance.entity_names().join("+"),
            line.unwrap_or_default()
        ));

        let values = self.model.record_values(number);
        let findings = self.model.read_findings().iter();
        let findings: Vec<_> = findings
            .filter(|it| it.instance() == Some(number))
            .collect();
        if !findings.is_empty() {
            let record = self.model.record_text(number).unwrap_or_default();
            out.push(format_args!("  {}", shortened(&record, most)));
        }
        for finding in findings {
            out.push(format_args!(
                "  {}: {}",
                finding.severity(),
                finding.message()
            ));
        }
        let width = values.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        for (name, value) in values {
            let target = value
                .strip_prefix('#')
                .and_then(|it| self.model.instance(it.parse().ok()?));
            let value = target.map_or_else(|| shortened(&value, most), |it| self.mention(it));
            out.push(format_args!("  {name:<width$} = {value}"));
        }

        let count = instance.users().count();
        out.push(match count {
            0 => "  used by nothing".into(),
            _ => format!("  used by {}:", counted(count, "instance")),
        });
        let shown = detail.most(MOST_USERS);
        for user in instance.users().take(shown) {
            let mut roles = user.attribute_names();
            roles.retain(|it| user.attribute(it).is_ok_and(|it| refers_to(&it, instance)));
            let roles = (!roles.is_empty()).then(|| format!(", in {}", roles.join(" and ")));
            out.push(format_args!(
                "    {}{}",
                self.mention(user),
                roles.unwrap_or_default()
            ));
        }
        if count > shown {
            out.push(format_args!(
                "    ... and {} more (--all lists them)",
                count - shown
            ));
        }
        Some(out.0)
    }

    /// `#7 product (name 'bolt')`
    fn mention(&self, instance: Instance<'_>) -> String {
        let entity = instance.entity_names().join("+");
        match names_of(instance, &self.naming) {
            names if names.is_empty() => format!("{instance} {entity}"),
            names => format!("{instance} {entity} ({names})"),
        }
    }
}

fn refers_to(value: &Data<Instance<'_>>, target: Instance<'_>) -> bool {
    match value.as_list() {
        Some(elements) => elements.iter().any(|it| refers_to(it, target)),
        None => value.as_instance() == Some(target),
    }
}
