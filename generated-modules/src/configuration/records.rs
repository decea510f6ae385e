//! What [`configurations!`](crate::configurations) reads, free of any one build's types.

use std::collections::BTreeMap;

use express_runtime::edit::Encode;
use express_runtime::generated::referent;
use express_runtime::{Entity, Instance, Model};

use super::Date;
pub use crate::product_class_arm::ExpressionOperator as Operator;
pub use crate::specification_based_configuration_arm::{
    ConfigurationInheritanceTypes as Inheritance, ConfigurationKind as Kind,
};

/// A value, or why it could not be read.
pub type Reading<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// What was read of each instance of an entity, in file order.
pub type Table<'m, T> = BTreeMap<Instance<'m>, Reading<T>>;

/// The configurations of a model, with its options and effectivities.
///
/// [`configurations!`](crate::configurations) reads them, and
/// [`ProductStructure::new`](super::ProductStructure::new) takes them.
#[derive(Debug)]
pub struct Configurations<'m> {
    pub(super) records: Records<'m>,
    pub(super) role: Option<String>,
}

impl Configurations<'_> {
    /// Counts only the effectivities that are assigned in this role, such as `"planned"`. What has them
    /// only in other roles is then never effective.
    #[must_use]
    pub fn in_role(mut self, role: impl Into<String>) -> Self {
        self.role = Some(role.into());
        self
    }
}

#[derive(Debug)]
pub struct Records<'m> {
    pub model: &'m Model,
    /// The id of each.
    pub classes: Table<'m, String>,
    pub options: Table<'m, Specification<'m>>,
    pub expressions: Table<'m, Expression<'m>>,
    pub inclusions: Table<'m, Inclusion<'m>>,
    pub option_associations: Table<'m, Association<'m>>,
    pub condition_associations: Table<'m, Association<'m>>,
    pub assignments: Table<'m, Assignment<'m>>,
    pub configurations: Table<'m, Configuration<'m>>,
}

impl<'m> Records<'m> {
    pub fn finish(self) -> Configurations<'m> {
        Configurations {
            records: self,
            role: None,
        }
    }
}

#[derive(Debug)]
pub struct Specification<'m> {
    pub id: String,
    pub category: Instance<'m>,
    pub is_exclusive: bool,
}

#[derive(Debug)]
pub struct Expression<'m> {
    pub operator: Operator,
    pub operands: Vec<Instance<'m>>,
}

#[derive(Debug)]
pub struct Inclusion<'m> {
    pub condition: Instance<'m>,
    pub included: Instance<'m>,
    /// None stands for all.
    pub classes: Vec<Instance<'m>>,
}

#[derive(Debug)]
pub struct Association<'m> {
    pub class: Instance<'m>,
    pub purpose: String,
    /// An option or an expression.
    pub operand: Instance<'m>,
}

#[derive(Debug)]
pub struct Assignment<'m> {
    pub role: String,
    pub items: Vec<Instance<'m>>,
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
}

/// The element is known even where the rest is not, so that it is not taken for an unconfigured one.
#[derive(Debug)]
pub struct Configuration<'m> {
    pub element: Instance<'m>,
    pub terms: Reading<Terms<'m>>,
}

#[derive(Debug)]
pub struct Terms<'m> {
    pub association: Instance<'m>,
    pub kind: Kind,
    pub inheritance: Inheritance,
}

pub fn table<'m, E: Entity<Ref = Instance<'m>>, T>(
    instances: impl Iterator<Item = E>,
    read: impl Fn(E) -> Reading<T>,
) -> Table<'m, T> {
    instances.map(|it| (it.reference(), read(it))).collect()
}

pub fn instance<'m>(select: &impl Encode<Instance<'m>>) -> Reading<Instance<'m>> {
    referent(select).ok_or_else(|| "expected an instance, found a plain value".into())
}

pub fn instances<'m>(selects: &[impl Encode<Instance<'m>>]) -> Reading<Vec<Instance<'m>>> {
    selects.iter().map(instance).collect()
}

// Only the published library has the entities below, so a build may have no type for them.

/// The date of a `Date_time`, and any other bound as it is.
pub fn without_time(bound: Instance<'_>) -> Reading<Instance<'_>> {
    match bound.is_a("Date_time") {
        true => Ok(bound.attribute_as("date_component")?),
        false => Ok(bound),
    }
}

/// The product classes to which a `Specification_inclusion` is assigned.
pub fn classes_of(inclusion: Instance<'_>) -> Reading<Vec<Instance<'_>>> {
    let associations = inclusion.users();
    associations
        .filter(|it| it.is_a("Class_inclusion_association"))
        .map(|it| Ok(it.attribute_as("associated_product_class")?))
        .collect()
}
