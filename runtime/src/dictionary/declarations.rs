//! Owned copies of the rows in [`crate::tables`].

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::finding::RuleText;
use crate::tables::{
    self, AggregateKind, AttributeId, AttributeKind, Bound, Code, EntityId, Extension, Formality,
    GlobalFn, Members, Named, RuleFn, Simple, TypeId, Width,
};

/// Positions in one of the dictionary's tables.
#[derive(Default)]
pub(crate) struct Positions(Box<[RangeInclusive<u32>]>);

impl Positions {
    pub(super) fn new(runs: tables::Positions<'_>) -> Self {
        Self(runs.into())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().cloned().flatten()
    }

    pub(crate) fn contains(&self, position: u32) -> bool {
        self.0.iter().any(|range| range.contains(&position))
    }
}

pub(crate) struct SchemaDecl {
    pub name: Box<str>,
    pub object_identifier: Option<Box<str>>,
    pub imported: Positions,
    pub entities: Positions,
    pub types: Positions,
    pub renames: Box<[(Named, Box<str>)]>,
    pub short_names: Box<[(Named, Box<str>)]>,
    /// In lower case, and sorted.
    pub constants: Box<[Box<str>]>,
    /// See [`tables::InterfaceRow`].
    pub dependent: Positions,
    pub uninterfaced: Positions,
    pub constraints: Positions,
    pub global_rules: Positions,
}

impl SchemaDecl {
    pub(super) fn new(row: &tables::SchemaRow<'_>) -> Self {
        let names = |names: &[(Named, &str)]| {
            names
                .iter()
                .map(|&(named, name)| (named, name.into()))
                .collect()
        };
        Self {
            name: row.name.into(),
            object_identifier: row.object_identifier.map(Into::into),
            imported: Positions(row.imported.into()),
            entities: Positions(row.entities.into()),
            types: Positions(row.types.into()),
            renames: names(row.renames),
            short_names: names(row.short_names),
            constants: Box::default(),
            dependent: Positions::default(),
            uninterfaced: Positions::default(),
            constraints: Positions(row.constraints.into()),
            global_rules: Positions(row.global_rules.into()),
        }
    }

    /// Whether the schema declares or imports it, even implicitly.
    pub(crate) fn knows(&self, named: Named) -> bool {
        match named {
            Named::Entity(entity) => self.entities.contains(entity.0),
            Named::Type(ty) => self.types.contains(ty.0),
        }
    }

    pub(crate) fn known(&self) -> impl Iterator<Item = Named> {
        let entities = self.entities.iter().map(|id| Named::Entity(EntityId(id)));
        entities.chain(self.types.iter().map(|id| Named::Type(TypeId(id))))
    }
}

/// An entity.
pub struct EntityDecl {
    pub(crate) name: Box<str>,
    pub(crate) supertypes: Box<[EntityId]>,
    pub(crate) attributes: Box<[Attribute]>,
    pub(crate) unique: Box<[UniqueRule]>,
    pub(crate) rules: Box<[Rule]>,
}

impl EntityDecl {
    pub(super) fn new(row: &tables::EntityRow<'_>) -> Self {
        let attribute = |row: &tables::AttributeRow<'_>| Attribute {
            name: row.name.into(),
            ty: Type::new(row.ty),
            kind: row.kind,
            original: row.original,
        };
        let unique = |rule: &tables::UniqueRow<'_>| UniqueRule {
            text: RuleText::new(row.name, rule.label, rule.text),
            attributes: rule.attributes.into(),
        };
        Self {
            name: row.name.into(),
            supertypes: row.supertypes.into(),
            attributes: row.attributes.iter().map(attribute).collect(),
            unique: row.unique.iter().map(unique).collect(),
            rules: Rule::all(row.name, row.rules),
        }
    }
}

/// One declaration or redeclaration of an attribute.
pub struct Attribute {
    pub(crate) name: Box<str>,
    pub(crate) ty: Type,
    pub(crate) kind: AttributeKind,
    pub(crate) original: Option<AttributeId>,
}

impl Attribute {
    pub(crate) fn is_explicit(&self) -> bool {
        matches!(self.kind, AttributeKind::Required | AttributeKind::Optional)
    }
}

pub(crate) enum Type {
    Simple(Simple),
    Sized(Simple, Width),
    Entity(EntityId),
    Named(TypeId),
    Aggregate(Box<AggregateType>),
}

impl Type {
    fn new(row: tables::Type<'_>) -> Self {
        match row {
            tables::Type::Simple(simple) => Self::Simple(simple),
            tables::Type::Sized(simple, width) => Self::Sized(simple, width),
            tables::Type::Entity(entity) => Self::Entity(entity),
            tables::Type::Named(ty) => Self::Named(ty),
            tables::Type::Aggregate(row) => Self::Aggregate(Box::new(AggregateType {
                kind: row.kind,
                bounds: row.bounds,
                members: row.members,
                element: Self::new(row.element),
            })),
        }
    }
}

pub(crate) struct AggregateType {
    pub kind: AggregateKind,
    pub bounds: [Bound; 2],
    pub members: Members,
    pub element: Type,
}

impl AggregateType {
    /// Its own, or those of an aggregate inside it.
    #[inline]
    pub(crate) fn has_computed_bounds(&self) -> bool {
        let mut levels = std::iter::successors(Some(self), |outer| match &outer.element {
            Type::Aggregate(inner) => Some(inner),
            _ => None,
        });
        levels.any(|level| {
            matches!(
                level.bounds,
                [Bound::Computed(_), _] | [_, Bound::Computed(_)]
            )
        })
    }

    /// Whether its size or a repeated element can be wrong. A computed SET has no repeats.
    pub(crate) fn is_limited(&self) -> bool {
        !matches!(self.bounds, [Bound::Fixed(0) | Bound::Open, Bound::Open])
            || matches!(self.members, Members::Unique | Members::OptionalUnique)
    }

    pub(crate) fn allows_holes(&self) -> bool {
        matches!(self.members, Members::Optional | Members::OptionalUnique)
    }

    pub(crate) fn forbids_duplicates(&self) -> bool {
        self.kind == AggregateKind::Set
            || matches!(self.members, Members::Unique | Members::OptionalUnique)
    }
}

/// A defined type, SELECT or ENUMERATION.
pub struct TypeDecl {
    pub(crate) name: Box<str>,
    pub(crate) underlying: Underlying,
    pub(crate) rules: Box<[Rule]>,
}

pub(crate) enum Underlying {
    Defined(Type),
    Select(Box<[Named]>, Extension),
    Enumeration(Box<[Box<str>]>, Extension),
}

impl TypeDecl {
    pub(super) fn new(row: &tables::TypeRow<'_>) -> Self {
        let underlying = match row.underlying {
            tables::Underlying::Defined(ty) => Underlying::Defined(Type::new(ty)),
            tables::Underlying::Select(members, extension) => {
                Underlying::Select(members.into(), extension)
            }
            tables::Underlying::Enumeration(items, extension) => {
                Underlying::Enumeration(items.iter().map(|&item| item.into()).collect(), extension)
            }
        };
        Self {
            name: row.name.into(),
            underlying,
            rules: Rule::all(row.name, row.rules),
        }
    }

    pub(crate) fn based_on(&self) -> Option<TypeId> {
        match self.underlying {
            Underlying::Select(_, Extension::BasedOn(base))
            | Underlying::Enumeration(_, Extension::BasedOn(base)) => Some(base),
            _ => None,
        }
    }
}

/// A WHERE rule of an entity or a type.
pub(crate) struct Rule {
    pub text: Arc<RuleText>,
    pub formality: Formality,
    pub code: Code<RuleFn>,
}

impl Rule {
    fn all(declaration: &str, rows: &[tables::RuleRow<'_>]) -> Box<[Self]> {
        let rule = |row: &tables::RuleRow<'_>| Self {
            text: RuleText::new(declaration, row.label, row.text),
            formality: row.formality,
            code: row.code,
        };
        rows.iter().map(rule).collect()
    }
}

pub(crate) struct UniqueRule {
    pub text: Arc<RuleText>,
    pub attributes: Box<[AttributeId]>,
}

pub(crate) struct GlobalRule {
    pub formality: Formality,
    pub clauses: Box<[Arc<RuleText>]>,
    pub code: Code<GlobalFn>,
}

impl GlobalRule {
    pub(super) fn new(row: &tables::GlobalRuleRow<'_>) -> Self {
        let clause = |&(label, text)| RuleText::new(row.name, label, text);
        Self {
            formality: row.formality,
            clauses: row.clauses.iter().map(clause).collect(),
            code: row.code,
        }
    }
}

pub(crate) struct Constraint {
    pub entity: EntityId,
    pub requirement: Requirement,
}

pub(crate) enum Requirement {
    Abstract,
    TotalOver(Box<[EntityId]>),
    Combination(Subtypes),
}

impl Constraint {
    pub(super) fn new(row: &tables::ConstraintRow<'_>) -> Self {
        let requirement = match &row.requirement {
            tables::Requirement::Abstract => Requirement::Abstract,
            tables::Requirement::TotalOver(subtypes) => Requirement::TotalOver((*subtypes).into()),
            tables::Requirement::Combination(row) => Requirement::Combination(Subtypes::new(row)),
        };
        Self {
            entity: row.entity,
            requirement,
        }
    }
}

pub(crate) enum Subtypes {
    Is(EntityId),
    OneOf(Box<[Subtypes]>),
    And(Box<[Subtypes]>),
    AndOr(Box<[Subtypes]>),
}

impl Subtypes {
    fn new(row: &tables::Subtypes<'_>) -> Self {
        let all = |rows: &[tables::Subtypes<'_>]| rows.iter().map(Self::new).collect();
        match *row {
            tables::Subtypes::Is(entity) => Self::Is(entity),
            tables::Subtypes::OneOf(rows) => Self::OneOf(all(rows)),
            tables::Subtypes::And(rows) => Self::And(all(rows)),
            tables::Subtypes::AndOr(rows) => Self::AndOr(all(rows)),
        }
    }
}
