//! Turns each `cases/TOPIC/NAME.exp` into generated code and a test.

use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut modules = String::new();
    for topic in entries(Path::new("cases"))? {
        writeln!(modules, "pub mod {} {{", stem(&topic))?;
        let folder = out.join(&topic);
        fs::create_dir_all(&folder)?;
        for path in entries(&topic)? {
            if path.extension().is_some_and(|it| it == "exp") {
                modules += &case(&path, &out.join(&path))?;
            }
        }
        modules += "}\n";
    }
    Ok(fs::write(out.join("cases.rs"), modules)?)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().display().to_string()
}

/// The module of one case.
fn case(source: &Path, expanded: &Path) -> Result<String, Box<dyn Error>> {
    let written = fs::read_to_string(source)?;
    let (text, claims) = expand(&written);
    fs::write(expanded, text)?;
    let annex = expanded.with_extension("annex");
    match fs::read(source.with_extension("annex")) {
        Ok(bytes) => fs::write(annex, bytes)?,
        Err(_) if annex.exists() => fs::remove_file(annex)?,
        Err(_) => {}
    }
    let code = expanded.with_extension("rs");
    let generated = express_codegen::Builder::new().source(expanded).generate();
    fs::write(&code, generated?.code)?;
    Ok(format!(
        "pub mod {name} {{
            include!({code:?});
            pub const CASE: crate::Case = crate::Case {{
                source: {source:?}, expanded: {expanded:?}, claims: &{claims:?}, generated: schemas,
            }};
            #[test]
            fn conforms() {{ CASE.run(); }}
        }}\n",
        name = stem(source),
    ))
}

/// A line, the value that is claimed there, and the remark that cites its clause.
type Claim<'a> = (usize, &'static str, &'a str);

/// Replaces each claim by four rules on the same line, and lists the claims.
fn expand(text: &str) -> (String, Vec<Claim<'_>>) {
    const VALUES: [(&str, &str); 4] = [
        ("; -- TRUE", "true"),
        ("; -- FALSE", "false"),
        ("; -- UNKNOWN", "unknown"),
        ("; -- ?", "indeterminate"),
    ];
    let (mut expanded, mut claims, mut clause) = (String::new(), Vec::new(), "");
    for (line, n) in text.lines().zip(1..) {
        let remark = line.trim().strip_prefix("-- ").unwrap_or_default();
        if remark.starts_with(|c: char| c.is_ascii_digit()) {
            clause = remark;
        }
        let claim = (VALUES.iter())
            .find_map(|&(remark, value)| Some((line.trim().strip_suffix(remark)?, value)));
        match claim {
            Some((e, value)) => {
                claims.push((n, value, clause));
                expanded += &format!(
                    "line_{n}_is_true: NOT ({e}); line_{n}_is_false: {e}; \
                     line_{n}_is_unknown: ({e}) <> UNKNOWN; \
                     line_{n}_is_indeterminate: EXISTS({e});"
                );
            }
            None => expanded += line,
        }
        expanded.push('\n');
    }
    (expanded, claims)
}
