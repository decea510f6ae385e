//! Rules that are quadratic or exponential as written finish within a linear number of steps.

use std::fmt::Write;

use express_runtime::{RuleLimits, ValidateOptions};

/// The schema that the conformance suite checks for its verdicts.
const SEARCHES: &str = "../conformance/cases/statements/searches.exp";

fn findings(records: &str, rule: &str, steps: u64) -> Vec<String> {
    let schemas = express_interpreter::load(SEARCHES).unwrap();
    let mut limits = RuleLimits::default();
    limits.steps = steps;
    let options = ValidateOptions::new().only(rule).limits(limits);
    let report = crate::read(schemas.get("s").unwrap(), records).validate_with(&options);
    assert!(schemas.get("s").unwrap().has_rule(rule));
    report.findings().iter().map(ToString::to_string).collect()
}

#[test]
fn a_search_of_every_pair() {
    let mut records = String::new();
    for node in (1..6000).step_by(3) {
        let (place, visit) = (node + 1, node + 2);
        writeln!(
            records,
            "#{node}=NODE(1,(),1,(1));#{place}=PLACE(1,());#{visit}=VISIT(#{node},#{place});"
        )
        .unwrap();
    }
    assert_eq!(findings(&records, "every_pair.found", 40_000), [""; 0]);
}

#[test]
fn a_walk_of_every_path() {
    // A ladder: both nodes of each rung lead to both of the next.
    let (mut records, mut paths) = ("#1=NODE(0,(),1,());#2=NODE(0,(),1,());".to_owned(), 1);
    for rung in 1..24 {
        paths = 2 * paths + 1;
        for node in [2 * rung + 1, 2 * rung + 2] {
            writeln!(
                records,
                "#{node}=NODE(0,(#{},#{}),{paths},());",
                2 * rung - 1,
                2 * rung
            )
            .unwrap();
        }
    }
    assert_eq!(findings(&records, "node.1", 10_000), [""; 0]);
}
