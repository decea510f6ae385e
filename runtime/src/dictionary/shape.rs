//! What all instances of one combination of entities have in common.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::access_table::AccessTable;
use super::{Dictionary, View};
use crate::tables::{AttributeId, AttributeKind, EntityId, Named, TypeId};

/// How a record names its entities, which decides the order of its values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RecordForm {
    /// `ENTITY(inherited values, own values)`
    Simple(EntityId),
    /// `(A(own values) B(own values))`, in the order of [`RecordForm::complex`]. A faulty record may lack
    /// supertypes. With no parts, it is the form of a record that the schema cannot read.
    Complex(Box<[EntityId]>),
}

impl RecordForm {
    /// These parts, each once, sorted as Part 21 wants them.
    pub(crate) fn complex(view: &View, mut parts: Vec<EntityId>) -> Self {
        parts.sort_by_key(|&part| (view.keyword(Named::Entity(part)), part));
        parts.dedup();
        Self::Complex(parts.into())
    }

    /// The form in which an instance of all these entities and their supertypes is written.
    pub(crate) fn combining(dictionary: &Dictionary, view: &View, entities: &[EntityId]) -> Self {
        let lineage = dictionary.lineage(entities);
        match lineage.last() {
            Some(&last) if dictionary.lineage(&[last]).len() == lineage.len() => Self::Simple(last),
            _ => Self::complex(view, lineage),
        }
    }

    /// The entities that the record names.
    pub(crate) fn parts(&self) -> &[EntityId] {
        match self {
            Self::Simple(entity) => std::slice::from_ref(entity),
            Self::Complex(parts) => parts,
        }
    }
}

/// One value of a record.
#[derive(Debug)]
pub(crate) struct Slot {
    /// The first declaration, whose type decides how the value is written.
    pub attribute: AttributeId,
    /// The explicit redeclarations that apply, most specific last.
    pub narrowed: Vec<AttributeId>,
    /// Whether it is redeclared as DERIVE, and so written `*`.
    pub is_derived: bool,
}

impl Slot {
    /// The most specific explicit declaration.
    pub(crate) fn in_force(&self) -> AttributeId {
        self.narrowed.last().copied().unwrap_or(self.attribute)
    }
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Slot(u32),
    /// The declaration in force.
    Derived(AttributeId),
    Inverse(AttributeId),
}

#[derive(Debug)]
pub(crate) struct Shape {
    pub form: RecordForm,
    /// The parts and their supertypes, supertypes first.
    pub lineage: Box<[EntityId]>,
    /// In the order of the record's values.
    pub slots: Box<[Slot]>,
    entities: FixedBitSet,
    selects: FixedBitSet,
    /// By any declaration of the attribute.
    access: AccessTable,
}

impl Shape {
    pub(crate) fn new(dictionary: &Dictionary, view: &View, form: RecordForm) -> Self {
        let lineage = dictionary.lineage(form.parts());
        let stored_by = match &form {
            RecordForm::Simple(_) => &lineage[..],
            RecordForm::Complex(parts) => parts,
        };
        let mut slots: Box<[Slot]> = stored_by
            .iter()
            .flat_map(|&entity| dictionary.stored_attributes(entity))
            .map(|attribute| Slot {
                attribute,
                narrowed: Vec::new(),
                is_derived: false,
            })
            .collect();
        let access = resolve_attributes(dictionary, &lineage, &mut slots);
        Self {
            entities: lineage.iter().map(|entity| entity.0 as usize).collect(),
            selects: view.selects_listing(dictionary, lineage.iter().copied().map(Named::Entity)),
            lineage: lineage.into(),
            form,
            slots,
            access: AccessTable::new(access.into_iter()),
        }
    }

    /// The shape of a record that is malformed or names an entity that the schema lacks.
    pub(crate) fn unknown(dictionary: &Dictionary, view: &View) -> Self {
        Self::new(dictionary, view, RecordForm::Complex(Box::default()))
    }

    /// Adds the SELECTs that list it as another schema sees them.
    pub(crate) fn join_selects(&mut self, dictionary: &Dictionary, view: &View) {
        let entities = self.lineage.iter().copied().map(Named::Entity);
        (self.selects).union_with(&view.selects_listing(dictionary, entities));
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.lineage.is_empty()
    }

    #[inline]
    pub(crate) fn is(&self, entity: EntityId) -> bool {
        self.entities.contains(entity.0 as usize)
    }

    #[inline]
    pub(crate) fn is_in(&self, select: TypeId) -> bool {
        self.selects.contains(select.0 as usize)
    }

    #[inline]
    pub(crate) fn is_a(&self, named: Named) -> bool {
        match named {
            Named::Entity(entity) => self.is(entity),
            Named::Type(select) => self.is_in(select),
        }
    }

    /// Every entity, then every SELECT, that an instance is of.
    pub(crate) fn memberships(&self) -> impl Iterator<Item = Named> {
        let selects = self.selects.ones().map(|id| Named::Type(TypeId(id as u32)));
        self.lineage
            .iter()
            .copied()
            .map(Named::Entity)
            .chain(selects)
    }

    #[inline]
    pub(crate) fn access(&self, attribute: AttributeId) -> Option<Access> {
        self.access.get(attribute)
    }

    /// Whether the value at this position is that of an attribute, as first declared.
    #[inline]
    pub(crate) fn holds_at(&self, slot: u32, attribute: AttributeId) -> bool {
        (self.slots.get(slot as usize)).is_some_and(|slot| slot.attribute == attribute)
    }

    /// The declarations with this name in any letter case, supertypes first.
    pub(crate) fn attributes_named<'a>(
        &'a self,
        dictionary: &'a Dictionary,
        name: &'a str,
    ) -> impl Iterator<Item = AttributeId> {
        self.lineage
            .iter()
            .flat_map(|&entity| dictionary.attributes(entity))
            .filter(move |(_, attribute)| attribute.name.eq_ignore_ascii_case(name))
            .map(|(id, _)| id)
    }

    /// The attribute of this name, unless unrelated entities each give the name to one (12.7.3).
    pub(crate) fn only_attribute_named(
        &self,
        dictionary: &Dictionary,
        name: &str,
    ) -> Option<AttributeId> {
        let mut found = self.attributes_named(dictionary, name);
        let first = found.next()?;
        let is_rival = |other: AttributeId| {
            dictionary.original(other) != dictionary.original(first)
                && !dictionary.lineage(&[other.0]).contains(&first.0)
        };
        (!found.any(is_rival)).then_some(first)
    }

    /// The entities that are not a supertype of another one here.
    pub(crate) fn leaves<'a>(
        &'a self,
        dictionary: &'a Dictionary,
    ) -> impl Iterator<Item = EntityId> {
        self.form.parts().iter().copied().filter(|entity| {
            !self
                .lineage
                .iter()
                .any(|&other| dictionary[other].supertypes.contains(entity))
        })
    }

    /// The names of the leaves, joined by `+`.
    pub(crate) fn name(&self, dictionary: &Dictionary) -> String {
        let names: Vec<_> = self
            .leaves(dictionary)
            .map(|leaf| &*dictionary[leaf].name)
            .collect();
        names.join("+")
    }
}

/// Applies redeclarations to the slots, and tells where each declaration gets its value.
fn resolve_attributes(
    dictionary: &Dictionary,
    lineage: &[EntityId],
    slots: &mut [Slot],
) -> FxHashMap<AttributeId, Access> {
    let positions: FxHashMap<_, u32> = slots.iter().map(|slot| slot.attribute).zip(0..).collect();
    let mut access: FxHashMap<_, _> = positions
        .iter()
        .map(|(&id, &position)| (id, Access::Slot(position)))
        .collect();
    let declarations = || {
        lineage
            .iter()
            .flat_map(|&entity| dictionary.attributes(entity))
    };
    for (id, attribute) in declarations() {
        let original = dictionary.original(id);
        let slot = positions
            .get(&original)
            .map(|&position| &mut slots[position as usize]);
        match (attribute.kind, slot) {
            (AttributeKind::Derived(_), slot) => {
                access.insert(original, Access::Derived(id));
                if let Some(slot) = slot {
                    slot.is_derived = true;
                }
            }
            (AttributeKind::Inverse(_), _) => {
                access.insert(original, Access::Inverse(id));
            }
            (_, Some(slot)) if original != id => slot.narrowed.push(id),
            _ => {}
        }
    }
    for (id, attribute) in declarations() {
        if let Some(&shared) = attribute
            .original
            .and_then(|original| access.get(&original))
        {
            access.insert(id, shared);
        }
    }
    access
}
