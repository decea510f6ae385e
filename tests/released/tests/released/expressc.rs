//! Today's `expressc`. Cargo gives the path of a command only to the tests of its own package.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;

static EXPRESSC: LazyLock<PathBuf> = LazyLock::new(|| {
    // Naming a test selects the features of `cargo test`, so nothing is built twice.
    let output = Command::new(env!("CARGO"))
        .args([
            "build",
            "--bin=expressc",
            "--test=released",
            "--message-format=json",
        ])
        .arg("--target-dir")
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap())
        .current_dir(crate::root())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let built = json_lines(&output.stdout)
        .into_iter()
        .find(|it| it["target"]["name"] == "expressc" && it["executable"].is_string());
    built.unwrap()["executable"].as_str().unwrap().into()
});

/// `arguments` are separated by blanks.
pub fn run(folder: &Path, arguments: &str) -> Output {
    let root = crate::root().to_str().unwrap();
    Command::new(&*EXPRESSC)
        .args(
            arguments
                .split_whitespace()
                .map(|it| it.replace(crate::PROJECT, root)),
        )
        .env_remove("EXPRESS_PATH")
        .env("EXPRESS_CACHE", "no such folder")
        .current_dir(folder)
        .output()
        .unwrap()
}

pub fn json_lines(printed: &[u8]) -> Vec<Value> {
    let lines = str::from_utf8(printed).unwrap().lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}
