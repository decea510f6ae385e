//! What the generator writes, and what that code does.

mod builder;
mod constants;
mod creating;
mod editing;
mod functions;
mod interpreted;
mod misuse;
mod outside_crate;
mod project;
mod random;
mod reading;
mod reflection;
mod scaling;
mod traits;

use express_runtime::{AccessErrorKind, Error, Model, Schema, WriteOptions};

fn read(schema: &Schema, data: &str) -> Model {
    let name = schema.name();
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
         FILE_SCHEMA(('{name}'));ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;"
    );
    schema.read_bytes(text).unwrap()
}

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> AccessErrorKind {
    match result {
        Err(Error::Access(error)) => error.kind(),
        other => panic!("{other:?}"),
    }
}

/// The DATA section as it is written.
fn data(model: &Model) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    text.lines().filter(|line| line.starts_with('#')).collect()
}

/// Each snapshot is of the very file that the library compiled.
#[test]
fn each_case_has_its_reviewed_code() {
    insta::glob!("../..", "cases/*.exp", |path| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let code = std::fs::read_to_string(format!("{}/{name}.rs", env!("OUT_DIR"))).unwrap();
        insta::assert_snapshot!(
            "code",
            code.replace(env!("CARGO_PKG_VERSION"), "VERSION"),
            "the file"
        );
    });
}
