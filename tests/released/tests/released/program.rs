//! Builds each release's program against this checkout, as a crate outside the workspace.

use std::fs;
use std::path::Path;
use std::process::Command;

use walkdir::WalkDir;

use crate::{PROJECT, name_of, releases, root, text_of};

fn copy_to(copy: &Path, program: &Path) {
    for entry in WalkDir::new(program).min_depth(1) {
        let entry = entry.unwrap();
        let path = copy.join(entry.path().strip_prefix(program).unwrap());
        if entry.file_type().is_dir() {
            fs::create_dir(path).unwrap();
        } else {
            fs::write(path, fs::read(entry.path()).unwrap()).unwrap();
        }
    }
    let project = root().to_str().unwrap().replace('\\', "/");
    let manifest = text_of(program.join("Cargo.toml")).replace(PROJECT, &project);
    fs::write(copy.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), copy.join("Cargo.lock")).unwrap();
}

/// Gives Cargo's log.
fn run(folder: &Path) -> String {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--color=never"])
        // The generator's tests build most of the same dependencies there.
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside"),
        )
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env_remove("CARGO_TERM_QUIET")
        .current_dir(folder)
        .output()
        .unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{log}");
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "compat: ok\n");
    log
}

#[test]
fn code_that_a_release_generated_still_compiles() {
    for release in releases() {
        let copy = tempfile::tempdir().unwrap();
        copy_to(copy.path(), &release.join("committed"));
        run(copy.path());
    }
}

#[test]
fn each_program_runs_and_is_then_up_to_date() {
    for release in releases() {
        let copy = tempfile::Builder::new()
            .prefix(name_of(&release))
            .tempdir()
            .unwrap();
        copy_to(copy.path(), &release.join("program"));
        assert!(run(copy.path()).contains("Compiling"));
        fs::write(copy.path().join("output"), "").unwrap();
        let log = run(copy.path());
        assert!(!log.contains("Compiling"), "{log}");
    }
}
