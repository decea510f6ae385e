//! Parses, formats and checks a schema, and runs its rules.

#![no_main]

#[path = "../../../express-parser/tests/common/mod.rs"]
mod formatting;

use express_fuzz::{load, render, validate};
use express_parser::ast::Declaration;
use express_parser::{SourceFile, parse};
use express_semantics::Checker;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = SourceFile::from_bytes("fuzzed.exp", bytes);
    let parsed = parse(&file);
    render(&parsed.diagnostics);
    if !parsed.has_errors() {
        formatting::checked_format(&file);
    }
    let Some((schemas, _)) = load(&Checker::new().text(file.path(), file.text())) else {
        return;
    };
    for schema in &parsed.schemas {
        // Rules run even on a record that has too few values.
        let mut text = String::from("ISO-10303-21;HEADER;ENDSEC;DATA;");
        for (number, declaration) in (1..).zip(&schema.declarations) {
            if let Declaration::Entity(entity) = declaration {
                text += &format!("#{number}={}(#1,2,'c');", entity.name);
            }
        }
        let schema = schemas.get(schema.name.as_str()).unwrap();
        validate(&schema.read_bytes(text).unwrap());
    }
});
