//! Holds a file to the edition that its header claims.

use std::collections::BTreeMap;

use crate::header::{self, Edition};
use crate::{Finding, FindingKind, Header};

/// What not every edition has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EditionFeature {
    Scope,
    NamedSection,
    SeveralSections,
    SectionEntity,
    SchemaPopulation,
    AnchorSection,
    ReferenceSection,
    Signature,
    ValueOrConstant,
    NoData,
}

impl EditionFeature {
    pub(super) fn of_header_entity(keyword: &str) -> Option<Self> {
        match keyword {
            header::FILE_POPULATION | header::SECTION_LANGUAGE | header::SECTION_CONTEXT => {
                Some(Self::SectionEntity)
            }
            header::SCHEMA_POPULATION => Some(Self::SchemaPopulation),
            _ => None,
        }
    }

    fn is_in(self, edition: Edition) -> bool {
        match self {
            Self::Scope => edition < Edition::Third,
            Self::NamedSection | Self::SeveralSections | Self::SectionEntity => {
                edition > Edition::First
            }
            _ => edition == Edition::Third,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Scope => "`&SCOPE`",
            Self::NamedSection => "a DATA section with parameters",
            Self::SeveralSections => "a second DATA section",
            Self::SectionEntity => "FILE_POPULATION, SECTION_LANGUAGE or SECTION_CONTEXT",
            Self::SchemaPopulation => "SCHEMA_POPULATION",
            Self::AnchorSection => "an ANCHOR section",
            Self::ReferenceSection => "a REFERENCE section",
            Self::Signature => "a SIGNATURE section",
            Self::ValueOrConstant => "a name such as `@1` or `#CONSTANT`",
            Self::NoData => "a file without a DATA section",
        }
    }
}

/// The line on which each feature first stands.
#[derive(Debug, Default)]
pub(super) struct FeaturesUsed(BTreeMap<EditionFeature, u32>);

impl FeaturesUsed {
    pub(super) fn note(&mut self, feature: EditionFeature, line: u32) {
        self.0.entry(feature).or_insert(line);
    }

    /// A level that names no edition has a warning of its own.
    pub(super) fn findings(&self, header: &Header) -> impl Iterator<Item = Finding> {
        let level = header.implementation_level();
        self.0.iter().filter_map(move |(feature, &line)| {
            let edition = Edition::of_level(level).filter(|&it| !feature.is_in(it))?;
            let message = format!(
                "the header's implementation level '{level}' means edition {} of Part 21, which \
                 does not allow {}",
                edition as u8,
                feature.name()
            );
            Some(Finding::warning(FindingKind::Syntax, message).on_line(line))
        })
    }
}
