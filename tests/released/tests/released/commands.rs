//! Runs each release's `commands.json` on its stored files, and looks for its `flags.txt`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::{expressc, name_of, releases, report, text_of};

/// The header of a new model names the version that wrote it.
const WRITER: &str = "express-runtime ";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recorded {
    run: String,
    status: i32,
    /// The stored file that standard output equals.
    writes: Option<String>,
    /// The stored file that it equals from FILE_SCHEMA on. For a release that lost some of the header.
    writes_data: Option<String>,
    /// The JSON lines of standard output.
    prints: Option<Value>,
    /// Whether the release promised no findings, so that not even a warning may be added.
    #[serde(default)]
    is_clean: bool,
}

fn recorded(release: &Path) -> Vec<Recorded> {
    serde_json::from_str(&text_of(release.join("commands.json"))).unwrap()
}

fn without_version(model: &str) -> String {
    let is_version = |c: char| c.is_ascii_digit() || c == '.';
    match model.split_once(WRITER) {
        Some((before, after)) => [before, WRITER, after.trim_start_matches(is_version)].concat(),
        None => model.to_owned(),
    }
}

/// Part 21 is the same byte for byte. JSON may gain fields at its top level.
fn is_same_model(file: &str, written: &str, stored: &str) -> bool {
    let [written, stored] = [written, stored].map(without_version);
    if !file.ends_with(".json") {
        return written == stored;
    }
    let [written, stored] =
        [written, stored].map(|it| serde_json::from_str::<Map<_, _>>(&it).unwrap());
    stored
        .iter()
        .all(|(name, it)| written.get(name) == Some(it))
}

#[test]
fn a_json_model_can_gain_a_field_and_lose_nothing() {
    let is_same = |written| is_same_model("a.json", written, r#"{"a": [1, 2]}"#);
    assert!(is_same(r#"{"new": 0, "a": [1, 2]}"#));
    assert!(!is_same(r#"{"a": [1]}"#));
    assert!(!is_same(r#"{"new": [1, 2]}"#));
}

#[test]
fn each_command_gives_what_it_gave() {
    for release in releases() {
        let stored = release.join("stored");
        for command in recorded(&release) {
            let output = expressc::run(&stored, &command.run);
            let [printed, log] =
                [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
            let context = format!(
                "{}: expressc {}\n{printed}{log}",
                name_of(&release),
                command.run
            );
            assert_eq!(output.status.code(), Some(command.status), "{context}");
            if let Some(file) = command.writes {
                let expected = text_of(stored.join(&file));
                assert!(
                    is_same_model(&file, &printed, &expected),
                    "not {file}: {context}"
                );
            }
            if let Some(file) = command.writes_data {
                let expected = text_of(stored.join(&file));
                let data = &expected[expected.find("FILE_SCHEMA").unwrap()..];
                assert!(printed.ends_with(data), "not {file}: {context}");
            }
            if let Some(expected) = command.prints {
                let found = expressc::json_lines(&output.stdout).into();
                assert!(
                    report::keeps(&found, &expected),
                    "not {expected}: {context}"
                );
            }
            if command.is_clean {
                let report = &expressc::json_lines(&output.stdout)[0];
                assert_eq!(report["findings"], Value::Array(Vec::new()), "{context}");
            }
        }
    }
}

#[test]
fn each_stored_file_is_read_by_a_command() {
    for release in releases() {
        let commands = recorded(&release);
        let mut read: BTreeSet<_> = commands.iter().flat_map(|it| it.run.split(' ')).collect();
        read.insert("README.md");
        for entry in fs::read_dir(release.join("stored")).unwrap() {
            let path = entry.unwrap().path();
            assert!(read.contains(name_of(&path)), "{path:?}");
        }
    }
}

#[test]
fn each_flag_is_still_there() {
    for release in releases() {
        let lines = text_of(release.join("flags.txt"));
        assert!(!lines.is_empty());
        for line in lines.lines() {
            let (command, flags) = line.split_at(line.find('-').unwrap());
            let help = expressc::run(&release, &format!("{command} --help"));
            assert!(help.status.success(), "expressc {command}");
            let help = String::from_utf8(help.stdout).unwrap();
            // Descriptions and examples name flags too, but not at the start of a line.
            let leading = |line| str::split_whitespace(line).take_while(|it| it.starts_with('-'));
            let listed: BTreeSet<_> = (help.lines().flat_map(leading))
                .map(|flag| flag.trim_end_matches([',', '.']))
                .collect();
            for flag in flags.split(' ') {
                assert!(listed.contains(flag), "expressc {command}{flag}");
            }
        }
    }
}
