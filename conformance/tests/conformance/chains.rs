//! Models that are too large to keep as files.

use std::fmt::Write;

use crate::cases::limits::chains::CASE;

/// Two equal chains of links, and a probe that holds the first link of each.
fn messages(length: usize) -> Vec<String> {
    let mut records = format!("#1=PROBE(#2,#{});\n", length + 2);
    for number in 2..2 + 2 * length {
        match (number - 1) % length {
            0 => writeln!(records, "#{number}=LINK($);").unwrap(),
            _ => writeln!(records, "#{number}=LINK(#{});", number + 1).unwrap(),
        }
    }
    let (findings, _) = CASE.validate("s", records.as_bytes());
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
    let limit = "was not evaluated: it passed the recursion limit of 10000 calls (--max-recursion)";
    let expected = [
        format!("probe.compared {limit}"),
        format!("probe.derived {limit}"),
        format!("probe.recursive {limit}"),
        "probe violates probe.iterative".to_owned(),
    ];
    assert_eq!(messages(100_000), expected);
}
