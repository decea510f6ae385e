//! Editing by name, and validating what was edited.

mod copying;
mod operations;
mod random;
mod validating;

use std::fmt::Debug;
use std::sync::LazyLock;

use express_interpreter::Schemas;
use express_runtime::{AccessErrorKind, Error, Key, Model, Schema, WriteOptions};

fn load() -> Schemas {
    express_interpreter::load("tests/editing/works.exp").unwrap()
}

fn schema() -> Schema {
    static SCHEMAS: LazyLock<Schemas> = LazyLock::new(load);
    SCHEMAS.get("works").unwrap().clone()
}

/// `sections` go before the DATA section.
fn read_with(sections: &str, records: impl AsRef<[u8]>) -> Model {
    let head = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'4;2');FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\
         FILE_SCHEMA(('WORKS'));ENDSEC;\n{sections}DATA;\n"
    );
    let text = [
        head.as_bytes(),
        records.as_ref(),
        b"\nENDSEC;END-ISO-10303-21;",
    ]
    .concat();
    schema().read_bytes(text).unwrap()
}

fn read(records: impl AsRef<[u8]>) -> Model {
    read_with("", records)
}

fn written(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    bytes
}

/// The records as they are written, with each byte as one character.
fn records(model: &Model) -> Vec<String> {
    let text = String::from_iter(written(model).into_iter().map(char::from));
    let data = text.split_once("DATA;").unwrap().1.lines();
    data.filter(|it| it.starts_with('#'))
        .map(String::from)
        .collect()
}

fn data(model: &Model) -> String {
    records(model).concat()
}

fn key(model: &Model, number: u64) -> Key {
    model.instance(number).unwrap().to_key()
}

/// The error of an edit, which must have left the model as it was.
#[track_caller]
fn refusal<T: Debug>(
    model: &mut Model,
    edit: impl FnOnce(&mut Model) -> Result<T, Error>,
) -> (AccessErrorKind, String) {
    let before = written(model);
    let Err(Error::Access(error)) = edit(model) else {
        panic!("the edit was not refused");
    };
    assert_eq!(written(model), before);
    (error.kind(), error.to_string())
}
