//! Generates code for the first few random schemas.

#[path = "src/random/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "populations are made when the tests run"
)]
mod random;

use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_codegen::{Builder, Checker};

const COMPILED_SEEDS: u64 = 4;
const COMPILED_FORMS: u64 = 2;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/random");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let modules = modules(&out, "seed", (0..COMPILED_SEEDS).map(random::schema))?
        + &modules(
            &out,
            "forms",
            (0..COMPILED_FORMS).map(random::forms::schema),
        )?;
    Ok(fs::write(out.join("compiled.rs"), modules)?)
}

/// A module for each schema, and the constant `BY_NAME` that lists them.
fn modules(
    out: &Path,
    name: &str,
    schemas: impl Iterator<Item = String>,
) -> Result<String, Box<dyn Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    for (seed, schema) in schemas.enumerate() {
        let checker = Checker::new().text("random.exp", schema);
        let path = out.join(format!("{name}_{seed}.rs"));
        fs::write(&path, Builder::from(checker).generate()?.code)?;
        writeln!(modules, "pub mod {name}_{seed} {{ include!({path:?}); }}")?;
        write!(list, "{name}_{seed}::schemas, ")?;
    }
    let name = name.to_uppercase();
    writeln!(
        modules,
        "pub const BY_{name}: &[fn() -> Vec<express_runtime::Schema>] = &[{list}];"
    )?;
    Ok(modules)
}
