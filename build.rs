//! Generates a Rust module for every schema under `schemas/`.

fn main() -> Result<(), express_codegen::Error> {
    let builder = express_codegen::Builder::new()
        .source("schemas")
        .embed_mappings()
        // The ISO listings use group references as values, and are shipped as published.
        .allow("illegal-qualifier")
        // The support schemas are subsets, and may grow.
        .non_exhaustive_selects();
    // The published library can stand in for our subsets of it.
    println!("cargo::rerun-if-env-changed=EXPRESS_LIBRARY");
    match std::env::var_os("EXPRESS_LIBRARY") {
        Some(library) => builder
            .exclude("schemas/support")
            .include(library)
            .compile(),
        None => builder.compile(),
    }
}
