//! The rules of `demanding.exp`, as generated code and interpreted.

use express_interpreter::{Checker, load_with};
use express_runtime::FindingKind::{self, NotEvaluated, Where};

mod generated {
    include!(concat!(env!("OUT_DIR"), "/express.rs"));
}

#[track_caller]
fn assert_findings(records: &str, expected: &[FindingKind]) {
    let file = format!(
        "ISO-10303-21; HEADER; FILE_DESCRIPTION((''),'2;1');
        FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','',''); FILE_SCHEMA(('DEMANDING')); ENDSEC;
        DATA; {records} ENDSEC; END-ISO-10303-21;"
    );
    let checker = Checker::new().text("demanding.exp", include_str!("../demanding.exp"));
    let interpreted = load_with(&checker).unwrap().get("demanding").cloned();
    for schema in [generated::demanding::schema(), interpreted.unwrap()] {
        let report = schema.read_bytes(&file).unwrap().validate();
        let kinds: Vec<_> = report.findings().iter().map(|it| it.kind()).collect();
        assert_eq!(kinds, expected);
    }
}

pub fn a_recursion_of_100_calls_finishes() {
    assert_findings("#1=DESCENT(100);", &[]);
}

pub fn a_runaway_recursion_is_not_evaluated() {
    assert_findings("#1=RUNAWAY(1);", &[NotEvaluated; 3]);
}

pub fn following_a_long_chain_in_the_file_is_not_evaluated() {
    let link = |number: u32| match number % 9000 {
        0 => format!("#{number}=LINK($);"),
        _ => format!("#{number}=LINK(#{});", number + 1),
    };
    let links: String = (1..=18_000).map(link).collect();
    assert_findings(&(links + "#20000=PAIR(#1,#9001);"), &[NotEvaluated; 2]);
}

pub fn a_long_chain_of_constructed_instances_is_freed() {
    assert_findings("#1=CHAIN(50000);", &[]);
}

pub fn a_repetition_past_32_bits_is_over_the_memory_limit() {
    assert_findings("#1=REPETITION(5000000000);", &[NotEvaluated]);
}

pub fn a_count_is_compared_with_a_number_past_32_bits() {
    assert_findings("#1=TALLY((1,2));", &[Where; 2]);
}
