//! Times the parser on the long schemas of the corpus: `cargo bench -p express-parser`.
//! Add `--profile dev` for the speed that a build script sees.

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use express_parser::{SourceFile, parse, schema_names};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corpus = std::env::var_os("EXPRESS_CORPUS").ok_or("set EXPRESS_CORPUS")?;
    let entries = std::fs::read_dir(Path::new(&corpus).join("schemas/long"))?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let bytes = std::fs::read(&path)?;
        let file = SourceFile::from_bytes(&path, &bytes);
        println!(
            "{:14} {:5} kB  decode {:8.1?}  scan {:8.1?}  parse {:8.1?}",
            path.file_name().unwrap_or_default().to_string_lossy(),
            bytes.len() / 1000,
            best_time(|| SourceFile::from_bytes(&path, &bytes)),
            best_time(|| schema_names(file.text())),
            best_time(|| parse(&file)),
        );
    }
    Ok(())
}

fn best_time<T>(work: impl Fn() -> T) -> Duration {
    let time = |_| {
        let start = Instant::now();
        let _result = black_box(work());
        start.elapsed()
    };
    (0..5).map(time).min().unwrap_or_default()
}
