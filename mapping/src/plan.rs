//! A checked mapping: what the compiler makes and the engine runs.
//!
//! It names entities and attributes instead of numbering them as one build does, so it runs on a
//! model of any schema that has them.

use std::ops::Index;

use serde::{Deserialize, Serialize};

/// One module's mapping, with those of the modules that it imports.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub entities: Vec<MimEntity>,
    pub attributes: Vec<MimAttribute>,
    pub forms: Vec<StorageForm>,
    pub placeholders: Vec<Constructor>,
    /// Of two for one entity and attribute, the later counts.
    pub defaults: Vec<Fallback>,
    pub companions: Vec<Companion>,
}

macro_rules! positions {
    ($($name:ident in $table:ident: $row:ident;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub(crate) struct $name(pub usize);

        impl Index<$name> for Plan {
            type Output = $row;

            fn index(&self, position: $name) -> &$row {
                &self.$table[position.0]
            }
        }
    )*};
}

positions! {
    EntityRef in entities: MimEntity;
    AttributeRef in attributes: MimAttribute;
    FormRef in forms: StorageForm;
    PlaceholderRef in placeholders: Constructor;
}

impl Plan {
    pub(crate) fn is_a(&self, entity: EntityRef, ancestor: EntityRef) -> bool {
        entity == ancestor || self[entity].ancestors.contains(&ancestor)
    }

    /// Whether an instance of all of `entities` is an `ancestor`.
    pub(crate) fn any_is_a(&self, entities: &[EntityRef], ancestor: EntityRef) -> bool {
        entities.iter().any(|&entity| self.is_a(entity, ancestor))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct MimEntity {
    pub name: String,
    pub ancestors: Vec<EntityRef>,
    /// The attributes, inherited ones too, that must be given a value.
    pub required: Vec<AttributeRef>,
    /// Its other explicit attributes.
    pub optional: Vec<AttributeRef>,
}

/// An explicit attribute, as first declared.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct MimAttribute {
    pub entity: EntityRef,
    pub name: String,
}

/// One way in which the objects of an ARM entity are stored.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StorageForm {
    pub entity: String,
    pub supertypes: Vec<String>,
    /// The entities of the MIM instance that stands for the object.
    pub elements: Vec<EntityRef>,
    /// What else must hold of that instance.
    pub path: Path,
    /// Which objects are written in this form.
    pub condition: Option<Condition>,
    /// Whether the MIM tells it from the forms of the entity's supertypes.
    pub is_distinct: bool,
    pub fields: Vec<Field>,
}

/// A test on one of a form's fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Condition {
    Equals(usize, Literal),
    Is(usize, String),
}

/// An ARM attribute.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Field {
    /// The entity that has the declaration in force.
    pub entity: String,
    pub name: String,
    pub presence: Presence,
    pub collection: Collection,
    pub routes: Vec<Route>,
}

impl Field {
    /// Whether an instance stands for an object only if this leads to another object.
    pub(crate) fn is_decisive(&self) -> bool {
        self.presence == Presence::Required
            && !self.routes.is_empty()
            && self
                .routes
                .iter()
                .all(|route| matches!(route.end, RouteEnd::Object(_)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Presence {
    Required,
    /// An aggregate that must be there but may have no members.
    MayBeEmpty,
    Optional,
    /// The ARM computes it, so it is written but not read.
    Derived,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Collection {
    Single,
    Unordered,
    Ordered,
}

/// One way from an object's instance to a value of one of its attributes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Route {
    pub path: Path,
    pub end: RouteEnd,
}

/// What the end of a route means in the ARM.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum RouteEnd {
    /// The object, in one of these forms, that the instance there stands for.
    Object(Vec<FormRef>),
    Value(Conversion),
    /// The form itself implies the value.
    Constant(Literal),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conversion {
    /// ARM and MIM values. When there are none, values carry over as they are.
    pub pairs: Vec<(Literal, Literal)>,
    /// The defaults that stand in the MIM for an optional attribute that is not set.
    pub absent: Vec<Template>,
    /// The member of the ARM attribute's SELECT that the value is of.
    pub typed: Option<String>,
}

pub(crate) type Path = Vec<PathStep>;

/// One step of a reference path. A list of paths is a list of alternatives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PathStep {
    Is(EntityRef),
    /// `|entity|`: it is of no subtype.
    Exactly(EntityRef),
    /// The value is this member of a SELECT.
    Typed(String),
    Equals(Literal),
    /// To the value of an attribute.
    Get(AttributeRef, Member),
    /// To the instances that have this one as the value of an attribute.
    UsedBy(AttributeRef, Member),
    Require(Vec<Path>),
    Forbid(Vec<Path>),
    /// Follows the paths once or more.
    Repeat(Vec<Path>),
    /// Every branch must lead somewhere. It is the last step of its path.
    All(Vec<Vec<Path>>),
}

impl PathStep {
    /// Whether it can lead away from where it starts.
    pub(crate) fn moves(&self) -> bool {
        match self {
            Self::Get(..) | Self::UsedBy(..) | Self::Repeat(_) => true,
            Self::All(branches) => branches.iter().flatten().flatten().any(Self::moves),
            _ => false,
        }
    }
}

/// Which part of an attribute's value a step means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Member {
    Whole,
    Any,
    /// Counted from 0.
    At(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Literal {
    String(String),
    Integer(i64),
    Real(f64),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    /// In upper case.
    Item(String),
    Binary(Vec<bool>),
}

/// The value of a MIM attribute that the ARM says nothing about.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Fallback {
    pub entity: EntityRef,
    pub attribute: AttributeRef,
    pub value: Template,
}

/// An instance that is written with every instance of an entity.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Companion {
    pub entity: EntityRef,
    pub instance: Constructor,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Template {
    Literal(Literal),
    /// This text and then a number that is new each time.
    Numbered(String),
    List(Vec<Template>),
    Placeholder(PlaceholderRef),
    New(Constructor),
    /// `SELF`, and the attributes to follow from it.
    Own(Vec<(AttributeRef, Member)>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Constructor {
    pub entity: EntityRef,
    pub values: Vec<(AttributeRef, Template)>,
}
