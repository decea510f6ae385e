//! Encodings and compression.

use std::io::{Cursor, Write};

use express_runtime::{Error, ReadLimit, ReadOptions};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::*;

fn with_name(name: &[u8]) -> Vec<u8> {
    [
        HEAD.as_bytes(),
        b"#1=ITEM('",
        name,
        b"');\n",
        TAIL.as_bytes(),
    ]
    .concat()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    schema().read_bytes(bytes).unwrap_err().to_string()
}

#[test]
fn unicode_is_read_in_each_of_its_forms() {
    let text = file("#1=ITEM('é😀');");
    let check = |bytes: &[u8], warning: &str| {
        let model = read(bytes);
        assert_eq!(
            part21(&model),
            file(r"#1=ITEM('\X2\00E9\X0\\X4\0001F600\X0\');")
        );
        assert!(model.read_findings()[0].message().contains(warning));
    };
    let marked = format!("\u{FEFF}{text}");
    check(text.as_bytes(), "only edition 3");
    check(marked.as_bytes(), "byte-order mark");
    for text in [text, marked] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            check(
                &Vec::from_iter(text.encode_utf16().flat_map(order)),
                "UTF-16",
            );
        }
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning() {
    let model = read(with_name(b"\xE9\x80"));
    assert_eq!(part21(&model), file(r"#1=ITEM('\X2\00E920AC\X0\');"));
    assert!(findings(&model).contains("guessed to be windows-1252; `--encoding`"));
}

#[test]
fn an_option_overrides_the_guess() {
    // The second byte of this Shift JIS character is a backslash.
    for (encoding, name, code) in [
        ("windows-1251", &b"\xC6"[..], "0416"),
        ("Shift-JIS", b"\x83\x5C", "30BD"),
    ] {
        let model = read_with(
            &ReadOptions::new().encoding(encoding.parse().unwrap()),
            with_name(name),
        )
        .unwrap();
        assert_eq!(
            part21(&model),
            file(&format!(r"#1=ITEM('\X2\{code}\X0\');"))
        );
        assert!(!findings(&model).contains("guessed"));
    }
}

#[test]
fn compression_is_known_by_content() {
    let text = file("#1=ITEM('a');");
    assert_eq!(part21(&read(gzip(text.as_bytes()))), text);
    assert_eq!(
        part21(&read(zip(&[
            ("read me.txt", "hello"),
            ("model/a.IFC", &text)
        ]))),
        text
    );
    assert_eq!(part21(&read(gzip(json(&read(&text)).as_bytes()))), text);
}

#[test]
fn a_doubtful_archive_is_refused() {
    let text = file("#1=ITEM('a');");
    assert!(refusal(zip(&[("a.stp", &text), ("b.stp", &text)])).contains("holds 2 files"));
    assert!(refusal(zip(&[])).contains("empty"));
    assert!(refusal(&gzip(text.as_bytes())[..60]).contains("cut short"));
    let mut altered = zip(&[("a.stp", &text)]);
    let at = altered
        .windows(4)
        .position(|bytes| bytes == b"ITEM")
        .unwrap();
    altered[at] = b'X';
    assert!(refusal(altered).contains("checksum"));
}

#[test]
fn decompression_stops_at_its_limit() {
    let text = file(&" ".repeat(100_000));
    for bytes in [gzip(text.as_bytes()), zip(&[("a.stp", &text)])] {
        let error = read_with(&ReadOptions::new().max_decompressed(50_000), &bytes).unwrap_err();
        assert!(matches!(
            error,
            Error::OverLimit {
                limit: ReadLimit::Decompressed,
                ..
            }
        ));
        assert!(error.to_string().contains("--max-decompressed"));
        assert!(
            read_with(
                &ReadOptions::new().max_decompressed(text.len() as u64),
                &bytes
            )
            .is_ok()
        );
    }
}

#[test]
fn other_files_are_refused() {
    assert_eq!(refusal(""), "the file is empty");
    assert_eq!(
        refusal("<?xml version='1.0'?>"),
        "the file is XML, not Part 21"
    );
    assert!(refusal("SCHEMA s; END_SCHEMA;").contains("not Part 21"));
}
