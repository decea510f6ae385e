//! Input that is made to be expensive.

use express_runtime::{Error, ReadLimit, ReadOptions};

use crate::*;

fn nested(open: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), "1".into(), close.repeat(depth)].concat()
}

fn assert_too_deep(text: &str) {
    let error = schema().read_bytes(text).unwrap_err();
    assert!(
        matches!(
            error,
            Error::OverLimit {
                limit: ReadLimit::Nesting,
                value: 64,
                ..
            }
        ),
        "{error}"
    );
    assert!(error.to_string().contains("--max-nesting"));
}

#[test]
fn nesting_stops_at_its_limit() {
    let deep = nested("(", ")", 200_000);
    assert_too_deep(&file(&format!("#1=HOLDER({deep});")));
    assert_too_deep(&file(&format!(
        "#1=HOLDER({});",
        nested("A(", ")", 200_000)
    )));
    assert_too_deep(&file("").replace("('SHOP')", &deep));
    assert_too_deep(&file("").replace("DATA;", &format!("ANCHOR;<a>={deep};ENDSEC;DATA;")));
    assert_too_deep(&json(&read(file("#1=HOLDER(77);"))).replace("77", &nested("[", "]", 200_000)));
}

#[test]
fn the_deepest_nesting_fits_on_the_stack() {
    let options = ReadOptions::new().max_nesting(u32::MAX);
    let text = |depth| file(&format!("#1=HOLDER({});", nested("(", ")", depth)));
    let ceiling = ReadOptions::NESTING_CEILING as usize;
    let model = read_with(&options, text(ceiling)).unwrap();
    assert_eq!(
        part21(&read_with(&options, json(&model)).unwrap()),
        text(ceiling)
    );
    assert!(read_with(&options, text(ceiling + 1)).is_err());
}

#[test]
fn combinations_stop_at_their_limit() {
    let record = |number: u32| {
        let mut tags: Vec<_> = (0..schema::TAGS)
            .filter(|tag| number >> tag & 1 == 1)
            .map(|tag| format!("TAG_{tag}()"))
            .collect();
        tags.sort();
        format!("#{number}=({});\n", tags.concat())
    };
    let text = file(&(1..=300).map(record).collect::<String>());
    let error = read_with(&ReadOptions::new().max_combinations(299), &text).unwrap_err();
    assert!(
        matches!(
            error,
            Error::OverLimit {
                limit: ReadLimit::Combinations,
                line: Some(307),
                ..
            }
        ),
        "{error}"
    );
    assert_eq!(
        read_with(&ReadOptions::new().max_combinations(300), &text)
            .unwrap()
            .len(),
        300
    );
}

#[test]
fn findings_beyond_the_limit_are_counted() {
    let records: String = (1..=50)
        .map(|number| format!("#{number}=GADGET();\n"))
        .collect();
    let model = read_with(&ReadOptions::new().max_findings(3), file(&records)).unwrap();
    assert_eq!((model.len(), model.read_findings().len()), (50, 4));
    assert!(model.read_findings()[3].message().starts_with("47 more"));
}

/// Each of these would be scanned to the end of the file by a reader that takes square time.
#[test]
fn many_open_strings_and_comments_are_read() {
    for body in [
        "ITEM(/*",
        "ITEM('a);",
        "HOLDER((',',',",
        "HOLDER(<",
        "HOLDER(\"",
    ] {
        let records: String = (1..=20_000)
            .map(|number| format!("#{number}={body}\n"))
            .collect();
        let model = read(file(&records));
        assert!(
            !model.is_empty() && findings(&model).starts_with("error[syntax] #1, line 8"),
            "{body}"
        );
    }
}

#[test]
fn long_values_and_large_numbers_survive() {
    let list = vec!["#18446744073709551615"; 70_000].join(",");
    let text = file(&format!(
        "#18446744073709551615=POINT('{}',({list}));\n#1=HOLDER(#281474976710656);",
        ";\n".replace('\n', "#").repeat(300_000)
    ));
    let model = read(&text);
    assert_eq!(findings(&model), "");
    assert!(part21(&model) == text);
}
