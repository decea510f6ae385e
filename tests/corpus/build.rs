//! Generates the bindings that `EXPRESS_BINDINGS` names, such as `ifc4,ap214e3`.
//!
//! A name is that of a long form, or `ap239_mim` for that schema from its short forms.

use std::error::Error;
use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::{Builder, Checker};

const AP239_MIM: &str = "ap239_mim";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=EXPRESS_BINDINGS");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut list) = (String::new(), String::new());
    if let Ok(chosen) = env::var("EXPRESS_BINDINGS") {
        println!("cargo::rerun-if-env-changed=EXPRESS_CORPUS");
        let corpus =
            env::var_os("EXPRESS_CORPUS").ok_or("EXPRESS_BINDINGS needs EXPRESS_CORPUS")?;
        let schemas = PathBuf::from(corpus).join("schemas");
        for name in chosen.split(',') {
            let checker = match name {
                AP239_MIM => Checker::new()
                    .include(schemas.join("library"))
                    .schema("ap239_product_life_cycle_support_mim"),
                long => Checker::new().source(schemas.join(format!("long/{long}.exp"))),
            };
            Builder::from(checker)
                .file_name(format!("{name}.rs"))
                .compile()?;
            writeln!(modules, "mod {name} {{ include!(\"{name}.rs\"); }}")?;
            write!(list, "({name:?}, {name}::schemas), ")?;
        }
    }
    writeln!(modules, "const BINDINGS: &[Bindings] = &[{list}];")?;
    Ok(fs::write(out.join("bindings.rs"), modules)?)
}
