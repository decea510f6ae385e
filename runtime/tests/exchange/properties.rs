//! Seeded property tests.

use express_runtime::ReadOptions;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json as value};

use crate::*;

/// Takes a value through JSON, Part 21 and JSON again, and gives the text of what arrives.
fn through_part21(content: &Value) -> String {
    let model = read(json(&read(file("#1=HOLDER(77);"))).replace("77", &content.to_string()));
    let text = part21(&model);
    assert!(text.is_ascii());
    let back = read(text);
    assert_eq!(findings(&back), "");
    json(&back)
        .split_once("\"content\":")
        .unwrap()
        .1
        .strip_suffix("}}\n]\n}\n")
        .unwrap()
        .into()
}

fn real() -> impl Strategy<Value = f64> {
    let any_bits = any::<u64>()
        .prop_map(f64::from_bits)
        .prop_filter("finite", |real| real.is_finite());
    let decimal = (-99_999..99_999, -25..25)
        .prop_map(|(digits, power)| format!("{digits}e{power}").parse().unwrap());
    prop_oneof![any_bits, decimal]
}

fn string() -> impl Strategy<Value = String> {
    let tricky =
        proptest::sample::select(&['\'', '\\', 'S', 'X', '2', '0', ';', '\n', '/', '*'][..]);
    proptest::collection::vec(prop_oneof![any::<char>(), tricky], 0..24).prop_map(String::from_iter)
}

fn parameter() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        Just(value!({"derived": true})),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        real().prop_map(Value::from),
        string().prop_map(Value::from),
        "[01]{0,20}".prop_map(|bits| value!({"binary": bits})),
        "[A-Z_][A-Z0-9_]{1,5}".prop_map(|item| value!({"enum": item})),
        prop_oneof![0..3u64, any::<u64>()].prop_map(|number| value!({"ref": number})),
    ];
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            proptest::collection::vec(inner.clone(), 0..5).prop_map(Value::from),
            ("LENGTH|OTHER", inner).prop_map(|(ty, inner)| value!({"type": ty, "value": inner})),
        ]
    })
}

/// A list, which now and then has a mistake or something that gets a warning.
fn tokens() -> impl Strategy<Value = String> {
    let one_of = |all: &'static str| proptest::sample::select(Vec::from_iter(all.split('|')));
    let value = prop_oneof![
        6 => one_of("#1|$|*|-7|0.|-2.5E-3|''|'a b'|'it''s'|.T.|.A_1.|()|(1,(2.))|LENGTH(1.)|\"0F\""),
        1 => one_of("#|#1a|@3|+1|1e3|.5|1.E|.t.|.T|'\\'|'é'|'a'\n'b'|( )|(|length(1)|1234567890123456789012"),
    ];
    let gap = || prop_oneof![3 => Just(""), 1 => one_of(" |\n|\r\n|\r|\t|\u{1}|/* ; */")];
    let item = (gap(), value, gap()).prop_map(|it| [it.0, it.1, it.2].concat());
    proptest::collection::vec(item, 1..4).prop_map(|items| format!("({})", items.join(",")))
}

/// A case with some of its bytes replaced by ones that matter.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let cases = &[
        include_str!("cases/values.stp"),
        include_str!("cases/edition3.stp"),
        include_str!("cases/malformed.stp"),
    ][..];
    let pieces = &[
        "", "'", ";", "/*", "*/", "\\", "(", ")", "#", "=", "\n", "\r", "<", "\\S\\", "é", "\0",
        "ENDSEC;",
    ][..];
    let edit = (
        any::<prop::sample::Index>(),
        0..3usize,
        proptest::sample::select(pieces),
    );
    (
        proptest::sample::select(cases),
        proptest::collection::vec(edit, 1..8),
    )
        .prop_map(|(case, edits)| {
            let mut bytes = case.as_bytes().to_vec();
            for (at, len, piece) in edits {
                let at = 13 + at.index(bytes.len() - 16);
                bytes.splice(at..at + len, piece.bytes());
            }
            bytes
        })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_string_survives(text in string()) {
        prop_assert_eq!(serde_json::from_str::<String>(&through_part21(&text.clone().into())).unwrap(), text);
    }

    #[test]
    fn any_real_survives(real in real()) {
        prop_assert_eq!(through_part21(&real.into()).parse::<f64>().unwrap().to_bits(), real.to_bits());
    }

    #[test]
    fn any_number_is_read_exactly(text in "[+-]?[0-9]{1,12}(\\.[0-9]{0,14}(E[+-]?[0-9]{1,2})?)?") {
        let expected = text.parse::<i64>().map_or_else(|_| Value::from(text.parse::<f64>().unwrap()), Value::from);
        let json = json(&read(file(&format!("#1=HOLDER({text});"))));
        prop_assert!(json.contains(&format!("\"content\":{expected}}}")), "{json}");
    }

    #[test]
    fn a_real_with_more_digits_than_fit_is_rounded_correctly(digits in 1u64 << 53..10u64.pow(19), places in 1..16usize) {
        // The second is half way between two values.
        for (digits, places) in [(digits, places), ((((digits >> 12) | 1 << 52) * 10 + 5), 1)] {
            let mut text = digits.to_string();
            text.insert(text.len() - places, '.');
            let json = json(&read(file(&format!("#1=HOLDER({text});"))));
            let expected = Value::from(text.parse::<f64>().unwrap());
            prop_assert!(json.contains(&format!("\"content\":{expected}}}")), "{text} in {json}");
        }
    }

    #[test]
    fn any_parameter_survives(content in parameter()) {
        prop_assert_eq!(through_part21(&content), content.to_string());
    }

    /// The scanner has a shortcut, which it takes only for a keyword that it has met before.
    #[test]
    fn a_record_reads_alike_whether_or_not_its_keyword_is_new(tokens in tokens()) {
        let after = |first: &str| {
            let model = read(file(&format!("{first}\n#2 = HOLDER({tokens});\n#3=HOLDER(1,2);")));
            (findings(&model), model.record_text(2), model.len())
        };
        prop_assert_eq!(after("#1=HOLDER(1);"), after("#1=ITEM('');"));
    }

    #[test]
    fn a_damaged_file_reads_alike_in_any_chunks(bytes in damaged(), size in 1..200usize) {
        let chunked = read_with(&ReadOptions::new().chunk_size(size), &bytes).unwrap();
        prop_assert_eq!(report(&chunked), report(&read(&bytes)));
    }

    #[test]
    fn a_damaged_file_keeps_its_instances(bytes in damaged()) {
        let model = read(&bytes);
        prop_assert_eq!(read(json(&model)).len(), model.len());
    }
}
