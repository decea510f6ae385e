//! `public-names plain|shipped SOURCE [INCLUDE]...` prints the public items of the generated code.
//!
//! It exits with 1 if the schemas do not compile. Releases build it too, so it keeps to their API.

mod items;

use std::error::Error;
use std::io::{self, Write};

use express_codegen::Builder;

const USAGE: &str = "usage: public-names plain|shipped SOURCE [INCLUDE]...";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [style, source, includes @ ..] = &arguments[..] else {
        return Err(USAGE.into());
    };
    let builder = includes
        .iter()
        .fold(Builder::new().source(source), Builder::include);
    let builder = match &**style {
        // Rules have no public names, and are most of the code.
        "plain" => builder.rules(false),
        "shipped" => builder.embed_mappings().non_exhaustive_selects(),
        _ => return Err(USAGE.into()),
    };
    let file = syn::parse_file(&builder.generate()?.code).expect("generated code is Rust");
    Ok(writeln!(
        io::stdout(),
        "{}",
        items::promises(&file).join("\n")
    )?)
}
