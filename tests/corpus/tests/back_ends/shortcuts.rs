//! No shortcut of the evaluator shows in the verdicts on real files, whole or damaged.

use std::collections::HashMap;

use codegen_tests::mutation::mutated;
use differential::{Verdicts, shuffled};
use express_interpreter::{Checker, load_with};
use rayon::prelude::*;

use crate::cases::{CASES, findings};

/// The plain evaluator takes minutes on a file with more instances.
const MOST_FOR_PLAIN: usize = 2000;

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_fast_evaluator_gives_what_the_plain_one_gives() {
    let cases = Vec::from_iter(CASES.iter().filter(|it| it.instances <= MOST_FOR_PLAIN));
    let mut schemas = HashMap::new();
    for case in &cases {
        schemas.entry(&case.schema).or_insert_with(|| {
            let checker = Checker::new().source(crate::long_form(&case.schema));
            let loaded = load_with(&checker.unoptimised()).unwrap();
            loaded.sources().next().unwrap().clone()
        });
    }
    let counts = cases.par_iter().map(|case| {
        let damaged = (0..3).map(|seed| mutated(&case.text, seed));
        let compare = |(text, turn): (Vec<u8>, u8)| {
            let [fast, plain] = [&case.interpreted, &schemas[&case.schema]]
                .map(|it| Verdicts::new(&findings(it, &text)));
            let departures = fast.departures_from(&plain);
            assert!(
                departures.is_empty(),
                "{}, turn {turn}: {departures:#?}",
                case.file
            );
            (plain.violated.len(), plain.unfinished.len())
        };
        Vec::from_iter(
            [case.text.clone()]
                .into_iter()
                .chain(damaged)
                .zip(0..)
                .map(compare),
        )
    });
    let (violated, unfinished): (Vec<_>, Vec<_>) = counts.flatten().unzip();
    let [violated, unfinished]: [usize; 2] = [violated, unfinished].map(|it| it.iter().sum());
    println!(
        "{} files: {violated} violations, and {unfinished} rules unfinished",
        cases.len()
    );
    assert!(
        violated > 10 * unfinished,
        "most rules must have a value to compare"
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_order_of_records_does_not_matter() {
    for case in &*CASES {
        let text = shuffled(&case.text, 0);
        assert!(case.instances < 10 || text != case.text, "{}", case.file);
        let moved = Verdicts::new(&findings(&case.interpreted, &text));
        let departures = moved.departures_from(&Verdicts::new(case.findings()));
        assert!(departures.is_empty(), "{}: {departures:#?}", case.file);
    }
}
