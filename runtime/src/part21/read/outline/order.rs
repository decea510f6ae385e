//! Opens and closes sections, and reports those that are out of place.

use super::{EditionFeature, Outline};
use crate::part21::scan::Marker;
use crate::sections::DataSection;
use crate::{Finding, FindingKind};

/// In the order that a file must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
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
pub(super) enum Stage {
    Unstarted,
    Started,
    Ended,
}

impl Outline {
    pub(super) fn marker(&mut self, marker: Marker, line: u32) {
        match marker {
            Marker::Start if self.stage == Stage::Unstarted => self.stage = Stage::Started,
            Marker::Start => self.error("a second `ISO-10303-21;` starts here", line),
            Marker::Header => self.announce(Section::Header, line),
            Marker::Anchor => {
                self.features.note(EditionFeature::AnchorSection, line);
                self.announce(Section::Anchor, line)
            }
            Marker::Reference => {
                self.features.note(EditionFeature::ReferenceSection, line);
                self.announce(Section::Reference, line)
            }
            Marker::EndSection if self.section.is_none() => {
                self.error("this `ENDSEC;` is outside any section", line)
            }
            Marker::EndSection => _ = self.leave(),
            Marker::End => {
                if self.stage == Stage::Ended {
                    self.warn("`END-ISO-10303-21;` is given twice", line);
                } else if self.furthest != Some(Section::Data) {
                    self.features.note(EditionFeature::NoData, line);
                }
                self.close(line);
                self.stage = Stage::Ended;
            }
        }
    }

    /// Opens one of the sections that a file has at most once, before its DATA.
    fn announce(&mut self, section: Section, line: u32) {
        let name = section.name();
        match self.furthest.filter(|_| self.stage != Stage::Ended) {
            Some(earlier) if earlier == section => {
                self.warn(format!("the file has a second {name} section"), line)
            }
            Some(earlier) if earlier > section => self.warn(
                format!(
                    "the {name} section belongs before the {} section",
                    earlier.name()
                ),
                line,
            ),
            _ => {}
        }
        self.open(section, line);
    }

    pub(super) fn open(&mut self, section: Section, line: u32) {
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
        self.furthest = self.furthest.max(self.section);
        if section == Section::Header {
            self.header_line.get_or_insert(line);
        }
    }

    fn leave(&mut self) -> Option<Section> {
        while self.scopes.abandon(&mut self.sections, &mut self.log) {}
        self.section.take()
    }

    fn close(&mut self, line: u32) {
        if let Some(section) = self.leave() {
            self.error(
                format!("the {} section lacks its `ENDSEC;`", section.name()),
                line,
            );
        }
    }

    pub(super) fn expect(&mut self, section: Section, what: &str, line: u32) -> bool {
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
    pub(super) fn require(&mut self, section: Section, what: &str, position: usize, line: u32) {
        if !self.expect(section, what, line) {
            self.open(section, line);
            if section == Section::Data {
                self.start_data(DataSection::default(), position);
            }
        }
    }

    /// What is wrong with the way that the file ends.
    pub(in crate::part21::read) fn end(&mut self) -> Option<Finding> {
        let inside = (self.leave())
            .map(|section| format!(" inside the {} section,", section.name()))
            .unwrap_or_default();
        if self.stage == Stage::Ended {
            return self.trailing_text.take();
        }
        let line = self.last_line;
        let message = format!(
            "the file is truncated: it ends on line {line},{inside} without `END-ISO-10303-21;`"
        );
        Some(Finding::error(FindingKind::Syntax, message).on_line(line))
    }
}
