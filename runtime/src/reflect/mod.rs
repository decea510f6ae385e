//! A schema's entities, types and rules, listed at run time.
//!
//! It is the same for a generated schema and for one that was loaded. Start at [`Schema::entities`],
//! [`Schema::entity`], [`Schema::types`] or [`Instance::entities`].
//!
//! ```
//! # let text = "SCHEMA shop; ENTITY part; masses : LIST [1:?] OF REAL; WHERE few : SIZEOF(masses) < 9; END_ENTITY; END_SCHEMA;";
//! # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
//! # let schema = schemas.get("shop").unwrap();
//! let part = schema.entity("part")?;
//! let masses = part.attributes().next().unwrap();
//! assert_eq!(format!("{} : {}", masses.name(), masses.value_type()), "masses : LIST [1:?] OF REAL");
//! assert_eq!(part.rules().next().unwrap().text(), "SIZEOF(masses) < 9");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod entity;
mod types;

pub use entity::{AttributeInfo, AttributeKind, EntityInfo};
pub use types::{AggregateInfo, AggregateKind, Bound, Definition, TypeInfo, ValueType, Width};

use crate::dictionary::Rule;
use crate::finding::RuleText;
use crate::tables::{EntityId, Named, TypeId};
use crate::validate::kind_of;
use crate::{Error, FindingKind, Instance, Schema};

impl Schema {
    /// The entities that it declares or imports.
    pub fn entities(&self) -> impl Iterator<Item = EntityInfo<'_>> {
        (self.declaration().entities.iter()).map(|id| EntityInfo::new(self, EntityId(id)))
    }

    /// The entity of this name, in any letter case.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn entity(&self, name: &str) -> Result<EntityInfo<'_>, Error> {
        Ok(EntityInfo::new(self, self.entity_named(name)?))
    }

    /// The defined types, SELECTs and ENUMERATIONs that it declares or imports.
    pub fn types(&self) -> impl Iterator<Item = TypeInfo<'_>> {
        (self.declaration().types.iter()).map(|id| TypeInfo::new(self, TypeId(id)))
    }

    /// The type of this name, in any letter case.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn type_named(&self, name: &str) -> Result<TypeInfo<'_>, Error> {
        Ok(TypeInfo::new(self, self.type_id_named(name)?))
    }

    /// Each clause of the global rules that apply to its models.
    pub fn global_rules(&self) -> impl Iterator<Item = RuleInfo<'_>> {
        self.declaration().global_rules.iter().flat_map(|position| {
            let rule = &self.dictionary().global_rules[position as usize];
            let kind = kind_of(rule.formality, FindingKind::Global);
            rule.clauses.iter().map(move |text| RuleInfo { text, kind })
        })
    }

    /// The name that it has here, which AS may have changed.
    fn name_of(&self, named: Named) -> &str {
        let mut renames = self.declaration().renames.iter();
        let renamed = renames.find(|(it, _)| *it == named);
        renamed.map_or_else(|| self.dictionary().name(named), |(_, name)| name)
    }
}

impl<'m> Instance<'m> {
    /// Its most specific entities: one, several for a complex instance, or none for an unknown record.
    pub fn entities(self) -> Vec<EntityInfo<'m>> {
        let schema = self.schema();
        let info = |id| EntityInfo::new(schema, id);
        self.with_shape(|shape| shape.leaves(schema.dictionary()).map(info).collect())
    }
}

/// A WHERE or UNIQUE rule, or a clause of a global rule.
#[derive(Clone, Copy, Debug)]
pub struct RuleInfo<'s> {
    text: &'s RuleText,
    kind: FindingKind,
}

impl<'s> RuleInfo<'s> {
    fn of_where(rule: &'s Rule) -> Self {
        Self {
            text: &rule.text,
            kind: kind_of(rule.formality, FindingKind::Where),
        }
    }

    /// `Declaration.Label`, as findings and [`ValidateOptions`](crate::ValidateOptions) have it.
    pub fn name(self) -> &'s str {
        &self.text.name
    }

    /// Its EXPRESS, on one line.
    pub fn text(self) -> &'s str {
        &self.text.source
    }

    /// The kind of finding that it gives when it is violated.
    pub fn kind(self) -> FindingKind {
        self.kind
    }
}
