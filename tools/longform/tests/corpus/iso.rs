//! Our long forms of AP242 against ISO's. `docs/longform.md` explains each difference.

use std::collections::BTreeSet;

use express_semantics::{Checker, Item, Program, Target};

use crate::common::{flattened, program};
use crate::corpus;
use crate::facts::facts;

const ARM: &[&str] = &[
    // An empty SELECT.
    "ours abstract no_value",
    "ours entity no_value",
    "ours member task_item: no_value",
    // ISO's excludes a member that the short form lists.
    "ours member inspected_ecdq_element_select: assembly_component_relationship",
    // Strings for schemas that AP242 does not import, which match nothing in either.
    "both rule assembly_component.wr1",
    "both rule assembly_component.wr5",
    // We keep the TOTAL_OVER.
    "iso rule total_over_assembly_component_relationship_constraint.wr1",
    "iso rule total_over_assembly_component_relationship_constraint.wr2",
    "iso rule total_over_assembly_component_relationship_constraint.wr3",
    "iso rule total_over_assembly_component_relationship_constraint.wr4",
];

const MIM: &[&str] = &[
    // From Assembly_technology_mim, which the short form does not import.
    "iso entity assembly_bond_definition",
    "iso entity assembly_joint",
    "iso entity component_mating_constraint_condition",
    "iso entity connection_zone_based_assembly_joint",
    "iso member external_identification_item: assembly_bond_definition",
    "iso member external_identification_item: assembly_joint",
    "iso rule assembly_bond_definition.ur1",
    "iso rule assembly_joint.wr1",
    "iso rule component_mating_constraint_condition.ur1",
    // From Information_rights_mim, which it does import.
    "ours entity right_to_usage_association",
    // We fold the constant `schema_prefix` into the string.
    "both rule expression_denoted_function.wr1",
    "both rule quantifier_expression.wr2",
    "both rule repackaging_function.wr1",
    "both rule repackaging_function.wr2",
    // They call the second of two functions with one name.
    "both rule shell_based_wireframe_shape_representation.wr11",
    "both rule shell_based_wireframe_shape_representation.wr5",
    "both rule shell_based_wireframe_shape_representation.wr7",
    "both rule shell_based_wireframe_shape_representation.wr9",
];

/// What a fact is about. An entity or a rule that differs is in both lists, under one subject.
fn subject(fact: &str) -> &str {
    match fact.split_once(": ") {
        Some((subject, _)) if !fact.starts_with("member ") => subject,
        _ => fact,
    }
}

/// The types that ISO's leaves out. They are all ones that no declaration in both refers to.
fn unused_types(ours: &Program, iso: &Program) -> BTreeSet<String> {
    let [own, theirs] = [ours, iso].map(|it| it.schemas().next().unwrap().1);
    let is_shared = |name: &str| theirs.lookup(name).is_some();
    let shared = own
        .ast
        .declarations
        .iter()
        .filter(|it| is_shared(it.name().as_str()));
    for reference in shared.flat_map(|it| own.references.within(it.span())) {
        if let Target::Item(item @ Item::Type(_)) = reference.target {
            assert!(is_shared(ours.name_of(item)), "{}", ours.name_of(item));
        }
    }
    let names = ours.types().map(|(_, it)| it.name.to_ascii_lowercase());
    names.filter(|it| !is_shared(it)).collect()
}

fn assert_differences(form: &str, published: &str, expected: &[&str], unused_count: usize) {
    let name = format!("ap242_managed_model_based_3d_engineering_{form}");
    let library = Checker::new()
        .include(corpus("smrl12/library"))
        .mend_prefixes();
    let short = program(library.schema(&name).for_diagnostics_only());
    let ours = flattened(&short, short.schema_named(&name).unwrap());
    let iso = program(
        Checker::new()
            .source(corpus(published))
            .for_diagnostics_only(),
    );

    let unused = unused_types(&ours, &iso);
    assert_eq!(unused.len(), unused_count);
    let (mut ours, iso) = (facts(&ours), facts(&iso));
    ours.retain(|fact| !unused.contains(fact.split([' ', ':', '.']).nth(1).unwrap()));
    assert!(iso.len() > 10_000);
    let [ours, iso] = [ours.difference(&iso), iso.difference(&ours)]
        .map(|facts| BTreeSet::from_iter(facts.map(|it| subject(it))));
    let found = ours
        .union(&iso)
        .map(|it| match (ours.contains(it), iso.contains(it)) {
            (true, true) => format!("both {it}"),
            (true, false) => format!("ours {it}"),
            (false, _) => format!("iso {it}"),
        });
    let expected = expected.iter().map(|it| it.to_string());
    assert_eq!(BTreeSet::from_iter(found), BTreeSet::from_iter(expected));
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_ap242_arm_differs_from_isos_only_as_listed() {
    assert_differences("arm", "smrl12/ap242_arm_long.exp", ARM, 348);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_ap242_mim_differs_from_isos_only_as_listed() {
    assert_differences("mim", "schemas/long/ap242e4.exp", MIM, 400);
}
