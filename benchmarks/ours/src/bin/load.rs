//! `load SCHEMA FILE` does what `expressc validate --schema` does before it validates.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, schema, file] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: load SCHEMA FILE".into());
    };
    let schemas = express_interpreter::load(schema)?;
    let model = schemas.sources().next().ok_or("no schema")?.read(file)?;
    println!("instances {}", model.len());
    // Freeing would only lengthen the baseline.
    std::process::exit(0)
}
