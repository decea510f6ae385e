//! Each made-up document in `documents/` against the `.snap` file beside it.

use express_extract::{Extraction, SourceFile, extract};

fn extract_text(text: &str) -> Extraction {
    extract(&SourceFile::new("part.txt", text))
}

#[test]
fn documents() {
    insta::glob!("documents/*.md", |path| {
        let extraction = extract(&SourceFile::read(path).unwrap());
        let mut report = Vec::new();
        report.extend(extraction.repairs.iter().map(ToString::to_string));
        report.extend(extraction.omissions.iter().map(ToString::to_string));
        report.extend(
            extraction
                .schemas
                .iter()
                .map(|schema| format!("\n==> {}\n{}", schema.file_name(), schema.text())),
        );
        insta::with_settings!({ snapshot_path => "documents", prepend_module_to_snapshot => false, omit_expression => true, snapshot_suffix => "" }, {
            insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), report.join("\n"));
        });
    });
}

#[test]
fn a_sound_listing_is_not_touched() {
    let listing = "schema s;\nentity e; a : set of string; where x in a; 'it’s' like '\\_'; end_entity;\nend_schema;";
    let extraction = extract_text(&format!("See x_in_a.\r\n*)\r\n{listing}\r\n(*"));
    assert_eq!(extraction.repairs, []);
    assert_eq!(
        extraction.schemas[0].text(),
        format!("-- part.txt, line 3\n\n{listing}\n")
    );
}

#[test]
fn a_schema_name_cannot_choose_a_path() {
    let long = "x".repeat(300);
    let names = [
        "../up",
        "/root",
        "a/../../b",
        "C:\\d",
        "NUL",
        "com1",
        "A",
        &long,
    ];
    let text = names
        .map(|name| format!("*)\nSCHEMA {name};\nEND_SCHEMA;\n(*\n"))
        .concat();
    let extraction = extract_text(&text);
    let files: Vec<_> = extraction
        .schemas
        .iter()
        .map(|schema| schema.file_name())
        .collect();
    assert_eq!(
        files,
        [
            "a.exp",
            "c.exp",
            "nul-1.exp",
            "com1-1.exp",
            "a-2.exp",
            &format!("{}.exp", &long[..200])
        ]
    );
    assert_eq!(extraction.omissions.len(), 2);
}

#[test]
fn control_characters_stay_out_of_reports_and_remarks() {
    let text = "*)\nSCHEMA s;\n# \u{1b}[2J\nEND_SCHEMA;\n(*\n";
    let extraction = extract(&SourceFile::new("a\nENTITY b.txt", text));
    assert_eq!(
        extraction.repairs[0].to_string(),
        r"line 3: interruption: removed `# \u{1b}[2J`"
    );
    assert!(
        extraction.schemas[0]
            .text()
            .starts_with("-- a\\nENTITY b.txt, line 2\n")
    );
}

#[test]
fn a_document_cut_anywhere_reports_only_lines_that_it_has() {
    let text = include_str!("documents/pipe_run.md");
    for (at, _) in text.char_indices().step_by(3) {
        for part in [&text[..at], &text[at..]] {
            let lines = 1..=part.lines().count();
            assert!(
                extract_text(part)
                    .repairs
                    .iter()
                    .all(|repair| lines.contains(&repair.line))
            );
        }
    }
}
