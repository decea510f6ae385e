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
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::{Builder, Checker};

const COMPILED_SEEDS: u64 = 4;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/random");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in 0..COMPILED_SEEDS {
        let checker = Checker::new().text("random.exp", random::schema(seed));
        let path = out.join(format!("seed_{seed}.rs"));
        fs::write(&path, Builder::from(checker).generate()?.code)?;
        writeln!(modules, "pub mod seed_{seed} {{ include!({path:?}); }}")?;
        write!(list, "seed_{seed}::schemas, ")?;
    }
    writeln!(
        modules,
        "pub const BY_SEED: &[fn() -> Vec<express_runtime::Schema>] = &[{list}];"
    )?;
    Ok(fs::write(out.join("compiled.rs"), modules)?)
}
