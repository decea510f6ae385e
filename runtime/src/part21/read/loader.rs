//! Makes a model of pieces, given in order, and checks what only the whole file shows.

use super::Outline;
use super::governance::{Governance, assign_schemas};
use crate::part21::scan::{Piece, Quirk, Stop};
use crate::sections::FileSchemas;
use crate::store::{Store, Unlinked};
use crate::{Error, Finding, FindingKind, Model, ReadOptions, Schema, header};

pub(crate) struct ModelLoader<'s> {
    pub outline: Outline,
    schemas: &'s FileSchemas,
    options: &'s ReadOptions,
    store: Unlinked<'s>,
}

impl<'s> ModelLoader<'s> {
    pub(crate) fn new(
        schemas: &'s FileSchemas,
        outline: Outline,
        options: &'s ReadOptions,
    ) -> Self {
        Self {
            outline,
            schemas,
            options,
            store: Unlinked::new(schemas.first(), options.max_combinations),
        }
    }

    /// The schema that the next piece must start with.
    pub(crate) fn schema(&self) -> &'s Schema {
        self.outline.schema(self.schemas)
    }

    pub(crate) fn add(&mut self, piece: &mut Piece) -> Result<(), Error> {
        let first_record = self.store.len();
        self.store.append(&piece.batch, self.outline.line)?;
        self.outline.absorb(piece, first_record);
        match piece.stop {
            Stop::TooDeep => Err(self.options.too_deep(self.outline.line)),
            _ => Ok(()),
        }
    }

    pub(crate) fn finish(self) -> Model {
        let (mut outline, schema) = (self.outline, self.schemas.first());
        let ending = outline.end();
        govern(&mut outline, self.schemas);
        let mut store = link(self.store, &mut outline);
        if !outline.sections.other_schemas.is_empty() {
            store.share_with(schema, &outline.sections.other_schemas);
        }
        if !outline.is_legacy {
            store.heap_mut().trust_utf8();
            outline.header.trust_utf8();
        }
        let mut last = once_per_file(&mut outline, schema);
        last.extend(ending);
        let Outline {
            header,
            mut sections,
            names,
            scopes,
            mut log,
            trivia,
            ..
        } = outline;
        let schemas = [std::slice::from_ref(schema), &sections.other_schemas].concat();
        names.check(&store, &schemas, &mut log);
        scopes.check_exports(&store, &sections, &mut log);
        sections.first_comment = trivia.comment;
        Model::from_parts(schema, store, header, sections, log.finish(last))
    }
}

fn govern(outline: &mut Outline, schemas: &FileSchemas) {
    let mut governance = Governance::new(&outline.header, schemas, &mut outline.log);
    governance.check_sections(&outline.data_statements);
    outline.sections.populations = (outline.header.entities().zip(&outline.entity_lines))
        .filter_map(|(entity, &line)| governance.header_entity(entity, line))
        .collect();
    assign_schemas(&mut outline.sections, schemas);
}

fn link(mut store: Unlinked<'_>, outline: &mut Outline) -> Store {
    outline.scopes.label(&mut store);
    outline.sections.anchored.sort_unstable();
    let external = outline.names.external_numbers();
    store.link(external, &outline.sections.anchored, |store, index| {
        let number = store.number(index);
        let first = store.find(number).and_then(|first| store.line(first));
        let message = format!(
            "#{number} is already defined on line {}; references use that first definition",
            first.unwrap_or_default()
        );
        let finding = Finding::error(FindingKind::Syntax, message).on_instance(number);
        outline.log.add(finding, store.line(index));
    })
}

/// The findings whose number does not grow with the file, so that no limit applies to them.
fn once_per_file(outline: &mut Outline, schema: &Schema) -> Vec<Finding> {
    let header = &outline.header;
    let on_header = |finding: Finding| finding.on_line(outline.header_line.unwrap_or(1));
    let mut findings: Vec<_> = header::check_presence(header)
        .into_iter()
        .map(on_header)
        .collect();
    let mut lines = header.entities().zip(&outline.entity_lines);
    let line = lines.find_map(|(it, &line)| (it.keyword == header::FILE_SCHEMA).then_some(line));
    findings.extend(header::check_schema(header, schema).map(|finding| finding.on_line(line)));
    if header.implementation_level().starts_with('4') {
        outline.quirks.forgive(Quirk::Utf8);
    }
    findings.extend(outline.quirks.findings());
    findings.extend(outline.features.findings(header));
    findings.extend(outline.trivia.control_character.map(|line| {
        let message = "there is a control character outside a string; it is read as a space";
        Finding::warning(FindingKind::Syntax, message).on_line(line)
    }));
    findings
}
