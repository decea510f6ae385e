//! Each DATA section is under its own schema, and rules hold within a population.

use express_interpreter::{Checker, Schemas};
use express_runtime::{FindingKind, Model, Severity};

use crate::*;

fn loaded() -> Schemas {
    let checker = Checker::new().source("tests/exchange/populations.exp");
    checker.check().unwrap().program.unwrap().into()
}

fn model(header: &str, sections: &[(&str, &str, &str)]) -> Model {
    let mut text = HEAD
        .replace("2;1", "3;1")
        .replace("'SHOP'", "'YARD','OFFICE'");
    text = text.replace("ENDSEC;\nDATA;\n", &format!("{header}ENDSEC;\n"));
    for (name, schema, records) in sections {
        text += &format!("DATA('{name}',('{schema}'));\n{records}\nENDSEC;\n");
    }
    text += "END-ISO-10303-21;\n";
    let yard = loaded().get("yard").unwrap().clone();
    let model = yard.read_bytes(&text).unwrap();
    assert_eq!(part21(&model), text);
    assert_eq!(part21(&yard.read_bytes(json(&model)).unwrap()), text);
    model
}

fn found(model: &Model) -> Vec<(Severity, FindingKind, Option<u64>)> {
    let report = model.validate();
    let findings = report.findings().iter();
    findings
        .map(|it| (it.severity(), it.kind(), it.instance()))
        .collect()
}

fn population(method: &str, sections: &str) -> String {
    format!("FILE_POPULATION('YARD','{method}',({sections}));\n")
}

#[test]
fn a_name_means_what_the_schema_of_its_section_says() {
    let yard = ("a", "YARD", "#1=BAY('x');");
    let sound = model("", &[yard, ("b", "OFFICE", "#2=BAY(4,5);\n#3=DESK(#2);")]);
    assert_eq!(found(&sound), []);
    assert_eq!(
        Vec::from_iter(sound.schemas().map(|it| it.name())),
        ["yard", "office"]
    );

    let faulty = model("", &[yard, ("b", "OFFICE", "#2=BAY(4,0);\n#3=CRATE(#1);")]);
    assert_eq!(
        found(&faulty),
        [
            (Severity::Error, FindingKind::UnknownEntity, Some(3)),
            (Severity::Error, FindingKind::Where, Some(2)),
        ]
    );
}

#[test]
fn unique_holds_within_a_population() {
    let sections = [("a", "YARD", "#1=BAY('x');"), ("b", "YARD", "#2=BAY('x');")];
    let found = |header: &str| found(&model(header, &sections));
    let repeated = [(Severity::Error, FindingKind::Unique, Some(2))];
    let apart = |method| population(method, "'a'") + &population(method, "'b'");
    assert_eq!(found(""), repeated);
    assert_eq!(found(&apart("SECTION_BOUNDARY")), []);
    assert_eq!(found(&apart("INCLUDE_REFERENCED")), []);
    assert_eq!(found(&population("SECTION_BOUNDARY", "'a'")), []);
    assert_eq!(found(&apart("INCLUDE_ALL_COMPATIBLE")), repeated);
    assert_eq!(found(&population("SECTION_BOUNDARY", "'a','b'")), repeated);
}

#[test]
fn a_population_can_take_in_what_it_refers_to() {
    let sections = [
        ("a", "YARD", "#1=BAY('x');"),
        ("b", "YARD", "#2=BAY('x');\n#3=CRATE(#1);"),
    ];
    let found = found(&model(&population("INCLUDE_REFERENCED", "'b'"), &sections));
    assert_eq!(found, [(Severity::Error, FindingKind::Unique, Some(2))]);
}

#[test]
fn a_global_rule_sees_one_population() {
    let sections = [
        ("a", "YARD", "#1=BAY('x');\n#2=BAY('y');"),
        ("b", "YARD", "#3=BAY('z');"),
    ];
    let found = |header: &str| found(&model(header, &sections));
    assert_eq!(found(""), [(Severity::Error, FindingKind::Global, None)]);
    assert_eq!(found(&population("SECTION_BOUNDARY", "'a'")), []);
}
