//! What shows before any model is read.

use std::fs;

use express_interpreter::Checker;

#[test]
fn rejected_schemas_have_exactly_the_marked_errors() {
    for entry in fs::read_dir("rejected").unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        let marked: Vec<_> = (text.lines().zip(1..))
            .filter_map(|(line, n)| Some((n, line.split_once("-- error[")?.1.strip_suffix(']')?)))
            .collect();
        let diagnostics = Checker::new().source(&path).check().unwrap().diagnostics;
        let errors = diagnostics.iter().filter(|it| it.is_error());
        let errors: Vec<_> = errors.map(|it| (it.position().line, it.code)).collect();
        assert!(!marked.is_empty(), "{path:?} marks no error");
        assert_eq!(errors, marked, "{path:?}");
    }
}

#[test]
fn strings_in_the_wrong_case_get_a_warning() {
    let checker = Checker::new().source("cases/types/letter_case.exp");
    let diagnostics = checker.check().unwrap().diagnostics;
    let codes: Vec<_> = diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(codes, ["string-case"; 5]);
}

#[test]
fn a_tagged_remark_documents_what_it_names() {
    let checker = Checker::new().source("cases/schemas/remarks.exp");
    let program = checker.check().unwrap().program.unwrap();
    let (_, probe) = program.entities().next().unwrap();
    assert_eq!(probe.doc.as_deref(), Some("Documented from afar."));
}
