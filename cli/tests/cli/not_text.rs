//! Files that are not the text that their name promises.

use crate::*;

const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
const PAGE: &str = "\n<!DOCTYPE html>\n<html><body>Sign in</body></html>\n";

#[test]
fn a_pointer_or_a_page_in_place_of_a_schema_is_named() {
    let folder = Folder::new();
    for (content, cause) in [(POINTER, "Git LFS pointer"), (PAGE, "HTML page")] {
        folder.write("lib/base.exp", content);
        folder.write("top.exp", "SCHEMA top; USE FROM base; END_SCHEMA;");
        for (status, command) in [
            (1, "check lib/base.exp"),
            (1, "fmt lib"),
            (1, "check -I lib top.exp"),
            (2, "validate --schema lib/base.exp good.stp"),
            (2, "validate -I lib good.stp"),
            (2, "extract lib/base.exp -o out"),
        ] {
            let run = folder.run(status, command);
            assert!(run.err.contains(cause), "{run:#?}");
        }
    }
}

#[test]
fn a_document_that_is_not_text_is_named() {
    let folder = Folder::new();
    for (content, cause) in [
        ("%PDF-1.7\n*)\nSCHEMA s;\nEND_SCHEMA;\n(*\n", "pdftotext"),
        (
            "PK\x03\x04 [Content_Types].xml word/document.xml",
            "Word document",
        ),
    ] {
        folder.write("standard", content);
        assert!(folder.run(2, "extract standard -o out").err.contains(cause));
    }
}

#[test]
fn the_metadata_files_of_macos_are_no_schemas() {
    let folder = Folder::new();
    for name in ["._shop.exp", "._shop.mapping"] {
        folder.write(name, "\0\x05\x16\x07\0\x02\0\0Mac OS X");
    }
    assert!(folder.run(0, "check .").err.contains("checked 1 file"));
    folder.run(0, "fmt .");
    folder.run(0, "validate --schema . good.stp");
}
