//! Files under the short forms of a published schema.

use express_report::{Assessor, ModelReader};
use express_runtime::FindingKind;

use crate::*;

/// Only the header's findings differ, since it names the long form.
#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn ap242_files_get_the_findings_that_the_long_form_gives() {
    let module = "smrl12/library/modules/ap242_managed_model_based_3d_engineering/mim.exp";
    let reader = |schema| {
        let checker = Checker::new().include(corpus("smrl12/library"));
        ModelReader::new(checker).schema(schema).unwrap()
    };
    let mut readers = [reader(corpus(module)), reader(file_of("ap242e4"))];
    let folders = ["step", "exports"].map(|it| express_report::models_in(corpus(it)).unwrap());
    let mut files = folders.concat();
    files.retain(|it| {
        String::from_utf8_lossy(&std::fs::read(it).unwrap()).contains("'AP242_MANAGED")
    });
    assert_eq!(files.len(), 14);

    let mut excused = 0;
    for file in files {
        let [short, long] = readers.each_mut().map(|reader| {
            let loaded = reader.read(&file).unwrap();
            let assessment = reader.assess(&loaded, &Assessor::new());
            let findings = assessment.findings().iter();
            let findings = findings.filter(|it| it.finding().kind() != FindingKind::Header);
            let mut lines = Vec::from_iter(findings.map(|assessed| {
                let it = assessed.finding();
                let what = (
                    it.severity(),
                    it.kind(),
                    it.rule(),
                    it.instance(),
                    it.offenders(),
                );
                excused += usize::from(assessed.is_schema_fault());
                format!(
                    "{what:?} {:?} {}",
                    assessed.area(),
                    assessed.is_schema_fault()
                )
            }));
            lines.sort();
            lines
        });
        assert_eq!(
            short.iter().zip(&long).find(|(a, b)| a != b),
            None,
            "{file:?}"
        );
        assert_eq!(short.len(), long.len(), "{file:?}");
    }
    assert!(excused > 0);
}
