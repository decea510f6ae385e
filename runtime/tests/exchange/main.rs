//! Reading and writing Part 21 and JSON.

mod cases;
mod containers;
mod files;
mod json;
mod limits;
mod properties;
mod schema;

use express_runtime::{Error, Format, Model, ReadOptions, WriteOptions};
use schema::schema;

const HEAD: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
    FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('SHOP'));\nENDSEC;\nDATA;\n";
const TAIL: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

/// A file whose first record is on line 8.
fn file(records: &str) -> String {
    [HEAD, records, "\n", TAIL].concat()
}

fn read_with(options: &ReadOptions, bytes: impl AsRef<[u8]>) -> Result<Model, Error> {
    options.open_reader(bytes.as_ref())?.read(&schema())
}

fn read(bytes: impl AsRef<[u8]>) -> Model {
    schema().read_bytes(bytes).unwrap()
}

fn written(model: &Model, options: &WriteOptions) -> String {
    let mut out = Vec::new();
    model.write_to(&mut out, options).unwrap();
    String::from_utf8(out).unwrap()
}

fn part21(model: &Model) -> String {
    written(model, &WriteOptions::new())
}

fn json(model: &Model) -> String {
    written(model, &WriteOptions::new().format(Format::Json))
}

fn findings(model: &Model) -> String {
    model
        .read_findings()
        .iter()
        .map(|finding| format!("{finding}\n"))
        .collect()
}

/// All that can be seen of a model.
fn report(model: &Model) -> String {
    format!(
        "{} instances\n{}\n{}",
        model.len(),
        findings(model),
        part21(model)
    )
}
