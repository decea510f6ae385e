//! Entities and their attributes.

use std::fmt;

use super::{RuleInfo, ValueType};
use crate::dictionary::{Access, RecordForm, Requirement, Shape};
use crate::tables::{self, AttributeId, EntityId, Named};
use crate::{FindingKind, Schema};

/// An entity, as one schema sees it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EntityInfo<'s> {
    schema: &'s Schema,
    id: EntityId,
}

impl<'s> EntityInfo<'s> {
    pub(super) fn new(schema: &'s Schema, id: EntityId) -> Self {
        Self { schema, id }
    }

    /// Its name, spelled as in the schema.
    pub fn name(self) -> &'s str {
        self.schema.name_of(Named::Entity(self.id))
    }

    /// Whether each of its instances must also be of a subtype.
    pub fn is_abstract(self) -> bool {
        let constraints = self.schema.declaration().constraints.iter();
        (constraints.map(|it| &self.schema.dictionary().constraints[it as usize]))
            .any(|it| it.entity == self.id && matches!(it.requirement, Requirement::Abstract))
    }

    /// Its SUBTYPE OF list.
    pub fn supertypes(self) -> impl Iterator<Item = Self> {
        let supertypes = self.schema.dictionary()[self.id].supertypes.iter();
        supertypes.map(move |&id| Self { id, ..self })
    }

    /// Its supertypes at any depth, each once, and each after its own.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        let lineage = self.schema.dictionary().lineage(&[self.id]).into_iter();
        (lineage.map(move |id| Self { id, ..self })).filter(move |it| it.id != self.id)
    }

    /// Its direct subtypes in the schema.
    pub fn subtypes(self) -> impl Iterator<Item = Self> {
        (self.schema.entities()).filter(move |it| it.supertypes().any(|it| it.id == self.id))
    }

    /// Its attributes, own and inherited, each as it is last redeclared. The parameters of its Part 21
    /// record come first, in their order, with any that is `*` as a derived attribute.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo<'s>> {
        let (schema, dictionary) = (self.schema, self.schema.dictionary());
        let shape = Shape::new(dictionary, schema.view(), RecordForm::Simple(self.id));
        let declarations = shape
            .lineage
            .iter()
            .flat_map(|&it| dictionary.attributes(it));
        let others = declarations.filter(|(_, it)| it.original.is_none() && !it.is_explicit());
        let originals = (shape.slots.iter().map(|it| it.attribute)).chain(others.map(|it| it.0));
        let in_force = originals.filter_map(|original| match shape.access(original)? {
            Access::Slot(slot) => Some(shape.slots[slot as usize].in_force()),
            Access::Derived(id) | Access::Inverse(id) => Some(id),
        });
        Vec::from_iter(in_force.map(|id| AttributeInfo { schema, id })).into_iter()
    }

    /// Its own UNIQUE and WHERE rules. Those of its [ancestors](Self::ancestors) apply too.
    pub fn rules(self) -> impl Iterator<Item = RuleInfo<'s>> {
        let entity = &self.schema.dictionary()[self.id];
        let unique = entity.unique.iter().map(|rule| RuleInfo {
            text: &rule.text,
            kind: FindingKind::Unique,
        });
        unique.chain(entity.rules.iter().map(RuleInfo::of_where))
    }
}

impl fmt::Debug for EntityInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("EntityInfo").field(&self.name()).finish()
    }
}

/// One declaration or redeclaration of an attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct AttributeInfo<'s> {
    schema: &'s Schema,
    id: AttributeId,
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    /// It is stored.
    Explicit,
    /// It is worked out.
    Derived,
    /// It is the instances that refer to this one.
    Inverse,
}

impl<'s> AttributeInfo<'s> {
    /// Its name, which after RENAMED is the new one.
    pub fn name(self) -> &'s str {
        &self.schema.dictionary()[self.id].name
    }

    /// The entity in which this declaration stands.
    pub fn declared_by(self) -> EntityInfo<'s> {
        EntityInfo::new(self.schema, self.id.0)
    }

    /// Where its value comes from.
    pub fn kind(self) -> AttributeKind {
        match self.declared_kind() {
            tables::AttributeKind::Derived(_) => AttributeKind::Derived,
            tables::AttributeKind::Inverse(_) => AttributeKind::Inverse,
            _ => AttributeKind::Explicit,
        }
    }

    /// Whether it is OPTIONAL.
    pub fn is_optional(self) -> bool {
        matches!(self.declared_kind(), tables::AttributeKind::Optional)
    }

    /// Its type.
    pub fn value_type(self) -> ValueType<'s> {
        ValueType::new(self.schema, &self.schema.dictionary()[self.id].ty)
    }

    /// What an INVERSE attribute is FOR.
    pub fn inverse_of(self) -> Option<Self> {
        match self.declared_kind() {
            tables::AttributeKind::Inverse(id) => Some(Self { id, ..self }),
            _ => None,
        }
    }

    fn declared_kind(self) -> tables::AttributeKind {
        self.schema.dictionary()[self.id].kind
    }
}

impl fmt::Debug for AttributeInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.schema.dictionary().qualified_name(self.id);
        f.debug_tuple("AttributeInfo").field(&name).finish()
    }
}
