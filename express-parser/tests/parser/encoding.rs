use express_parser::{SourceFile, format, parse};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::file;

const TEXT: &str = "SCHEMA s; -- Größe\nEND_SCHEMA;\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn stored_forms_read_alike_and_are_written_back_alike() {
    let marked = format!("\u{feff}{TEXT}");
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        TEXT.chars().map(|c| c as u8).collect(),
        TEXT.replace('\n', "\r\n").into_bytes(),
    ];
    for bytes in forms {
        let file = SourceFile::from_bytes("a.exp", &bytes);
        assert_eq!(file.text(), TEXT);
        assert_eq!(file.encode(TEXT), bytes);
    }
}

#[test]
fn carriage_returns_and_a_final_ctrl_z_are_accepted_decoded_or_not() {
    for text in [
        TEXT.replace('\n', "\r"),
        format!("{TEXT}\u{1a}"),
        format!("\u{feff}{TEXT}\u{1a}\r\n"),
    ] {
        assert_eq!(
            SourceFile::from_bytes("a.exp", text.as_bytes()).text(),
            TEXT
        );
        let file = file(&text);
        let parsed = parse(&file);
        assert_eq!(parsed.diagnostics, []);
        assert_eq!(
            file.position(parsed.schemas[0].span.end).to_string(),
            "2:12"
        );
    }
}

#[test]
fn windows_1251_is_told_from_latin_1() {
    let bytes = b"-- \xF1\xF5\xE5\xEC\xE0 s";
    let file = SourceFile::from_bytes("a.exp", bytes);
    assert_eq!(file.text(), "-- схема s");
    assert_eq!(file.encode(file.text()), bytes);
}

#[test]
fn a_stray_byte_does_not_spoil_utf_8() {
    let bytes = ["-- схема ".as_bytes(), b"\xB0"].concat();
    assert_eq!(SourceFile::from_bytes("a.exp", &bytes).text(), "-- схема °");
}

#[test]
fn a_guess_is_a_warning_where_it_decides_a_value() {
    let warnings = |string: &[u8]| {
        let start = b"-- \xE9\nSCHEMA s; CONSTANT c : STRING := ";
        let bytes = [start, string, b"; END_CONSTANT; END_SCHEMA;"].concat();
        let diagnostics = parse(&SourceFile::from_bytes("a.exp", &bytes)).diagnostics;
        diagnostics.iter().map(|it| it.code).collect::<Vec<_>>()
    };
    assert_eq!(warnings(b"'cafe'"), [""; 0]);
    assert_eq!(warnings(b"'caf\xE9'"), ["guessed-encoding"]);
}

#[test]
fn utf_32_is_named_as_the_cause() {
    let text = format!("\u{feff}{TEXT}");
    let bytes = text.chars().flat_map(|c| u32::from(c).to_le_bytes());
    let file = SourceFile::from_bytes("a.exp", &bytes.collect::<Vec<_>>());
    let diagnostics = parse(&file).diagnostics;
    assert!(
        diagnostics
            .iter()
            .any(|it| it.to_string().contains("UTF-32"))
    );
}

#[test]
fn damaged_utf_16_is_not_written_back() {
    let whole = utf16("schema s; end_schema; -- ", u16::to_le_bytes);
    let file = SourceFile::from_bytes("a.exp", &[&whole[..], &[0x3D, 0xD8, b'!', 0]].concat());
    assert_eq!(file.encode_exactly(&format(&file).unwrap()), None);
}

#[test]
fn a_real_that_underflows_is_a_warning() {
    let codes = |real: &str| {
        let text = format!("SCHEMA s; CONSTANT c : REAL := {real}; END_CONSTANT; END_SCHEMA;");
        let diagnostics = parse(&file(&text)).diagnostics;
        Vec::from_iter(diagnostics.iter().map(|it| (it.code, it.is_error())))
    };
    assert_eq!(codes("1.E-400"), [("real-underflow", false)]);
    assert_eq!(codes("0.0E-400"), []);
    assert_eq!(codes("5.E-324"), []);
}

/// A few characters beyond ASCII in one encoding.
fn legacy_word(label: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
    let common = prop_oneof![0xA0..0x500_u32, 0x3000..0x3100_u32, 0x4E00..0x9FA0_u32];
    proptest::collection::vec(common, 40..200).prop_map(move |codes| {
        let characters = codes
            .into_iter()
            .filter_map(char::from_u32)
            .map(String::from);
        let encoded = characters.filter_map(|character| {
            let (bytes, _, is_unmappable) = encoding.encode(&character);
            (!is_unmappable).then(|| bytes.into_owned())
        });
        encoded.take(3).flatten().collect()
    })
}

fn legacy_words() -> impl Strategy<Value = [Vec<u8>; 3]> {
    let labels = &[
        "cp866",
        "koi8-r",
        "cp1251",
        "cp1252",
        "macintosh",
        "gbk",
        "gb18030",
        "big5",
        "shift_jis",
        "euc-jp",
        "euc-kr",
        "utf-8",
    ][..];
    let in_one = proptest::sample::select(labels)
        .prop_flat_map(|label| [(); 3].map(|()| legacy_word(label)));
    let any_bytes = [(); 3].map(|()| proptest::collection::vec(0x80..=0xFF_u8, 1..5));
    prop_oneof![3 => in_one, 1 => any_bytes]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn formatting_keeps_the_bytes_of_any_encoding(words in legacy_words()) {
        let filled = |template: &str| {
            let fillings = words.iter().map(Vec::as_slice).chain([&[][..]]);
            let parts = template.split('~').zip(fillings);
            Vec::from_iter(parts.flat_map(|(text, word)| [text.as_bytes(), word].concat()))
        };
        let untidy = filled("(* ~ *)\nschema s; constant c:string:='~'; -- x~\nend_constant; end_schema;");
        let tidy = filled("(* ~ *)\nSCHEMA s;\n\nCONSTANT\n  c : STRING := '~'; -- x~\nEND_CONSTANT;\n\nEND_SCHEMA;\n");
        let file = SourceFile::from_bytes("a.exp", &untidy);
        prop_assert_eq!(file.encode_exactly(&format(&file).unwrap()), Some(tidy));
    }
}
