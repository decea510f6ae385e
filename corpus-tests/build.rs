//! Generates bindings for the corpus schemas that `EXPRESS_BINDINGS` names: `ifc4,ap214e3`, or `all`.

use std::error::Error;
use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=EXPRESS_BINDINGS");
    let (mut modules, mut list) = (String::new(), String::new());
    for (name, path) in chosen_schemas()? {
        let file = format!("{name}.rs");
        let generated = express_codegen::Builder::new().source(&path).generate()?;
        println!("cargo::rerun-if-changed={}", path.display());
        fs::write(out_dir()?.join(&file), generated.code)?;
        writeln!(modules, "mod {name} {{ include!({file:?}); }}")?;
        write!(list, "({name:?}, {name}::schemas), ")?;
    }
    writeln!(modules, "const BINDINGS: &[Bindings] = &[{list}];")?;
    Ok(fs::write(out_dir()?.join("bindings.rs"), modules)?)
}

fn out_dir() -> Result<PathBuf, env::VarError> {
    env::var("OUT_DIR").map(PathBuf::from)
}

fn chosen_schemas() -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    let Ok(chosen) = env::var("EXPRESS_BINDINGS") else { return Ok(Vec::new()) };
    println!("cargo::rerun-if-env-changed=EXPRESS_CORPUS");
    let corpus = env::var_os("EXPRESS_CORPUS").ok_or("EXPRESS_BINDINGS needs EXPRESS_CORPUS")?;
    let folder = PathBuf::from(corpus).join("schemas/long");
    let mut names: Vec<_> = chosen.split(',').map(str::to_owned).collect();
    if chosen == "all" {
        names.clear();
        for entry in fs::read_dir(&folder)? {
            names.extend(entry?.file_name().to_string_lossy().strip_suffix(".exp").map(str::to_owned));
        }
        names.sort();
    }
    Ok(names.into_iter().map(|name| (name.clone(), folder.join(name + ".exp"))).collect())
}
