//! Text in an encoding that the file does not name keeps its bytes.

use encoding_rs::*;
use express_runtime::{ReadOptions, Severity};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::encodings::with_name;
use crate::*;

/// The second byte of `表`, `ソ`, `功`, `許` and `乗` is a backslash in its encoding.
static ALPHABETS: [(&Encoding, &str); 10] = [
    (WINDOWS_1252, "äéß€œÿ"),
    (WINDOWS_1250, "ąčřšłž"),
    (WINDOWS_1251, "ДетальЁя"),
    (IBM866, "Детальря"),
    (KOI8_R, "Детальёъ"),
    (GBK, "支架零件乗丂"),
    (SHIFT_JIS, "部品表ソ能ｱﾝ"),
    (EUC_JP, "部品表ソ能"),
    (BIG5, "零件功許蓋"),
    (EUC_KR, "부품조립똠"),
];

/// A place for text in each part of a file.
const TEMPLATE: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('x','%'),'2;1');\n\
    FILE_NAME('%','',('%'),(''),'','','');\nFILE_SCHEMA(('SHOP'));\n!NOTE('%');\nENDSEC;\nDATA;\n\
    #1=ITEM('%');\n#2=HOLDER(('%',LENGTH('%')));\n#3=GADGET('%');\n#4=ITEM('%',,);\n\
    #5=ITEM('last');\nENDSEC;\nEND-ISO-10303-21;\n";

fn legacy_text() -> impl Strategy<Value = (&'static Encoding, String)> {
    proptest::sample::select(&ALPHABETS[..]).prop_flat_map(|(encoding, letters)| {
        let text = format!("[ NS;]{{0,2}}([{letters}]{{1,4}}[ FNSX2;]{{0,2}}){{1,4}}");
        (
            Just(encoding),
            proptest::string::string_regex(&text).unwrap(),
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn legacy_text_is_written_as_it_came((encoding, text) in legacy_text(), size in 1..200usize) {
        let source = TEMPLATE.replace('%', &text);
        let (bytes, _, has_gaps) = encoding.encode(&source);
        prop_assert!(!has_gaps);
        // Such bytes are taken for UTF-8, and no reader can tell better.
        prop_assume!(str::from_utf8(&bytes).is_err());
        let model = read_with(&ReadOptions::new().chunk_size(size), &bytes).unwrap();
        prop_assert_eq!(model.len(), 5);
        prop_assert_eq!(&part21_bytes(&model), &*bytes);
        prop_assert_eq!(&part21_bytes(&read(json(&model))), &*bytes);

        let decoded = read_with(&ReadOptions::new().encoding(encoding.name().parse().unwrap()), &bytes);
        prop_assert_eq!(part21(&decoded.unwrap()), part21(&read(&source)));
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning_and_the_guess_is_not_written() {
    let bytes = with_name(b"\xE9\x80");
    let model = read(&bytes);
    assert!(findings(&model).contains("guessed to be windows-1252; `--encoding`"));
    assert_eq!(model.read_findings()[0].severity(), Severity::Warning);
    assert!(json(&model).contains(r#""name":"é€""#));
    assert_eq!(part21_bytes(&model), bytes);
}

#[test]
fn bytes_that_look_like_utf_8_are_kept_in_a_file_that_is_not() {
    // In GBK, both are words.
    let text = file("#1=ITEM('\u{D6}\u{A7}');\n#2=ITEM('\u{BC}\u{DC}');");
    let bytes = Vec::from_iter(text.chars().map(|c| c as u8));
    assert_eq!(part21_bytes(&read(&bytes)), bytes);
}

#[test]
fn text_that_is_set_is_known() {
    let mut model = read(with_name(b"\xE9"));
    let item = model.instance(1).unwrap().to_key();
    model.set(item, "name", "é").unwrap();
    assert_eq!(part21(&model), file(r"#1=ITEM('\X2\00E9\X0\');"));

    let edited = json(&read(with_name(b"\xE9"))).replace('é', "è");
    assert_eq!(part21(&read(edited)), file(r"#1=ITEM('\X2\00E8\X0\');"));
}
