//! Annex B.1 of each standard.

use generated_modules::*;

macro_rules! assert_document {
    ($arm:ident, $mim:ident, $identifier:literal) => {
        assert_eq!($arm::DOCUMENT_IDENTIFIER, $identifier);
        assert_eq!($mim::DOCUMENT_IDENTIFIER, $identifier);
        for schema in [$arm::schema(), $mim::schema()] {
            assert_eq!(schema.document_identifier().as_deref(), Some($identifier));
        }
    };
}

#[test]
fn both_schemas_of_a_module_have_its_document_identifier() {
    assert_document!(
        product_version_relationship_arm,
        product_version_relationship_mim,
        "{ 1 0 10303 1020 2 }"
    );
    assert_document!(
        property_condition_arm,
        property_condition_mim,
        "{ 1 0 10303 1074 1 }"
    );
    assert_document!(
        assembly_feature_definition_arm,
        assembly_feature_definition_mim,
        "{ 1 0 10303 1102 1 }"
    );
    assert_document!(
        specification_based_configuration_arm,
        specification_based_configuration_mim,
        "{ 1 0 10303 1108 1 }"
    );
    assert_document!(
        attachment_slot_arm,
        attachment_slot_mim,
        "{ 1 0 10303 1250 1 }"
    );
}

#[test]
fn a_schema_without_an_annex_has_none() {
    assert_eq!(product_class_arm::schema().document_identifier(), None);
}
