//! The compiler and the engine on published tables, libraries and files.

mod draft;
mod products;
mod samples;

use std::path::{Path, PathBuf};

use express_interpreter::Schemas;
use express_mapping::Mapping;
use express_mapping::compiler::Outcome;

fn corpus() -> PathBuf {
    let folder = std::env::var_os("EXPRESS_CORPUS");
    folder.expect("EXPRESS_CORPUS is not set").into()
}

fn schemas() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../schemas")
}

fn mappings(outcome: Outcome) -> Vec<Mapping> {
    let errors = outcome
        .schemas
        .diagnostics
        .iter()
        .filter(|it| it.is_error());
    let errors: Vec<_> = errors.collect();
    let program = outcome
        .schemas
        .program
        .unwrap_or_else(|| panic!("{errors:?}"));
    let schemas = Schemas::from(program);
    let mappings = outcome.mappings.iter().map(|compiled| {
        let [arm, mim] = [&compiled.arm, &compiled.mim].map(|it| schemas.get(it).unwrap());
        Mapping::new(&compiled.plan, arm, mim).unwrap()
    });
    mappings.collect()
}
