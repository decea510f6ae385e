//! Reading and writing Part 21 and JSON.

mod archives;
mod cases;
mod encodings;
mod files;
mod grammar;
mod json;
mod legacy;
mod limits;
mod populations;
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

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    schema().read_bytes(bytes).unwrap_err().to_string()
}

fn written_bytes(model: &Model, options: &WriteOptions) -> Vec<u8> {
    let mut out = Vec::new();
    model.write_to(&mut out, options).unwrap();
    out
}

fn part21_bytes(model: &Model) -> Vec<u8> {
    written_bytes(model, &WriteOptions::new())
}

/// A byte that is not UTF-8 shows as `<E9>`.
fn written(model: &Model, options: &WriteOptions) -> String {
    let mut text = String::new();
    for chunk in written_bytes(model, options).utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("<{byte:02X}>")));
    }
    text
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
