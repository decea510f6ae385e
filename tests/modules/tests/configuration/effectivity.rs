//! Dates.

use express_runtime::Logical;
use generated_modules::configuration::{Date, ProductStructure};

use crate::sample::*;

/// An engine with these periods, and a pump in it with its own.
fn engine(periods: &[&str], how: &str, own: Option<&str>) -> Family {
    let mut sample = Sample::new("engine/pump");
    let engine = sample.usage("engine", FULL, "A");
    let pump = sample.usage("pump", how, "A");
    for period in periods {
        sample.during(engine, "actual", period);
    }
    own.map(|period| sample.during(pump, "actual", period));
    sample.read()
}

#[test]
fn periods_are_alternatives_that_include_both_their_ends() {
    let family = engine(&["2024-01-01..2024-02-29", "2025-01-01.."], FULL, None);
    assert_eq!(family.model.validate().findings(), []);
    for day in ["2024-01-01", "2024-02-29", "2025-01-01", "9999-12-31"] {
        assert_eq!(family.parts(&format!("A {day}")), "engine pump", "{day}");
    }
    for day in ["2023-12-31", "2024-03-01", "2024-12-31"] {
        assert_eq!(family.parts(&format!("A {day}")), "", "{day}");
    }
}

#[test]
fn a_period_is_inherited_like_a_condition() {
    let of = |how| engine(&["2024-01-01..2024-12-31"], how, Some("2024-07-01.."));
    assert_eq!(of(FULL).parts("A 2024-06-30"), "engine");
    assert_eq!(of(FULL).parts("A 2024-07-01"), "engine pump");
    assert_eq!(of(FULL).parts("A 2025-01-01"), "");
    assert_eq!(of(EXCEPTION).parts("A 2025-01-01"), "pump");
    assert_eq!(of(LOCAL).parts("A 2024-12-31"), "engine pump");
    assert_eq!(of(LOCAL).problems("A 2025-01-01"), ["Inconsistent #10"]);
}

#[test]
fn consistency_covers_every_day() {
    let (adjoining, parted) = (
        ["2023-01-01..2023-12-31", "2024-01-01..2024-12-31"],
        ["2024-01-01..2024-02-28", "2024-03-01..2024-12-31"],
    );
    for (above, how, own, expected) in [
        (adjoining, LOCAL, Some("2023-06-01..2024-06-01"), ""),
        (
            parted,
            LOCAL,
            Some("2024-02-01..2024-06-01"),
            "Inconsistent #10",
        ),
        (adjoining, LOCAL, None, "Inconsistent #10"),
        (adjoining, FULL, Some("2024-12-31.."), ""),
        (adjoining, FULL, Some("2025-01-01.."), "Inconsistent #10"),
        (adjoining, EXCEPTION, Some("2025-01-01.."), ""),
        (
            adjoining,
            FULL,
            Some("2024-06-02..2024-06-01"),
            "NeverApplies #10",
        ),
    ] {
        assert_eq!(
            engine(&above, how, own).check().concat(),
            expected,
            "{how} {own:?}"
        );
    }
}

#[test]
fn a_date_is_needed_only_where_it_matters() {
    let family = engine(&["2024-01-01.."], FULL, None);
    assert_eq!(family.parts(""), "");
    let structure = family.structure();
    let variant = structure.variant(&family.choice("A"));
    assert_eq!(variant.uses(family.get("pump")), Logical::Unknown);
    assert_eq!(parts(&variant), "");
    assert_eq!(labels(variant.problems()), ["NotEvaluated"]);
}

#[test]
fn one_role_can_be_singled_out() {
    let mut sample = Sample::new("");
    let pump = sample.usage("pump", FULL, "A");
    sample.during(pump, "planned", "2024-01-01..");
    sample.during(pump, "actual", "2024-06-01..");
    let family = sample.read();
    assert_eq!(family.parts("A 2024-03-01"), "pump");
    for (role, expected) in [("planned", "pump"), ("actual", ""), ("required", "")] {
        let configurations = generated_modules::configurations!(arm, &family.model).unwrap();
        let structure = ProductStructure::new(configurations.in_role(role), family.links());
        assert_eq!(
            parts(&structure.variant(&family.choice("A 2024-03-01"))),
            expected
        );
    }
}

#[test]
fn an_extension_may_date_elements_and_associations() {
    let mut sample = Sample::new("engine/pump");
    let (engine, association) = (sample.item("engine"), sample.rule("part usage", "A"));
    sample.configure("pump", association, "USAGE", FULL);
    sample.during(engine, "actual", "2024-01-01..");
    sample.during(association, "actual", "2020-01-01..2024-12-31");
    let family = sample.read();
    assert_eq!(family.parts("A 2023-01-01"), "");
    assert_eq!(family.parts("A 2024-01-01"), "engine pump");
    assert_eq!(family.parts("A 2025-01-01"), "engine");
}

#[test]
fn a_bound_with_a_time_counts_as_its_day() {
    let mut sample = Sample::new("");
    let (pump, date) = (sample.usage("pump", FULL, "A"), sample.date("2024-05-05"));
    let bound = sample.add(format!("DATE_TIME(#{date})"));
    sample.assign(
        pump,
        "actual",
        &format!("DATED_EFFECTIVITY('','',$,#{bound},$)"),
    );
    let family = sample.read();
    assert_eq!(family.parts("A 2024-05-04"), "");
    assert_eq!(family.parts("A 2024-05-05"), "pump");
}

#[test]
fn only_days_of_the_calendar_parse() {
    for text in ["2024-02-29", "2000-02-29", "0001-12-31"] {
        assert_eq!(text.parse::<Date>().unwrap().to_string(), text);
    }
    for text in [
        "2023-02-29",
        "1900-02-29",
        "2024-04-31",
        "2024-13-01",
        "01-02-24",
        "2024-01",
        "",
    ] {
        assert!(text.parse::<Date>().is_err(), "{text}");
    }
    assert!(Date::new(i64::MAX, 12, 31).is_err());
}
