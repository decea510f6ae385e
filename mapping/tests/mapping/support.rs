//! Loads modules, and shows models.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use express_interpreter::Schemas;
use express_mapping::Mapping;
use express_mapping::compiler::{Compiled, Outcome, check};
use express_runtime::{Model, WriteOptions};
use express_semantics::Checker;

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

/// The mapping of the module whose ARM has this name and `_arm`.
pub fn mapping(module: &str) -> &'static Mapping {
    static ALL: LazyLock<Vec<Mapping>> = LazyLock::new(|| {
        let checker = Checker::new().allow("illegal-qualifier");
        let outcome = check(&folders().into_iter().fold(checker, Checker::source)).unwrap();
        assert_eq!(outcome.schemas.diagnostics, []);
        load(outcome)
    });
    let arm = format!("{module}_arm");
    ALL.iter()
        .find(|it| it.arm().name().eq_ignore_ascii_case(&arm))
        .unwrap()
}

pub fn load(outcome: Outcome) -> Vec<Mapping> {
    let diagnostics = outcome.schemas.diagnostics.iter();
    let errors: Vec<_> = diagnostics.filter(|it| it.is_error()).collect();
    let program = outcome.schemas.program;
    let schemas = Schemas::from(program.unwrap_or_else(|| panic!("{errors:?}")));
    let load = |it: &Compiled| {
        let [arm, mim] = [&it.arm, &it.mim].map(|name| schemas.get(name).unwrap());
        Mapping::new(&it.plan, arm, mim).unwrap()
    };
    outcome.mappings.iter().map(load).collect()
}

pub fn text(model: &Model, options: &WriteOptions) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, options).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The records of a Part 21 file.
pub fn data(file: &str) -> &str {
    let (_, records) = file.split_once("DATA;\n").unwrap();
    records.split_once("ENDSEC;").unwrap().0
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
