//! Which parts a variant of a product family has, by clause 4.2.3 of ISO/TS 10303-1108.
//!
//! That module says neither what can be configured nor how products are assembled. Generate code for a
//! schema that extends its `configured_item_select`, give its module to
//! [`configurations!`](crate::configurations), and list the links of your product structure.
//!
//! ```
//! # include!(concat!(env!("OUT_DIR"), "/product_family.rs"));
//! use generated_modules::configuration::{Choice, ProductStructure};
//! use product_family_arm as arm;
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let model = arm::read("examples/variant/bicycles.stp")?;
//! let mut links = Vec::new();
//! for usage in model.try_all::<arm::ViewDefinitionUsage>()? {
//!     links.push((usage.relating_view()?, usage.related_view()?));
//! }
//! let structure = ProductStructure::new(generated_modules::configurations!(arm, &model)?, links);
//! assert_eq!(structure.check(), []);
//!
//! let family = model.try_all::<arm::ProductClass>()?.next().unwrap();
//! let motor = model.try_all::<arm::Specification>()?.find(|it| it.id().is_ok_and(|id| id == "MOTOR"));
//! let variant = structure.variant(&Choice::new(family).with(motor.unwrap()).on("2026-03-01".parse()?));
//! assert_eq!(variant.problems(), []);
//! for part in variant.parts().filter_map(|it| it.downcast::<arm::ProductViewDefinition>()) {
//!     println!("{}", part.defined_version()?.of_product()?.id()?);
//! }
//! # assert_eq!(variant.parts().count(), 9);
//! # Ok(())
//! # }
//! ```
//!
//! The manual's page on configurations says how the clause is read where it is open.

#![allow(clippy::mutable_key_type, reason = "an instance's hash never changes")]

mod circuit;
mod conditions;
mod consistency;
mod date;
mod family;
mod order;
mod problem;
#[doc(hidden)]
pub mod records;
mod solver;
mod structure;
mod typed;
mod variant;

pub use date::{Date, InvalidDate};
pub use problem::{Problem, ProblemKind};
pub use records::Configurations;
pub use structure::ProductStructure;
pub use variant::{Choice, Variant};
