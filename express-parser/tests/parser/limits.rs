//! Test threads have the 2 MB stack that these cases must fit in.

use express_parser::{Limits, parse_with_limits};

use crate::{codes, file, parse_body};

/// Each way to go deep, with the option that limits it.
fn deep_bodies(n: usize) -> Vec<(String, &'static str)> {
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(n), close.repeat(n))
    };
    let rule = |condition: String| format!("TYPE t = REAL; WHERE {condition}; END_TYPE;");
    let subtypes =
        |expression: String| format!("ENTITY e SUPERTYPE OF ({expression}); END_ENTITY;");
    let nested = [
        rule(nest("(", "1", ")")),
        rule(nest("[", "1", "]")),
        rule(nest("f(", "1", ")")),
        subtypes(nest("ONEOF(", "a", ")")),
        format!("TYPE t = {}; END_TYPE;", nest("SET OF ", "REAL", "")),
        format!(
            "PROCEDURE p; {} END_PROCEDURE;",
            nest("BEGIN ", ";", "END;")
        ),
        nest("PROCEDURE p; ", "", "END_PROCEDURE; "),
        nest("(* ", "", "*) "),
    ];
    let chained = [
        rule(nest("", "1", "+1")),
        rule(nest("", "a", ".b")),
        subtypes(nest("", "a", " AND a")),
    ];
    let nested = nested.map(|body| (body, "--max-nesting"));
    nested
        .into_iter()
        .chain(chained.map(|body| (body, "--max-chain")))
        .collect()
}

#[test]
fn going_over_gives_one_error_that_names_the_option() {
    for (body, option) in deep_bodies(200_000) {
        let parsed = parse_body(&body);
        assert_eq!(codes(&parsed), ["limit"], "{}", &body[..40]);
        assert!(parsed.diagnostics[0].message.contains(option));
        assert!(parsed.diagnostics[0].to_string().len() < 1000);
    }
}

#[test]
fn unclosed_nesting_gives_one_error_too() {
    for opening in ["(", "NOT ", "(* "] {
        let parsed = parse_body(&format!("TYPE t = REAL; WHERE {}", opening.repeat(200_000)));
        assert_eq!(codes(&parsed), ["limit"], "{opening}");
    }
}

#[test]
fn chains_inside_chains_count_together() {
    let chain = "+1".repeat(1500);
    assert!(
        parse_body(&format!(
            "TYPE t = REAL; WHERE f(1{chain}, 1{chain}); END_TYPE;"
        ))
        .diagnostics
        .is_empty()
    );
    assert_eq!(
        codes(&parse_body(&format!(
            "TYPE t = REAL; WHERE (1{chain}){chain}; END_TYPE;"
        ))),
        ["limit"]
    );
}

#[test]
fn with_raised_limits_deep_trees_are_cloned_compared_printed_and_dropped() {
    const DEPTH: usize = 10_000;
    let limits = Limits::default()
        .with_max_nesting(usize::MAX)
        .with_max_chain(usize::MAX);
    for (body, _) in deep_bodies(DEPTH) {
        let parsed = parse_with_limits(&file(&format!("SCHEMA s; {body} END_SCHEMA;")), limits);
        assert_eq!(parsed.diagnostics, []);
        assert!(parsed.clone() == parsed);
        let printed = parse_with_limits(&file(&parsed.schemas[0].to_string()), limits);
        let spanless = crate::common::without_spans;
        assert!(
            spanless(&printed.schemas) == spanless(&parsed.schemas),
            "{}",
            &body[..40]
        );
    }
}
