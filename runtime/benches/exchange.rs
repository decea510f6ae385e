//! Times reading and writing: `cargo bench -p express-runtime --bench exchange -- SCHEMA FILE`.

use std::error::Error;
use std::time::{Duration, Instant};

const RUNS: usize = 9;

fn time<T>(
    what: &str,
    mut run: impl FnMut() -> Result<T, express_runtime::Error>,
) -> Result<(), Box<dyn Error>> {
    let mut times = [Duration::ZERO; RUNS];
    for time in &mut times {
        let start = Instant::now();
        let _result = run()?;
        *time = start.elapsed();
    }
    times.sort();
    println!(
        "{what}: median {:.0?}, best {:.0?}",
        times[RUNS / 2],
        times[0]
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .collect();
    let [schema, file] = &arguments[..] else {
        eprintln!("give an EXPRESS file and a model to time");
        return Ok(());
    };
    let schemas = express_interpreter::load(schema)?;
    let schema = schemas.sources().next().ok_or("the file has no schema")?;
    time("read", || schema.read(file))?;
    let model = schema.read(file)?;
    let folder = tempfile::tempdir()?;
    time("write", || {
        let path = tempfile::TempPath::try_from_path(folder.path().join("out.stp"))?;
        model.write(&path).map(|()| path)
    })
}
