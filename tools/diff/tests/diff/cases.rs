//! The cases in `cases/*.txt`. Each is a pair of schemas, with every change that is to be found.
//!
//! ```text
//! == A title
//!   ENTITY part;                               in both editions
//! - mass : OPTIONAL REAL;                      in the old one
//! + mass : REAL;                               in the new one
//!   END_ENTITY;
//! > part.mass may-be-invalid changed           a change: its subject, files and Rust
//! ! #1=PART($);                                valid records, which fare as the worst change says
//! ```
//!
//! Text without a SCHEMA is put into one named `s`. The generator confirms each case's worst word on Rust.

use std::fs;

use express_diff::{Change, FileImpact, RustImpact};

use crate::{compare, evidence};

fn check(case: &str) -> Result<(), String> {
    let lines = |marks: &[char]| {
        Vec::from_iter(
            case.lines()
                .skip(1)
                .filter_map(|it| it.strip_prefix(marks))
                .map(str::trim),
        )
    };
    let [old, new] = ['-', '+'].map(|mark| match lines(&[' ', mark]).join("\n") {
        text if text.starts_with("SCHEMA") => text,
        text => format!("SCHEMA s;\n{text}\nEND_SCHEMA;"),
    });
    let report = compare(&old, &new).map_err(|it| format!("{it:?}"))?;
    let word = |value: serde_json::Value| value.as_str().unwrap().to_owned();
    let summary = |it: &Change| {
        format!(
            "{} {} {}",
            it.subject,
            word(serde_json::json!(it.files)),
            word(serde_json::json!(it.rust))
        )
    };
    let (mut found, mut expected) = (
        Vec::from_iter(report.changes().iter().map(summary)),
        lines(&['>']),
    );
    found.sort();
    expected.sort();
    if found != expected {
        return Err(format!(
            "expected {expected:#?}, found {found:#?}\n{report}"
        ));
    }
    let [before, after] = [&old, &new].map(|it| evidence::public_items(it));
    let rust = evidence::observed_rust(&before, &after);
    // The order of items shows in `Ord`, and that of fields of one type in `required`. Neither is in a signature.
    let is_reordered = report.to_string().contains("another order");
    if report.rust()
        != if is_reordered {
            RustImpact::Changed
        } else {
            rust
        }
    {
        return Err(format!("the Rust API is {rust:?}\n{report}"));
    }
    for records in lines(&['!']) {
        let [before, after] = [&old, &new].map(|text| {
            let name = text.split([' ', ';']).nth(1).unwrap();
            let schema = evidence::validator(text, name).unwrap();
            evidence::observed(&schema, &evidence::file(name, records))
        });
        if (before.0, after.0) != (FileImpact::Unaffected, report.files()) {
            return Err(format!("{records} gives {before:#?} and then {after:#?}"));
        }
    }
    Ok(())
}

fn check_all(name: &str) {
    let text = fs::read_to_string(format!(
        "{}/tests/diff/cases/{name}.txt",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let cases = Vec::from_iter(text.split("== ").skip(1));
    let failure = |case: &&str| {
        Some(format!(
            "== {}\n{}",
            case.lines().next()?,
            check(case).err()?
        ))
    };
    let failures = Vec::from_iter(cases.iter().filter_map(failure));
    assert!(
        !cases.is_empty() && failures.is_empty(),
        "{}",
        failures.join("\n")
    );
}

macro_rules! files {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check_all(stringify!($name));
        }
    )*};
}

files!(attributes, entities, imports, neutral, rules, types);
