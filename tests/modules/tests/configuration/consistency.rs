//! Agreement with the levels above, over all variants.

use crate::sample::*;

/// What `check` says of a pump's configuration, less its number.
fn verdict(above: &str, how: &str, own: &str, prepare: impl Fn(&mut Sample)) -> String {
    let mut sample = Sample::new("engine/block block/pump");
    prepare(&mut sample);
    sample.usage("engine", FULL, above);
    let own = sample.usage("pump", how, own);
    sample
        .read()
        .check()
        .join(", ")
        .replace(&format!(" #{own}"), "")
}

#[test]
fn each_type_is_held_to_its_own_standard() {
    const BAD: &str = "Inconsistent";
    const DEAD: &str = "NeverApplies";
    for (above, own, expected) in [
        ("A", "A", ["", "", ""]),
        ("A", "AND(A B)", ["", "", ""]),
        ("OR(A B)", "A", ["", "", ""]),
        ("NOT(OR(A B))", "AND(NOT(B) NOT(A))", ["", "", ""]),
        ("NOT(fuel.PETROL)", "fuel.DIESEL", ["", "", ""]),
        ("A", "B", ["", BAD, ""]),
        ("A", "OR(A B)", ["", BAD, ""]),
        ("AND(A B)", "A", ["", BAD, ""]),
        ("A", "NOT(A)", [BAD, BAD, ""]),
        ("ONEOF(A B)", "AND(A B)", [BAD, BAD, ""]),
        ("fuel.PETROL", "fuel.DIESEL", [BAD, BAD, ""]),
        ("A", "AND(fuel.PETROL fuel.DIESEL)", [DEAD, DEAD, DEAD]),
    ] {
        let found = [FULL, LOCAL, EXCEPTION].map(|how| verdict(above, how, own, |_| {}));
        assert_eq!(found, expected, "{own} under {above}");
    }
}

#[test]
fn only_valid_variants_count() {
    let needs_diesel = |it: &mut Sample| _ = it.rule("validity", "OR(DIESEL NOT(TURBO))");
    assert_eq!(verdict("DIESEL", LOCAL, "TURBO", needs_diesel), "");
    let standard = |it: &mut Sample| _ = it.rule("non replaceable standard", "DIESEL");
    assert_eq!(verdict("DIESEL", LOCAL, "TURBO", standard), "");
    let forbidden = |it: &mut Sample| _ = it.rule("validity", "NOT(AND(DIESEL TURBO))");
    assert_eq!(verdict("DIESEL", FULL, "TURBO", forbidden), "Inconsistent");
}

#[test]
fn a_shared_element_needs_only_one_of_its_assemblies() {
    let mut sample = Sample::new("engine/pump heater/pump");
    sample.usage("engine", FULL, "A");
    sample.usage("heater", FULL, "B");
    sample.usage("pump", LOCAL, "OR(A B)");
    sample.usage("pump", FULL, "NOT(A)");
    let wider = sample.usage("pump", LOCAL, "OR(A C)");
    assert_eq!(sample.read().check(), [format!("Inconsistent #{wider}")]);
}

#[test]
fn levels_above_an_exception_and_other_kinds_do_not_count() {
    let mut sample = Sample::new("engine/pump pump/seal");
    sample.usage("engine", FULL, "A");
    sample.usage("pump", EXCEPTION, "NOT(A)");
    sample.design("pump", FULL, "C");
    sample.usage("seal", LOCAL, "AND(NOT(A) B)");
    assert_eq!(sample.read().check(), NOTHING);
}

#[test]
fn what_is_below_a_contradiction_is_not_blamed_for_it() {
    let mut sample = Sample::new("engine/pump pump/seal");
    sample.usage("engine", FULL, "A");
    let pump = sample.usage("pump", FULL, "NOT(A)");
    sample.usage("seal", FULL, "B");
    assert_eq!(sample.read().check(), [format!("Inconsistent #{pump}")]);
}

#[test]
fn an_inconsistency_names_a_variant_that_shows_it() {
    let mut sample = Sample::new("engine/pump");
    sample.usage("engine", FULL, "DIESEL");
    let pump = sample.usage("pump", LOCAL, "TURBO");
    sample.during(pump, "actual", "2025-03-01..2025-03-31");
    sample.usage("roof", FULL, "GLASS");
    assert_eq!(
        sample.read().structure().check()[0].to_string(),
        "inconsistent #11, line 11: this configuration of #4 has no_inheritance, but leaves out a \
         condition of a higher level: it applies to CAR with TURBO without DIESEL on 2025-03-01, \
         but no assembly that contains the element does"
    );
}
