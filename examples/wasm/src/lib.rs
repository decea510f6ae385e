//! Validates a STEP or IFC file inside a WebAssembly module. `validator.js` is the other half.

mod exports;

use std::error::Error;

use express_interpreter::Checker;
use express_runtime::{ReadOptions, Report, Schema};
use express_semantics::SourceFile;

/// Interprets the EXPRESS file if there is one, and otherwise runs the shipped modules' generated code.
fn validate(model: &[u8], express: Option<&SourceFile>) -> Result<Report, Box<dyn Error>> {
    let input = ReadOptions::new().open_reader(model)?;
    let schemas = match express {
        Some(file) => interpreted(file)?,
        None => generated_modules::schemas(),
    };
    let names: Vec<_> = input.header().schema_names().collect();
    let is_named = |it: &&Schema| {
        names
            .iter()
            .any(|name| it.name().eq_ignore_ascii_case(name))
    };
    let schema = match &schemas[..] {
        [only] => only,
        several => (several.iter().find(is_named)).ok_or_else(|| {
            format!("no schema has a name among {names:?}, which FILE_SCHEMA gives")
        })?,
    };
    Ok(input.read(schema)?.validate())
}

fn interpreted(file: &SourceFile) -> Result<Vec<Schema>, express_interpreter::Error> {
    let schemas = express_interpreter::load_with(&Checker::new().text(file.path(), file.text()))?;
    Ok(schemas.sources().cloned().collect())
}
