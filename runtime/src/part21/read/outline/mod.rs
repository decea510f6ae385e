//! Follows the sections of a file, and keeps everything in them but the records.

mod order;

use order::{Section, Stage};

use super::editions::{EditionFeature, FeaturesUsed};
use super::log::Log;
use super::names::FileNames;
use super::scopes::Scopes;
use crate::header::{self, HeaderEntity, HeaderEntry};
use crate::part21::carried::Carried;
use crate::part21::scan::{Piece, SCOPE_END, Statement, Tally, Trivia};
use crate::sections::{DataSection, FileSchemas, InstanceScope, Interlude, Sections};
use crate::store::Index;
use crate::{Finding, FindingKind, Header, ReadOptions, Schema};

#[derive(Debug)]
pub(crate) struct Outline {
    pub header: Header,
    pub(super) sections: Sections,
    pub(super) names: FileNames,
    pub(super) scopes: Scopes,
    pub(super) log: Log,
    /// The line on which the next piece starts.
    pub line: u32,
    /// Whether some of the file is not UTF-8.
    pub is_legacy: bool,
    /// Each DATA statement and its line.
    pub(super) data_statements: Vec<(DataSection, u32)>,
    /// The line of each of the header's entities.
    pub(super) entity_lines: Vec<u32>,
    pub(super) header_line: Option<u32>,
    pub(super) quirks: Tally,
    pub(super) trivia: Trivia,
    pub(super) features: FeaturesUsed,
    last_line: u32,
    stage: Stage,
    section: Option<Section>,
    furthest: Option<Section>,
    /// The latest DATA section.
    data: DataSection,
    trailing_text: Option<Finding>,
}

impl Outline {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            header: Header {
                entries: Vec::new(),
            },
            sections: Sections::default(),
            names: FileNames::default(),
            scopes: Scopes::default(),
            log: Log::new(options.max_findings),
            line: 1,
            is_legacy: false,
            data_statements: Vec::new(),
            entity_lines: Vec::new(),
            header_line: None,
            quirks: Tally::default(),
            trivia: Trivia::default(),
            features: FeaturesUsed::default(),
            last_line: 1,
            stage: Stage::Unstarted,
            section: None,
            furthest: None,
            data: DataSection::default(),
            trailing_text: None,
        }
    }

    /// The schema that the next record is to be read with.
    pub(super) fn schema<'s>(&self, schemas: &'s FileSchemas) -> &'s Schema {
        match self.section {
            Some(Section::Data) => schemas.governing(&self.data),
            _ => schemas.first(),
        }
    }

    /// Whether a section after the header has begun.
    pub(super) fn is_past_header(&self) -> bool {
        self.stage == Stage::Ended
            || self
                .section
                .is_some_and(|section| section != Section::Header)
    }

    /// Takes all but the records of a piece, before which there are `first_record` of them.
    pub(crate) fn absorb(&mut self, piece: &mut Piece, first_record: usize) {
        let first_line = self.line;
        let absolute = |line: u32| first_line.saturating_add(line);
        let mut seen = 0;
        let mut findings = piece.findings.drain(..).peekable();
        let mut note_records = |outline: &mut Self, up_to: usize| {
            if up_to > seen {
                outline.require(
                    Section::Data,
                    "an instance",
                    first_record + seen,
                    absolute(piece.batch.line(seen)),
                );
                seen = up_to;
            }
            while let Some((record, finding)) = findings.next_if(|&(record, _)| record < up_to) {
                let index = Index((first_record + record) as u32);
                if let Some(finding) = outline.scopes.relabel(index, finding) {
                    outline.log.add(finding, absolute(piece.batch.line(record)));
                }
            }
        };
        for placed in piece.statements.drain(..) {
            note_records(self, placed.after);
            self.statement(
                placed.statement,
                first_record + placed.after,
                absolute(placed.line),
            );
        }
        note_records(self, piece.batch.len());

        for used in piece.names.drain(..) {
            let line = absolute(used.line);
            self.features.note(EditionFeature::ValueOrConstant, line);
            self.names.used(used, line);
        }
        self.quirks.absorb(&piece.quirks, first_line);
        self.trivia.absorb(piece.trivia, absolute);
        self.is_legacy |= piece.is_legacy;
        self.last_line = piece.last_line.map_or(self.last_line, absolute);
        self.line = absolute(piece.lines);
    }

    fn statement(&mut self, statement: Statement, position: usize, line: u32) {
        match statement {
            Statement::Marker(marker) => self.marker(marker, line),
            Statement::Data(section) => self.data_statement(section, position, line),
            Statement::HeaderEntity { entity, text } => {
                if self.header_line.is_none()
                    && header::declaration(&entity.keyword).is_some()
                    && self.section.is_none()
                {
                    self.require(Section::Header, &entity.keyword, position, line);
                }
                match self.section {
                    Some(Section::Header) => self.header_entity(entity, line),
                    _ => self.stray(
                        text,
                        format!("{} has no `#n=` before it", entity.keyword),
                        position,
                        line,
                    ),
                }
            }
            Statement::Anchor {
                name,
                text,
                numbers,
            } => {
                self.expect(Section::Anchor, "an anchor", line);
                self.names.anchor(name, &numbers, line, &mut self.log);
                self.sections.anchored.extend(numbers);
                self.sections.anchors.push(text);
            }
            Statement::Reference { name, text } => {
                self.expect(Section::Reference, "an external reference", line);
                self.names.reference(name, line);
                self.sections.references.push(text);
            }
            Statement::Signature(content) => self.signature(content, line),
            Statement::ScopeStart { number } => {
                self.require(Section::Data, "an instance", position, line);
                self.features.note(EditionFeature::Scope, line);
                self.scopes
                    .start(number, position, line, &mut self.sections);
            }
            Statement::ScopeEnd { exports, text } => {
                self.require(Section::Data, "an instance", position, line);
                let owner = Index(position as u32);
                if !self
                    .scopes
                    .end(InstanceScope { owner, exports }, &mut self.sections)
                {
                    self.stray(
                        text,
                        "this `ENDSCOPE` has no `&SCOPE` before it".into(),
                        position,
                        line,
                    );
                }
            }
            Statement::Malformed { text, message } => {
                let start = text.bytes().get(..SCOPE_END.len()).unwrap_or_default();
                if start.eq_ignore_ascii_case(SCOPE_END.as_bytes()) {
                    self.scopes.abandon(&mut self.sections, &mut self.log);
                }
                self.stray(text, message, position, line)
            }
        }
    }

    fn data_statement(&mut self, section: DataSection, position: usize, line: u32) {
        if !section.parameters.is_empty() {
            self.features.note(EditionFeature::NamedSection, line);
        }
        if !self.data_statements.is_empty() {
            self.features.note(EditionFeature::SeveralSections, line);
        }
        self.data_statements.push((section.clone(), line));
        self.open(Section::Data, line);
        self.start_data(section, position);
    }

    fn start_data(&mut self, section: DataSection, position: usize) {
        self.data = section.clone();
        (self.sections.interludes).push((position, Interlude::Section(section)));
    }

    fn signature(&mut self, content: String, line: u32) {
        self.features.note(EditionFeature::Signature, line);
        if self.stage != Stage::Ended {
            self.warn(
                "a SIGNATURE section belongs after `END-ISO-10303-21;`",
                line,
            );
        }
        let digits: String = content.split_ascii_whitespace().collect();
        let unpadded = digits.trim_end_matches('=');
        if unpadded.is_empty()
            || unpadded.contains('=')
            || digits.len() != unpadded.len().next_multiple_of(4)
            || unpadded.len() % 4 == 1
        {
            self.warn(
                "the content of a SIGNATURE section is not valid Base64",
                line,
            );
        }
        self.sections.signatures.push(content);
    }

    fn header_entity(&mut self, entity: HeaderEntity, line: u32) {
        for finding in header::check_entity(&entity) {
            self.log.add(finding, line);
        }
        if let Some(feature) = EditionFeature::of_header_entity(&entity.keyword) {
            self.features.note(feature, line);
        }
        self.entity_lines.push(line);
        self.header.entries.push(HeaderEntry::Entity(entity));
    }

    /// Reports text that does not belong, and keeps it in the section where it was.
    pub(crate) fn stray(&mut self, text: Carried, message: String, position: usize, line: u32) {
        match (self.stage, self.section) {
            (Stage::Unstarted, None) => self.error("text comes before `ISO-10303-21;`", line),
            (Stage::Ended, None) => {
                let warning = || {
                    Finding::warning(FindingKind::Syntax, "text follows `END-ISO-10303-21;`")
                        .on_line(line)
                };
                self.trailing_text.get_or_insert_with(warning);
            }
            _ => self.error(message, line),
        }
        let sections = &mut self.sections;
        match (self.section, sections.interludes.last_mut()) {
            (Some(Section::Header), _) => self.header.entries.push(HeaderEntry::Malformed(text)),
            (Some(Section::Anchor), _) => sections.anchors.push(text),
            (Some(Section::Reference), _) => sections.references.push(text),
            (Some(Section::Data), Some((at, Interlude::Text(earlier)))) if *at == position => {
                earlier.append(&[b"\n", text.bytes()].concat())
            }
            (Some(Section::Data), _) => sections.interludes.push((position, Interlude::Text(text))),
            (None, _) => sections.trailer.append(&[text.bytes(), b"\n"].concat()),
        }
    }

    fn error(&mut self, message: impl Into<String>, line: u32) {
        self.log
            .add(Finding::error(FindingKind::Syntax, message), line);
    }

    fn warn(&mut self, message: impl Into<String>, line: u32) {
        self.log
            .add(Finding::warning(FindingKind::Syntax, message), line);
    }
}
