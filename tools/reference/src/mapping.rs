//! Finds the entry of each entity in a mapping file, and what the names in it stand for.

use std::collections::BTreeMap;
use std::ops::Range;

use express_parser::SourceFile;
use express_semantics::{AttributeId, EntityId, Named, Program, SchemaId};

use crate::words::{Word, WordKind, words};

pub(crate) struct MappingText<'p> {
    pub arm: SchemaId,
    pub mim: Option<SchemaId>,
    pub text: &'p str,
    /// By the offset of the name.
    pub names: BTreeMap<usize, WordMeaning>,
    pub entries: Vec<MappingEntry>,
}

#[derive(Clone, Copy)]
pub(crate) enum WordMeaning {
    Schema(SchemaId),
    Named(Named),
    Attribute(AttributeId),
}

/// `ENTITY … END_ENTITY;`
pub(crate) struct MappingEntry {
    pub entity: EntityId,
    /// With the remarks just before it.
    pub range: Range<usize>,
    /// The MIM entities that its instances are stored as.
    pub elements: Vec<EntityId>,
    /// Every MIM entity and type in it.
    pub names: Vec<Named>,
}

pub(crate) struct Mappings<'p>(Vec<MappingText<'p>>);

impl<'p> Mappings<'p> {
    pub(crate) fn new(program: &Program, files: &'p [SourceFile]) -> Self {
        let mut mappings = Self(Vec::new());
        for mapping in files
            .iter()
            .filter_map(|it| MappingText::read(program, it.text()))
        {
            if mappings.of_arm(mapping.arm).is_none() {
                mappings.0.push(mapping);
            }
        }
        mappings.0.sort_by_key(|it| it.arm);
        mappings
    }

    pub(crate) fn of_arm(&self, arm: SchemaId) -> Option<&MappingText<'p>> {
        self.0.iter().find(|it| it.arm == arm)
    }

    pub(crate) fn all(&self) -> &[MappingText<'p>] {
        &self.0
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&MappingText<'p>, &MappingEntry)> {
        (self.0.iter()).flat_map(|mapping| mapping.entries.iter().map(move |it| (mapping, it)))
    }
}

impl<'p> MappingText<'p> {
    fn read(program: &Program, text: &'p str) -> Option<Self> {
        let code: Vec<_> = words(text)
            .filter(|it| !matches!(it.kind, WordKind::Blank | WordKind::Remark))
            .collect();
        // MAPPING 1 FROM arm TO mim
        let [_, _, _, arm, _, mim, ..] = code[..] else {
            return None;
        };
        let mut mapping = Self {
            arm: program.schema_named(arm.text)?,
            mim: program.schema_named(mim.text),
            text,
            names: BTreeMap::new(),
            entries: Vec::new(),
        };
        let schemas = [(arm, Some(mapping.arm)), (mim, mapping.mim)];
        let schemas = schemas
            .into_iter()
            .filter_map(|(word, id)| Some((word.offset, id?)));
        mapping
            .names
            .extend(schemas.map(|(offset, id)| (offset, WordMeaning::Schema(id))));
        let mut open = None;
        let mut is_before_attributes = false;
        for &[before, last, word] in code[4..].array_windows() {
            let entity = open.as_ref().map(|it: &MappingEntry| it.entity);
            let meaning = mapping.meaning(program, entity, [before, last, word]);
            mapping.names.extend(meaning.map(|it| (word.offset, it)));
            match (last.text, meaning, &mut open) {
                ("ENTITY", Some(WordMeaning::Named(Named::Entity(entity))), _) => {
                    is_before_attributes = true;
                    let start = match before.text {
                        "OPTIONAL" => before.offset,
                        _ => remarks_start(text, before, last),
                    };
                    open = Some(MappingEntry {
                        entity,
                        range: start..start,
                        elements: Vec::new(),
                        names: Vec::new(),
                    });
                }
                ("ATTRIBUTE", ..) => is_before_attributes = false,
                ("END_ENTITY", _, Some(entry)) => {
                    entry.range.end = word.offset + word.text.len();
                    mapping.entries.extend(open.take());
                }
                (_, Some(WordMeaning::Named(named)), Some(entry)) if !is_arm_name(before, last) => {
                    entry.names.push(named);
                    if let (":", true, Named::Entity(id)) = (last.text, is_before_attributes, named)
                    {
                        entry.elements.push(id);
                    }
                }
                _ => {}
            }
        }
        Some(mapping)
    }

    /// What the last of three words stands for, in the entry of `entity`.
    fn meaning(
        &self,
        program: &Program,
        entity: Option<EntityId>,
        [before, last, word]: [Word<'_>; 3],
    ) -> Option<WordMeaning> {
        let attribute = |entity: EntityId| {
            let mut visible = program[entity].visible.iter().copied();
            let found = visible.find(|&id| program[id].name.eq_ignore_ascii_case(word.text));
            found.map(WordMeaning::Attribute)
        };
        let named = |schema: SchemaId| program[schema].known_as(word.text).map(WordMeaning::Named);
        // Keywords are in upper case, and one of them is PATH, which is also an entity.
        if word.kind != WordKind::Name || word.text == "PATH" {
            return None;
        }
        match last.text {
            "CASE" | "PLACEHOLDER" => None,
            "ATTRIBUTE" | "WHEN" => attribute(entity?),
            "." => match self.names.get(&before.offset)? {
                WordMeaning::Named(Named::Entity(entity)) => attribute(*entity),
                _ => None,
            },
            _ if is_arm_name(before, last) => named(self.arm),
            _ => named(self.mim?),
        }
    }
}

/// Whether the name after these two words is one of the ARM's.
fn is_arm_name(before: Word<'_>, last: Word<'_>) -> bool {
    matches!(last.text, "ENTITY" | "TO" | "IS" | "EXTENDS")
        || matches!(before.text, "SUBTYPE" | "SUPERTYPE" | "MAPPING_OF")
        || (before.text, last.text) == ("SELF", "\\")
}

/// Where the lines of remarks that lead up to `keyword` start.
fn remarks_start(text: &str, previous: Word<'_>, keyword: Word<'_>) -> usize {
    let gap = &text[previous.offset..keyword.offset];
    let lines = gap.split_inclusive('\n').rev();
    let remarks = lines.take_while(|it| it.trim_start().starts_with("--"));
    keyword.offset - remarks.map(str::len).sum::<usize>()
}
