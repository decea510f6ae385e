//! Every corpus file loads, and survives Part 21 and JSON.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use express_runtime::{Format, Model, Schema, WriteOptions};

fn written(model: &Model, format: Format) -> Vec<u8> {
    let mut out = Vec::new();
    model
        .write_to(&mut out, &WriteOptions::new().format(format))
        .unwrap();
    out
}

/// The tokens of a file, found without the reader, with each real as its bits. Strings with escapes
/// or raw bytes have several spellings, so only their place is kept.
fn tokens(mut text: &[u8]) -> Vec<String> {
    let mut tokens = Vec::new();
    let after = |text: &[u8], end: &[u8]| {
        text.windows(end.len()).position(|at| at == end).unwrap() + end.len()
    };
    while let Some(&first) = text.first() {
        let is_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.+-".contains(byte);
        let len = match first {
            b'\'' => 1 + after(&text[1..], b"'"),
            b'/' => 2 + after(&text[2..], b"*/"),
            _ => text.iter().take_while(is_word).count().max(1),
        };
        let token = String::from_utf8_lossy(&text[..len]).replace(['\r', '\n'], "");
        text = &text[len..];
        match token.parse::<f64>() {
            _ if first == b'/' || first.is_ascii_whitespace() => {}
            _ if token.contains('\\') || !token.is_ascii() => tokens.push("'...'".into()),
            Ok(real) if token.contains('.') => tokens.push(format!("{real:?}")),
            _ => tokens.push(token),
        }
    }
    tokens
}

fn check(path: &Path, schema: &Schema, instances: usize) {
    let name = path.display();
    let model = schema.read(path).unwrap();
    assert_eq!(model.len(), instances, "{name}");
    let once = written(&model, Format::Part21);
    let (before, after) = (tokens(&fs::read(path).unwrap()), tokens(&once));
    assert_eq!(
        before
            .iter()
            .zip(&after)
            .find(|(before, after)| before != after),
        None,
        "{name}"
    );
    assert_eq!(before.len(), after.len(), "{name}");
    let json = written(&model, Format::Json);
    for bytes in [&once, &json] {
        let back = schema.read_bytes(bytes).unwrap();
        assert_eq!(back.header(), model.header(), "{name}");
        assert!(written(&back, Format::Part21) == once, "{name}");
        assert!(written(&back, Format::Json) == json, "{name}");
    }
}

fn check_folder(folder: &str) {
    let corpus = PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"));
    let table = fs::read_to_string(corpus.join(folder).join("expected.tsv")).unwrap();
    let mut schemas = HashMap::new();
    for row in table.lines().skip(1) {
        let row: Vec<_> = row.split('\t').collect();
        let schema = schemas.entry(row[1]).or_insert_with(|| {
            let loaded =
                express_interpreter::load(corpus.join(format!("schemas/long/{}.exp", row[1])))
                    .unwrap();
            loaded.sources().next().unwrap().clone()
        });
        check(
            &corpus.join(folder).join(row[0]),
            schema,
            row[2].parse().unwrap(),
        );
    }
    assert!(!schemas.is_empty());
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn step_files_survive() {
    check_folder("step");
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn ifc_files_survive() {
    check_folder("ifc");
}
