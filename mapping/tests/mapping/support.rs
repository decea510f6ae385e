//! Loads modules.

use std::path::{Path, PathBuf};

use express_semantics::{Checker, Program};

/// A path from the root of the repository.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(relative)
}

/// The folders of every module that the tests use.
pub fn folders() -> Vec<PathBuf> {
    let folders = [
        "schemas",
        "tests/schemas/configured_view",
        "mapping/tests/notation",
    ];
    folders.map(path).into()
}

pub fn program() -> Program {
    let checker = folders().into_iter().fold(Checker::new(), Checker::source);
    let outcome = checker.check().unwrap();
    assert_eq!(outcome.diagnostics, []);
    outcome.program.unwrap()
}

/// Compares text with the `.snap` file beside its input.
pub fn expect(input: &Path, text: &str) {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(input.parent().unwrap());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let name = input.file_stem().unwrap().to_str().unwrap();
    settings.bind(|| insta::assert_snapshot!(name, text));
}
