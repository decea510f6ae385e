//! Models that are too large to keep as files.

use std::fmt::Write;

use express_runtime::{RuleLimits, ValidateOptions};

use crate::case::whole_file;
use crate::cases::limits::{chains, runaways};
use crate::cases::statements::searches;

/// Two equal chains of links, and a probe that holds the first link of each.
fn messages(length: usize) -> Vec<String> {
    let mut records = format!("#1=PROBE(#2,#{});\n", length + 2);
    for number in 2..2 + 2 * length {
        match (number - 1) % length {
            0 => writeln!(records, "#{number}=LINK($);").unwrap(),
            _ => writeln!(records, "#{number}=LINK(#{});", number + 1).unwrap(),
        }
    }
    let (findings, _) = chains::CASE.validate("s", records.as_bytes());
    findings.iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn a_chain_within_the_recursion_limit_is_followed_to_its_end() {
    let violated = ["compared", "derived", "recursive", "iterative"];
    let violated = violated.map(|rule| format!("probe violates probe.{rule}"));
    assert_eq!(messages(9_000), violated);
}

#[test]
fn a_longer_chain_names_the_limit() {
    let limit =
        "was not evaluated: it exceeded the recursion limit of 10000 calls (--max-recursion)";
    let expected = [
        format!("probe.compared {limit}"),
        format!("probe.derived {limit}"),
        format!("probe.recursive {limit}"),
        "probe violates probe.iterative".to_owned(),
    ];
    assert_eq!(messages(100_000), expected);
}

#[test]
fn a_rule_that_keeps_running_away_is_given_up_but_reported_on_every_instance() {
    let records: String = (1..=20_000).map(|n| format!("#{n}=ENDLESS();\n")).collect();
    let (findings, _) = runaways::CASE.validate("s", records.as_bytes());
    let count = |words| {
        let messages = findings.iter().map(|it| it.message());
        messages.filter(|it| it.contains(words)).count()
    };
    assert_eq!(count("endless.wr1 was not evaluated: it exceeded"), 1);
    assert_eq!(count("stopped early, because"), 19);
    assert_eq!(count("not run, because"), 19_980);
    assert_eq!(count("violates endless.wr2"), 20_000);
}

#[test]
fn so_is_a_bound_that_keeps_running_away() {
    let records: String = (1..=10_000)
        .map(|n| format!("#{n}=UNBOUNDED(());\n"))
        .collect();
    let (findings, _) = runaways::CASE.validate("s", records.as_bytes());
    let given_up = findings
        .iter()
        .filter(|it| it.message().contains("not run, because"));
    assert_eq!(given_up.count(), 9_980);
}

#[test]
fn long_runs_add_up() {
    // Each takes a fiftieth of the steps, and together they may take twice the limit.
    let records: String = (1..=200).map(|n| format!("#{n}=SLOW();\n")).collect();
    let (findings, _) = runaways::CASE.validate("s", records.as_bytes());
    let missed: Vec<_> = findings.iter().filter_map(|it| it.instance()).collect();
    assert_eq!(missed, Vec::from_iter(102..=200));
    assert!(findings[0].message().contains("--max-steps"));
}

#[test]
fn a_search_that_meets_many_instances_still_narrows_a_population_down() {
    // In each group, a node leads to two that are at ten places each.
    let mut records = String::new();
    for root in (100..=30_000).step_by(100) {
        let homes = |count| Vec::from_iter((0..count).map(|n: u32| n.to_string())).join(",");
        let (left, right) = (root + 1, root + 2);
        writeln!(
            records,
            "#{root}=NODE(0,(#{left},#{right}),3,({}));",
            homes(20)
        )
        .unwrap();
        for (node, first_place) in [(left, root + 10), (right, root + 20)] {
            writeln!(records, "#{node}=NODE(1,(),1,({}));", homes(10)).unwrap();
            for place in first_place..first_place + 10 {
                writeln!(records, "#{place}=PLACE({place},());").unwrap();
                writeln!(records, "#{}=VISIT(#{node},#{place});", place + 50).unwrap();
            }
        }
    }
    let schema = &(searches::CASE.generated)()[0];
    let file = whole_file(schema, records.as_bytes());
    // There are 5,400,000 pairs of a node and a place.
    let mut limits = RuleLimits::default();
    limits.steps = 1_000_000;
    let options = ValidateOptions::new()
        .only("every_pair.found")
        .limits(limits);
    let report = schema.read_bytes(file).unwrap().validate_with(&options);
    assert_eq!(report.findings(), []);
}
