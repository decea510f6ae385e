use express_parser::{SourceFile, parse};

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
