//! Generates a module for each file in `cases/`, and for a sample of random schemas.

#[path = "src/random_schema.rs"]
mod random_schema;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::{Builder, Checker};

const RANDOM_SAMPLES: u64 = 6;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    let mut builds = Vec::new();
    for entry in fs::read_dir("cases")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "exp") {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            builds.push((name.into_owned(), Builder::new().source(&path)));
        }
    }
    let limited = Builder::new()
        .source("cases/rules.exp")
        .rules(false)
        .only(["part"]);
    let view = Builder::new()
        .source("../schemas/configured_view")
        .include("../../schemas")
        .allow("illegal-qualifier");
    builds.push(("limited".into(), limited));
    // `cargo package --workspace` builds this crate alone too, away from the tests that need the view.
    if fs::exists("../schemas")? {
        builds.push(("configured_view".into(), view));
    }
    let samples = (0..RANDOM_SAMPLES).fold(Checker::new(), |checker, seed| {
        checker.text(format!("{seed}.exp"), random_schema::text(seed))
    });

    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Random expressions are suspect by nature, and `compile` would print the warnings.
    fs::write(
        out.join("random.rs"),
        Builder::from(samples).generate()?.code,
    )?;
    let module =
        |name: &str| format!("/// Generated.\npub mod {name} {{ include!(\"{name}.rs\"); }}\n");
    let mut modules = module("random");
    for (name, builder) in builds {
        builder.file_name(format!("{name}.rs")).compile()?;
        modules += &module(&name);
    }
    Ok(fs::write(out.join("modules.rs"), modules)?)
}
