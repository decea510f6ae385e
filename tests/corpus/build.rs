//! Generates the bindings that `EXPRESS_BINDINGS` names, such as `ifc4,ap214e3`.
//!
//! A name is that of a long form, or one in [`SHORT_FORMS`].

use std::error::Error;
use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::{Builder, Checker};

/// Each name, with its library and its schema.
const SHORT_FORMS: [[&str; 3]; 3] = [
    [
        "ap239_mim",
        "schemas/library",
        "ap239_product_life_cycle_support_mim",
    ],
    [
        "ap242_arm",
        "smrl12/library",
        "ap242_managed_model_based_3d_engineering_arm",
    ],
    [
        "ap242_mim",
        "smrl12/library",
        "ap242_managed_model_based_3d_engineering_mim",
    ],
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=EXPRESS_BINDINGS");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut list) = (String::new(), String::new());
    if let Ok(chosen) = env::var("EXPRESS_BINDINGS") {
        println!("cargo::rerun-if-env-changed=EXPRESS_CORPUS");
        let corpus =
            env::var_os("EXPRESS_CORPUS").ok_or("EXPRESS_BINDINGS needs EXPRESS_CORPUS")?;
        let corpus = PathBuf::from(corpus);
        for name in chosen.split(',') {
            let checker = match SHORT_FORMS.iter().find(|it| it[0] == name) {
                Some([_, library, schema]) => Checker::new()
                    .include(corpus.join(library))
                    .schema(*schema)
                    .mend_prefixes(),
                None => Checker::new().source(corpus.join(format!("schemas/long/{name}.exp"))),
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
