//! The traits that generated entity types implement, and the methods that take them.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::{Arc, LazyLock};

use super::{AccessErrorKind, Complex, Draft, Encode, Instance, Key};
use crate::tables::EntityId;
use crate::{Dictionary, Error, Model, Schema};

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Key {}
    impl Sealed for super::Instance<'_> {}
}

/// What a generated type holds: a [`Key`] to keep and edit with, or an [`Instance`] to read from.
pub trait Reference: sealed::Sealed + Copy + Debug + Display + Ord + Hash {}

impl Reference for Key {}
impl Reference for Instance<'_> {}

/// Nothing implements this. Each key type has the accessors' names under this bound, only so that the
/// compiler can say what to do.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is a key, and only its instance can be read: call `model.get(key)?` first",
    label = "a key has no access to its model",
    note = "write `model.get(key)?.name()` in place of `key.name()`"
)]
pub trait ComesFromModelGet<'m> {}

/// Which of some subtypes an instance is of.
#[derive(Clone, Copy, Debug)]
pub enum Branch {
    /// The one at this position.
    Only(usize),
    /// More than one.
    Several,
    /// None.
    Other,
}

/// Which entity of which build a type stands for. `None` is any entity.
#[derive(Clone, Copy, Debug)]
pub struct Declaration(Option<(Build, EntityId)>);

#[derive(Clone, Copy, Debug)]
enum Build {
    Function(fn() -> &'static Dictionary),
    Static(&'static LazyLock<Arc<Dictionary>>),
}

impl Build {
    #[inline]
    fn dictionary(self) -> &'static Dictionary {
        match self {
            Self::Function(dictionary) => dictionary(),
            Self::Static(dictionary) => dictionary,
        }
    }
}

impl Declaration {
    pub(super) const ANY: Self = Self(None);

    /// An entity of a generated dictionary.
    pub const fn of(dictionary: fn() -> &'static Dictionary, entity: EntityId) -> Self {
        Self(Some((Build::Function(dictionary), entity)))
    }

    /// The same, as the first release generates it. Projects may have committed that code.
    pub const fn new(dictionary: &'static LazyLock<Arc<Dictionary>>, entity: EntityId) -> Self {
        Self(Some((Build::Static(dictionary), entity)))
    }

    /// The entity, if the type was generated together with the model's schema.
    #[inline]
    pub(super) fn entity_in(self, model: &Model) -> Option<EntityId> {
        let (build, entity) = self.0?;
        std::ptr::eq(build.dictionary(), model.schema().dictionary()).then_some(entity)
    }

    /// Whether keys of the type can name instances of a model of this schema.
    pub(super) fn suits(self, schema: &Schema) -> bool {
        (self.0).is_none_or(|(build, _)| std::ptr::eq(build.dictionary(), schema.dictionary()))
    }

    pub(super) fn name(self) -> &'static str {
        self.0.map_or("an instance", |(build, entity)| {
            &build.dictionary()[entity].name
        })
    }

    #[inline]
    pub(super) fn includes(self, instance: Instance<'_>) -> bool {
        self.0.is_none()
            || self
                .entity_in(instance.model)
                .is_some_and(|entity| instance.with_shape(|shape| shape.is(entity)))
    }
}

/// A generated entity type, such as `Product` (which holds a [`Key`]) or `Product<Instance<'m>>`.
/// A bare `Key` or `Instance` stands for any entity.
///
/// Only generated code implements it, and it need not be imported.
pub trait Entity: Copy {
    /// What it holds.
    type Ref: Reference;
    /// The same entity, holding something else.
    type With<S: Reference>: Entity<Ref = S>;

    #[doc(hidden)]
    const DECLARATION: Declaration;
    #[doc(hidden)]
    fn wrap(reference: Self::Ref) -> Self;
    #[doc(hidden)]
    fn reference(self) -> Self::Ref;
}

impl<R: Reference> Entity for R {
    type Ref = Self;
    type With<S: Reference> = S;

    const DECLARATION: Declaration = Declaration::ANY;

    fn wrap(reference: Self) -> Self {
        reference
    }

    fn reference(self) -> Self {
        self
    }
}

/// A generated struct, such as `NewProduct`, with the values of a new instance.
pub trait NewEntity {
    /// What [`Model::create`] gives for it.
    type Entity: Entity<Ref = Key>;

    /// In Part 21 order, without the derived ones.
    #[doc(hidden)]
    fn values(&self) -> Vec<Draft<Key>>;
}

/// The same instance as another type. Generated code calls it only for a type that the instance is of.
#[inline]
pub fn upcast<From: Entity, To: Entity<Ref = From::Ref>>(from: From) -> To {
    To::wrap(from.reference())
}

/// The instance that a SELECT value is, if it is one.
pub fn referent<R>(select: &impl Encode<R>) -> Option<R> {
    let mut draft = select.encode();
    loop {
        match draft {
            Draft::Instance(reference, _) => return Some(reference),
            Draft::Typed(_, inner) => draft = *inner,
            _ => return None,
        }
    }
}

impl<'m> Instance<'m> {
    /// The body of every generated `subtype`.
    #[doc(hidden)]
    pub fn __branch(self, subtypes: &[EntityId]) -> Branch {
        self.with_shape(|shape| {
            let mut found = (0..subtypes.len()).filter(|&it| shape.is(subtypes[it]));
            match (found.next(), found.next()) {
                (None, _) => Branch::Other,
                (Some(position), None) => Branch::Only(position),
                (Some(_), Some(_)) => Branch::Several,
            }
        })
    }

    /// Whether it is of this entity or of a subtype.
    pub fn is<T: Entity<Ref = Key>>(self) -> bool {
        T::DECLARATION.includes(self)
    }

    /// It as this entity, if it is one. Upcasts are `From` conversions.
    pub fn downcast<T: Entity<Ref = Key>>(self) -> Option<T::With<Instance<'m>>> {
        self.is::<T>().then(|| Entity::wrap(self))
    }

    /// Like [`downcast`](Self::downcast), for a type that may be of another schema than the model.
    ///
    /// # Errors
    ///
    /// As for [`Model::try_all`].
    pub fn try_downcast<T: Entity<Ref = Key>>(self) -> Result<Option<T::With<Self>>, Error> {
        self.model.entity_of_any_schema(T::DECLARATION)?;
        Ok(self.downcast::<T>())
    }
}

impl Model {
    /// The instance that a key names, to read from.
    ///
    /// # Errors
    ///
    /// If the key is from another model, or its instance has been removed or has changed its type.
    pub fn get<T: Entity<Ref = Key>>(&self, key: T) -> Result<T::With<Instance<'_>>, Error> {
        Ok(Entity::wrap(Instance::stored(
            self,
            self.check_type(self.resolve(key.reference())?, T::DECLARATION)?,
        )))
    }

    /// Adds an instance. Bounds and rules are left to [`validate`](Self::validate).
    ///
    /// # Errors
    ///
    /// If the schema lacks the entity, a key is not valid here, or a real is NaN or infinite.
    pub fn create<N: NewEntity>(&mut self, new: N) -> Result<N::Entity, Error> {
        self.create_complex(Complex::new(new))
    }

    pub(super) fn entity_of_any_schema(&self, declaration: Declaration) -> Result<EntityId, Error> {
        let mut found = (self.schemas()).flat_map(|it| self.entity_known_to(it, declaration).ok());
        (found.next()).map_or_else(|| self.entity_known_to(self.schema(), declaration), Ok)
    }

    pub(super) fn entity_known_to(
        &self,
        schema: &Schema,
        declaration: Declaration,
    ) -> Result<EntityId, Error> {
        let (own, entity) = (schema.name(), declaration.name());
        Err(
            AccessErrorKind::UnknownName.because(match declaration.entity_in(self) {
                Some(id) if schema.declaration().entities.contains(id.0) => return Ok(id),
                None if schema.has_entity(entity) => format!(
                    "the Rust type for {entity} was not generated together with this model's schema, {own}"
                ),
                _ => format!("{entity} is not an entity of this model's schema, {own}"),
            }),
        )
    }
}
