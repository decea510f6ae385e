//! Generates a Rust module for every schema under `schemas/`.

fn main() -> Result<(), express_codegen::Error> {
    example_schema()?;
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
        // It has no mappings, so ours stay. They cover only what the subsets have.
        Some(library) => support_schemas()
            .fold(builder, express_codegen::Builder::exclude)
            .include(library)
            .allow("unmapped-entity")
            .allow("unmapped-attribute")
            .compile(),
        None => builder.compile(),
    }
}

fn support_schemas() -> impl Iterator<Item = std::path::PathBuf> {
    let entries = std::fs::read_dir("schemas/support")
        .into_iter()
        .flatten()
        .flatten();
    (entries.map(|it| it.path())).filter(|it| it.extension().is_none_or(|it| it != "mapping"))
}

/// The example `variant` extends a SELECT of part 1108. It has a file of its own, as a user's schema
/// would, because an extension changes that SELECT's type for the whole build.
fn example_schema() -> Result<(), express_codegen::Error> {
    const FOLDER: &str = "examples/variant/schema";
    // The library builds without its examples.
    if !std::path::Path::new(FOLDER).is_dir() {
        return Ok(());
    }
    express_codegen::Builder::new()
        .source(FOLDER)
        .include("schemas")
        .embed_mappings()
        .allow("illegal-qualifier")
        .file_name("product_family.rs")
        .compile()
}
