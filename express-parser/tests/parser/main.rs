//! Tests through the public API. To add a case, put a file in `errors/` or `format/`.

#[path = "../common/mod.rs"]
mod common;
mod documentation;
mod encoding;
mod files;
mod limits;
mod markup;
mod mending;
mod printing;
mod recovery;
mod rendering;
mod trees;

use express_parser::{Parsed, SourceFile, parse};

fn file(text: &str) -> SourceFile {
    SourceFile::new("test.exp", text)
}

fn parse_body(body: &str) -> Parsed {
    parse(&file(&format!("SCHEMA s;\n{body}\nEND_SCHEMA;")))
}

fn codes(parsed: &Parsed) -> Vec<&'static str> {
    parsed
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.code)
        .collect()
}
