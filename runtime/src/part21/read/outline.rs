//! Follows the sections of a file, and keeps everything in them but the records.

use super::log::Log;
use crate::header::{self, HeaderEntity, HeaderEntry};
use crate::part21::scan::{Marker, Piece, Quirk, Statement, Tally};
use crate::sections::{Interlude, Sections};
use crate::{Finding, FindingKind, Header, ReadOptions, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Header,
    Anchor,
    Reference,
    Data,
}

impl Section {
    fn name(self) -> &'static str {
        match self {
            Self::Header => "HEADER",
            Self::Anchor => "ANCHOR",
            Self::Reference => "REFERENCE",
            Self::Data => "DATA",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Unstarted,
    Started,
    Ended,
}

#[derive(Debug)]
pub(crate) struct Outline {
    pub header: Header,
    pub(super) sections: Sections,
    /// The instance numbers that the REFERENCE section defines, and their lines.
    pub(super) external: Vec<(u64, u32)>,
    /// The line of each of `sections.anchored`.
    pub(super) anchor_lines: Vec<u32>,
    pub(super) log: Log,
    /// The line on which the next piece starts.
    pub line: u32,
    last_line: u32,
    quirks: Tally,
    stage: Stage,
    section: Option<Section>,
    header_line: Option<u32>,
    schema_line: Option<u32>,
    trailing_text: Option<Finding>,
}

impl Outline {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            header: Header {
                entries: Vec::new(),
            },
            sections: Sections::default(),
            external: Vec::new(),
            anchor_lines: Vec::new(),
            log: Log::new(options.max_findings),
            line: 1,
            last_line: 1,
            quirks: Tally::default(),
            stage: Stage::Unstarted,
            section: None,
            header_line: None,
            schema_line: None,
            trailing_text: None,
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
                outline.log.add(finding, absolute(piece.batch.line(record)));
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

        self.quirks.absorb(&piece.quirks, first_line);
        self.last_line = piece.last_line.map_or(self.last_line, absolute);
        self.line = absolute(piece.lines);
    }

    fn statement(&mut self, statement: Statement, position: usize, line: u32) {
        match statement {
            Statement::Marker(marker) => self.marker(marker, position, line),
            Statement::Data(parameters) => self.open(Section::Data, parameters, position, line),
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
            Statement::Anchor { text, numbers } => {
                self.expect(Section::Anchor, "an anchor", line);
                self.anchor_lines.extend(numbers.iter().map(|_| line));
                self.sections.anchored.extend(numbers);
                self.sections.anchors.push(text);
            }
            Statement::Reference { text, number } => {
                self.expect(Section::Reference, "an external reference", line);
                self.external.extend(number.map(|number| (number, line)));
                self.sections.references.push(text);
            }
            Statement::Signature(content) => self.sections.signatures.push(content),
            Statement::Malformed { text, message } => self.stray(text, message, position, line),
        }
    }

    fn marker(&mut self, marker: Marker, position: usize, line: u32) {
        match marker {
            Marker::Start if self.stage == Stage::Unstarted => self.stage = Stage::Started,
            Marker::Start => self.error("a second `ISO-10303-21;` starts here", line),
            Marker::Header => self.open(Section::Header, String::new(), position, line),
            Marker::Anchor => self.open(Section::Anchor, String::new(), position, line),
            Marker::Reference => self.open(Section::Reference, String::new(), position, line),
            Marker::EndSection if self.section.is_none() => {
                self.error("`ENDSEC;` closes no section", line)
            }
            Marker::EndSection => self.section = None,
            Marker::End => {
                self.close(line);
                self.stage = Stage::Ended;
            }
        }
    }

    fn open(&mut self, section: Section, parameters: String, position: usize, line: u32) {
        match self.stage {
            Stage::Unstarted => {
                self.error("the file does not start with `ISO-10303-21;`", line);
                self.stage = Stage::Started;
            }
            Stage::Started => {}
            Stage::Ended => self.error(
                format!("a {} section follows `END-ISO-10303-21;`", section.name()),
                line,
            ),
        }
        self.close(line);
        self.section = Some(section);
        match section {
            Section::Header => _ = self.header_line.get_or_insert(line),
            Section::Data => self
                .sections
                .interludes
                .push((position, Interlude::Section(parameters))),
            Section::Anchor | Section::Reference => {}
        }
    }

    fn close(&mut self, line: u32) {
        if let Some(section) = self.section.take() {
            self.error(
                format!("the {} section lacks its `ENDSEC;`", section.name()),
                line,
            );
        }
    }

    fn expect(&mut self, section: Section, what: &str, line: u32) -> bool {
        let is_inside = self.section == Some(section);
        if !is_inside {
            self.error(
                format!("{what} is outside the {} section", section.name()),
                line,
            );
        }
        is_inside
    }

    /// Goes on as if the section had been opened.
    fn require(&mut self, section: Section, what: &str, position: usize, line: u32) {
        if !self.expect(section, what, line) {
            self.open(section, String::new(), position, line);
        }
    }

    fn header_entity(&mut self, entity: HeaderEntity, line: u32) {
        for finding in header::check_entity(&entity) {
            self.log.add(finding, line);
        }
        if entity.keyword == "FILE_SCHEMA" {
            self.schema_line.get_or_insert(line);
        }
        self.header.entries.push(HeaderEntry::Entity(entity));
    }

    /// Reports text that does not belong, and keeps it in the section where it was.
    pub(crate) fn stray(&mut self, text: String, message: String, position: usize, line: u32) {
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
                earlier.extend(["\n", &text])
            }
            (Some(Section::Data), _) => sections.interludes.push((position, Interlude::Text(text))),
            (None, _) => sections.trailer.extend([&text, "\n"]),
        }
    }

    pub(super) fn error(&mut self, message: impl Into<String>, line: u32) {
        self.log
            .add(Finding::error(FindingKind::Syntax, message), line);
    }

    /// The header, the other sections, and every finding.
    pub(super) fn finish(mut self, schema: &Schema) -> (Header, Sections, Vec<Finding>) {
        let header_line = self.header_line.unwrap_or(1);
        let mut last: Vec<_> = header::check_presence(&self.header)
            .into_iter()
            .map(|finding| finding.on_line(header_line))
            .collect();
        last.extend(
            header::check_schema(&self.header, schema)
                .map(|finding| finding.on_line(self.schema_line)),
        );
        if self.header.implementation_level().starts_with('4') {
            self.quirks.forgive(Quirk::Utf8);
        }
        last.extend(self.quirks.findings().chain(self.trailing_text));
        if self.stage != Stage::Ended {
            let line = self.last_line;
            let inside = self
                .section
                .map(|section| format!(" inside the {} section,", section.name()))
                .unwrap_or_default();
            let message = format!(
                "the file is truncated: it ends on line {line},{inside} without `END-ISO-10303-21;`"
            );
            last.push(Finding::error(FindingKind::Syntax, message).on_line(line));
        }
        (self.header, self.sections, self.log.finish(last))
    }
}
