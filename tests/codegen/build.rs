//! Generates a module for each file in `cases/`, for the manual's schemas and for a sample of random
//! ones, and a test for each block of code in the manual.

#[path = "src/random_schema.rs"]
mod random_schema;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs, io};

use express_codegen::{Builder, Checker};

const RANDOM_SAMPLES: u64 = 6;
const TESTED_PAGES: [&str; 2] = ["editing", "reading"];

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
        .only(["part"])
        .functions(["total_mass"]);
    let view = Builder::new()
        .source("../schemas/configured_view")
        .include("../../schemas")
        .allow("illegal-qualifier");
    let interpreted = Builder::new()
        .source("interpreted/shop.exp")
        .include("interpreted/library");
    builds.push(("compiled".into(), interpreted.clone()));
    builds.push((
        "interpreted".into(),
        interpreted.interpreted().functions(["doubled"]),
    ));
    builds.push(("limited".into(), limited));
    // Its doc comments must not link to what is left out.
    let remarks = Builder::new().source("cases/remarks.exp").rules(false);
    builds.push(("limited_remarks".into(), remarks.only(["part"])));
    builds.push(("lean".into(), Builder::new().source("api.exp").lean()));
    builds.push(("api".into(), Builder::new().source("api.exp").serde()));
    // `cargo package --workspace` builds this crate alone too, away from the tests that need these.
    if fs::exists("../schemas")? {
        builds.push(("configured_view".into(), view));
        let samples = Builder::new().source("../../docs/samples").serde();
        builds.push(("manual".into(), samples));
    }
    let samples = (0..RANDOM_SAMPLES).fold(Checker::new(), |checker, seed| {
        checker.text(format!("{seed}.exp"), random_schema::text(seed))
    });

    let out = PathBuf::from(env::var("OUT_DIR")?);
    if fs::exists("../schemas")? {
        let tests = TESTED_PAGES.map(tests_of_page).into_iter();
        fs::write(
            out.join("manual_tests.rs"),
            tests.collect::<io::Result<String>>()?,
        )?;
    }
    // Random expressions are suspect by nature, and `compile` would print the warnings.
    fs::write(
        out.join("random.rs"),
        Builder::from(samples).serde().generate()?.code,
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

/// Each block runs alone, with the sample file as `model`.
fn tests_of_page(page: &str) -> io::Result<String> {
    let path = format!("../../docs/{page}.md");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path)?;
    let blocks = text.split("```rust\n").skip(1);
    let test = |(block, number): (&str, u32)| {
        let code = block.split("```").next().unwrap_or_default();
        format!("#[test] fn {page}_{number}() -> Outcome {{ let mut model = sample()?;\n{code} Ok(()) }}\n")
    };
    Ok(blocks.zip(1..).map(test).collect())
}
