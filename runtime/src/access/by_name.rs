//! Reading by name, for programs without generated code. Names match in any letter case.

use super::{AccessErrorKind, Data, Decode, Instance};
use crate::dictionary::Shape;
use crate::tables::{AttributeId, EntityId, Named, TypeId};
use crate::{Error, Model, Schema};

impl Schema {
    /// Whether files of this schema can have instances of an entity, named in any letter case.
    pub fn has_entity(&self, name: &str) -> bool {
        matches!(self.view().lookup_any_case(name), Some(Named::Entity(_)))
    }

    pub(crate) fn entity_named(&self, name: &str) -> Result<EntityId, Error> {
        match self.view().lookup_any_case(name) {
            Some(Named::Entity(entity)) => Ok(entity),
            _ => Err(AccessErrorKind::UnknownName
                .because(format!("{} has no entity {name}", self.name()))),
        }
    }

    pub(crate) fn type_id_named(&self, name: &str) -> Result<TypeId, Error> {
        match self.view().lookup_any_case(name) {
            Some(Named::Type(ty)) => Ok(ty),
            _ => {
                Err(AccessErrorKind::UnknownName
                    .because(format!("{} has no type {name}", self.name())))
            }
        }
    }

    /// The most specific declaration of `name` or `Entity.name`.
    pub(crate) fn attribute_named(&self, shape: &Shape, name: &str) -> Result<AttributeId, Error> {
        let dictionary = self.dictionary();
        let (scope, bare) = match name.split_once('.') {
            Some((entity, bare)) => (Some(self.entity_named(entity)?), bare),
            None => (None, name),
        };
        let mut candidates = shape.attributes_named(dictionary, bare);
        if let (None, Some(only), None) = (scope, candidates.next(), candidates.next()) {
            return Ok(only);
        }
        let mut found: Vec<_> = shape.attributes_named(dictionary, bare).collect();
        if let Some(entity) = scope {
            let lineage = dictionary.lineage(&[entity]);
            found.retain(|id| shape.is(entity) && lineage.contains(&id.0));
        }
        // An entity's own declaration hides an inherited one of the same name.
        let is_hidden = |by: AttributeId, other: AttributeId| {
            dictionary.original(by) == dictionary.original(other)
                || dictionary.lineage(&[by.0]).contains(&other.0)
        };
        Err(
            AccessErrorKind::UnknownName.because(match found.split_last() {
                Some((&last, others)) if others.iter().all(|&other| is_hidden(last, other)) => {
                    return Ok(last);
                }
                Some(_) => {
                    let names: Vec<_> = found
                        .iter()
                        .map(|&id| dictionary.qualified_name(id))
                        .collect();
                    format!("{name} is ambiguous: write {}", names.join(" or "))
                }
                None if shape.is_unknown() => {
                    format!("a record that the schema cannot read has no attribute {name}")
                }
                None => format!("{} has no attribute {name}", shape.name(dictionary)),
            }),
        )
    }
}

impl<'m> Instance<'m> {
    /// The schema of its DATA section.
    pub(crate) fn schema(self) -> &'m Schema {
        (self.index()).map_or(self.model.schema(), |index| self.model.schema_of(index))
    }

    /// Its most specific entities: one, or several for a complex instance. For a record that the
    /// schema cannot read, the keywords in the file.
    pub fn entity_names(self) -> Vec<&'m str> {
        let dictionary = self.model.schema().dictionary();
        match self
            .index()
            .and_then(|index| self.model.store.unknown_name(index))
        {
            Some(keywords) => keywords.split('+').collect(),
            None => self.with_shape(|shape| {
                shape
                    .leaves(dictionary)
                    .map(|leaf| &*dictionary[leaf].name)
                    .collect()
            }),
        }
    }

    /// Whether it is of the entity of this name, or in the SELECT of this name.
    ///
    /// # Errors
    ///
    /// If the schema has no entity or type of this name.
    pub fn try_is_a(self, name: &str) -> Result<bool, Error> {
        let is_known = |schema: &Schema| schema.view().lookup_any_case(name).is_some();
        if self.model.schemas().any(is_known) {
            return Ok(self.is_a(name));
        }
        let schema = self.schema().name();
        Err(AccessErrorKind::UnknownName.because(format!("{schema} has no entity or type {name}")))
    }

    /// Like [`try_is_a`](Self::try_is_a), but it is false for a name that the schema lacks.
    pub fn is_a(self, name: &str) -> bool {
        let named = self.schema().view().lookup_any_case(name);
        named.is_some_and(|named| self.with_shape(|shape| shape.is_a(named)))
    }

    /// The names of its stored attributes in Part 21 order, as [`attribute`](Self::attribute) takes
    /// them: `Entity.name` where two share a name.
    pub fn attribute_names(self) -> Vec<String> {
        let schema = self.schema();
        let dictionary = schema.dictionary();
        self.with_shape(|shape| {
            let name = |id: AttributeId| match schema.attribute_named(shape, &dictionary[id].name) {
                Ok(found) if dictionary.original(found) == dictionary.original(id) => {
                    dictionary[id].name.to_string()
                }
                _ => dictionary.qualified_name(id),
            };
            shape
                .slots
                .iter()
                .filter(|slot| !slot.is_derived)
                .map(|slot| name(slot.in_force()))
                .collect()
        })
    }

    /// The value of an explicit, derived or inverse attribute, named `name` or `Entity.name`.
    ///
    /// # Errors
    ///
    /// If there is no such attribute, if its value cannot be read (a dangling reference, say), or if
    /// deriving it exceeds a limit.
    pub fn attribute(self, name: &str) -> Result<Data<Instance<'m>>, Error> {
        self.attribute_as(name)
    }

    /// Like [`attribute`](Self::attribute), as a Rust type: `f64`, `Option<String>`, `Vec<Instance>`
    /// and so on. `Cow<str>` and [`List`](crate::read::List) borrow from the model.
    ///
    /// # Errors
    ///
    /// As for [`attribute`](Self::attribute), and if the value is not of that type.
    pub fn attribute_as<T: Decode<'m>>(self, name: &str) -> Result<T, Error> {
        self.__get(self.with_shape(|shape| self.schema().attribute_named(shape, name))?)
    }

    /// The instances of `entity` that refer to this one through `attribute`, each once, in file order.
    ///
    /// It asks what `USEDIN` asks in EXPRESS. Subtypes of `entity` count, `attribute` may be
    /// inherited, and the reference may be inside an aggregate. Both names match in any letter case.
    /// [`users`](Self::users) looks at every attribute.
    ///
    /// ```
    /// # let text = "SCHEMA shop; ENTITY part; END_ENTITY; ENTITY kit; main : part; spares : LIST OF part; END_ENTITY; END_SCHEMA;";
    /// # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
    /// let records = "#1=PART(); #2=PART(); #3=KIT(#1,(#1,#2)); #4=KIT(#2,(#1));";
    /// # let file = format!("ISO-10303-21; HEADER; ENDSEC; DATA; {records} ENDSEC; END-ISO-10303-21;");
    /// # let model = schemas.get("shop").unwrap().read_bytes(file.as_bytes())?;
    /// // ENTITY kit; main : part; spares : LIST OF part; END_ENTITY;
    /// let part = model.instance(2).unwrap();
    /// assert_eq!(part.used_in("kit", "main")?, [model.instance(4).unwrap()]);
    /// assert_eq!(part.used_in("kit", "spares")?, [model.instance(3).unwrap()]);
    /// assert!(part.used_in("kit", "colour").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the schema has no such entity, or the entity no such attribute.
    pub fn used_in(self, entity: &str, attribute: &str) -> Result<Vec<Instance<'m>>, Error> {
        let (dictionary, store) = (self.model.schema().dictionary(), &self.model.store);
        let id = self.model.entity_named(entity)?;
        let declarations = dictionary
            .lineage(&[id])
            .into_iter()
            .flat_map(|entity| dictionary.attributes(entity));
        let Some((role, _)) = declarations
            .filter(|(_, it)| it.name.eq_ignore_ascii_case(attribute))
            .last()
        else {
            return Err(AccessErrorKind::UnknownName
                .because(format!("{entity} has no attribute {attribute}")));
        };
        let (users, slots) = self
            .index()
            .map(|index| self.model.reverse_index().uses(index))
            .unwrap_or_default();
        let mut found: Vec<_> = std::iter::zip(users, slots)
            .filter(|&(&user, &slot)| {
                let shape = store.shape(user);
                shape.is(id) && shape.holds_at(slot, dictionary.original(role))
            })
            .map(|(&user, _)| Instance::stored(self.model, user))
            .collect();
        found.dedup();
        Ok(found)
    }
}

impl Model {
    /// The entity of this name in the first of the model's schemas that has one.
    fn entity_named(&self, name: &str) -> Result<EntityId, Error> {
        let knowing = self.schemas().find(|schema| schema.has_entity(name));
        knowing.unwrap_or(self.schema()).entity_named(name)
    }

    /// The instances of the entity of this name and of its subtypes, in order.
    ///
    /// # Errors
    ///
    /// If the schema has no such entity.
    pub fn all_named<'m>(
        &'m self,
        entity: &str,
    ) -> Result<
        impl DoubleEndedIterator<Item = Instance<'m>> + ExactSizeIterator + Clone + use<'m>,
        Error,
    > {
        let population = self.population(self.entity_named(entity)?);
        Ok(population
            .iter()
            .map(|&index| Instance::stored(self, index)))
    }
}
