//! Files whose encoding is known.

use express_runtime::ReadOptions;

use crate::*;

pub fn with_name(name: &[u8]) -> Vec<u8> {
    [
        HEAD.as_bytes(),
        b"#1=ITEM('",
        name,
        b"');\n",
        TAIL.as_bytes(),
    ]
    .concat()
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
