//! The findings on each STEP and IFC file.

use codegen_tests::mutation::mutated;
use express_report::{Assessor, Detail};
use express_runtime::{Finding, FindingKind, Schema};

use crate::cases::{CASES, Case, findings};

/// Shows the first difference, since whole lists run to thousands.
#[track_caller]
fn assert_same(one: &[Finding], other: &[Finding], context: &str) {
    assert_eq!(
        one.iter().zip(other).find(|(a, b)| a != b),
        None,
        "{context}"
    );
    assert_eq!(one.len(), other.len(), "{context}");
}

fn with_bindings() -> Vec<(&'static Case, &'static Schema)> {
    let cases: Vec<_> = CASES
        .iter()
        .filter_map(|case| Some((case, case.compiled.as_ref()?)))
        .collect();
    assert!(
        !cases.is_empty(),
        "EXPRESS_BINDINGS names no schema that has files"
    );
    println!(
        "{} of {} files have compiled bindings",
        cases.len(),
        CASES.len()
    );
    cases
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn every_file_loads_whole_and_every_rule_is_evaluated() {
    for case in &*CASES {
        assert_eq!(
            case.interpreted.read_bytes(&case.text).unwrap().len(),
            case.instances,
            "{}",
            case.file
        );
        let unfinished = case
            .findings()
            .iter()
            .find(|it| it.kind() == FindingKind::NotEvaluated);
        assert_eq!(unfinished, None, "{}", case.file);
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS and EXPRESS_BINDINGS"]
fn bindings_find_what_the_interpreter_finds() {
    for (case, compiled) in with_bindings() {
        assert_same(&findings(compiled, &case.text), case.findings(), &case.file);
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS and EXPRESS_BINDINGS"]
fn bindings_get_the_notes_that_the_interpreter_gets() {
    let mut explained = 0;
    for (case, compiled) in with_bindings() {
        let [own, other] = [compiled, &case.interpreted].map(|schema| {
            let model = schema.read_bytes(&case.text).unwrap();
            let assessment = Assessor::new().assess(&model);
            explained += assessment
                .findings()
                .iter()
                .filter_map(|it| it.explanation())
                .count();
            assessment.to_text(&case.file, Detail::Brief)
        });
        assert_eq!(own, other);
    }
    assert!(explained > 0);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS and EXPRESS_BINDINGS"]
fn bindings_agree_with_the_interpreter_on_mutated_files() {
    let (cases, mut changed) = (with_bindings(), 0);
    for (case, compiled) in &cases {
        for seed in 0..if case.instances < 2000 { 4 } else { 1 } {
            let text = mutated(&case.text, seed);
            let found = findings(compiled, &text);
            assert_same(
                &found,
                &findings(&case.interpreted, &text),
                &format!("{}, seed {seed}", case.file),
            );
            changed += usize::from(found != case.findings());
        }
    }
    assert!(
        changed >= cases.len(),
        "the mutations must reach the checks"
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn findings_do_not_depend_on_the_number_of_threads() {
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        for case in &*CASES {
            assert_same(
                &pool.install(|| findings(&case.interpreted, &case.text)),
                case.findings(),
                &case.file,
            );
        }
    }
}
