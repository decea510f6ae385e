//! What the fuzz targets share.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use express_interpreter::Schemas;
use express_mapping::{Mapping, compiler};
use express_parser::{Diagnostic, Style};
use express_runtime::{
    Error, Format, Model, ReadOptions, RuleLimits, ValidateOptions, WriteOptions,
};
use express_semantics::Checker;

/// A path from the root of the repository.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(relative)
}

/// The schemas and mappings that a check gives, unless there are errors.
pub fn load(checker: &Checker) -> Option<(Schemas, Vec<Mapping>)> {
    let outcome = compiler::check(checker).unwrap();
    render(&outcome.schemas.diagnostics);
    let schemas = Schemas::from(outcome.schemas.program?);
    let mappings = outcome.mappings.iter().map(|compiled| {
        let [arm, mim] = [&compiled.arm, &compiled.mim].map(|name| schemas.get(name).unwrap());
        Mapping::new(&compiled.plan, arm, mim).unwrap()
    });
    let mappings = mappings.collect();
    Some((schemas, mappings))
}

/// Renders the first and last diagnostics, since each takes longer than a whole parse.
pub fn render(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics.first().into_iter().chain(diagnostics.last()) {
        assert_printable(&diagnostic.render(Style::Plain));
    }
}

fn assert_printable(text: &str) {
    let is_control = |c: char| c.is_control() && c != '\n';
    assert!(!text.contains(is_control), "{text:?}");
}

/// Validates within limits that keep a run short.
pub fn validate(model: &Model) {
    let mut limits = RuleLimits::default();
    limits.steps = 5_000;
    limits.recursion = 100;
    limits.memory = 1 << 20;
    let report = model.validate_with(&ValidateOptions::new().limits(limits));
    for finding in report.findings() {
        assert_printable(&finding.to_string());
    }
}

/// The bytes of a model.
pub fn written(model: &Model, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let options = WriteOptions::new().format(format);
    model.write_to(&mut bytes, &options).unwrap();
    bytes
}

/// Reads a model of the schema that it names, then validates, maps and rewrites it.
pub fn exercise_model(bytes: &[u8]) {
    static KNOWN: LazyLock<(Schemas, Vec<Mapping>)> = LazyLock::new(|| {
        let sources = [
            "tests/fuzz/shop.exp",
            "schemas",
            "tests/schemas/configured_view",
            "mapping/tests/notation",
        ];
        let sources = sources.into_iter().map(path);
        load(&sources.fold(Checker::new(), Checker::source)).unwrap()
    });
    let (schemas, mappings) = &*KNOWN;
    let options = ReadOptions::new().max_decompressed(1 << 20);
    let read = options.open_reader(bytes).and_then(|input| {
        let named = input.header().schema_names().find_map(|it| schemas.get(it));
        input.read(named.or(schemas.get("shop")).unwrap())
    });
    let model = match read {
        Ok(model) => model,
        Err(error) => return assert_printable(&error.to_string()),
    };
    validate(&model);
    for mapping in mappings {
        if mapping.mim() == model.schema() {
            mapping.to_arm(&model).unwrap();
        } else if mapping.arm() == model.schema() {
            mapping.to_mim(&model).unwrap();
        }
    }
    assert_rewriting_loses_nothing(&model);
}

fn assert_rewriting_loses_nothing(model: &Model) {
    // One character for each byte, since text in an unknown encoding is written as it came.
    let part21 = |model: &Model| -> String {
        let bytes = written(model, Format::Part21);
        bytes.into_iter().map(char::from).collect()
    };
    let once = part21(model);
    // Faulty text that lacks its `;` can run into what now follows it.
    let has_every_end = once.lines().all(|line| line.ends_with(';'));
    for format in [Format::Part21, Format::Json] {
        let back = match model.schema().read_bytes(written(model, format)) {
            Err(Error::OverLimit { .. }) if !has_every_end => continue,
            back => back.unwrap(),
        };
        if has_every_end && !once.lines().any(is_left_open) {
            assert_eq!(part21(&back), once, "by way of {format:?}");
            assert_eq!(back.len(), model.len(), "by way of {format:?}: {once:?}");
        }
    }
}

/// Where faulty text with an unclosed string, comment, URI or signature ends is a guess from what
/// follows it.
fn is_left_open(line: &str) -> bool {
    let opens_last = |open, close| {
        line.rsplit_once(open)
            .is_some_and(|(_, rest)| !rest.contains(close))
    };
    line.matches('\'').count() % 2 == 1
        || opens_last("/*", "*/")
        || opens_last("<", ">")
        || line.contains("SIGNATURE")
}
