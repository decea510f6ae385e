//! The shipped modules, as a user meets them.

mod example;
mod identifiers;
mod populations;
mod snapshots;

const SHIPPED: [&str; 10] = [
    "assembly_feature_definition_arm",
    "assembly_feature_definition_mim",
    "attachment_slot_arm",
    "attachment_slot_mim",
    "product_version_relationship_arm",
    "product_version_relationship_mim",
    "property_condition_arm",
    "property_condition_mim",
    "specification_based_configuration_arm",
    "specification_based_configuration_mim",
];
