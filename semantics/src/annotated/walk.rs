//! Follows a dotted name through a program: into imports, supertypes and extended enumerations.

use express_parser::remarks::{Outline, PathStep, TopicId, TopicKind};

use crate::*;

/// A topic in the outline of a schema's file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub schema: SchemaId,
    pub topic: TopicId,
}

/// Where a path stopped leading anywhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct DeadEnd {
    /// None if the path did not even reach a schema.
    pub reached: Option<Place>,
    /// The position of the step that names nothing there.
    pub step: usize,
}

impl Program {
    /// Follows steps from a place, or else from the names of the schemas.
    pub(super) fn walk(&self, start: Option<Place>, steps: &[PathStep]) -> Result<Place, DeadEnd> {
        let mut reached = start;
        for (index, step) in steps.iter().enumerate() {
            let next = match reached {
                Some(place) => self.step(place, step),
                None => self.schema_place(&step.name),
            };
            reached = Some(next.ok_or(DeadEnd {
                reached,
                step: index,
            })?);
        }
        reached.ok_or(DeadEnd { reached, step: 0 })
    }

    pub(super) fn outline(&self, schema: SchemaId) -> &Outline {
        self[schema].remarks.annotations().outline()
    }

    /// The names that a step can take from a place. That of a rule comes with its prefix.
    pub(super) fn names_from(&self, place: Option<Place>) -> Vec<(&str, Option<&str>)> {
        let Some(place) = place else {
            return (self.schemas.iter().map(|it| (&*it.name, None))).collect();
        };
        let mut names = Vec::new();
        for Place { schema, topic } in [place].into_iter().chain(self.lenders(place)) {
            let outline = self.outline(schema);
            let members = outline[topic].members.iter().map(|&id| &outline[id]);
            names.extend(members.map(|it| (it.name.as_str(), it.kind.prefix())));
        }
        if self.outline(place.schema)[place.topic].kind == TopicKind::Schema {
            let bindings = self[place.schema].names.iter();
            let imported = bindings.filter(|it| it.interface != Interface::Declared);
            names.extend(imported.map(|it| (&*it.name, None)));
        }
        names
    }

    fn step(&self, from: Place, step: &PathStep) -> Option<Place> {
        let member = |Place { schema, topic }| {
            let topic = self.outline(schema).follow(Some(topic), step).next()?;
            Some(Place { schema, topic })
        };
        match self.outline(from.schema)[from.topic].kind {
            TopicKind::Broken => Some(from),
            TopicKind::Schema => member(from).or_else(|| {
                let schema = &self[from.schema];
                let named = schema.lookup(&step.name).map(|it| it.item);
                let implicit = || schema.known_as(&step.name).map(Item::from);
                self.place_at(self.location_of(named.or_else(implicit)?))
            }),
            _ => member(from).or_else(|| self.lenders(from).into_iter().find_map(member)),
        }
    }

    /// The declarations whose members also belong to this one, the nearest first.
    fn lenders(&self, Place { schema, topic }: Place) -> Vec<Place> {
        let name = &self.outline(schema)[topic].name;
        let item = self[schema].lookup(name.as_str()).map(|it| it.item);
        let locations: Vec<_> = match item.filter(|&it| self.location_of(it).span == name.span) {
            Some(Item::Entity(id)) => {
                (self[id].ancestors.iter().rev().map(|&it| self[it].location)).collect()
            }
            Some(Item::Type(id)) => self
                .family(id)
                .into_iter()
                .map(|it| self[it].location)
                .collect(),
            _ => Vec::new(),
        };
        locations
            .into_iter()
            .filter_map(|it| self.place_at(it))
            .collect()
    }

    pub(super) fn schema_place(&self, name: &str) -> Option<Place> {
        self.place_at(self[self.schema_named(name)?].location)
    }

    pub(super) fn location_at(&self, Place { schema, topic }: Place) -> Location {
        let span = self.outline(schema)[topic].name.span;
        Location { schema, span }
    }

    fn place_at(&self, Location { schema, span }: Location) -> Option<Place> {
        let topic = self.outline(schema).named_at(span)?;
        Some(Place { schema, topic })
    }
}
