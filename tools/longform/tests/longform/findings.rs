//! The shipped modules give the same findings under either form.

use std::collections::BTreeMap;
use std::path::Path;

use express_interpreter::Schemas;
use express_runtime::Schema;
use express_semantics::Checker;
use walkdir::WalkDir;

use crate::common::{flattened, program};

fn findings(schema: &Schema, file: &Path) -> Vec<String> {
    let report = schema.read(file).unwrap().validate();
    // A long form declares every entity, so there any may stand alone.
    let findings =
        (report.findings().iter()).filter(|it| !it.message().contains("exist independently"));
    let mut lines: Vec<_> = findings
        .map(|it| format!("{:?}", (it.severity(), it.kind(), it.rule(), it.instance())))
        .collect();
    lines.sort();
    lines
}

/// Every file is read under every module, so that it meets unknown entities and closed types too.
#[test]
fn every_population_gets_the_same_findings_under_every_module() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let sources = ["schemas", "tests/schemas"].map(|folder| project.join(folder));
    let short = program(sources.into_iter().fold(Checker::new(), Checker::source));
    let modules = short
        .schemas()
        .filter(|(_, it)| !it.source.path().iter().any(|it| it == "support"));
    let long: BTreeMap<_, _> = modules
        .map(|(id, schema)| (schema.name.clone(), Schemas::from(flattened(&short, id))))
        .collect();
    assert!(long.len() >= 10);

    let short = Schemas::from(short);
    let mut violations = 0;
    for entry in WalkDir::new(project.join("tests/populations")) {
        let file = entry.unwrap().into_path();
        if file.extension().is_none_or(|extension| extension != "stp") {
            continue;
        }
        for (name, long) in &long {
            let expected = findings(short.get(name).unwrap(), &file);
            let found = findings(long.get(name).unwrap(), &file);
            assert_eq!(found, expected, "{name}: {}", file.display());
            violations += expected.iter().filter(|it| it.contains("Where")).count();
        }
    }
    assert!(violations > 10);
}
