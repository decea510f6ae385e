//! Assesses models as a program would.

mod abridged;
mod catalogue;
mod faults;
mod notes;
mod offenders;
mod published;
mod short_forms;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{LazyLock, OnceLock};

use express_catalogue::Published;
use express_interpreter::Checker;
use express_report::{AssessedFinding, Assessment};
use express_runtime::{Model, Schema};

fn schema(declarations: &str) -> Schema {
    let text = format!("SCHEMA shop;\n{declarations}\nEND_SCHEMA;");
    let all = express_interpreter::load_with(&Checker::new().text("shop.exp", text));
    all.unwrap().get("shop").unwrap().clone()
}

fn exchange_file(file_schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{file_schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}

fn model(schema: &Schema, records: &str) -> Model {
    let text = exchange_file(&schema.name().to_uppercase(), records);
    schema.read_bytes(text).unwrap()
}

/// The findings of a rule.
fn of<'a>(assessment: &'a Assessment<'_>, rule: &str) -> Vec<&'a AssessedFinding> {
    let is_named = |name: &str| name.eq_ignore_ascii_case(rule);
    (assessment.findings().iter())
        .filter(|it| it.finding().rule().is_some_and(is_named))
        .collect()
}

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

/// The rows of a table in the corpus, each by its headings.
fn table(path: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(corpus(path)).unwrap();
    let mut lines = text.lines().map(|it| it.split('\t').map(String::from));
    let headings = lines.next().unwrap();
    lines
        .map(|row| headings.clone().zip(row).collect())
        .collect()
}

/// The corpus's copy of a schema in the catalogue.
fn file_of(name: &str) -> PathBuf {
    let rows = table("catalogue/catalogue.tsv");
    corpus(&rows.iter().find(|it| it["name"] == name).unwrap()["file"])
}

fn published(name: &str) -> &'static Schema {
    static LOADED: LazyLock<HashMap<&str, OnceLock<Schema>>> = LazyLock::new(|| {
        HashMap::from_iter(
            Published::all()
                .iter()
                .map(|it| (it.name(), OnceLock::new())),
        )
    });
    LOADED[name].get_or_init(|| {
        let all = express_interpreter::load(file_of(name)).unwrap();
        all.sources().next().unwrap().clone()
    })
}
