//! Each file in `cases/` has its findings and its rewritten text beside it.

use express_runtime::{FindingKind, Model, ReadOptions, Severity, WriteOptions};

use crate::*;

pub fn for_each_case(check: impl Fn(&[u8])) {
    insta::glob!("cases/*.stp", |path| check(&std::fs::read(path).unwrap()));
}

#[test]
fn reads_as_expected() {
    insta::glob!("cases/*.stp", |path| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let report = report(&schema().read(path).unwrap());
        insta::with_settings!({snapshot_path => "cases", prepend_module_to_snapshot => false, snapshot_suffix => "", omit_expression => true}, {
            insta::assert_snapshot!(name, report);
        });
    });
}

#[test]
fn writing_twice_gives_the_same_bytes() {
    for_each_case(|bytes| {
        let once = part21(&read(bytes));
        assert_eq!(part21(&read(&once)), once);
    });
}

#[test]
fn faulty_text_is_cut_alike_in_latin_1_and_in_utf_8() {
    let text = file(&format!("#1=ITEM(''@);ITEM({}'');", "ÿ".repeat(200)));
    let latin_1: Vec<_> = text.chars().map(|c| c as u8).collect();
    assert_eq!(part21_bytes(&read(&latin_1)), latin_1);
    assert_eq!(part21(&read(&text)), text);
}

#[test]
fn faulty_text_without_an_end_is_kept_when_it_gets_new_neighbours() {
    let open_word = file("").replace("HEADER;\n", "HEADER;\nLOST\nHEADER;\nOTHER();\n");
    let open_string =
        file("ITEM('lost\nHEADER;\nOTHER('');\nENDSEC;\nDATA;\n#1=OWNED(1);\nlost');");
    for text in [open_word, open_string] {
        let once = part21(&read(text));
        assert!(once.contains("LOST") || once.contains("#1=OWNED(1);\nlost');"));
        assert_eq!(
            part21(&read(&once)).replace('\n', ""),
            once.replace('\n', "")
        );
    }
}

#[test]
fn half_an_end_marker_does_not_swallow_the_end_of_its_section() {
    let text = file("END-");
    assert_eq!(part21(&read(&text)), text);
}

#[test]
fn a_faulty_record_keeps_a_number_that_is_broken_across_lines() {
    let model = read(file("#1\n2=ITEM(,);"));
    assert_eq!(part21(&model), file("#12=ITEM(,);"));
    assert!(model.instance(12).is_some());

    let in_header = read(file("").replace("HEADER;", "HEADER;#\n8=ITEM(,);"));
    assert_eq!(part21(&read(json(&in_header))), part21(&in_header));
}

#[test]
fn json_loses_nothing() {
    for_each_case(|bytes| {
        let model = read(bytes);
        let back = read(json(&model));
        assert_eq!(part21(&back), part21(&model));
        assert_eq!(json(&back), json(&model));
    });
}

#[test]
fn where_chunks_are_cut_does_not_matter() {
    for_each_case(|bytes| {
        let expected = report(&read(bytes));
        for size in 1..120 {
            let model = read_with(&ReadOptions::new().chunk_size(size), bytes).unwrap();
            assert_eq!(report(&model), expected, "chunks of {size}");
        }
    });
}

#[test]
fn line_ends_do_not_matter() {
    for_each_case(|bytes| {
        for end in [&b"\r\n"[..], b"\r"] {
            let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
            assert_eq!(report(&read(lines.join(end))), report(&read(bytes)));
        }
    });
}

#[test]
fn lines_may_break_anywhere() {
    let text = include_str!("cases/values.stp").replace('\n', "");
    let expected = read(&text);
    for width in 1..80 {
        let lines: Vec<_> = text.as_bytes().chunks(width).collect();
        let model = read(lines.join(&b'\n'));
        assert_eq!(report(&model), report(&expected), "lines of {width}");
    }
}

#[test]
fn a_file_cut_anywhere_keeps_its_whole_records() {
    let text = part21(&read(include_str!("cases/values.stp")));
    for end in "ISO-10303-21;".len()..text.trim_end().len() {
        let cut = &text[..end];
        let model = read(cut);
        let last = model.read_findings().last().unwrap();
        assert_eq!(
            (last.severity(), last.kind()),
            (Severity::Error, FindingKind::Syntax)
        );
        assert!(
            last.message()
                .contains(&format!("ends on line {},", cut.lines().count())),
            "{last} in {cut}"
        );
        let rewritten = part21(&model);
        let mut whole = cut
            .split_inclusive('\n')
            .filter(|line| line.starts_with('#') && line.ends_with('\n'));
        assert!(whole.all(|line| rewritten.contains(line)), "{cut}");
    }
}

#[test]
fn short_names_are_written_on_request() {
    let model = read(file("#1=HOLDER(LENGTH(1.));\n#2=ITEM('');"));
    assert_eq!(
        written(&model, &WriteOptions::new().short_names(true)),
        file("#1=HLDR(LNGTH(1.));\n#2=ITEM('');")
    );
}

#[test]
fn a_signature_is_dropped_with_a_warning() {
    let model = read(include_str!("cases/edition3.stp"));
    let warnings = model.write_warnings(&WriteOptions::new());
    assert!(warnings.iter().any(|it| it.message().contains("SIGNATURE")));
    assert!(!part21(&model).contains("SIGNATURE"));
    assert!(json(&model).contains("\"signatures\""));
}

#[test]
fn comments_are_dropped_with_a_warning() {
    let lines = |text: String| {
        let warnings = read(text).write_warnings(&WriteOptions::new());
        Vec::from_iter(warnings.iter().map(|it| it.line().unwrap()))
    };
    assert_eq!(lines(file("#1=ITEM('/* no comment */');")), [0; 0]);
    assert_eq!(lines(file("#1=ITEM(/* a */'');\n/* b */")), [8]);
    assert_eq!(lines(file("#1=ITEM('');\n/* b */\n#2=ITEM('');")), [9]);
    assert_eq!(lines(file("").replace("HEADER;", "HEADER;/**/")), [2]);
    assert_eq!(lines(file("") + "/* last */"), [11]);
}

#[test]
fn a_new_file_names_its_schema_and_is_valid() {
    let mut model = Model::new(&schema());
    model.header_mut().set_name("näme").set_author(["a", "b"]);
    let back = read(part21(&model));
    assert_eq!(findings(&back), "");
    assert_eq!(
        back.header().schema_identifiers(),
        ["SHOP { 1 0 10303 999 1 1 2 }"]
    );
    assert_eq!(back.header().name(), "näme");
    assert_eq!(back.header().author(), ["a", "b"]);
}

#[test]
fn another_schema_or_version_is_a_warning() {
    let warnings = |entry: &str| findings(&read(file("").replace("SHOP", entry)));
    assert_eq!(warnings("shop {1 0 10303 999 1 1 2}"), "");
    assert_eq!(
        warnings("SHOP { iso standard 10303 part(999) version(1) schema(1) mim(2) }"),
        ""
    );
    assert!(
        warnings("SHOP { 1 0 10303 999 2 1 2 }")
            .starts_with("warning[header] line 5: FILE_SCHEMA is for")
    );
    assert!(warnings("STORE").starts_with("warning[header] line 5: FILE_SCHEMA names STORE,"));
    assert!(warnings("").starts_with("warning[header] line 5: FILE_SCHEMA names no schema,"));
}
