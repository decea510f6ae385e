//! Which schema governs each DATA section and each population.

use std::collections::HashSet;

use super::log::Log;
use crate::header::{self, HeaderEntity, HeaderValue, split_identifier};
use crate::sections::{DataSection, DeclaredPopulation, Determination, FileSchemas, Sections};
use crate::{Finding, FindingKind, Header, Schema};

/// Each population may cost a pass over the whole model.
const MOST_POPULATIONS: usize = 256;

/// Checks the names in DATA statements and in the header against each other.
pub(super) struct Governance<'a> {
    schemas: &'a FileSchemas,
    /// Those of FILE_SCHEMA, in upper case.
    schema_names: HashSet<String>,
    section_names: HashSet<&'a str>,
    populations: usize,
    log: &'a mut Log,
}

impl<'a> Governance<'a> {
    pub(super) fn new(header: &Header, schemas: &'a FileSchemas, log: &'a mut Log) -> Self {
        Self {
            schemas,
            schema_names: header.schema_names().map(str::to_ascii_uppercase).collect(),
            section_names: HashSet::new(),
            populations: 0,
            log,
        }
    }

    fn warn(&mut self, kind: FindingKind, message: String, line: u32) {
        self.log.add(Finding::warning(kind, message), line);
    }

    /// The schema of this name, or why there is none.
    fn schema(&self, name: &str) -> Result<&'a Schema, &'static str> {
        match self.schemas.named(name) {
            _ if !self.schema_names.contains(&name.to_ascii_uppercase()) => {
                Err("which FILE_SCHEMA does not name")
            }
            Some(schema) => Ok(schema),
            None if self.schemas.is_overridden => Ok(self.schemas.first()),
            None => Err("which is not among the loaded schemas"),
        }
    }

    /// Each DATA statement, with its line.
    pub(super) fn check_sections(&mut self, statements: &'a [(DataSection, u32)]) {
        const EXAMPLE: &str = "a name and a list of one schema, as in `DATA('name',('SCHEMA'));`";
        for (section, line) in statements {
            let mut faults = Vec::new();
            match &section.title {
                Some(title) => {
                    let (name, schema) = (&title.name, &title.schema);
                    if !self.section_names.insert(name) {
                        faults.push(format!("an earlier DATA section is also named '{name}'"));
                    }
                    faults.extend(self.schema(schema).err().map(|reason| {
                        let read_as = self.schemas.governing(section).name();
                        format!(
                            "section '{name}' uses schema {schema}, {reason}; it is read as {read_as}"
                        )
                    }));
                }
                None if !section.parameters.is_empty() => {
                    faults.push(format!("the parameters of DATA must be {EXAMPLE}"));
                }
                None if statements.len() > 1 => {
                    faults.push(format!(
                        "the file has several DATA sections, so each needs {EXAMPLE}"
                    ));
                }
                None => {}
            }
            for message in faults {
                self.warn(FindingKind::Syntax, message, *line);
            }
        }
    }

    /// Checks a header entity, after the sections. Gives the population that it declares, if any.
    pub(super) fn header_entity(
        &mut self,
        entity: &HeaderEntity,
        line: u32,
    ) -> Option<DeclaredPopulation> {
        match (&*entity.keyword, &entity.values[..]) {
            (header::SECTION_LANGUAGE | header::SECTION_CONTEXT, [section, ..]) => {
                self.known_sections(entity, section, line);
                None
            }
            (header::FILE_POPULATION, [schema, method, sections]) => {
                self.populations += 1;
                if self.populations == MOST_POPULATIONS + 1 {
                    let message = format!(
                        "the file exceeds the limit of {MOST_POPULATIONS} populations that are \
                         checked separately; the sections of the other populations are checked \
                         together"
                    );
                    self.warn(FindingKind::Header, message, line);
                }
                let is_all = sections.is_unset();
                let sections = self.known_sections(entity, sections, line);
                let method = self.method(method.text()?, line);
                let name = split_identifier(schema.text()?).0;
                let schema = self.schema(name).inspect_err(|reason| {
                    let message = format!(
                        "FILE_POPULATION uses schema {name}, {reason}; it is not checked as a population"
                    );
                    self.warn(FindingKind::Header, message, line)
                });
                let is_wanted =
                    self.populations <= MOST_POPULATIONS && (is_all || !sections.is_empty());
                is_wanted.then_some(DeclaredPopulation {
                    schema: schema.ok()?.clone(),
                    method,
                    sections: (!is_all).then_some(sections),
                })
            }
            _ => None,
        }
    }

    fn known_sections(
        &mut self,
        entity: &HeaderEntity,
        names: &HeaderValue,
        line: u32,
    ) -> Vec<String> {
        let (known, unknown): (Vec<_>, Vec<_>) =
            (names.texts().iter().cloned()).partition(|name| self.section_names.contains(&**name));
        for name in unknown {
            let message = format!(
                "{} names section '{name}', which is not in the file",
                entity.keyword
            );
            self.warn(FindingKind::Header, message, line);
        }
        known
    }

    fn method(&mut self, name: &str, line: u32) -> Determination {
        match &*name.to_ascii_uppercase() {
            "SECTION_BOUNDARY" => Determination::SectionBoundary,
            "INCLUDE_REFERENCED" => Determination::IncludeReferenced,
            "INCLUDE_ALL_COMPATIBLE" => Determination::IncludeAllCompatible,
            _ => {
                let message = format!(
                    "FILE_POPULATION has the method '{name}', which Part 21 does not define; \
                     it is read as SECTION_BOUNDARY"
                );
                self.warn(FindingKind::Header, message, line);
                Determination::SectionBoundary
            }
        }
    }
}

/// Notes where the schema changes, and which schemas there are besides the first.
pub(super) fn assign_schemas(sections: &mut Sections, schemas: &FileSchemas) {
    let mut changes: Vec<(usize, Schema)> = Vec::new();
    for (start, section) in sections.starts() {
        let schema = schemas.governing(section);
        if changes.last().map_or(schemas.first(), |(_, last)| last) != schema {
            changes.push((start, schema.clone()));
        }
    }
    let of_populations = sections.populations.iter().map(|it| &it.schema);
    for schema in changes
        .iter()
        .map(|(_, schema)| schema)
        .chain(of_populations)
    {
        if schema != schemas.first() && !sections.other_schemas.contains(schema) {
            sections.other_schemas.push(schema.clone());
        }
    }
    sections.schema_changes = changes;
}
