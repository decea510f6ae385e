//! What cannot be evaluated is reported, and leaves unknown only what depends on it.

use express_runtime::Logical;
use generated_modules::configuration::{ProblemKind, ProductStructure};

use crate::sample::*;

const TREE: &str = "car/engine engine/pump car/roof";

/// `spoil` configures the engine, and gives the instance to blame.
#[track_caller]
fn assert_engine_unknown(kind: &str, spoil: impl Fn(&mut Sample) -> usize) {
    let mut sample = Sample::new(TREE);
    let pump = sample.usage("pump", FULL, "A");
    let culprit = format!("{kind} #{}", spoil(&mut sample));
    let family = sample.read();
    let structure = family.structure();
    let variant = structure.variant(&family.choice("A 2024-01-01"));
    assert_eq!(parts(&variant), "car roof");
    assert_eq!(variant.uses(family.get("pump")), Logical::Unknown);
    assert_eq!(labels(variant.problems()), [&*culprit]);
    assert_eq!(family.check(), [culprit, format!("NotEvaluated #{pump}")]);

    let without = structure.variant(&family.choice("2024-01-01"));
    assert_eq!(without.uses(family.get("pump")), Logical::False);
}

fn configure_engine(sample: &mut Sample, condition: usize) -> usize {
    let association = sample.associate(1, "part usage", condition);
    sample.configure("engine", association, "USAGE", FULL);
    condition
}

#[test]
fn a_faulty_configuration_is_not_taken_for_none() {
    assert_engine_unknown("NotEvaluated", |it| {
        it.configure("engine", 999, "USAGE", FULL)
    });
    for (kind, how) in [("USAGE", "SOMETIMES"), ("REPAIR", FULL)] {
        assert_engine_unknown("NotEvaluated", |it| {
            let association = it.rule("part usage", "A");
            it.configure("engine", association, kind, how)
        });
    }
}

#[test]
fn a_faulty_expression_is_unknown() {
    for operands in [&[][..], &[999], &[1]] {
        assert_engine_unknown("NotEvaluated", |it| {
            let expression = it.expression("NOT", operands);
            configure_engine(it, expression)
        });
    }
}

#[test]
fn an_expression_that_contains_itself_is_unknown() {
    assert_engine_unknown("Cycle", |it| {
        let next = it.add("ITEM('')") + 1;
        let first = it.expression("NOT", &[next + 1]);
        it.expression("AND", &[first]);
        configure_engine(it, first)
    });
}

#[test]
fn an_effectivity_without_days_is_unknown() {
    assert_engine_unknown("NotEvaluated", |it| {
        let engine = it.usage("engine", FULL, "A");
        it.assign(engine, "actual", "SERIAL_EFFECTIVITY('','',$,'1',$)")
    });
    assert_engine_unknown("NotEvaluated", |it| {
        let (engine, event) = (it.usage("engine", FULL, "A"), it.add("EVENT()"));
        it.assign(
            engine,
            "actual",
            &format!("DATED_EFFECTIVITY('','',$,#{event},$)"),
        )
    });
    assert_engine_unknown("NotEvaluated", |it| {
        let engine = it.usage("engine", FULL, "A");
        it.during(engine, "actual", "2023-02-30..")
    });
}

#[test]
fn a_configuration_that_lost_its_element_or_did_not_load_is_reported() {
    for (record, expected) in [
        (
            "CONFIGURATION(#999,#998,.USAGE.,.NO_INHERITANCE.)",
            "NotEvaluated #7",
        ),
        ("CONFIGURATOIN(#4)", "NotEvaluated"),
        ("CONFIGURATION(#4,,)", "NotEvaluated"),
    ] {
        let mut sample = Sample::new(TREE);
        sample.add(record);
        let family = sample.read();
        assert_eq!(family.check(), [expected]);
        assert_eq!(family.problems(""), [expected]);
    }
}

#[test]
fn a_cycle_of_assemblies_is_named_and_the_rest_is_worked_out() {
    let mut sample = Sample::new("car/roof a/b b/c c/a c/below own/own");
    sample.usage("b", FULL, "A");
    let family = sample.read();
    let structure = family.structure();
    let variant = structure.variant(&family.choice("A"));
    assert_eq!(parts(&variant), "car roof");
    assert_eq!(variant.uses(family.get("below")), Logical::Unknown);
    assert_eq!(labels(variant.problems()), ["Cycle #5", "Cycle #9"]);
    assert_eq!(
        variant.problems()[0].instances(),
        ["a", "c", "b"].map(|it| family.get(it))
    );
    assert_eq!(structure.check()[0].kind(), ProblemKind::Cycle);
}

#[test]
fn an_exception_below_a_cycle_is_known_whatever_the_order_of_the_file() {
    let mut sample = Sample::new("seal/ring pump/seal a/pump a/b b/a b/c c/a");
    sample.usage("pump", EXCEPTION, "A");
    let family = sample.read();
    let structure = family.structure();
    let variant = structure.variant(&family.choice("A"));
    assert_eq!(parts(&variant), "pump ring seal");
    assert_eq!(labels(variant.problems()), ["Cycle #6"]);
}

#[test]
fn what_is_of_another_model_is_refused() {
    let (family, other) = (Sample::new(TREE).read(), Sample::new(TREE).read());
    let configurations = generated_modules::configurations!(arm, &family.model).unwrap();
    let structure = ProductStructure::new(configurations, other.links());
    let variant = structure.variant(&family.choice(""));
    assert_eq!(
        (parts(&variant), variant.problems().len()),
        (String::new(), 4)
    );
    assert_eq!(variant.uses(family.get("car")), Logical::Unknown);

    let shipped = generated_modules::specification_based_configuration_arm::new_model();
    assert!(generated_modules::configurations!(arm, &shipped).is_err());
}
