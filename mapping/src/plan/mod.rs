//! A checked mapping: what the compiler makes and the engine runs.
//!
//! It names entities and attributes instead of numbering them as one build does, so it runs on a
//! model of any schema that has them.
//!
//! Generated code holds a plan as text, and may be committed. So a field that is added needs a
//! default, under which an older plan runs as it did.

mod path;
mod value;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Index;

use serde::{Deserialize, Serialize};

pub(crate) use path::{Member, Path, PathStep, all_steps};
pub(crate) use value::{Conversion, Literal, ValueSort};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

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
    /// What the ARM forbids of complex instances. Without it, none is made.
    #[serde(default)]
    pub exclusions: Option<Vec<OneOf>>,
    /// The MIM's defined types that are declared as another, each with that other, in upper case.
    #[serde(default, skip_serializing_if = "is_default")]
    pub underlying_types: BTreeMap<String, String>,
}

/// The ARM entities in each operand of a ONEOF.
pub(crate) type OneOf = Vec<Vec<String>>;

/// Whether one operand of a ONEOF has all of its entities that an instance is of.
pub(crate) fn admits<T: PartialEq>(operands: &[Vec<T>], is_of: impl Fn(&T) -> bool) -> bool {
    let present: Vec<_> = operands.iter().flatten().filter(|it| is_of(it)).collect();
    present.len() < 2 || (operands.iter()).any(|it| present.iter().all(|one| it.contains(one)))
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

    /// Whether the two have a supertype in common, or one is the other's.
    pub(crate) fn are_kin(&self, a: EntityRef, b: EntityRef) -> bool {
        let mut lineage = self[a].ancestors.iter().chain([&a]);
        lineage.any(|&ancestor| self.is_a(b, ancestor))
    }

    /// Whether `path` asks all that `other` does, and more.
    pub(crate) fn is_stricter(&self, path: &[PathStep], other: &[PathStep]) -> bool {
        let implies = |step: &PathStep, wanted: &PathStep| match (step, wanted) {
            (PathStep::Is(entity), PathStep::Is(wanted)) => self.is_a(*entity, *wanted),
            _ => step == wanted,
        };
        let covers = |a: &[PathStep], b: &[PathStep]| {
            (b.iter()).all(|wanted| a.iter().any(|step| implies(step, wanted)))
        };
        covers(path, other) && !covers(other, path)
    }

    /// Whether a value of the defined type `name` is one of `wanted`.
    pub(crate) fn is_of_type(&self, name: &str, wanted: &str) -> bool {
        let underlying = |name: &&str| self.underlying_types.get(*name).map(String::as_str);
        std::iter::successors(Some(name), underlying).any(|it| it.eq_ignore_ascii_case(wanted))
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

/// An explicit attribute as first declared, or a derived one.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct MimAttribute {
    pub entity: EntityRef,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_derived: bool,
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

impl StorageForm {
    /// Its entity, and that entity's supertypes.
    pub(crate) fn lineage(&self) -> impl Iterator<Item = &String> {
        self.supertypes.iter().chain([&self.entity])
    }

    /// Whether an instance that fits one of the two always fits the other.
    pub(crate) fn is_told_like(&self, other: &Self) -> bool {
        self.path == other.path && self.decisive_routes().eq(other.decisive_routes())
    }

    pub(crate) fn decisive_routes(&self) -> impl Iterator<Item = (&Path, &RouteEnd)> {
        let fields = self.fields.iter().filter(|field| field.is_decisive());
        (fields.flat_map(|field| &field.routes)).map(|route| (&route.path, &route.end))
    }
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
    /// The entity and name of its first declaration, if this is a later one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub redeclares: Option<(String, String)>,
    /// The number of supertypes of the entity whose entry gave the routes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub depth: usize,
    /// Whether it can refer to some entities, as first declared, and none of them has a mapping.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lacks_targets: bool,
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}.{}`", self.entity, self.name)
    }
}

impl Field {
    /// What is the same for the fields that two entities have for one inherited attribute.
    pub(crate) fn original(&self) -> (&str, &str) {
        match &self.redeclares {
            Some((entity, name)) => (entity, name),
            None => (&self.entity, &self.name),
        }
    }

    /// Whether an instance stands for an object only if this leads to another object.
    pub(crate) fn is_decisive(&self) -> bool {
        self.presence == Presence::Required
            && !self.routes.is_empty()
            && !self.lacks_targets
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
    /// A SET.
    Unordered,
    Bag,
    Ordered,
}

/// One way from an object's instance to a value of one of its attributes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Route {
    pub path: Path,
    pub end: RouteEnd,
    /// Of the routes that read one stored value, those with the lowest count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub generality: usize,
}

/// What the end of a route means in the ARM.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum RouteEnd {
    /// The object, in one of these forms, that the instance there stands for.
    Object(Vec<FormRef>),
    Value(Conversion),
    /// That the path leads somewhere implies the value.
    Constant(Literal),
    /// An aggregate inside a SELECT or another aggregate.
    List {
        /// What each of its members means.
        member: Box<RouteEnd>,
        /// The member of the ARM attribute's SELECT that it is of.
        typed: Option<String>,
    },
    /// The texts that these paths lead to from there, one after the other.
    Joined(Vec<Path>),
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
