//! The three inheritance types, alternatives, kinds and classes.

use express_runtime::Logical;
use generated_modules::configuration::Choice;

use crate::sample::*;

/// The engine is for DIESEL, its pump for TURBO in the given way, and the pump's seal for COLD.
fn engine(how: &str) -> Family {
    let mut sample = Sample::new("car/engine engine/pump pump/seal pump/bolt");
    sample.usage("engine", FULL, "DIESEL");
    sample.usage("pump", how, "TURBO");
    sample.usage("seal", FULL, "COLD");
    sample.read()
}

#[test]
fn full_inheritance_needs_the_condition_of_every_level() {
    let family = engine(FULL);
    assert_eq!(family.model.validate().findings(), []);
    assert_eq!(family.parts("TURBO COLD"), "car");
    assert_eq!(family.parts("DIESEL COLD"), "car engine");
    assert_eq!(family.parts("DIESEL TURBO"), "bolt car engine pump");
    assert_eq!(
        family.parts("DIESEL TURBO COLD"),
        "bolt car engine pump seal"
    );
    assert_eq!(family.check(), NOTHING);
}

#[test]
fn nothing_from_above_an_exception_reaches_it_or_what_is_below_it() {
    let family = engine(EXCEPTION);
    assert_eq!(family.parts("TURBO"), "bolt car pump");
    assert_eq!(family.parts("TURBO COLD"), "bolt car pump seal");
    assert_eq!(family.parts("DIESEL COLD"), "car engine");
    assert_eq!(family.check(), NOTHING);
}

#[test]
fn no_inheritance_stands_alone_and_is_inconsistent_where_its_assembly_is_absent() {
    let family = engine(LOCAL);
    assert_eq!(family.parts("DIESEL TURBO"), "bolt car engine pump");
    assert_eq!(family.parts("DIESEL"), "car engine");

    let structure = family.structure();
    let variant = structure.variant(&family.choice("TURBO"));
    assert_eq!(parts(&variant), "bolt car pump");
    assert_eq!(labels(variant.problems()), ["Inconsistent #14"]);
    assert_eq!(variant.problems()[0].instances()[1], family.get("pump"));
}

#[test]
fn an_unconfigured_level_passes_conditions_on() {
    let mut sample = Sample::new("engine/block block/pump");
    sample.usage("engine", FULL, "DIESEL");
    sample.usage("pump", FULL, "TURBO");
    let family = sample.read();
    assert_eq!(family.parts("TURBO"), "");
    assert_eq!(family.parts("DIESEL TURBO"), "block engine pump");
}

#[test]
fn the_configurations_of_one_element_are_alternatives_each_of_its_own_type() {
    let mut sample = Sample::new("engine/pump");
    sample.usage("engine", FULL, "DIESEL");
    sample.usage("pump", FULL, "TURBO");
    sample.usage("pump", FULL, "COLD");
    sample.usage("pump", EXCEPTION, "SPARES");
    let family = sample.read();
    assert_eq!(family.parts("DIESEL"), "engine");
    assert_eq!(family.parts("DIESEL TURBO"), "engine pump");
    assert_eq!(family.parts("DIESEL COLD"), "engine pump");
    assert_eq!(family.parts("TURBO COLD"), "");
    assert_eq!(family.parts("SPARES"), "pump");
}

#[test]
fn the_assemblies_of_a_shared_element_are_alternatives() {
    let mut sample = Sample::new("engine/pump heater/pump pump/seal");
    sample.usage("engine", FULL, "DIESEL");
    sample.usage("heater", FULL, "HEAT");
    sample.usage("seal", FULL, "COLD");
    let family = sample.read();
    assert_eq!(family.parts("COLD"), "");
    assert_eq!(family.parts("DIESEL"), "engine pump");
    assert_eq!(family.parts("HEAT COLD"), "heater pump seal");
}

#[test]
fn only_configurations_of_the_same_kind_are_inherited() {
    let mut sample = Sample::new("engine/pump pump/seal");
    sample.design("engine", FULL, "DIESEL");
    sample.usage("pump", FULL, "TURBO");
    sample.design("seal", FULL, "COLD");
    let family = sample.read();
    assert_eq!(family.parts("TURBO"), "engine pump seal");

    let structure = family.structure();
    let needs_seal =
        |words| (structure.variant(&family.choice(words))).needs_design_of(family.get("seal"));
    assert_eq!(needs_seal("DIESEL COLD"), Logical::True);
    assert_eq!(needs_seal("TURBO COLD"), Logical::False);
}

#[test]
fn a_configuration_holds_only_in_its_product_class() {
    let mut sample = Sample::new("body/hitch");
    let option = sample.condition("TOW");
    let association = sample.associate(2, "part usage", option);
    sample.configure("hitch", association, "USAGE", FULL);
    let family = sample.read();
    assert_eq!(family.parts("TOW"), "body");
    let van = Choice::new(family.get("van class")).with(family.get("TOW"));
    assert_eq!(parts(&family.structure().variant(&van)), "body hitch");
}

#[test]
fn parts_come_after_their_assemblies() {
    let family = Sample::new("pump/seal car/engine engine/pump").read();
    let structure = family.structure();
    let parts = Vec::from_iter(structure.variant(&family.choice("")).parts());
    assert_eq!(
        parts,
        ["car", "engine", "pump", "seal"].map(|it| family.get(it))
    );
}
