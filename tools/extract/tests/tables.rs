//! Mapping tables in ISO's XML.

use std::fmt::Write;

use express_extract::{SourceFile, extract_mapping};

const TABLE: &str = include_str!("documents/pipe_run.xml");

fn report(text: &str) -> Option<String> {
    match extract_mapping(&SourceFile::new("module.xml", text)) {
        Ok(mapping) => mapping.map(|mapping| {
            let mut report = format!("{}\n{}\n", mapping.file_name(), mapping.text());
            mapping
                .prose()
                .iter()
                .for_each(|it| writeln!(report, "{it}").unwrap());
            report
        }),
        Err(error) => Some(format!("line {}: {}", error.position().line, error.message)),
    }
}

#[test]
fn a_table_becomes_a_mapping_and_a_list_of_its_prose() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path("documents");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!("pipe_run_table", report(TABLE).unwrap()));
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let windows = format!("\u{feff}{}", TABLE.replace('\n', "\r\n"));
    assert_eq!(report(&windows), report(TABLE));
}

#[test]
fn other_documents_are_left_alone() {
    for text in [
        "",
        "*)\nSCHEMA s;",
        "<html><module name='a'/></html>",
        "a <module name='a'/>",
    ] {
        assert_eq!(report(text), None);
    }
}

#[test]
fn a_faulty_document_is_an_error_with_its_line() {
    let deep = format!("<module name='a'>\n{}", "<b>".repeat(100_000));
    for (text, error) in [
        (
            "<module name='a'>\n<ae>",
            "line 2: the file ends inside the element `ae`, which starts on line 2",
        ),
        (
            "\n<module name='../a'/>",
            "line 2: the module needs a `name` attribute that is made of letters, digits and `_`",
        ),
        (&deep, "line 2: nesting exceeds the limit of 128 levels"),
    ] {
        assert_eq!(report(text).unwrap(), error);
    }
    for text in [
        "<module name='a'>\n</ae>",
        "<module name='a'>\n<ae a=b/>",
        "<module name='a'>\n&#xD800;",
    ] {
        assert!(report(text).unwrap().starts_with("line 2: "), "{text}");
    }
}

#[test]
fn a_table_that_is_cut_short_is_never_converted() {
    for (end, _) in TABLE.trim_end().char_indices() {
        let outcome = extract_mapping(&SourceFile::new("module.xml", &TABLE[..end]));
        assert!(!matches!(outcome, Ok(Some(_))), "cut at {end}");
    }
}
