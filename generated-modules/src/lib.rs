//! Typed, validating Rust for five ISO 10303 application modules.
//!
//! Each standard has an ARM, the user's view, and a MIM, which is what files hold.
//!
//! | Part | ARM | MIM |
//! |---|---|---|
//! | 1020 | [`product_version_relationship_arm`] | [`product_version_relationship_mim`] |
//! | 1074 | [`property_condition_arm`] | [`property_condition_mim`] |
//! | 1102 | [`assembly_feature_definition_arm`] | [`assembly_feature_definition_mim`] |
//! | 1108 | [`specification_based_configuration_arm`] | [`specification_based_configuration_mim`] |
//! | 1250 | [`attachment_slot_arm`] | [`attachment_slot_mim`] |
//!
//! The other modules are subsets of the schemas that these import. [`configuration`] works out which
//! parts a variant of a product family has, by part 1108.
//!
//! ```
//! use generated_modules::attachment_slot_arm::{self, AttachmentSlotDesignToPlanned};
//!
//! let model = attachment_slot_arm::read("examples/slots.stp")?;
//! for link in model.try_all::<AttachmentSlotDesignToPlanned>()? {
//!     println!("{} {}", link.name()?, link.design()?.of_product()?.id()?);
//! }
//! let report = model.validate();
//! assert_eq!(report.findings()[0].rule(), Some("Attachment_slot_design_to_planned.WR1"));
//! # Ok::<(), express_runtime::Error>(())
//! ```

pub mod configuration;

pub use express_mapping;
pub use express_runtime;

/// The file that is included here, for the tests that snapshot it.
#[doc(hidden)]
pub const GENERATED_FILE: &str = concat!(env!("OUT_DIR"), "/express.rs");

include!(concat!(env!("OUT_DIR"), "/express.rs"));
